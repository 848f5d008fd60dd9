"""A table of operations, with a row for each operation or for each job, and the tables linked to it."""

from collections.abc import Sequence
from dataclasses import dataclass

from jssp_core.formats.common.draft import DraftJob, Step
from jssp_core.formats.common.limits import require_operations
from jssp_core.formats.common.reading import Reading, comma_list
from jssp_core.formats.common.sheet import quoted, text_of
from jssp_core.formats.join.attributes import JobAttributes, JobRows
from jssp_core.formats.join.links import Link, links_to, lists_orders, order_names, rows_by_job
from jssp_core.formats.join.rows import done_rows, rows_by_name
from jssp_core.formats.join.step_order import StepOrder
from jssp_core.formats.tables.table import WORK_ROLES, Column, Row, Table
from jssp_core.formats.times.durations import Quantities, StepReader


@dataclass
class Route:
    """`steps` are those still to be done."""

    rows: list[Row]
    steps: list[Step]


def linked_jobs(main: Table, others: Sequence[Table], reading: Reading) -> tuple[list[DraftJob], list[Table]]:
    """The jobs, and the tables that they came from."""
    work = StepReader(main)
    routes = routes_in(main, work)
    links = links_to(routes, others, by_product=main.key is not main.column("job"))
    orders = next((link for link in links if lists_orders(link, main)), None)
    if orders:
        names = order_names(orders)
        links = links_to(names.values(), [table for table in others if table is not orders.table])
        tables = [main, orders.table, *(link.table for link in links)]
        drafts = _jobs_of_orders(routes, orders, names, links, work, JobAttributes(tables[1:], reading))
    else:
        tables = [main, *(link.table for link in links)]
        facts, counting = JobAttributes(tables, reading), Quantities(work, tables, per_piece=False)
        drafts = []
        for name, sources in reading.track("Joining the tables", rows_by_job(routes, links).items()):
            if routes[name].steps:
                sources = [(main, routes[name].rows), *sources]
                drafts.append(facts.fill(DraftJob(name, counting.steps(name, routes[name].steps, sources)), sources))
    return drafts, tables


def _jobs_of_orders(
    routes: dict[str, Route],
    orders: Link,
    names: dict[int, str],
    links: list[Link],
    work: StepReader,
    facts: JobAttributes,
) -> list[DraftJob]:
    table, reading = orders.table, work.reading
    table.assume(
        f"Each row of {table.sheet.title} is a job, with the route of its '{orders.column.title}'.", orders.column
    )
    done = done_rows(table)
    for row in orders.unmatched:
        if row.at not in done:
            product = quoted(row.cells[orders.column.index])
            table.fault(row, orders.column, f"{work.table.sheet.title} has no route for the product {product}.")
    rows = sorted((row, product) for product, own in orders.rows.items() for row in own if row.at not in done)
    require_operations(sum(len(routes[product].steps) for _, product in rows), reading.name)
    counting = Quantities(work, [table, *(link.table for link in links)], per_piece=not work.is_total)
    others = rows_by_job(names.values(), links)
    drafts = []
    for row, product in reading.track("Joining the tables", rows):
        name = names[row.at]
        if name in others and routes[product].steps:
            sources: list[JobRows] = [(table, [row]), *others[name]]
            drafts.append(facts.fill(DraftJob(name, counting.steps(name, routes[product].steps, sources)), sources))
    return drafts


def routes_in(table: Table, work: StepReader) -> dict[str, Route]:
    _keep_one_shop(table)
    key, counter = table.key, table.column("step", "task")
    # With a step number, and jobs that take several rows, a row's machines are alternatives rather than a route.
    by_operation = work.is_one_step or bool(key and counter and _takes_several_rows(table, key, counter))
    groups, done = rows_by_name(table, key, continued=by_operation), done_rows(table)
    if by_operation:
        if done and _marks_whole_jobs(table, groups, done):
            table.assume("The status on a job's first row is that of the whole job.")
            done |= {row.at for rows in groups.values() if rows[0].at in done for row in rows}
        order = StepOrder(table)
        return _by_operation(table, work, order, _split_order_lines(table, groups, order), done)
    if work.machine_times and not work.routes:
        table.question("the table gives no routes, so every job visits the machines from left to right.")
    routes, count = {}, 0
    for name, rows in table.reading.track("Reading the operations", groups.items()):
        for row in rows[1:]:
            table.fault(row, key, f"job {name} is also in row {rows[0].at + 1}. Give each job its own name.")
        routes[name] = Route(rows, [] if rows[0].at in done else work.steps(rows[0]))
        require_operations(count := count + len(routes[name].steps), table.sheet.title)
    return routes


def _takes_several_rows(table: Table, key: Column, counter: Column) -> bool:
    names = [row.cells[key.index] for row in table.rows if row.cells[counter.index] != ""]
    return "" in names or len(set(names)) < len(names)


def _marks_whole_jobs(table: Table, groups: dict[str, list[Row]], done: set[int]) -> bool:
    """Whether the status, like the due date, stands on each job's first row and on no other."""
    places = [column.index for column in table.having("status")]
    marked = {row.at for row in table.rows if any(row.cells[place] != "" for place in places)}
    firsts = {rows[0].at for rows in groups.values()}
    return marked == firsts != done and any(len(rows) > 1 for rows in groups.values())


def _by_operation(
    table: Table, work: StepReader, order: StepOrder, groups: dict[str, list[Row]], done: set[int]
) -> dict[str, Route]:
    busy = table.having(*WORK_ROLES, "step")
    routes, count = {}, 0
    for name, rows in table.reading.track("Reading the operations", groups.items()):
        # A job's own line, with its name and due date, may stand above its operations.
        headed = len(rows) > 1 and all(rows[0].cells[column.index] == "" for column in busy)
        ordered = [] if headed and rows[0].at in done else order.steps(name, rows[headed:])
        steps = [_step(table, work, name, own) for own in ordered if done.isdisjoint(row.at for row in own)]
        routes[name] = Route(rows, steps)
        require_operations(count := count + len(steps), table.sheet.title)
    return routes


def _step(table: Table, work: StepReader, job: str, rows: list[Row]) -> Step:
    step: Step = []
    seen: dict[str, Row] = {}
    for row in rows:
        for option in (option for each in work.steps(row) for option in each):
            first = seen.setdefault(option.machine.casefold(), row)
            if first is not row:
                repeated = f"job {job} has this step on {option.machine} twice: here and in row {first.at + 1}."
                table.fault(row, table.column("step", "task"), repeated)
            step.append(option)
    timed = [option for option in step if option.duration]
    if work.machine_times and 0 < len(timed) < len(step):
        table.assume("Where a step has a time on other machines, 0 means that a machine cannot do it.")
        return timed
    return step


def _split_order_lines(table: Table, groups: dict[str, list[Row]], order: StepOrder) -> dict[str, list[Row]]:
    """An order for several products, each with its own steps 10, 20, 30, is several jobs."""
    product, counter = table.column("product"), order.counter
    if not product or product is table.key:
        return groups
    split: dict[str, list[Row]] = {}
    mixed = []
    for name, rows in groups.items():
        lines: dict[str, list[Row]] = {}
        current = ""
        for row in rows:
            current = text_of(row.cells[product.index]) or current
            lines.setdefault(current, []).append(row)
        steps = [{row.cells[counter.index] for row in line} for line in lines.values()] if counter else []
        if "" not in lines and sum(map(len, steps)) > len(set().union(*steps)):
            table.assume(f"An order with several values of '{product.title}' is one job for each of them.", product)
            split |= {f"{name}/{line}": its_rows for line, its_rows in lines.items()}
        else:
            split[name] = rows
            mixed += [name] * (len(lines.keys() - {""}) > 1 and not order.is_numbered)
    if mixed:
        table.question(
            f"these jobs name several products, and each is read as one route: {comma_list(mixed)}.", product
        )
    return split


def _keep_one_shop(table: Table) -> None:
    if column := table.column("shop"):
        names = list(dict.fromkeys(text_of(cell) for cell in table.cells(column) if cell != ""))
        if len(names) > 1:
            wanted, current, kept = names[table.reading.pick(names)], "", []
            for row in table.rows:
                current = text_of(row.cells[column.index]) or current
                kept += [row] * (current in (wanted, ""))
            table.rows = kept

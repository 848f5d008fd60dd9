"""A table of operations, with a row for each operation or for each job, and the tables linked to it."""

from collections.abc import Sequence
from typing import NamedTuple

from jssp_core.formats.common.draft import DraftJob, Origin, Step
from jssp_core.formats.common.limits import require_operations
from jssp_core.formats.common.reading import Reading, comma_list
from jssp_core.formats.common.sheet import family_of, quoted, text_of
from jssp_core.formats.join.attributes import JobAttributes, JobRows
from jssp_core.formats.join.links import Link, links_to, lists_orders, order_names, rows_by_job
from jssp_core.formats.join.rows import done_rows, rows_by_name
from jssp_core.formats.join.step_order import StepOrder
from jssp_core.formats.tables.table import WORK_ROLES, Column, Row, Table
from jssp_core.formats.times.durations import Quantities, StepReader

_Job = tuple[str, list[Step], list[Row]]  # Its name, its steps, and the rows that describe it.


class Route(NamedTuple):
    """`steps` are those still to be done."""

    rows: list[Row]
    steps: list[Step]


def linked_jobs(main: Table, others: Sequence[Table], reading: Reading) -> tuple[list[DraftJob], list[Table]]:
    """The jobs, and the tables that they came from."""
    work = StepReader(main)
    routes = routes_in(main, work)
    links = links_to(routes, others, by_product=main.key is not main.column("job"))
    if orders := next((link for link in links if lists_orders(link, main)), None):
        names = order_names(orders)
        links = links_to(names.values(), [table for table in others if table is not orders.table])
        tables = [orders.table, *(link.table for link in links)]
        attributes, jobs = JobAttributes(tables, reading), _open_orders(main, routes, orders, names)
        quantities = Quantities(work, tables, per_piece=not work.is_total)
        linked = rows_by_job(names.values(), links)
    else:
        tables = [main, *(link.table for link in links)]
        attributes, quantities = JobAttributes(tables, reading), Quantities(work, tables, per_piece=False)
        linked = rows_by_job(routes, links)
        jobs = [(name, routes[name].steps, routes[name].rows) for name in linked]
    drafts = []
    for name, steps, rows in reading.track("Joining the tables", jobs):
        if steps and name in linked:
            sources = [(tables[0], rows), *linked[name]]
            drafts.append(attributes.fill(DraftJob(name, quantities.steps(name, steps, sources)), sources))
            _add_family_and_parts(drafts[-1], [source for source in sources if source[0] is not main])
    known = {text_of(cell) for cell in orders.table.cells(orders.table.key or orders.column)} if orders else set(routes)
    reading.finished = known - {draft.name for draft in drafts} - {name.rpartition("/")[0] for name, _, _ in jobs}
    return drafts, [main, *tables] if orders else tables


def _add_family_and_parts(draft: DraftJob, sources: Sequence[JobRows]) -> None:
    """A table of jobs gives its family to the steps that have none, and its parts to the first step."""
    for table, row in ((table, row) for table, rows in sources for row in rows):
        if (column := table.column("family")) and (family := table.read(row, column, family_of)):
            draft.steps = [
                step if any(option.family for option in step) else [option._replace(family=family) for option in step]
                for step in draft.steps
            ]
        if parts := text_of(table.cell(row, "after")):
            draft.steps = [_after(draft.steps[0], [parts], Origin(table.sheet, row.at)), *draft.steps[1:]]


def _after(step: Step, parts: list[str], origin: Origin | None = None) -> Step:
    after = (*(cell for option in step for cell in option.after), *parts)
    return [option._replace(after=after, origin=origin or option.origin) for option in step]


def _open_orders(main: Table, routes: dict[str, Route], orders: Link, names: dict[int, str]) -> list[_Job]:
    """A job for each order that is not done, with its product's route."""
    table, column, by_product, unmatched = orders
    table.assume(f"Each row of {table.sheet.title} is a job, with the route of its '{column.title}'.", column)
    done = done_rows(table)
    for row in unmatched:
        if row.at not in done:
            product = quoted(row.cells[column.index])
            table.fault(row, column, f"{main.sheet.title} has no route for the product {product}.")
    rows = sorted((row, product) for product, own in by_product.items() for row in own if row.at not in done)
    require_operations(sum(len(routes[product].steps) for _, product in rows), table.reading.name)
    return [(names[row.at], routes[product].steps, [row]) for row, product in rows]


def routes_in(table: Table, work: StepReader) -> dict[str, Route]:
    _keep_one_shop(table)
    key, counter = table.key, table.column("step", "task")
    # With a step number, and jobs that take several rows, a row's machines are alternatives rather than a route.
    by_operation = work.is_one_step or bool(key and counter and _takes_several_rows(table, key, counter))
    groups, done = rows_by_name(table, key, continued=by_operation), done_rows(table)
    work.by_operation = by_operation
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
    columns = table.having("status")
    marked = {row.at for row in table.rows if row.has(columns)}
    firsts = {rows[0].at for rows in groups.values()}
    return marked == firsts != done and any(len(rows) > 1 for rows in groups.values())


def _by_operation(
    table: Table, work: StepReader, order: StepOrder, groups: dict[str, list[Row]], done: set[int]
) -> dict[str, Route]:
    busy = table.having(*WORK_ROLES, "step")
    routes, count = {}, 0
    order.link_jobs(groups)
    for name, rows in table.reading.track("Reading the operations", groups.items()):
        # A job's own line, with its name and due date, may stand above its operations.
        headed = len(rows) > 1 and not rows[0].has(busy)
        ordered = [] if headed and rows[0].at in done else order.steps(name, rows[headed:])
        steps = []
        for own in (own for own in ordered if done.isdisjoint(row.at for row in own)):
            parts = [part for row in own for part in order.parts.get(row.at, ())]
            steps.append(_after(_step(table, work, name, own), parts) if parts else _step(table, work, name, own))
        routes[name] = Route(rows, steps)
        if headed and steps:
            _add_family_and_parts(draft := DraftJob(name, steps), [(table, rows[:1])])
            routes[name] = Route(rows, draft.steps)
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
        for line, row in table.filled_down(product, rows):
            lines.setdefault(line, []).append(row)
        steps = [{row.cells[counter.index] for row in line} for line in lines.values()] if counter else []
        if "" not in lines and sum(map(len, steps)) > len(set().union(*steps)):
            table.assume(f"An order with several values of '{product.title}' is one job for each of them.", product)
            split |= {f"{name}/{line}": its_rows for line, its_rows in lines.items()}
        else:
            split[name] = rows
            mixed += [name] * (len(lines.keys() - {""}) > 1 and not order.is_numbered)
    if mixed:
        names = comma_list(mixed)
        table.question(f"these jobs name several products, and each is read as one route: {names}.", product)
    return split


def _keep_one_shop(table: Table) -> None:
    if column := table.column("shop"):
        names = list(dict.fromkeys(text_of(cell) for cell in table.cells(column) if cell != ""))
        if len(names) > 1:
            wanted = names[table.reading.pick(names)]
            table.rows = [row for shop, row in table.filled_down(column, table.rows) if shop in (wanted, "")]

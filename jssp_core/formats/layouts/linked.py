"""A table of operations joined with the tables that describe its jobs, or with the orders for its products."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from jssp_core.formats.cells.numbers import tidy
from jssp_core.formats.cells.sheet import Cell, is_nothing, name_of, quoted, text_of
from jssp_core.formats.draft import Draft, Option, Step
from jssp_core.formats.layouts.operations import Route, routes_in
from jssp_core.formats.layouts.work import Work
from jssp_core.formats.limits import require_within
from jssp_core.formats.reading import Reading, listed
from jssp_core.formats.tables.facts import Facts, Mention
from jssp_core.formats.tables.rows import data_rows, done_rows
from jssp_core.formats.tables.table import Column, Row, Table
from jssp_core.model.limits import MAX_OPERATIONS

JOB_ROLES = ("due", "weight", "release", "quantity")


class Link(NamedTuple):
    """`column` of `table` holds the routes' names, and `rows` are its rows under each of those names."""

    table: Table
    column: Column
    rows: dict[str, list[Row]]
    strays: list[Row]


def linked_jobs(main: Table, others: Sequence[Table], reading: Reading) -> tuple[list[Draft], list[Table]]:
    """The jobs, and the tables that they came from."""
    work = Work(main)
    routes = routes_in(main, work)
    links = links_to(routes, others, by_product=main.key is not main.column("job"))
    orders = next((link for link in links if _lists_orders(link, main)), None)
    if orders:
        names = _order_names(orders)
        links = links_to(names.values(), [table for table in others if table is not orders.table])
        tables = [main, orders.table, *(link.table for link in links)]
        drafts = _ordered(routes, orders, names, links, work, Facts(tables[1:], reading))
    else:
        tables = [main, *(link.table for link in links)]
        facts, counting = Facts(tables, reading), Quantities(work, tables, per_piece=False)
        drafts = []
        for name, mentions in reading.track("Joining the tables", mentions_of(routes, links).items()):
            if routes[name].steps:
                mentions = [(main, routes[name].rows), *mentions]
                drafts.append(facts.fill(Draft(name, counting.steps(name, routes[name].steps, mentions)), mentions))
    return drafts, tables


def links_to(names: Collection[str], tables: Sequence[Table], *, by_product: bool = False) -> list[Link]:
    find = _finder(names)
    links = []
    for table in tables:
        orders = table.column("job") and table.column("product")
        if table.holds_operations or table.column("machine", "step") or not (table.having(*JOB_ROLES) or orders):
            continue
        columns = table.having("job", "label", "product")
        columns.sort(key=lambda column: (column.role == "product") != by_product)
        unnamed = [column for column in table.columns[:1] if not column.role]
        matches = [(len({find(cell) for cell in table.cells(c)} - {None}), c) for c in columns + unnamed]
        best = max((count for count, _ in matches), default=0)
        if column := next((column for count, column in matches if count and 2 * count >= best), None):
            link = Link(table, column, {}, [])
            for row in data_rows(table):
                name = find(row.cells[column.index])
                (link.strays if name is None else link.rows.setdefault(name, [])).append(row)
            links.append(link)
    return links


def mentions_of(names: Collection[str], links: Sequence[Link]) -> dict[str, list[Mention]]:
    """For each job that is not done, its rows in the linked tables. The first of those tables sets the jobs' order."""
    mentions: dict[str, list[Mention]] = {name: [] for name in [*(links[0].rows if links else ()), *names]}
    for table, column, rows, strays in links:
        done = done_rows(table)
        table.assume(f"{table.sheet.title} is joined by '{column.title}'.", column)
        if idle := [text_of(row.cells[column.index]) or "(no name)" for row in strays if row.at not in done]:
            table.question(f"{table.sheet.title} lists jobs that have no operations. Left out: {listed(idle)}.")
        if unlisted := [name for name in names if name not in rows]:
            table.question(f"{table.sheet.title} says nothing about these jobs: {listed(unlisted)}.")
        for name, own in rows.items():
            if all(row.at in done for row in own):
                mentions.pop(name, None)
            elif name in mentions:
                mentions[name].append((table, own))
    return mentions


def _finder(names: Collection[str]) -> Callable[[Cell], str | None]:
    """The same name or, if only one comes close, that one: j1 for J1, and 7 for 007 where the zeros were lost."""

    def loose(name: str) -> str:
        return name.casefold().replace(" ", "").removesuffix(".0").lstrip("0")

    counts = Counter(map(loose, names))
    near, exact = {loose(name): name for name in names if counts[loose(name)] == 1}, set(names)
    return lambda cell: text if (text := text_of(cell)) in exact else near.get(loose(text)) if text else None


def _lists_orders(link: Link, main: Table) -> bool:
    """Whether the routes are those of products, which each row of the linked table orders."""
    job = link.table.column("job")
    if job and job is not link.column:
        return link.column.role == "product"
    return main.key is not main.column("job") and bool(link.table.column("quantity")) and not main.column("quantity")


def _order_names(orders: Link) -> dict[int, str]:
    """By row. An order with several lines is a job for each."""
    table = orders.table
    key = table.column("job") or orders.column
    rows = sorted((row, product) for product, own in orders.rows.items() for row in own)
    names, current = {}, ""
    for row, _ in rows:
        names[row.at] = current = table.read(row, key, name_of) or current
        if not current:
            table.fault(row, key, "the order's name is missing.")
    counts, seen = Counter(names.values()), Counter[str]()
    for row, product in rows:
        if counts[names[row.at]] > 1:
            table.question(f"'{key.title}' repeats in {table.sheet.title}. Each of its rows is a job of its own.", key)
            name = names[row.at] if key is orders.column else f"{names[row.at]}/{product}"
            seen[name] += 1
            names[row.at] = name if seen[name] == 1 else f"{name} ({seen[name]})"
    return names


def _ordered(
    routes: dict[str, Route], orders: Link, names: dict[int, str], links: list[Link], work: Work, facts: Facts
) -> list[Draft]:
    table, reading = orders.table, work.reading
    table.assume(
        f"Each row of {table.sheet.title} is a job, with the route of its '{orders.column.title}'.", orders.column
    )
    done = done_rows(table)
    for row in orders.strays:
        if row.at not in done:
            product = quoted(row.cells[orders.column.index])
            table.fault(row, orders.column, f"{work.table.sheet.title} has no route for the product {product}.")
    rows = sorted((row, product) for product, own in orders.rows.items() for row in own if row.at not in done)
    require_within(sum(len(routes[product].steps) for _, product in rows), MAX_OPERATIONS, "operations", reading.name)
    counting = Quantities(work, [table, *(link.table for link in links)], per_piece=not work.is_total)
    others = mentions_of(names.values(), links)
    drafts = []
    for row, product in reading.track("Joining the tables", rows):
        name = names[row.at]
        if name in others and routes[product].steps:
            mentions: list[Mention] = [(table, [row]), *others[name]]
            drafts.append(facts.fill(Draft(name, counting.steps(name, routes[product].steps, mentions)), mentions))
    return drafts


class Quantities:
    """Time = quantity × time per piece + set-up. With `per_piece`, a plain duration is a time per piece too."""

    def __init__(self, work: Work, tables: Sequence[Table], *, per_piece: bool) -> None:
        self.work = work
        quantity = next(filter(None, (table.column("quantity") for table in tables)), None)
        time = (work.times or work.machine_times or work.routes)[0]
        said = time.role == "unit_time" or bool(work.base)
        self.multiplies = bool(quantity) and (said or per_piece)
        self.own_pieces = work.table in tables
        setup = f" + '{work.setups[0].title}'" if work.setups else ""
        if quantity and self.multiplies:
            formula = f"duration = '{quantity.title}' × '{time.title}'{f' ÷ {work.base.title!r}' if work.base else ''}"
            if said:
                work.table.assume(f"Each {formula}{setup}.")
            else:
                undo = f"If the times are for a whole order, ignore the quantity (--column '{quantity.title}=ignore')."
                work.table.question(f"the route's times are read as per piece: {formula}{setup}. {undo}", time)
            return
        if setup:
            work.table.assume(f"Each duration = '{time.title}'{setup}.")
        if quantity and not work.is_total:
            work.table.question(
                f"'{time.title}' is read as the time for the whole job, and is not multiplied by '{quantity.title}'. "
                f"If it is the time per piece, say so (--column '{time.title}=unit_time').",
                time,
            )
        elif said:
            work.table.question(
                f"'{time.title}' is a time per piece, but there is no quantity. Each job is one piece.", time
            )

    def steps(self, job: str, steps: list[Step], mentions: Sequence[Mention]) -> list[Step]:
        if not self.multiplies and not self.work.setups:
            return steps
        quantity = self._quantity(job, mentions) if self.multiplies else 1.0

        def timed(option: Option) -> Option:
            pieces = option.pieces if self.own_pieces and option.pieces is not None else quantity
            return Option(option.machine, tidy(pieces * option.duration + option.setup))

        return [[timed(option) for option in step] for step in steps]

    def _quantity(self, job: str, mentions: Sequence[Mention]) -> float:
        places = [
            (table, row, column) for table, rows in mentions for column in table.having("quantity") for row in rows
        ]
        for table, row, column in places:
            if not is_nothing(row.cells[column.index]):
                return table.read(row, column, table.numbers.number, "quantity") or 0.0
        table, row, blank = places[0] if places else (mentions[0][0], mentions[0][1][0], None)
        table.fault(row, blank, f"the quantity of job {job} is missing.")
        return 0.0

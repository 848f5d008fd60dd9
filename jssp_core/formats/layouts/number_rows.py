"""The numbers under a size line. Each variant of the format checks itself, and the first that fits is the one."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from jssp_core.formats.cells.numbers import Numbers
from jssp_core.formats.cells.sheet import Sheet, text_of
from jssp_core.formats.draft import Draft, Option
from jssp_core.formats.layouts.blocks import Block
from jssp_core.formats.layouts.matrices import Pair, matrix_jobs
from jssp_core.formats.limits import require_within
from jssp_core.formats.reading import CellError, Reading
from jssp_core.formats.tables.table import Row
from jssp_core.model import InputError
from jssp_core.model.limits import MAX_OPERATIONS
from jssp_core.model.notes import DUE_DATES

Line = list[float]
Route = list[list[tuple[float, float]]]  # For each step, its (machine, time) options.


class Fit(NamedTuple):
    """`facts` are each job's numbers beside its route. `base` is the first machine's number, if nothing else tells."""

    routes: list[Route]
    facts: Sequence[Line] = ()
    note: str = ""
    base: int = 0


def visit_each_once(rows: list[Row]) -> bool:
    """Whether every row is machine and time pairs that name each machine once."""
    count = len(rows[0].cells) // 2
    orders = [sorted(str(base + n) for n in range(count)) for base in (0, 1)]
    return all(len(row.cells) == 2 * count and sorted(map(text_of, row.cells[::2])) in orders for row in rows)


def jobs_from_numbers(
    sheet: Sheet, where: str, rows: list[Row], jobs: int, machines: int, reading: Reading, *, flexible: bool
) -> list[Draft]:
    lines = _lines(sheet, rows, reading)
    if len(lines) == jobs + 1 and len(lines[-1]) == 1 < jobs:
        place = sheet.place(rows[-1].at)
        reading.assume(f"{place}: a last number, after the routes, is not used.", place=place)
        lines = lines[:-1]
    for count, width in (jobs, machines), (machines, jobs):
        if pair := _two_matrices(sheet, rows, lines, count, width):
            return matrix_jobs(pair, [], reading)[0]
        for fit in _fits(lines, count, width, flexible) if count == jobs or _are_full(lines, width) else ():
            if _holds(fit.routes, width):
                if count != jobs:
                    reading.assume("The size line gives the machines first, then the jobs.", place=where)
                return _drafts(fit, width, reading)
    if len(lines) != jobs:
        raise InputError(f"{where}: the size line promises {jobs:,} jobs, but {len(lines):,} rows of numbers follow.")
    for row, line in zip(rows, lines, strict=False):
        if fault := _fault(line, machines, flexible, from_zero=any(0 in each[::2] for each in lines[:100])):
            reading.fault(sheet.place(row.at), fault)
    reading.stop_at_faults()
    raise InputError(f"{where}: the rows below do not fit {jobs:,} jobs on {machines:,} machines.")


def _lines(sheet: Sheet, rows: list[Row], reading: Reading) -> list[Line]:
    numbers = Numbers(sheet, reading, lambda: (cell for row in rows for cell in row.cells))
    lines = []
    for row in rows:
        try:
            line = [numbers.number(cell, "value", signed=True) for cell in row.cells]
        except CellError as error:
            reading.fault(sheet.place(row.at), error)
            continue
        while line[-2:] == [-1, -1]:  # Some files end each route so.
            del line[-2:]
        lines.append(line)
    reading.stop_at_faults()
    return lines


def _two_matrices(sheet: Sheet, rows: list[Row], lines: list[Line], jobs: int, machines: int) -> Pair | None:
    if len(lines) != 2 * jobs or any(len(line) != machines for line in lines):
        return None
    for routes, times in (slice(jobs, None), slice(jobs)), (slice(jobs), slice(jobs, None)):
        if all(_is_permutation(line) for line in lines[routes]):
            return Pair(Block(sheet, rows=rows[routes]), Block(sheet, rows=rows[times]), [])
    return None


def _is_permutation(numbers: Line) -> bool:
    return sorted(numbers) in ([*range(len(numbers))], [*range(1, len(numbers) + 1)])


def _are_full(lines: list[Line], machines: int) -> bool:
    return all(len(line) >= 2 * machines and _is_permutation(line[: 2 * machines : 2]) for line in lines)


def _fits(lines: list[Line], jobs: int, machines: int, flexible: bool) -> Iterator[Fit]:
    own, rest, full = lines[:jobs], lines[jobs:], 2 * machines
    if len(own) == jobs and not rest:
        extra = len(own[0]) - full if len(set(map(len, own))) == 1 else 0
        alternatives = Fit([_flexible(line) for line in own], base=1)
        if flexible:
            yield alternatives
        # Two numbers after a full route are a weight and a due date, not one more step, if the last is large.
        if extra == 2 and machines > 2 and _are_full(own, machines) and all(x[-1] >= max(x[1:full:2]) for x in own):
            yield Fit([_pairs(line[:full]) for line in own], [line[full:] for line in own])
        yield Fit([_pairs(line) for line in own])
        if all(line and len(line) == 2 * line[0] + 1 for line in own):
            yield Fit([_pairs(line[1:]) for line in own], note="Each row starts with its number of operations.")
        if _is_permutation([line[0] for line in own if line]):
            yield Fit([_pairs(line[1:]) for line in own], note="Each row starts with its job's number.")
        yield alternatives
        if 1 <= extra <= 3:
            yield Fit([_pairs(line[:full]) for line in own], [line[full:] for line in own])
            yield Fit([_pairs(line[extra:]) for line in own], [line[:extra] for line in own])
        if all(_is_permutation(line[1::2]) for line in own):
            swapped = [[[(machine, time)] for ((time, machine),) in _pairs(line)] for line in own]
            yield Fit(swapped, note="Each pair gives the time first, then the machine.")
    numbers = list(chain.from_iterable(lines))
    if len(lines) != jobs and len(numbers) == jobs * full:
        wrapped = [numbers[at : at + full] for at in range(0, len(numbers), full)]
        if _are_full(wrapped, machines):
            yield Fit([_pairs(line) for line in wrapped])
    if rest and _are_full(own, machines) and len(set(map(len, rest))) == 1 and len(rest[0]) != full:
        if len(rest) == jobs and len(rest[0]) <= 3:
            yield Fit([_pairs(line) for line in own], rest)
        elif len(rest) <= 3 and len(rest[0]) == jobs:
            yield Fit([_pairs(line) for line in own], [list(facts) for facts in zip(*rest, strict=True)])


def _pairs(line: Line) -> Route:
    return [] if len(line) % 2 else [[pair] for pair in zip(line[::2], line[1::2], strict=True)]


def _flexible(line: Line) -> Route:
    """The number of steps; then, for each, its number of machines and their pairs. Empty if that does not add up."""
    route, at = [], 1
    while at < len(line):
        end = at + 1 + 2 * int(line[at])
        if not line[at].is_integer() or not at + 1 < end <= len(line):
            return []
        route.append([option for (option,) in _pairs(line[at + 1 : end])])
        at = end
    return route if line and len(route) == line[0] else []


def _holds(routes: list[Route], machines: int) -> bool:
    options = [option for route in routes for step in route for option in step]
    used = {machine for machine, _ in options}
    whole = all(routes) and all(machine.is_integer() for machine in used) and all(time >= 0 for _, time in options)
    return whole and min(used) >= 0 and max(used) <= machines - (0 in used)


def _fault(line: Line, machines: int, flexible: bool, *, from_zero: bool) -> str:
    route = _flexible(line) if flexible else _pairs(line)
    if not route:
        wanted = "do not add up to the operations and machines that they announce" if flexible else "cannot be pairs"
        return f"its {len(line)} numbers {wanted}{'' if flexible else ' of a machine and a time'}."
    for step, options in enumerate(route, 1):
        for machine, time in options:
            if time < 0:
                return f"the duration of step {step}, {time:g}, is negative."
            if not machine.is_integer() or not 0 <= machine <= machines - (from_zero and not flexible):
                return f"step {step} is on machine {machine:g}, but the size line gives {machines:,} machines."
    return ""


def _drafts(fit: Fit, machines: int, reading: Reading) -> list[Draft]:
    require_within(sum(map(len, fit.routes)), MAX_OPERATIONS, "operations", reading.name)
    used = {machine for route in fit.routes for step in route for machine, _ in step}
    base = 0 if 0 in used else 1 if machines in used else fit.base
    reading.assume(f"The file counts machines from {base}: its machine {base} is M1.")
    if fit.note:
        reading.assume(fit.note)
    *others, last = map(len, fit.routes)
    if len(others) > 1 and set(others) == {machines} and last < machines:
        reading.question(
            f"the last job has {last} steps and all the others have {machines}. The file may be cut short."
        )
    drafts = [
        Draft(f"J{number}", [[Option(f"M{machine - base + 1:.0f}", time) for machine, time in step] for step in route])
        for number, route in enumerate(fit.routes, 1)
    ]
    if fit.facts:
        roles = _roles_of(list(zip(*fit.facts, strict=True)))
        reading.assume(f"The numbers beside each route are read as: {', '.join(roles)}.", topics=[DUE_DATES])
        for draft, facts in zip(drafts, fit.facts, strict=True):
            for role, value in zip(roles, facts, strict=True):
                setattr(draft, role, value)
    return drafts


def _roles_of(columns: list[tuple[float, ...]]) -> list[str]:
    """Due dates are the largest. Of the rest, releases include a 0 or are larger than the weights."""
    places = list(range(len(columns)))
    roles = {max(places, key=lambda place: sum(columns[place])): "due"}
    rest = sorted((p for p in places if p not in roles), key=lambda p: (0 in columns[p], sum(columns[p])))
    if len(rest) == 1 and 0 in columns[rest[0]]:
        roles[rest[0]] = "release"
    else:
        roles |= dict(zip(rest, ("weight", "release"), strict=False))
    return [roles[place] for place in places]

"""Machines and durations: what one row gives, in each way of writing it, and what a quantity makes of that."""

import re
from collections.abc import Sequence
from functools import cache, cached_property, partial

from jssp_core.formats.common.draft import Alternative, Origin, Step
from jssp_core.formats.common.reading import CellError, comma_list
from jssp_core.formats.common.sheet import Cell, family_of, is_nothing, key_of, name_of, quoted, text_of, words_of
from jssp_core.formats.join.attributes import JobRows
from jssp_core.formats.tables.table import CROSSED_OUT, Column, Row, Table
from jssp_core.formats.values.numbers import UNIT_WORDS, tidy
from jssp_core.formats.values.routes import split_list, timed_route
from jssp_core.model import InputError

_EITHER = re.compile(r" ?[|/,;，、] ?| or | oder | ou | veya ")
_TOTAL = ("total", "gesamt", "toplam", "总", "batch", "lot")


class StepReader:
    """Reads a row as its steps. In the plain layout that is one step, on one machine or on alternatives."""

    def __init__(self, table: Table) -> None:
        self.table, self.reading = table, table.reading
        self.machines = _in_series(table.having("machine"))
        self.times = _in_series(table.having("duration") or table.having("unit_time"))
        self.setups = _in_series(table.having("setup")) if self._adds_setup() else []
        self.routes = table.having("route")
        self._names = cache(self._eligible)
        self.by_operation = False  # Set where the table turns out to have a row for each operation.
        self.machine_times = table.having("machine_time")
        self.alternatives = table.having("alternative")
        self.quantity, self.base, self.row_unit = map(table.column, ("quantity", "base_quantity", "time_unit"))
        self.family, self.waits, self.after = table.column("family"), table.having("wait"), table.having("after")
        self._facts = table.having("family", "wait", "after")
        for column in self.waits:
            if words_of(column.header)[:1] != ("wait",) and table.sample(column):
                table.assume(f"'{column.title}' is clock time that passes after the step, on no machine.", column)
        if self.machines and self.times and len(self.machines) != len(self.times):
            machines, times = (comma_list(column.title for column in own) for own in (self.machines, self.times))
            found = f"{table.sheet.title} has machines in {machines}, but times in {times}."
            raise self.reading.refusal("columns", f"{found} Each needs its partner (--column HEADER=ROLE).")

    @property
    def is_one_step(self) -> bool:
        return len(self.machines) == 1 and not self.routes and not self.machine_times

    @property
    def is_total(self) -> bool:
        return bool(self.times) and any(word in self.times[0].header.casefold() for word in _TOTAL)

    def steps(self, row: Row) -> list[Step]:
        self.reading.report()
        faults = len(self.reading.faults)
        if self.routes:
            steps = self._route(row)
        elif self.machine_times:
            cells = ((column, row.cells[column.index]) for column in self.machine_times)
            used = (column for column, cell in cells if not is_nothing(cell) and cell not in CROSSED_OUT)
            steps = [[self._option(row, _machine_in(column), column)] for column in used]
        else:
            pairs = (self._pair(row, place) for place in range(len(self.machines)))
            steps = [step for step in pairs if step]
        if not steps and len(self.reading.faults) == faults:
            self.table.fault(row, (self.routes or self.machine_times or self.machines)[0], "this row has no operation.")
        return self._with_facts(row, steps) if steps and self._facts and row.has(self._facts) else steps

    def _with_facts(self, row: Row, steps: list[Step]) -> list[Step]:
        """Where a row holds a whole route, the parts come before its first step and the wait after its last."""
        table = self.table
        family = (self.family and table.read(row, self.family, family_of)) or ""
        after = tuple(table.read(row, column, name_of) or "" for column in self.after if row.cells[column.index] != "")
        waits = [self._wait(row, column) for column in self.waits if not is_nothing(row.cells[column.index])]
        if not (family or after or waits):
            return steps
        wait, last = tidy(sum(waits)) if len(waits) > 1 else next(iter(waits), None), len(steps) - 1
        if self.by_operation:
            return [[option._replace(family=family, after=after, wait=wait) for option in step] for step in steps]
        if wait and last:
            table.question(f"'{self.waits[0].title}' is read as a wait after each job's last step.", self.waits[0])
        return [
            [
                option._replace(family=family, after=after * (place == 0), wait=wait if place == last else None)
                for option in step
            ]
            for place, step in enumerate(steps)
        ]

    def _wait(self, row: Row, column: Column) -> float:
        unit = column.meaning.unit or (self._unit(row, self.times[0]) if self.times else "")
        return self.table.read(row, column, partial(self.table.numbers.time, on_the_clock=True), "wait", unit) or 0.0

    def _unit(self, row: Row, time: Column) -> str:
        unit = self.reading.choices.unit or time.meaning.unit
        return UNIT_WORDS.get(key_of(text_of(row.cells[self.row_unit.index])), unit) if self.row_unit else unit

    def _adds_setup(self) -> bool:
        """Not to a total, nor to a "duration" that was worked out from a time per piece: those include the set-up."""
        worked_out = self.table.column("unit_time") and any(column.meaning.rank[:2] == (0, 0) for column in self.times)
        return not self.is_total and not (worked_out and self.table.column("duration"))

    def _pair(self, row: Row, place: int) -> Step:
        machine, time = self.machines[place], self.times[place]
        name, amount = row.cells[machine.index], row.cells[time.index]
        if len(self.machines) > 1 and is_nothing(name) and (is_nothing(amount) or amount in ("0", 0.0)):
            return []
        names = self.table.read(row, machine, self._names) or [""]
        for column in self.alternatives:
            if not is_nothing(row.cells[column.index]):
                names = [*names, *(self.table.read(row, column, self._names) or [])]
        return [self._option(row, name, time, place) for name in dict.fromkeys(names)]

    def _eligible(self, cell: Cell) -> list[str]:
        """ "M1/M2" is two machines, but "Saw/Drill" is one unless both are also named alone."""
        name = name_of(cell)
        if name in ("", "-", "–", "—"):
            raise CellError(
                "the machine is missing. If the step needs none, give its time as the 'wait' of the one before."
            )
        if name.isalnum():
            return [name]
        parts = [part.strip("'\" ") for part in _EITHER.split(name.strip("[]{}"))]
        plural = words_of(self.machines[0].header)[-1:] in [("machines",), ("resources",), ("maschinen",)]
        if len(parts) == 1 and (plural or name[0] in "[{") and len(_stems(spaced := parts[0].split())) == 1:
            return spaced
        if (len(parts) < 2 and name[0] != "[") or "" in parts:
            return [name]
        numbered = len(stems := _stems(parts)) == 1 and "#" in min(stems)
        return parts if numbered or plural or "|" in name or self._named_alone >= set(parts) else [name]

    @cached_property
    def _named_alone(self) -> set[Cell]:
        return {cell for column in self.machines for cell in self.table.cells(column)}

    def _option(self, row: Row, machine: str, time: Column, place: int = 0, cell: Cell | None = None) -> Alternative:
        table, numbers, unit = self.table, self.table.numbers, self._unit(row, time)
        try:
            duration = numbers.time(row.cells[time.index] if cell is None else cell, "duration", unit)
        except CellError as error:
            table.fault(row, time, error)
            duration = 0.0
        setup = pieces = None
        if self.setups:
            column = self.setups[min(place, len(self.setups) - 1)]
            if not is_nothing(row.cells[column.index]):
                setup = table.read(row, column, numbers.time, "set-up time", column.meaning.unit or unit)
        if self.quantity and time.role == "unit_time" and not is_nothing(row.cells[self.quantity.index]):
            pieces = table.read(row, self.quantity, numbers.number, "quantity")
        if self.base and not is_nothing(row.cells[self.base.index]):
            duration /= table.read(row, self.base, numbers.number, "base quantity") or 1
        return Alternative(machine, duration, setup or 0.0, pieces, origin=Origin(table.sheet, row.at))

    def _route(self, row: Row) -> list[Step]:
        first = self.routes[0]
        if self.times or self.machine_times:
            return self._listed_route(row, first)
        filled = [column for column in self.routes if not is_nothing(row.cells[column.index])]
        text = ", ".join(text_of(row.cells[column.index]) for column in filled)
        legs = timed_route(text, loosely=True)
        if text and not legs:
            self.table.fault(row, filled[0], f"{quoted(text)} is not a route. Write it like M1(3) > M2(4).")
        steps: list[Step] = []
        for leg in legs:
            options = [self._option(row, name, filled[0], cell=leg.time) for name in _alternatives_in(leg.machine)]
            if steps and leg.gap in self._gaps_for_or:
                steps[-1] += options
            else:
                steps.append(options)
        return steps

    @cached_property
    def _gaps_for_or(self) -> set[str]:
        """A bar or a slash joins alternatives, unless nothing else separates the steps."""
        cells = (cell for column in self.routes for cell in self.table.sample(column))
        gaps = {leg.gap for cell in cells for leg in timed_route(text_of(cell), loosely=True)[1:]}
        return {"or", "|", "/"} if gaps - {"|", "/"} or len(self.routes) > 1 else {"or"}

    def _listed_route(self, row: Row, route: Column) -> list[Step]:
        names = split_list(self.table.read(row, route, name_of) or "")
        if self.machine_times:
            steps = [(name, self._column_of(name, row, route)) for name in names]
            return [[self._option(row, _machine_in(column), column)] for _, column in steps if column]
        cell = row.cells[self.times[0].index]
        is_single = len(names) == 1 and "[" not in text_of(cell)
        amounts: list[Cell] = [cell] if is_single else [*split_list(re.sub(r"\w+ ?= ?", "", text_of(cell)))]
        if len(amounts) != len(names):
            self.table.fault(row, self.times[0], f"{len(amounts)} times for a route of {len(names)} machines.")
            return []
        return [[self._option(row, name, self.times[0], cell=time)] for name, time in zip(names, amounts, strict=True)]

    def _column_of(self, machine: str, row: Row, route: Column) -> Column | None:
        for column in self.machine_times:
            if key_of(machine) in (key_of(_machine_in(column)), *(f"{m}{column.meaning.ordinal}" for m in ("", "m"))):
                return column
        self.table.fault(row, route, f"no column gives the times on {quoted(machine)}.")
        return None


def _alternatives_in(name: str) -> list[str]:
    parts = name.split("/")
    return parts if len(_stems(parts)) == 1 else [name]


def _stems(names: list[str]) -> set[str]:
    return {re.sub(r"\d+", "#", name) for name in names}


def _in_series(columns: list[Column]) -> list[Column]:
    ordinals = {column.meaning.ordinal for column in columns}
    numbered = None not in ordinals and len(ordinals) == len(columns)
    return sorted(columns, key=lambda column: column.meaning.ordinal or 0) if numbered else columns


def _machine_in(column: Column) -> str:
    """M2 from "Time on M2 (min)"."""
    if not column.header:
        raise InputError(f"The times in {column.title} need a header that names their machine.")
    bare = re.sub(r" ?[(\[][^()\[\]]*[)\]]$", "", column.header) or column.header
    if column.meaning.role in ("duration", "unit_time") and column.meaning.ordinal is not None:
        named = re.search(r"(?i)(?<![a-z])m(?:achine)?[ _]?\d+", bare)
        return named[0] if named else f"M{column.meaning.ordinal}"
    return bare


class Quantities:
    """Time = quantity × time per piece + set-up. With `per_piece`, a plain duration is a time per piece too."""

    def __init__(self, work: StepReader, tables: Sequence[Table], *, per_piece: bool) -> None:
        self.work, table = work, work.table
        quantity = next(filter(None, (each.column("quantity") for each in tables)), None)
        time = (work.times or work.machine_times or work.routes)[0]
        said = time.role == "unit_time" or bool(work.base)
        self.multiplies = bool(quantity) and (said or per_piece)
        self.own_pieces = work.table in tables
        setup = f" + '{work.setups[0].title}'" if work.setups else ""
        if quantity and self.multiplies:
            formula = f"duration = '{quantity.title}' × '{time.title}'{f' ÷ {work.base.title!r}' if work.base else ''}"
            if said:
                table.assume(f"Each {formula}{setup}.")
            else:
                undo = f"If the times are for a whole order, ignore the quantity (--column '{quantity.title}=ignore')."
                table.question(f"the route's times are read as per piece: {formula}{setup}. {undo}", time)
            return
        if setup:
            table.assume(f"Each duration = '{time.title}'{setup}.")
        if quantity and not work.is_total:
            found = f"'{time.title}' is read as the time for the whole job, and is not multiplied by '{quantity.title}'"
            advice = f"If it is the time per piece, say so (--column '{time.title}=unit_time')."
            table.question(f"{found}. {advice}", time)
        elif said:
            found = f"'{time.title}' is a time per piece, but there is no quantity."
            table.question(f"{found} Each job is one piece.", time)

    def steps(self, job: str, steps: list[Step], sources: Sequence[JobRows]) -> list[Step]:
        if not self.multiplies and not self.work.setups:
            return steps
        quantity = self._quantity(job, sources) if self.multiplies else 1.0

        def timed(option: Alternative) -> Alternative:
            pieces = option.pieces if self.own_pieces and option.pieces is not None else quantity
            return option._replace(duration=tidy(pieces * option.duration + option.setup), setup=0.0, pieces=None)

        return [[timed(option) for option in step] for step in steps]

    def _quantity(self, job: str, sources: Sequence[JobRows]) -> float:
        places = [(table, row, qty) for table, rows in sources for qty in table.having("quantity") for row in rows]
        for table, row, column in places:
            if not is_nothing(row.cells[column.index]):
                return table.read(row, column, table.numbers.number, "quantity") or 0.0
        table, row, blank = places[0] if places else (sources[0][0], sources[0][1][0], None)
        table.fault(row, blank, f"the quantity of job {job} is missing.")
        return 0.0

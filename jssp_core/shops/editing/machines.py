"""The edited tables of machines, changeovers and exceptions."""

from datetime import datetime

from jssp_core.formats.common.reading import Reading
from jssp_core.model import CalendarException, Changeover, InputError, Instance, Machine
from jssp_core.model.resources import WorkCentres
from jssp_core.shops.editing.records import machine_entries
from jssp_core.shops.editing.rows import Names, Row, faults_at


def machines_in(rows: list[Row], shop: Instance, families: Names, reading: Reading) -> list[Machine]:
    """One for each row."""
    machines, centres = [], Names(shop.centres.members, {})
    for row in rows:
        with faults_at(row, reading):
            count, hours = row.text("Count").casefold().removesuffix(".0") or "1", row.cells["Hours"] or ""
            if hours and not shop.calendar:
                raise InputError("hours need dates. Give the plan a start under Working hours first.")
            machine = Machine(
                row.needed("Machine", "machine's name"),
                centre=centres.of_cell(row, "Centre") or "",
                count=int(count) if count.isdecimal() and len(count) < 10 else count,
                hours=hours,
                family=families.of_cell(row, "Family") or "",
            )
            machines.append(machine)
    return machines


def machine_names(shop: Instance, rows: list[Row], machines: list[Machine]) -> Names:
    """Machines and centres. "Lathe 2" follows "Lathe", and a centre follows its rows if they all get one new name."""
    before, after = machine_entries(shop), WorkCentres(machines)
    listed = dict.fromkeys([*after.machines, *after.members])
    renamed: dict[str, str | None] = dict.fromkeys([*shop.machines, *shop.centres.members])
    moves: dict[str, set[str]] = {}
    for row, new in zip(rows, machines, strict=True):
        if row.index is not None:
            old = before[row.index]
            renamed |= dict(zip(old.names, new.names, strict=False)) | {old.name: new.name}
            moves.setdefault(old.centre, set()).add(new.centre)
    for centre, centres in moves.items():
        if centre and centre not in listed and len(centres) == 1:
            renamed[centre] = renamed[centre] or centres.pop() or None
    return Names(listed, renamed)


def machine_in(row: Row, names: Names) -> str:
    """The machine or centre that a row names, or "" for none."""
    name = names.of_cell(row, "Machine")
    if name is None:
        raise InputError(f"{row.text('Machine')} is no longer in Machines. Put it back, or change or delete this row.")
    return name


def changeovers_in(rows: list[Row], names: Names, families: Names, reading: Reading) -> list[Changeover]:
    """One for each row."""
    changeovers = []
    seen: dict[tuple[str, ...], Row] = {}
    for row in rows:
        with faults_at(row, reading):
            for column in "From", "To":
                row.needed(column, f"family in {column} (* for any)")
            key = machine_in(row, names), families.of_cell(row, "From") or "", families.of_cell(row, "To") or ""
            first = seen.setdefault(key, row)
            if first is not row and (first.cells != first.before or row.cells != row.before):
                raise InputError(f"this changeover is also in {first.place}. Keep one of them.")
            changeovers.append(Changeover(*key, row.needed("Time")))
    return changeovers


def exceptions_in(rows: list[Row], shop: Instance, names: Names, reading: Reading) -> list[CalendarException]:
    """One for each row. A date alone in From, with no Until, is that whole day."""

    def edge(row: Row, column: str) -> datetime | float:
        end = column == "Until"
        if row.index is not None and not row.touched(column):
            return shop.exceptions[row.index].until if end else shop.exceptions[row.index].begin
        if not shop.calendar:
            return row.needed(column, f"time in {column}")
        whole_day = end and not row.text(column) and ":" not in row.text("From")
        row.needed("From" if whole_day else column, f"date in {column}")
        return row.moment("From" if whole_day else column, "date", end=end)

    exceptions = []
    for row in rows:
        with faults_at(row, reading):
            state = row.text("State").casefold() or "closed"
            exceptions.append(CalendarException(machine_in(row, names), edge(row, "From"), edge(row, "Until"), state))
    return exceptions

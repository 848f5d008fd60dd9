"""A job's due date, release, weight and label, from whichever rows of whichever tables give them."""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, time
from typing import Any

from jssp_core.formats.cells.dates import Dates, date_behind, is_date
from jssp_core.formats.cells.numbers import is_number
from jssp_core.formats.cells.sheet import Cell, is_nothing, key_of, keys_of, quoted, require_value, text_of
from jssp_core.formats.draft import Draft
from jssp_core.formats.reading import CellError, Reading
from jssp_core.formats.tables.priorities import Priorities
from jssp_core.formats.tables.table import Column, Row, Table

Mention = tuple[Table, Sequence[Row]]
_CALLED = {"due": "due date", "release": "release", "weight": "weight"}
_OPEN = keys_of("inf, infinity, never, tbd, tba, open, offen")
_DATE_WORDS = ("date", "datum", "termin", "fecha", "data", "tarih", "期", "deadline", "echeance", "prazo")


def _is_never(cell: Cell) -> bool:
    """ERP systems write the year 9999."""
    if isinstance(cell, float):
        return False
    text = text_of(cell)
    return text == "∞" or key_of(text) in _OPEN or ("9999" in text[:10] and is_date(cell))


def _is_thousands(cell: Cell) -> bool:
    return re.match(r"[0-9]{4}", text_of(cell)) is not None


def _first_rows(rows: Sequence[Row], column: Column) -> dict[Cell, Row]:
    first: dict[Cell, Row] = {}
    for row in rows:
        first.setdefault(row.cells[column.index], row)
    return first


class Facts:
    def __init__(self, tables: Sequence[Table], reading: Reading) -> None:
        self.reading = reading
        dated = [(table, column) for table in tables for column in table.columns if table.mostly(column, is_date)]
        self.dates = Dates(reading, (cell for table, column in dated for cell in table.cells(column)))
        for _, column in dated:  # "Due (dd/mm/yyyy)"
            if hint := re.search(r"(?i)(?<![-/.\w])(?:(dd|tt|jj|gg)[-/.](?:mm|aa)|mm[-/.]dd)[-/.]", column.header):
                self.dates.orders.add("day-first" if hint[1] else "month-first")
        self.has_dates = any(column.role in ("due", "release") for _, column in dated)
        self.readers = {
            table: [(column, self._reader(table, column)) for column in table.having(*_CALLED)] for table in tables
        }

    def fill(self, draft: Draft, mentions: Sequence[Mention]) -> Draft:
        first: dict[str, tuple[Any, Cell, Table, Row]] = {}
        for table, rows in mentions:
            for column, reader in self.readers[table]:
                for cell, row in _first_rows(rows, column).items():
                    value = None if is_nothing(cell) else table.read(row, column, reader)
                    if value is None:
                        continue
                    known, its_cell, its_table, its_row = first.setdefault(column.role, (value, cell, table, row))
                    if known != value:
                        where = f"row {its_row.at + 1}" if its_table is table else its_table.sheet.place(its_row.at)
                        table.fault(
                            row,
                            column,
                            f"job {draft.name} has two {_CALLED[column.role]}s: "
                            f"{quoted(cell)} here and {quoted(its_cell)} in {where}.",
                        )
            if (label := table.column("label")) and label is not table.key and not draft.label:
                labels = {row.cells[label.index] for row in rows} - {""}
                draft.label = text_of(labels.pop()) if len(labels) == 1 else ""
        for role, (value, *_) in first.items():
            setattr(draft, role, value)
        return draft

    def _reader(self, table: Table, column: Column) -> Callable[[Cell], Any]:
        if column.role == "weight":
            return Priorities(table, column).weight
        what, cells = _CALLED[column.role], {cell for cell in table.cells(column) if not is_nothing(cell)}
        serials = self._hidden_dates(table, column, cells)
        whole_days = column.role == "due" and self._are_midnights(cells)
        if any(type(cell) is not str and is_date(cell) for cell in cells) and any(
            isinstance(cell, str) and "/" in cell for cell in cells
        ):
            table.question(
                f"'{column.title}' mixes real dates with dates typed as text. "
                "A spreadsheet set to another country may have swapped day and month in the real ones.",
                column,
            )

        def read(cell: Cell) -> float | date | None:
            if cell in serials:
                return serials[cell]
            if _is_never(cell):
                return None
            if is_date(cell):
                moment = self.dates.moment(cell)
                return moment.date() if whole_days and isinstance(moment, datetime) else moment
            require_value(cell)
            if self.has_dates and not is_number(cell) and not self.reading.choices.plan_start:
                return self.dates.moment(text_of(cell))
            value = table.numbers.time(cell, what, column.meaning.unit, signed=column.role == "due")
            if self.has_dates and (value or column.role == "due") and not self.reading.choices.plan_start:
                self.reading.questions.add("plan_start")
                raise CellError(
                    f"the {what} {quoted(cell)} is a number, among dates. Make it a date, or say when the plan starts "
                    "(--plan-start), and it counts from then."
                )
            return value

        return read

    def _hidden_dates(self, table: Table, column: Column, cells: set[Cell]) -> dict[Cell, date | None]:
        """Dates that have lost their format. Under a header that is not about dates, 46083 is just a number."""
        about_dates = any(word in column.meaning.stem for word in _DATE_WORDS) and not column.meaning.unit
        # Operations that take thousands of seconds can well be due at 46,083.
        about_dates &= not any(table.mostly(each, _is_thousands) for each in table.having("duration"))
        if not (about_dates or self.has_dates) or self.reading.is_benchmark:
            return {}
        numbers = {cell: text_of(cell).replace(",", ".") for cell in cells if is_number(cell)}
        found = {cell: date_behind(float(text)) for cell, text in numbers.items() if text.replace(".", "", 1).isdigit()}
        if not found or None in found.values() or len(found) < len(numbers):
            return {}
        cell = min(found, key=text_of)
        self.has_dates = True
        table.question(f"the numbers in '{column.title}' are read as dates: {text_of(cell)} is {found[cell]}.", column)
        return found

    def _are_midnights(self, cells: set[Cell]) -> bool:
        """Exports add 00:00 to dates that never had a time."""
        try:
            moments = [self.dates.moment(cell) for cell in cells if is_date(cell) and not _is_never(cell)]
        except CellError:
            return False
        return all(moment.time() == time() for moment in moments if isinstance(moment, datetime)) and not any(
            "24:00" in text_of(cell) for cell in cells
        )

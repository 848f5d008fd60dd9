"""Edited rows beside what they were, and the names that they change."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from jssp_core.formats.common.reading import Reading
from jssp_core.formats.common.sheet import clean
from jssp_core.formats.common.working_hours import parse_moment
from jssp_core.model import InputError
from jssp_core.model.wording import shortened
from jssp_core.shops.editing.records import COLUMNS, ROW, Record


@dataclass(frozen=True)
class Row:
    """`index` is its place before the edit, and None if it is new. An empty cell is None, however it came."""

    place: str
    index: int | None
    cells: Record
    before: Record

    def touched(self, column: str) -> bool:
        return self.cells[column] != self.before.get(column)

    def text(self, column: str) -> str:
        return "" if self.cells[column] is None else clean(str(self.cells[column]))

    def needed(self, column: str, what: str = "") -> Any:
        if self.cells[column] is None:
            raise InputError(f"the {what or column.lower()} is missing.")
        return self.text(column) if isinstance(self.cells[column], str) else self.cells[column]

    def moment(self, column: str, what: str, *, end: bool = False) -> datetime:
        """With `end`, a date without a time is the midnight that ends its day."""
        text = str(self.needed(column, what))
        return parse_moment(text, what) + timedelta(days=end and ":" not in text)


def rows_of(table: str, records: list[Record], before: list[Record]) -> list[Row]:
    """Without the empty ones. A row's place names its first cell too, which is easier to find than a number."""

    def cells(record: Record) -> Record:
        return {column: record[column] if _given(record.get(column)) else None for column in COLUMNS[table]}

    rows, added = [], 0
    for record in records:
        index, now = int(record[ROW]) - 1 if _given(record.get(ROW)) else None, cells(record)
        added += index is None
        place = f"{table}, new row {added}" if index is None else f"{table}, row {index + 1}"
        if name := next(iter(now.values())):
            place += f" ({shortened(clean(str(name)), 30)})"
        if any(value is not None for value in now.values()):
            rows.append(Row(place, index, now, {} if index is None else cells(before[index])))
    return rows


@contextmanager
def faults_at(row: Row, reading: Reading) -> Iterator[None]:
    """Records an InputError as a fault of that row, so that all are listed at once."""
    try:
        yield
    except InputError as error:
        reading.fault(row.place, error)


class Names:
    """The names of one kind after an edit. `renamed` gives each old name its new one, or None if it is gone."""

    def __init__(self, listed: Iterable[str], renamed: Mapping[str, str | None]) -> None:
        self.listed, self._renamed = dict.fromkeys(listed), renamed
        self._spelling = {name.casefold(): name for name in self.listed}

    def now(self, name: str, *, typed: bool) -> str | None:
        """What a name in a cell means now. One that was just `typed` means a listed name first, in any case."""
        if not typed and (followed := self._renamed.get(name)):
            return followed
        if name in self.listed:
            return name
        if name in self._renamed:
            return self._renamed[name]
        return self._spelling.setdefault(name.casefold(), name) if typed else name

    def of_cell(self, row: Row, column: str) -> str | None:
        return self.now(row.text(column), typed=row.touched(column))


def _given(value: Any) -> bool:
    return bool(clean(value)) if isinstance(value, str) else isinstance(value, int | float) and value == value

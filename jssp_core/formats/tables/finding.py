"""Finding the tables in a sheet: under a title, one below another, side by side, or turned on their side."""

from dataclasses import replace
from itertools import islice, pairwise, zip_longest

from jssp_core.formats.common.limits import MAX_CELLS, MAX_COLUMNS, MAX_SHEETS, require_within
from jssp_core.formats.common.reading import Reading
from jssp_core.formats.common.sheet import Cell, Sheet, key_of, text_of
from jssp_core.formats.tables.table import Column, Row, Table
from jssp_core.formats.values.dates import is_date
from jssp_core.formats.values.headers import header_score, meaning_of
from jssp_core.formats.values.numbers import UNIT_WORDS, is_number, is_time
from jssp_core.formats.values.routes import is_timed_route

TITLE_ROWS = 50


def tables_in(sheet: Sheet, reading: Reading) -> list[Table]:
    filled = [at for at, row in enumerate(sheet.rows) if row.count("") < len(row)]
    if not filled:
        return []
    width = max(map(len, sheet.rows))
    require_within(width, MAX_COLUMNS, "columns", sheet.title)
    require_within(width * len(filled), 2 * MAX_CELLS, "cells", sheet.title)
    if _is_on_its_side(sheet, filled):
        turned = [list(column) for column in zip_longest(*sheet.rows, fillvalue="")]
        return tables_in(replace(sheet, rows=turned, transposed=True), reading)
    first = _first_header(sheet, filled, reading)
    starts = [0] if first is None else _header_places(sheet, filled, first)
    require_within(len(starts), MAX_SHEETS, "tables", sheet.title)
    tables: list[Table] = []
    for start, end in pairwise([*starts, len(filled)]):
        header, body = (
            ([], filled) if first is None else _header_and_body(sheet, filled[start], filled[start + 1 : end])
        )
        rows = [
            Row(at, sheet.rows[at] + [""] * (width - len(sheet.rows[at])))
            for at in reading.track("Finding the tables", body)
        ]
        for columns in _side_by_side(header + [""] * (width - len(header)), rows):
            name = f"{sheet.name} ({len(tables) + 1})" if tables else sheet.name
            own = [row for row in rows if any(row.cells[column.index] != "" for column in columns)]
            tables.append(Table(name, sheet, None if first is None else filled[start], columns, own, reading))
    return tables


def _is_on_its_side(sheet: Sheet, filled: list[int]) -> bool:
    if sheet.transposed or sheet.kind == "json" or len(filled) > TITLE_ROWS or len(sheet.rows) > 2 * TITLE_ROWS:
        return False
    down = header_score([sheet.rows[at][0] for at in filled])
    return down >= max(2, len(filled) - 1) and all(header_score(sheet.rows[at]) < 2 for at in filled)


def _first_header(sheet: Sheet, filled: list[int], reading: Reading) -> int | None:
    """A place in `filled`, or None where the data begins at once."""
    if sheet.kind == "json":
        return 0
    top = [sheet.rows[at] for at in filled[:TITLE_ROWS]]
    scores = [
        header_score(row) + sum(bool(reading.choices.role_of(sheet.name, text_of(cell))) for cell in row if cell != "")
        for row in top
    ]
    widths = [len(row) - row.count("") for row in top]
    for place, (row, score) in enumerate(zip(top, scores, strict=True)):
        # A weaker header counts if data follows before the best one: it heads a table of its own.
        has_data = place + 1 < len(top) and widths[place + 1] > 1 and scores[place + 1] < 2 and not _has_values(row)
        if score >= 2 and (score == max(scores) or (has_data and _has_values(top[place + 1]))):
            return place
    usual = sorted(widths)[len(widths) // 2]
    place = next(place for place, width in enumerate(widths) if width >= usual)
    return None if _has_values(top[place]) else place


def _has_values(row: list[Cell]) -> bool:
    return any(is_time(cell) or is_date(cell) or is_timed_route(cell) for cell in row if cell != "")


def _header_places(sheet: Sheet, filled: list[int], first: int) -> list[int]:
    """A new table starts at a different header that follows an empty row or a title."""
    places = [first]
    for place in range(first + 2, len(filled)):
        row, before = sheet.rows[filled[place]], sheet.rows[filled[place - 1]]
        set_apart = filled[place] > filled[place - 1] + 1 or len(before) - before.count("") == 1
        if not set_apart or any(map(is_number, row)) or row == sheet.rows[filled[places[-1]]]:
            continue
        if header_score(row) >= 2 and not _has_values(row):
            places.append(place)
    return places


def _header_and_body(sheet: Sheet, at: int, body: list[int]) -> tuple[list[str], list[int]]:
    """A header may take two rows: "Step 1" over "Machine" and "Time", or "Time" over "min"."""
    own = sheet.rows[at]
    header = [text_of(cell) for cell in own]
    below = [text_of(cell) for cell in sheet.rows[at + 1]] if body and body[0] == at + 1 else []
    if below and sheet.kind != "json" and not _has_values(sheet.rows[at + 1]):
        if all(key_of(text) in UNIT_WORDS or not key_of(text) for text in below):
            header = [f"{a} ({b.strip('()[]')})" if b else a for a, b in zip_longest(header, below, fillvalue="")]
            body = body[1:]
        elif {"machine", "duration"} <= {meaning_of(text).role for text in below}:
            header, body = [b or a for a, b in zip_longest(header, below, fillvalue="")], body[1:]
    elif at and sheet.kind != "spaced" and header_score(sheet.rows[at - 1]) and "" in [*header, ""]:
        above = [text_of(cell) for cell in sheet.rows[at - 1]]
        if len(above) - above.count("") > 1 and not _has_values(sheet.rows[at - 1]):
            header = [b or a for a, b in zip_longest(above, header, fillvalue="")]
    return header, [each for each in body if sheet.rows[each] != own]


def _side_by_side(header: list[str], rows: list[Row]) -> list[list[Column]]:
    """Columns after an empty one are another table if both parts have a column of jobs or products."""
    parts: list[list[Column]] = [[]]
    for index, text in enumerate(header):
        if text or any(row.cells[index] != "" for row in rows):
            parts[-1].append(Column(index, text))
        elif parts[-1]:
            parts.append([])
    tables = [parts[0]]
    for part in islice(parts, 1, None):
        keys = [{column.meaning.role for column in each} & {"job", "product"} for each in (tables[-1], part)]
        if keys[0] & keys[1] and len(part) > 1:
            tables.append(part)
        else:
            tables[-1] += part
    return tables

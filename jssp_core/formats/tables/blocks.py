"""Blocks of cells under a label such as "Processing times", in a sheet or in text."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby, zip_longest

from jssp_core.formats.common.sheet import Cell, Sheet, text_of, trimmed
from jssp_core.formats.tables.table import Row
from jssp_core.formats.values.dates import is_date
from jssp_core.formats.values.headers import JOB_ATTRIBUTES, label_role, meaning_of
from jssp_core.formats.values.numbers import is_time


@dataclass
class Block:
    """`kind` is one of the roles machine, duration, due, release and weight, or empty. `left` is its first column."""

    sheet: Sheet
    label: str = ""
    kind: str = ""
    left: int = 0
    rows: list[Row] = field(default_factory=list)


def blocks_in(sheet: Sheet) -> list[Block]:
    """A block ends at an empty row or column, or at the next label. The first takes its sheet's name as a label."""
    used = {index for row in sheet.rows for index, cell in enumerate(row) if cell != ""}
    runs = [list(run) for filled, run in groupby(range(max(used, default=0) + 1), used.__contains__) if filled]
    blocks = []
    for left, right in ((run[0], run[-1] + 1) for run in runs[:20]):
        blocks += split_blocks(sheet, (Row(at, trimmed(row[left:right])) for at, row in enumerate(sheet.rows)), left)
    if blocks and not blocks[0].kind and (len(blocks) == 1 or sheet.kind != "spaced"):
        blocks[0].label, blocks[0].kind = sheet.name, label_role(sheet.name)
    blocks = [_with_jobs_as_rows(block) for block in _rejoined(blocks)]
    for block in blocks:
        if not block.kind and isinstance(corner := block.rows[0].cells[0], str) and corner[-1:].isalpha():
            block.label, block.kind = corner, label_role(corner)
    return blocks


def _rejoined(blocks: list[Block]) -> list[Block]:
    """An empty row does not end a labelled matrix if rows of the same kind go on below it."""
    joined = blocks[:1]
    for block in blocks[1:]:
        above, first = joined[-1], block.rows[0].cells
        last = above.rows[-1].cells
        alike = len(first) == len(last) > 1 and (any(map(is_time, first)) or first[-1] in last or len(above.rows) == 1)
        if above.kind and not block.kind and above.left == block.left and alike:
            above.rows += block.rows
        else:
            joined.append(block)
    return joined


def _with_jobs_as_rows(block: Block) -> Block:
    """Turns a matrix whose header is J1, J2, J3."""
    jobs = [meaning_of(text_of(cell)) for cell in block.rows[0].cells[1:]]
    if len(jobs) < 2 or len(block.rows) < 2 or any(job.role != "job" or job.ordinal is None for job in jobs):
        return block
    turned = zip_longest(*(row.cells for row in block.rows), fillvalue="")
    rows = [Row(block.left + place, list(cells)) for place, cells in enumerate(turned)]
    return replace(block, sheet=replace(block.sheet, transposed=True), left=block.rows[0].at, rows=rows)


def split_blocks(sheet: Sheet, rows: Iterator[Row], left: int = 0) -> list[Block]:
    blocks = [Block(sheet, left=left)]
    for row in rows:
        label, values = _label_and_values(row.cells, sheet.kind == "spaced")
        kind = label_role(label) if label else ""
        if kind and (not values or (kind in JOB_ATTRIBUTES and len(values) > 1)):
            blocks.append(Block(sheet, label, kind, left + len(row.cells) - len(values) if values else left))
            blocks[-1].rows += [Row(row.at, values)] * bool(values)
        elif not row.cells or (label and not values and (sheet.kind != "spaced" or not blocks[-1].kind)):
            if blocks[-1].rows and (sheet.kind != "spaced" or not blocks[-1].kind):
                blocks.append(Block(sheet, left=left))
        elif values or not label:
            blocks[-1].rows.append(row)
        elif blocks[-1].rows:
            blocks.append(Block(sheet, left=left))
    return [block for block in blocks if block.rows]


def _label_and_values(cells: list[Cell], spaced: bool) -> tuple[str, list[Cell]]:
    """A label is a row's one text cell or, in text split at spaces, the words that the row starts with."""
    count = next((place for place, cell in enumerate(cells) if is_time(cell) or is_date(cell)), len(cells))
    words = [text_of(cell) for cell in cells[:count] if cell != ""]
    if len(words) == 1 or (spaced and words and not any(word[-1].isdigit() for word in words)):
        return " ".join(words), cells[count:]
    return "", cells

"""An .xlsx workbook as sheets, with merged cells filled in."""

import io
import posixpath
import re
import warnings
import zipfile
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

from defusedxml.ElementTree import fromstring

from jssp_core.formats.common import limits
from jssp_core.formats.common.reading import Reading, ReadingStopped
from jssp_core.formats.common.sheet import NO_RESULT, Cell, Sheet, clean, trimmed
from jssp_core.model import InputError

# openpyxl's streaming reader reports none of these three, and its other reader needs ten times the memory.
_MERGED = re.compile(rb'mergeCell\s+ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]{1,3}\d{1,7})"(?![^<>]*t="str")[^<>]*><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_HIDDEN_ROW = re.compile(rb'<row [^<>]{0,300}hidden="(?:1|true)"')

_USUAL_BOOK = "xl/workbook.xml"
_LINK_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"


class _ReportingFile(io.BytesIO):
    """Lets a reading be stopped inside openpyxl's own loops, such as the one over all of a workbook's texts."""

    def __init__(self, data: bytes, reading: Reading) -> None:
        super().__init__(data)
        self.reading = reading

    def read(self, size: int | None = -1) -> bytes:
        self.reading.report()
        return super().read(size)


def workbook_sheets(file: str, data: bytes, reading: Reading) -> list[Sheet]:
    try:
        archive = zipfile.ZipFile(_ReportingFile(data, reading))
        _check_size(file, archive)
        from openpyxl import load_workbook

        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            book = load_workbook(_ReportingFile(data, reading), read_only=True, data_only=True, keep_links=False)
            limits.require_within(len(book.worksheets), limits.MAX_SHEETS, "sheets", file)
            sheets: list[Sheet] = []
            room, parts = limits.MAX_CELLS, _sheet_parts(archive)
            for page in book.worksheets:
                sheets.append(_sheet(file, page, _unpacked(archive, parts[page.title]), room, reading))
                room -= sum(map(len, sheets[-1].rows))
            return sheets
    except (InputError, ReadingStopped):
        raise
    except Exception:  # A damaged archive can fail anywhere in zipfile, zlib, the XML parser or openpyxl.
        advice = "Open it in a spreadsheet program and save it as .xlsx."
        raise InputError(f"{file} is damaged, or is not an .xlsx workbook. {advice}") from None


def _check_size(file: str, archive: zipfile.ZipFile) -> None:
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > limits.MAX_UNPACKED_BYTES:
        size, limit = unpacked / limits.MEGABYTE, limits.MAX_UNPACKED_BYTES // limits.MEGABYTE
        raise InputError(f"{file} unpacks to {size:,.0f} MB; the limit is {limit} MB.")
    if "content.xml" in archive.namelist():
        raise InputError(f"{file} is an OpenDocument file. Save it as .xlsx or .csv.")
    tags = 0
    for part in archive.infolist():
        if part.filename.endswith(".xml"):
            xml = _unpacked(archive, part.filename)
            tags += xml.count(b"<")
            limits.require_within(xml.count(b"</c></row>"), limits.MAX_ROWS, "rows", file)
            limits.require_within(max(xml.count(b"</c>"), tags // 6), limits.MAX_CELLS, "cells", file)


def _unpacked(archive: zipfile.ZipFile, path: str) -> bytes:
    with archive.open(path) as stream:  # Unpacks no more than the stated size, which has been checked.
        return stream.read(archive.getinfo(path).file_size)


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's path in the archive, by name, from the package's content types and relationships (ECMA-376)."""
    types = fromstring(_unpacked(archive, "[Content_Types].xml")).iterfind("{*}Override")
    book = next((each.get("PartName")[1:] for each in types if "main+xml" in each.get("ContentType")), _USUAL_BOOK)
    folder, name = posixpath.split(book)
    links = fromstring(_unpacked(archive, posixpath.join(folder, "_rels", f"{name}.rels")))
    paths = {to.get("Id"): posixpath.normpath(posixpath.join("/", folder, to.get("Target")))[1:] for to in links}
    sheets = fromstring(_unpacked(archive, book)).iterfind("{*}sheets/{*}sheet")
    return {sheet.get("name"): paths.get(sheet.get(_LINK_ID), "") for sheet in sheets}


def _sheet(file: str, page: Any, xml: bytes, room: int, reading: Reading) -> Sheet:
    stated_rows = page.max_row or 0
    page.reset_dimensions()  # The size that a sheet states is often wrong.
    rows: list[list[Cell]] = []
    scanned = skipped = 0
    for cells in reading.track("Reading the cells", page.iter_rows(), stated_rows):
        row = [_cell(cell) for cell in cells]
        scanned += 1 + len(row)
        room -= len(row := trimmed(row))
        limits.require_within(max(limits.MAX_CELLS - room, scanned // 4), limits.MAX_CELLS, "cells", file)
        if row:
            limits.require_within(len(rows) + skipped + 1, limits.MAX_ROWS, "rows", file)
            rows += [*([] for _ in range(skipped)), row]
        skipped = 0 if row else skipped + 1
    sheet = Sheet(clean(page.title), file, rows, "workbook", hidden=page.sheet_state != "visible")
    for area in _UNCALCULATED.findall(xml):
        _fill(sheet, area, NO_RESULT, limits.MAX_CELLS)
    for area in _MERGED.findall(xml):
        room -= _fill(sheet, area, None, room)
    if _HIDDEN_ROW.search(xml):
        reading.assume(f"{sheet.title} has hidden or filtered rows. They count like the others.", place=sheet.title)
    return sheet


def _fill(sheet: Sheet, area: bytes, value: Cell | None, room: int) -> int:
    """Fills the area's first column, by default with its top cell. A title merged across stays one cell."""
    from openpyxl.utils import range_boundaries

    column, top, _, bottom = range_boundaries(area.decode())
    rows = sheet.rows[top - 1 : bottom]
    if value is None:
        value = rows[0][column - 1] if rows and len(rows[0]) >= column else ""
    added = len(rows) + sum(max(0, column - len(row)) for row in rows)
    limits.require_within(limits.MAX_CELLS - room + added, limits.MAX_CELLS, "cells", sheet.file)
    for row in filter(None, rows):
        row += [""] * (column - len(row))
        row[column - 1] = value
    return added


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str | bool):
        return clean(str(value))
    if isinstance(value, int | float):
        if isinstance(value, int) and (abs(value) > 2**53 or (value >= 0 and _is_padded(cell.number_format))):
            return str(value).zfill(cell.number_format.count("0"))  # The job that the user sees as 007.
        return float(value)
    if isinstance(value, time):
        return datetime.combine(date.min, value) - datetime.min
    if isinstance(value, datetime):
        if value.year <= 1900:  # A duration of a day or more, in a cell formatted as a time of day.
            return value - datetime(1899, 12, 31)
        if value.time() == time() and "h" not in cell.number_format.lower():
            return value.date()
    return value if isinstance(value, date | timedelta) else clean(str(value))


@lru_cache(maxsize=256)
def _is_padded(number_format: str) -> bool:
    return re.fullmatch("00+", number_format) is not None

"""From the bytes of some files to a shop. The layout is recognised by content, never by the file's name alone."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from jssp_core.formats.building import build_shop, with_chosen_calendar
from jssp_core.formats.cells.json_sheets import SHOP_FORMAT, is_json, json_sheets, parse_json, picked_shop
from jssp_core.formats.cells.text import decode, lines_of, text_sheet
from jssp_core.formats.cells.workbook import workbook_sheets
from jssp_core.formats.common.draft import DraftJob
from jssp_core.formats.common.limits import MAX_FILE_BYTES, MEGABYTE
from jssp_core.formats.common.reading import Reading, comma_list
from jssp_core.formats.common.sheet import Sheet
from jssp_core.formats.layouts.benchmark import benchmark_jobs, benchmark_shops, word_sheet
from jssp_core.formats.layouts.choosing import jobs_in_tables
from jssp_core.formats.layouts.lekin import is_lekin, lekin_jobs
from jssp_core.formats.roles.assigning import assign_roles
from jssp_core.formats.roles.checking import add_single_machine, check_column_choices
from jssp_core.formats.shop_json import shop_from_dict
from jssp_core.formats.tables.finding import tables_in, take_settings
from jssp_core.model import InputError, Instance

_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "is an old .xls workbook, or is protected by a password. Save it as .xlsx without one.",
    b"%PDF": "is a PDF. Copy its table into a spreadsheet, or paste it.",
    b"\x1f\x8b": "is compressed. Unpack it first.",
    b"<html": "is a web page. Open it in a spreadsheet program and save it as .xlsx or .csv.",
    b"<!DOCTYPE": "is a web page. Open it in a spreadsheet program and save it as .xlsx or .csv.",
    b"<?xml": "is XML. Open it in a spreadsheet program and save it as .xlsx or .csv.",
}


class File(NamedTuple):
    name: str
    data: bytes


def shop_in(files: Sequence[File], reading: Reading) -> Instance:
    """The shop in one file, or in its linked tables. The notes are left in `reading`. Raises InputError."""
    if not files:
        raise InputError("Give at least one file.")
    reading.name, reading.unit = PurePath(files[0].name).stem or "shop", reading.choices.unit
    reading.report()
    sheets: list[Sheet] = []
    for file in files:
        content = _content(file, reading, alone=len(files) == 1)
        if isinstance(content, Instance):
            if len(files) > 1:
                raise InputError(f"{file.name} holds a whole shop. Files given together must be its linked tables.")
            return content
        sheets += content
    sheets = take_settings(sheets, reading)
    tables = [table for sheet in sheets for table in tables_in(sheet, reading)]
    if not tables:
        raise InputError(f"{comma_list(dict.fromkeys(sheet.file for sheet in sheets)) or reading.name} is empty.")
    for table in reading.track("Recognising the columns", tables):
        assign_roles(table)
    reading.tables, reading.sheets = [table.preview() for table in tables], [table.name for table in tables]
    check_column_choices(tables, reading)
    if len(tables) == 1:
        add_single_machine(tables[0])
    return build_shop(jobs_in_tables(tables, sheets, reading), reading)


def _content(file: File, reading: Reading, *, alone: bool) -> Instance | list[Sheet]:
    name, data = file
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{name} is larger than {MAX_FILE_BYTES // MEGABYTE} MB, which is the limit.")
    for mark, advice in _OTHER_KINDS.items():
        if data[:20].lower().startswith(mark.lower()):
            raise InputError(f"{name} {advice}")
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        sheets = workbook_sheets(name, data, reading)
        filled = [sheet for sheet in sheets if sheet.rows]
        drafts = _as_benchmark(filled[0], reading) if alone and len(filled) == 1 else None
        return sheets if drafts is None else build_shop(drafts, reading)
    text = decode(name, data, reading)
    if is_json(name, text):
        shop = picked_shop(parse_json(name, text), reading)
        if isinstance(shop, dict) and shop.get("format") == SHOP_FORMAT:
            return _saved_shop(shop_from_dict(shop), reading)
        return json_sheets(name, shop, reading)
    lines = lines_of(name, text)
    if is_lekin(text.replace("\r", "\n")):
        return build_shop(lekin_jobs(name, lines, reading), reading)
    words = word_sheet(name, lines, reading) if alone else None
    if words and (drafts := _as_benchmark(words, reading)) is not None:
        return build_shop(drafts, reading)
    return [text_sheet(name, lines, reading)]


def _as_benchmark(sheet: Sheet, reading: Reading) -> list[DraftJob] | None:
    listings = [] if reading.choices.columns else benchmark_shops(sheet)
    return benchmark_jobs(sheet, listings, reading) if listings else None


def _saved_shop(shop: Instance, reading: Reading) -> Instance:
    """A shop from our own JSON stays as it is, unless the user chooses another unit or calendar."""
    choices = reading.choices
    changed = choices.unit or choices.set_a_calendar
    reading.notes = {} if changed else dict.fromkeys(shop.notes)
    if not changed:
        return shop
    unit = choices.unit or shop.unit
    calendar = shop.calendar and replace(shop.calendar, unit=unit)
    return with_chosen_calendar(replace(shop, unit=unit, calendar=calendar), reading)

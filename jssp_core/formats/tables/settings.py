"""What a file says about the whole shop: our workbook's Settings sheet, or "Plan start" above a table."""

from dataclasses import replace
from typing import Any

from jssp_core.formats.common.reading import CellError, Reading
from jssp_core.formats.common.sheet import Cell, Sheet, key_of, keys_of, quoted, text_of
from jssp_core.formats.values.dates import Dates, is_date
from jssp_core.formats.values.numbers import UNIT_WORDS, Numbers
from jssp_core.model.calendar import UNIT_SECONDS
from jssp_core.model.notes import CALENDAR
from jssp_core.model.wording import iso_text

_STARTS = keys_of("plan start, schedule start, planning start, horizon start, planbeginn, planungsbeginn, 计划起点")
_UNITS = keys_of("time unit, time units, zeiteinheit, unidad de tiempo, unité de temps, unidade de tempo, 时间单位")
_SETTING_ROWS = 20


def take_settings(sheets: list[Sheet], reading: Reading) -> list[Sheet]:
    """Adds the file's settings to the choices; the user's own win. Returns the sheets that hold something else."""
    found: dict[str, Any] = {}
    others = []
    for sheet in sheets:
        ours = bool(sheet.rows) and sheet.rows[0][:2] == ["Setting", "Value"]
        for at, row in enumerate(sheet.rows if ours else sheet.rows[:_SETTING_ROWS]):
            cells = [cell for cell in row if cell != ""]
            if len(cells) == 1 and isinstance(cells[0], str) and ": " in cells[0]:
                cells = list(cells[0].split(": ", 1))
            if len(cells) == 2 or (ours and len(cells) > 2):
                try:
                    _take(sheet, cells, found, reading, strict=ours and sheet.kind != "json")
                except CellError as error:
                    reading.fault(sheet.place(at, 1), error)
        others += [] if ours else [sheet]
    unchosen = {name: value for name, value in found.items() if not getattr(reading.choices, name)}
    reading.choices = replace(reading.choices, **unchosen)
    reading.unit = reading.choices.unit
    if "plan_start" in unchosen:
        reading.assume(
            f"The plan starts on {unchosen['plan_start']}, as the file says (--plan-start).", topics=[CALENDAR]
        )
    return others


def _take(sheet: Sheet, cells: list[Cell], found: dict[str, Any], reading: Reading, *, strict: bool) -> None:
    key, value = key_of(text_of(cells[0])), cells[1]
    if key in _STARTS and (strict or is_date(value)):
        found["plan_start"] = Dates(reading, []).moment(value if is_date(value) else text_of(value))
    elif key in _UNITS:
        if (unit := UNIT_WORDS.get(key_of(text_of(value)))) in UNIT_SECONDS:
            found["unit"] = unit
        elif strict:
            raise CellError(f"{quoted(value)} is not a time unit. Choose from: {', '.join(UNIT_SECONDS)}.")
    elif not strict:
        return
    elif key in ("weekdays", "workinghours"):
        found[key.removeprefix("working")] = text_of(value)
    elif key == "holiday":
        day = Dates(reading, []).moment(value if is_date(value) else text_of(value))
        found["holidays"] = f"{found.get('holidays', '')},{iso_text(day)[:10]}"
    elif key == "machineavailable" and len(cells) > 2:
        reading.available[text_of(cells[2])] = Numbers(sheet, reading, list).number(value, "available time")

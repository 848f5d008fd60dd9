"""A shop as CSV, a workbook, benchmark text or JSON, and a workbook template with a made-up example."""

import json
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from jssp_core.formats.common.sheet import exact
from jssp_core.formats.common.working_hours import periods_text, weekdays_text
from jssp_core.formats.shop_json import shop_to_dict
from jssp_core.formats.writing.spreadsheets import Page, csv_bytes, with_bom, xlsx_bytes
from jssp_core.model import InputError, Instance

COLUMNS = ("job", "step", "machine", "duration", "due", "weight", "release")
_settings_page = partial(Page, ["Setting", "Value"], filtered=False)
_TEMPLATE_HEADER = ["Job", "Step", "Machine", "Duration", "Due", "Priority", "Release"]
_EXAMPLE: list[list[Any]] = [
    ["Bracket", 10, "Saw", 2, date(2026, 3, 3), "urgent", None],
    ["Bracket", 20, "Mill", 5.5],
    ["Bracket", 30, "Paint", 3],
    ["Shaft", 10, "Saw", 1.5, date(2026, 3, 4), "normal", None],
    ["Shaft", 20, "Lathe", 7],
    ["Shaft", 30, "Mill", 4],
    ["Housing", 10, "Mill", 6, datetime(2026, 3, 4, 12), "high", date(2026, 3, 3)],
    ["Housing", 20, "Paint", 2.5],
]
_SETTINGS: list[list[Any]] = [
    ["Time unit", "hour"],
    ["Plan start", datetime(2026, 3, 2, 8)],
    ["Weekdays", "Mon-Fri"],
    ["Working hours", "08:00-12:00, 13:00-17:00"],
    ["Holiday", date(2026, 5, 1)],
]
_HELP = [
    ["Operations", "One row for each operation. Replace the made-up example with your own rows."],
    ["Job", "The order's name or number."],
    ["Step", "Any rising numbers. Two rows with one step are alternative machines."],
    ["Machine", "The machine or work centre."],
    ["Duration", "Working time, in the time unit of the Settings sheet."],
    ["Due", "A date (the end of that day), a date and time, or empty for never late. Once for each job."],
    ["Priority", "normal, high or urgent; or a number, where larger matters more. Optional."],
    ["Release", "The earliest start. Optional."],
    ["Settings", "Set the plan's start and your working hours. Add a Holiday row for each closed day."],
]


def shop_bytes(shop: Instance, extension: str, *, bom: bool = False) -> bytes:
    """The shop as csv, xlsx, txt or json; another `extension` raises InputError. `bom` marks CSV for Excel."""
    data = _WRITERS[_known(extension)](shop)
    return with_bom(data) if bom and _known(extension) == "csv" else data


def write_shop(shop: Instance, path: str | Path) -> list[str]:
    """Writes the format that the path's extension names, and returns notes on what that format cannot hold."""
    path = Path(path)
    data = shop_bytes(shop, path.suffix)
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None
    return losses(shop, path.suffix)


def losses(shop: Instance, extension: str) -> list[str]:
    """A sentence on what of this shop the format cannot hold, or an empty list."""
    extension = _known(extension)
    lost = []
    if extension in ("csv", "txt"):
        lost += ["dates and working hours (times are written as working time)"] * bool(shop.calendar)
        lost += [f"the time unit ({shop.unit}s)"] * bool(shop.unit)
        lost += ["machines' available times"] * bool(shop.available)
    if extension == "txt":
        numbered = [f"J{j + 1}" for j in range(len(shop.jobs))] + [f"M{m + 1}" for m in range(len(shop.machines))]
        names = [job.name for job in shop.jobs] + list(shop.machines)
        lost += ["names"] * (names != numbered or any(job.label for job in shop.jobs))
        lost += ["due dates"] * shop.has_due_dates
        lost += ["weights"] * bool((shop.weights != 1).any()) + ["release times"] * bool(shop.releases.any())
    return [f"A .{extension} file cannot hold {', '.join(lost)}. A .xlsx or .json file can."] if lost else []


def operation_rows(shop: Instance, *, dated: bool = False) -> tuple[list[str], list[list[Any]]]:
    """The plain table's header and rows. With `dated`, due dates and releases that came as dates stay dates."""
    labelled = any(job.label for job in shop.jobs)
    rows = []
    for job in shop.jobs:
        due = as_typed(job.due_at) if dated and job.due_at else job.due
        release = job.release_at if dated and job.release_at else job.release
        facts = [due, job.weight, release, *[job.label] * labelled]
        rows += [[job.name, step, op.machine, op.duration, *facts] for step, op in enumerate(job.operations, 1)]
    return [*COLUMNS, *["label"] * labelled], rows


def as_typed(due: datetime) -> date:
    """A due date as a person types it: one at midnight is the date of the day that it ends."""
    return due.date() - timedelta(days=1) if due.time() == time() else due


def _known(extension: str) -> str:
    bare = extension.lower().removeprefix(".")
    if bare not in _WRITERS:
        raise InputError(f"A shop cannot be written as '.{bare}'. End the file's name in .csv, .xlsx, .txt or .json.")
    return bare


def _workbook(shop: Instance) -> bytes:
    pages = {"Operations": Page(*operation_rows(shop, dated=True), texts=(0, 2))}
    settings: list[list[Any]] = [["Time unit", shop.unit]] if shop.unit else []
    if calendar := shop.calendar:
        settings += [
            ["Plan start", calendar.start],
            ["Weekdays", weekdays_text(calendar.weekdays)],
            ["Working hours", periods_text(calendar.periods)],
            *(["Holiday", day] for day in calendar.holidays),
        ]
    settings += [["Machine available", time, machine] for machine, time in shop.available]
    if settings:
        pages["Settings"] = _settings_page(settings)
    return xlsx_bytes(pages)


def _benchmark_text(shop: Instance) -> bytes:
    index = {machine: place for place, machine in enumerate(shop.machines)}
    routes = (" ".join(f"{index[op.machine]} {exact(op.duration)}" for op in job.operations) for job in shop.jobs)
    return "\n".join([f"{len(shop.jobs)} {len(shop.machines)}", *routes, ""]).encode()


_WRITERS: dict[str, Callable[[Instance], bytes]] = {
    "csv": lambda shop: csv_bytes(*operation_rows(shop)),
    "xlsx": _workbook,
    "txt": _benchmark_text,
    "json": lambda shop: json.dumps(shop_to_dict(shop), indent=1).encode(),
}


def template_bytes() -> bytes:
    pages = {"Operations": Page(_TEMPLATE_HEADER, _EXAMPLE, texts=(0, 2)), "Settings": _settings_page(_SETTINGS)}
    return xlsx_bytes(pages | {"Help": Page(["Topic", "What to write"], _HELP, filtered=False)})

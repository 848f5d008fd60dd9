"""A schedule as a table, a CSV file and a formatted workbook. A dated shop's times are clock times."""

import math
from datetime import datetime
from typing import TYPE_CHECKING, Any

from jssp_core.formats.common.working_hours import calendar_text
from jssp_core.formats.writing.spreadsheets import Page, csv_bytes, xlsx_bytes
from jssp_core.model import OBJECTIVES, Instance, Schedule
from jssp_core.model.dates import days_late, due_moment
from jssp_core.model.objectives import NEED_DUE_DATES

if TYPE_CHECKING:
    import pandas as pd


def schedule_table(schedule: Schedule) -> "pd.DataFrame":
    """One row an operation: job, step, machine, start, end, duration, wait. The last two are working time."""
    import pandas as pd

    header, rows = _operations(schedule)
    return pd.DataFrame(rows, columns=header)


def schedule_csv(schedule: Schedule) -> bytes:
    return csv_bytes(*_operations(schedule))


def schedule_workbook(schedule: Schedule) -> bytes:
    """Three sheets: a summary, the jobs with the late ones marked, and the operations machine by machine."""
    return xlsx_bytes({"Summary": _summary(schedule), "Jobs": _jobs(schedule), "By machine": _by_machine(schedule)})


def _operations(schedule: Schedule) -> tuple[list[str], list[list[Any]]]:
    shop = schedule.shop
    rows = [
        [job, step, machine, _shown(shop, start), _shown(shop, end, end=end > start), duration, _tidy(wait)]
        for (job, step, machine, start, end), duration, wait in zip(
            schedule.operations, shop.durations.tolist(), schedule.waits.tolist(), strict=True
        )
    ]
    worked = [_in_unit(shop, name) if shop.calendar else name for name in ("duration", "wait")]
    return ["job", "step", "machine", "start", "end", *worked], rows


def _summary(schedule: Schedule) -> Page:
    shop = schedule.shop
    rows: list[list[Any]] = [
        ["Shop", shop.name],
        ["Jobs", len(shop.jobs)],
        ["Machines", len(shop.machines)],
        ["Operations", shop.size],
        ["Late jobs", int(schedule.late.sum())],
    ]
    for objective, title in OBJECTIVES.items():
        if shop.has_due_dates or objective not in NEED_DUE_DATES:
            rows.append([title if objective == "late_jobs" else _in_unit(shop, title), schedule.value(objective)])
    if shop.calendar:
        rows += [
            ["Plan start", shop.calendar.start],
            ["Last job ends", _shown(shop, schedule.makespan, end=True)],
            ["Working hours", calendar_text(shop.calendar)],
        ]
    return Page(["Figure", "Value"], rows + [["Note", note] for note in shop.notes], filtered=False)


def _jobs(schedule: Schedule) -> Page:
    shop, calendar = schedule.shop, schedule.shop.calendar
    labelled = any(job.label for job in shop.jobs)
    header = ["Job", *["Label"] * labelled, "Weight", "Release", "Start", "End", "Due", "Late"]
    header += [_in_unit(shop, "Tardiness"), "Weighted tardiness", *["Calendar days late"] * bool(calendar)]
    rows = []
    for place, job in enumerate(shop.jobs):
        end, tardiness = float(schedule.completions[place]), max(0.0, float(schedule.lateness[place]))
        row: list[Any] = [job.name, *[job.label] * labelled, job.weight, job.release_at or _shown(shop, job.release)]
        row += [_shown(shop, schedule.starts[shop.offsets[place]]), _shown(shop, end, end=True)]
        row += [due_moment(job, calendar) if calendar else job.due, "yes" if tardiness else "no"]
        row += [_tidy(tardiness), _tidy(job.weight * tardiness)]
        if calendar:
            row.append(math.ceil(100 * days_late(job, end, calendar)) / 100 if tardiness else 0)
        rows.append(row)
    return Page(header, rows, marked=frozenset(schedule.late.nonzero()[0].tolist()))


def _by_machine(schedule: Schedule) -> Page:
    shop = schedule.shop
    _, rows = _operations(schedule)
    order = sorted(range(shop.size), key=lambda op: (shop.machine_of[op], schedule.starts[op], shop.durations[op]))
    late = schedule.late[shop.job_of[order]].tolist()
    header = ["Machine", "Job", "Step", "Start", "End", _in_unit(shop, "Duration"), _in_unit(shop, "Wait"), "Job late"]
    return Page(
        header,
        [[rows[op][2], *rows[op][:2], *rows[op][3:], "yes" if late[at] else "no"] for at, op in enumerate(order)],
        marked=frozenset(at for at, is_late in enumerate(late) if is_late),
    )


def _in_unit(shop: Instance, title: str) -> str:
    """Unlike `with_unit`, says "working" in every dated shop: programs read these headers, so they stay as they are."""
    return f"{title} ({'working ' * bool(shop.calendar)}{shop.unit}s)" if shop.unit else title


def _shown(shop: Instance, time: float, *, end: bool = False) -> float | datetime:
    return shop.calendar.to_clock(float(time), end=end) if shop.calendar else _tidy(time)


def _tidy(value: float) -> float:
    """Drops the noise of binary fractions: 0.3, not 0.30000000000000004."""
    return float(f"{value:.13g}")

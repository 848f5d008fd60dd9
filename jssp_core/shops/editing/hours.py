"""Giving a shop dates and working hours, and taking them away."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from jssp_core.model import Calendar, CalendarException, InputError, Instance, Job
from jssp_core.model.dates import due_moment, with_changes
from jssp_core.model.shop_hours import TimeAxis
from jssp_core.model.wording import counted, listed


def keeping_dates(shop: Instance, **changes: Any) -> Instance:
    """`with_changes`, but a time that was only a number becomes a date, since working time has none for a Sunday."""
    new, axis = with_changes(shop, **changes), shop.axis
    if axis is None or new.axis == axis or new.unit != shop.unit or (shop.is_plain and new.is_plain):
        return new
    jobs = changes.get("jobs", shop.jobs)
    dated = tuple(_dated(job, axis) for job in jobs)
    return new if dated == tuple(jobs) else with_changes(shop, **changes | {"jobs": dated})


def with_working_hours(shop: Instance, calendar: Calendar) -> Instance:
    """The shop under these hours. If it had no dates, its numbers are taken as working time, in exceptions too."""
    if shop.calendar or not (shop.exceptions or shop.wait_after.any()):
        return keeping_dates(shop, calendar=calendar)

    def moment(time: datetime | float, *, end: bool = False) -> datetime:
        return time if isinstance(time, datetime) else calendar.to_clock(time, end=end)

    exceptions = tuple(
        CalendarException(each.machine, moment(each.begin), moment(each.until, end=True), each.state)
        for each in shop.exceptions
    )
    jobs = tuple(_dated(job, calendar) for job in shop.jobs)
    new = replace(shop, calendar=calendar, jobs=jobs, exceptions=exceptions)
    assert new.axis
    return replace(new, available=tuple((name, new.axis.to_working(moment(time))) for name, time in shop.available))


def why_dates_are_needed(shop: Instance) -> str:
    """A sentence on what plain numbers could not hold of a dated shop, or "" if they can hold it all."""
    own = [entry.name for entry in shop.resources if entry.hours]
    needs = [f"the hours of {listed(own, 3)}"] * bool(own)
    needs += [counted(len(shop.exceptions), "exception")] * bool(shop.exceptions)
    if shop.time_axis == "clock" and shop.calendar and not shop.calendar.always_open:
        needs += ["the closed hours, through which waits go on" if shop.wait_after.any() else "the closed hours"]
    return f"This shop needs its dates. Plain numbers would lose {'; '.join(needs)}." if needs else ""


def without_dates(shop: Instance) -> Instance:
    """The shop with its times as plain numbers. Raises InputError if that would lose a feature."""
    if reason := why_dates_are_needed(shop):
        raise InputError(reason)
    return replace(shop, calendar=None, jobs=tuple(replace(job, due_at=None, release_at=None) for job in shop.jobs))


def _dated(job: Job, axis: TimeAxis) -> Job:
    release = job.release_at or (axis.to_clock(job.release) if job.release else None)
    return replace(job, due_at=job.due_at or due_moment(job, axis), release_at=release)

"""A dated shop's jobs in clock time."""

from dataclasses import replace
from datetime import datetime, timedelta

from jssp_core.model.calendar import Calendar
from jssp_core.model.instance import Instance, Job


def due_moment(job: Job, calendar: Calendar) -> datetime | None:
    """A due date without a time is the midnight that ends its day."""
    return None if job.due is None else job.due_at or calendar.to_clock(job.due, end=True)


def days_late(job: Job, completion: float, calendar: Calendar) -> float:
    """Calendar days, closed hours included, and 0 for a job that is on time."""
    due = due_moment(job, calendar)
    if due is None:
        return 0.0
    return max(0.0, (calendar.to_clock(completion, end=True) - due) / timedelta(days=1))


def with_calendar(shop: Instance, calendar: Calendar) -> Instance:
    """The shop under other working hours. Whatever has a place on the clock keeps it, so its working time changes."""
    before = shop.calendar if shop.calendar != calendar else None

    def moved(time: float, moment: datetime | None = None, *, end: bool = False) -> float:
        moment = moment or (before.to_clock(time, end=end) if before and time else None)
        return calendar.to_working(moment) if moment else time

    def redated(job: Job) -> Job:
        due = moved(job.due or 0.0, job.due_at, end=True) if job.due_at or job.due is not None else None
        return replace(job, due=due, release=max(0.0, moved(job.release, job.release_at)))

    available = tuple((machine, max(0.0, moved(time))) for machine, time in shop.available)
    return replace(shop, jobs=tuple(map(redated, shop.jobs)), available=available, calendar=calendar)

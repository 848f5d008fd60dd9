"""A dated shop in clock time, and changes to a shop that leave its dates where they are."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from jssp_core.model.calendar import Calendar
from jssp_core.model.instance import Instance
from jssp_core.model.jobs import Job
from jssp_core.model.schedule import Schedule
from jssp_core.model.shop_hours import TimeAxis


def due_moment(job: Job, axis: TimeAxis) -> datetime | None:
    """A due date without a time is the midnight that ends its day."""
    return None if job.due is None else job.due_at or axis.to_clock(job.due, end=True)


def days_late(job: Job, completion: float, axis: TimeAxis) -> float:
    """Calendar days, closed hours included, and 0 for a job that is on time."""
    due = due_moment(job, axis)
    if due is None:
        return 0.0
    return max(0.0, (axis.to_clock(completion, end=True) - due) / timedelta(days=1))


def clock_times(schedule: Schedule) -> list[tuple[datetime, datetime]]:
    """By operation, in a dated shop: its start and its end. A step of duration 0 does not wait for opening."""
    shop, starts, ends = schedule.shop, schedule.starts.tolist(), schedule.ends.tolist()
    axis, times = shop.axis, [(datetime.min, datetime.min)] * shop.size
    complete: dict[str, datetime] = {}
    assert axis
    for place in shop.parts_first:
        job = shop.jobs[place]
        ready = job.release_at or axis.start
        for op, step in enumerate(job.operations, int(shop.offsets[place])):
            end = axis.to_clock(ends[op], end=True)
            if schedule.durations[op]:
                times[op] = axis.to_clock(starts[op]), end
            else:
                times[op] = (max(end, ready, *(complete[part] for part in step.after)),) * 2
            ready = complete[job.name] = times[op][1]
    return times


def with_changes(shop: Instance, **changes: Any) -> Instance:
    """`dataclasses.replace` for a change that may give the shop another time axis: hours, exceptions, waits, machines.

    Due dates, releases and available times keep their places on the clock, so their numbers may change. Those in
    `changes` are taken to be on the old axis.
    """
    new = replace(shop, **changes)
    after = new.axis
    if after is None:
        return new
    # With another unit the numbers themselves mean something else, and stay.
    before = shop.axis if shop.axis != after and shop.unit == new.unit else None

    def moved(time: float, moment: datetime | None = None, *, end: bool = False) -> float:
        moment = moment or (before.to_clock(time, end=end) if before and time else None)
        return after.to_working(moment) if moment else time

    def redated(job: Job) -> Job:
        due = None if job.due is None else moved(job.due, job.due_at, end=True)
        return replace(job, due=due, release=max(0.0, moved(job.release, job.release_at)))

    available = tuple((machine, max(0.0, moved(time))) for machine, time in new.available)
    return replace(new, jobs=tuple(map(redated, new.jobs)), available=available)


def with_calendar(shop: Instance, calendar: Calendar) -> Instance:
    """The shop under other working hours."""
    return with_changes(shop, calendar=calendar)

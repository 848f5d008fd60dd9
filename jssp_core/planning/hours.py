"""Working hours that change part of the way through a plan."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from jssp_core.model import Calendar, Instance, Job
from jssp_core.model.dates import due_moment


@dataclass(frozen=True, kw_only=True)
class ChangedHours(Calendar):
    """A calendar with the hours of `before` until `since`, and its own from then on. The past keeps its clock times."""

    before: Calendar
    since: datetime

    @property
    def always_open(self) -> bool:
        return super().always_open and self.before.always_open

    @property
    def unit_seconds(self) -> int:
        """A duration given in working days keeps its length in hours, although the days are now longer or shorter."""
        return self.before.unit_seconds

    def to_working(self, moment: datetime) -> float:
        return self.before.to_working(moment) if moment <= self.since else super().to_working(moment) - self._gained

    def to_clock(self, working: float, *, end: bool = False) -> datetime:
        past_change = round((working - self._change) * self.unit_seconds, 3)
        if past_change < 0 or (end and past_change == 0):
            return self.before.to_clock(working, end=end)
        return super().to_clock(working + self._gained, end=end)

    def closed_between(self, first: datetime, last: datetime) -> Iterator[tuple[datetime, datetime]]:
        yield from self.before.closed_between(first, min(last, self.since))
        yield from super().closed_between(max(first, self.since), last)

    @cached_property
    def _change(self) -> float:
        return self.before.to_working(self.since)

    @cached_property
    def _gained(self) -> float:
        """The working time that the new hours would have added, had they held from the start."""
        return super().to_working(self.since) - self._change


def under_hours(shop: Instance, hours: ChangedHours) -> Instance:
    """The shop under the changed hours. Due dates, releases and available times keep their clock times."""
    before = hours.before

    def moved(working: float, moment: datetime) -> float:
        return working if moment <= hours.since else hours.to_working(moment)

    def redated(job: Job) -> Job:
        if job.release or job.release_at:
            release_at = job.release_at or before.to_clock(job.release)
            job = replace(job, release=moved(job.release, release_at), release_at=release_at)
        if job.due is not None and (due_at := due_moment(job, before)):
            job = replace(job, due=moved(job.due, due_at), due_at=due_at)
        return job

    available = tuple((machine, moved(time, before.to_clock(time))) for machine, time in shop.available)
    return replace(shop, jobs=tuple(map(redated, shop.jobs)), available=available, calendar=hours)

"""When a machine is open: its week, changed by dated exceptions, as a running total of open time.

With that total, the end of a step is two look-ups: the open time before its start, and the moment at which the total
has grown by its duration.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from jssp_core.model.errors import InputError
from jssp_core.model.hours import ALL_WEEK, DAY_MINUTES, Week
from jssp_core.model.limits import MAX_EXCEPTION_YEARS

DAY_SECONDS = 86_400
YEAR_SECONDS = 366 * DAY_SECONDS
_WEEK_SECONDS = 7 * DAY_SECONDS
# The past matters only for how long ago an order was due. Older exceptions and holidays are left out.
_PAST_SECONDS = 2 * YEAR_SECONDS


class Hours(NamedTuple):
    """All that decides when a machine is open. Exceptions are (from, until, open), and a later one wins.

    Times are seconds since `start`, or the shop's own numbers where that is None.
    """

    start: datetime | None
    week: Week = ALL_WEEK
    holidays: tuple[date, ...] = ()
    exceptions: tuple[tuple[float, float, bool], ...] = ()

    @property
    def day_seconds(self) -> float:
        """The length of a mean working day."""
        return _open_time(Hours(datetime.min, self.week)).weekly / len({b // DAY_MINUTES for b, _ in self.week})

    def open_time(self, unit_seconds: float = 1.0) -> "OpenTime":
        whole = _open_time(self)
        return OpenTime(*(value / unit_seconds for value in vars(whole).values()))


@dataclass(frozen=True, eq=False)
class OpenTime:
    """Open periods in time order, with the open time before each, counted from time 0.

    They are listed only as far as there are exceptions. Before `first` and after `last`, each `week` is like the next
    and has `weekly` open time. Every method takes a number or an array.
    """

    opens: np.ndarray
    closes: np.ndarray
    totals: np.ndarray
    first: float
    last: float
    week: float
    weekly: float

    @property
    def share(self) -> float:
        """Of an ordinary week."""
        return self.weekly / self.week

    @property
    def always_open(self) -> bool:
        return len(self.opens) == 1 and self.weekly >= self.week

    def until(self, moment: Any) -> Any:
        """The open time from time 0 until the moment; negative for an earlier one."""
        weeks = _weeks_outside(moment, self.first, self.last, self.week)
        moment = moment - weeks * self.week
        period = np.searchsorted(self.closes, moment)
        return self.totals[period] + np.maximum(moment - self.opens[period], 0.0) + weeks * self.weekly

    def moment(self, total: Any, *, end: bool, tolerance: float) -> Any:
        """When the open time reaches `total`. At a pause something starts after it and, with `end`, ends before it."""
        weeks = _weeks_outside(total, self.until(self.first), self.until(self.last), self.weekly)
        total = total - weeks * self.weekly
        period = (
            np.searchsorted(self.totals, total + (-tolerance if end else tolerance), "left" if end else "right") - 1
        )
        moment = np.clip(self.opens[period] + (total - self.totals[period]), self.opens[period], self.closes[period])
        return moment + weeks * self.week

    def open_between(self, begin: float, end: float) -> Iterator[tuple[float, float]]:
        """The stretches in which the machine is open."""
        return _joined(self._periods(begin, end))

    def closed_between(self, begin: float, end: float) -> Iterator[tuple[float, float]]:
        """The stretches in which it is not."""
        for opens, closes in [*self.open_between(begin, end), (end, end)]:
            if begin < opens:
                yield begin, opens
            begin = closes

    def _periods(self, begin: float, end: float) -> Iterator[tuple[float, float]]:
        while begin < end:
            if begin >= self.last and self.weekly >= self.week:
                yield begin, end
                return
            shift = self.week * float(_weeks_outside(begin, self.first, self.last, self.week))
            # Half a week into the margin, so that rounding cannot keep `begin` from moving on.
            stop = min(end, shift + (self.first + self.week if shift < 0 else self.last) + self.week / 2)
            some = slice(self.closes.searchsorted(begin - shift, "right"), self.opens.searchsorted(stop - shift))
            opens, closes = (np.clip(edges[some] + shift, begin, stop) for edges in (self.opens, self.closes))
            yield from zip(opens.tolist(), closes.tolist(), strict=True)
            begin = stop


@dataclass(frozen=True)
class SharedHours:
    """The time axis of a shop whose machines share hours that a `Calendar` cannot hold. It has the same methods."""

    start: datetime
    unit: str
    unit_seconds: float
    hours: Hours

    @cached_property
    def seconds(self) -> OpenTime:
        return self.hours.open_time()

    @property
    def always_open(self) -> bool:
        return self.seconds.always_open

    def to_working(self, moment: datetime) -> float:
        return float(self.seconds.until((moment - self.start).total_seconds())) / self.unit_seconds

    def to_clock(self, working: float, *, end: bool = False) -> datetime:
        if end and working == 0:
            return self.start
        try:
            return self._at(self.seconds.moment(working * self.unit_seconds, end=end, tolerance=5e-4))
        except OverflowError:
            raise InputError("The plan runs beyond the years 1 to 9999. Check the time unit.") from None

    def closed_between(self, first: datetime, last: datetime) -> Iterator[tuple[datetime, datetime]]:
        for begin, end in self.seconds.closed_between(*((edge - self.start).total_seconds() for edge in (first, last))):
            yield self._at(begin), self._at(end)

    def _at(self, seconds: float) -> datetime:
        return self.start + timedelta(seconds=round(float(seconds), 3))


def _weeks_outside(value: Any, first: float, last: float, week: float) -> Any:
    """How many weeks to take off, so that the value lies between `first` and `last`."""
    return np.maximum(np.floor((value - last) / week) + 1, 0) + np.minimum(np.floor((value - first) / week), 0)


def _joined(periods: Iterator[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    """Periods that are sorted by their beginnings, with those that touch or overlap made one."""
    begin = end = -math.inf
    for opens, closes in periods:
        if opens > end:
            if begin < end:
                yield begin, end
            begin = opens
        end = max(end, closes)
    if begin < end:
        yield begin, end


@lru_cache(maxsize=128)
def _open_time(hours: Hours) -> OpenTime:
    start, past = hours.start, -_PAST_SECONDS if hours.start else 0.0
    rows = [(max(begin, past), until, is_open) for begin, until, is_open in hours.exceptions if until > past]
    midnights = [(datetime.combine(day, time()) - start).total_seconds() for day in hours.holidays] if start else []
    holidays = {midnight for midnight in midnights if past < midnight < MAX_EXCEPTION_YEARS * YEAR_SECONDS}
    marks = [0.0, *(edge for row in rows for edge in row[:2]), *holidays, *(day + 2 * DAY_SECONDS for day in holidays)]
    week = _WEEK_SECONDS if start else max(*marks, 1.0)
    # Three ordinary weeks at each end: one that stands for all beyond it, and a margin on either side of that one.
    low, high = min(marks) - 3 * week, max(marks) + 3 * week
    edges = np.unique([low, high, *(edge for row in rows for edge in row[:2])])
    states = np.full(len(edges) - 1, -1)
    for begin, until, is_open in rows:
        states[edges.searchsorted(begin) : edges.searchsorted(until)] = is_open

    def periods() -> Iterator[tuple[float, float]]:
        for begin, until, state in zip(edges.tolist(), edges[1:].tolist(), states.tolist(), strict=False):
            if state == -1 and start:
                yield from _weekly(hours.week, start, holidays, begin, until)
            elif state:
                yield begin, until

    opens, closes = np.array(list(_joined(periods()))).T
    totals = np.cumsum([0.0, *(closes - opens)[:-1]])
    weekly = (np.clip(closes, high - week, high) - np.clip(opens, high - week, high)).sum()
    before_start = (np.minimum(closes, 0.0) - np.minimum(opens, 0.0)).sum()
    return OpenTime(opens, closes, totals - before_start, low + week, high - week, week, float(weekly))


def _weekly(
    week: Week, start: datetime, holidays: set[float], begin: float, until: float
) -> Iterator[tuple[float, float]]:
    """The week's periods between two times, without those that begin on a holiday."""
    monday = -(start - datetime.combine(start.date(), time())).total_seconds() - start.weekday() * DAY_SECONDS
    for count in range(int((begin - monday) // _WEEK_SECONDS) - 1, int((until - monday) // _WEEK_SECONDS) + 1):
        zero = monday + count * _WEEK_SECONDS
        for opens, closes in week:
            period = max(begin, zero + 60 * opens), min(until, zero + 60 * closes)
            if period[0] < period[1] and zero + opens // DAY_MINUTES * DAY_SECONDS not in holidays:
                yield period

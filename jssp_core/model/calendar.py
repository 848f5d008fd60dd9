"""Working hours: the map between clock time and the working time in which solvers count."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property

from jssp_core.model.errors import InputError, describe, require_known
from jssp_core.model.hours import DAY_MINUTES, Week, parse_periods, parse_weekdays

UNIT_SECONDS = {"second": 1, "minute": 60, "hour": 3_600, "day": 86_400}


@dataclass(frozen=True)
class Calendar:
    """The plan's start, the unit of time, and the shop's working hours. Times are local, and every day has 24 hours.

    Args:
        start: When the plan starts. This is time 0.
        unit: Of durations: "second", "minute", "hour" or "day". A day is one working day.
        weekdays: The working days, as "mon-fri" or as numbers from Monday = 0.
        periods: Each day's hours, as "08:00-12:00,13:00-17:00" or as pairs of minutes since midnight. A period that
            passes midnight belongs to the day on which it begins.
        holidays: Dates on which no machine works.

    Raises:
        InputError: If a day or a period cannot be read, or periods overlap.
    """

    start: datetime
    unit: str = "hour"
    weekdays: tuple[int, ...] = (0, 1, 2, 3, 4, 5, 6)
    periods: tuple[tuple[int, int], ...] = ((0, DAY_MINUTES),)
    holidays: tuple[date, ...] = ()

    def __post_init__(self) -> None:
        require_known("time unit", self.unit, UNIT_SECONDS)
        if not isinstance(self.start, datetime) or self.start.tzinfo:
            raise InputError(f"The plan's start must be a datetime without a time zone, not {describe(self.start)}.")
        weekdays = parse_weekdays(self.weekdays) if isinstance(self.weekdays, str) else self.weekdays
        periods = parse_periods(self.periods) if isinstance(self.periods, str) else self.periods
        object.__setattr__(self, "weekdays", tuple(sorted(set(weekdays))))
        object.__setattr__(self, "periods", tuple(sorted((begin, end) for begin, end in periods)))
        object.__setattr__(self, "holidays", tuple(sorted(set(self.holidays))))
        if not self.weekdays or not set(self.weekdays) <= set(range(7)):
            raise InputError("The calendar needs at least one working weekday, from 0 (Monday) to 6 (Sunday).")
        edges = [edge for period in self.periods for edge in period]
        in_order = edges and edges == sorted(edges) and all(0 <= b < min(e, DAY_MINUTES) for b, e in self.periods)
        if not in_order or edges[-1] > edges[0] + DAY_MINUTES:
            raise InputError("Working periods must begin within a day, end after they begin, and not overlap.")

    @property
    def week(self) -> Week:
        return tuple((day * DAY_MINUTES + b, day * DAY_MINUTES + e) for day in self.weekdays for b, e in self.periods)

    @property
    def night_minutes(self) -> int:
        """How far the last period reaches into the next day."""
        return max(0, self.periods[-1][1] - DAY_MINUTES)

    @property
    def always_open(self) -> bool:
        return len(self.weekdays) == 7 and self._daily_seconds == UNIT_SECONDS["day"] and not self.holidays

    @property
    def unit_seconds(self) -> int:
        return self._daily_seconds if self.unit == "day" else UNIT_SECONDS[self.unit]

    def to_working(self, moment: datetime) -> float:
        """The working time from the plan's start to `moment`; negative before the start."""
        return (self._open_seconds(moment) - self._open_before_start) / self.unit_seconds

    def to_clock(self, working: float, *, end: bool = False) -> datetime:
        """Where a pause lies at `working`, something starts after it and, with `end`, ends before it."""
        if end and working == 0:
            return self.start
        days, left = divmod(round(working * self.unit_seconds + self._open_before_start, 3), self._daily_seconds)
        if end and left == 0:
            days, left = days - 1, self._daily_seconds
        midnight = datetime.combine(self._working_day(int(days)), time())
        for begin, until in self.periods:
            length = 60 * (until - begin)
            if left < length or (end and left == length):
                break
            left -= length
        return midnight + timedelta(minutes=begin, seconds=round(left, 3))

    def closed_between(self, first: datetime, last: datetime) -> Iterator[tuple[datetime, datetime]]:
        """The stretches in which the shop is closed."""
        closed_from = first
        for ordinal in range(max(1, first.toordinal() - 1), last.toordinal() + 1):
            midnight = datetime.fromordinal(ordinal)
            for begin, end in self.periods if self._works_on(midnight.date()) else ():
                opens = min(midnight + timedelta(minutes=begin), last)
                if closed_from < opens:
                    yield closed_from, opens
                closed_from = max(closed_from, midnight + timedelta(minutes=end))
        if closed_from < last:
            yield closed_from, last

    @cached_property
    def _daily_seconds(self) -> int:
        return 60 * sum(end - begin for begin, end in self.periods)

    @cached_property
    def _lost_days(self) -> list[int]:
        return [day.toordinal() for day in self.holidays if day.weekday() in self.weekdays]

    @cached_property
    def _open_before_start(self) -> float:
        return self._open_seconds(self.start)

    def _works_on(self, day: date) -> bool:
        return self._working_days_before(day.toordinal() + 1) > self._working_days_before(day.toordinal())

    def _working_days_before(self, ordinal: int) -> int:
        weeks, weekday = divmod(ordinal - 1, 7)  # Ordinal 1 is a Monday.
        return weeks * len(self.weekdays) + bisect_left(self.weekdays, weekday) - bisect_left(self._lost_days, ordinal)

    @cached_property
    def _days_before_start(self) -> int:
        return self._working_days_before(self.start.toordinal())

    def _working_day(self, index: int) -> date:
        """The working day with `index` working days between the plan's first day and it."""
        wanted, lost = self._days_before_start + index, 0
        while True:
            weeks, place = divmod(wanted + lost, len(self.weekdays))
            ordinal = 7 * weeks + self.weekdays[place] + 1
            if not 1 <= ordinal < date.max.toordinal():
                raise InputError("The plan runs beyond the years 1 to 9999. Check the time unit.")
            if lost == (lost := bisect_left(self._lost_days, ordinal + 1)):
                return date.fromordinal(ordinal)

    def _open_seconds(self, moment: datetime) -> float:
        """Counted from the midnight before the plan's start."""
        day = (moment - timedelta(minutes=self.night_minutes)).date() if self.night_minutes else moment.date()
        seconds: float = (self._working_days_before(day.toordinal()) - self._days_before_start) * self._daily_seconds
        if self._works_on(day):
            today = (moment - datetime.combine(day, time())).total_seconds()
            seconds += math.fsum(max(0.0, min(today, 60 * end) - 60 * begin) for begin, end in self.periods)
        return seconds

"""Which time a shop counts, and when each of its machines is open in that time."""

from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np

from jssp_core.model.calendar import UNIT_SECONDS, Calendar
from jssp_core.model.errors import require_at_most
from jssp_core.model.limits import MAX_OPEN_PERIODS
from jssp_core.model.open_time import DAY_SECONDS, Hours, OpenTime, SharedHours

# Turns a shop's times into dates and back: `start`, `unit_seconds`, `to_clock`, `to_working` and `closed_between`.
TimeAxis = Calendar | SharedHours


class ShopHours(NamedTuple):
    kind: str  # "working", "clock", or "" without dates
    axis: TimeAxis | None
    open_times: tuple[OpenTime | None, ...]  # by machine, on the axis; None where it never closes
    day_lengths: np.ndarray  # by machine: how long one unit of duration is on the axis. Only a working day is not 1.


def shop_hours(hours: Sequence[Hours], calendar: Calendar | None, *, needs_clock: bool) -> ShopHours:
    """Where all machines share their hours and nothing needs the clock, closed time is left out of the axis."""
    distinct, ones = {id(each): each for each in hours}, np.ones(len(hours))
    if calendar and len(distinct) == 1 and not needs_clock:
        shared, axis = hours[0], cast(TimeAxis, calendar)
        if shared.exceptions or shared.week != calendar.week:
            seconds = shared.day_seconds if calendar.unit == "day" else UNIT_SECONDS[calendar.unit]
            axis = SharedHours(calendar.start, calendar.unit, seconds, shared)
        return ShopHours("working", axis, (None,) * len(hours), ones)
    tables: dict[int, OpenTime | None] = {}
    periods = 0
    for key, each in distinct.items():
        table = each.open_time(UNIT_SECONDS[calendar.unit] if calendar else 1.0)
        tables[key], periods = None if table.always_open else table, periods + len(table.opens)
        require_at_most(periods, MAX_OPEN_PERIODS, "or more working periods before its machines' last exceptions")
    open_times = tuple(tables[id(each)] for each in hours)
    if not calendar:
        return ShopHours("", None, open_times, ones)
    days = np.array([each.day_seconds / DAY_SECONDS for each in hours]) if calendar.unit == "day" else ones
    return ShopHours("clock", Calendar(calendar.start, calendar.unit), open_times, days)

"""An axis of working time: plain numbers, or clock time with the closed hours folded away."""

from datetime import datetime, time, timedelta
from typing import Any

from jssp_core.charts.style import axis
from jssp_core.model import Calendar, Instance
from jssp_core.model.wording import TickScale, tick_lines, with_unit

_TICK_HOURS = (0.25, 0.5, 1, 2, 3, 6, 12)


def time_axis(shop: Instance, until: float, ticks: int = 10) -> dict[str, Any]:
    until = until or 1.0
    shared = {"type": "linear", "range": [0, until * 1.005], "showgrid": True}
    if not shop.calendar:
        return axis(with_unit("Time", shop), **shared)
    places, labels = _clock_ticks(shop.calendar, until, ticks)
    title = "" if shop.calendar.always_open else "Closed hours are folded away"
    return axis(title, tickmode="array", tickvals=places, ticktext=labels, tickangle=0, **shared)


def _clock_ticks(calendar: Calendar, until: float, most: int) -> tuple[list[float], list[str]]:
    first, last = calendar.start, calendar.to_clock(until, end=True)
    midnight = datetime.combine(first.date(), time())
    open_hours = until * calendar.unit_seconds / 3_600
    daily_hours = sum(end - begin for begin, end in calendar.periods) / 60
    hours = next((h for h in _TICK_HOURS if open_hours / h <= most and h <= daily_hours / 2), None)
    step = timedelta(hours=hours) if hours else timedelta(days=max(1, (last - first).days // (10 * most)))
    # Moments in closed hours all fall on the next opening, which names the tick.
    marks = {calendar.to_working(midnight + step * count) for count in range((last - midnight) // step + 1)}
    places = sorted(mark for mark in marks if 0 <= mark <= until) or [0.0]
    places = places[:: -(-len(places) // (most + 2))]
    scale: TickScale = "hours" if hours else "days" if (last - first).days < 300 else "months"
    return places, ["<br>".join(tick_lines(calendar.to_clock(place), scale)) for place in places]

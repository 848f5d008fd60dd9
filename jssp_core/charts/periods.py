"""The weeks and days of a schedule, for showing one at a time."""

from datetime import datetime, time, timedelta

from jssp_core.model import Schedule
from jssp_core.model.wording import date_text

_MOST_WEEKS = 260
_MOST_DAYS = 120


def periods_of(schedule: Schedule) -> dict[str, tuple[float, float]]:
    """Each week from Monday and then each day, by name, as times on the shop's axis. Those without time are left out.

    A shop of plain routes or without dates has none: its chart has no closed hours to make room for.
    """
    axis = schedule.shop.axis
    if not axis or schedule.shop.is_plain:
        return {}
    first, last = datetime.combine(axis.start.date(), time()), axis.to_clock(schedule.makespan, end=True)
    monday, year, periods = first - timedelta(days=first.weekday()), (last - first).days > 360, {}
    for begin, days, most in (monday, 7, _MOST_WEEKS), (first, 1, _MOST_DAYS):
        length = timedelta(days=days)
        count = -((begin - last) // length)
        for start in (begin + length * place for place in range(min(count, most) if count > 1 else 0)):
            since, until = max(0.0, axis.to_working(start)), axis.to_working(start + length)
            if since < until:
                day = date_text(start, year=year)
                periods[day if days == 1 else f"Week {day.partition(' ')[2]}"] = since, until
    return periods

"""A calendar's parts as people type them: mon-fri, 08:00-12:00, 2026-12-25."""

import re
from collections.abc import Iterable
from datetime import date, datetime

from jssp_core.model import Calendar, InputError
from jssp_core.model.calendar import DAY_MINUTES
from jssp_core.model.wording import clock_text, counted

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_PERIOD = re.compile(r"(\d\d?)(?:[:.]([0-5]\d))?-(\d\d?)(?:[:.]([0-5]\d))?")


def parse_weekdays(text: str) -> tuple[int, ...]:
    """The days in "mon-fri" or "mon,wed", with Monday as 0. Like the other parsers here, it raises InputError."""
    days: set[int] = set()
    for part in _parts(text):
        ends = [word[:3].title() for word in part.split("-")]
        if len(ends) > 2 or not set(ends) <= set(WEEKDAYS):
            raise InputError(f"'{part}' is not a weekday. Write weekdays like mon-fri or mon,tue,thu.")
        first, last = WEEKDAYS.index(ends[0]), WEEKDAYS.index(ends[-1])
        days.update((first + day) % 7 for day in range((last - first) % 7 + 1))
    return tuple(sorted(days))


def parse_periods(text: str) -> tuple[tuple[int, int], ...]:
    """Minutes since midnight. A night shift, 22:00-06:00, becomes 00:00-06:00 and 22:00-24:00 of each working day."""
    periods = []
    for part in _parts(text):
        if not (match := _PERIOD.fullmatch(part)):
            raise InputError(f"'{part}' is not a working period. Write periods like 08:00-12:00,13:00-17:00.")
        begin, end = (60 * int(match[place]) + int(match[place + 1] or 0) for place in (1, 3))
        end = end or DAY_MINUTES
        periods += [(0, end), (begin, DAY_MINUTES)] if end < begin else [(begin, end)]
    return tuple(periods)


def parse_holidays(text: str) -> tuple[date, ...]:
    return tuple(parse_moment(part, "holiday").date() for part in _parts(text))


def parse_moment(text: str, what: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text.strip()).replace(tzinfo=None)
    except ValueError:
        raise InputError(f"'{text}' is not a {what}. Write it year first, like 2026-03-02.") from None
    if not 1900 < moment.year < 3000:
        raise InputError(f"The {what} '{text}' is not between the years 1901 and 2999.")
    return moment


def weekdays_text(weekdays: Iterable[int]) -> str:
    return ", ".join(WEEKDAYS[day] for day in weekdays)


def periods_text(periods: Iterable[tuple[int, int]]) -> str:
    return ", ".join("-".join(map(clock_text, period)) for period in periods)


def calendar_text(calendar: Calendar) -> str:
    if calendar.always_open:
        return "always open"
    holidays = f", except on {counted(len(calendar.holidays), 'holiday')}" if calendar.holidays else ""
    return f"open {weekdays_text(calendar.weekdays)}, {periods_text(calendar.periods)}{holidays}"


def _parts(text: str) -> list[str]:
    tight = re.sub(r" ?[-–] ?", "-", " ".join(text.split()))
    return [part for part in re.split(r"[,; ]+", tight) if part]

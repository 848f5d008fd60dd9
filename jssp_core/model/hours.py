"""Working hours as people type them: mon-fri, 08:00-12:00, or a whole week."""

import re
from functools import lru_cache
from itertools import groupby

from jssp_core.model.errors import InputError

DAY_MINUTES = 24 * 60
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MAX_PERIODS_A_WEEK = 100
# Working periods, in minutes since Monday 00:00. Each belongs to the day on which it begins.
Week = tuple[tuple[int, int], ...]
ALL_WEEK: Week = tuple((day * DAY_MINUTES, (day + 1) * DAY_MINUTES) for day in range(7))

_PERIOD = re.compile(r"(\d\d?)(?:[:.]([0-5]\d))?-(\d\d?)(?:[:.]([0-5]\d))?")
_EVERY_DAY = ("daily", "always", "24/7")


def parse_weekdays(text: str) -> tuple[int, ...]:
    """Monday is 0."""
    days: set[int] = set()
    for part in listed_parts(text):
        ends = [word[:3].title() for word in part.split("-")]
        if len(ends) > 2 or not set(ends) <= set(WEEKDAYS):
            raise InputError(f"'{part}' is not a weekday. Write weekdays like mon-fri or mon,tue,thu.")
        first, last = WEEKDAYS.index(ends[0]), WEEKDAYS.index(ends[-1])
        days.update((first + day) % 7 for day in range((last - first) % 7 + 1))
    return tuple(sorted(days))


def parse_periods(text: str) -> tuple[tuple[int, int], ...]:
    """Minutes since midnight. A night shift ends in the next day: 22:00-06:00 is (1320, 1800)."""
    periods = []
    for part in listed_parts(text):
        match = _PERIOD.fullmatch(part)
        begin, end = (60 * int(match[at]) + int(match[at + 1] or 0) for at in (1, 3)) if match else (-1, -1)
        if not (0 <= begin < DAY_MINUTES and end <= DAY_MINUTES):
            raise InputError(f"'{part}' is not a working period. Write periods like 08:00-12:00,13:00-17:00.")
        periods.append((begin, end + DAY_MINUTES * (end <= begin)))
    return tuple(periods)


@lru_cache(maxsize=1_024)
def parse_week(text: str) -> Week:
    """Days and then their periods, any number of times: "mon-thu 07:00-12:00,12:30-16:00; fri 07:00-13:00".

    Days without periods are open round the clock, and days followed by "closed" are not open.
    """
    periods: set[tuple[int, int]] = set()
    for part in re.split(r"[;\n]", text.lower()):
        runs = [list(run) for _, run in groupby(listed_parts(re.sub(r"(?<=[a-z]):", " ", part)), _is_period)]
        if runs and _is_period(runs[0][0]):
            raise InputError(f"'{part.strip()}' names no days. Write hours like mon-fri 08:00-12:00,13:00-17:00.")
        for days, times in zip(runs[::2], [*runs[1::2], ["00:00-24:00"]], strict=False):
            daily = parse_periods(",".join(time for time in times if time != "closed"))
            for day in parse_weekdays(",".join("mon-sun" if name in _EVERY_DAY else name for name in days)):
                periods.update((day * DAY_MINUTES + begin, day * DAY_MINUTES + end) for begin, end in daily)
    if not periods:
        raise InputError(f"'{text}' is never open. Write hours like mon-fri 08:00-12:00,13:00-17:00.")
    if len(periods) > MAX_PERIODS_A_WEEK:
        raise InputError(f"There are {len(periods):,} working periods a week; the limit is {MAX_PERIODS_A_WEEK}.")
    return tuple(sorted(periods))


def listed_parts(text: str) -> list[str]:
    """Split at commas, semicolons and spaces, except round a dash."""
    tight = re.sub(r" ?[-–] ?", "-", " ".join(text.split()))
    return [part for part in re.split(r"[,; ]+", tight) if part]


def _is_period(word: str) -> bool:
    return word == "closed" or (word[0].isdigit() and word not in _EVERY_DAY)

"""A moment as a manager gives it: clock time in a dated shop, and a plain number in any other."""

from datetime import datetime, timedelta

from jssp_core.model import InputError, Instance
from jssp_core.model.limits import MAX_NUMBER

Moment = datetime | float
MAX_YEARS = 10


def working_time(shop: Instance, moment: Moment, what: str) -> float:
    """The moment as working time since the plan's start.

    Raises:
        InputError: It is too far off, or of the wrong kind for the shop. The message begins with `what`.
    """
    calendar = shop.calendar
    if calendar and isinstance(moment, datetime):
        if abs(moment - calendar.start) > timedelta(days=366 * MAX_YEARS):
            raise InputError(f"{what} is more than {MAX_YEARS} years from the plan's start.")
        return calendar.to_working(moment)
    if calendar or isinstance(moment, datetime):
        raise InputError(f"{what} must be {'a date' if calendar else 'a number'}, like this shop's other times.")
    if not abs(moment) <= MAX_NUMBER:
        raise InputError(f"{what} is {moment:g}; the limit is {MAX_NUMBER:g}.")
    return moment


def moment_at(shop: Instance, working: float, *, end: bool = False) -> Moment:
    """The inverse of `working_time`. `end` is as in `Calendar.to_clock`."""
    return shop.calendar.to_clock(float(working), end=end) if shop.calendar else float(working)


def first_moment(shop: Instance) -> Moment:
    return shop.calendar.start if shop.calendar else 0.0


def elapsed(shop: Instance, moment: Moment) -> float:
    """The time from the plan's start to `moment`: calendar days, or the shop's own unit where it has no dates."""
    if isinstance(moment, datetime):
        assert shop.calendar
        return (moment - shop.calendar.start) / timedelta(days=1)
    return moment

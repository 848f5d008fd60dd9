from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from jssp_core.model import Calendar, InputError
from jssp_core.model.dates import days_late, due_moment, with_calendar
from tests.strategies import shop_of

MONDAY = datetime(2026, 3, 2)
OFFICE = Calendar(MONDAY, "hour", (0, 1, 2, 3, 4), ((480, 720), (780, 1020)), (date(2026, 3, 4),))
HOUR = timedelta(hours=1)

calendars = st.builds(
    Calendar,
    st.integers(0, 200).map(lambda hours: MONDAY + hours * HOUR),
    st.just("hour"),
    st.sets(st.integers(0, 6), min_size=1),
    st.sampled_from([[(0, 1440)], [(480, 720), (780, 1020)], [(0, 360), (1320, 1440)], [(60, 120), (120, 180)]]),
    st.sets(st.integers(-10, 20).map(lambda days: MONDAY.date() + timedelta(days)), max_size=12),
)


def is_open(calendar, moment):
    working_day = moment.weekday() in calendar.weekdays and moment.date() not in calendar.holidays
    return working_day and any(begin <= 60 * moment.hour < end for begin, end in calendar.periods)


@given(calendars, st.integers(-300, 600))
def test_working_time_is_the_open_hours_counted_one_by_one(calendar, hours):
    moment = calendar.start + hours * HOUR
    counted = sum(is_open(calendar, min(moment, calendar.start) + hour * HOUR) for hour in range(abs(hours)))
    assert calendar.to_working(moment) == (counted if hours > 0 else -counted)
    closed = sum((last - first for first, last in calendar.closed_between(*sorted([calendar.start, moment]))), 0 * HOUR)
    assert closed == (abs(hours) - counted) * HOUR


@given(calendars, st.integers(-200, 400).map(lambda halves: halves / 2))
def test_work_starts_and_ends_while_the_shop_is_open(calendar, working):
    start, end = calendar.to_clock(working), calendar.to_clock(working, end=True)
    assert calendar.to_working(start) == calendar.to_working(end) == working
    assert is_open(calendar, start)
    assert working == 0 or is_open(calendar, end - timedelta(seconds=1))


def test_work_pauses_for_lunch_and_a_holiday():
    assert (OFFICE.to_clock(4, end=True), OFFICE.to_clock(4)) == (MONDAY + 12 * HOUR, MONDAY + 13 * HOUR)
    assert OFFICE.to_clock(17) == datetime(2026, 3, 5, 9)
    assert replace(OFFICE, unit="day").to_clock(2, end=True) == datetime(2026, 3, 3, 17)


@pytest.mark.parametrize(
    "change", [{"weekdays": ()}, {"periods": ((600, 500),)}, {"periods": ((0, 600), (500, 700))}, {"unit": "week"}]
)
def test_impossible_calendars(change):
    with pytest.raises(InputError):
        replace(OFFICE, **change)


@pytest.mark.parametrize("working", [1e12, -1e12])
def test_a_plan_past_the_end_of_time(working):
    with pytest.raises(InputError, match="time unit"):
        OFFICE.to_clock(working)


def test_dates_stay_on_the_clock_when_the_hours_change():
    shop = shop_of([("M1", 1)], [("M1", 1)], dues=[None, 6])
    dated = replace(shop.jobs[0], due_at=datetime(2026, 3, 7), release_at=datetime(2026, 2, 1))
    first, second = with_calendar(replace(shop, jobs=(dated, shop.jobs[1])), OFFICE).jobs
    assert (first.due, first.release, second.due) == (32, 0, 6)
    assert due_moment(second, OFFICE) == MONDAY + 15 * HOUR
    assert (days_late(first, 32, OFFICE), days_late(first, 36, OFFICE)) == (0, 2.5)


def test_other_hours_leave_every_time_where_it_is_on_the_clock():
    shop = shop_of([("M1", 1)], dues=[6], releases=[1], available=[("M1", 5)], calendar=OFFICE)
    always_open = with_calendar(shop, Calendar(MONDAY))
    assert (always_open.jobs[0].release, dict(always_open.available)["M1"], always_open.jobs[0].due) == (9, 14, 15)
    assert with_calendar(always_open, OFFICE) == shop

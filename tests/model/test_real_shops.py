"""The rules of real shops, on cases that can be worked by hand."""

import pickle
from dataclasses import replace
from datetime import date, datetime, timedelta
from random import Random

import pytest

import jssp_core as jssp
from jssp_core import Calendar, CalendarException, Changeover, Instance, Job, Machine, Operation, Schedule
from jssp_core.model import limits
from jssp_core.model.dates import clock_times, with_changes
from jssp_core.model.hours import parse_week
from jssp_core.runtime.arrays import as_arrays
from tests.real_shops import random_tables

FRIDAY = datetime(2027, 3, 5)
DAYS = "mon-fri 08:00-12:00,13:00-17:00"


def shop_of(*routes, start=FRIDAY, unit="hour", **tables):
    jobs = [Job(chr(65 + place), route) for place, route in enumerate(routes)]
    return Instance(jobs, **{"calendar": start and Calendar(start, unit)} | tables)


def times(shop):
    schedule = jssp.solve(shop, "fcfs").schedule
    schedule.check()
    return [f"{start:%a %H:%M} {end:%a %H:%M}" for start, end in clock_times(schedule)]


@pytest.fixture(params=["working", "clock"])
def axis(request):
    return {"clock_time": request.param == "clock"}


def test_a_night_shift_over_a_weekend(axis):
    nights = [Machine("Mill", hours="mon-fri 22:00-06:00")]
    start = FRIDAY + timedelta(hours=12)
    assert times(shop_of([("Mill", 10)], start=start, resources=nights, **axis)) == ["Fri 22:00 Tue 00:00"]
    whole_shop = Calendar(start, "hour", "mon-fri", "22:00-06:00")
    assert times(shop_of([("Mill", 10)], calendar=whole_shop, **axis)) == ["Fri 22:00 Tue 00:00"]
    assert times(shop_of([("Mill", 8)], calendar=whole_shop, **axis)) == ["Fri 22:00 Sat 06:00"]


@pytest.mark.parametrize("steps", [[8], [0.1] * 80, [1 / 3] * 24])
def test_a_step_that_ends_at_closing_time_ends_that_day(axis, steps):
    shop = shop_of([*(("Saw", hours) for hours in steps), ("Saw", 1)], resources=[Machine("Saw", hours=DAYS)], **axis)
    *_, last, following = times(shop)
    assert (last[10:], following) == ("Fri 17:00", "Mon 08:00 Mon 09:00")


def test_a_changeover_spans_a_break_and_need_not_wait_for_the_job(axis):
    tables = {"resources": [Machine("Saw", hours=DAYS)], "changeovers": [Changeover("", "*", "*", 2)], **axis}
    first, second = Operation("Saw", 3, family="x"), Operation("Saw", 1, family="y")
    assert times(shop_of([first], [second], **tables)) == ["Fri 08:00 Fri 11:00", "Fri 14:00 Fri 15:00"]
    assert times(shop_of([first], [("Oven", 14.5), second], **tables))[-1] == "Fri 14:30 Fri 15:30"


def test_a_holiday_on_the_first_day(axis):
    saw, holiday = [Machine("Saw", hours=DAYS)], CalendarException("", FRIDAY, FRIDAY + timedelta(days=1))
    assert times(shop_of([("Saw", 1)], resources=saw, exceptions=[holiday], **axis)) == ["Mon 08:00 Mon 09:00"]
    listed = Calendar(FRIDAY, holidays=[date(2027, 3, 5)])
    assert times(shop_of([("Saw", 1)], resources=saw, calendar=listed, **axis)) == ["Mon 08:00 Mon 09:00"]
    overtime = CalendarException("Saw", FRIDAY + timedelta(hours=5), FRIDAY + timedelta(hours=7), "open")
    assert times(shop_of([("Saw", 1)], resources=saw, exceptions=[holiday, overtime], **axis)) == [
        "Fri 05:00 Fri 06:00"
    ]
    assert times(shop_of([("Saw", 1)], resources=saw, exceptions=[overtime, holiday], **axis)) == [
        "Mon 08:00 Mon 09:00"
    ]


def test_a_day_of_work_is_its_machines_working_day_and_a_day_of_waiting_has_24_hours():
    route = [Operation("Saw", 1.5, wait=1), ("Oven", 0.5)]
    shop = shop_of(route, unit="day", resources=[Machine("Saw", hours=DAYS)])
    assert times(shop) == ["Fri 08:00 Mon 12:00", "Tue 12:00 Wed 00:00"]


def test_the_time_axis():
    saw, mill = Machine("Saw", hours=DAYS), Machine("Mill", hours=DAYS)
    shop = Instance(
        [Job("A", [("Saw", 1), ("Mill", 1)], due_at=FRIDAY + timedelta(days=3, hours=10))],
        resources=[saw, mill],
        calendar=Calendar(FRIDAY),
        available={"Saw": 1},
    )
    assert (shop.time_axis, shop.jobs[0].due, shop.is_classic) == ("working", 10, True)
    apart = with_changes(shop, resources=[saw])
    assert (apart.time_axis, apart.jobs[0].due, apart.available) == ("clock", 82, (("Saw", 9),))
    assert with_changes(apart, resources=[saw, mill]) == shop
    waiting = replace(shop.jobs[0], operations=[Operation("Saw", 1, wait=1), ("Mill", 1)])
    assert replace(shop, jobs=[waiting]).jobs[0].due == 82
    assert shop_of([("Saw", 1)], start=None).time_axis == ""


def test_memory_follows_the_exceptions_and_not_the_horizon():
    gone = CalendarException("Lathe 2", FRIDAY, datetime(2999, 1, 1))
    shop = shop_of(
        [("Lathe", 6e5)], unit="second", resources=[Machine("Lathe", count=2, hours=DAYS)], exceptions=[gone]
    )
    assert sum(array.nbytes for array in as_arrays(shop).hours) < 30_000
    assert jssp.solve(shop, "wmdd").schedule.operations[0].machine == "Lathe 1"
    assert Schedule(shop, [0], ["Lathe 2"]).makespan > 970 * 365 * 86_400


def test_every_family_may_be_its_own_without_a_square_matrix():
    routes = [[Operation("Press", 1, family=f"F{number}")] for number in range(5_000)]
    shop = Instance([Job(f"J{n}", r) for n, r in enumerate(routes)], changeovers=[Changeover("", "*", "*", 2)])
    assert len(shop.changeover_times.times) < 20
    assert jssp.solve(shop, "fcfs").schedule.makespan == 5_000 + 2 * 4_999


BROKEN = shop_of(
    [Operation("Saw", 2, family="x", wait=1), Operation("Mill", 1, alternatives={"Saw": 3})],
    [Operation("Saw", 1, family="y")],
    [Operation("Mill", 1, after="A")],
    start=None,
    changeovers=[Changeover("Saw", "x", "y", 2)],
    exceptions=[CalendarException("Mill", 10, 12)],
)


@pytest.mark.parametrize(
    ("starts", "machines", "message"),
    [
        ([0, 2, 4, 5], None, "Step 2 of job A starts before its job is ready"),
        ([0, 3, 1, 5], None, "Step 1 of job B starts before Saw is free"),
        ([0, 3, 3, 5], None, "Step 1 of job B starts before Saw has been changed over"),
        ([0, 3, 4, 0], None, "Step 1 of job C starts before A is complete"),
        ([0, 3, 4, 10], None, "Step 1 of job C starts while Mill is closed"),
        ([0, 9.5, 4, 12], None, "Step 1 of job C starts before A is complete"),
        ([0, 3, 4, 9], ["Saw", "Saw", "Saw", "Mill"], "Step 1 of job B starts before Saw is free"),
        ([0, 3, 4, 5], ["Mill", "Mill", "Saw", "Mill"], "Step 1 of job A cannot run on Mill"),
        ([0, 3, 4, 5], ["Saw", "Drill", "Saw", "Mill"], "Step 2 of job A is on Drill, which is no machine"),
    ],
)
def test_check_finds_each_broken_rule(starts, machines, message):
    Schedule(BROKEN, [0, 3, 4, 5]).check()
    with pytest.raises(jssp.InputError, match=message):
        Schedule(BROKEN, starts, machines).check()


def after(*names):
    return [Operation("Saw", 1, after=names)]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (
            lambda: shop_of(after("B"), after("C"), after("A")),
            "in a circle: A comes after B comes after C comes after A",
        ),
        (lambda: shop_of(after("A")), "in a circle: A comes after A"),
        (lambda: shop_of(after("Door")), "Step 1 of job A comes after Door, but there is no such job"),
        (lambda: Machine("Lathe", count=0), "The work centre Lathe is empty"),
        (lambda: Machine("Lathe", count=1.5), "The count of Lathe must be a whole number"),
        (lambda: Machine("Saw", hours="early"), "The hours of Saw cannot be read: 'early' is not a weekday"),
        (lambda: Machine("Saw", hours="mon 25:00-26:00"), "'25:00-26:00' is not a working period"),
        (lambda: Machine("Saw", hours="8-16"), "'8-16' names no days"),
        (lambda: shop_of(after(), resources=[Machine("Saw")] * 2), "The machine Saw is listed twice"),
        (lambda: shop_of(after(), resources=[Machine("Saw"), Machine("S", centre="Saw")]), "both a machine and a"),
        (lambda: shop_of(after(), start=None, resources=[Machine("Saw", hours=DAYS)]), "the plan has no start date"),
        (lambda: shop_of(after(), changeovers=[Changeover("Sw", "*", "*", 1)]), "changeovers for Sw, .* has Saw"),
        (lambda: shop_of(after(), start=None, exceptions=[CalendarException("Sw", 0, 1)]), "exceptions for Sw"),
        (lambda: shop_of(after(), exceptions=[CalendarException("", 0, 1)]), "needs dates"),
        (lambda: CalendarException("Saw", 2, 1), "must end after it begins"),
        (
            lambda: shop_of(after(), exceptions=[CalendarException("Saw", FRIDAY, datetime(2099, 1, 1))]),
            "Saw is never open for long enough: it has 1 hour of work, such as step 1 of job A",
        ),
        (
            lambda: shop_of([("Saw", 6)], [("Saw", 6)], resources=[Machine("Saw", hours="mon 08:00-08:01")]),
            "Saw is never open for long enough: it has 12 hours",
        ),
        (lambda: shop_of(after(), resources=[Machine("Saw", count=501)]), "501 machines to choose from; the limit"),
        (
            lambda: shop_of([("Saw", 1)] * 2_001, resources=[Machine("Saw", count=500)]),
            f"1,000,500 choices of machine over all its steps; the limit is {limits.MAX_CHOICES:,}",
        ),
        (lambda: shop_of([Operation("Saw", 1, family=f"F{n}") for n in range(10_001)]), "10,001 families"),
        (lambda: shop_of(after(), exceptions=[CalendarException("", 0, 1)] * 20_001), "20,001 exceptions"),
    ],
)
def test_a_broken_shop_is_explained(make, message):
    with pytest.raises(jssp.InputError, match=message):
        make()


def test_hours_may_be_written_in_several_ways():
    plain = parse_week("mon-thu 07:00-16:00; fri 07:00-13:00")
    assert parse_week("Monday - Thursday: 7-16, Fri 7.00 – 13.00; sat,sun closed") == plain
    assert parse_week("24/7") == parse_week("mon-sun") == parse_week("daily 00:00-24:00")


def test_the_order_of_choices_changes_neither_the_shop_nor_its_schedules():
    shop = random_tables(Random(3), jobs=8).shop()
    routes = [[step.with_choices(step.choices[::-1]) for step in job.operations] for job in shop.jobs]
    other = replace(shop, jobs=[replace(job, operations=route) for job, route in zip(shop.jobs, routes, strict=True)])
    assert other.machine_of.tolist() != shop.machine_of.tolist()
    assert (other, other.fingerprint) == (shop, shop.fingerprint)
    schedule = jssp.solve(shop, "mltga2", generations=3).schedule
    assert jssp.solve(other, "mltga2", generations=3).schedule == schedule == pickle.loads(pickle.dumps(schedule))

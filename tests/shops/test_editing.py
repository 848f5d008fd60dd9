from dataclasses import replace
from datetime import datetime

import pytest
from hypothesis import given

from jssp_core.model import Calendar, CalendarException, InputError
from jssp_core.model.dates import with_calendar
from jssp_core.shops.editing import edited, tables_of
from jssp_core.shops.editing.hours import with_working_hours, without_dates
from jssp_core.shops.library import built_in
from tests.formats.files import facts, routes
from tests.real_shops import real_shops
from tests.strategies import awkward_shops, shop_of

SHOP = shop_of([("M1", 3), ("M2", 2)], [("M2", 4)], dues=[5, 6])
CALENDAR = Calendar(datetime(2026, 3, 2), periods=((480, 960),))


def rebuilt(shop):
    """Through the whole way back: a changed weight keeps `edited` from seeing that nothing else has changed."""
    changed = edit(shop, Jobs={1: {"Weight": 77}})
    return replace(changed, jobs=(replace(changed.jobs[0], weight=shop.jobs[0].weight), *changed.jobs[1:]))


def edit(shop, **changes):
    """By table and row: the cells to change, or None to delete it. Any key that is no row adds one."""
    tables = tables_of(shop)
    for table, rows in changes.items():
        old = {record["Row"]: record for record in tables[table]}
        tables[table] = [old.get(row, {}) | rows.get(row, {}) for row in old | rows if rows.get(row, {}) is not None]
    return edited(shop, tables)


@given(awkward_shops())
def test_untouched_tables_give_the_same_shop(shop):
    for each in shop, with_calendar(shop, CALENDAR):
        assert rebuilt(each) == each


def test_renaming_deleting_inserting_and_adding():
    first, _ = tables_of(SHOP)["Jobs"]
    more = [
        {"Job": "J1", "Step": 1.5, "Machine": " m2", "Duration": 9},
        {"Job": "New", "Step": None, "Machine": "Saw", "Duration": 1},
        {"Job": None, "Step": float("nan"), "Machine": None, "Duration": float("nan")},
    ]
    shop = edited(
        SHOP,
        {
            "Jobs": [first | {"Job": "Gear", "Due": float("nan"), "Weight": 3}],
            "Operations": tables_of(SHOP)["Operations"] + more,
        },
    )
    assert facts(shop) == [("Gear", None, 3, 0), ("New", None, 1, 0)]
    assert routes(shop) == [[("M1", 3), ("M2", 9), ("M2", 2)], [("Saw", 1)]]


def test_a_typed_date_is_the_end_of_its_day():
    shop = with_calendar(SHOP, CALENDAR)
    changed = edit(shop, Jobs={1: {"Due": "2026-03-03", "Release": "2026-03-02 09:00"}})
    assert facts(changed) == [("J1", 16, 1, 1), ("J2", 6, 1, 0)]


def test_faults_name_their_rows():
    with pytest.raises(InputError, match=r"(?s)row 1 \(J1\): .*negative.*row 3 \(J2\): the machine is missing"):
        edit(SHOP, Operations={1: {"Duration": -1}, 3: {"Machine": None}})


GEARS = built_in("every-feature")


def machines_of(shop, job, step):
    return dict(next(each for each in shop.jobs if each.name == job).operations[step - 1].choices)


def shown_dates(shop):
    return [(record["Due"], record["Release"]) for record in tables_of(shop)["Jobs"]]


@given(real_shops())
def test_an_edit_drops_no_feature(tables):
    shop = tables.shop()
    assert edited(shop, tables_of(shop)) == rebuilt(shop) == shop


@given(real_shops())
def test_renaming_everything_and_back_gives_the_same_shop(tables):
    shop = tables.shop()

    def renamed(shop, change):
        columns = {"Jobs": "Job", "Machines": "Machine"}
        rows = tables_of(shop)
        return edit(shop, **{t: {r["Row"]: {c: change(r[c])} for r in rows[t]} for t, c in columns.items()})

    there = renamed(shop, lambda name: f"x{name}")
    assert [step.after for step in there.steps] == [tuple(f"x{name}" for name in step.after) for step in shop.steps]
    assert renamed(there, lambda name: name[1:]) == shop


def test_jobs_that_swap_names_keep_their_routes_and_parts():
    shop = edit(GEARS, Jobs={1: {"Job": "Rotor"}, 4: {"Job": "Gear"}})
    assert (shop.jobs[0].operations, shop.jobs[2].operations[0].after) == (
        GEARS.jobs[0].operations,
        ("Rotor", "Gear case"),
    )


def test_a_machine_added_to_a_centre_gets_the_centres_steps():
    more = edit(GEARS, Machines={1: {"Count": "3"}})
    assert machines_of(more, "Gear", 1) == {"Lathe 1": 4, "Lathe 2": 4, "Lathe 3": 4}
    named = edit(GEARS, Machines={"new": {"Machine": "Old lathe", "Centre": "lathe"}})
    assert machines_of(named, "Gear", 1) == {"Lathe 1": 4, "Lathe 2": 4, "Old lathe": 4}


def test_a_row_for_one_machine_overrides_its_centre():
    shop = edit(GEARS, Operations={"new": {"Job": "Gear", "Step": 1, "Machine": "Lathe 1", "Duration": 9}})
    assert (machines_of(shop, "Gear", 1), shop.steps[0].family) == ({"Lathe 1": 9, "Lathe 2": 4}, "Disc")


def test_a_wait_is_set_or_cleared_in_any_row_of_its_step_and_outlasts_a_deleted_choice():
    waiting = edit(GEARS, Operations={3: {"Wait": 2}})
    assert waiting.steps[1].wait == edit(waiting, Operations={2: None}).steps[1].wait == 2
    assert edit(waiting, Operations={2: {"Wait": None}}) == GEARS


def test_a_classic_shop_gets_its_first_machine_changeover_and_exception():
    shop = edit(
        SHOP,
        Operations={2: {"Family": "Red"}, 3: {"Family": "Blue"}},
        Machines={1: {"Count": "2"}},
        Changeovers={"new": {"Machine": "m2", "From": "red", "To": "*", "Time": 3}},
        Exceptions={"new": {"From": 1, "Until": 2}},
    )
    assert shop.machines == ("M1 1", "M1 2", "M2")
    assert (shop.changeover_times.times.max(), shop.exceptions) == (3, (CalendarException("", 1, 2),))
    assert edit(SHOP, Operations={1: {"Machine": "Saw"}}, Machines={2: {"Machine": "Mill"}}).is_plain


def test_dates_stay_on_the_clock_when_the_axis_changes():
    shop = with_calendar(SHOP, CALENDAR)
    waiting = edit(shop, Operations={1: {"Wait": 1}})
    assert (waiting.time_axis, waiting.dues.tolist(), shown_dates(waiting)) == ("clock", [13, 14], shown_dates(shop))
    at_night = replace(waiting, jobs=[replace(job, due=22, due_at=None) for job in waiting.jobs])
    back = edit(at_night, Operations={1: {"Wait": None}})
    assert (back.time_axis, shown_dates(back)) == ("working", shown_dates(at_night))


def test_a_date_alone_closes_that_day():
    shop = edit(GEARS, Exceptions={"new": {"From": "2027-03-09"}})
    assert shop.exceptions[-1] == CalendarException("", datetime(2027, 3, 9), datetime(2027, 3, 10))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Jobs": {1: None}}, r"Operations, row 8 \(Gearbox\): it comes after Gear, which was deleted"),
        ({"Jobs": {2: {"Job": "Gear"}}}, r"Jobs, row 2 \(Gear\): this name is also in Jobs, row 1"),
        ({"Operations": {1: {"After": "Gearbox"}}}, r"Operations, row \d+ \(Gear.*in a circle"),
        ({"Operations": {7: {"After": "Axle, Nut"}}}, r"Operations, row 7 \(Gear case\): .*Nut, but there is no such"),
        ({"Operations": {2: {"Wait": 1}, 3: {"Wait": 2}}}, r"Operations, row 3 .*Wait differs from Operations, row 2"),
        ({"Operations": {2: {"Machine": "Mill"}}}, r"Operations, row 3 .*row 2 \(Gear\) has the same step and machine"),
        ({"Machines": {4: None}}, r"Operations, row 4 \(Gear\): Hardening is no longer in Machines"),
        ({"Machines": {1: {"Count": "1"}}}, r"Exceptions, row 1 \(Lathe 2\): Lathe 2 is no longer in Machines"),
        ({"Machines": {1: {"Count": "0"}}}, r"Machines, row 1 \(Lathe\): The work centre Lathe is empty"),
        ({"Machines": {1: {"Count": "many"}}}, r"Machines, row 1 \(Lathe\): The count"),
        ({"Machines": {2: {"Hours": "mornings"}}}, r"Machines, row 2 \(Mill\): The hours of Mill cannot be read"),
        ({"Machines": {"new": {"Machine": "Mill"}}}, r"Machines, new row 1 \(Mill\): The machine Mill is listed twice"),
        ({"Changeovers": {2: {"Machine": "Oven"}}}, r"Changeovers, row 2 \(Oven\): .*no machine or work centre"),
        ({"Changeovers": {3: {"From": "White", "To": "Blue"}}}, r"Changeovers, row 3 .*also in Changeovers, row 2"),
        ({"Exceptions": {2: {"Until": "2027-03-01"}}}, r"Exceptions, row 2: .*must end after it begins"),
        ({"Exceptions": {3: {"From": "Saturday"}}}, r"Exceptions, row 3 \(Bench\): 'Saturday' is not a date"),
    ],
)
def test_a_fault_gets_one_message_with_its_table_and_row(changes, message):
    with pytest.raises(InputError, match=f"^{message}"):
        edit(GEARS, **changes)


def test_a_first_calendar_takes_numbers_as_working_time():
    shop = edit(SHOP, Operations={1: {"Wait": 1}}, Exceptions={"new": {"Machine": "M1", "From": 8, "Until": 10}})
    dated = with_working_hours(shop, CALENDAR)
    assert dated.exceptions == (CalendarException("M1", datetime(2026, 3, 3, 8), datetime(2026, 3, 3, 10)),)
    assert [job.due_at.hour for job in dated.jobs] == [13, 14]


def test_plain_numbers_are_refused_where_they_would_lose_a_feature():
    with pytest.raises(InputError, match="would lose the hours of Five-axis and Hardening; 3 exceptions"):
        without_dates(GEARS)
    lathes = built_in("work-centres")
    assert without_dates(with_working_hours(lathes, CALENDAR)) == lathes

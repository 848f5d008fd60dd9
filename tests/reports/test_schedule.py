import io
from datetime import datetime

from openpyxl import load_workbook

from jssp_core.model import Calendar, Changeover, Instance, Job, Machine, Operation, Schedule
from jssp_core.model.dates import with_calendar
from jssp_core.reports.schedule import schedule_csv, schedule_table, schedule_workbook
from tests.strategies import shop_of


def test_plain_times_are_numbers():
    schedule = Schedule(shop_of([("M1", 0.2), ("M2", 1)]), [0.1, 2])
    assert schedule_csv(schedule).decode().splitlines() == [
        "job,step,machine,start,end,duration,wait",
        "J1,1,M1,0.1,0.3,0.2,0.1",
        "J1,2,M2,2,3,1,1.7",
    ]


def test_a_real_shop_shows_the_chosen_machine_its_changeover_and_the_wait_after():
    step = Operation("Saw", 3, alternatives={"Mill": 2}, family="oak", wait=0.5)
    shop = Instance(
        [Job("A", [step], due_at=datetime(2027, 3, 3))],
        resources=[Machine("Mill", hours="mon-fri 08:00-12:00", family="ash")],
        changeovers=[Changeover("", "*", "*", 0.25)],
        calendar=Calendar(datetime(2027, 3, 1), "day", "mon-fri", "08:00-16:00"),
    )
    schedule = Schedule(shop, [9 / 24], ["Mill"])
    assert schedule_table(schedule).iloc[0, 2:].to_dict() == {
        "machine": "Mill",
        "start": datetime(2027, 3, 1, 9),
        "end": datetime(2027, 3, 3, 9),
        "duration (working days)": 2,
        "wait (days)": 0.375,
        "family": "oak",
        "changeover (working days)": 0.25,
        "wait after (days)": 0.5,
    }
    book = load_workbook(io.BytesIO(schedule_workbook(schedule)))
    job, by_machine = (dict(zip(*book[name].values, strict=True)) for name in ("Jobs", "By machine"))
    assert (job["End"], job["Tardiness (days)"]) == (datetime(2027, 3, 3, 21), 0.875)
    assert (by_machine["Machine"], by_machine["Changeover (working days)"]) == ("Mill", 0.25)


def test_a_dated_schedule_shows_clock_times_and_calendar_days_late():
    jobs = (
        Job("=1+1", (Operation("M10", 8), Operation("M2", 4)), due_at=datetime(2026, 3, 7), weight=2),
        Job("B", (Operation("M2", 1),)),
    )
    shop = with_calendar(Instance(jobs), Calendar(datetime(2026, 3, 6), "hour", (0, 1, 2, 3, 4), ((480, 960),)))
    schedule = Schedule(shop, [0, 8, 0])
    table = schedule_table(schedule)
    assert (table.end[0], table.start[1]) == (datetime(2026, 3, 6, 16), datetime(2026, 3, 9, 8))
    book = load_workbook(io.BytesIO(schedule_workbook(schedule)))
    late = dict(zip(*list(book["Jobs"].values)[:2], strict=True))
    assert (late["Tardiness (working hours)"], late["Calendar days late"], late["Late"]) == (4, 2.5, "yes")
    assert dict(book["Summary"].values)["Total weighted tardiness (working hours)"] == 8
    assert [row[:2] for row in book["By machine"].values][1:] == [("M2", "B"), ("M2", "=1+1"), ("M10", "=1+1")]
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert b"'=1+1" in schedule_csv(schedule)

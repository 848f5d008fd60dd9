"""The four tables, in the ways that people write them, and what is wrong with them."""

from datetime import date, datetime, time
from itertools import permutations

import pytest

import jssp_core as jssp
from jssp_core import CalendarException, Changeover, InputError, Machine
from tests.formats.files import noted

TABLES = {
    "operations": """job,step,machine,duration (min),due,weight,release,family,wait (h),after
A,1,Lathe,60,,1,2027-03-01 06:00,Bush,,
A,1,Mill,40,,1,2027-03-01 06:00,Bush,,
B,1,Oven,90,,1,2027-03-01 06:00,,,
C,1,Paint,30,2027-03-16 16:00,5,2027-03-01 06:00,Blue,12,A; B
""",
    "machines": """machine,centre,count,hours,family
Lathe,,2,"mon-thu 07:00-12:00,12:30-16:00; fri 07:00-13:00",
Mill,Cutting,,mon-fri 14:00-06:00,
Oven,,unlimited,,
Paint,,,,White
""",
    "changeovers": "machine,from,to,time (min)\nLathe,*,*,45\n,White,Blue,15\n",
    "exceptions": """machine,from,until,state
Lathe 2,2027-03-06 07:00,2027-03-06 13:00,open
,2027-03-09 00:00,2027-03-10 00:00,closed
""",
}
START = datetime(2027, 3, 1, 6)
SHOP = jssp.Instance(
    [
        jssp.Job("A", [jssp.Operation("Lathe", 60, alternatives={"Mill": 40}, family="Bush")], release_at=START),
        jssp.Job("B", [("Oven", 90)], release_at=START),
        jssp.Job(
            "C",
            [jssp.Operation("Paint", 30, family="Blue", wait=720, after=["A", "B"])],
            weight=5,
            due_at=datetime(2027, 3, 16, 16),
            release_at=START,
        ),
    ],
    resources=[
        Machine("Lathe", count=2, hours="mon-thu 07:00-12:00,12:30-16:00; fri 07:00-13:00"),
        Machine("Mill", centre="Cutting", hours="mon-fri 14:00-06:00"),
        Machine("Oven", count="unlimited"),
        Machine("Paint", family="White"),
    ],
    changeovers=[Changeover("Lathe", "*", "*", 45), Changeover("", "White", "Blue", 15)],
    exceptions=[
        CalendarException("Lathe 2", datetime(2027, 3, 6, 7), datetime(2027, 3, 6, 13), "open"),
        CalendarException("", datetime(2027, 3, 9), datetime(2027, 3, 10)),
    ],
    calendar=jssp.Calendar(START, "minute"),
)
TWO = "job,machine,duration (min),family\nA,M1,3,Red\nB,M2,4,Blue\n"
BOTH_WAYS = {("Red", "Blue"): 5, ("Blue", "Red"): 7}


def tables(**changes):
    """Each change is (old text, new text)."""
    return [(f"{name}.csv", text.replace(*changes.get(name, ("", "")))) for name, text in TABLES.items()]


def questions(shop):
    return [note for note in shop.notes if note.kind == "question"]


def test_the_tables_are_known_by_their_headers_in_any_order(read):
    for order in permutations(TABLES.values()):
        assert (shop := read(*order)) == SHOP
        assert not questions(shop)


def test_a_folder_stands_for_its_tables(read, tmp_path):
    read(*tables())
    assert (jssp.read(tmp_path), jssp.read(tmp_path).name) == (SHOP, tmp_path.name)


@pytest.mark.parametrize(
    "changes",
    [
        {
            "machines": (
                "machine,centre,count,hours,family",
                "Resource,Work center,No. of machines,Shifts,Current setup",
            )
        },
        {"machines": ("machine,centre,count,hours,family", "Maschine,Arbeitsplatzgruppe,Anzahl,Arbeitszeit,Familie")},
        {"machines": ("machine,", "Our machines\n\nmachine,")},
        {"machines": ("unlimited", "Infinite")},
        {"changeovers": ("machine,from,to,time (min)", "Work center,From family,To family,Setup time [min]")},
        {"changeovers": ("time (min)\nLathe,*,*,45\n,White,Blue,15", "Hours\nLATHE,any,any,0.75\nall,white,blue,0.25")},
        {"changeovers": (",15\n", ",15\n,White,Blue,15\n")},
        {"exceptions": ("machine,from,until,state", "Machine ID,Start,End,Status")},
        {"exceptions": ("2027-03-09 00:00,2027-03-10 00:00,closed", "2027-03-09,2027-03-09,Holiday")},
        {"exceptions": ("Lathe 2,2027-03-06 07:00,2027-03-06 13:00,open", "lathe 2,06.03.2027 07:00,13:00,overtime")},
        {"operations": ("family,wait (h),after", "Setup group,Waiting time (h),Depends on")},
        {"operations": ("after\n", "after\n,-,,min,,-,,,h,\n")},
        {"operations": ("A; B", '"b, a"')},
        {"operations": ("40,,1,2027-03-01 06:00,Bush", "40,,1,2027-03-01 06:00,")},
        {"operations": (",12,", ",0.5 days,")},
    ],
)
def test_other_spellings_read_the_same(read, changes):
    assert (shop := read(*tables(**changes))) == SHOP
    assert not questions(shop)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"operations": ("90,,1,2027-03-01 06:00,,,", "90,,1,,,,C")},
            r"operations.csv, row [45]: .* circle: . comes af",
        ),
        ({"operations": ("A; B", "A; Z")}, "operations.csv, row 5: Step 1 of job C comes after Z, but there is no"),
        ({"operations": ("A; B", "Z")}, "operations.csv, row 5: Step 1 of job C comes after Z"),
        (
            {"operations": ("40,,1,2027-03-01 06:00,Bush", "40,,1,,Pin")},
            "row 3: .* job A .* Pin here and Bush in row 2",
        ),
        ({"operations": (",12,", ",soon,")}, r"row 5, column I \(wait \(h\)\): the wait 'soon' is not a number"),
        ({"machines": ("Lathe,,2", "Lathe,,0")}, "machines.csv, row 2: The work centre Lathe is empty"),
        ({"machines": ("Paint,,,,White", "Paint,,,,White\n,Grinding,,,")}, "row 6: the work centre Grinding is empty"),
        ({"machines": ("Lathe,,2", "Lathe,,600")}, "machines.csv, row 2: The work centre Lathe has 600 machines"),
        ({"machines": ("Lathe,,2", "Lathe,,2.5")}, "machines.csv, row 2: the count of Lathe must be a whole number"),
        ({"machines": ("14:00-06:00", "late")}, "machines.csv, row 3: The hours of Mill cannot be read: 'late'"),
        ({"machines": ("White\n", "White\nmill,,3,,\n")}, "row 6: the machine Mill is also in row 3"),
        ({"machines": ("White\n", "White\nLathe 1,,,,\n")}, "machines.csv, row 6: The machine Lathe 1 is listed twice"),
        ({"machines": ('"', "")}, "machines.csv, row 2: .* quotation marks"),
        ({"changeovers": ("Lathe", "Late")}, "changeovers.csv, row 2: There are changeovers for Late, which is no"),
        ({"changeovers": (",15\n", ",15\n,White,Blue,20\n")}, "row 4: .* White to Blue .* 20 here and 15 in row 3"),
        ({"changeovers": ("45", "")}, "changeovers.csv, row 2, column D .* is missing"),
        ({"exceptions": ("Lathe 2", "Lathe 3")}, "exceptions.csv, row 2: There are exceptions for Lathe 3"),
        ({"exceptions": ("open", "maybe")}, "exceptions.csv, row 2: the state 'maybe' is not known"),
        ({"exceptions": ("13:00", "06:00")}, "exceptions.csv, row 2: .* must end after it begins"),
        ({"exceptions": ("2027-03-09 00:00,2027-03-10 00:00", "3,4")}, "exceptions.csv, row 3: .* needs dates"),
        (
            {"exceptions": (",2027-03-09 00:00,2027-03-10", "Paint,2027-03-01 00:00,2047-03-10")},
            "operations.csv, row 5: Paint is never open for long enough",
        ),
    ],
)
def test_bad_input_gets_one_message_with_names_and_row(read, changes, message):
    with pytest.raises(InputError, match=message) as error:
        read(*tables(**changes))
    assert "\n" not in str(error.value)


def test_tables_without_operations_and_hours_without_a_start_are_refused(read):
    with pytest.raises(InputError, match=r"operations are missing: machines\.csv lists machines"):
        read(*tables()[1:])
    with pytest.raises(InputError, match=r"row 2 gives working hours.*--plan-start"):
        read(TWO, "machine,hours\nM1,mon-fri 8-16")


def test_limits(read):
    with pytest.raises(InputError, match="exceptions or more; the limit is 20,000"):
        read(TWO, "machine,from,until,state\n" + "M1,1,2,closed\n" * 20_001)
    with pytest.raises(InputError, match=r"row 2, job A: .* the limit is 500"):
        read("job,step,machine,duration\n" + "".join(f"A,1,M{n},1\n" for n in range(501)))


def test_a_name_that_matches_nothing_is_never_silent(read):
    assert "no step has: Bleu" in questions(read(*tables(changeovers=("Blue", "Bleu"))))[0]
    assert "no step uses Owen" in questions(read(*tables(machines=("Oven", "Owen"))))[0]
    assert "no step has a family" in questions(read("job,machine,duration\nA,M1,1", "from,to,time\nx,y,1"))[0]
    standing = read(TWO, "from,to,time\nRed,Blue,1\nRed,Green,2\nGreen,Red,3")
    assert (questions(standing), noted(standing, "no step has: Green")) == ([], True)
    backwards = read("job,step,machine,duration\nA,1,M 2,3\nA,1,M,5", "machine,count\nM,2")
    assert "3 on M 2, and then 5 on all of M" in questions(backwards)[0]


@pytest.mark.parametrize(
    ("name", "text", "owners"),
    [
        ("x.csv", "from/to,Red,Blue\nRed,-,5\nBlue,7,", [""]),
        ("x.csv", ",Red,Blue\nRed,,5\nBlue,7,x", [""]),
        ("Setup M2.csv", ",Blue,Red\nRed,5,\nBlue,,7", ["M2"]),
        ("x.csv", "machine,from,Red,Blue\nM1,Red,,5\nM1,Blue,7,\nM2,Red,,5\nM2,Blue,7,", ["M1", "M2"]),
        ("x.csv", "M1\n,Red,Blue\nRed,,5\nBlue,7,\n\nM2\n,Red,Blue\nRed,,5\nBlue,7,", ["M1", "M2"]),
        ("x.csv", "M1,Red,Blue\nRed,,5\nBlue,7,\n\nM2,Blue,Red\nRed,5,\nBlue,,7", ["M1", "M2"]),
        ("x.csv", "from,Red,Blue,Remarks\nRed,,5,checked\nBlue,7,,\nTotal,7,5,", [""]),
        ("x.csv", "from,Red (s),Blue (min)\nRed,,5\nBlue,420,", [""]),
        ("x.csv", "from (s),Red,Blue\nRed,,300\nBlue,420,", [""]),
    ],
)
def test_from_to_matrices(read, name, text, owners):
    expected = {Changeover(owner, *pair, time) for owner in owners for pair, time in BOTH_WAYS.items()}
    assert set(read(TWO, (name, text)).changeovers) == expected


def test_the_family_may_be_the_job_or_stand_in_the_table_of_jobs(read):
    by_job = read("job,duration,due\n1,3,5\n2,4,9", ("setups.csv", ",1,2\n1,0,5\n2,7,0"))
    assert ([step.family for step in by_job.steps], by_job.changeovers[1]) == (["1", "2"], Changeover("", "1", "2", 5))
    steps, pairs = "job,machine,duration\nA,M1,3\nA,M2,1\nB,M1,4", "from,to,time\nRed,Blue,5"
    for header in "family", "colour":
        shop = read(steps, f"job,due,{header},after\nA,5,Red,B\nB,6,Blue,", pairs)
        assert [(step.family, step.after) for step in shop.steps] == [("Red", ("B",)), ("Red", ()), ("Blue", ())]


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Machine ID", "Name", "Monday", "Tuesday", "Sunday"],
            ["M1", "Saw", *["8:00 - 12:00; 13:00 - 16:00"] * 2, "off"],
        ],
        [["machine", "days", "hours"], ["M1", "Mo-Di", "8am to 12pm, 1pm to 4pm"]],
        [["machine", "day", "start", "end"], *(["M1", "Mon-Tue", time(a), time(b)] for a, b in ((8, 12), (13, 16)))],
        [["ID", "Machine name", "hours"], ["x", "M1", "Monday-Tuesday 08:00-12:00, 13:00-16:00"]],
    ],
)
def test_shifts(read, rows):
    operations = [["job", "machine", "duration (h)"], ["A", "M1", 10]]
    shop = read({"tasks": operations, "machines": rows}, plan_start="2026-03-02")
    assert shop.axis.to_clock(10, end=True) == datetime(2026, 3, 3, 11)
    assert shop.axis.to_clock(14) == datetime(2026, 3, 9, 8)


def test_a_night_shift_belongs_to_the_day_on_which_it_begins(read):
    shop = read("job,machine,duration (h),release\nA,Saw,8,2026-03-06 22:00", weekdays="mon-fri", hours="22:00-06:00")
    assert shop.axis.to_clock(8, end=True) == datetime(2026, 3, 7, 6)


def test_sheets_of_capacities_repairs_and_holidays(read):
    operations = {"Operations": [["job", "machine", "duration"], ["A", "Weld", 4]]}
    assert len(read(operations | {"Stations": [["machine", "capacity"], ["Weld", 3]]}).machines) == 3
    daily = read(operations | {"Stations": [["machine", "capacity"], ["Weld", 480]]})
    assert (daily.is_plain, len(questions(daily))) == (True, 1)
    for sheet, state, asked in ("Maintenance", "closed", 0), ("Overtime", "open", 0), ("Other", "closed", 1):
        shop = read(operations | {sheet: [["machine", "start", "end"], ["Weld", 0, 6]]})
        assert (shop.exceptions, len(questions(shop))) == ((CalendarException("Weld", 0, 6, state),), asked)
    windows = read(operations | {"Availability": [["machine", "start", "end"], ["Weld", 0, 6]]})
    assert (windows.exceptions, len(questions(windows))) == ((), 1)
    shop = read(operations | {"Days": [["Date", "Holiday"], [date(2026, 3, 3), "Fair"]]}, plan_start="2026-03-02")
    assert shop.exceptions == (CalendarException("", datetime(2026, 3, 3), datetime(2026, 3, 4)),)


def test_a_machines_type_is_a_centre_only_if_steps_name_it(read):
    machines = "machine_id,machine_type,mtbf_hours\nL1,LATHE,700\nL2,LATHE,600"
    assert read("job,machine,duration\nA,LATHE,3", machines).steps[0].choices == (("L1", 3), ("L2", 3))
    assert read("job,machine,duration\nA,L1,3", machines).is_plain


@pytest.mark.parametrize(
    "text",
    [
        'job,task,machine,duration,predecessor\nFrame,T1,Saw,5,\nDoor,T2,Mill,3,\nBox,T3,Bench,4,"T1,T2"',
        "job,task,machine,duration,successor\nFrame,T1,Saw,5,T3\nDoor,T2,Mill,3,T3\nBox,T3,Bench,4,",
        "job,machine,duration,after,status\nFrame,M,5,,\nDoor,M,3,,\nPin,M,1,,done\nBox,M,4,Frame; Pin; Door,",
    ],
)
def test_assemblies(read, text):
    assert [step.after for step in read(text).steps] == [(), (), ("Frame", "Door")]


def test_numbers_under_after_are_jobs_unless_they_chain_up_the_steps(read):
    header = "job,step,machine,duration,after\n"
    assert read(f"{header}1,1,M,1,\n1,2,M,1,\n2,1,M,1,\n2,2,M,1,1").steps[3].after == ("1",)
    chained = read(f"{header}1,1,M,1,\n1,2,M,1,1\n2,1,M,1,\n2,2,M,1,1")
    assert (chained.is_plain, len(questions(chained))) == (True, 1)


def test_a_wait_of_a_day_is_24_hours_whatever_the_shift(read):
    text = "job,machine,duration (h),wait (days),transport time (min)\nA,Saw,1,1,30"
    assert read(text, plan_start="2026-03-02", hours="08:00-16:00").steps[0].wait == 24.5


def test_choices_are_kept_unless_they_are_fixed(read):
    assert read("job,usable machines,duration\nA,[1 2],4").steps[0].choices == (("1", 4), ("2", 4))
    assert set(read(("x.fjs", "1 2 1.5\n2 2 1 5 2 3 1 1 4")).steps[0].choices) == {("M1", 5), ("M2", 3)}
    fixed = read(*tables(), alternatives="fastest")
    assert (fixed.steps[0].choices, fixed.resources, fixed.dues[2]) == ((("Mill", 40),), SHOP.resources, SHOP.dues[2])


def test_lekins_machine_file(read):
    jobs = "Shop: Job\nJob: K1\n Oper: Press;4;A\nJob: K2\n Oper: Press;4;B\n Oper: Saw;1;A\n"
    machines = """Flexible
Workcenter: Press
  Release: 1
  Status: A
  Setup: A;B;2 B;A;3
    A;A;1
  Machine: P1
  Machine: P2
    Release: 5
    Status: B
Workcenter: Saw
  Status: A
"""
    shop = read(("x.mch", machines), ("x.job", jobs))
    presses = Machine("P1", centre="Press", family="A"), Machine("P2", centre="Press", family="B")
    assert shop.resources == (*presses, Machine("Saw", family="A"))
    assert [(each.old, each.new, each.time) for each in shop.changeovers] == [
        ("A", "B", 2),
        ("B", "A", 3),
        ("A", "A", 1),
    ]
    assert (shop.available, [step.family for step in shop.steps]) == ((("P1", 1), ("P2", 5)), ["A", "B", "A"])
    with pytest.raises(InputError, match=r"Give the \.job file"):
        read(machines)


def test_different_operations_at_one_step_are_not_choices(read):
    text = "job,task,sequence,machine,duration\nA,0,0,Saw,4\nA,1,1,Drill,6\nA,2,1,Paint,9"
    assert (read(text).size, len(questions(read(text)))) == (3, 1)
    assert read(text, columns={"task": "ignore"}).steps[1].choices == (("Drill", 6), ("Paint", 9))


def test_two_tables_may_describe_one_machine(read):
    counts, start = "machine,count\nM1,2", {"plan_start": "2026-03-02"}
    shop = read(TWO, counts, "machine,hours\nm1,mon 8-16", **start)
    assert shop.resources == (Machine("M1", count=2, hours="mon 8-16"),)
    with pytest.raises(InputError, match=r"shop2, row 2: .* listed twice"):
        read(TWO, counts, "machine,count\nM1,3", **start)


@pytest.mark.parametrize(
    ("changes", "doubt"),
    [
        ({"machines": ("14:00-06:00", "8:00-4:30")}, "8:00-4:30 is read as going on past midnight"),
        ({"machines": ("mon-fri 14", "14")}, "hours without days"),
        ({"exceptions": ("2027-03-10 00:00", "2027-03-10")}, "have no time"),
        ({"operations": ("B,1,Oven", "B,1,Lathe 3")}, "Lathe 3, which the counts of machines do not make"),
    ],
)
def test_doubts_are_asked_about(read, changes, doubt):
    assert doubt in questions(read(*tables(**changes)))[0]


def test_day_numbers_beside_dated_tables_are_never_silent(read):
    text = "job,machine,duration (h),release\nA,M1,1,46447.25"
    assert read(text, "machine,from,until,state\nM1,2027-03-02,2027-03-02,closed").calendar.start == START
    assert "could be the date 2027-03-01" in questions(read(text, plan_start="2027-03-01"))[0]


def test_counts_and_shift_names_are_not_taken_for_machines_or_hours(read):
    assert read(TWO, "work center,machines\nM1,2\nM2,1").machines == ("M1 1", "M1 2", "M2")
    with pytest.raises(InputError, match=r"row 2: .* lists several machines of M1"):
        read(TWO, 'work center,machines\nM1,"L1, L2"')
    for shop in read("job,machine,duration,number of machines\nA,M1,3,2"), read(TWO, "machine,shift\nM1,Day\nM2,Night"):
        assert (shop.machines[0], len(questions(shop))) == ("M1", 1)
    with pytest.raises(InputError, match="19,998 machines or more; the limit is 10,000"):
        read(TWO, "machine,count\nM1,9999\nM2,9999")

import ast
import re
from dataclasses import replace
from datetime import date, datetime
from itertools import pairwise
from pathlib import Path

import pytest

from jssp_core.model import Calendar, Instance, Job, Operation, wording

MONDAY = datetime(2027, 3, 1, 8)
PLAIN = Instance([Job("A", [Operation("Saw", 1)])])
DATED = replace(PLAIN, calendar=Calendar(MONDAY, "hour", (0, 1, 2, 3, 4), ((8 * 60, 16 * 60),)))


@pytest.mark.parametrize(
    ("count", "text"), [(0, "0 days"), (1, "1 day"), (1.001, "1 day"), (2.5, "2.5 days"), (12_000, "12,000 days")]
)
def test_a_noun_agrees_with_the_number_as_it_is_printed(count, text):
    assert wording.counted(count, "day") == text


def test_percentages_keep_a_decimal_near_none_and_near_all():
    shares = 0, -1e-9, 0.004, 0.05, 0.473, 0.996, 1, 12.5
    assert [*map(wording.percent, shares)] == ["0%", "0%", "0.4%", "5%", "47%", "99.6%", "100%", "1,250%"]
    assert wording.percent(0.5, 1) == "50.0%"
    assert wording.against(100_001, 100_000, "SGA") == "under 0.1% above SGA"


@pytest.mark.parametrize(
    ("seconds", "exact", "rough"),
    [
        (0.0432, "0.043 s", "1 s"),
        (10, "10 s", "10 s"),
        (12.34, "12.3 s", "12 s"),
        (119.99, "2 min", "2 min"),
        (125, "2 min 5 s", "2 min"),
        (3_599.7, "1 h", "1 h"),
        (5_410, "1 h 30 min", "1 h 30 min"),
    ],
)
def test_durations(seconds, exact, rough):
    assert (wording.duration_text(seconds), wording.duration_text(seconds, rough=True)) == (exact, rough)


def test_lists_never_hide_a_single_name():
    texts = [wording.listed("ABCD"[:count], most=2) for count in range(5)]
    assert texts == ["", "A", "A and B", "A, B and C", "A, B and 2 others"]


def test_dates():
    assert wording.date_text(MONDAY, year=True) == "Mon 01 Mar 2027"
    assert [wording.time_text(MONDAY), wording.time_text(12.0)] == ["Mon 01 Mar 08:00", "time 12"]
    assert [wording.iso_text(MONDAY), wording.iso_text(date(2027, 3, 1))] == ["2027-03-01 08:00", "2027-03-01"]
    assert [wording.clock_text(485), wording.clock_text(1_440)] == ["08:05", "24:00"]
    assert wording.tick_lines(MONDAY, "hours") == ["08:00", "Mon 01 Mar"]


def test_a_due_date_at_midnight_is_the_day_that_it_ends():
    midnight = datetime(2027, 3, 2)
    assert [wording.deadline_text(due) for due in (midnight, MONDAY)] == ["Mon 01 Mar", "Mon 01 Mar 08:00"]
    assert wording.deadline_text(midnight, iso=True) == "2027-03-01, end of day"


def test_working_time_follows_the_shop():
    assert [wording.moment_text(shop, 8) for shop in (PLAIN, DATED)] == ["8", "Tue 02 Mar 08:00"]
    assert wording.moment_text(DATED, 8, end=True) == "Mon 01 Mar 16:00"
    assert [wording.span_text(shop, 1) for shop in (PLAIN, DATED)] == ["1", "1 working hour"]
    assert [wording.with_unit("Wait", shop) for shop in (PLAIN, DATED)] == ["Wait", "Wait (working hours)"]


def formats_of_its_own(source):
    """The lines that format a date, a percentage or seconds, or that choose a plural, without `wording`."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Attribute(attr="strftime"):
                yield node.lineno
            case ast.FormattedValue(format_spec=ast.JoinedStr() as spec) if "%" in ast.unparse(spec):
                yield node.lineno
            case ast.IfExp(body=ast.Constant(one), orelse=ast.Constant(other)) if {one, other} == {"", "s"}:
                yield node.lineno
            case ast.JoinedStr(values=parts):
                for value, after in pairwise(parts):
                    unit = isinstance(after, ast.Constant) and re.match(r" (s|seconds|min)\b", after.value)
                    if unit and getattr(value, "format_spec", None):
                        yield node.lineno


@pytest.mark.parametrize(
    "line", ['f"{x:.0%}"', 'f"{x:%d %b}"', "x.strftime(y)", 'f"{x:.1f} seconds"', "f\"job{'' if x == 1 else 's'}\""]
)
def test_the_check_below_sees_each_kind(line):
    assert list(formats_of_its_own(line)) == [1]


def test_no_other_module_words_them_itself():
    own = Path(wording.__file__)
    modules = [path for path in own.parents[1].rglob("*.py") if path != own]
    assert len(modules) > 100
    assert [f"{path}:{line}" for path in modules for line in formats_of_its_own(path.read_text("utf-8"))] == []

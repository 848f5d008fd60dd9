"""Every command, flag and JSON key."""

import json
import re

import pytest

import jssp_core as jssp
from tests.released.cases import OBJECTIVES, SAMPLES, command, printed, sample

PLAIN = SAMPLES / "plain.json"
GENES = " ".join(map(str, [*range(1, 13)] * 5))
ORDERS = "job,machine,duration,due\nA,Saw,2,01/02/2027\n"
TWO = "shop,job,machine,duration\nx,A,Saw,1\ny,B,Saw,2\n"


def assert_holds(new, old, place="top"):
    """Later releases may add keys. Times taken, how tight a bound is, and wording are not promised."""
    if isinstance(old, dict):
        assert old.keys() <= new.keys(), place
        for key in old.keys() - {"seconds", "lower_bound", "proven_optimal", "notes", "verdict", "budget"}:
            assert_holds(new[key], old[key], key)
    elif isinstance(old, list):
        for ours, theirs in zip(new, old, strict=True):
            assert_holds(ours, theirs, place)
    else:
        assert new == (pytest.approx(old, rel=1e-6) if isinstance(old, float) else old), place


@pytest.mark.parametrize(("name", "flags"), sample("flags.json").items())
def test_the_flags(name, flags):
    assert set(flags.split()) <= set(re.findall(r"--[a-z-]+", command(*name.split()[1:], "--help").stdout))


@pytest.mark.parametrize(("line", "output"), sample("printed.json").items())
def test_json_output(line, output, monkeypatch):
    monkeypatch.chdir(SAMPLES)
    assert_holds(printed(*json.loads(line)), output)


def test_generate(tmp_path):
    flags = "--jobs 4 --machines 3 --factor 2 --seed 5 --min-duration 2 --max-duration 9 --important-share 0.5"
    command("generate", *flags.split(), "--important-weight", 7, "--due-rule", "paper", "--out", tmp_path / "a.csv")
    made = jssp.generate(4, 3, 2, 5, min_duration=2, max_duration=9, important_share=0.5, important_weight=7)
    assert jssp.read(tmp_path / "a.csv").jobs == made.jobs
    assert command("generate", "--jobs", 12, "--machines", 5, "--seed", 1).stdout == (SAMPLES / "plain.csv").read_text()


@pytest.mark.parametrize(
    ("text", "flags", "first_job"),
    [
        ("job,Kone,duration\nA,Saw,4\n", "--column Kone=machine --due-rule paper --factor 2", {"due": 8}),
        (TWO, "--column shop=shop --pick 2", {"name": "B"}),
        (ORDERS, "--date-order day-first --plan-start 2027-02-01 --unit minute", {"due": 1440}),
        (ORDERS, "--date-order month-first --plan-start 2027-01-01", {"due": 48}),
        (
            ORDERS,
            "--date-order day-first --plan-start 2027-01-28 --weekdays mon-fri --hours 08:00-12:00 "
            "--holidays 2027-01-29",
            {"due": 8},
        ),
        ('job,machine,duration,due\nA,Saw,1,"1,250"\n', "--decimal comma", {"due": 1.25}),
        ("job,machine,duration\nIşık,Saw,1\n", "--encoding cp1254", {"name": "Işık"}),
        ("job,machine,duration,priority\nA,Saw,1,gold\n", "--priority gold=5,silver=2", {"weight": 5}),
    ],
)
def test_reading_flags(tmp_path, text, flags, first_job):
    (tmp_path / "a.csv").write_text(text, "cp1254")
    assert first_job.items() <= printed("show", tmp_path / "a.csv", *flags.split())["jobs"][0].items()


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json", ".txt"])
def test_show_converts(tmp_path, suffix):
    command("show", PLAIN, "--out", tmp_path / f"a{suffix}")
    durations = [[step.duration for step in job.operations] for job in jssp.read(tmp_path / f"a{suffix}").jobs]
    assert durations == [[step["duration"] for step in job["operations"]] for job in sample("plain.json")["jobs"]]


@pytest.mark.parametrize(
    ("suffix", "mark"), [(".csv", b"J12"), (".xlsx", b"PK"), (".html", b"<html"), (".json", b"twt")]
)
def test_solve_writes(tmp_path, suffix, mark):
    command("solve", PLAIN, "--algorithm", "wmdd", "--out", tmp_path / f"a{suffix}")
    assert mark in (tmp_path / f"a{suffix}").read_bytes()


def test_limits_and_defaults():
    by_default = printed("solve", PLAIN, "--time-limit", 0.1)
    assert (by_default["algorithm"], by_default["objective"], by_default["seed"]) == ("auto", "twt", 0)
    assert {*OBJECTIVES, "notes", "seconds"} <= by_default.keys()
    assert printed("solve", PLAIN, "--algorithm", "sga", "--stall", 2)["stopped_by"] == "stall"
    assert len(printed("compare", PLAIN, "--algorithms", "edd", "--time-limit", 1)["runs"]) == 10
    assert printed("decode", PLAIN, "--genes", GENES) == printed("decode", PLAIN, "--genes", GENES, "--decoder", "mlt")


def test_bad_input_gives_a_message_and_status_2():
    refused = command("solve", PLAIN, "--algorithm", "nonesuch", status=2)
    assert (refused.stdout, "nonesuch" in refused.stderr) == ("", True)

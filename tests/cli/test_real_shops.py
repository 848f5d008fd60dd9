"""A real shop's tables through the command, and the keys that outside scripts read."""

import json

import pytest
from click.testing import CliRunner

import jssp_core as jssp
from jssp_core.cli import main
from tests.formats.test_real_shops import SHOP, TABLES


@pytest.fixture
def files(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / f"{name}.csv").write_text(text)
    return sorted(map(str, tmp_path.iterdir()))


def printed(*arguments):
    result = CliRunner().invoke(main, arguments)
    assert result.exit_code == 0, result.output
    return result.stdout


def test_show_prints_every_table_and_its_json_is_the_shop(files, tmp_path):
    text = " ".join(printed("show", *files).split())
    assert all(words in text for words in ("Lathe (60) or Mill (40)", "unlimited", "all White Blue 15", "13:00 open"))
    (tmp_path / "shop.json").write_text(printed("show", *files, "--json"))
    shown = json.loads((tmp_path / "shop.json").read_text())
    assert [machine["name"] for machine in shown["machines"]] == ["Lathe 1", "Lathe 2", "Mill", "Oven", "Paint"]
    step = shown["jobs"][0]["operations"][0]
    assert (step["machine"], step["duration"]) == ("Mill", 40)
    assert {each["machine"]: each["duration"] for each in step["choices"]} == {"Lathe 1": 60, "Lathe 2": 60, "Mill": 40}
    assert jssp.read(tmp_path / "shop.json") == SHOP


@pytest.mark.parametrize("command", [("solve", "--algorithm", "wmdd"), ("decode", "--genes", "1 2 3")])
def test_a_dated_schedule_has_its_dates_and_axis(files, command):
    result = json.loads(printed(*command, *files, "--json"))
    oven = next(operation for operation in result["operations"] if operation["machine"] == "Oven")
    assert (oven["start_at"], oven["end_at"]) == ("2027-03-01T06:00:00", "2027-03-01T07:30:00")
    assert result["time_axis"] == "clock"


def test_compare_takes_a_folder_as_one_shop(files, tmp_path):
    result = json.loads(printed("compare", str(tmp_path), "--algorithms", "edd,wmdd", "--runs", "1", "--json"))
    assert [run["instance"] for run in result["runs"]] == [tmp_path.name] * 2

import json

import pytest

import jssp_core as jssp
from jssp_core.study.design import Design, on_equal_terms
from jssp_core.study.records import Record, Study
from jssp_core.study.run_file import RunFile

SHOP = jssp.generate(3, 2)
DESIGN = Design((SHOP,), on_equal_terms(["edd"]), 3)
RECORDS = [Record(trial, jssp.solve(SHOP, "edd").schedule.objectives, 0.5, 0, 1) for trial in DESIGN.trials()]


def test_json_is_whole_after_each_run_and_earlier_runs_are_not_written_again(tmp_path):
    path, study = tmp_path / "runs.json", Study(DESIGN)
    file = RunFile(path, study)
    for count, record in enumerate(RECORDS, 1):
        path.write_bytes(path.read_bytes().replace(b"0.5", b"0.7"))  # A mark that rewriting would lose.
        file.add(record)
        study.add(record)
        assert [run["seconds"] for run in json.loads(path.read_bytes())["runs"]] == [0.7] * (count - 1) + [0.5]


@pytest.mark.parametrize("name", ["runs.json", "runs.csv"])
def test_a_file_cut_short_in_its_last_run_keeps_the_others(tmp_path, name):
    RunFile(tmp_path / name, Study(DESIGN, RECORDS))
    whole = (tmp_path / name).read_bytes()
    for lost in (30, 45, 60):
        (tmp_path / name).write_bytes(whole[:-lost])
        RunFile(tmp_path / name, study := Study(DESIGN))
        assert study.records == RECORDS[:2]

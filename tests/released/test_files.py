"""Shop files and run files that the release wrote."""

import csv
import json
import shutil

import pytest

import jssp_core as jssp
from tests.released.cases import SAMPLES, STUDY, command, printed, sample, shops
from tests.released.test_command import assert_holds


@pytest.mark.parametrize(("name", "fingerprint"), sample("fingerprints.json").items())
def test_a_shop_file_opens_as_the_same_shop(name, fingerprint):
    """Saved plans, games and run files find their shop by its fingerprint."""
    assert jssp.read(SAMPLES / name).fingerprint == fingerprint
    saved = sample(f"{name.split('.')[0]}.json")
    assert_holds(printed("show", SAMPLES / name)["jobs"], saved["jobs"])


@pytest.mark.parametrize("name", ["plain", "awkward", "dated"])
def test_a_shop_is_saved_so_that_the_release_opens_it(name, tmp_path):
    command("show", SAMPLES / f"{name}.json", "--out", tmp_path / "again.json")
    again, saved = json.loads((tmp_path / "again.json").read_text("utf-8")), sample(f"{name}.json")
    assert_holds(again, saved)
    assert again["notes"] == saved["notes"]


def test_a_shop_made_in_python_is_the_saved_one():
    for name, shop in shops().items():
        assert shop.fingerprint == sample("fingerprints.json")[f"{name}.json"]


@pytest.mark.parametrize("name", ["runs.csv", "runs.json"])
def test_a_run_file_is_taken_up_again(name, tmp_path):
    def rows(path):
        text = path.read_text("utf-8-sig")
        return json.loads(text)["runs"] if name.endswith("json") else list(csv.DictReader(text.splitlines()))

    shutil.copy(SAMPLES / name, tmp_path)
    both = SAMPLES / "plain.json", SAMPLES / "awkward.json"
    runs = printed("compare", *both, *STUDY, "--runs", 3, "--out", tmp_path / name)["runs"]
    old, new = rows(SAMPLES / name), rows(tmp_path / name)
    assert (len(old), len(new)) == (12, 18)
    # Equal seconds show that these runs were kept, and not made again.
    assert [run["seconds"] for run in runs if run["seed"] < 2] == [float(row["seconds"]) for row in old]
    assert_holds([row for row in new if int(row["seed"]) < 2], old)

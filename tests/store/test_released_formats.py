"""What a release stored must open, whole, in every later one. Add a file for a new format; never change an old one."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from jssp_core.shops.library import built_in
from jssp_core.solvers.pool import Pool
from jssp_core.store.archive import unpack
from jssp_core.store.database import FILE_NAME, Database
from jssp_core.store.plans import SavedPlans
from jssp_core.store.run_log import RunLog
from jssp_core.store.studies import StudyStore
from jssp_core.store.workspace import Workspace
from jssp_core.ui.state.game import Match
from jssp_core.ui.state.visitor import Visitor

RELEASED = Path(__file__).parent.parent / "released" / "samples"


@pytest.fixture(params=["workspace-1.jssp", "database-1.sql"])
def owner(request, tmp_path):
    stored = RELEASED / request.param
    if stored.suffix == ".sql":
        with closing(sqlite3.connect(tmp_path / FILE_NAME)) as connection:
            connection.executescript(stored.read_text("utf-8"))
    workspace = Workspace(Database(tmp_path), "token")
    if stored.suffix == ".jssp":
        workspace.replace_with(unpack(stored.read_bytes()))
    owner = Visitor(workspace, Pool(1))
    yield owner
    owner.leave()


def test_the_shop_its_controls_and_its_runs(owner):
    assert (owner.shop.name, owner.shop.jobs[0].due) == ("Random 6 × 3, f = 1.3, seed 0", 256.1)
    assert owner.controls["solve.seed"] == 7
    result = RunLog(owner.records).result(2)
    assert (result.algorithm, result.seed, result.value, len(result.history)) == ("mltga2", 7, 666.8, 6)


def test_a_study(owner):
    study = StudyStore(owner.workspace).load(1)
    assert (study.count, len(study.schedules), study.design.shops) == (40, 5, (owner.shop,))


def test_a_plan_and_its_scenario(owner):
    plans = SavedPlans(owner.workspace, built_in("machine-shop"))
    base = plans.base().plan
    assert base.schedule.starts[:3].tolist() == [24, 48.5, 64.5]
    assert len(plans.what_if("Rush order", base).kept.after.schedule.shop.jobs) == 31


def test_a_game(owner):
    assert [schedule.twt for schedule in Match(owner, built_in("example")).history] == [34.6, 6.6]

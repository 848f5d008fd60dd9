import time

import pytest

import jssp_core as jssp
from jssp_core.solvers.pool import Pool
from jssp_core.store import workspace
from jssp_core.store.database import Database
from jssp_core.study.design import Design, on_equal_terms
from jssp_core.ui.state.studies import Desk
from jssp_core.ui.state.visitor import Visitor

SHOP = jssp.generate(10, 4)
DESIGN = Design((SHOP,), on_equal_terms(["sga"], 200), 30)


@pytest.fixture
def arrive():
    database, pool = Database(None), Pool(1)
    return lambda: Visitor(workspace.Workspace(database, "token"), pool)


def under_way(visitor):
    desk = visitor.held("studies", Desk)
    desk.begin("view", "title", DESIGN)
    while desk.shown("view").running and not desk.shown("view").study.count:
        time.sleep(0.005)
    return desk


def test_a_study_pauses_when_its_visitor_leaves_and_goes_on_when_they_return(arrive):
    before = under_way(visitor := arrive()).shown("view")
    visitor.leave()
    assert not before.running
    assert not before.study.complete
    after = Desk(arrive()).shown("view")
    after.wait()
    assert after.study.complete
    assert all(record in after.study.records for record in before.study.records)


def test_a_stopped_study_stays_stopped(arrive):
    before = under_way(arrive()).shown("view")
    before.stop()
    after = Desk(arrive()).shown("view")
    assert not after.running
    assert after.study.records == before.study.records


def test_deleting_a_running_study_leaves_nothing(arrive):
    desk = under_way(visitor := arrive())
    desk.delete("view", 1)
    assert (desk.shown("view"), visitor.workspace.everything()) == (None, [])


def test_a_full_workspace_stops_the_study_with_only_saved_runs_on_show(arrive, monkeypatch):
    monkeypatch.setattr(workspace, "MAX_WORKSPACE_BYTES", 8_000)
    desk = under_way(arrive())
    (shown := desk.shown("view")).wait()
    assert "workspace is full" in shown.problem
    assert shown.study.records == desk.store.load(1).records != []


@pytest.mark.parametrize(
    ("variants", "runs", "message"),
    [(on_equal_terms(["sga"]), 5_001, "is 5,000"), (on_equal_terms(["sga"], time_limit=3_600), 5, "5.0 hours")],
)
def test_the_dashboards_limits(arrive, variants, runs, message):
    with pytest.raises(jssp.InputError, match=message):
        Desk(arrive()).begin("view", "title", Design((SHOP,), variants, runs))

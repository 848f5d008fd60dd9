import pytest

import jssp_core as jssp
from jssp_core.store import workspace
from jssp_core.store.database import Database
from jssp_core.study.design import Design, on_equal_terms
from jssp_core.ui.state.studies import StudyController
from jssp_core.ui.state.visitor import Visitor
from tests.waiting import PATIENCE, until

SHOP = jssp.generate(10, 4)
DESIGN = Design((SHOP,), on_equal_terms(["sga"], 50), 40)


@pytest.fixture
def arrive(pool):
    database = Database(None)
    return lambda: Visitor(workspace.Workspace(database, "token"), pool)


def under_way(visitor):
    controller = visitor.held("studies", StudyController)
    controller.begin("view", "title", DESIGN)
    until(lambda: controller.shown("view").study.count or not controller.shown("view").runner.current, interval=0.001)
    return controller


def test_a_study_pauses_when_its_visitor_leaves_and_goes_on_when_they_return(arrive):
    before = under_way(visitor := arrive()).shown("view")
    visitor.leave()
    assert not before.runner.current
    assert not before.study.complete
    after = StudyController(arrive()).shown("view")
    assert after.runner.last.wait(PATIENCE)
    assert after.study.complete
    assert all(record in after.study.records for record in before.study.records)


def test_a_stopped_study_stays_stopped(arrive):
    before = under_way(arrive()).shown("view")
    before.runner.stop()
    after = StudyController(arrive()).shown("view")
    assert not after.runner.current
    assert after.study.records == before.study.records


def test_deleting_a_running_study_leaves_nothing(arrive):
    controller = under_way(visitor := arrive())
    controller.delete("view", 1)
    assert (controller.shown("view"), visitor.workspace.everything()) == (None, [])


def test_a_full_workspace_stops_the_study_with_only_saved_runs_on_show(arrive, monkeypatch):
    monkeypatch.setattr(workspace, "MAX_WORKSPACE_BYTES", 8_000)
    controller = under_way(arrive())
    assert (shown := controller.shown("view")).runner.last.wait(PATIENCE)
    assert "workspace is full" in shown.runner.problem
    assert shown.study.records == controller.store.load(1).records != []


@pytest.mark.parametrize(
    ("variants", "runs", "message"),
    [(on_equal_terms(["sga"]), 5_001, "is 5,000"), (on_equal_terms(["sga"], time_limit=3_600), 5, "5 h")],
)
def test_the_dashboards_limits(arrive, variants, runs, message):
    with pytest.raises(jssp.InputError, match=message):
        StudyController(arrive()).begin("view", "title", Design((SHOP,), variants, runs))

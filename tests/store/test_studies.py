import pytest

import jssp_core as jssp
from jssp_core.store.archive import pack, unpack
from jssp_core.store.database import Database
from jssp_core.store.studies import StudyStore
from jssp_core.store.workspace import Workspace
from jssp_core.study.design import Design, on_equal_terms
from jssp_core.study.executors import workers_for
from jssp_core.study.records import Study
from jssp_core.study.running import run_study
from jssp_core.study.sweeps import Effort, ratio_axis, setting_sweep

SHOP = jssp.generate(6, 3)
COMPARISON = Design((SHOP,), on_equal_terms(["sga", "wmdd"], 3), 2)
REAL_COMPARISON = Design((jssp.generate(6, realistic=True),), on_equal_terms(["sga", "atcs"], 3), 2)


@pytest.fixture
def workspace():
    return Workspace(Database(None), "token")


@pytest.mark.parametrize(
    "design",
    [COMPARISON, REAL_COMPARISON, setting_sweep(SHOP, "sga", [ratio_axis(2)], Effort(0, 1), initial_only=True)],
)
def test_a_study_comes_back_whole_in_another_workspace_and_leaves_nothing_when_deleted(workspace, design):
    store, study = StudyStore(workspace), Study(design)
    number = store.create("view", "title", design)
    with workers_for(1) as workers:
        run_study(study, workers, lambda *finished: store.add(number, *finished))
    elsewhere = Workspace(Database(None), "other")
    elsewhere.replace_with(unpack(pack(workspace)))
    loaded = StudyStore(elsewhere).load(number)
    assert (loaded.design, loaded.records, loaded.schedules) == (design, study.records, study.schedules)
    assert workspace.keys("study") == ["1"]
    store.delete(number)
    assert workspace.everything() == []


@pytest.mark.parametrize(("plan", "message"), [({"version": 99}, "format version 99"), ({"version": 1}, "is damaged")])
def test_a_newer_or_damaged_study_is_refused(workspace, plan, message):
    number = StudyStore(workspace).create("view", "title", COMPARISON)
    workspace.replace_with([*workspace.everything(), (f"study-{number}", "design", plan)])
    with pytest.raises(jssp.InputError, match=message):
        StudyStore(workspace).load(number)
    assert not StudyStore(workspace).heads()[number]["going"]

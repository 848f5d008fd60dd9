"""Searches through the real pool, and what a new desk finds in the workspace."""

from concurrent.futures import wait
from datetime import datetime

import pytest

from jssp_core.model import InputError
from jssp_core.planning.changes import MachineDown, NewHours, OrderChange, RushOrder
from jssp_core.planning.requests import PlanRequest
from jssp_core.planning.scenario import Scenario
from jssp_core.shops.library import built_in
from jssp_core.solvers.pool import Pool
from jssp_core.store import workspace
from jssp_core.store.database import Database
from jssp_core.ui.state.plans import MAX_SCENARIOS, Desk
from jssp_core.ui.state.visitor import Visitor

TUESDAY, THURSDAY = datetime(2027, 3, 2, 10), datetime(2027, 3, 4, 10)
CHANGES = {
    "Down": MachineDown(machine="Lathe", until=THURSDAY),
    "Rush": RushOrder(order="Rush", steps=[("Saw", 1), ("Lathe", 2.5)], priority=6),
    "Hours": NewHours(weekdays=range(6), periods=[(420, 1140)]),
    "Due": OrderChange(order="Helmsby 12", due=THURSDAY),
}


@pytest.fixture(scope="module")
def pool():
    return Pool(1)


@pytest.fixture
def owner(pool):
    return Visitor(workspace.Workspace(Database(None), workspace.new_token()), pool)


@pytest.fixture
def desk(owner):
    return finished(reopened(owner), kind="base")


def reopened(owner):
    return Desk(owner, built_in("machine-shop"))


def finished(desk, **plan_request):
    if plan_request:
        desk.start(PlanRequest(seconds=0.05, **plan_request))
    wait(desk.tickets)
    desk.settle()
    return desk


def add(desk, name, change=CHANGES["Down"]):
    desk.add(Scenario(name=name, now=TUESDAY, change=change))


def test_the_base_plan_is_no_worse_than_either_habit(desk):
    assert desk.base.plan.schedule.twt <= min(plan.schedule.twt for plan in desk.base.baselines.values())


def test_everything_is_found_again(owner, desk):
    for name, change in CHANGES.items():
        add(desk, name, change)
        finished(desk, kind="around", plan=name)
    finished(desk, kind="again", plan="Hours", now=THURSDAY)
    again = reopened(owner)
    assert all(case.around for case in desk.cases.values())
    assert desk.replan
    assert (again.base, again.cases, again.replan, again.problem) == (desk.base, desk.cases, desk.replan, "")


def test_an_unfinished_search_is_taken_up_again(owner, desk):
    add(desk, "Down")
    desk.start(PlanRequest(kind="around", seconds=0.3, plan="Down"))
    desk.pause()
    assert desk.cases["Down"].around is None
    assert finished(reopened(owner)).cases["Down"].around


def test_scenarios_follow_a_better_base_plan(owner, desk):
    key, document = next(iter(owner.workspace.all("plan").items()))
    owner.workspace.put("plan", key, document | {"starts": document["habits"]["fcfs"]})
    poor = reopened(owner)
    add(poor, "Down")
    finished(poor, kind="around", plan="Down")
    better = finished(poor, kind="base")
    assert better.base.plan != better.base.baselines["fcfs"]
    assert better.cases["Down"].kept.before.schedule == better.base.plan.schedule
    assert better.cases["Down"].around is None


def test_a_refused_scenario_changes_nothing(owner, desk):
    before = owner.workspace.everything()
    with pytest.raises(InputError, match="no machine 'Laser'"):
        add(desk, "Laser down", MachineDown(machine="Laser", until=THURSDAY))
    with pytest.raises(InputError, match="already a plan called Base plan"):
        add(desk, "Base plan")
    assert (desk.cases, owner.workspace.everything()) == ({}, before)


def test_the_number_of_scenarios_is_limited(owner, desk):
    for number in range(MAX_SCENARIOS):
        add(desk, f"Case {number}")
    with pytest.raises(InputError, match="Delete one first"):
        add(desk, "One more")
    desk.delete("Case 0")
    add(desk, "One more")
    assert list(reopened(owner).cases) == list(desk.cases)


def test_a_full_workspace_keeps_the_scenario_in_memory(desk, monkeypatch):
    monkeypatch.setattr(workspace, "MAX_WORKSPACE_BYTES", 10)
    add(desk, "Down")
    finished(desk, kind="around", plan="Down")
    assert "workspace is full" in desk.problem
    assert desk.cases["Down"].around


def test_a_damaged_scenario_is_named_and_the_rest_opens(owner, desk):
    add(desk, "Good")
    owner.workspace.put("scenario", f"{desk.shop.fingerprint}/Bad", {"version": 1, "scenario": {"name": 3}})
    again = reopened(owner)
    assert (list(again.cases), again.unusable) == (["Good"], {"Bad": "The saved scenario is damaged."})

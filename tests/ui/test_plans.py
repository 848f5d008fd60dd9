"""Searches through the real pool, and what a new controller finds in the workspace."""

from datetime import datetime

import pytest

from jssp_core.model import InputError
from jssp_core.planning.changes import MachineDown, NewHours, OrderChange, RushOrder
from jssp_core.planning.requests import PlanRequest
from jssp_core.planning.scenario import Scenario
from jssp_core.shops.library import built_in
from jssp_core.store import workspace
from jssp_core.store.database import Database
from jssp_core.ui.state.plans import MAX_SCENARIOS, PlanController
from jssp_core.ui.state.visitor import Visitor
from tests.waiting import PATIENCE

TUESDAY, THURSDAY = datetime(2027, 3, 2, 10), datetime(2027, 3, 4, 10)
CHANGES = {
    "Down": MachineDown(machine="Lathe", until=THURSDAY),
    "Rush": RushOrder(order="Rush", steps=[("Saw", 1), ("Lathe", 2.5)], priority=6),
    "Hours": NewHours(weekdays=range(6), periods=[(420, 1140)]),
    "Due": OrderChange(order="Helmsby 12", due=THURSDAY),
}


@pytest.fixture
def owner(pool):
    return Visitor(workspace.Workspace(Database(None), workspace.new_token()), pool)


@pytest.fixture
def controller(owner):
    return finished(reopened(owner), kind="base")


def reopened(owner):
    return PlanController(owner, built_in("machine-shop"))


def finished(controller, **plan_request):
    if plan_request:
        controller.start(PlanRequest(seconds=0.05, **plan_request))
    assert controller.runner.last.wait(PATIENCE)
    return controller


def add(controller, name, change=CHANGES["Down"]):
    controller.add(Scenario(name=name, now=TUESDAY, change=change))


def test_the_base_plan_is_no_worse_than_either_habit(controller):
    assert controller.base.plan.schedule.twt <= min(plan.schedule.twt for plan in controller.base.baselines.values())


def test_everything_is_found_again(owner, controller):
    for name, change in CHANGES.items():
        add(controller, name, change)
        finished(controller, kind="around", plan=name)
    finished(controller, kind="again", plan="Hours", now=THURSDAY)
    again = reopened(owner)
    assert all(case.around for case in controller.cases.values())
    assert controller.replan
    assert (again.base, again.cases, again.replan, again.runner.problem) == (
        controller.base,
        controller.cases,
        controller.replan,
        "",
    )


def test_an_unfinished_search_is_taken_up_again(owner, controller):
    add(controller, "Down")
    controller.start(PlanRequest(kind="around", seconds=0.5, plan="Down"))
    controller.close()
    assert controller.cases["Down"].around is None
    assert finished(reopened(owner)).cases["Down"].around


def test_a_search_is_saved_when_it_ends_with_no_page_open(owner, controller):
    assert reopened(owner).base == controller.base is not None


def test_deleting_a_scenario_cancels_its_search_and_leaves_nothing_to_resume(owner, controller):
    before = owner.workspace.everything()
    add(controller, "Down")
    controller.start(PlanRequest(kind="around", seconds=60, plan="Down"))
    controller.delete("Down")
    assert (controller.runner.current, controller.cases, owner.workspace.everything()) == (None, {}, before)


def test_scenarios_follow_a_better_base_plan(owner, controller):
    key, document = next(iter(owner.workspace.all("plan").items()))
    owner.workspace.put("plan", key, document | {"starts": document["habits"]["fcfs"]})
    poor = reopened(owner)
    add(poor, "Down")
    finished(poor, kind="around", plan="Down")
    better = finished(poor, kind="base")
    assert better.base.plan != better.base.baselines["fcfs"]
    assert better.cases["Down"].kept.before.schedule == better.base.plan.schedule
    assert better.cases["Down"].around is None


def test_a_refused_scenario_changes_nothing(owner, controller):
    before = owner.workspace.everything()
    with pytest.raises(InputError, match="no machine 'Laser'"):
        add(controller, "Laser down", MachineDown(machine="Laser", until=THURSDAY))
    with pytest.raises(InputError, match="already a plan called Base plan"):
        add(controller, "Base plan")
    assert (controller.cases, owner.workspace.everything()) == ({}, before)


def test_the_number_of_scenarios_is_limited(owner, controller):
    for number in range(MAX_SCENARIOS):
        add(controller, f"Case {number}")
    with pytest.raises(InputError, match="Delete one first"):
        add(controller, "One more")
    controller.delete("Case 0")
    add(controller, "One more")
    assert list(reopened(owner).cases) == list(controller.cases)


def test_a_full_workspace_keeps_the_scenario_in_memory(controller, monkeypatch):
    monkeypatch.setattr(workspace, "MAX_WORKSPACE_BYTES", 10)
    add(controller, "Down")
    finished(controller, kind="around", plan="Down")
    assert "workspace is full" in controller.runner.problem
    assert controller.cases["Down"].around


def test_a_damaged_scenario_is_named_and_the_rest_opens(owner, controller):
    add(controller, "Good")
    owner.workspace.put("scenario", f"{controller.shop.fingerprint}/Bad", {"version": 1, "scenario": {"name": 3}})
    again = reopened(owner)
    assert (list(again.cases), list(again.unusable)) == (["Good"], ["Bad"])
    assert again.unusable["Bad"].startswith("The saved scenario is damaged")

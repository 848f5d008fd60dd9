"""The Solve page's controller, with no page."""

import threading
from contextlib import suppress

import pytest

import jssp_core as jssp
from jssp_core.runtime.budget import Budget
from jssp_core.solvers.request import Request
from jssp_core.store.database import Database
from jssp_core.store.workspace import Workspace
from jssp_core.ui.state.runs import SingleRuns
from jssp_core.ui.state.visitor import Visitor
from tests.waiting import PATIENCE, until

SHOP = jssp.generate(10, 3)
ENDLESS = [Request(SHOP, "sga", seed=seed, budget=Budget(generations=1_000_000)) for seed in range(2)]


@pytest.fixture
def arrive(pool):
    database = Database(None)
    return lambda: Visitor(Workspace(database, "token"), pool)


@pytest.mark.parametrize(("start", "submitted"), [(SingleRuns.start, 2), (SingleRuns.start_if_new, 1)])
def test_two_tabs_that_start_at_once_leave_no_run_behind(arrive, pool, start, submitted):
    owner, both_inside, seen = arrive(), threading.Barrier(2), []
    submit, runs = owner.submit, SingleRuns(owner)

    def submit_together(request, **given):
        seen.append(request)
        with suppress(threading.BrokenBarrierError):
            both_inside.wait(0.1)
        return submit(request, **given)

    owner.submit = submit_together
    tabs = [threading.Thread(target=start, args=[runs, request]) for request in ENDLESS]
    for tab in tabs:
        tab.start()
    for tab in tabs:
        tab.join(PATIENCE)
    runs.runner.stop()
    assert (len(seen), pool.others_busy(""), runs.log.unfinished()) == (submitted, 0, None)


def test_a_run_is_resumed_after_a_restart_that_gave_no_warning(arrive):
    SingleRuns(arrive()).start(ENDLESS[0])
    assert SingleRuns(arrive()).runner.current.requests == ENDLESS[:1]


def test_a_paused_run_keeps_its_best_so_far_and_is_not_logged(arrive):
    runs = SingleRuns(owner := arrive())
    runs.start(Request(SHOP, "sga", budget=Budget(time_limit=600)))
    seen = until(lambda: runs.runner.current.latest[0])
    owner.leave()
    assert runs.log.unfinished()[1].value <= seen.value
    assert not runs.log.entries()


def test_a_real_shops_run_keeps_its_machines_through_a_restart(arrive):
    shop, runs = jssp.generate(6, realistic=True), SingleRuns(arrive())
    runs.start(Request(shop, "atcs"))
    until(runs.log.entries)
    schedule = SingleRuns(arrive()).shown(shop)[1].schedule
    assert schedule == jssp.solve(shop, "atcs").schedule
    assert (schedule.machine_of != shop.machine_of).any()

"""The races of background work. Events decide the order of things, so no test depends on timing."""

import threading
from functools import partial

import pytest

import jssp_core as jssp
from jssp_core.background import Ending, Interrupted, Progress, Runner, Solving, Work
from jssp_core.runtime.budget import Budget
from jssp_core.solvers.request import Request
from jssp_core.solvers.run import Run
from tests.waiting import PATIENCE, until

SHOP = jssp.generate(6, 3)
ENDLESS, SHORT = (Request(SHOP, "sga", budget=Budget(generations=count)) for count in (1_000_000, 2))


class Scripted(Work):
    """Goes on until it is halted, and writes what happens to it in `events`."""

    def __init__(self, name, events):
        super().__init__()
        self.name, self.events, self.may_return = name, events, threading.Event()
        self.may_return.set()

    def perform(self):
        assert self.halt.wait(PATIENCE)
        assert self.may_return.wait(PATIENCE)
        if self.ending is not Ending.STOP:
            raise Interrupted
        self.events.append(f"keep {self.name}")

    def progress(self):
        return Progress()

    def note_unfinished(self):
        self.events.append(f"note {self.name}")

    def forget_unfinished(self):
        self.events.append(f"forget {self.name}")


def in_another_tab(action):
    (thread := threading.Thread(target=action, daemon=True)).start()
    return thread


@pytest.mark.parametrize(
    ("how", "then"), [("stop", ["keep a", "forget a"]), ("cancel", ["forget a"]), ("close", ["note a"])]
)
def test_what_each_ending_keeps(how, then):
    runner, events = Runner(), []
    runner.start(Scripted("a", events))
    getattr(runner, how)()
    assert (events, runner.current, runner.problem) == (["note a", *then], None, "")


@pytest.mark.parametrize(("ending", "kept"), [(Ending.STOP, ["keep a"]), (Ending.CANCEL, [])])
def test_newer_work_starts_only_when_the_older_is_saved(ending, kept):
    runner, events = Runner(), []
    older, newer = Scripted("a", events), Scripted("b", events)
    older.may_return.clear()
    runner.start(older)
    tab = in_another_tab(lambda: runner.start(newer, ending))
    assert older.halt.wait(PATIENCE)
    assert (runner.current, events) == (older, ["note a"])
    older.may_return.set()
    tab.join(PATIENCE)
    assert (runner.current, events) == (newer, ["note a", *kept, "forget a", "note b"])
    runner.cancel()


def test_two_tabs_that_start_at_once_leave_nothing_that_stop_cannot_reach():
    runner, inside, go_on = Runner(), threading.Event(), threading.Event()
    first, second = Scripted("a", []), Scripted("b", [])
    first.begin = lambda: (inside.set(), go_on.wait(PATIENCE))
    tabs = [in_another_tab(lambda: runner.start(first))]
    assert inside.wait(PATIENCE)
    tabs.append(in_another_tab(lambda: runner.start(second)))
    tabs[1].join(0.1)  # Time to overtake the first, if it could.
    go_on.set()
    for tab in tabs:
        tab.join(PATIENCE)
    runner.stop()
    assert (first.done, second.done) == (True, True)


def test_a_tab_that_is_late_for_the_visitors_leaving_starts_and_saves_nothing():
    runner, events = Runner(), []
    runner.close()
    runner.start(late := Scripted("a", events))
    assert (events, runner.current, late.done) == ([], None, True)


@pytest.mark.parametrize(
    ("error", "problem", "logged"),
    [(jssp.InputError("No room."), "No room.", False), (KeyError("private"), "The work failed unexpectedly.", True)],
)
def test_a_failure_is_told_and_not_resumed(caplog, error, problem, logged):
    def fail():
        raise error

    runner, work = Runner(), Scripted("a", events := [])
    work.perform = fail
    runner.start(work)
    assert work.wait(PATIENCE)
    assert runner.problem.startswith(problem)
    assert (events, "KeyError" in caplog.text) == (["note a", "forget a"], logged)
    runner.start(Scripted("b", events))
    assert runner.problem == ""
    runner.cancel()


def solving(pool, *requests):
    runner, kept = Runner(), []
    runner.start(work := Solving(requests, partial(pool.submit, "a"), kept.append))
    return runner, work, kept


@pytest.mark.parametrize(("how", "endings"), [("stop", [["generations", "user"]]), ("cancel", []), ("close", [])])
def test_only_stop_keeps_a_run_that_was_cut_short(pool, how, endings):
    runner, work, kept = solving(pool, SHORT, ENDLESS)
    until(lambda: work.tickets[0].done() and work.latest[1])
    assert work.progress().detail.startswith("generation")
    getattr(runner, how)()
    assert [[result.stopped_by for result in results] for results in kept] == endings
    assert pool.others_busy("") == 0


def test_work_stays_unfinished_when_the_pool_closes_under_it(pool):
    _, work, kept = solving(pool, ENDLESS)
    work.forget_unfinished = lambda: kept.append("forgotten")
    pool.close()
    assert (work.wait(PATIENCE), kept) == (True, [])


def test_one_failed_run_ends_the_others(pool, monkeypatch):
    advance = Run.advance
    monkeypatch.setattr(Run, "advance", lambda run, **given: 1 / 0 if run.request == SHORT else advance(run, **given))
    runner, work, kept = solving(pool, ENDLESS, SHORT)
    assert work.wait(PATIENCE)
    assert (kept, pool.others_busy(""), "The run failed" in runner.problem) == ([], 0, True)

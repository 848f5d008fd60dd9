import pytest

from jssp_core.shops.library import built_in
from jssp_core.store import workspace
from jssp_core.ui.state import game as matches
from jssp_core.ui.state.game import Match
from jssp_core.ui.state.server import ServerState
from tests.waiting import PATIENCE

EXAMPLE = built_in("example")
LAST_OF_JOB_1 = 2


@pytest.fixture
def visitor(tmp_path, monkeypatch, pool):
    monkeypatch.setattr(matches, "SOLVER_SECONDS", 0.2)
    visitor = ServerState(tmp_path, pool).visitor("token", "tab")
    yield visitor
    visitor.leave()


def test_a_game_is_taken_up_from_the_workspace_with_its_undo(visitor):
    Match(visitor, EXAMPLE).move(LAST_OF_JOB_1, -1)
    match = Match(visitor, EXAMPLE)
    assert match.schedule.twt == 15.6
    match.undo()
    assert Match(visitor, EXAMPLE).schedule.twt == 34.6


def test_a_full_workspace_is_mentioned_and_the_game_goes_on(visitor, monkeypatch):
    monkeypatch.setattr(workspace, "MAX_WORKSPACE_BYTES", 0)
    match = Match(visitor, EXAMPLE)
    match.move(LAST_OF_JOB_1, -1)
    assert (match.schedule.twt, "The game is not saved" in match.message) == (15.6, True)


@pytest.mark.parametrize("history", [None, [[0] * 12], [[1, 2]], ["text"]])
def test_a_saved_game_that_does_not_fit_starts_afresh(visitor, history):
    visitor.workspace.put("game", EXAMPLE.fingerprint, {"version": 1, "history": history})
    assert Match(visitor, EXAMPLE).schedule.twt == 34.6


def test_the_solver_starts_from_the_players_schedule_which_undo_brings_back(visitor):
    match = Match(visitor, EXAMPLE)
    match.move(LAST_OF_JOB_1, -1)
    own = match.schedule
    match.hand_over()
    [request] = match.runner.last.requests
    assert (request.algorithm, request.start, match.runner.last.wait(PATIENCE)) == ("auto", own, True)
    found = match.schedule
    match.undo()
    assert (match.schedule, match.best.twt <= found.twt < own.twt) == (own, True)

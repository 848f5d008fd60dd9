import gc
import time
import weakref

import jssp_core as jssp
from jssp_core.runtime.budget import Budget
from jssp_core.solvers.request import Request
from jssp_core.ui.state.runs import SingleRuns
from jssp_core.ui.state.server import AWAY_SECONDS, ServerState
from tests.waiting import until


def test_work_is_paused_and_freed_when_its_visitor_has_gone_and_resumed_on_return(tmp_path, pool):
    server, request = (
        ServerState(tmp_path, pool),
        Request(jssp.generate(10, 3), "sga", budget=Budget(generations=1_000_000)),
    )
    server.visitor("token", "tab").held("runs", SingleRuns).start(request)
    visitor = weakref.ref(server.visitor("token", "tab"))

    later = time.monotonic() + 10 * AWAY_SECONDS
    server.evict_absent(lambda tab: True, later)
    server.evict_absent(lambda tab: False, later + AWAY_SECONDS / 2)
    assert pool.others_busy("") == 1
    server.evict_absent(lambda tab: False, later + AWAY_SECONDS)
    assert pool.others_busy("") == 0
    until(lambda: gc.collect() >= 0 and visitor() is None)

    runs = server.visitor("token", "new tab").held("runs", SingleRuns)
    assert runs.runner.current.requests == [request]
    runs.runner.stop()
    assert runs.log.unfinished() is None

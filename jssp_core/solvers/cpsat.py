"""The constraint model, solved by OR-Tools CP-SAT from the schedule of the WMDD rule."""

import atexit
import importlib.util
import math
import platform
import threading
import time
from collections import deque
from collections.abc import Generator, Iterator
from typing import Any, ClassVar

import numpy as np

from jssp_core.dispatch.dispatcher import Dispatcher
from jssp_core.model import InputError, Instance
from jssp_core.runtime.algorithm import Algorithm, sample_context
from jssp_core.runtime.budget import Budget
from jssp_core.runtime.context import SearchContext
from jssp_core.search.graph import load, new_graph
from jssp_core.solvers.cpsat_model import ShopModel
from jssp_core.solvers.fallback import with_fallback

_POLL_SECONDS = 0.02
# CP-SAT cannot be paused. When its run is left waiting for this long it is stopped, and later starts from its best.
_PATIENCE_SECONDS = 1.0


def is_installed() -> bool:
    return importlib.util.find_spec("ortools") is not None


class CpSat(Algorithm):
    default_budget: ClassVar[Budget] = Budget(time_limit=10)

    def check(self, shop: Instance) -> None:
        if not is_installed():
            raise InputError("cpsat needs OR-Tools, which is not installed. Install it with: pip install ortools")

    def compile(self, sample: Instance, kernels: object) -> None:
        context = sample_context(sample)
        list(Dispatcher(context.arrays, "wmdd").build())
        load(context.arrays, new_graph(context.arrays), context.arrays.remaining)
        if is_installed():
            importlib.import_module("ortools.sat.python.cp_model")

    def search(self, context: SearchContext) -> Iterator[None]:
        dispatcher = Dispatcher(context.arrays, "wmdd")
        yield from with_fallback(context, dispatcher.build())
        context.offer(dispatcher.state.starts, dispatcher.state.choices)
        context.evaluations += 1
        solved_until = 0.0
        while not context.at_lower_bound:
            assert context.best is not None
            # Time for which CP-SAT ran while the run's clock stood still is taken off what it gets now.
            if _seconds_left(context, solved_until) <= 0:
                time.sleep(_POLL_SECONDS / 4)
                yield
                continue
            model = ShopModel(context.best, context.objective)
            yield from model.build()
            began = max(context.seconds, solved_until)
            attempt = Attempt(model, max(_seconds_left(context, began), 0.001), _workers(context), context.seed)
            status = yield from _follow(attempt, model, context)
            if status == "MODEL_INVALID" or (status == "INFEASIBLE" and model.exact):
                raise InputError(f"CP-SAT cannot take this shop ({model.model.validate() or status}). Use auto.")
            if status in ("OPTIMAL", "INFEASIBLE"):
                if model.exact:
                    context.lower_bound = context.best_value
                return
            solved_until = began + attempt.seconds


def _seconds_left(context: SearchContext, used: float) -> float:
    return (context.budget.time_limit or math.inf) - max(context.seconds, used) - _POLL_SECONDS / 2


def _workers(context: SearchContext) -> int:
    """On Apple Silicon, two or more workers deadlock once pyarrow is loaded (OR-Tools issue 5119)."""
    return 1 if (platform.system(), platform.machine()) == ("Darwin", "arm64") else context.free_threads


def _follow(attempt: "Attempt", model: ShopModel, context: SearchContext) -> Generator[None, None, str]:
    """Passes on what CP-SAT finds until it stops, and returns its status."""
    graph = new_graph(context.arrays)
    try:
        while True:
            over = attempt.wait()
            while attempt.solutions:
                # Only machines and their orders are taken over, so rounding in the model cannot reach the schedule.
                load(context.arrays, graph, *model.schedule_in(attempt.solutions.popleft()))
                context.offer(graph.best_starts, graph.choices)
                context.evaluations += 1
            if model.exact:
                context.lower_bound = max(context.lower_bound, attempt.bound / model.objective_scale)
            if over:
                return attempt.status
            # Others want the cores now, so this attempt gives way to one with fewer workers.
            attempt.abandoned |= _workers(context) < attempt.workers
            yield
    finally:
        attempt.abandoned = True


class Attempt:
    """One call of CP-SAT, on threads of its own. They are daemons, so that a stuck solver cannot hold up an exit."""

    def __init__(self, model: ShopModel, seconds: float, workers: int, seed: int) -> None:
        from ortools.sat.python import cp_model

        self.solutions: deque[np.ndarray] = deque(maxlen=1)  # Each is better than the one before.
        self.bound, self.seconds, self.status, self.abandoned, self.workers = -math.inf, 0.0, "", False, workers
        self._over, self._last_asked = threading.Event(), time.monotonic()
        self._solver = cp_model.CpSolver()
        parameters = self._solver.parameters
        parameters.max_time_in_seconds, parameters.random_seed = seconds, seed % 2**31
        parameters.num_workers, parameters.catch_sigint_signal = workers, False
        if workers == 1:
            # A lone worker would only search the tree, and never improve a large shop's start. Take turns with LNS.
            parameters.interleave_search, parameters.interleave_batch_size = True, 1
            parameters.subsolvers.append("no_lp")
        self._solver.best_bound_callback = lambda bound: setattr(self, "bound", bound)
        solutions = self.solutions

        class Collector(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                solutions.append(np.array(self.response_proto.solution))

        atexit.register(self._end)
        threading.Thread(target=self._solve, args=(model, Collector()), name="jssp-cpsat", daemon=True).start()
        threading.Thread(target=self._watch, name="jssp-cpsat-watch", daemon=True).start()

    def wait(self) -> bool:
        self._last_asked = time.monotonic()
        return self._over.wait(_POLL_SECONDS)

    def _solve(self, model: ShopModel, collector: Any) -> None:
        began = time.monotonic()
        self.status = "MODEL_INVALID"  # Unless the solver returns.
        try:
            self.status = self._solver.status_name(self._solver.solve(model.model, collector))
        finally:
            self.seconds = time.monotonic() - began
            self._over.set()
            atexit.unregister(self._end)

    def _watch(self) -> None:
        while not self._over.wait(_POLL_SECONDS):
            if self.abandoned or time.monotonic() - self._last_asked > _PATIENCE_SECONDS:
                self._solver.stop_search()

    def _end(self) -> None:
        """A solver that calls back while Python shuts down would crash it."""
        self.abandoned = True
        self._over.wait(_PATIENCE_SECONDS * 5)

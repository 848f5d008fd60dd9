"""The textbook constraint model, solved by OR-Tools CP-SAT from the schedule of the WMDD rule."""

import importlib.util
import math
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

    def compile(self, sample: Instance) -> None:
        context = sample_context(sample)
        list(Dispatcher(context.arrays, "wmdd").build())
        load(context.arrays, new_graph(context.arrays), context.arrays.remaining)
        if is_installed():
            importlib.import_module("ortools.sat.python.cp_model")

    def search(self, context: SearchContext) -> Iterator[None]:
        dispatcher = Dispatcher(context.arrays, "wmdd")
        yield from with_fallback(context, dispatcher.build())
        context.offer(dispatcher.state.starts)
        context.evaluations += 1
        if context.at_lower_bound:
            return
        model = ShopModel(context.shop, context.objective)
        yield from model.build()
        solved_until = 0.0
        while not context.at_lower_bound:
            assert context.best is not None
            # Time for which CP-SAT ran while the run's clock stood still is taken off what it gets now.
            began = max(context.seconds, solved_until)
            seconds = (context.budget.time_limit or math.inf) - began - _POLL_SECONDS / 2
            if seconds <= 0:
                time.sleep(_POLL_SECONDS / 4)
                yield
                continue
            yield from model.hint(context.best)
            attempt = Attempt(
                model, max(seconds - max(0.0, context.seconds - began), 0.001), context.threads, context.seed
            )
            if (yield from _follow(attempt, model, context)):
                if model.exact:
                    context.lower_bound = context.best_value
                return
            solved_until = began + attempt.seconds


def _follow(attempt: "Attempt", model: ShopModel, context: SearchContext) -> Generator[None, None, bool]:
    """Passes on what CP-SAT finds until it stops, and says whether it has solved the model."""
    graph = new_graph(context.arrays)
    try:
        while True:
            over = attempt.wait()
            while attempt.solutions:
                # Only the machines' orders are taken over, so rounding in the model cannot reach the schedule.
                load(context.arrays, graph, attempt.solutions.popleft())
                context.offer(graph.best_starts)
                context.evaluations += 1
            if model.exact:
                context.lower_bound = max(context.lower_bound, attempt.bound / model.objective_scale)
            if over:
                return attempt.solved
            yield
    finally:
        attempt.abandoned = True


class Attempt:
    """One call of CP-SAT, on threads of its own."""

    def __init__(self, model: ShopModel, seconds: float, threads: int, seed: int) -> None:
        from ortools.sat.python import cp_model

        self.solutions: deque[np.ndarray] = deque()
        self.bound, self.seconds, self.solved, self.abandoned = -math.inf, 0.0, False, False
        self._over, self._last_asked = threading.Event(), time.monotonic()
        self._solver = cp_model.CpSolver()
        self._solver.parameters.max_time_in_seconds = seconds
        self._solver.parameters.num_workers = threads
        self._solver.parameters.random_seed = seed % 2**31
        self._solver.parameters.catch_sigint_signal = False
        self._solver.best_bound_callback = lambda bound: setattr(self, "bound", bound)
        solutions = self.solutions

        class Collector(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                solutions.append(np.array(self.response_proto.solution)[: len(model.starts)])

        threading.Thread(target=self._solve, args=(model, Collector()), name="jssp-cpsat").start()
        threading.Thread(target=self._watch, name="jssp-cpsat-watch").start()

    def wait(self) -> bool:
        self._last_asked = time.monotonic()
        return self._over.wait(_POLL_SECONDS)

    def _solve(self, model: ShopModel, collector: Any) -> None:
        began = time.monotonic()
        try:
            status = self._solver.status_name(self._solver.solve(model.model, collector))
            self.solved = status == "OPTIMAL"
        finally:
            self.seconds = time.monotonic() - began
            self._over.set()

    def _watch(self) -> None:
        while not self._over.wait(_POLL_SECONDS):
            left_waiting = time.monotonic() - self._last_asked > _PATIENCE_SECONDS
            if self.abandoned or left_waiting or not threading.main_thread().is_alive():
                self._solver.stop_search()

"""A visitor's single runs: the one under way, the one on show, and SGA beside it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from jssp_core.background import Ending, Results, Runner, Solving
from jssp_core.model import InputError, Instance
from jssp_core.model.limits import MAX_GENERATIONS
from jssp_core.runtime.budget import Budget
from jssp_core.solvers.request import Request, Result
from jssp_core.store.records import shop_key
from jssp_core.store.run_log import RunLog
from jssp_core.ui.state.server import visitor
from jssp_core.ui.state.visitor import Visitor


class _ResumableRun(Solving):
    def __init__(
        self, owner: Visitor, log: RunLog, request: Request, earlier: Result | None, keep: Callable[[Results], None]
    ) -> None:
        super().__init__([request], partial(owner.submit, earlier=earlier), keep)
        self._log, self._earlier = log, earlier

    def note_unfinished(self) -> None:
        self._log.note_unfinished(self.requests[0], self.latest[0] or self._earlier)

    def forget_unfinished(self) -> None:
        self._log.forget_unfinished()


class SingleRuns:
    """The Solve page's controller. It resumes the run that the workspace says is unfinished."""

    def __init__(self, owner: Visitor) -> None:
        self.log = RunLog(owner.records)
        self.runner: Runner[Solving] = owner.runner()
        self._baselines: Runner[Solving] = owner.runner()
        self._owner = owner
        self._shown: tuple[int | None, Result] | None = None
        self._looked_up = ""  # The shop for which the log was last searched.
        self._tried = ""  # The shop of the last run that was started.
        with suppress(InputError):
            if unfinished := self.log.unfinished():
                self.start(*unfinished)

    def start(self, request: Request, earlier: Result | None = None) -> None:
        """Stops and logs any other run first. `earlier` is the result that this one continues."""
        with self.runner.lock:
            self._tried = self._looked_up = shop_key(request.shop)
            self.runner.start(_ResumableRun(self._owner, self.log, request, earlier, self._keep))

    def start_if_new(self, request: Request) -> None:
        """Starts it if nothing is under way, and its shop has no result to show and has not been tried."""
        with self.runner.lock:
            if not (self.runner.current or self.shown(request.shop) or self._tried == shop_key(request.shop)):
                self.start(request)

    def shown(self, shop: Instance) -> tuple[int | None, Result] | None:
        """The result on show for the shop, with its number in the log. At first that is its latest run."""
        key = shop_key(shop)
        with self.runner.lock:
            if self._looked_up != key:
                self._looked_up = key
                if numbers := [number for number, entry in self.log.entries().items() if entry["shop"] == key]:
                    self._shown = numbers[-1], self.log.result(numbers[-1])
        return self._shown if self._shown and shop_key(self._shown[1].request.shop) == key else None

    def show(self, result: Result, number: int | None = None) -> None:
        """Stops any run, and puts a result and its shop on the Solve page."""
        self.runner.stop()
        self._owner.use_shop(result.request.shop)
        self._shown, self._looked_up = (number, result), shop_key(result.request.shop)

    def show_nothing(self) -> None:
        """Stops any run, and treats the current shop as new."""
        self.runner.stop()
        self._tried, self._shown, self._looked_up = "", None, shop_key(self._owner.shop)

    def baseline(self, result: Result) -> Solving:
        """SGA at the result's seed and generations; at its usual number if the result has none."""
        request = result.request
        generations = min(result.generations, MAX_GENERATIONS) if request.settings.counts_generations else None
        wanted = Request(request.shop, "sga", request.objective, request.seed, Budget(generations=generations))
        with self._baselines.lock:
            if (work := self._baselines.last) is None or work.requests[0].key != wanted.key:
                work = Solving([wanted], partial(self._owner.submit, bulk=True))
                self._baselines.start(work, Ending.CANCEL)
            return work

    def _keep(self, results: Results) -> None:
        if result := results[0]:
            self._shown = None, result  # It is shown even if the workspace has no room to log it.
            self._shown = self.log.add(result), result


def single_runs() -> SingleRuns:
    """The present visitor's."""
    return visitor().held("single-runs", SingleRuns)

"""A visitor's single runs: the one under way, the one on show, and SGA beside it."""

import logging
import threading
from concurrent.futures import Future
from contextlib import suppress

from jssp_core.model import InputError, Instance
from jssp_core.model.limits import MAX_GENERATIONS
from jssp_core.runtime.budget import Budget
from jssp_core.solvers.pool import Ticket
from jssp_core.solvers.request import Request, Result
from jssp_core.store.records import shop_key
from jssp_core.store.run_log import RunLog
from jssp_core.ui.state.server import visitor
from jssp_core.ui.state.visitor import Visitor


class SingleRuns:
    def __init__(self, owner: Visitor) -> None:
        self.log = RunLog(owner.records)
        self.ticket: Ticket | None = None
        self.problem = ""
        self._owner = owner
        self._shown: tuple[int | None, Result] | None = None
        self._looked_up = ""  # The shop for which the log was last searched.
        self._baseline: Ticket | None = None
        self._settled = threading.Event()
        self._settled.set()
        with suppress(InputError):
            if unfinished := self.log.unfinished():
                self.start(*unfinished)

    @property
    def running(self) -> bool:
        return not self._settled.is_set()

    def start(self, request: Request, earlier: Result | None = None) -> None:
        self.stop()
        self.log.note_unfinished(request, earlier)
        self.problem, self._looked_up = "", shop_key(request.shop)
        self._settled.clear()
        self.ticket = self._owner.submit(request, earlier=earlier)
        self.ticket.add_done_callback(self._settle)

    def stop(self) -> None:
        if self.ticket:
            self.ticket.stop()
        self._settled.wait()

    def wait(self, seconds: float) -> None:
        self._settled.wait(seconds)

    def pause(self) -> None:
        if self.ticket and not self.ticket.done():
            with suppress(InputError):
                self.log.note_unfinished(self.ticket.request, self.ticket.latest)

    def is_new(self, shop: Instance) -> bool:
        """True when there is nothing to show for the shop, and nothing has been tried on it."""
        tried = self.ticket is not None and shop_key(self.ticket.request.shop) == shop_key(shop)
        return self.shown(shop) is None and not tried

    def shown(self, shop: Instance) -> tuple[int | None, Result] | None:
        """The result on show for the shop, with its number in the log. At first that is its latest run."""
        key = shop_key(shop)
        if self._looked_up != key:
            self._looked_up = key
            if numbers := [number for number, entry in self.log.entries().items() if entry["shop"] == key]:
                self._shown = numbers[-1], self.log.result(numbers[-1])
        return self._shown if self._shown and shop_key(self._shown[1].request.shop) == key else None

    def show(self, result: Result, number: int | None = None) -> None:
        """Puts a result, and its shop, on the Solve page."""
        self._owner.use_shop(result.request.shop)
        self._shown, self._looked_up = (number, result), shop_key(result.request.shop)

    def show_nothing(self) -> None:
        self.stop()
        self.ticket, self._shown, self._looked_up = None, None, shop_key(self._owner.shop)

    def baseline(self, result: Result) -> Ticket:
        """SGA at the result's seed and generations; at its usual number if the result has none."""
        request = result.request
        generations = min(result.generations, MAX_GENERATIONS) if request.settings.counts_generations else None
        budget = Budget(generations=generations)
        wanted = Request(request.shop, "sga", request.objective, request.seed, budget)
        if self._baseline is None or self._baseline.request.key != wanted.key:
            if self._baseline:
                self._baseline.cancel()
            self._baseline = self._owner.submit(wanted, bulk=True)
        return self._baseline

    def _settle(self, ticket: Future[Result]) -> None:
        """Logs the run before any page can show it as finished."""
        try:
            if not ticket.cancelled():
                self._shown = None, ticket.result()
                self._shown = self.log.add(ticket.result()), ticket.result()
            if not (ticket.cancelled() and self._owner.gone):
                self.log.forget_unfinished()
        except InputError as error:
            self.problem = str(error)
            self.log.forget_unfinished()
        except Exception:
            self.problem = "The run failed unexpectedly. The server's log has the details."
            logging.getLogger(__name__).exception("A run failed")
        finally:
            self._settled.set()


def single_runs() -> SingleRuns:
    return visitor().held("single-runs", SingleRuns)

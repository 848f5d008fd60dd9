"""A visitor's plans for one shop, and the one search that is under way for them."""

import logging
import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager

from jssp_core.model import InputError, Instance
from jssp_core.planning import requests as searches
from jssp_core.planning.plan import Plan
from jssp_core.planning.requests import PlanRequest, Replan
from jssp_core.planning.scenario import BASELINE_RULES, BasePlan, Scenario, WhatIf, what_if
from jssp_core.solvers.pool import Ticket
from jssp_core.solvers.request import Request
from jssp_core.store.plans import SavedPlans
from jssp_core.store.records import shop_key
from jssp_core.ui.state.server import visitor
from jssp_core.ui.state.visitor import Visitor

BASE, REPLANNED = "Base plan", "Planned again"
MAX_SCENARIOS = 12
_OPEN_DESKS = 2  # The example shop and the current one.


class Desk:
    """`problem` is something that went wrong behind the scenes. `unusable` says why a saved scenario did not open."""

    def __init__(self, owner: Visitor, shop: Instance) -> None:
        self.shop = shop
        self.base: BasePlan | None = None
        self.cases: dict[str, WhatIf] = {}
        self.unusable: dict[str, str] = {}
        self.replan: Replan | None = None
        self.plan_request: PlanRequest | None = None
        self.tickets: list[Ticket] = []
        self.problem = ""
        self._owner, self._saved = owner, SavedPlans(owner.workspace, shop)
        self._lock = threading.RLock()
        with self._noting_problems():
            self.base = self._saved.base()
            self._open_scenarios()
            if unfinished := self._saved.plan_request():
                self.start(unfinished)

    @property
    def untouched(self) -> bool:
        return self.base is None and not self.tickets

    def plans(self) -> dict[str, Plan]:
        """Those that the shop may have been following, by title."""
        if self.base is None:
            return {}
        habits = {BASELINE_RULES[rule]: plan for rule, plan in self.base.baselines.items()}
        return {BASE: self.base.plan} | habits | {name: case.latest.after for name, case in self.cases.items()}

    def add(self, scenario: Scenario) -> None:
        with self._lock:
            assert self.base
            if scenario.name in {*self.plans(), *self.unusable, REPLANNED}:
                raise InputError(f"There is already a plan called {scenario.name}. Give the scenario another name.")
            if len(self.cases) + len(self.unusable) >= MAX_SCENARIOS:
                raise InputError(f"A shop can have {MAX_SCENARIOS} scenarios. Delete one first.")
            self._keep(what_if(self.base.plan, scenario))

    def delete(self, name: str) -> None:
        with self._lock:
            if self.plan_request and self.plan_request.plan == name:
                self.stop()
            self.cases = {other: case for other, case in self.cases.items() if other != name}
            self.unusable = {other: why for other, why in self.unusable.items() if other != name}
            self._saved.delete_scenario(name)
            if self.replan and self.replan.plan_request.plan == name:
                self.replan = None

    def start(self, plan_request: PlanRequest) -> None:
        """Ends any other search first, and keeps what that had found."""
        with self._lock:
            self.stop()
            requests, self.problem = self._requests(plan_request), ""
            with self._noting_problems():
                self._saved.save_plan_request(plan_request)
            # As bulk runs, the two sides of a comparison get one core each.
            self.tickets = [self._owner.submit(request, bulk=plan_request.kind == "around") for request in requests]
            self.plan_request = plan_request

    def stop(self) -> None:
        with self._lock:
            for ticket in self.tickets:
                ticket.stop()
            self.settle()

    def settle(self) -> None:
        """Takes in and saves a search that has ended. Pages call this before they show anything."""
        with self._lock:
            if self.plan_request is None or not all(ticket.done() for ticket in self.tickets):
                return
            plan_request, self.plan_request = self.plan_request, None
            with self._noting_problems():
                self._take_in(
                    plan_request, [None if ticket.cancelled() else ticket.result() for ticket in self.tickets]
                )
            self._saved.save_plan_request(None)

    def pause(self) -> None:
        """An unfinished search stays in the workspace, and starts again when the desk is next opened."""
        with self._lock:
            self.settle()
            self.plan_request = None
            for ticket in self.tickets:
                ticket.cancel()

    def _requests(self, plan_request: PlanRequest) -> list[Request]:
        if plan_request.kind == "base":
            return searches.base_requests(self.shop, self.base, plan_request.seconds)
        if plan_request.plan not in (self.cases if plan_request.kind == "around" else self.plans()):
            raise InputError(f"There is no longer a plan called {plan_request.plan}.")
        if plan_request.kind == "around":
            return searches.around_requests(self.cases[plan_request.plan], plan_request.seconds)
        return [searches.again_request(self.plans()[plan_request.plan], plan_request)]

    def _take_in(self, plan_request: PlanRequest, results: searches.Results) -> None:
        if plan_request.kind == "around":
            self._keep(searches.around_from(results, self.cases[plan_request.plan]))
        elif plan_request.kind == "again" and results[0]:
            self.replan = searches.again_from(results[0], self.plans()[plan_request.plan], plan_request)
            self._saved.save_replan(self.replan)
        elif plan_request.kind == "base" and (base := searches.base_from(results, self.base)):
            earlier, self.base = self.base, base
            if earlier is None or earlier.plan is not base.plan:
                self._open_scenarios()
            self._saved.save_base(base)

    def _keep(self, case: WhatIf) -> None:
        self.cases = self.cases | {case.scenario.name: case}
        with self._noting_problems():
            self._saved.save_what_if(case)

    def _open_scenarios(self) -> None:
        """Each is applied to the base plan as it is now. One that the workspace had no room for is still in memory."""
        if self.base is None:
            return
        cases, unusable, saved = {}, {}, self._saved.scenario_names()[:MAX_SCENARIOS]
        for name in dict.fromkeys([*saved, *self.cases]):
            try:
                base = self.base.plan
                cases[name] = (
                    self._saved.what_if(name, base) if name in saved else what_if(base, self.cases[name].scenario)
                )
            except InputError as error:
                unusable[name] = str(error)
        self.cases, self.unusable = cases, unusable
        with self._noting_problems():
            self.replan = self._saved.replan(self.plans())

    @contextmanager
    def _noting_problems(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problem = str(error)
        except Exception:
            self.problem = "Planning failed unexpectedly. The server's log has the details."
            logging.getLogger(__name__).exception("Planning failed")


class _Desks:
    def __init__(self, owner: Visitor) -> None:
        self._owner = owner
        self._open: OrderedDict[str, Desk] = OrderedDict()
        self._lock = threading.Lock()

    def for_shop(self, shop: Instance) -> Desk:
        key = shop_key(shop)
        with self._lock:
            if key not in self._open:
                self._open[key] = Desk(self._owner, shop)
            self._open.move_to_end(key)
            if len(self._open) > _OPEN_DESKS:
                self._open.popitem(last=False)[1].pause()
            return self._open[key]

    def pause(self) -> None:
        with self._lock:
            for desk in self._open.values():
                desk.pause()


def desk_for(shop: Instance) -> Desk:
    desk = visitor().held("plan-desks", _Desks).for_shop(shop)
    desk.settle()
    return desk

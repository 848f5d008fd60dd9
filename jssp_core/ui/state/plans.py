"""A visitor's plans for one shop, and the one search that is under way for them."""

import threading
from collections.abc import Callable
from functools import partial

from jssp_core.background import Results, Runner, Solving
from jssp_core.model import InputError, Instance
from jssp_core.planning import requests as searches
from jssp_core.planning.plan import Plan
from jssp_core.planning.requests import PlanRequest, Replan
from jssp_core.planning.scenario import BASELINE_RULES, BasePlan, Scenario, WhatIf, what_if
from jssp_core.solvers.request import Request
from jssp_core.store.plans import SavedPlans
from jssp_core.store.records import shop_key
from jssp_core.ui.state.server import visitor
from jssp_core.ui.state.visitor import Visitor

BASE, REPLANNED = "Base plan", "Planned again"
MAX_SCENARIOS = 12
_SHOPS_HELD = 2  # The example shop and the current one.
# A kind of search: what to solve, and what to do with the results.
_Recipe = tuple[list[Request], Callable[[Results], None]]


class PlanSearch(Solving):
    """The runs that answer `asked`. One that is paused starts again from its beginning."""

    title = "Planning"

    def __init__(self, owner: Visitor, saved: SavedPlans, asked: PlanRequest, recipe: _Recipe) -> None:
        # As bulk runs, the two sides of a comparison get one core each.
        super().__init__(recipe[0], partial(owner.submit, bulk=asked.kind == "around"), recipe[1])
        self.asked, self._saved = asked, saved

    def note_unfinished(self) -> None:
        self._saved.save_plan_request(self.asked)

    def forget_unfinished(self) -> None:
        self._saved.save_plan_request(None)


class PlanController:
    """`unusable` says why a saved scenario did not open.

    A search may replace `base`, `cases` or `replan` while a page is drawn, so a page reads each only once.
    """

    def __init__(self, owner: Visitor, shop: Instance) -> None:
        self.shop = shop
        self.base: BasePlan | None = None
        self.cases: dict[str, WhatIf] = {}
        self.unusable: dict[str, str] = {}
        self.replan: Replan | None = None
        self.runner: Runner[PlanSearch] = owner.runner()
        self._owner, self._saved = owner, SavedPlans(owner.workspace, shop)
        self._lock = threading.RLock()  # Over the plans. A search needs it to end, so never wait for one under it.
        with self.runner.noting_problems(PlanSearch.title):
            self.base = self._saved.base()
            self._open_scenarios()
            if unfinished := self._saved.plan_request():
                self.start(unfinished)

    def plans(self) -> dict[str, Plan]:
        """Those that the shop may have been following, by title."""
        if (base := self.base) is None:
            return {}
        baselines = {BASELINE_RULES[rule]: plan for rule, plan in base.baselines.items()}
        return {BASE: base.plan} | baselines | {name: case.latest.after for name, case in self.cases.items()}

    def add(self, scenario: Scenario) -> None:
        """Applies it to the base plan and saves it. Raises InputError if it does not fit, or there is no room."""
        with self._lock:
            assert self.base
            if scenario.name in {*self.plans(), *self.unusable, REPLANNED}:
                raise InputError(f"There is already a plan called {scenario.name}. Give the scenario another name.")
            if len(self.cases) + len(self.unusable) >= MAX_SCENARIOS:
                raise InputError(f"A shop can have {MAX_SCENARIOS} scenarios. Delete one first.")
            self._keep(what_if(self.base.plan, scenario))

    def delete(self, name: str) -> None:
        """Deletes a scenario, with any search that rests on it."""
        with self.runner.lock:
            if (search := self.runner.current) and search.asked.plan == name:
                self.runner.cancel()
            with self._lock:
                self.cases = {other: case for other, case in self.cases.items() if other != name}
                self.unusable = {other: why for other, why in self.unusable.items() if other != name}
                self._saved.delete_scenario(name)
                if self.replan and self.replan.plan_request.plan == name:
                    self.replan = None

    def start(self, asked: PlanRequest) -> None:
        """Stops any other search first, and keeps what that had found. Raises InputError if `asked` does not fit."""
        recipes = {"base": self._base_search, "around": self._search_around, "again": self._search_again}
        with self.runner.lock:
            self.runner.stop()
            self.runner.start(PlanSearch(self._owner, self._saved, asked, recipes[asked.kind](asked)))

    def start_if_new(self, asked: PlanRequest) -> None:
        """Starts it if the shop has no plan, and none has been searched for."""
        with self.runner.lock, self.runner.noting_problems(PlanSearch.title):
            if self.base is None and self.runner.last is None:
                self.start(asked)

    def close(self) -> None:
        self.runner.close()

    def _base_search(self, asked: PlanRequest) -> _Recipe:
        earlier = self.base

        def keep(results: Results) -> None:
            if base := searches.base_from(results, earlier):
                with self._lock:
                    self.base = base
                    if earlier is None or earlier.plan is not base.plan:
                        self._open_scenarios()
                self._saved.save_base(base)

        return searches.base_requests(self.shop, earlier, asked.seconds), keep

    def _search_around(self, asked: PlanRequest) -> _Recipe:
        if (case := self.cases.get(asked.plan)) is None:
            raise InputError(f"There is no longer a scenario called {asked.plan}.")
        return searches.around_requests(case, asked.seconds), lambda found: self._keep(
            searches.around_from(found, case)
        )

    def _search_again(self, asked: PlanRequest) -> _Recipe:
        if (followed := self.plans().get(asked.plan)) is None:
            raise InputError(f"There is no longer a plan called {asked.plan}.")

        def keep(results: Results) -> None:
            if results[0]:
                self.replan = replan = searches.again_from(results[0], followed, asked)
                self._saved.save_replan(replan)

        return [searches.again_request(followed, asked)], keep

    def _keep(self, case: WhatIf) -> None:
        with self._lock, self.runner.noting_problems(PlanSearch.title):
            self.cases = self.cases | {case.scenario.name: case}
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
        with self.runner.noting_problems(PlanSearch.title):
            self.replan = self._saved.replan(self.plans())


def plans_for(shop: Instance) -> PlanController:
    """The present visitor's."""
    return visitor().held_for("plans", shop_key(shop), partial(PlanController, shop=shop), _SHOPS_HELD)

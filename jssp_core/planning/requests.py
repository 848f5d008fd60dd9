"""The three searches that a manager can ask for: the solver requests of each, and what becomes of their results."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, Field

from jssp_core.model import Instance
from jssp_core.planning.comparison import PlanComparison
from jssp_core.planning.moments import Moment
from jssp_core.planning.plan import Plan, objective_for
from jssp_core.planning.scenario import BASELINE_RULES, BasePlan, WhatIf, best_of
from jssp_core.runtime.budget import Budget
from jssp_core.solvers.request import Request, Result

MAX_SEARCH_SECONDS = 60
Results = Sequence[Result | None]  # None for a request that was stopped before it had a schedule.


class PlanRequest(BaseModel, frozen=True):
    """A search that the manager has asked for.

    Attributes:
        kind: "base" makes or improves the base plan, "around" plans around a scenario, "again" replans from `now`.
        seconds: The time limit.
        plan: The name of the scenario to plan around, or of the plan that the shop has followed until `now`.
    """

    kind: Literal["base", "around", "again"]
    seconds: float = Field(gt=0, le=MAX_SEARCH_SECONDS)
    plan: str = ""
    now: Moment = 0.0


@dataclass(frozen=True)
class Replan:
    """The plan that was followed, compared with the one that was made again from now."""

    plan_request: PlanRequest
    comparison: PlanComparison


def base_requests(shop: Instance, earlier: BasePlan | None, seconds: float) -> list[Request]:
    """A request for each baseline rule, and last one for the search, which starts from the `earlier` plan if any."""
    objective, budget = objective_for(shop), Budget(time_limit=seconds)
    seed, start = (earlier.rounds, earlier.plan.schedule) if earlier else (0, None)
    return [
        *(Request(shop, rule, objective) for rule in BASELINE_RULES),
        Request(shop, "auto", objective, seed, budget, start),
    ]


def base_from(results: Results, earlier: BasePlan | None) -> BasePlan | None:
    """The best plan among the results of `base_requests` and `earlier`. Just `earlier` if a baseline is missing."""
    # Re-timed once here, so that a scenario's re-timing moves only what the scenario changes.
    plans = [Plan(result.schedule).retimed() for result in results if result]
    if not all(results[: len(BASELINE_RULES)]):
        return earlier
    best = best_of([earlier.plan, *plans] if earlier else plans, objective_for(plans[0].shop))
    seconds = (results[-1].seconds if results[-1] else 0.0) + (earlier.seconds if earlier else 0.0)
    return BasePlan(best, dict(zip(BASELINE_RULES, plans, strict=False)), seconds, earlier.rounds + 1 if earlier else 1)


def around_requests(case: WhatIf, seconds: float) -> list[Request]:
    """The same search for the base plan and for the changed one."""
    before, after = case.latest.before, case.latest.after
    return [plan.search(objective_for(before.shop), seconds, round(case.seconds)) for plan in (before, after)]


def around_from(results: Results, case: WhatIf) -> WhatIf:
    """The case with the results of `around_requests`. Unchanged if either search found no schedule."""
    base, changed = results
    if base is None or changed is None:
        return case
    before = case.latest.before.with_rest(base.schedule)
    after = case.latest.after.with_rest(changed.schedule)
    return case.planned_around(before, after, max(base.seconds, changed.seconds))


def again_request(followed: Plan, plan_request: PlanRequest) -> Request:
    """The search for a better way to do what has not started by the request's `now`."""
    return followed.at(plan_request.now).search(objective_for(followed.shop), plan_request.seconds)


def again_from(result: Result, followed: Plan, plan_request: PlanRequest) -> Replan:
    """The result of `again_request`, compared with the plan that was followed."""
    before = followed.at(plan_request.now)
    return Replan(plan_request, PlanComparison(before, before.with_rest(result.schedule)))

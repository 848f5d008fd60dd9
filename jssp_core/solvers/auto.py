"""`auto`: the dispatching rules first, then a small population that is built by beam search and bred by annealing."""

import math
from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from jssp_core.dispatch.dispatcher import Dispatcher
from jssp_core.dispatch.rules import RULE_NAMES, RuleName
from jssp_core.model import Instance
from jssp_core.runtime.algorithm import Algorithm, sample_context
from jssp_core.runtime.budget import Budget
from jssp_core.runtime.context import SearchContext
from jssp_core.search.breeder import Breeder, TimeBudget
from jssp_core.search.interleaving import interleave
from jssp_core.search.population import Member, Population
from jssp_core.solvers.fallback import with_fallback

_LIKELY_WINNERS: tuple[RuleName, ...] = ("wmdd", "wsrpt", "atc", "slack", "edd")
# A run may go this far over its limit to finish the rules.
_GRACE_SECONDS = 0.1
_MEMBERS = 600_000


class Auto(Algorithm):
    default_budget: ClassVar[Budget] = Budget(time_limit=10)

    def compile(self, sample: Instance) -> None:
        context = sample_context(sample)
        for _ in self.search(context):
            if context.evaluations > len(RULE_NAMES):
                return

    def search(self, context: SearchContext) -> Iterator[None]:
        yield from with_fallback(context, _try_rules(context))
        if context.best is None or context.at_lower_bound or not context.shop.is_classic:
            return
        budget = TimeBudget(context)
        population = Population(
            Member(context.best_value, context.best.starts.copy()), _population_size(context, budget)
        )
        breeders = [Breeder(context, budget, population, number) for number in range(context.threads)]
        for _ in interleave(context, (breeder.run() for breeder in breeders)):
            population.size = _population_size(context, budget)
            population.select(budget.share_left)
            if population.members[0].value < context.best_value:
                context.offer(population.members[0].starts)
            if context.at_lower_bound:
                return
            yield


def _try_rules(context: SearchContext) -> Iterator[None]:
    built: list[tuple[np.ndarray, np.ndarray]] = []

    def dispatch(rule: RuleName) -> Iterator[int | None]:
        dispatcher = Dispatcher(context.arrays, rule)
        yield from dispatcher.build()
        built.append((dispatcher.state.starts, dispatcher.state.choices))
        yield 1

    for _ in interleave(context, map(dispatch, dict.fromkeys(_LIKELY_WINNERS + RULE_NAMES))):
        while built:
            context.offer(*built.pop())
        if context.at_lower_bound:
            return
        if not -_GRACE_SECONDS < context.seconds_left <= 0:
            yield


def _population_size(context: SearchContext, budget: TimeBudget) -> int:
    """As many as the time allows to converge."""
    return min(max(int(_MEMBERS * math.sqrt(budget.work) / (context.shop.size**2 + 10_000)), 3), 60)

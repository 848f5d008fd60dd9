"""What GLS and HEA share: a population in which every member has been through local search."""

from collections.abc import Generator, Iterator
from typing import ClassVar

import numpy as np
from pydantic import Field

from jssp_core.dispatch.dispatcher import Dispatcher
from jssp_core.genetic.chromosome import Gene, diversity, genes_of
from jssp_core.genetic.improving import improve_each
from jssp_core.genetic.operators import JOX, breed, new_scratch
from jssp_core.model import Instance
from jssp_core.runtime.algorithm import Algorithm, sample_context
from jssp_core.runtime.budget import Budget
from jssp_core.runtime.context import SearchContext
from jssp_core.runtime.randomness import new_stream
from jssp_core.search.descent import LocalSearch
from jssp_core.solvers.fallback import with_fallback

# The most that a first schedule leaves to chance, in choices. Local search can mend about so many.
_RANDOM_CHOICES = 200


class Memetic(Algorithm):
    counts_generations: ClassVar[bool] = True
    default_budget: ClassVar[Budget] = Budget(generations=100)

    population: int = Field(20, ge=2, le=400, title="Population", description="Schedules in each generation.")

    def improve(self, search: LocalSearch, stream: np.ndarray) -> Iterator[int]:
        raise NotImplementedError

    def pair(self, values: np.ndarray, random: np.random.Generator) -> np.ndarray:
        """The parents, two by two."""
        raise NotImplementedError

    def survivors(self, values: np.ndarray, parents: np.ndarray) -> np.ndarray:
        """Who goes on. `values` has the population's, followed by those of the children of `parents`."""
        raise NotImplementedError

    def compile(self, sample: Instance, kernels: object) -> None:
        context = sample_context(sample)
        search = type(self)(population=2).search(context)
        while context.generation < 1:
            next(search)

    def search(self, context: SearchContext) -> Iterator[None]:
        random, stream, scratch = (
            np.random.default_rng(context.seed),
            new_stream(context.seed),
            new_scratch(context.arrays),
        )
        genes = yield from self._first_population(context, stream)
        values = yield from self._educate(context, genes)
        while True:
            context.end_generation(float(values.mean()), diversity(genes))
            yield
            parents = self.pair(values, random)
            children = genes[parents]
            breed(context.arrays, scratch, stream, children, JOX, 1.0, 0.0)
            values = np.concatenate([values, (yield from self._educate(context, children))])
            chosen = self.survivors(values, parents)
            genes, values = np.concatenate([genes, children])[chosen], values[chosen]

    def _first_population(self, context: SearchContext, stream: np.ndarray) -> Generator[None, None, np.ndarray]:
        """Non-delay and active schedules by WMDD, each with more random choices than the one before."""
        genes = np.zeros((self.population, context.shop.size), Gene)
        for member in range(self.population):
            chance = min(1.0, _RANDOM_CHOICES / context.shop.size) * member / self.population
            dispatcher = Dispatcher(context.arrays, "wmdd", 1 - chance)
            yield from with_fallback(context, dispatcher.build(active=member % 2 == 1, stream=stream))
            genes[member] = context.arrays.job[dispatcher.state.order]
            context.offer(dispatcher.state.starts, dispatcher.state.choices)
            yield
        if context.start is not None:
            genes[-1] = genes_of(context.start)
        return genes

    def _educate(self, context: SearchContext, genes: np.ndarray) -> Generator[None, None, np.ndarray]:
        def improve(search: LocalSearch, member: int) -> Iterator[int]:
            return self.improve(search, new_stream(context.seed, context.generation + 1, member))

        values = np.zeros(len(genes))
        yield from improve_each(context, genes, values, improve, "active")
        return values


def distinct_first(values: np.ndarray) -> np.ndarray:
    """Places from the best value to the worst, with repeats of a value last: they are most likely copies."""
    order = values.argsort(kind="stable")
    repeats = np.append(False, np.diff(values[order]) == 0)
    return order[repeats.argsort(kind="stable")]

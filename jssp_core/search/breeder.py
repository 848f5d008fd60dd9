"""Makes children for a population, on one thread.

A child is a parent whose later part is rebuilt by beam search, or takes each job's times from one of two parents, or
is a parent with a job or two shifted in time. A short annealing run then repairs and improves it.
"""

import math
from collections.abc import Generator, Iterator

import numpy as np

from jssp_core.runtime.arrays import LATE_JOBS, MAKESPAN, MAX_LATENESS, TARDINESS, TWT, ShopArrays
from jssp_core.runtime.context import SearchContext
from jssp_core.runtime.randomness import new_stream
from jssp_core.search.annealing import anneal
from jssp_core.search.graph import BEST, load, new_graph
from jssp_core.search.lagrangian_beam import LagrangianBeamSearch
from jssp_core.search.population import Member, Population

# Temperatures, in mean durations at mean weight.
_HOT, _COLD = 1.5, 0.4
_SWAPS_AN_OPERATION = 25
_SHIFT_CHANCE = 0.25
_SHIFT_DURATIONS = 5
_RESCUE_CHANCE = 0.7
_INITIAL_SHARE = 0.25
_WIDTH = 4.5
# With this few jobs, weights are disturbed in full. With more, the beams differ enough by themselves.
_FEW_JOBS = 14
_MOST_KEPT = 0.6
_MOST_BEAM_ROWS = 4_000_000  # width × operations
# A rough time for one step of an inner loop, by which work is cut down to fit a short run on a large shop.
_STEP_SECONDS = 1.5e-9


class TimeBudget:
    """The run's time as seen from the start of the search. Its limit may be raised along the way."""

    def __init__(self, context: SearchContext) -> None:
        self._context, self._began = context, context.seconds

    @property
    def seconds(self) -> float:
        return max((self._context.budget.time_limit or 0.0) - self._began, 1e-3)

    @property
    def work(self) -> float:
        return self.seconds * self._context.threads

    @property
    def share_left(self) -> float:
        return min(max(self._context.seconds_left / self.seconds, 0.0), 1.0)


class Breeder:
    def __init__(self, context: SearchContext, budget: TimeBudget, population: Population, number: int) -> None:
        self._context, self._budget, self._shop, self._population = context, budget, context.arrays, population
        # The work so far is part of the seed, so that a run taken up again does not repeat itself.
        self._random = np.random.default_rng([context.seed, number, context.evaluations])
        self._stream = new_stream(context.seed, number, context.evaluations)
        self._graph = new_graph(context.arrays)
        self._beam_search = LagrangianBeamSearch(context.arrays, population.members[0].times, self._random)
        self._mean_duration = float(context.arrays.duration[context.arrays.duration > 0].mean())
        self._seconds_a_width = math.inf

    def run(self) -> Iterator[int | None]:
        context, budget, population = self._context, self._budget, self._population
        yield from self._beam_search.initialise(0.15 * budget.seconds / _STEP_SECONDS)
        share, lead = _rebuilding_share(self._shop), 0.0
        while True:
            began, members = context.seconds, population.members
            mother, father = (members[place] for place in self._random.integers(len(members), size=2))
            initial = not population.initialised and budget.share_left > 1 - 2 * _INITIAL_SHARE
            if initial or lead <= 0:
                times = yield from self._rebuilt(mother, initial=initial)
                yield from self._anneal(self._shop, times, effort=0.3)
                lead += 0.0 if initial else (1 - share) * (context.seconds - began)
            else:
                yield from self._breed(mother, father)
                lead -= share * (context.seconds - began)
            population.offer(
                Member(float(self._graph.values[BEST]), self._graph.best_starts.copy(), self._graph.choices)
            )

    def _breed(self, mother: Member, father: Member) -> Iterator[int]:
        if self._shop.objective == LATE_JOBS and self._random.random() < _RESCUE_CHANCE:
            yield from self._rescue(mother)
        else:
            shifts = mother is father or self._random.random() < _SHIFT_CHANCE
            starts = self._shifted(mother) if shifts else self._crossed(mother, father)
            effort = 4.0 if self._shop.objective in (MAKESPAN, MAX_LATENESS) else 1.0
            yield from self._anneal(self._shop, starts + self._shop.duration / 2, effort)

    def _rebuilt(self, parent: Member, *, initial: bool) -> Generator[None, None, np.ndarray]:
        context, size = self._context, self._context.shop.size
        width, kept = self._width(initial), 0.0 if initial else self._random.uniform(0, _MOST_KEPT)
        noise = self._random.random() * min(1.0, _FEW_JOBS / len(self._shop.due)) ** 2
        began = context.seconds
        times = yield from self._beam_search.rebuild(
            parent.times, np.sort(parent.times)[int(kept * size)], width, noise
        )
        self._seconds_a_width = max(context.seconds - began, 1e-6) / (width * (1 - kept))
        return times

    def _width(self, initial: bool) -> int:
        """More time goes in equal parts into wider beams and into more of them. The first is narrow, to be timed."""
        budget, size, pace = self._budget, self._context.shop.size, self._seconds_a_width
        if pace == math.inf:
            return 1 + min(20, 20_000 // size)
        seconds = _WIDTH * _rebuilding_share(self._shop) * math.sqrt(budget.work * pace)
        seconds = min(seconds, 0.7 * budget.seconds * budget.share_left)
        if initial:
            seconds = min(seconds, _INITIAL_SHARE * budget.work / self._population.size)
        return max(1, int(min(seconds / pace, _MOST_BEAM_ROWS / size, 4 * size)))

    def _crossed(self, mother: Member, father: Member) -> np.ndarray:
        from_mother = self._random.random(len(self._shop.due)) < 0.5
        return np.where(from_mother[self._shop.job], mother.times, father.times)

    def _shifted(self, parent: Member) -> np.ndarray:
        shifts = np.zeros(len(self._shop.due))
        shifts[self._random.integers(len(shifts), size=2)] = self._random.uniform(-1, 1, 2)
        return parent.times + _SHIFT_DURATIONS * self._mean_duration * shifts[self._shop.job]

    def _rescue(self, parent: Member) -> Iterator[int]:
        """A count of late jobs gives annealing no slope to follow. So pick the jobs that are to be on time, one more
        than in the parent, put all others last, and anneal the tardiness of the picked."""
        shop, random = self._shop, self._random
        work = shop.remaining[shop.first[:-1]]
        picked = (parent.times + shop.duration)[shop.first[1:] - 1] <= shop.due + shop.tolerance
        slack = shop.due - shop.release - work + shop.tolerance
        merit = shop.weight / (work + self._mean_duration) * random.random(len(work))
        hopeful = np.argmax(merit * (~picked & (slack >= 0)))
        if random.random() < 0.5:
            picked[np.argmin(np.where(picked, merit, np.inf))] = False
        picked[hopeful] = True
        picked &= np.isfinite(shop.due)
        alone = shop.release[hopeful] + work[hopeful] - shop.remaining + random.random() * slack[hopeful]
        times = np.where(shop.job == hopeful, alone, parent.times) + shop.duration / 2
        times += ~picked[shop.job] * 2 * parent.times.max()
        yield from self._anneal(shop._replace(objective=TWT, weight=shop.weight * picked), times, effort=0.2)
        load(shop, self._graph, self._graph.best_starts)

    def _anneal(self, shop: ShopArrays, times: np.ndarray, effort: float) -> Iterator[int]:
        size, unit = len(shop.job), _bad_swap(shop, self._mean_duration)
        swaps = min(effort * _SWAPS_AN_OPERATION * max(size, 150), 0.01 * self._budget.work / (_STEP_SECONDS * size))
        load(shop, self._graph, times)
        yield from anneal(shop, self._graph, self._stream, math.ceil(swaps), _HOT * unit, _COLD * unit)


def _rebuilding_share(shop: ShopArrays) -> float:
    """Of the time. Beam search is at its best on a sum of times in a large shop, and annealing elsewhere."""
    if shop.objective in (MAKESPAN, MAX_LATENESS, LATE_JOBS):
        return 0.1
    return min(0.95, 0.05 + (len(shop.job) / 530) ** 2)


def _bad_swap(shop: ShopArrays, mean_duration: float) -> float:
    """About what one costs."""
    if shop.objective in (MAKESPAN, MAX_LATENESS):
        return 0.25 * mean_duration
    if shop.objective == TARDINESS:
        return mean_duration
    return float(shop.weight.mean() or 1.0) * (0.1 if shop.objective == LATE_JOBS else mean_duration)

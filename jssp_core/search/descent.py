"""Descent, iterated local search and tabu search, all over swaps of critical arcs.

Each is a generator that yields how many swaps it has tried, and leaves its result in `graph.best_starts`.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jssp_core.runtime.arrays import LATE_JOBS, TARDINESS, ShopArrays, takes_largest
from jssp_core.runtime.kernel import Index, inline_kernel, kernel
from jssp_core.runtime.randomness import below
from jssp_core.runtime.timing import is_general
from jssp_core.search.graph import (
    BEST,
    CURRENT,
    Graph,
    list_critical_jobs,
    load,
    new_graph,
    swap_if_below,
    tight_before,
)
from jssp_core.search.interleaving import swaps_per_step, work_a_pass

# In a large shop a search gives up after it has worked out this many operations' times.
_MOST_WORK = 300_000_000
_KICK_SWAPS = 6
_TENURE = 8
# Tabu search samples this many arcs. Among all of them some swap always changes almost nothing, and it would stall.
_CANDIDATES = 16


class PathWeights(NamedTuple):
    """By node: how fast the objective rises with its end, and how much of that passes through its machine's arc."""

    whole: np.ndarray
    on_machine: np.ndarray


class LocalSearch:
    def __init__(self, shop: ShopArrays, starts: np.ndarray, choices: np.ndarray | None = None) -> None:
        self._shop, self.graph = shop, new_graph(shop)
        self._weights = PathWeights(np.zeros(len(self.graph.ends)), np.zeros(len(self.graph.ends)))
        self._swaps_left = _MOST_WORK // work_a_pass(shop)
        load(shop, self.graph, starts, choices)

    @property
    def value(self) -> float:
        return float(self.graph.values[BEST])

    def descend(self, most_swaps: int) -> Iterator[int]:
        """Keeps every swap that lowers the objective, until none does or `most_swaps` have been tried."""
        stop_at, improved = max(0, self._swaps_left - most_swaps), True
        while improved and self._swaps_left > stop_at:
            turn = min(swaps_per_step(self._shop), self._swaps_left - stop_at)
            tried, improved = _descend(self._shop, self.graph, self._weights, turn)
            self._swaps_left -= tried
            yield tried

    def iterate(self, stream: np.ndarray, kicks: int) -> Iterator[int]:
        """Descends; then, again and again, makes a few random swaps in the best schedule and descends from there."""
        yield from self.descend(self._swaps_left)
        for _ in range(kicks):
            if self._swaps_left <= 0:
                return
            if self.graph.values[CURRENT] > self.value:
                load(self._shop, self.graph, self.graph.best_starts)
            for _ in range(_KICK_SWAPS):
                _kick(self._shop, self.graph, self._weights, stream)
            yield from self.descend(self._swaps_left)

    def tabu(self, stream: np.ndarray, patience: int) -> Iterator[int]:
        """Makes the best allowed swap of a sample, good or bad, until `patience` in a row bring no new best."""
        # By operation: whom it last overtook, and until which iteration that may not be undone.
        overtook, until = np.zeros(len(self._shop.job), Index), np.zeros(len(self._shop.job), np.int64)
        iteration, give_up = 0, patience
        while iteration < give_up and self._swaps_left > 0:
            iteration, give_up, tried = _tabu(
                self._shop,
                self.graph,
                self._weights,
                stream,
                (overtook, until),
                (iteration, give_up, patience),
                swaps_per_step(self._shop),
            )
            self._swaps_left -= tried
            yield tried


@kernel
def list_critical_arcs(shop: ShopArrays, graph: Graph, weights: PathWeights) -> int:
    """Follows all the longest paths in one backward pass. Writes the arcs into `graph.arcs`, the latest first."""
    for node in range(len(weights.whole)):
        weights.whole[node] = 0.0
    jobs, count = list_critical_jobs(shop, graph), 0
    for place in range(jobs):
        job = graph.critical[place]
        weight = 1 / jobs if takes_largest(shop) else 1.0 if shop.objective == TARDINESS else shop.weight[job]
        weights.whole[shop.first[job + 1] - 1] = weight
    for place in range(len(graph.order) - 1, -1, -1):
        op = graph.arcs[Index(count)] = graph.order[Index(place)]
        before, swappable = tight_before(shop, graph, op)
        weights.whole[before] += weights.whole[op]
        weights.on_machine[op] = weights.whole[op] * swappable
        count += weights.on_machine[op] > 0
    return count


@inline_kernel
def _least_change(shop: ShopArrays, graph: Graph, weights: PathWeights, second: int) -> float:
    """A swap changes the objective by at least what it does to the present longest paths. That rules most swaps out."""
    if shop.objective == LATE_JOBS or is_general(shop):
        return -np.inf  # A count does not rise in step with the paths, and nor do changeovers or closed hours.
    first, ends = graph.machine_before[second], graph.ends
    second_end = max(ends[graph.job_before[second]], ends[graph.machine_before[first]]) + shop.duration[second]
    first_end = max(ends[graph.job_before[first]], second_end) + shop.duration[first]
    onward = weights.on_machine[graph.machine_after[second]]
    return (
        (weights.whole[first] - weights.on_machine[second]) * (first_end - ends[first])
        + (weights.whole[second] - onward) * (second_end - ends[second])
        + onward * (first_end - ends[second])
    )


@kernel
def _descend(shop: ShopArrays, graph: Graph, weights: PathWeights, swaps: int) -> tuple[int, bool]:
    """Goes round the arcs from the earliest. Returns the swaps tried, and whether there may be more to gain."""
    tried, failures, place = 0, 0, 0
    arcs = list_critical_arcs(shop, graph, weights)
    while failures < arcs:
        if tried >= swaps and failures == 0:
            return tried, True
        place, failures = (place + 1) % arcs, failures + 1
        second, goal = graph.arcs[arcs - 1 - place], graph.values[CURRENT] - 1e-12 * abs(graph.values[CURRENT])
        if _least_change(shop, graph, weights, second) < 0:
            tried += 1
            if swap_if_below(shop, graph, second, goal) < goal:
                arcs, failures = list_critical_arcs(shop, graph, weights), 0
            elif tried >= 10 * swaps:
                break
    return tried, False


@kernel
def _kick(shop: ShopArrays, graph: Graph, weights: PathWeights, stream: np.ndarray) -> None:
    arcs = list_critical_arcs(shop, graph, weights)
    if arcs:
        swap_if_below(shop, graph, graph.arcs[below(stream, arcs)], np.inf)


@kernel
def _tabu(
    shop: ShopArrays,
    graph: Graph,
    weights: PathWeights,
    stream: np.ndarray,
    memory: tuple[np.ndarray, np.ndarray],
    counters: tuple[int, int, int],
    swaps: int,
) -> tuple[int, int, int]:
    (overtook, until), (iteration, give_up, patience), tried = memory, counters, 0
    while iteration < give_up and tried < swaps:
        iteration += 1
        arcs, best = list_critical_arcs(shop, graph, weights), graph.values[BEST]
        if arcs == 0:
            return iteration, iteration, tried
        chosen, lowest = graph.arcs[below(stream, arcs)], np.inf
        for place in range(min(arcs, _CANDIDATES)):
            drawn = place + below(stream, arcs - place)
            second, graph.arcs[drawn] = graph.arcs[drawn], graph.arcs[place]
            first = graph.machine_before[second]
            # A forbidden swap is allowed if it gives a new best.
            to_beat = min(lowest, best) if overtook[first] == second and until[first] > iteration else lowest
            if graph.values[CURRENT] + _least_change(shop, graph, weights, second) < to_beat:
                value, tried = swap_if_below(shop, graph, second, -np.inf), tried + 1
                if value < to_beat:
                    chosen, lowest = second, value
        overtook[chosen], until[chosen] = graph.machine_before[chosen], iteration + _TENURE + below(stream, _TENURE)
        tried += 1
        if swap_if_below(shop, graph, chosen, np.inf) < best:
            give_up = iteration + patience
    return iteration, give_up, tried

"""Simulated annealing over swaps of critical arcs."""

import math
from collections.abc import Iterator

import numpy as np

from jssp_core.runtime.arrays import ShopArrays
from jssp_core.runtime.kernel import Index, inline_kernel, kernel
from jssp_core.runtime.randomness import below, uniform
from jssp_core.search.graph import CURRENT, Graph, keep_swap, list_critical_jobs, tight_before, try_swap, undo_swap
from jssp_core.search.interleaving import swaps_per_step


def anneal(shop: ShopArrays, graph: Graph, stream: np.ndarray, swaps: int, hot: float, cold: float) -> Iterator[int]:
    """Cools from `hot` to `cold`. Yields how many swaps it has tried since the last yield."""
    cooling, turn = (cold / hot) ** (1 / swaps), swaps_per_step(shop)
    for done in range(0, swaps, turn):
        yield _anneal(shop, graph, stream, min(turn, swaps - done), hot * cooling**done, cooling)


@kernel
def _anneal(shop: ShopArrays, graph: Graph, stream: np.ndarray, swaps: int, temperature: float, cooling: float) -> int:
    critical_jobs, arcs, tried = list_critical_jobs(shop, graph), 0, 0
    for _ in range(swaps):
        temperature *= cooling
        if arcs == 0 and critical_jobs > 0:
            arcs = _list_path(shop, graph, graph.critical[below(stream, critical_jobs)])
        if arcs == 0:
            continue
        drawn = below(stream, arcs)
        arcs, tried = arcs - 1, tried + 1
        second, graph.arcs[drawn] = graph.arcs[drawn], graph.arcs[arcs]
        value = try_swap(shop, graph, second)
        rise = (value - graph.values[CURRENT]) / temperature
        if rise <= 0 or (rise < 12 and uniform(stream) < math.exp(-rise)):
            keep_swap(shop, graph, second, value)
            critical_jobs, arcs = list_critical_jobs(shop, graph), 0
        else:
            undo_swap(graph, second)
    return tried


@inline_kernel
def _list_path(shop: ShopArrays, graph: Graph, job: int) -> int:
    """Writes the critical arcs of the job's longest path into `graph.arcs`, and returns how many they are."""
    count, op = Index(0), Index(shop.first[job + 1] - 1)
    while op < len(shop.job):
        graph.arcs[count] = op
        op, swappable = tight_before(shop, graph, op)
        count = Index(count + swappable)
    return int(count)

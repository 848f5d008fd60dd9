"""Longest paths and critical arcs of a classic shop's schedule, in plain Python, for people to look at."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from jssp_core.model import InputError, Schedule
from jssp_core.runtime.arrays import ShopArrays, as_arrays
from jssp_core.runtime.kernel import Index, kernel
from jssp_core.search.graph import BEST, Graph, list_critical_jobs, load, new_graph, swap_if_below


class Arc(NamedTuple):
    """Two operations, numbered as in the shop's arrays: `second` waits for `first` to leave the machine."""

    first: int
    second: int


def longest_paths(schedule: Schedule, objective: str = "twt") -> dict[int, list[int]]:
    """For each critical job, the chain of operations that fixes its end, the earliest first.

    Operations are taken to start as early as the machines' orders allow.
    """
    shop, graph = _graph_of(schedule, objective)
    paths = {}
    for job in graph.critical[: _list_critical_jobs(shop, graph)].tolist():
        path, op = [], int(shop.first[job + 1]) - 1
        while op < len(shop.job):
            path.append(op)
            in_job, on_machine = int(graph.job_before[op]), int(graph.machine_before[op])
            op = on_machine if graph.ends[on_machine] > graph.ends[in_job] + shop.tolerance else in_job
        paths[job] = path[::-1]
    return paths


def critical_arcs(schedule: Schedule, objective: str = "twt") -> list[Arc]:
    """The machines' arcs on those paths, the earliest first."""
    job_of = schedule.shop.job_of
    pairs = {Arc(*pair) for path in longest_paths(schedule, objective).values() for pair in pairwise(path)}
    arcs = (arc for arc in pairs if job_of[arc.first] != job_of[arc.second])
    return sorted(arcs, key=lambda arc: (schedule.starts[arc.first], arc))


def swapped(schedule: Schedule, arc: Arc) -> Schedule:
    """The schedule with a critical arc's operations in the other order, and everything as early as it can be."""
    shop, graph = _graph_of(schedule, "twt")
    first, second = arc
    if graph.machine_before[second] != first or graph.ends[first] <= graph.ends[graph.job_before[second]]:
        raise InputError("Only an operation that waits for the other one on their machine can be swapped with it.")
    graph.values[BEST] = np.inf
    swap_if_below(shop, graph, Index(second), np.inf)
    return Schedule(schedule.shop, graph.best_starts)


@kernel
def _list_critical_jobs(shop: ShopArrays, graph: Graph) -> int:
    return list_critical_jobs(shop, graph)


def _graph_of(schedule: Schedule, objective: str) -> tuple[ShopArrays, Graph]:
    shop = as_arrays(schedule.shop, objective)
    graph = new_graph(shop)
    load(shop, graph, schedule.starts)
    return shop, graph

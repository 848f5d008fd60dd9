"""A schedule as a disjunctive graph, and the N1 neighbourhood: swapping the two operations of a critical arc.

An operation starts when the one before it in its job and the one before it on its machine have both ended. The arc
from the later of the two is tight, and following tight arcs back from a job's end gives its longest path. A critical
arc is a machine's arc on the longest path of a job whose earlier end could lower the objective. It is named by its
second operation.

Nodes are the operations, then one for each job that ends at its release, then one for each machine that ends at its
available time. So every operation has both predecessors, and no loop needs to test for a missing one.
"""

from typing import NamedTuple

import numpy as np

from jssp_core.runtime.arrays import Index, ShopArrays, job_cost, score, takes_largest
from jssp_core.runtime.kernel import inline_kernel, kernel

CURRENT, BEST = range(2)


class Graph(NamedTuple):
    # By node.
    job_before: np.ndarray
    machine_before: np.ndarray  # For a step of duration 0, which is on no machine, the same as `job_before`.
    machine_after: np.ndarray
    ends: np.ndarray
    delayed: np.ndarray
    # By operation.
    order: np.ndarray  # topological: each operation comes after both its predecessors
    place: np.ndarray  # in that order
    kept_ends: np.ndarray  # what `ends` go back to when a swap is undone
    best_starts: np.ndarray
    arcs: np.ndarray
    spare: np.ndarray
    # By job.
    completions: np.ndarray
    critical: np.ndarray
    values: np.ndarray  # CURRENT and BEST


def new_graph(shop: ShopArrays) -> Graph:
    size, jobs = len(shop.job), len(shop.due)
    ends = np.concatenate([np.zeros(size), shop.release, shop.available])
    job_before = np.arange(-1, len(ends) - 1).astype(Index)
    job_before[shop.first[:-1]] = size + np.arange(jobs)
    return Graph(
        job_before=job_before,
        machine_before=job_before.copy(),
        machine_after=job_before.copy(),
        ends=ends,
        delayed=np.zeros(len(ends), np.uint8),
        order=np.zeros(size, Index),
        place=np.zeros(size, Index),
        kept_ends=np.zeros(size),
        best_starts=np.zeros(size),
        arcs=np.zeros(size + 1, Index),
        spare=np.zeros(size, Index),
        completions=np.zeros(jobs),
        critical=np.zeros(jobs + 1, Index),
        values=np.zeros(2),
    )


def load(shop: ShopArrays, graph: Graph, times: np.ndarray) -> None:
    """Each machine takes its operations in the order of `times`, which need not be a feasible schedule."""
    _link(shop, graph, shop.job[times.argsort(kind="stable")])


@kernel
def _link(shop: ShopArrays, graph: Graph, genes: np.ndarray) -> None:
    machine_nodes, next_op = len(shop.job) + len(shop.due), graph.critical
    for node in range(machine_nodes, len(graph.ends)):
        graph.machine_before[node] = node
    for job in range(len(shop.due)):
        next_op[job] = shop.first[job]
    for place in range(len(genes)):
        op = next_op[genes[place]]
        next_op[genes[place]] += 1
        graph.order[place], graph.place[op] = op, place
        if shop.duration[op] > 0:
            # A machine's operations form a ring with its own node.
            node = Index(machine_nodes + shop.machine[op])
            _join(graph, graph.machine_before[node], op)
            _join(graph, op, node)
    graph.values[BEST] = np.inf
    _keep(shop, graph, _evaluate(shop, graph, 0))


@kernel
def swap_if_below(shop: ShopArrays, graph: Graph, second: int, limit: float) -> float:
    """Returns the value after the swap, and keeps the swap only if that is below `limit`."""
    value = try_swap(shop, graph, second)
    if value < limit:
        keep_swap(shop, graph, second, value)
    else:
        undo_swap(graph, second)
    return value


@inline_kernel
def try_swap(shop: ShopArrays, graph: Graph, second: int) -> float:
    """The objective's value with `second` ahead of the operation before it. Follow with `keep_swap` or `undo_swap`."""
    first = graph.machine_before[second]
    _exchange(graph, first, second)
    # Only `second` is out of place in the topological order, so its end is worked out first.
    _update_end(shop, graph, second)
    return _evaluate(shop, graph, graph.place[first])


@inline_kernel
def undo_swap(graph: Graph, second: int) -> None:
    _exchange(graph, second, graph.machine_after[second])
    for op in range(len(graph.kept_ends)):
        graph.ends[op] = graph.kept_ends[op]


@inline_kernel
def keep_swap(shop: ShopArrays, graph: Graph, second: int, value: float) -> None:
    """Mends the order: the overtaken operation, and all that it holds up, move to just behind `second`."""
    first = graph.machine_after[second]
    stay, moved = graph.place[first], Index(1)
    graph.spare[0], graph.delayed[first] = first, 1
    for place in range(stay + 1, graph.place[second] + 1):
        op = graph.order[Index(place)]
        delayed = graph.delayed[op] = graph.delayed[graph.job_before[op]] | graph.delayed[graph.machine_before[op]]
        graph.order[stay], graph.place[op], graph.spare[moved] = op, stay, op
        stay, moved = Index(stay + 1 - delayed), Index(moved + delayed)
    for count in range(moved):
        op = graph.spare[count]
        graph.order[stay + count], graph.place[op], graph.delayed[op] = op, stay + count, 0
    _keep(shop, graph, value)


@inline_kernel
def list_critical_jobs(shop: ShopArrays, graph: Graph) -> int:
    """Writes them into `graph.critical`, and returns how many they are."""
    count = Index(0)
    floor = graph.values[CURRENT] - shop.tolerance if takes_largest(shop) else 0.0
    for job in range(len(shop.due)):
        graph.critical[count] = job
        count = Index(count + (job_cost(shop, job, graph.ends[Index(shop.first[job + 1] - 1)]) > floor))
    return count


@inline_kernel
def tight_before(shop: ShopArrays, graph: Graph, op: int) -> tuple[int, bool]:
    """The node that `op` waits for, and whether they can be swapped.

    A tie goes to the job. Then no other path leads from one to the other, and a swap can never close a cycle.
    """
    in_job, on_machine = graph.job_before[op], graph.machine_before[op]
    waits = graph.ends[on_machine] > graph.ends[in_job]
    return Index(in_job + waits * (np.int64(on_machine) - in_job)), waits & (on_machine < len(shop.job))


@inline_kernel
def _exchange(graph: Graph, first: int, second: int) -> None:
    before, after = graph.machine_before[first], graph.machine_after[second]
    _join(graph, before, second)
    _join(graph, second, first)
    _join(graph, first, after)


@inline_kernel
def _join(graph: Graph, first: int, second: int) -> None:
    graph.machine_after[first], graph.machine_before[second] = second, first


@inline_kernel
def _start_of(graph: Graph, op: int) -> float:
    return max(graph.ends[graph.job_before[op]], graph.ends[graph.machine_before[op]])


@inline_kernel
def _update_end(shop: ShopArrays, graph: Graph, op: int) -> None:
    graph.ends[op] = _start_of(graph, op) + shop.duration[op]


@inline_kernel
def _evaluate(shop: ShopArrays, graph: Graph, first_place: int) -> float:
    for place in range(np.uint64(first_place), np.uint64(len(graph.order))):
        _update_end(shop, graph, graph.order[place])
    for job in range(len(shop.due)):
        graph.completions[job] = graph.ends[Index(shop.first[job + 1] - 1)]
    return score(shop, graph.completions)


@inline_kernel
def _keep(shop: ShopArrays, graph: Graph, value: float) -> None:
    graph.values[CURRENT] = value
    for op in range(len(shop.job)):
        graph.kept_ends[op] = graph.ends[op]
    if value < graph.values[BEST]:
        graph.values[BEST] = value
        for op in range(len(shop.job)):
            graph.best_starts[op] = _start_of(graph, op)

"""A schedule as a disjunctive graph, and the N1 neighbourhood: swapping the two operations of a critical arc.

An operation starts when the one before it in its job and the one before it on its machine have both ended. The arc
from the later of the two is tight, and following tight arcs back from a job's end gives its longest path. A critical
arc is a machine's arc on the longest path of a job whose earlier end could lower the objective. It is named by its
second operation.

Nodes are the operations, then one for each job that ends at its release, then one for each machine that ends at its
available time. So every operation has both predecessors, and no loop needs to test for a missing one.

In a general shop each operation stays on the machine that it was loaded with. It also waits for its parts, and an arc
is as long as its changeover or its wait.
"""

from typing import NamedTuple

import numpy as np

from jssp_core.model import Instance, Schedule
from jssp_core.runtime.arrays import GeneralArrays, ShopArrays, as_arrays, as_schedule, job_cost, score, takes_largest
from jssp_core.runtime.kernel import Index, inline_kernel, kernel, shop_kernel
from jssp_core.runtime.timing import (
    earliest_start,
    end_of,
    family_of,
    first_family,
    is_general,
    is_unlimited,
    open_time,
    part_at,
    part_links,
    start_time,
    unblocked_job,
    wait_after,
)

CURRENT, BEST = range(2)


class Graph(NamedTuple):
    # By node.
    job_before: np.ndarray
    machine_before: np.ndarray  # For a step of duration 0, which is on no machine, the same as `job_before`.
    machine_after: np.ndarray
    ends: np.ndarray
    delayed: np.ndarray
    # By operation.
    choices: np.ndarray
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
        choices=np.arange(size, dtype=Index),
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


def load(shop: ShopArrays, graph: Graph, times: np.ndarray, choices: np.ndarray | None = None) -> None:
    """Each machine takes its operations in the order of `times`, which need not be a feasible schedule.

    Without `choices`, operations stay where they were, which at first is on their quickest machines.
    """
    if choices is not None:
        graph.choices[:] = choices
    _link(shop, graph, shop.job[times.argsort(kind="stable")])


def retimed(shop: Instance, times: np.ndarray, choices: np.ndarray) -> Schedule:
    """Every machine takes its operations in the order of `times`, each as early as it can."""
    arrays = as_arrays(shop)
    graph = new_graph(arrays)
    load(arrays, graph, times, choices)
    return as_schedule(shop, graph.best_starts, choices)


@kernel
def _link(shop: ShopArrays, graph: Graph, genes: np.ndarray) -> None:
    machine_nodes, next_op, wanted, place = len(shop.job) + len(shop.due), graph.critical, graph.spare, 0
    for node in range(machine_nodes, len(graph.ends)):
        graph.machine_before[node] = node
    for job in range(len(shop.due)):
        next_op[job] = wanted[job] = shop.first[job]
    for gene in genes:
        wanted[gene] += 1
        while next_op[gene] < wanted[gene]:
            job = unblocked_job(shop, next_op, gene)
            op = next_op[job]
            graph.order[place], graph.place[op], next_op[job], place = op, place, op + 1, place + 1
            machine = shop.machine[graph.choices[op]]
            node = Index(machine_nodes + machine)
            if shop.duration[graph.choices[op]] == 0:
                graph.machine_before[op] = graph.job_before[op]
            elif is_unlimited(shop, machine):
                graph.machine_before[op] = node
            else:
                # A machine's operations form a ring with its own node.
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
        delayed = graph.delayed[graph.job_before[op]] | graph.delayed[graph.machine_before[op]]
        for link in part_links(shop, op):
            part = part_at(shop, link)
            delayed |= graph.delayed[Index(shop.first[part + 1] - 1)]
        graph.delayed[op] = delayed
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
        count = Index(count + (job_cost(shop, job, _completion(shop, graph, job)) > floor))
    return count


def _classic_tight_before(shop: ShopArrays, graph: Graph, op: int) -> tuple[int, bool]:
    in_job, on_machine = graph.job_before[op], graph.machine_before[op]
    waits = graph.ends[on_machine] > graph.ends[in_job]
    return Index(in_job + waits * (np.int64(on_machine) - in_job)), waits & (on_machine < len(shop.job))


@shop_kernel(classic=_classic_tight_before)
def tight_before(shop: GeneralArrays, graph: Graph, op: int) -> tuple[int, bool]:
    """The node that `op` waits for, and whether they can be swapped.

    They can if that node is on its machine and ends strictly after all of its other predecessors. Then no other path
    leads from one to the other, and the swap cannot close a cycle.
    """
    (in_job, ready), on_machine, choice = _latest_in_job(shop, graph, op), graph.machine_before[op], graph.choices[op]
    arrival = open_time(shop, shop.machine[choice], ready)
    if shop.duration[choice] == 0 or _open_start(shop, graph, op, arrival) <= arrival:
        return in_job, False
    latest_end = graph.ends[graph.job_before[op]]
    for link in part_links(shop, op):
        part = part_at(shop, link)
        latest_end = max(latest_end, graph.ends[Index(shop.first[part + 1] - 1)])
    return on_machine, (graph.ends[on_machine] > latest_end) & (on_machine < len(shop.job))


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
def _completion(shop: ShopArrays, graph: Graph, job: int) -> float:
    last = Index(shop.first[job + 1] - 1)
    return graph.ends[last] + wait_after(shop, last)


@inline_kernel
def _latest_in_job(shop: ShopArrays, graph: Graph, op: int) -> tuple[int, float]:
    """Of the step before and the parts, the node that makes the operation ready, and when."""
    node = graph.job_before[op]
    ready = graph.ends[node] + (wait_after(shop, node) if node < len(shop.job) else -0.0)
    for link in part_links(shop, op):
        part = part_at(shop, link)
        if _completion(shop, graph, part) > ready:
            node, ready = Index(shop.first[part + 1] - 1), _completion(shop, graph, part)
    return node, ready


@inline_kernel
def _open_start(shop: ShopArrays, graph: Graph, op: int, arrival: float) -> float:
    choice, before = graph.choices[op] if is_general(shop) else op, graph.machine_before[op]
    machine = shop.machine[choice]
    mounted = family_of(shop, before) if before < len(shop.job) else first_family(shop, machine)
    return earliest_start(shop, choice, arrival, open_time(shop, machine, graph.ends[before]), mounted)


@inline_kernel
def _times(shop: ShopArrays, graph: Graph, op: int) -> tuple[float, float]:
    """The operation's start and end."""
    choice, ready = graph.choices[op] if is_general(shop) else op, _latest_in_job(shop, graph, op)[1]
    if is_general(shop) and shop.duration[choice] == 0:
        return ready, ready
    start = _open_start(shop, graph, op, open_time(shop, shop.machine[choice], ready))
    return start_time(shop, shop.machine[choice], start), end_of(shop, choice, start)


@inline_kernel
def _update_end(shop: ShopArrays, graph: Graph, op: int) -> None:
    graph.ends[op] = _times(shop, graph, op)[1]


@inline_kernel
def _evaluate(shop: ShopArrays, graph: Graph, first_place: int) -> float:
    for place in range(np.uint64(first_place), np.uint64(len(graph.order))):
        _update_end(shop, graph, graph.order[place])
    for job in range(len(shop.due)):
        graph.completions[job] = _completion(shop, graph, job)
    return score(shop, graph.completions)


@inline_kernel
def _keep(shop: ShopArrays, graph: Graph, value: float) -> None:
    graph.values[CURRENT] = value
    for op in range(len(shop.job)):
        graph.kept_ends[op] = graph.ends[op]
    if value < graph.values[BEST]:
        graph.values[BEST] = value
        for op in range(len(shop.job)):
            graph.best_starts[op] = _times(shop, graph, Index(op))[0]

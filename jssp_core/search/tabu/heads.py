"""The disjunctive graph with heads and tails: the longest paths into each operation, and out of it.

Nodes are the operations, then a source and a sink for each job, then one for each machine that closes its ring.
"""

from typing import Any, NamedTuple

import numpy as np

from jssp_core.model import Instance
from jssp_core.runtime.arrays import MAKESPAN, ShopArrays
from jssp_core.runtime.kernel import Index, inline_kernel, kernel
from jssp_core.runtime.timing import changeover, family_of, first_family, is_general

# `end` is the head and the duration, and `tail` is the duration and the tail. `setup` is the changeover before it.
NODE = np.dtype(
    [
        *((name, float) for name in ("end", "tail", "duration", "setup")),
        *((name, Index) for name in ("job_before", "job_after", "before", "after")),
        *((name, Index) for name in ("choice", "place", "family", "mark")),
    ],
    align=True,
)
_signed: Any = np.int64


class HeadsAndTails(NamedTuple):
    nodes: np.ndarray
    order: np.ndarray  # topological
    spare: np.ndarray


def fits(shop: Instance) -> bool:
    """Whether every step queues at a machine that never closes, and waits only for the step before it."""
    others = any(shop.open_times) or shop.unlimited.any() or shop.wait_after.any() or len(shop.parts[0])
    return not others and bool(shop.choices.duration.all())


def new_graph(shop: ShopArrays) -> HeadsAndTails:
    size, jobs = len(shop.job), len(shop.due)
    nodes = np.zeros(size + 2 * jobs + len(shop.available), NODE)
    sources, sinks, rings = size + np.arange(jobs), size + jobs + np.arange(jobs), slice(size + 2 * jobs, None)
    nodes["job_before"][1:size], nodes["job_after"][:size] = np.arange(size - 1), np.arange(1, size + 1)
    nodes["job_before"][shop.first[:-1]], nodes["job_after"][shop.first[1:] - 1] = sources, sinks
    # The infinite ones say that no path leads into a source, or out of a sink.
    nodes["end"][sources], nodes["tail"][sources] = shop.release, np.inf
    nodes["end"][sinks], nodes["tail"][sinks] = np.inf, 0.0 if shop.objective == MAKESPAN else -shop.due
    nodes["end"][rings], nodes["tail"][rings] = shop.available, -np.inf
    return HeadsAndTails(nodes, np.zeros(size, Index), np.zeros(size, Index))


@inline_kernel
def ring_of(shop: ShopArrays, machine: int) -> int:
    return Index(len(shop.job) + 2 * len(shop.due) + machine)


@kernel
def load(shop: ShopArrays, graph: HeadsAndTails, order: np.ndarray, choices: np.ndarray) -> None:
    """Books the operations in a topological `order`."""
    nodes = graph.nodes
    for machine in range(len(shop.available)):
        ring = ring_of(shop, Index(machine))
        nodes[ring].before, nodes[ring].after, nodes[ring].family = ring, ring, first_family(shop, machine)
    for place in range(len(order)):
        op = graph.order[place] = order[place]
        nodes[op].place, nodes[op].family = place, family_of(shop, op)
        _put_in(shop, graph, op, choices[op], nodes[ring_of(shop, shop.machine[choices[op]])].before)
    _update(shop, graph, 0, len(order) - 1)


@inline_kernel
def no_path(shop: ShopArrays, graph: HeadsAndTails, source: int, target: int) -> bool:
    """True only if no path leads from one node to the other: along a path, heads grow and tails shrink."""
    first, second = graph.nodes[source], graph.nodes[target]
    by_heads = second.end - second.duration < first.end - shop.tolerance
    return (source != target) & (by_heads | (first.tail - first.duration < second.tail - shop.tolerance))


@inline_kernel
def setup_between(shop: ShopArrays, graph: HeadsAndTails, machine: int, first: int, second: int) -> float:
    if is_general(shop) and second >= len(shop.job):
        return 0.0
    return changeover(shop, machine, graph.nodes[first].family, graph.nodes[second].family)


@inline_kernel
def relocate(shop: ShopArrays, graph: HeadsAndTails, op: int, choice: int, ahead: int) -> None:
    """Moves the operation behind the node `ahead`, and mends the order, the heads and the tails."""
    nodes, size = graph.nodes, len(shop.job)
    first = last = _signed(nodes[op].place)
    _join(shop, graph, shop.machine[nodes[op].choice], nodes[op].before, nodes[op].after)
    _put_in(shop, graph, op, choice, ahead)
    if ahead < size and nodes[ahead].place > last:
        last = _signed(nodes[ahead].place)
        _reorder(graph, first, last, 1)
    elif nodes[op].after < size and nodes[nodes[op].after].place < first:
        first = _signed(nodes[nodes[op].after].place)
        _reorder(graph, last, first, -1)
    _update(shop, graph, first, last)


@inline_kernel
def _reorder(graph: HeadsAndTails, start: int, stop: int, way: int) -> None:
    """The operation at `start` passes the one at `stop`, and takes along all between them that must stay beyond it."""
    nodes, stay, moved = graph.nodes, start, 1
    graph.spare[0], nodes[graph.order[start]].mark = graph.order[start], 1
    for place in range(start + way, stop + way, way):
        op = graph.order[Index(place)]
        node = nodes[op]
        in_job, on_machine = (node.job_before, node.before) if way > 0 else (node.job_after, node.after)
        mark = node.mark = nodes[in_job].mark | nodes[on_machine].mark
        graph.order[Index(stay)], node.place, graph.spare[Index(moved)] = op, stay, op
        stay, moved = stay + way * (1 - _signed(mark)), moved + _signed(mark)
    for count in range(moved):
        op, place = graph.spare[count], stay + way * count
        graph.order[Index(place)], nodes[op].place, nodes[op].mark = op, place, 0


@inline_kernel
def _update(shop: ShopArrays, graph: HeadsAndTails, first: int, last: int) -> None:
    """Heads from one place in the order onward, and tails from another backward."""
    nodes = graph.nodes
    for place in range(first, len(graph.order)):
        node = nodes[graph.order[Index(place)]]
        free = nodes[node.before].end + node.setup if is_general(shop) else nodes[node.before].end
        node.end = max(nodes[node.job_before].end, free) + node.duration
    for place in range(last, -1, -1):
        node = nodes[graph.order[Index(place)]]
        onward = nodes[node.after].tail + nodes[node.after].setup if is_general(shop) else nodes[node.after].tail
        node.tail = max(nodes[node.job_after].tail, onward) + node.duration


@inline_kernel
def _put_in(shop: ShopArrays, graph: HeadsAndTails, op: int, choice: int, ahead: int) -> None:
    graph.nodes[op].choice, graph.nodes[op].duration = choice, shop.duration[choice]
    _join(shop, graph, shop.machine[choice], op, graph.nodes[ahead].after)
    _join(shop, graph, shop.machine[choice], ahead, op)


@inline_kernel
def _join(shop: ShopArrays, graph: HeadsAndTails, machine: int, first: int, second: int) -> None:
    graph.nodes[first].after, graph.nodes[second].before = second, first
    graph.nodes[second].setup = setup_between(shop, graph, machine, first, second)

"""Each machine's idle gaps: where an operation fits, and booking it there."""

from typing import NamedTuple

import numpy as np

from jssp_core.runtime.arrays import Index, ShopArrays
from jssp_core.runtime.kernel import inline_kernel


class Gaps(NamedTuple):
    """A machine's gaps lie in time order between a guard that ends at -∞ and its `last` gap, which never ends."""

    begin: np.ndarray
    end: np.ndarray
    last: np.ndarray
    shortest: np.ndarray  # by machine: a gap shorter than this fits no operation, and is forgotten


def new_gaps(shop: ShopArrays) -> Gaps:
    machines = len(shop.available)
    shortest = np.full(machines, np.inf)
    np.minimum.at(shortest, shop.machine, np.where(shop.duration > 0, shop.duration, np.inf))
    places = len(shop.job) + 2 * machines
    return Gaps(np.zeros(places), np.zeros(places), np.zeros(machines, Index), shortest - shop.tolerance)


@inline_kernel
def clear_gaps(shop: ShopArrays, gaps: Gaps) -> None:
    for machine in range(len(gaps.last)):
        guard = np.int64(shop.machine_first[machine]) + 2 * machine
        gaps.end[guard] = -np.inf
        gaps.begin[guard + 1], gaps.end[guard + 1] = shop.available[machine], np.inf
        gaps.last[machine] = guard + 1


@inline_kernel
def earliest_gap(shop: ShopArrays, gaps: Gaps, op: int, ready: float) -> tuple[int, float]:
    """The first gap that holds the operation from `ready` on, and the operation's start in it."""
    needed = shop.duration[op] - shop.tolerance
    found = gaps.last[shop.machine[op]]
    # Backwards, because most gaps lie before `ready` and need never be looked at.
    gap = Index(found - 1)
    while gaps.end[gap] >= ready + needed:
        found = gap if gaps.end[gap] - gaps.begin[gap] >= needed else found
        gap = Index(gap - 1)
    return found, max(ready, gaps.begin[found])


@inline_kernel
def book(shop: ShopArrays, gaps: Gaps, op: int, gap: int, start: float) -> None:
    """Takes the operation's time out of the gap, which leaves two gaps, one or none."""
    machine, end = shop.machine[op], start + shop.duration[op]
    last = np.int64(gaps.last[machine])
    room_before = start - gaps.begin[gap] >= gaps.shortest[machine]
    room_after = gaps.end[gap] - end >= gaps.shortest[machine]
    if gap == last:
        # The usual case, without a branch on `room_before` that the processor could not predict.
        new_last = Index(last + room_before)
        gaps.end[gap] = start
        gaps.begin[new_last], gaps.end[new_last], gaps.last[machine] = end, np.inf, new_last
    elif room_before and room_after:
        _insert_gap(gaps, Index(gap + 1), end, gaps.end[gap])
        gaps.end[gap], gaps.last[machine] = start, last + 1
    elif room_after:
        gaps.begin[gap] = end
    elif room_before:
        gaps.end[gap] = start
    else:
        _remove_gap(gaps, gap)
        gaps.last[machine] = last - 1


# Both loops run up to the endless gap. Counted loops would be unrolled, which costs more than these few steps.
@inline_kernel
def _insert_gap(gaps: Gaps, gap: int, begin: float, end: float) -> None:
    while end < np.inf:
        gaps.begin[gap], gaps.end[gap], begin, end = begin, end, gaps.begin[gap], gaps.end[gap]
        gap = Index(gap + 1)
    gaps.begin[gap], gaps.end[gap] = begin, end


@inline_kernel
def _remove_gap(gaps: Gaps, gap: int) -> None:
    while gaps.end[gap] < np.inf:
        following = Index(gap + 1)
        gaps.begin[gap], gaps.end[gap] = gaps.begin[following], gaps.end[following]
        gap = following

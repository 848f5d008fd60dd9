"""Each machine's idle gaps: where an operation fits, and booking it there. Times are the machine's open time."""

from typing import NamedTuple

import numpy as np

from jssp_core.runtime.arrays import NO_CHOICE, ShopArrays
from jssp_core.runtime.kernel import Index, inline_kernel
from jssp_core.runtime.timing import (
    changeover,
    earliest_start,
    end_of,
    family_of,
    first_family,
    is_general,
    is_unlimited,
    next_choice,
    op_of,
    open_time,
)


class Gaps(NamedTuple):
    """A machine's gaps lie in time order between a guard that ends at -∞ and its `last` gap, which never ends."""

    begin: np.ndarray
    end: np.ndarray
    old: np.ndarray  # the families before the gap and after it, between which a step must fit with its changeovers
    new: np.ndarray
    last: np.ndarray
    shortest: np.ndarray  # by machine: a gap shorter than this fits no operation, and is forgotten


class Place(NamedTuple):
    """Where an operation could be booked."""

    choice: int
    gap: int
    start: float  # in the machine's open time
    end: float  # on the shop's axis


def new_gaps(shop: ShopArrays) -> Gaps:
    machines = len(shop.available)
    shortest = np.full(machines, np.inf)
    np.minimum.at(shortest, shop.machine, np.where(shop.duration > 0, shop.duration, np.inf))
    places = len(shop.machine) + 2 * machines
    times, families = np.zeros((2, places)), np.zeros((2, places), Index)
    return Gaps(times[0], times[1], families[0], families[1], np.zeros(machines, Index), shortest - shop.tolerance)


@inline_kernel
def clear_gaps(shop: ShopArrays, gaps: Gaps) -> None:
    for machine in range(len(gaps.last)):
        guard = np.int64(shop.machine_first[machine]) + 2 * machine
        gaps.end[guard] = -np.inf
        gaps.begin[guard + 1], gaps.end[guard + 1] = open_time(shop, machine, shop.available[machine]), np.inf
        gaps.old[guard + 1], gaps.new[guard + 1] = first_family(shop, machine), 0
        gaps.last[machine] = guard + 1


@inline_kernel
def earliest_gap(shop: ShopArrays, gaps: Gaps, choice: int, arrival: float) -> tuple[int, float]:
    """The first gap that holds the operation from `arrival` on, and the operation's start in it."""
    needed, machine = shop.duration[choice] - shop.tolerance, shop.machine[choice]
    found = gaps.last[machine]
    # Backwards, because most gaps lie before `arrival` and need never be looked at.
    gap = Index(found - 1)
    while gaps.end[gap] >= arrival + needed:
        found = gap if gaps.end[gap] - gaps.begin[gap] >= needed else found
        gap = Index(gap - 1)
    while is_general(shop) and found < gaps.last[machine]:
        onward = changeover(shop, machine, family_of(shop, op_of(shop, choice)), gaps.new[found])
        start = earliest_start(shop, choice, arrival, gaps.begin[found], gaps.old[found])
        if start + needed + onward <= gaps.end[found]:
            break
        found = Index(found + 1)
    return found, earliest_start(shop, choice, arrival, gaps.begin[found], gaps.old[found])


@inline_kernel
def book(shop: ShopArrays, gaps: Gaps, choice: int, gap: int, start: float) -> None:
    """Takes the operation's time out of the gap, which leaves two gaps, one or none."""
    machine, end = shop.machine[choice], start + shop.duration[choice]
    if is_unlimited(shop, machine):
        return
    last = np.int64(gaps.last[machine])
    room_before = start - gaps.begin[gap] >= gaps.shortest[machine]
    room_after = gaps.end[gap] - end >= gaps.shortest[machine]
    if is_general(shop):
        _note_family(gaps, gap, int(last), family_of(shop, op_of(shop, choice)), room_before, room_after)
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


@inline_kernel
def _note_family(gaps: Gaps, gap: int, last: int, family: int, room_before: bool, room_after: bool) -> None:
    if room_before and room_after:
        for place in range(last, np.int64(gap) - 1, -1):
            gaps.old[place + 1], gaps.new[place + 1] = gaps.old[place], gaps.new[place]
        gaps.new[gap] = gaps.old[gap + 1] = family
    elif room_after:
        gaps.old[gap] = family
    elif room_before:
        gaps.new[gap] = family
    else:
        for place in range(np.int64(gap), last):
            gaps.old[place], gaps.new[place] = gaps.old[place + 1], gaps.new[place + 1]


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


@inline_kernel
def earliest_place(shop: ShopArrays, gaps: Gaps, op: int, ready: float, at_the_back: bool) -> Place:
    """Where the operation would end first. A tie goes to the quicker machine, and then to the first by name."""
    best, choice = Place(Index(op), Index(0), 0.0, np.inf), Index(op)
    while choice != NO_CHOICE:
        machine = shop.machine[choice]
        arrival = open_time(shop, machine, ready)
        if at_the_back:
            arrival = max(arrival, gaps.begin[gaps.last[machine]])
        gap, start = earliest_gap(shop, gaps, choice, arrival)
        end = end_of(shop, choice, start)
        if not is_general(shop) or end < best.end - shop.tolerance:
            best = Place(choice, gap, start, end)
        choice = next_choice(shop, choice)
    return best

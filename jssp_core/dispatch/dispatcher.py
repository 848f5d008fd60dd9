"""Builds a schedule one operation at a time: non-delay, or active after Giffler and Thompson.

An operation that is ready queues at every machine that can do it. When one of those machines picks it, it goes to
whichever of them would end it first.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jssp_core.dispatch.rules import RULE_NAMES, Queue, RuleName, atcs_scales, priority_key
from jssp_core.runtime.arrays import NO_CHOICE, ShopArrays
from jssp_core.runtime.kernel import Index, inline_kernel, kernel
from jssp_core.runtime.randomness import below, new_stream, uniform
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
    part_links,
    start_time,
    user_at,
    user_links,
    wait_after,
)

# How many waiting operations to look at before yielding: some tens of milliseconds.
_LOOKS_A_SLICE = 4_000_000
BOOKED, PASSED_ON = range(2)


class DispatchState(NamedTuple):
    """The shop floor while a schedule is being built."""

    # By operation.
    ready: np.ndarray
    missing: np.ndarray  # how many of its predecessors have not been booked
    starts: np.ndarray
    ends: np.ndarray
    choices: np.ndarray
    order: np.ndarray  # the operations booked so far
    counts: np.ndarray  # how many are BOOKED, and how many of those have been PASSED_ON to their successors
    # By machine.
    free: np.ndarray  # in its open time
    mounted: np.ndarray
    soonest: np.ndarray  # the earliest end (active) or start (non-delay) in its queue
    queue_end: np.ndarray
    # Of choices.
    arrival: np.ndarray  # `ready` in the machine's open time
    queue: np.ndarray  # each machine's begins at `machine_first`
    candidates: np.ndarray


class Dispatcher:
    """`rule_probability` is the chance that the rule picks among the candidates; otherwise one is drawn at random."""

    def __init__(self, shop: ShopArrays, rule: RuleName, rule_probability: float = 1.0) -> None:
        operations, machines, choices = len(shop.job), len(shop.available), len(shop.machine)
        self.shop = shop
        self.state = DispatchState(
            ready=np.zeros(operations),
            missing=np.zeros(operations, Index),
            starts=np.zeros(operations),
            ends=np.zeros(operations),
            choices=np.zeros(operations, Index),
            order=np.zeros(operations, Index),
            counts=np.zeros(2, Index),
            free=np.zeros(machines),
            mounted=np.zeros(machines, Index),
            soonest=np.zeros(machines),
            queue_end=np.zeros(machines, Index),
            arrival=np.zeros(choices),
            queue=np.zeros(choices, Index),
            candidates=np.zeros(len(shop.due), Index),
        )
        scales = atcs_scales(shop) if rule == "atcs" else (1.0, 1.0)
        self._rule = RULE_NAMES.index(rule), float(rule_probability), *scales

    def build(self, *, active: bool = False, stream: np.ndarray | None = None) -> Iterator[None]:
        """Leaves the schedule in `state.starts` and `state.choices`. Yields only in a large shop."""
        shop, stream = self.shop, new_stream(0) if stream is None else stream
        looks = len(shop.due) * (1 + 4 * (len(shop.machine) > len(shop.job))) + len(shop.available)
        picks = max(1, _LOOKS_A_SLICE // looks)
        _reset(shop, self.state, active)
        _dispatch(shop, self.state, active, self._rule, stream, picks)
        while self.state.counts[BOOKED] < len(shop.job):
            yield
            _dispatch(shop, self.state, active, self._rule, stream, picks)

    def picks(self, *, active: bool, stream: np.ndarray) -> Iterator[tuple[list[int], int]]:
        """The same build of a classic shop, pick by pick: the candidate operations, and the one that was booked."""
        _reset(self.shop, self.state, active)
        while (booked := int(self.state.counts[BOOKED])) < len(self.shop.job):
            count = _dispatch(self.shop, self.state, active, self._rule, stream, 1)
            yield sorted(self.state.candidates[:count].tolist()), int(self.state.order[booked])


@kernel
def _reset(shop: ShopArrays, state: DispatchState, active: bool) -> None:
    state.counts[BOOKED] = state.counts[PASSED_ON] = 0
    for machine in range(len(state.free)):
        state.free[machine] = open_time(shop, machine, shop.available[machine])
        state.mounted[machine], state.soonest[machine] = first_family(shop, machine), np.inf
        state.queue_end[machine] = shop.machine_first[machine]
    for op in range(len(shop.job) * is_general(shop)):
        state.ready[op], state.missing[op] = 0.0, 1 + len(part_links(shop, op))
    for job in range(len(shop.due)):
        _arrive(shop, state, active, shop.first[job], shop.release[job])
        _pass_on(shop, state, active)


@kernel
def _dispatch(
    shop: ShopArrays,
    state: DispatchState,
    active: bool,
    rule: tuple[int, float, float, float],
    stream: np.ndarray,
    picks: int,
) -> int:
    """Makes up to so many picks, and returns how many candidates the last one had."""
    count, (name, probability, slack_scale, tightness) = 0, rule
    while picks > 0 and state.counts[BOOKED] < len(shop.job):
        picks -= 1
        machine = 0
        for other in range(len(state.free)):
            if state.soonest[other] < state.soonest[machine]:
                machine = other
        count = _find_candidates(shop, state, active, Index(machine))
        if count > 1 and uniform(stream) < probability:
            queue = _describe_queue(shop, state, Index(machine), count, slack_scale, tightness)
            choice = _rule_pick(shop, state, name, queue, count)
        else:
            choice = state.candidates[below(stream, count)]
        _book(shop, state, active, op_of(shop, choice))
        _pass_on(shop, state, active)
    return count


@inline_kernel
def _find_candidates(shop: ShopArrays, state: DispatchState, active: bool, machine: int) -> int:
    """Active: those that can begin before the earliest end. Non-delay: those that can begin first.

    A changeover counts as part of the work here. Else only steps of the mounted family would ever be candidates.
    """
    count, soonest = 0, open_time(shop, machine, state.soonest[machine])
    latest_start = soonest - shop.tolerance if active else soonest + shop.tolerance
    if is_general(shop):
        soonest += shop.tolerance  # For the rounding on the way to the shop's axis and back.
    for place in range(shop.machine_first[machine], state.queue_end[machine]):
        choice = state.candidates[count] = state.queue[place]
        start = max(state.arrival[choice], state.free[machine])
        # The second test keeps an operation that is shorter than the tolerance.
        count += (start <= latest_start) | (start + shop.duration[choice] <= soonest)
    return count


@inline_kernel
def _describe_queue(
    shop: ShopArrays, state: DispatchState, machine: int, count: int, slack_scale: float, tightness: float
) -> Queue:
    durations, changeovers, arrival, mounted = 0.0, 0.0, np.inf, state.mounted[machine]
    for place in range(count):
        choice = state.candidates[place]
        durations += shop.duration[choice]
        changeovers += changeover(shop, machine, mounted, family_of(shop, op_of(shop, choice)))
        arrival = min(arrival, state.arrival[choice])
    now = start_time(shop, machine, max(arrival, state.free[machine]))
    return Queue(now, mounted, durations / count, changeovers / count, slack_scale, tightness)


@inline_kernel
def _rule_pick(shop: ShopArrays, state: DispatchState, rule: int, queue: Queue, count: int) -> int:
    pick, lowest = state.candidates[0], np.inf
    for place in range(count):
        choice = state.candidates[place]
        op = op_of(shop, choice)
        key = priority_key(shop, rule, choice, state.ready[op], queue)
        # Keys that differ only by rounding are a tie, and a tie goes to the earlier job.
        tied = key == lowest or abs(key - lowest) <= 1e-12 * min(abs(key), abs(lowest))
        if (op < op_of(shop, pick)) if tied else (key < lowest):
            pick, lowest = choice, key
    return pick


@inline_kernel
def _book(shop: ShopArrays, state: DispatchState, active: bool, op: int) -> None:
    best, best_start, best_end = op, 0.0, np.inf
    choice = op
    while choice != NO_CHOICE:
        start = _start(shop, state, choice)
        end = end_of(shop, choice, start)
        if end < best_end - shop.tolerance:
            best, best_start, best_end = choice, start, end
        choice = next_choice(shop, choice)
    machine = shop.machine[best]
    _note(state, op, best, start_time(shop, machine, best_start), best_end)
    if not is_unlimited(shop, machine):
        state.free[machine], state.mounted[machine] = best_start + shop.duration[best], family_of(shop, op)
    choice = op
    while choice != NO_CHOICE:
        _leave_queue(shop, state, active, choice)
        choice = next_choice(shop, choice)


@inline_kernel
def _leave_queue(shop: ShopArrays, state: DispatchState, active: bool, choice: int) -> None:
    machine = shop.machine[choice]
    end, soonest = shop.machine_first[machine], np.inf
    for place in range(shop.machine_first[machine], state.queue_end[machine]):
        other = state.queue[place]
        if other != choice:
            state.queue[end] = other
            end = Index(end + 1)
            soonest = min(soonest, _soonest(shop, state, active, other))
    state.queue_end[machine] = end
    state.soonest[machine] = start_time(shop, machine, soonest) if soonest < np.inf else soonest


@inline_kernel
def _pass_on(shop: ShopArrays, state: DispatchState, active: bool) -> None:
    """The booked operations' successors arrive. One of duration 0 is booked at once, and so passed on too."""
    while state.counts[PASSED_ON] < state.counts[BOOKED]:
        op = state.order[state.counts[PASSED_ON]]
        state.counts[PASSED_ON] += 1
        job, time = shop.job[op], state.ends[op] + wait_after(shop, op)
        if op + 1 < shop.first[Index(job + 1)]:
            _arrive(shop, state, active, Index(op + 1), time)
        elif is_general(shop):
            for link in user_links(shop, job):
                _arrive(shop, state, active, user_at(shop, link), time)


@inline_kernel
def _arrive(shop: ShopArrays, state: DispatchState, active: bool, op: int, time: float) -> None:
    if is_general(shop):
        time = state.ready[op] = max(time, state.ready[op])
        state.missing[op] -= 1
        if state.missing[op]:
            return
    state.ready[op] = time
    if shop.duration[op] == 0:
        _note(state, op, op, time, time)
        return
    choice = op
    while choice != NO_CHOICE:
        machine = shop.machine[choice]
        state.arrival[choice], state.queue[state.queue_end[machine]] = open_time(shop, machine, time), choice
        state.queue_end[machine] += 1
        soonest = start_time(shop, machine, _soonest(shop, state, active, choice))
        state.soonest[machine] = min(state.soonest[machine], soonest)
        choice = next_choice(shop, choice)


@inline_kernel
def _soonest(shop: ShopArrays, state: DispatchState, active: bool, choice: int) -> float:
    """In the machine's open time."""
    if active:
        return _start(shop, state, choice) + shop.duration[choice]
    return max(state.arrival[choice], state.free[shop.machine[choice]])


@inline_kernel
def _start(shop: ShopArrays, state: DispatchState, choice: int) -> float:
    machine = shop.machine[choice]
    return earliest_start(shop, choice, state.arrival[choice], state.free[machine], state.mounted[machine])


@inline_kernel
def _note(state: DispatchState, op: int, choice: int, start: float, end: float) -> None:
    state.starts[op], state.ends[op], state.choices[op] = start, end, choice
    state.order[state.counts[BOOKED]] = op
    state.counts[BOOKED] += 1

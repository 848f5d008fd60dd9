"""Builds a schedule one choice at a time: non-delay, or active after Giffler and Thompson."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jssp_core.dispatch.rules import RULE_NAMES, RuleName, priority_key
from jssp_core.runtime.arrays import Index, ShopArrays
from jssp_core.runtime.kernel import inline_kernel, kernel
from jssp_core.runtime.randomness import below, new_stream, uniform

# How many waiting operations to look at before yielding: some tens of milliseconds.
_LOOKS_A_SLICE = 4_000_000


class DispatchState(NamedTuple):
    """The shop floor while a schedule is being built."""

    ready: np.ndarray  # by operation: when its job arrived at the machine
    starts: np.ndarray
    free: np.ndarray  # by machine
    soonest: np.ndarray  # by machine: the earliest end (active) or start (non-delay) in its queue
    queue: np.ndarray  # from `machine_first` on: the operations that are their job's next
    queue_end: np.ndarray
    candidates: np.ndarray
    order: np.ndarray  # the operations booked so far
    booked: np.ndarray  # one number: how many those are


class Dispatcher:
    """`rule_probability` is the chance that the rule picks among the candidates; otherwise chance does."""

    def __init__(self, shop: ShopArrays, rule: RuleName, rule_probability: float = 1.0) -> None:
        operations, machines = len(shop.job), len(shop.available)
        self.shop = shop
        self.state = DispatchState(
            ready=np.zeros(operations),
            starts=np.zeros(operations),
            free=np.zeros(machines),
            soonest=np.zeros(machines),
            queue=np.zeros(operations, Index),
            queue_end=np.zeros(machines, Index),
            candidates=np.zeros(len(shop.due), Index),
            order=np.zeros(operations, Index),
            booked=np.zeros(1, Index),
        )
        self._rule = RULE_NAMES.index(rule)
        self._rule_probability = float(rule_probability)

    def build(self, *, active: bool = False, stream: np.ndarray | None = None) -> Iterator[None]:
        """Leaves the schedule in `state.starts` and the booking order in `state.order`. Yields only in a large shop."""
        stream = new_stream(0) if stream is None else stream
        choices = max(1, _LOOKS_A_SLICE // (len(self.shop.due) + len(self.shop.available)))
        _reset(self.shop, self.state, active)
        self._choose(active, stream, choices)
        while self.state.booked[0] < len(self.shop.job):
            yield
            self._choose(active, stream, choices)

    def choices(self, *, active: bool, stream: np.ndarray) -> Iterator[tuple[list[int], int]]:
        """The same build, choice by choice: the candidate operations, and the one that was booked."""
        _reset(self.shop, self.state, active)
        while (booked := int(self.state.booked[0])) < len(self.shop.job):
            count = self._choose(active, stream, 1)
            yield sorted(self.state.candidates[:count].tolist()), int(self.state.order[booked])

    def _choose(self, active: bool, stream: np.ndarray, choices: int) -> int:
        return _dispatch(self.shop, self.state, active, self._rule, self._rule_probability, stream, choices)


@kernel
def _reset(shop: ShopArrays, state: DispatchState, active: bool) -> None:
    state.booked[0] = 0
    for machine in range(len(state.free)):
        state.free[machine] = shop.available[machine]
        state.soonest[machine] = np.inf
        state.queue_end[machine] = shop.machine_first[machine]
    for job in range(len(shop.due)):
        _arrive(shop, state, active, job, shop.first[job], shop.release[job])


@kernel
def _dispatch(
    shop: ShopArrays,
    state: DispatchState,
    active: bool,
    rule: int,
    rule_probability: float,
    stream: np.ndarray,
    choices: int,
) -> int:
    """Makes up to `choices` choices, and returns how many candidates the last one had."""
    count = 0
    while choices > 0 and state.booked[0] < len(shop.job):
        choices -= 1
        machine = 0
        for other in range(len(state.free)):
            if state.soonest[other] < state.soonest[machine]:
                machine = other
        count = _find_candidates(shop, state, active, machine)
        if count > 1 and uniform(stream) < rule_probability:
            op = _rule_pick(shop, state, rule, machine, count)
        else:
            op = state.candidates[below(stream, count)]
        _book(shop, state, active, machine, op)
    return count


@inline_kernel
def _find_candidates(shop: ShopArrays, state: DispatchState, active: bool, machine: int) -> int:
    """Active: those that can start before the earliest end. Non-delay: those that can make the earliest start."""
    count, soonest = 0, state.soonest[machine]
    latest_start = soonest - shop.tolerance if active else soonest + shop.tolerance
    for place in range(shop.machine_first[machine], state.queue_end[machine]):
        op = state.queue[place]
        state.candidates[count] = op
        start = max(state.ready[op], state.free[machine])
        # The second test keeps an operation that is shorter than the tolerance.
        count += (start <= latest_start) | (start + shop.duration[op] <= soonest)
    return count


@inline_kernel
def _rule_pick(shop: ShopArrays, state: DispatchState, rule: int, machine: int, count: int) -> int:
    mean_duration, now = 0.0, np.inf
    for place in range(count):
        mean_duration += shop.duration[state.candidates[place]]
        now = min(now, state.ready[state.candidates[place]])
    mean_duration, now = mean_duration / count, max(now, state.free[machine])
    pick, lowest = state.candidates[0], np.inf
    for place in range(count):
        op = state.candidates[place]
        key = priority_key(shop, rule, op, now, state.ready[op], mean_duration)
        # Keys that differ only by rounding are a tie, and a tie goes to the earlier job.
        tied = key == lowest or abs(key - lowest) <= 1e-12 * min(abs(key), abs(lowest))
        if (op < pick) if tied else (key < lowest):
            pick, lowest = op, key
    return pick


@inline_kernel
def _book(shop: ShopArrays, state: DispatchState, active: bool, machine: int, op: int) -> None:
    state.free[machine] = _note_start(state, op, max(state.ready[op], state.free[machine])) + shop.duration[op]
    end, soonest = shop.machine_first[machine], np.inf
    for place in range(shop.machine_first[machine], state.queue_end[machine]):
        other = state.queue[place]
        if other != op:
            state.queue[end] = other
            end = Index(end + 1)
            soonest = min(soonest, _soonest(shop, state, active, other))
    state.queue_end[machine], state.soonest[machine] = end, soonest
    _arrive(shop, state, active, shop.job[op], op + 1, state.free[machine])


@inline_kernel
def _arrive(shop: ShopArrays, state: DispatchState, active: bool, job: int, first_op: int, time: float) -> None:
    """The job passes its steps of duration 0 and joins the next machine's queue."""
    for op in range(np.int64(first_op), np.int64(shop.first[job + 1])):
        state.ready[op] = time
        if shop.duration[op] > 0:
            machine = shop.machine[op]
            state.queue[state.queue_end[machine]] = op
            state.queue_end[machine] += 1
            state.soonest[machine] = min(state.soonest[machine], _soonest(shop, state, active, op))
            return
        _note_start(state, op, time)


@inline_kernel
def _soonest(shop: ShopArrays, state: DispatchState, active: bool, op: int) -> float:
    start = max(state.ready[op], state.free[shop.machine[op]])
    return start + shop.duration[op] if active else start


@inline_kernel
def _note_start(state: DispatchState, op: int, start: float) -> float:
    state.starts[op] = start
    state.order[state.booked[0]] = op
    state.booked[0] += 1
    return start

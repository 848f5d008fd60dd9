"""Fitting a new order into a plan whose machines keep their sequences."""

from typing import NamedTuple

import numpy as np

from jssp_core.planning.plan import Plan
from jssp_core.runtime.arrays import NO_CHOICE, ShopArrays, as_arrays, as_schedule
from jssp_core.runtime.kernel import Index, kernel
from jssp_core.runtime.timing import (
    changeover,
    earliest_start,
    end_of,
    family_of,
    first_family,
    is_unlimited,
    next_choice,
    open_time,
    part_at,
    part_links,
    start_time,
    wait_after,
)
from jssp_core.search.graph import load, new_graph


class _State(NamedTuple):
    # By operation.
    choices: np.ndarray
    starts: np.ndarray
    open_starts: np.ndarray  # of the new order's steps, in their machines' open time
    # By job: when its next step can start, and at last its completion.
    ready: np.ndarray
    # By machine.
    free: np.ndarray  # in its open time
    mounted: np.ndarray
    next_booked: np.ndarray  # the first step of the new order that may still lie ahead


class Insertion:
    """The ways to book the last order of `draft`, which `Plan.with_shop` has just added."""

    def __init__(self, draft: Plan) -> None:
        self._draft, rest = draft, draft.rest
        self._job = int(rest.shop.job_of[(~draft.fixed).sum() - 1])
        self._arrays, self._choices = as_arrays(rest.shop), rest.choice_of.astype(Index)
        graph = new_graph(self._arrays)
        load(self._arrays, graph, rest.starts, self._choices)
        self._others = graph.order[rest.shop.job_of[graph.order] != self._job]

    @property
    def earliest(self) -> float:
        """Its completion if it goes before all that has not started, each step on the machine that ends it first."""
        return float(self._booked(0.0).ready[self._job])

    def plan(self, pause: float) -> Plan:
        """The order pauses for so long before each step. Another goes before one only if that does not delay it."""
        state = self._booked(pause)
        _time_around(self._arrays, state, Index(self._job), self._others)
        return self._draft.with_rest(as_schedule(self._draft.remaining, state.starts, state.choices))

    def _booked(self, pause: float) -> _State:
        shop, size, machines = self._arrays, len(self._choices), len(self._arrays.available)
        by_machine = np.zeros(machines), np.zeros(machines, Index), np.zeros(machines, Index)
        state = _State(self._choices.copy(), np.zeros(size), np.zeros(size), shop.release.copy(), *by_machine)
        _book(shop, state, Index(self._job), pause)
        return state


@kernel
def _clear_machines(shop: ShopArrays, state: _State, job: int) -> None:
    for machine in range(len(state.free)):
        state.free[machine] = open_time(shop, machine, shop.available[machine])
        state.mounted[machine], state.next_booked[machine] = first_family(shop, machine), shop.first[job]


@kernel
def _book(shop: ShopArrays, state: _State, job: int, pause: float) -> None:
    _clear_machines(shop, state, job)
    for op in range(shop.first[job], shop.first[job + 1]):
        choice, end = Index(op), state.ready[job]
        state.choices[op], state.starts[op] = choice, end
        if shop.duration[op] > 0:
            end = np.inf
            while choice != NO_CHOICE:
                machine = shop.machine[choice]
                arrival = open_time(shop, machine, state.ready[job] + pause)
                start = earliest_start(shop, choice, arrival, state.free[machine], state.mounted[machine])
                if end_of(shop, choice, start) < end:
                    state.choices[op], state.open_starts[op], end = choice, start, end_of(shop, choice, start)
                choice = next_choice(shop, choice)
            state.starts[op] = start_time(shop, shop.machine[state.choices[op]], state.open_starts[op])
            _occupy(shop, state, Index(op), state.open_starts[op])
        state.ready[job] = end + wait_after(shop, op)


@kernel
def _time_around(shop: ShopArrays, state: _State, booked_job: int, others: np.ndarray) -> None:
    _clear_machines(shop, state, booked_job)
    for op in others:
        choice, job = state.choices[op], shop.job[op]
        machine, end = shop.machine[choice], state.ready[job]
        for link in part_links(shop, op):
            part = part_at(shop, link)
            end = max(end, state.ready[part])
        state.starts[op] = end
        if shop.duration[choice] > 0:
            arrival = open_time(shop, machine, end)
            start = earliest_start(shop, choice, arrival, state.free[machine], state.mounted[machine])
            for booked in range(state.next_booked[machine], shop.first[booked_job + 1]):
                if shop.machine[state.choices[booked]] == machine and shop.duration[state.choices[booked]] > 0:
                    between = changeover(shop, machine, family_of(shop, op), family_of(shop, booked))
                    if start + shop.duration[choice] + between <= state.open_starts[booked] + shop.tolerance:
                        break
                    _occupy(shop, state, Index(booked), state.open_starts[booked])
                    start = earliest_start(shop, choice, arrival, state.free[machine], state.mounted[machine])
                state.next_booked[machine] = booked + 1
            state.starts[op], end = start_time(shop, machine, start), end_of(shop, choice, start)
            _occupy(shop, state, op, start)
        state.ready[job] = end + wait_after(shop, op)


@kernel
def _occupy(shop: ShopArrays, state: _State, op: int, start: float) -> None:
    choice = state.choices[op]
    machine = shop.machine[choice]
    if not is_unlimited(shop, machine):
        state.free[machine] = max(state.free[machine], start + shop.duration[choice])
        state.mounted[machine] = family_of(shop, op)

"""The four decoders, which read a chromosome from left to right and book its operations."""

from collections.abc import Iterable
from typing import Literal, NamedTuple, get_args

import numpy as np

from jssp_core.genetic.chromosome import Gene, as_genes, as_numbers
from jssp_core.genetic.gaps import Gaps, book, clear_gaps, earliest_gap, new_gaps
from jssp_core.model import Instance, Schedule
from jssp_core.model.errors import require_known, require_type
from jssp_core.runtime.arrays import Index, ShopArrays, as_arrays, score
from jssp_core.runtime.kernel import inline_kernel, kernel

DecoderName = Literal["semi-active", "active", "mlt", "mlt-arrived"]
DECODERS: tuple[str, ...] = get_args(DecoderName)
SEMI_ACTIVE, ACTIVE, MLT, MLT_ARRIVED = range(len(DECODERS))


class DecoderState(NamedTuple):
    """What a decoder knows part-way through a chromosome."""

    ready: np.ndarray  # by job: the end of its last booked step
    starts: np.ndarray  # by operation
    next_op: np.ndarray  # by job
    op_at: np.ndarray  # by place in the chromosome
    place_of: np.ndarray  # by operation
    # Each machine has a ring that links the next operations of its possible rivals. See `_ring`.
    after: np.ndarray
    before: np.ndarray
    order: np.ndarray  # the jobs in the order of booking: the recombined chromosome
    lightest: float
    heaviest: float


class Decoder:
    """Decodes on one thread, and keeps the last schedule in `state`."""

    def __init__(self, shop: ShopArrays, name: str) -> None:
        require_known("decoder", name, DECODERS)
        jobs, operations = len(shop.due), len(shop.job)
        links = operations + len(shop.available)
        self.state = DecoderState(
            ready=np.zeros(jobs),
            starts=np.zeros(operations),
            next_op=np.zeros(jobs, Index),
            op_at=np.zeros(operations, Index),
            place_of=np.zeros(operations, Index),
            after=np.zeros(links, Index),
            before=np.zeros(links, Index),
            order=np.zeros(operations, Gene),
            lightest=float(shop.weight.min()),
            heaviest=float(shop.weight.max()),
        )
        self._shop, self._gaps, self._kind = shop, new_gaps(shop), DECODERS.index(name)
        self.best_starts = np.zeros(operations)

    def decode(self, genes: np.ndarray) -> float:
        """The objective's value. The genes may leave whole jobs out."""
        return _decode(self._shop, self._gaps, self.state, self._kind, genes)

    def decode_all(self, population: np.ndarray, values: np.ndarray, *, recombine: bool) -> None:
        """Fills `values`, and leaves the first best schedule in `best_starts`."""
        _decode_all(self._shop, self._gaps, self.state, self._kind, population, values, recombine, self.best_starts)


def decode(shop: Instance, genes: str | Iterable[int], decoder: str = "mlt") -> Schedule:
    """Turns a chromosome into a schedule.

    Args:
        shop: The shop whose jobs the genes name.
        genes: Job numbers from 1, as a list or as text ("2 4 3"). A job's k-th gene stands for its k-th step.
        decoder: "semi-active", "active", "mlt" or "mlt-arrived".

    Returns:
        The schedule.

    Raises:
        InputError: If the decoder is unknown, or a job does not have one gene for each of its steps.
    """
    return decode_and_recombine(shop, genes, decoder)[0]


def decode_and_recombine(shop: Instance, genes: str | Iterable[int], decoder: str) -> tuple[Schedule, list[int]]:
    """The schedule, and the order in which its operations were booked as job numbers from 1."""
    require_type("The shop", shop, Instance)
    used = Decoder(as_arrays(shop), decoder)
    used.decode(as_genes(shop, genes))
    return Schedule(shop, used.state.starts), as_numbers(used.state.order)


@kernel
def _decode_all(
    shop: ShopArrays,
    gaps: Gaps,
    state: DecoderState,
    kind: int,
    population: np.ndarray,
    values: np.ndarray,
    recombine: bool,
    best_starts: np.ndarray,
) -> None:
    best = np.inf
    for member in range(len(population)):
        values[member] = _decode(shop, gaps, state, kind, population[member])
        if recombine:
            for place in range(len(state.order)):
                population[member, place] = state.order[place]
        if values[member] < best:
            best = values[member]
            for op in range(len(best_starts)):
                best_starts[op] = state.starts[op]


@kernel
def _decode(shop: ShopArrays, gaps: Gaps, state: DecoderState, kind: int, genes: np.ndarray) -> float:
    _reset(shop, gaps, state, genes, kind >= MLT)
    booked = 0
    for place in range(len(genes)):
        job, op = genes[place], state.op_at[place]
        # The gene stays at the front until its own operation is booked. One that has overtaken is passed over.
        while state.next_op[job] == op:
            chosen, start = op, state.ready[job]
            if shop.duration[op] > 0:
                if kind == SEMI_ACTIVE:
                    start = max(start, gaps.begin[gaps.last[shop.machine[op]]])
                gap, start = earliest_gap(shop, gaps, op, start)
                if kind >= MLT and shop.weight[job] < state.heaviest:
                    chosen, gap, start = _contest(shop, gaps, state, op, gap, start, kind == MLT_ARRIVED)
                book(shop, gaps, chosen, gap, start)
            _move_on(shop, state, chosen, start, kind >= MLT)
            state.order[booked] = shop.job[chosen]
            booked += 1
    return score(shop, state.ready)


@inline_kernel
def _contest(
    shop: ShopArrays, gaps: Gaps, state: DecoderState, op: int, gap: int, start: float, arrived_only: bool
) -> tuple[int, int, float]:
    """Which operation is booked now, in which gap and when: the first rival that wins, or else `op`."""
    end, weight = start + shop.duration[op], shop.weight[shop.job[op]]
    winner, winner_gap, winner_start = op, gap, start
    # A rival that comes after `op` has ended is not in its way, and both orders would cost the same.
    latest_arrival = start + shop.tolerance if arrived_only else end - shop.tolerance
    ring = _ring(shop, shop.machine[op])
    link = state.after[ring]
    while link != ring:
        rival, link = link, state.after[link]
        rival_weight, ready = shop.weight[shop.job[rival]], state.ready[shop.job[rival]]
        if (ready > latest_arrival) | (rival_weight <= weight):
            continue
        if winner != op and state.place_of[rival] > state.place_of[winner]:
            continue
        rival_gap, rival_start = earliest_gap(shop, gaps, rival, ready)
        rival_end = rival_start + shop.duration[rival]
        if rival_end <= start + shop.tolerance or end <= rival_start + shop.tolerance:
            continue
        op_first = local_tardiness(shop, op, start) + _tardiness_after(shop, gaps, rival, end)
        rival_first = local_tardiness(shop, rival, rival_start) + _tardiness_after(shop, gaps, op, rival_end)
        if rival_first < op_first - rival_weight * shop.tolerance:
            winner, winner_gap, winner_start = rival, rival_gap, rival_start
    return winner, winner_gap, winner_start


@inline_kernel
def local_tardiness(shop: ShopArrays, op: int, start: float) -> float:
    return shop.weight[shop.job[op]] * max(0.0, start + shop.duration[op] - shop.operation_due[op])


@inline_kernel
def _tardiness_after(shop: ShopArrays, gaps: Gaps, op: int, time: float) -> float:
    return local_tardiness(shop, op, earliest_gap(shop, gaps, op, time)[1])


@inline_kernel
def _reset(shop: ShopArrays, gaps: Gaps, state: DecoderState, genes: np.ndarray, with_rivals: bool) -> None:
    clear_gaps(shop, gaps)
    for ring in range(len(shop.job), len(state.after)):
        state.after[ring] = state.before[ring] = ring
    for job in range(len(state.ready)):
        state.next_op[job] = shop.first[job]
    # Overtaking always takes a job's first gene left, so a gene stands for the same operation throughout.
    for place in range(len(genes)):
        op = state.next_op[genes[place]]
        state.op_at[place], state.place_of[op] = op, place
        state.next_op[genes[place]] = op + 1
    for job in range(len(state.ready)):
        state.next_op[job], state.ready[job] = shop.first[job], shop.release[job]
        if with_rivals and shop.weight[job] > state.lightest:
            _start_waiting(shop, state, shop.first[job])


@inline_kernel
def _move_on(shop: ShopArrays, state: DecoderState, op: int, start: float, with_rivals: bool) -> None:
    job = shop.job[op]
    state.starts[op], state.ready[job], state.next_op[job] = start, start + shop.duration[op], op + 1
    if with_rivals and shop.weight[job] > state.lightest:
        _stop_waiting(shop, state, op)
        if op + 1 < shop.first[job + 1]:
            _start_waiting(shop, state, state.next_op[job])


@inline_kernel
def _ring(shop: ShopArrays, machine: int) -> int:
    """The link, placed after all operations, at which a machine's ring begins and ends."""
    return Index(len(shop.job) + machine)


@inline_kernel
def _start_waiting(shop: ShopArrays, state: DecoderState, op: int) -> None:
    if shop.duration[op] > 0:
        ring = _ring(shop, shop.machine[op])
        last = state.before[ring]
        state.before[op], state.after[op] = last, ring
        state.after[last] = state.before[ring] = op


@inline_kernel
def _stop_waiting(shop: ShopArrays, state: DecoderState, op: int) -> None:
    if shop.duration[op] > 0:
        before, after = state.before[op], state.after[op]
        state.after[before], state.before[after] = after, before

"""Beam search: many partial schedules grow side by side, one booking at a time, and the most promising go on.

A partial schedule's estimate is the cost of its finished jobs, plus the other jobs' costs to go, plus the price of
all the machine time that has passed, used or not. Costs to go take no notice of other jobs, so a charge for crowded
queues is added. A booking changes only a few of those terms.
"""

from typing import NamedTuple

import numpy as np

from jssp_core.runtime.arrays import ShopArrays, job_cost
from jssp_core.runtime.kernel import Index, inline_kernel, kernel
from jssp_core.search.lagrangian import Multipliers, PartialSchedule, at

NOBODY = 0xFFFF
_SLOTS_A_ROW = 4


class Beam(NamedTuple):
    # A row is a partial schedule. Even steps read the first half of the rows and write the second; odd steps go back.
    next_op: np.ndarray  # by row and job
    ready: np.ndarray
    behind: np.ndarray  # by row and job: the next job in the same machine's queue
    head: np.ndarray  # by row and machine: the first job in its queue
    begun: np.ndarray  # by row and machine: how many jobs in its queue are past their first step
    free: np.ndarray
    first_arrival: np.ndarray  # by row and machine: the earliest time at which a job in its queue is ready
    soonest_end: np.ndarray
    spent: np.ndarray  # by row: the cost of its finished jobs
    estimate: np.ndarray
    signature: np.ndarray  # by row: a hash of the set of booked operations
    # Children compete for the slot of their signature, so the beam never fills up with variants of one schedule.
    slot_estimate: np.ndarray
    slot_row: np.ndarray
    slot_job: np.ndarray
    # By step and row: where it came from.
    parent: np.ndarray
    booked: np.ndarray
    # The queue at hand.
    waiting: np.ndarray
    waiting_start: np.ndarray
    waiting_to_go: np.ndarray
    op_signature: np.ndarray
    rows: np.ndarray  # one number: how many are in use
    margin: np.ndarray  # one number: how far behind the best a child may be


def new_beam(
    shop: ShopArrays,
    multipliers: Multipliers,
    partial: PartialSchedule,
    width: int,
    steps: int,
    random: np.random.Generator,
) -> Beam:
    """A beam whose one partial schedule is `partial`."""
    jobs, machines, rows = len(shop.due), len(shop.available), 2 * width
    slots = 1 << (_SLOTS_A_ROW * width - 1).bit_length()
    beam = Beam(
        next_op=np.zeros((rows, jobs), np.uint16),
        ready=np.zeros((rows, jobs)),
        behind=np.zeros((rows, jobs), np.uint16),
        head=np.full((rows, machines), NOBODY, np.uint16),
        begun=np.zeros((rows, machines), np.uint16),
        free=np.zeros((rows, machines)),
        first_arrival=np.full((rows, machines), np.inf),
        soonest_end=np.full((rows, machines), np.inf),
        spent=np.zeros(rows),
        estimate=np.zeros(rows),
        signature=np.zeros(rows, Index),
        slot_estimate=np.full(slots, np.inf),
        slot_row=np.zeros(slots, Index),
        slot_job=np.zeros(slots, Index),
        parent=np.zeros((steps, width), np.uint16),
        booked=np.zeros((steps, width), np.uint16),
        waiting=np.zeros(jobs, Index),
        waiting_start=np.zeros(jobs),
        waiting_to_go=np.zeros(jobs),
        op_signature=random.integers(slots, size=len(shop.job), dtype=Index),
        rows=np.ones(1, np.int64),
        margin=np.ones(1),
    )
    beam.free[0] = partial.free
    _open(shop, beam, partial)
    evaluate(shop, multipliers, beam, 0)
    return beam


def leader(beam: Beam, step: int) -> tuple[int, PartialSchedule]:
    """The most promising partial schedule after `step` bookings: its place in the beam, and its state."""
    first = step % 2 * beam.parent.shape[1]
    place = int(beam.estimate[first : first + beam.rows[0]].argmin())
    row = first + place
    return place, PartialSchedule(beam.next_op[row], beam.ready[row], beam.free[row])


@kernel
def trace(beam: Beam, place: int, ops: np.ndarray) -> None:
    """Writes the bookings of a finished schedule into `ops`, in order."""
    for step in range(len(ops) - 1, -1, -1):
        ops[step] = beam.booked[step, place]
        place = beam.parent[step, place]


@kernel
def _open(shop: ShopArrays, beam: Beam, partial: PartialSchedule) -> None:
    for job in range(len(shop.due)):
        _arrive(shop, beam, Index(0), Index(job), Index(partial.next_op[job]), partial.ready[job])


@kernel
def evaluate(shop: ShopArrays, multipliers: Multipliers, beam: Beam, step: int) -> None:
    """Works out every estimate in full, as is needed when prices have changed."""
    first = step % 2 * beam.parent.shape[1]
    for row in range(first, first + beam.rows[0]):
        estimate = beam.spent[row]
        for machine in range(len(shop.available)):
            begun = float(beam.begun[row, machine])
            estimate += at(multipliers.cumulative, Index(machine), beam.free[row, machine])
            estimate += multipliers.crowding * begun * (begun - 1) / 2
        for job in range(len(shop.due)):
            op = Index(beam.next_op[row, job])
            if op < shop.first[job + 1]:
                estimate += at(multipliers.to_go, op, max(beam.ready[row, job], beam.free[row, shop.machine[op]]))
        beam.estimate[row] = estimate


@kernel
def grow(shop: ShopArrays, multipliers: Multipliers, beam: Beam, first_step: int, last_step: int) -> None:
    width = beam.parent.shape[1]
    for step in range(first_step, last_step):
        old, new, best = step % 2 * width, (step + 1) % 2 * width, np.inf
        for row in range(old, old + beam.rows[0]):
            best = _offer_children(shop, multipliers, beam, Index(row), best)
        limit, rows = _limit(beam, best, width), 0
        for slot in range(len(beam.slot_row)):
            estimate = beam.slot_estimate[slot]
            if estimate <= limit and rows < width:
                parent, job, row = beam.slot_row[slot], beam.slot_job[slot], Index(new + rows)
                beam.parent[step, rows], beam.booked[step, rows] = parent - old, beam.next_op[parent, job]
                _copy_row(beam, parent, row)
                _book(shop, beam, row, job)
                beam.estimate[row], beam.signature[row] = estimate, slot
                rows += 1
            beam.slot_estimate[slot] = np.inf
        beam.rows[0] = rows


@inline_kernel
def _limit(beam: Beam, best: float, width: int) -> float:
    """The worst estimate that goes on. Narrowing a margin until the children fit is quicker than sorting them."""
    margin = beam.margin[0]
    for _ in range(40):
        count = 0
        for slot in range(len(beam.slot_estimate)):
            count += beam.slot_estimate[slot] <= best + margin
        if count <= width:
            break
        margin *= 0.93
    beam.margin[0] = min(max(1.3 * margin, 1e-3), 1e9)
    return best + (margin if count <= width else 0.0)


@inline_kernel
def _offer_children(shop: ShopArrays, multipliers: Multipliers, beam: Beam, row: int, best: float) -> float:
    """As in Giffler and Thompson's method, a child books an operation that can start before the soonest end."""
    machine, soonest = Index(0), np.inf
    for other in range(len(shop.available)):
        if beam.soonest_end[row, other] < soonest:
            machine, soonest = Index(other), beam.soonest_end[row, other]
    common = beam.estimate[row] + _pass_idle_time(multipliers, beam, row, soonest)
    common -= at(multipliers.cumulative, machine, beam.free[row, machine])
    count = _list_queue(multipliers, beam, row, machine)
    for place in range(count):
        job, start = beam.waiting[place], beam.waiting_start[place]
        op = Index(beam.next_op[row, job])
        end = start + shop.duration[op]
        if start >= soonest and end > soonest:
            continue
        estimate = common + at(multipliers.cumulative, machine, end) - beam.waiting_to_go[place]
        estimate += _moving_on(shop, multipliers, beam, row, op, end)
        slot = beam.signature[row] ^ beam.op_signature[op]
        to_beat = min(beam.slot_estimate[slot], best + beam.margin[0])
        if estimate < to_beat:
            for other in range(count):
                delayed = Index(beam.next_op[row, beam.waiting[other]])
                delay = at(multipliers.to_go, delayed, max(end, beam.waiting_start[other])) - beam.waiting_to_go[other]
                estimate += delay * (other != place)
        if estimate < to_beat:
            beam.slot_estimate[slot], beam.slot_row[slot], beam.slot_job[slot] = estimate, row, job
            best = min(best, estimate)
    return best


@inline_kernel
def _moving_on(shop: ShopArrays, multipliers: Multipliers, beam: Beam, row: int, op: int, end: float) -> float:
    """What the job has to pay once `op` has ended, and what its change of queue does to the crowding."""
    job, machine = shop.job[op], shop.machine[op]
    following, was_begun = _next_timed(shop, job, Index(op + 1)), op > shop.first[job]
    left_behind = np.int64(beam.begun[row, machine]) - was_begun
    if following == shop.first[job + 1]:
        return job_cost(shop, job, end) - multipliers.crowding * left_behind * was_begun
    next_machine = shop.machine[following]
    joined = left_behind if next_machine == machine else np.int64(beam.begun[row, next_machine])
    to_go = at(multipliers.to_go, following, max(end, beam.free[row, next_machine]))
    return to_go + multipliers.crowding * (joined - left_behind * was_begun)


@inline_kernel
def _pass_idle_time(multipliers: Multipliers, beam: Beam, row: int, soonest: float) -> float:
    """No job changes queue before the soonest end, so some machines must stand idle. Returns the price of that."""
    price = 0.0
    for machine in range(beam.free.shape[1]):
        free, busy_from = beam.free[row, machine], min(beam.first_arrival[row, machine], soonest)
        if free < busy_from:
            price += at(multipliers.cumulative, Index(machine), busy_from) - at(
                multipliers.cumulative, Index(machine), free
            )
            beam.free[row, machine] = busy_from
    return price


@inline_kernel
def _list_queue(multipliers: Multipliers, beam: Beam, row: int, machine: int) -> int:
    count, job = 0, beam.head[row, machine]
    while job != NOBODY:
        start = max(beam.ready[row, job], beam.free[row, machine])
        beam.waiting[count], beam.waiting_start[count] = job, start
        beam.waiting_to_go[count] = at(multipliers.to_go, Index(beam.next_op[row, job]), start)
        count, job = count + 1, beam.behind[row, job]
    return count


@inline_kernel
def _copy_row(beam: Beam, source: int, row: int) -> None:
    for job in range(beam.ready.shape[1]):
        beam.ready[row, job] = beam.ready[source, job]
    for job in range(beam.ready.shape[1]):
        beam.next_op[row, job], beam.behind[row, job] = beam.next_op[source, job], beam.behind[source, job]
    for machine in range(beam.free.shape[1]):
        beam.head[row, machine], beam.free[row, machine] = beam.head[source, machine], beam.free[source, machine]
        beam.begun[row, machine] = beam.begun[source, machine]
        beam.first_arrival[row, machine] = beam.first_arrival[source, machine]
        beam.soonest_end[row, machine] = beam.soonest_end[source, machine]
    beam.spent[row] = beam.spent[source]


@inline_kernel
def _book(shop: ShopArrays, beam: Beam, row: int, job: int) -> None:
    op = beam.next_op[row, job]
    machine = shop.machine[op]
    end = beam.free[row, machine] = max(beam.ready[row, job], beam.free[row, machine]) + shop.duration[op]
    other = Index(beam.head[row, machine])
    beam.head[row, machine], beam.begun[row, machine] = NOBODY, 0
    beam.first_arrival[row, machine] = beam.soonest_end[row, machine] = np.inf
    while other != NOBODY:
        following = Index(beam.behind[row, other])
        if other != job:
            _join_queue(shop, beam, row, other)
        other = following
    _arrive(shop, beam, row, job, Index(op + 1), end)


@inline_kernel
def _arrive(shop: ShopArrays, beam: Beam, row: int, job: int, op: int, time: float) -> None:
    op = _next_timed(shop, job, op)
    beam.next_op[row, job], beam.ready[row, job] = op, time
    if op < shop.first[job + 1]:
        _join_queue(shop, beam, row, job)
    else:
        beam.spent[row] += job_cost(shop, job, time)


@inline_kernel
def _join_queue(shop: ShopArrays, beam: Beam, row: int, job: int) -> None:
    op, ready = beam.next_op[row, job], beam.ready[row, job]
    machine = shop.machine[op]
    end = max(ready, beam.free[row, machine]) + shop.duration[op]
    beam.behind[row, job], beam.head[row, machine] = beam.head[row, machine], job
    beam.begun[row, machine] += op > shop.first[job]
    beam.first_arrival[row, machine] = min(beam.first_arrival[row, machine], ready)
    beam.soonest_end[row, machine] = min(beam.soonest_end[row, machine], end)


@inline_kernel
def _next_timed(shop: ShopArrays, job: int, op: int) -> int:
    """Steps of duration 0 need no booking."""
    while op < shop.first[job + 1] and shop.duration[op] == 0:
        op = Index(op + 1)
    return op

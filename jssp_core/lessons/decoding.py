"""Regular and MLT decoding in plain Python, noting each gap and contest. A test checks them against the kernels."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from jssp_core.genetic.chromosome import as_genes
from jssp_core.lessons.classic_shops import require_classic
from jssp_core.lessons.small_shops import job_number, operations_of, some_shuffles
from jssp_core.model import Instance, Schedule
from jssp_core.model.wording import number
from jssp_core.runtime.arrays import as_arrays


class Slot(NamedTuple):
    """An operation in the earliest gap that holds it. The gap after a machine's last booking never ends."""

    op: int
    start: float
    end: float
    gap: tuple[float, float]
    due: float  # the operation's own due date
    weight: float

    @property
    def fills_gap(self) -> bool:
        return self.gap[1] < math.inf

    @property
    def local_tardiness(self) -> float:
        """Weight × the time by which the operation ends after its own due date."""
        return self.weight * max(0.0, self.end - self.due)


class Ordering(NamedTuple):
    """One of the two ways to sequence two operations on a machine."""

    first: Slot
    second: Slot

    @property
    def cost(self) -> float:
        return self.first.local_tardiness + self.second.local_tardiness

    @property
    def arithmetic(self) -> str:
        terms = (
            f"{number(slot.weight)} × ({number(slot.end)} {'+' if slot.due < 0 else '−'} {number(abs(slot.due))})"
            if slot.end > slot.due
            else f"{number(slot.weight)} × 0"
            for slot in self
        )
        return " + ".join(terms)


class Contest(NamedTuple):
    """MLT's comparison of the two orderings of the first gene's operation and a rival's."""

    gene_first: Ordering
    rival_first: Ordering
    rival_wins: bool


class Step(NamedTuple):
    """One booking. `front` and `place` are places in the chromosome: of the first gene left, and of the one booked."""

    front: int
    place: int
    ready: float
    slot: Slot
    contests: tuple[Contest, ...]
    options: dict[int, float]  # each job's next operation, and when it could have started


@dataclass(frozen=True)
class Decoding:
    """A decoding, booking by booking, and the schedule that it gives."""

    steps: tuple[Step, ...]
    schedule: Schedule

    @property
    def recombined(self) -> list[int]:
        """The job numbers in the order of booking."""
        return [job_number(self.schedule.shop, step.slot.op) for step in self.steps]

    @property
    def gaps_filled(self) -> int:
        return sum(step.slot.fills_gap for step in self.steps)

    @property
    def overtakings(self) -> int:
        return sum(step.place != step.front for step in self.steps)


def trace_decoding(shop: Instance, genes: list[int], decoder: Literal["active", "mlt"]) -> Decoding:
    """Decodes job numbers, counted from 1. Raises `InputError` if they are no chromosome of the shop."""
    require_classic(shop)
    as_genes(shop, genes)  # Checks them.
    state, left, steps = _DecoderState(shop), dict(enumerate(operations_of(genes))), []
    place_of = {op: place for place, op in left.items()}
    while left:
        front = next(iter(left))
        slot, *others = options = [state.earliest(op, state.ready(op)) for op in left.values() if state.is_next(op)]
        contests = state.contests(slot, others) if decoder == "mlt" else []
        if contests and contests[-1].rival_wins:
            slot = contests[-1].rival_first.first
        starts = dict(sorted((option.op, option.start) for option in options))
        steps.append(Step(front, place_of[slot.op], state.ready(slot.op), slot, tuple(contests), starts))
        state.booked[slot.op] = slot
        del left[place_of[slot.op]]
    return Decoding(tuple(steps), Schedule(shop, np.array([state.booked[op].start for op in range(shop.size)])))


def gap_filling_genes(shop: Instance) -> list[int] | None:
    """A chromosome whose regular decoding fills an idle gap, or None if a few random ones hold none."""

    def merit(genes: list[int]) -> tuple[bool, bool, bool, int]:
        # Prefer a gap that is only partly filled, then a chromosome in which MLT overtakes, then an early gap.
        fillers = [step for step in trace_decoding(shop, genes, "active").steps if step.slot.fills_gap]
        if not fillers:
            return False, False, False, 0
        first = fillers[0]
        roomy = first.slot.gap != (first.slot.start, first.slot.end)
        return True, roomy, trace_decoding(shop, genes, "mlt").overtakings > 0, -first.place

    genes = max(some_shuffles(shop, 0), key=merit)
    return genes if merit(genes)[0] else None


def twt_arithmetic(schedule: Schedule) -> str:
    """Weight × tardiness for each late job: "5 × 4.6 + 1 × 3.6"."""
    late = zip(schedule.shop.weights[schedule.late], schedule.lateness[schedule.late], strict=True)
    return " + ".join(f"{number(weight)} × {number(lateness)}" for weight, lateness in late) or "no job is late"


class _DecoderState:
    def __init__(self, shop: Instance) -> None:
        self.booked: dict[int, Slot] = {}
        self._shop, self._dues = shop, as_arrays(shop).operation_due

    def ready(self, op: int) -> float:
        return float(self._shop.releases[self._shop.job_of[op]]) if self._is_first(op) else self.booked[op - 1].end

    def earliest(self, op: int, ready: float) -> Slot:
        shop, duration = self._shop, float(self._shop.durations[op])
        start, gap = ready, (ready, math.inf)
        if duration > 0:
            gaps = self._gaps(shop.machine_of[op])
            gap = next((begin, end) for begin, end in gaps if end - max(begin, ready) >= duration - shop.tolerance)
            start = max(gap[0], ready)
        return Slot(op, start, start + duration, gap, float(self._dues[op]), float(shop.weights[shop.job_of[op]]))

    def is_next(self, op: int) -> bool:
        return self._is_first(op) or op - 1 in self.booked

    def contests(self, own: Slot, others: list[Slot]) -> list[Contest]:
        """The contests up to the first that a rival wins. A rival that does not overlap `own` needs none."""
        shop, contests = self._shop, []
        for rival in others:
            pair = [own.op, rival.op]
            same_machine = shop.machine_of[own.op] == shop.machine_of[rival.op] and shop.durations[pair].all()
            apart = rival.end <= own.start + shop.tolerance or own.end <= rival.start + shop.tolerance
            if rival.weight <= own.weight or not same_machine or apart:
                continue
            gene_first = Ordering(own, self.earliest(rival.op, own.end))
            rival_first = Ordering(rival, self.earliest(own.op, rival.end))
            wins = rival_first.cost < gene_first.cost - rival.weight * shop.tolerance
            contests.append(Contest(gene_first, rival_first, wins))
            if wins:
                break
        return contests

    def _is_first(self, op: int) -> bool:
        return op == self._shop.offsets[self._shop.job_of[op]]

    def _gaps(self, machine: int) -> list[tuple[float, float]]:
        shop = self._shop
        on_it = (slot for op, slot in self.booked.items() if shop.machine_of[op] == machine and shop.durations[op] > 0)
        busy = sorted(on_it, key=lambda slot: slot.start)
        begins = [float(shop.available_times[machine]), *(slot.end for slot in busy)]
        return list(zip(begins, [*(slot.start for slot in busy), math.inf], strict=True))

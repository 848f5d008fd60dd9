"""Why an order is finished when it is."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from jssp_core.planning.plan import Plan, starts_alone

_HOUR = timedelta(hours=1)
_TIGHT = 0.1  # An order is at risk when its time to spare is under this share of its time in the shop.


class Wait(NamedTuple):
    """All of an order's waiting for one machine.

    `ahead` splits it by the orders that the machine worked on, and `down` is the part in which the machine was not
    available. For the rest of it the machine stood idle.
    """

    machine: str
    length: float
    ahead: tuple[tuple[str, float], ...]
    down: float


@dataclass(frozen=True)
class Explanation:
    """Where an order's time went: release + work + closed + the waits = completion.

    These count from the plan's start, in clock hours if the shop has dates. `alone` is the working time at which the
    order would be finished in an empty shop.
    """

    job: int
    release: float
    work: float
    closed: float
    waits: tuple[Wait, ...]
    completion: float
    alone: float
    late_even_alone: bool

    @property
    def waiting(self) -> float:
        return sum(wait.length for wait in self.waits)


def explain(plan: Plan, job: int) -> Explanation:
    """Explains the completion of the order at place `job` in the shop."""
    shop, order, calendar = plan.shop, plan.shop.jobs[job], plan.shop.calendar
    scale = calendar.unit_seconds / 3_600 if calendar else 1.0
    release, completion, closed = order.release, float(plan.schedule.completions[job]), 0.0
    if calendar:
        finished = calendar.to_clock(completion, end=True)
        released = order.release_at or (calendar.to_clock(release) if release else calendar.start)
        open_hours = scale * (completion - release)
        release = (min(max(released, calendar.start), finished) - calendar.start) / _HOUR
        completion = (finished - calendar.start) / _HOUR
        closed = max(0.0, round(completion - release - open_hours, 6))
    alone = starts_alone(shop, job)[-1] + order.operations[-1].duration
    late_even_alone = bool(alone > shop.dues[job] + shop.tolerance)
    return Explanation(
        job, release, scale * order.work, closed, _waits(plan, job, scale), completion, alone, late_even_alone
    )


def orders_at_risk(plan: Plan) -> list[int]:
    """The late orders, the latest first, and then those with little time to spare."""
    schedule = plan.schedule
    at_risk = schedule.lateness >= -_TIGHT * (schedule.completions - plan.shop.releases)
    order = np.lexsort((-schedule.lateness, -plan.late_by))
    return order[at_risk[order]].tolist()


def _waits(plan: Plan, job: int, scale: float) -> tuple[Wait, ...]:
    """The longest first."""
    shop, schedule = plan.shop, plan.schedule
    starts, ends, ready, waits = schedule.starts, schedule.ends, schedule.ready, schedule.waits
    own = np.flatnonzero((shop.job_of == job) & (waits > 0))
    found = []
    for machine in np.unique(shop.machine_of[own]):
        name, others = shop.machines[machine], np.flatnonzero(shop.machine_of == machine)
        stops = [(0.0, shop.available_times[machine])]
        if plan.outage and plan.outage.machine == name:
            stops.append((plan.outage.start, plan.outage.end))
        ahead: dict[str, float] = defaultdict(float)
        length = down = 0.0
        for op in own[shop.machine_of[own] == machine]:
            length += scale * waits[op]
            down += scale * sum(max(0.0, min(end, starts[op]) - max(begin, ready[op])) for begin, end in stops)
            overlaps = np.minimum(ends[others], starts[op]) - np.maximum(starts[others], ready[op])
            for place in np.flatnonzero(overlaps > shop.tolerance):
                ahead[shop.jobs[shop.job_of[others[place]]].name] += float(scale * overlaps[place])
        found.append(Wait(name, float(length), tuple(sorted(ahead.items(), key=lambda each: -each[1])), float(down)))
    return tuple(sorted(found, key=lambda wait: -wait.length))

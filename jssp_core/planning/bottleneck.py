"""Bottlenecks: the machines at which orders wait. Times are working time."""

from dataclasses import dataclass

import numpy as np

from jssp_core.model import Schedule
from jssp_core.planning.plan import Plan

SPEED_UP = 0.1
_TRIED = 2  # A speed-up is tried at this many machines with the longest waits, and as many with the most work.


@dataclass(frozen=True)
class MachineWaits:
    """For each machine, the total time that the late orders wait for it. If none is late, all orders count."""

    waits: np.ndarray
    of_late_orders: bool

    @property
    def worst(self) -> int | None:
        """The machine with the longest wait, or None if no order waits."""
        return int(self.waits.argmax()) if self.waits.any() else None


def machine_waits(schedule: Schedule) -> MachineWaits:
    """Adds up the schedule's waiting, machine by machine."""
    shop, any_late = schedule.shop, bool(schedule.late.any())
    waits = schedule.waits * (schedule.late[shop.job_of] if any_late else 1)
    return MachineWaits(np.bincount(shop.machine_of, waits), any_late)


def best_speed_up(plan: Plan) -> tuple[int, float] | None:
    """The machine that saves the most lateness when it is `SPEED_UP` faster, and the saving in the unit of `late_by`.

    None if no speed-up helps. This need not be the machine with the longest waits: a later machine may be the limit.
    """
    shop = plan.shop
    if not plan.schedule.late.any():
        return None
    candidates = {*np.argsort(-machine_waits(plan.schedule).waits)[:_TRIED], *np.argsort(-shop.loads)[:_TRIED]}
    saved = {
        int(machine): float((plan.late_by - plan.faster(1 + SPEED_UP * (shop.machine_of == machine)).late_by).sum())
        for machine in sorted(candidates)
    }
    best = max(saved, key=saved.__getitem__)
    return (best, saved[best]) if saved[best] > 1e-6 * plan.late_by.sum() else None


def load_over_time(schedule: Schedule, machine: int, edges: np.ndarray) -> np.ndarray:
    """For each period between two neighbouring `edges`, the share of it in which the machine works."""
    own = schedule.shop.machine_of == machine
    return _mean_count(schedule.starts[own], schedule.ends[own], edges)


def queue_over_time(schedule: Schedule, machine: int, edges: np.ndarray) -> np.ndarray:
    """For each period between two neighbouring `edges`, the mean number of orders that wait for the machine."""
    own = (schedule.shop.machine_of == machine) & (schedule.waits > 0)
    return _mean_count(schedule.ready[own], schedule.starts[own], edges)


def _mean_count(begins: np.ndarray, ends: np.ndarray, edges: np.ndarray) -> np.ndarray:
    covered = np.clip(edges[:, None], begins, ends) - begins
    return np.diff(covered.sum(axis=1)) / np.diff(edges)

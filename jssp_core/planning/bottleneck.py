"""Where work piles up. Times are working time, and arrays go by machine."""

from dataclasses import dataclass

import numpy as np

from jssp_core.model import Schedule
from jssp_core.planning.plan import Plan

SPEED_UP = 0.1
_TRIED = 2  # Of the machines with the longest waits, and again of those with the most work.


@dataclass(frozen=True)
class MachineWaits:
    """How long the late orders wait for each machine; all the orders, where none is late."""

    waits: np.ndarray
    of_late_orders: bool

    @property
    def worst(self) -> int | None:
        return int(self.waits.argmax()) if self.waits.any() else None


def machine_waits(schedule: Schedule) -> MachineWaits:
    shop, any_late = schedule.shop, bool(schedule.late.any())
    waits = schedule.waits * (schedule.late[shop.job_of] if any_late else 1)
    return MachineWaits(np.bincount(shop.machine_of, waits), any_late)


def best_speed_up(plan: Plan) -> tuple[int, float] | None:
    """The machine at which a little more speed saves the most lateness, and how much, in the unit of `late_by`.

    Orders may wait longest at an early machine only because a later one could not take them anyway.
    """
    shop = plan.shop
    if not plan.schedule.late.any():
        return None
    suspects = {*np.argsort(-machine_waits(plan.schedule).waits)[:_TRIED], *np.argsort(-shop.loads)[:_TRIED]}
    saved = {
        int(machine): float((plan.late_by - plan.faster(1 + SPEED_UP * (shop.machine_of == machine)).late_by).sum())
        for machine in sorted(suspects)
    }
    best = max(saved, key=saved.__getitem__)
    return (best, saved[best]) if saved[best] > 1e-6 * plan.late_by.sum() else None


def load_over_time(schedule: Schedule, machine: int, edges: np.ndarray) -> np.ndarray:
    """Between each edge and the next, the share of the time in which the machine works."""
    own = schedule.shop.machine_of == machine
    return _mean_count(schedule.starts[own], schedule.ends[own], edges)


def queue_over_time(schedule: Schedule, machine: int, edges: np.ndarray) -> np.ndarray:
    """Between each edge and the next, the mean number of orders that wait for the machine."""
    own = (schedule.shop.machine_of == machine) & (schedule.waits > 0)
    return _mean_count(schedule.ready[own], schedule.starts[own], edges)


def _mean_count(begins: np.ndarray, ends: np.ndarray, edges: np.ndarray) -> np.ndarray:
    covered = np.clip(edges[:, None], begins, ends) - begins
    return np.diff(covered.sum(axis=1)) / np.diff(edges)

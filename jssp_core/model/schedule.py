"""A schedule is a start time for each operation. Everything else is derived from those."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from jssp_core.model.errors import InputError, require_type
from jssp_core.model.instance import Instance, frozen_array
from jssp_core.model.objectives import OBJECTIVES, lateness_of, objective_value


class Booking(NamedTuple):
    """One operation's place in a schedule. `step` counts from 1."""

    job: str
    step: int
    machine: str
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class Schedule:
    shop: Instance
    starts: np.ndarray

    def __post_init__(self) -> None:
        require_type("A schedule's shop", self.shop, Instance)
        try:
            starts = frozen_array(self.starts)
        except (TypeError, ValueError):
            starts = np.zeros(0)
        object.__setattr__(self, "starts", starts)
        if starts.shape != (self.shop.size,) or not np.isfinite(starts).all():
            raise InputError(f"A schedule of this shop needs {self.shop.size:,} finite start times.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Schedule) and np.array_equal(self.starts, other.starts) and self.shop == other.shop

    def __hash__(self) -> int:
        return hash((self.shop.fingerprint, self.starts.tobytes()))

    def __repr__(self) -> str:
        return f"Schedule({self.shop.name!r}, twt={self.twt:g}, makespan={self.makespan:g})"

    @property
    def ends(self) -> np.ndarray:
        return self.starts + self.shop.durations

    @property
    def ready(self) -> np.ndarray:
        """For each operation, when its job was ready for it."""
        ready = np.roll(self.ends, 1)
        ready[self.shop.offsets[:-1]] = self.shop.releases
        return ready

    @property
    def waits(self) -> np.ndarray:
        waits = self.starts - self.ready
        return np.where(waits > self.shop.tolerance, waits, 0.0)

    @cached_property
    def completions(self) -> np.ndarray:
        return frozen_array(self.ends[self.shop.offsets[1:] - 1])

    @cached_property
    def lateness(self) -> np.ndarray:
        """For each job. Negative when early, and minus infinity without a due date."""
        return frozen_array(lateness_of(self.shop, self.completions))

    @property
    def late(self) -> np.ndarray:
        return self.lateness > 0

    @property
    def weighted_tardiness(self) -> np.ndarray:
        return self.shop.weights * np.maximum(self.lateness, 0.0)

    def value(self, objective: str) -> float:
        return objective_value(self.shop, self.completions, objective)

    @property
    def objectives(self) -> dict[str, float]:
        return {objective: self.value(objective) for objective in OBJECTIVES}

    @property
    def twt(self) -> float:
        return self.value("twt")

    @property
    def tardiness(self) -> float:
        return self.value("tardiness")

    @property
    def late_jobs(self) -> float:
        return self.value("late_jobs")

    @property
    def max_lateness(self) -> float:
        return self.value("max_lateness")

    @property
    def flow_time(self) -> float:
        return self.value("flow_time")

    @property
    def makespan(self) -> float:
        return self.value("makespan")

    @property
    def operations(self) -> list[Booking]:
        times = zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        return [
            Booking(job.name, step, operation.machine, *next(times))
            for job in self.shop.jobs
            for step, operation in enumerate(job.operations, 1)
        ]

    def machine_orders(self) -> list[np.ndarray]:
        """For each machine, its operations in time order. Those of duration 0 take no machine time and are left out."""
        shop = self.shop
        order = np.lexsort((self.ends, self.starts, shop.machine_of))
        order = order[shop.durations[order] > 0]
        return np.split(order, np.searchsorted(shop.machine_of[order], np.arange(1, len(shop.machines))))

    def check(self) -> None:
        """Raises InputError at the first rule of the shop that this schedule breaks."""
        shop, ends, slack = self.shop, self.ends, 2 * self.shop.tolerance
        for op in np.flatnonzero(self.starts < self.ready - slack):
            raise InputError(f"{self._named(op)} starts before its job is ready.")
        for machine, order in enumerate(self.machine_orders()):
            free = np.append(shop.available_times[machine], ends[order])[:-1]
            for op in order[self.starts[order] < free - slack]:
                raise InputError(f"{self._named(op)} starts before {shop.machines[machine]} is free.")

    def _named(self, op: np.integer) -> str:
        job = self.shop.job_of[op]
        return f"Step {op - self.shop.offsets[job] + 1} of job {self.shop.jobs[job].name}"

"""A plan is a schedule with a present moment. What has started by then is fixed, and the rest can be planned again."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from jssp_core.model import InputError, Instance, Job, Operation, Schedule
from jssp_core.model.dates import days_late
from jssp_core.model.wording import time_text
from jssp_core.planning.moments import Moment, elapsed, first_moment, moment_at, working_time
from jssp_core.runtime.budget import Budget
from jssp_core.solvers.request import Request


class Outage(NamedTuple):
    """A machine's downtime, in working time. It begins once the machine has ended its running operation."""

    machine: str
    start: float
    end: float


@dataclass(frozen=True)
class Plan:
    """A schedule, followed until the working time `now`, and at most one machine's outage."""

    schedule: Schedule
    now: float = 0.0
    outage: Outage | None = None

    @property
    def shop(self) -> Instance:
        return self.schedule.shop

    @cached_property
    def fixed(self) -> np.ndarray:
        """For each operation, whether it is finished or running."""
        return self.schedule.starts < self.now - self.shop.tolerance

    @cached_property
    def finishes(self) -> np.ndarray:
        """When each order is finished: calendar days since the plan's start, or the shop's unit without dates."""
        shop = self.shop
        return np.array([elapsed(shop, moment_at(shop, end, end=True)) for end in self.schedule.completions])

    @cached_property
    def late_by(self) -> np.ndarray:
        """Each order's tardiness, in the unit of `finishes`."""
        schedule, late_by = self.schedule, np.maximum(self.schedule.lateness, 0.0)
        if calendar := self.shop.calendar:
            for job in np.flatnonzero(late_by):
                late_by[job] = days_late(self.shop.jobs[job], schedule.completions[job], calendar)
        return late_by

    @cached_property
    def digest(self) -> str:
        """A hash of the plan. A saved scenario holds it, to tell whether it was made from this plan."""
        described = repr((self.shop.fingerprint, self.now, self.outage)).encode()
        return hashlib.sha256(described + self.schedule.starts.tobytes()).hexdigest()[:24]

    def at(self, moment: Moment) -> "Plan":
        """The same plan, followed until `moment`. Raises `InputError` if that is past, or leaves nothing to plan."""
        shop = self.shop
        later = replace(self, now=working_time(shop, moment, "The present moment"))
        if elapsed(shop, moment) < 0 or later.now < self.now:
            begins = moment_at(shop, self.now) if self.now else first_moment(shop)
            raise InputError(f"This plan begins at {time_text(begins)}. Pick that moment or a later one.")
        if later.fixed.all():
            last = time_text(moment_at(shop, self.schedule.starts.max()))
            raise InputError(f"Nothing is left to plan at {time_text(moment)}: the last operation starts at {last}.")
        return later

    def free_from(self, machine: str) -> float:
        """When the machine has ended its running operation."""
        return float(self._busy_until[self.shop.machines.index(machine)])

    @cached_property
    def remaining(self) -> Instance:
        """What has not started, as a shop of its own, in which no order and no machine is ready before `now`."""
        shop, ready = self.shop, self.schedule.ready
        begun = np.bincount(shop.job_of[self.fixed], minlength=len(shop.jobs)).tolist()
        jobs = [
            Job(job.name, job.operations[steps:], job.due, job.weight, max(self.now, ready[first + steps]))
            for job, first, steps in zip(shop.jobs, shop.offsets, begun, strict=False)
            if steps < len(job.operations)
        ]
        free = {shop.machines[m]: float(self._busy_until[m]) for m in np.unique(shop.machine_of[~self.fixed])}
        if self.outage and self.outage.machine in free:
            free[self.outage.machine] = max(free[self.outage.machine], self.outage.end)
        return Instance(tuple(jobs), shop.name, available=tuple(free.items()))

    def with_starts(self, starts: np.ndarray | list[float]) -> "Plan":
        return replace(self, schedule=Schedule(self.shop, np.asarray(starts)))

    def with_shop(self, shop: Instance) -> "Plan":
        """The same start times in a changed shop, whose added operations wait at `now`. Re-time it before use."""
        starts = np.append(self.schedule.starts, np.full(shop.size - self.shop.size, self.now))
        return replace(self, schedule=Schedule(shop, starts))

    def retimed(self, times: np.ndarray | None = None) -> "Plan":
        """Starts every remaining operation as early as it can.

        Machines keep their sequences, or follow the order of `times`, which has one entry for each remaining operation.
        """
        starts, rest = self.schedule.starts.copy(), ~self.fixed
        starts[rest] = semi_active(self.remaining, starts[rest] if times is None else times).starts
        return self.with_starts(starts)

    def faster(self, factor: float | np.ndarray) -> "Plan":
        """What has not started goes `factor` times as fast, in the same sequences. It may differ by operation."""
        shop = self.shop
        durations = iter(np.where(self.fixed, shop.durations, shop.durations / factor).tolist())
        jobs = tuple(
            replace(job, operations=tuple(Operation(step.machine, next(durations)) for step in job.operations))
            for job in shop.jobs
        )
        return self.with_shop(replace(shop, jobs=jobs)).retimed()

    def search(self, objective: str, seconds: float, seed: int = 0) -> Request:
        """A request to improve the schedule of `remaining`. Hand the result's start times to `retimed`."""
        start = semi_active(self.remaining, self.schedule.starts[~self.fixed])
        return Request(self.remaining, "auto", objective, seed, Budget(time_limit=seconds), start)

    @cached_property
    def _busy_until(self) -> np.ndarray:
        shop = self.shop
        until, taking_time = np.maximum(shop.available_times, self.now), self.fixed & (shop.durations > 0)
        np.maximum.at(until, shop.machine_of[taking_time], self.schedule.ends[taking_time])
        return until


def objective_for(shop: Instance) -> str:
    """What a plan minimises: total weighted tardiness, or weighted flow time in a shop without due dates."""
    return "twt" if shop.has_due_dates else "flow_time"


def semi_active(shop: Instance, times: np.ndarray, pinned_job: int | None = None) -> Schedule:
    """The semi-active schedule in which every machine takes its operations in the order of `times`.

    The operations of `pinned_job` start exactly at their `times`. Another goes before one only if it ends in time.
    """
    machines, durations, starts = shop.machine_of.tolist(), shop.durations.tolist(), times.tolist()
    ready, free, next_step = shop.releases.tolist(), shop.available_times.tolist(), shop.offsets.tolist()
    reserved = defaultdict(list)
    if pinned_job is not None:
        for op in range(*shop.offsets[pinned_job : pinned_job + 2]):
            if durations[op]:
                reserved[machines[op]].append((starts[op], starts[op] + durations[op]))
    for job in shop.job_of[np.argsort(times, kind="stable")].tolist():
        if job == pinned_job:
            continue
        op, start = next_step[job], ready[job]
        if durations[op]:
            start = max(start, free[machines[op]])
            for begin, end in reserved[machines[op]]:
                if start < end and start + durations[op] > begin + shop.tolerance:
                    start = end
            free[machines[op]] = start + durations[op]
        starts[op], ready[job], next_step[job] = start, start + durations[op], op + 1
    return Schedule(shop, np.array(starts))


def starts_alone(shop: Instance, job: int, pause: float = 0.0) -> list[float]:
    """When the job's steps would start if they went before everything else, with a pause before each."""
    ready, starts = shop.jobs[job].release, []
    for op in range(*shop.offsets[job : job + 2]):
        if shop.durations[op]:
            ready = max(ready + pause, float(shop.available_times[shop.machine_of[op]]))
        starts.append(ready)
        ready += float(shop.durations[op])
    return starts

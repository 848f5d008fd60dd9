"""A plan is a schedule with a present moment. What has started by then is fixed, and the rest can be planned again."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from jssp_core.model import InputError, Instance, Operation, Schedule
from jssp_core.model.dates import days_late
from jssp_core.model.wording import time_text
from jssp_core.planning.moments import Moment, elapsed, first_moment, moment_at, working_time
from jssp_core.planning.remaining import BegunChangeover, begun_changeovers, remaining_shop
from jssp_core.runtime.bounds import each_job_alone
from jssp_core.runtime.budget import Budget
from jssp_core.search import graph
from jssp_core.solvers.request import Request


class Outage(NamedTuple):
    """A machine's downtime, on the shop's axis. It begins once the machine has ended its running operation."""

    machine: str
    start: float
    end: float


@dataclass(frozen=True)
class Plan:
    """A schedule, followed until the time `now`, with at most one machine's outage and the changeovers under way."""

    schedule: Schedule
    now: float = 0.0
    outage: Outage | None = None
    begun: tuple[BegunChangeover, ...] = ()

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
        if axis := self.shop.axis:
            for job in np.flatnonzero(late_by):
                late_by[job] = days_late(self.shop.jobs[job], schedule.completions[job], axis)
        return late_by

    @cached_property
    def alone(self) -> np.ndarray:
        """When each order would be finished if neither it nor its parts ever queued or needed a changeover."""
        return each_job_alone(self.shop).completions

    @cached_property
    def digest(self) -> str:
        """A hash of the plan. A saved scenario holds it, to tell whether it was made from this plan."""
        described = repr((self.shop.fingerprint, self.now, self.outage)).encode()
        machines = self.schedule.machine_of.tobytes() if len(self.shop.choices.op) > self.shop.size else b""
        return hashlib.sha256(described + self.schedule.starts.tobytes() + machines).hexdigest()[:24]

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
        return replace(later, begun=begun_changeovers(self.schedule, later.fixed, later.now))

    def free_from(self, machine: str) -> float:
        """When the machine has ended its running operation. An unlimited one is never busy."""
        return float(self._busy_until[self.shop.machines.index(machine)])

    @cached_property
    def remaining(self) -> Instance:
        """What has not started, as a shop of its own, in which no order and no machine is ready before `now`."""
        shop, free = self.shop, self._busy_until.copy()
        if not (self.now or self.outage or shop.is_plain):
            return shop
        if self.outage:
            down = shop.machine_places[self.outage.machine]
            free[down] = max(free[down], self.outage.end)
        return remaining_shop(self.schedule, self.fixed, self.now, free, self.begun)

    @property
    def rest(self) -> Schedule:
        """The plan's times and machines for `remaining`. After a change they need not be feasible."""
        return self._rest_of(self.schedule)

    def with_shop(self, shop: Instance) -> "Plan":
        """The same times and machines in a changed shop, whose added operations wait at `now`. Re-time it."""
        starts = np.append(self.schedule.starts, np.full(shop.size - self.shop.size, self.now))
        machines = np.append(self.schedule.machine_of, shop.machine_of[self.shop.size :])
        return replace(self, schedule=Schedule(shop, starts, machines))

    def with_rest(self, rest: Schedule) -> "Plan":
        """Takes the machines and sequences of a schedule of `remaining`, and starts everything as early as it can."""
        timed, moving = _left_shifted(rest), np.flatnonzero(~self.fixed)
        starts, machines = self.schedule.starts.copy(), self.schedule.machine_of.copy()
        places = np.array([self.shop.machine_places[name] for name in rest.shop.machines])
        starts[moving], machines[moving] = timed.starts[: len(moving)], places[timed.machine_of[: len(moving)]]
        return replace(self, schedule=Schedule(self.shop, starts, machines))

    def retimed(self, like: "Plan | None" = None) -> "Plan":
        """Starts every remaining operation as early as it can.

        Operations keep their machines and sequences, or take those of `like`, a plan that begins with the same orders.
        """
        return self.with_rest(self._rest_of((like or self).schedule))

    def faster(self, factor: float | np.ndarray) -> "Plan":
        """What has not started goes `factor` times as fast, in the same sequences. It may differ by operation."""
        shop = self.shop
        factors = iter(np.where(self.fixed, 1.0, factor).tolist())

        def sped_up(step: Operation, by: float) -> Operation:
            return step if by == 1 else step.with_choices((machine, time / by) for machine, time in step.choices)

        jobs = tuple(replace(job, operations=tuple(map(sped_up, job.operations, factors))) for job in shop.jobs)
        return self.with_shop(replace(shop, jobs=jobs)).retimed()

    def search(self, objective: str, seconds: float, seed: int = 0) -> Request:
        """A request to improve the schedule of `remaining`. Hand the result's schedule to `with_rest`."""
        return Request(self.remaining, "auto", objective, seed, Budget(time_limit=seconds), _left_shifted(self.rest))

    def _rest_of(self, whole: Schedule) -> Schedule:
        shop, moving = self.remaining, np.flatnonzero(~self.fixed)
        starts, machines = shop.releases[shop.job_of], shop.machine_of.copy()
        places = np.array([shop.machine_places.get(name, -1) for name in whole.shop.machines])
        starts[: len(moving)], machines[: len(moving)] = whole.starts[moving], places[whole.machine_of[moving]]
        return Schedule(shop, starts, machines)

    @cached_property
    def _busy_until(self) -> np.ndarray:
        schedule, until = self.schedule, np.maximum(self.shop.available_times, self.now)
        occupying = self.fixed & (schedule.durations > 0) & ~self.shop.unlimited[schedule.machine_of]
        np.maximum.at(until, schedule.machine_of[occupying], schedule.ends[occupying])
        return until


def objective_for(shop: Instance) -> str:
    """What a plan minimises: total weighted tardiness, or weighted flow time in a shop without due dates."""
    return "twt" if shop.has_due_dates else "flow_time"


def _left_shifted(schedule: Schedule) -> Schedule:
    return graph.retimed(schedule.shop, schedule.starts, schedule.choice_of)

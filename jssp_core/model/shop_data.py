"""What follows from a shop's tables, mostly as arrays. Operations are numbered from 0, job by job."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from jssp_core.model.calendar import Calendar
from jssp_core.model.changeovers import Changeover, ChangeoverTimes, changeover_times
from jssp_core.model.jobs import Job, Operation, parts_first
from jssp_core.model.open_time import Hours, OpenTime
from jssp_core.model.resources import CalendarException, Machine, WorkCentres, hours_by_machine
from jssp_core.model.shop_hours import ShopHours, TimeAxis, shop_hours
from jssp_core.model.wording import natural_key

NO_CHOICE = 2**32 - 1


def frozen_array(values: Iterable[Any] | np.ndarray, dtype: type = np.float64) -> np.ndarray:
    array: np.ndarray = np.array(values if isinstance(values, np.ndarray) else list(values), dtype=dtype)
    array.flags.writeable = False
    return array


class Choices(NamedTuple):
    """By choice: an operation on one of its machines. Choice k is operation k's quickest; all the others come after."""

    op: np.ndarray
    machine: np.ndarray
    duration: np.ndarray  # open time on the shop's axis
    following: np.ndarray  # the operation's next quickest choice, or NO_CHOICE


class ShopData:
    """The derived half of `Instance`. Each array is worked out at its first use."""

    jobs: tuple[Job, ...]
    resources: tuple[Machine, ...]
    changeovers: tuple[Changeover, ...]
    exceptions: tuple[CalendarException, ...]
    calendar: Calendar | None
    available: tuple[tuple[str, float], ...]
    clock_time: bool

    @cached_property
    def is_classic(self) -> bool:
        """Whether it is the textbook's job shop on its own time axis, whatever its tables hold."""
        plain_steps = not any(step.alternatives or step.wait or step.after for step in self.steps)
        plain_hours = not any(self.open_times) and (self._shop_hours.day_lengths == 1).all()
        return bool(plain_steps and plain_hours and not self.unlimited.any() and not self.changeover_times.times.any())

    # By job.

    @cached_property
    def offsets(self) -> np.ndarray:
        """Job j owns the operations from offsets[j] up to offsets[j + 1]."""
        return frozen_array(np.cumsum([0, *(len(job.operations) for job in self.jobs)]), np.int64)

    @cached_property
    def dues(self) -> np.ndarray:
        """Infinite for a job that has no due date."""
        return frozen_array(math.inf if job.due is None else job.due for job in self.jobs)

    @cached_property
    def weights(self) -> np.ndarray:
        return frozen_array(job.weight for job in self.jobs)

    @cached_property
    def releases(self) -> np.ndarray:
        return frozen_array(job.release for job in self.jobs)

    @cached_property
    def works(self) -> np.ndarray:
        return frozen_array(job.work for job in self.jobs)

    @cached_property
    def parts_first(self) -> list[int]:
        """The jobs' places, with each assembly after its parts."""
        return parts_first(self.jobs)

    @property
    def has_due_dates(self) -> bool:
        return bool(np.isfinite(self.dues).any())

    @cached_property
    def important(self) -> frozenset[int]:
        """The places of the jobs whose weight is above the median or, if there are none, above the smallest."""
        heavy = self.weights > np.median(self.weights)
        return frozenset(np.flatnonzero(heavy if heavy.any() else self.weights > self.weights.min()).tolist())

    # By operation.

    @cached_property
    def size(self) -> int:
        """The number of operations."""
        return sum(len(job.operations) for job in self.jobs)

    @cached_property
    def steps(self) -> tuple[Operation, ...]:
        return tuple(step for job in self.jobs for step in job.operations)

    @cached_property
    def job_of(self) -> np.ndarray:
        return frozen_array(np.repeat(np.arange(len(self.jobs)), np.diff(self.offsets)), np.int64)

    @cached_property
    def machine_of(self) -> np.ndarray:
        """Each step's own machine. A schedule has its own `machine_of` and `durations`, which may differ."""
        return frozen_array((self.machine_places[step.machine] for step in self.steps), np.int64)

    @cached_property
    def durations(self) -> np.ndarray:
        return frozen_array(step.duration for step in self.steps)

    @cached_property
    def wait_after(self) -> np.ndarray:
        return frozen_array(step.wait for step in self.steps)

    @cached_property
    def family_of(self) -> np.ndarray:
        """Places in `families`."""
        return frozen_array((self._family_places[step.family] for step in self.steps), np.int64)

    @cached_property
    def parts(self) -> tuple[np.ndarray, np.ndarray]:
        """Operations, in order, and beside each a job that it comes after."""
        places = {job.name: place for place, job in enumerate(self.jobs)}
        pairs = sorted((op, places[name]) for op, step in enumerate(self.steps) for name in step.after)
        return frozen_array((op for op, _ in pairs), np.int64), frozen_array((job for _, job in pairs), np.int64)

    @cached_property
    def choices(self) -> Choices:
        places, size = self.machine_places, self.size
        op = np.repeat(np.arange(size), [1 + len(step.alternatives) for step in self.steps])
        machine = np.array([places[name] for step in self.steps for name, _ in step.choices])
        duration = np.array([time for step in self.steps for _, time in step.choices])
        duration *= self._shop_hours.day_lengths[machine]
        order = np.lexsort((machine, duration, op))
        first = np.append(True, np.diff(op) > 0)
        number = np.where(first, op, size + np.cumsum(~first) - 1)
        following = np.where(np.roll(first, -1), NO_CHOICE, np.roll(number, -1))
        by_number = number.argsort()
        columns = op, machine[order], duration[order], following
        return Choices(*(frozen_array(column[by_number], column.dtype.type) for column in columns))

    def step_name(self, op: int | np.integer) -> str:
        job = self.job_of[op]
        return f"step {op - self.offsets[job] + 1} of job {self.jobs[job].name}"

    # By machine.

    @cached_property
    def centres(self) -> WorkCentres:
        return WorkCentres(self.resources)

    @cached_property
    def machines(self) -> tuple[str, ...]:
        named = {name for step in self.steps for name, _ in step.choices}
        return tuple(sorted(named | self.centres.machines.keys(), key=natural_key))

    @cached_property
    def machine_places(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.machines)}

    @cached_property
    def loads(self) -> np.ndarray:
        """With each step on its own machine."""
        return frozen_array(np.bincount(self.machine_of, self.durations, len(self.machines)))

    @cached_property
    def available_times(self) -> np.ndarray:
        available = dict(self.available)
        return frozen_array(available.get(machine, 0.0) for machine in self.machines)

    @cached_property
    def unlimited(self) -> np.ndarray:
        return frozen_array((self.machine(name).unlimited for name in self.machines), bool)

    @cached_property
    def mounted(self) -> np.ndarray:
        """What each is set up for at the start, as places in `families`."""
        return frozen_array((self._family_places[self.machine(name).family] for name in self.machines), np.int64)

    def machine(self, name: str) -> Machine:
        """One of `machines`, with its centre, hours and family."""
        return self.centres.machines.get(name) or Machine(name)

    @cached_property
    def families(self) -> tuple[str, ...]:
        """The first is "", for none."""
        return tuple(sorted({"", *(step.family for step in self.steps), *(each.family for each in self.resources)}))

    @cached_property
    def changeover_times(self) -> ChangeoverTimes:
        machines = list(zip(self.machines, (self._shop_hours.day_lengths * ~self.unlimited).tolist(), strict=True))
        return changeover_times(self.changeovers, machines, self.centres, self.families)

    @cached_property
    def hours(self) -> list[Hours]:
        """On the clock, whatever the axis."""
        return hours_by_machine(self.machines, self.centres, self.exceptions, self.calendar)

    @property
    def open_times(self) -> tuple[OpenTime | None, ...]:
        """On the axis. None for a machine that never closes there, as none does in working time."""
        return self._shop_hours.open_times

    @property
    def day_lengths(self) -> np.ndarray:
        """How long one unit of a duration or a changeover is on the axis: 1, but for a working day in clock time."""
        return self._shop_hours.day_lengths

    # Time.

    @property
    def time_axis(self) -> str:
        return self._shop_hours.kind

    @property
    def axis(self) -> TimeAxis | None:
        """Turns the shop's times into dates and back. Use this, and not `calendar`, which only has the shop's hours."""
        return self._shop_hours.axis

    @cached_property
    def tolerance(self) -> float:
        """Times closer than this are equal. The horizon's share covers the rounding of long sums."""
        durations = self.choices.duration
        work = durations.sum() / min((hours.share for hours in self.open_times if hours), default=1.0)
        horizon = work + self.wait_after.sum() + max(self.releases.max(), self.available_times.max())
        return float(1e-9 * max(durations.max(), horizon / 10_000, 1e-290))

    @cached_property
    def _family_places(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.families)}

    @cached_property
    def _shop_hours(self) -> ShopHours:
        return shop_hours(self.hours, self.calendar, needs_clock=self.clock_time or bool(self.wait_after.any()))

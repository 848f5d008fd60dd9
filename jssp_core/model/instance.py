"""A shop: jobs, their routes over machines, and their due dates."""

import hashlib
import json
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np

from jssp_core.model.calendar import Calendar
from jssp_core.model.errors import InputError, as_tuple, describe, require_type
from jssp_core.model.limits import MAX_NUMBER, MAX_OPERATIONS
from jssp_core.model.notes import Note, as_note
from jssp_core.model.wording import natural_key


def frozen_array(values: Iterable[Any] | np.ndarray, dtype: type = np.float64) -> np.ndarray:
    array: np.ndarray = np.array(values if isinstance(values, np.ndarray) else list(values), dtype=dtype)
    array.flags.writeable = False
    return array


def _checked(value: Any, what: str, *, signed: bool = False) -> float:
    try:
        checked = float(value) + 0.0
    except (TypeError, ValueError, OverflowError):
        checked = math.nan
    if math.isnan(checked):
        raise InputError(f"{what} must be a number, not {value!r}.")
    if abs(checked) > MAX_NUMBER:
        raise InputError(f"{what} is {checked:g}; the limit is {MAX_NUMBER:g}.")
    if checked < 0 and not signed:
        raise InputError(f"{what} is {checked:g}, and cannot be negative.")
    return checked


@dataclass(frozen=True, slots=True)
class Operation:
    machine: str
    duration: float

    def __post_init__(self) -> None:
        if not isinstance(self.machine, str) or not self.machine:
            raise InputError(f"A machine's name must be some text, not {self.machine!r}.")
        object.__setattr__(self, "duration", _checked(self.duration, f"The duration on {self.machine}"))


@dataclass(frozen=True, slots=True)
class Job:
    """`due` and `release` are working time. A dated shop also keeps the clock times that they came from."""

    name: str
    operations: tuple[Operation, ...]
    due: float | None = None
    weight: float = 1.0
    release: float = 0.0
    label: str = field(default="", kw_only=True)
    due_at: datetime | None = field(default=None, kw_only=True)
    release_at: datetime | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name:
            raise InputError(f"A job's name must be some text, not {self.name!r}.")
        object.__setattr__(
            self, "operations", tuple(map(self._operation, as_tuple(f"The route of job {self.name}", self.operations)))
        )
        if not self.operations:
            raise InputError(f"Job {self.name} has no operations.")
        object.__setattr__(self, "weight", _checked(self.weight, f"The weight of job {self.name}"))
        object.__setattr__(self, "release", _checked(self.release, f"The release time of job {self.name}"))
        if self.due is not None:
            object.__setattr__(self, "due", _checked(self.due, f"The due date of job {self.name}", signed=True))

    def _operation(self, step: object) -> Operation:
        if isinstance(step, Operation):
            return step
        if isinstance(step, tuple | list) and len(step) == 2:
            return Operation(*step)
        raise InputError(
            f"A step of job {self.name} must be an Operation or (machine, duration), not {describe(step)}."
        )

    @property
    def work(self) -> float:
        return math.fsum(operation.duration for operation in self.operations)


@dataclass(frozen=True)
class Instance:
    """A shop. Its arrays number the operations job by job, then step by step, from 0.

    `available` pairs a machine with the time before which it can start nothing. `unit` is "second", "minute",
    "hour", "day", or "" when the file does not say. `notes` lists what was assumed in reading it.
    """

    jobs: tuple[Job, ...]
    name: str = field(default="shop", compare=False)
    available: tuple[tuple[str, float], ...] = field(default=(), kw_only=True)
    unit: str = field(default="", kw_only=True)
    calendar: Calendar | None = field(default=None, kw_only=True)
    notes: tuple[Note, ...] = field(default=(), compare=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "notes", tuple(map(as_note, self.notes)))
        object.__setattr__(self, "jobs", as_tuple("A shop's jobs", self.jobs))
        for job in self.jobs:
            require_type("Each of a shop's jobs", job, Job)
        if not self.jobs:
            raise InputError("A shop needs at least one job.")
        if self.size > MAX_OPERATIONS:
            raise InputError(f"The shop has {self.size:,} operations; the limit is {MAX_OPERATIONS:,}.")
        name, count = Counter(job.name for job in self.jobs).most_common(1)[0]
        if count > 1:
            raise InputError(f"{count} jobs are named {name}. Give each its own name.")
        available = {m: _checked(time, f"The available time of {m}") for m, time in dict(self.available).items()}
        if unknown := available.keys() - set(self.machines):
            raise InputError(f"{min(unknown)} has an available time, but no job uses it.")
        object.__setattr__(self, "available", tuple(sorted(pair for pair in available.items() if pair[1])))
        if self.calendar:
            object.__setattr__(self, "unit", self.calendar.unit)

    def __repr__(self) -> str:
        return f"Instance({self.name!r}, {len(self.jobs)} jobs, {len(self.machines)} machines)"

    def __getstate__(self) -> dict[str, Any]:
        """Leaves the cached arrays behind when a shop is sent to a worker."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def size(self) -> int:
        """The number of operations."""
        return sum(len(job.operations) for job in self.jobs)

    @cached_property
    def machines(self) -> tuple[str, ...]:
        return tuple(sorted({op.machine for job in self.jobs for op in job.operations}, key=natural_key))

    @cached_property
    def offsets(self) -> np.ndarray:
        """Job j owns the operations from offsets[j] up to offsets[j + 1]."""
        return frozen_array(np.cumsum([0, *(len(job.operations) for job in self.jobs)]), np.int64)

    @cached_property
    def job_of(self) -> np.ndarray:
        return frozen_array(np.repeat(np.arange(len(self.jobs)), np.diff(self.offsets)), np.int64)

    @cached_property
    def machine_of(self) -> np.ndarray:
        index = {name: place for place, name in enumerate(self.machines)}
        return frozen_array((index[op.machine] for job in self.jobs for op in job.operations), np.int64)

    @cached_property
    def durations(self) -> np.ndarray:
        return frozen_array(op.duration for job in self.jobs for op in job.operations)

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
    def loads(self) -> np.ndarray:
        return frozen_array(np.bincount(self.machine_of, self.durations))

    @cached_property
    def available_times(self) -> np.ndarray:
        available = dict(self.available)
        return frozen_array(available.get(machine, 0.0) for machine in self.machines)

    @property
    def has_due_dates(self) -> bool:
        return bool(np.isfinite(self.dues).any())

    @cached_property
    def tolerance(self) -> float:
        """Times closer than this are equal. The horizon's share covers the rounding of long sums."""
        horizon = self.durations.sum() + max(self.releases.max(), self.available_times.max())
        return float(1e-9 * max(self.durations.max(), horizon / 10_000, 1e-290))

    @cached_property
    def important(self) -> frozenset[int]:
        """The places of the jobs whose weight is above the median or, if there are none, above the smallest."""
        heavy = self.weights > np.median(self.weights)
        return frozenset(np.flatnonzero(heavy if heavy.any() else self.weights > self.weights.min()).tolist())

    @cached_property
    def fingerprint(self) -> str:
        """The same for equal shops, in every release: workspaces file plans under it.

        So it is spelt out, and a new field may join only where it differs from its default.
        """
        jobs = [
            [job.name, job.label, job.due, job.due_at, job.weight, job.release, job.release_at]
            + [[operation.machine, operation.duration] for operation in job.operations]
            for job in self.jobs
        ]
        hours = self.calendar
        calendar = hours and [hours.start, hours.weekdays, hours.periods, hours.holidays]
        spelt = json.dumps([jobs, self.available, self.unit, calendar], default=str)
        return hashlib.sha256(spelt.encode()).hexdigest()[:32]

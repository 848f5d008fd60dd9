"""The changes that a scenario can make to a plan.

Each has `applied_to(plan, now)`, which returns the changed plan, or raises `InputError` if the change does not fit it.
Machines keep their sequences and only the times change, so no difference is due to a luckier search.
"""

from dataclasses import replace
from datetime import datetime
from typing import Literal

import numpy as np
from pydantic import BaseModel

from jssp_core.model import InputError, Job, Operation
from jssp_core.model.errors import require_known
from jssp_core.model.wording import time_text
from jssp_core.planning.hours import ChangedHours, under_hours
from jssp_core.planning.moments import Moment, elapsed, moment_at, working_time
from jssp_core.planning.plan import Outage, Plan, semi_active, starts_alone

MAX_RUSH_STEPS = 100
MAX_PERCENT = 200
_INSERTIONS = 9


class RushOrder(BaseModel, frozen=True):
    """A new order. Without a due date it goes before all that has not started, and is due at its earliest finish."""

    kind: Literal["rush"] = "rush"
    order: str
    steps: tuple[tuple[str, float], ...]
    priority: float
    due: Moment | None = None

    def applied_to(self, plan: Plan, now: Moment) -> Plan:
        shop, job, earliest = plan.shop, self._job(plan, now), self.earliest(plan, now)
        if self.due is None:
            job = _with_due(job, earliest, moment_at(shop, earliest, end=True))
        else:
            job = _with_due(job, working_time(shop, self.due, "The rush order's due date"), self.due)
            if elapsed(shop, self.due) < elapsed(shop, now):
                raise InputError(f"The rush order's due date is in the past: it is now {time_text(now)}.")
        assert job.due is not None
        draft = _with_job(plan, job)
        # An order with time to spare can pause before each step. Try several pauses, and keep the best plan.
        pauses = np.unique(np.linspace(0, max(0.0, job.due - earliest) / len(self.steps), _INSERTIONS))
        tried = (_inserted(draft, pause) for pause in pauses.tolist())
        return min(tried, key=lambda each: (each.schedule.twt, each.schedule.flow_time))

    def earliest(self, plan: Plan, now: Moment) -> float:
        """The earliest working time at which any plan could finish the order."""
        rest = _with_job(plan, self._job(plan, now)).remaining
        return starts_alone(rest, len(rest.jobs) - 1)[-1] + self.steps[-1][1]

    def _job(self, plan: Plan, now: Moment) -> Job:
        if not self.order.strip():
            raise InputError("Give the rush order a name.")
        if any(job.name == self.order for job in plan.shop.jobs):
            raise InputError(f"There is already an order {self.order}. Give the rush order another name.")
        if not 1 <= len(self.steps) <= MAX_RUSH_STEPS:
            raise InputError(f"A rush order needs from 1 to {MAX_RUSH_STEPS} steps, not {len(self.steps):,}.")
        for machine, _ in self.steps:
            require_known("machine", machine, plan.shop.machines)
        operations = tuple(Operation(*step) for step in self.steps)
        if not any(operation.duration for operation in operations):
            raise InputError("The rush order has no work in it. Give at least one step a time.")
        release_at = now if isinstance(now, datetime) else None
        return Job(self.order, operations, None, self.priority, plan.now, release_at=release_at)


class MachineDown(BaseModel, frozen=True):
    """A machine ends its running operation, and then starts nothing before `until`."""

    kind: Literal["down"] = "down"
    machine: str
    until: Moment

    def applied_to(self, plan: Plan, now: Moment) -> Plan:
        require_known("machine", self.machine, plan.shop.machines)
        end = working_time(plan.shop, self.until, "The repair time")
        if elapsed(plan.shop, self.until) <= elapsed(plan.shop, now):
            raise InputError(f"The repair time, {time_text(self.until)}, must come after now, {time_text(now)}.")
        return replace(plan, outage=Outage(self.machine, min(plan.free_from(self.machine), end), end)).retimed()


class OrderChange(BaseModel, frozen=True):
    """A new priority or due date for an order. None leaves that value as it is."""

    kind: Literal["order"] = "order"
    order: str
    priority: float | None = None
    due: Moment | None = None

    def applied_to(self, plan: Plan, now: Moment) -> Plan:
        shop = plan.shop
        job = next((job for job in shop.jobs if job.name == self.order), None)
        if job is None:
            raise InputError(f"There is no order '{self.order}' in this shop.")
        if self.priority is not None:
            job = replace(job, weight=self.priority)
        if self.due is not None:
            job = _with_due(job, working_time(shop, self.due, "The new due date"), self.due)
        return plan.with_shop(replace(shop, jobs=tuple(job if old.name == job.name else old for old in shop.jobs)))


class NewHours(BaseModel, frozen=True):
    """Other working days and hours from now on, for a dated shop. The fields are those of `Calendar`."""

    kind: Literal["hours"] = "hours"
    weekdays: tuple[int, ...]
    periods: tuple[tuple[int, int], ...]

    def applied_to(self, plan: Plan, now: Moment) -> Plan:
        old = plan.shop.calendar
        if old is None or not isinstance(now, datetime):
            raise InputError("This shop has no dates, so it has no working hours to change.")
        new = ChangedHours(old.start, old.unit, self.weekdays, self.periods, old.holidays, before=old, since=now)
        if (new.weekdays, new.periods) == (old.weekdays, old.periods):
            return plan
        return plan.with_shop(under_hours(plan.shop, new)).retimed()


class MoreHours(BaseModel, frozen=True):
    """For a shop without dates: with a quarter more hours a day, what has not started takes four fifths as long."""

    kind: Literal["more"] = "more"
    percent: float

    def applied_to(self, plan: Plan, now: Moment) -> Plan:
        if not 0 <= self.percent <= MAX_PERCENT:
            raise InputError(f"Extra working time must be from 0 to {MAX_PERCENT}%, not {self.percent:g}%.")
        return plan.faster(1 + self.percent / 100)


Change = RushOrder | MachineDown | OrderChange | NewHours | MoreHours


def _with_due(job: Job, working: float, moment: Moment) -> Job:
    return replace(job, due=working, due_at=moment if isinstance(moment, datetime) else None)


def _with_job(plan: Plan, job: Job) -> Plan:
    return plan.with_shop(replace(plan.shop, jobs=(*plan.shop.jobs, job)))


def _inserted(draft: Plan, pause: float) -> Plan:
    """Books the last order with `pause` before each step. The others keep their sequences around it."""
    rest = draft.remaining
    times, rush = draft.schedule.starts[~draft.fixed], len(rest.jobs) - 1
    times[rest.offsets[rush] :] = starts_alone(rest, rush, pause)
    return draft.retimed(semi_active(rest, times, rush).starts)

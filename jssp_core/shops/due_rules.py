"""Published recipes that give a shop due dates and weights."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import numpy as np

from jssp_core.model import InputError, Instance, Job, Machine, Operation
from jssp_core.model.errors import ShopError, require_known
from jssp_core.model.limits import MAX_WORK_YEARS

DUE_RULES = {"paper": "The paper's rule", "singer-pinedo": "Singer and Pinedo's rule"}
MAX_FACTOR = 100


def apply_due_rule(shop: Instance, rule: str = "paper", factor: float = 1.3, seed: int = 0) -> Instance:
    """The shop with new due dates and weights. Each job is due `factor` times its own work after its release.

    Waits, closed hours and an assembly's parts count too, and a part that has no due date gets none.
    `rule` is a key of `DUE_RULES`, and `seed` picks the paper's important jobs. An unknown rule, or a factor out of
    range, raises `InputError`.
    """
    require_known("due-date rule", rule, DUE_RULES)
    if not 0 <= factor <= MAX_FACTOR:
        raise InputError(f"factor must be a number from 0 to {MAX_FACTOR}, not '{factor:g}'.")
    count = len(order_places(shop))
    if rule == "paper":
        return with_due_dates(shop, factor, random_weights(np.random.default_rng(seed), count))
    fifth = _share_of(count, 0.2)
    return with_due_dates(shop, factor, [4.0] * fifth + [2.0] * (count - 2 * fifth) + [1.0] * fifth, floored=True)


def random_weights(random: np.random.Generator, count: int, share: float = 0.25, weight: float = 5.0) -> list[float]:
    """Weights for `count` jobs: `weight` for a random `share` of them, and 1 for the others."""
    weights = np.ones(count)
    weights[random.permutation(count)[: _share_of(count, share)]] = weight
    return weights.tolist()


def order_places(shop: Instance) -> list[int]:
    """The places of the jobs that a rule gives a due date: all but the parts that have none."""
    parts = set(shop.parts[1].tolist())
    return [place for place, job in enumerate(shop.jobs) if place not in parts or job.due is not None]


def with_due_dates(shop: Instance, factor: float, weights: Sequence[float], *, floored: bool = False) -> Instance:
    """Due dates by the total-work rule: release + `factor` × work, with the product rounded down if `floored`.

    `weights` has one for each of `order_places`. A part takes the weight of its heaviest assembly.
    """
    only_work = shop.time_axis != "clock" and not (any(shop.open_times) or shop.wait_after.any() or len(shop.parts[0]))
    alone = None if only_work else completions_alone(shop, factor)
    jobs, orders = list(shop.jobs), dict(zip(order_places(shop), weights, strict=True))
    for place, weight in orders.items():
        job = jobs[place]
        if alone is None:
            allowance = _exact(factor) * sum(_exact(operation.duration) for operation in job.operations)
        else:
            allowance = _exact(round(alone[place] - job.release, 9))
        due = float(_exact(job.release) + (math.floor(allowance) if floored else allowance))
        jobs[place] = replace(job, due=due, due_at=None, weight=weight)
        if shop.axis and alone is not None:  # As a date, in whole minutes, which is what a planner would write.
            moment = shop.axis.to_clock(due, end=True)
            moment += timedelta(seconds=-(moment.second + moment.microsecond / 1e6) % 60)
            jobs[place] = replace(jobs[place], due=None, due_at=moment)
    inherited: dict[str, float] = {}
    for place in reversed(shop.parts_first) if len(orders) < len(jobs) else ():
        if place not in orders:
            jobs[place] = replace(jobs[place], weight=inherited[jobs[place].name])
        for part in (part for step in jobs[place].operations for part in step.after):
            inherited[part] = max(inherited.get(part, 0.0), jobs[place].weight)
    return replace(shop, jobs=tuple(jobs))


def completions_alone(shop: Instance, factor: float) -> list[float]:
    """When each job would be complete if it never queued, but every duration and wait were `factor` times as long.

    Each step stays on its own machine, and keeps to that machine's hours.
    """
    from jssp_core.runtime.bounds import each_job_alone  # Numba is slow to import, and a classic shop needs none.

    def stretched(job: Job) -> Job:
        return replace(job, operations=tuple(map(longer, job.operations)))

    def longer(step: Operation) -> Operation:
        return replace(step, duration=factor * step.duration, alternatives=(), wait=factor * step.wait)

    # Machines that only alternatives name must stay, because exceptions may name them and the axis depends on them.
    others = tuple(Machine(name) for name in shop.machines if name not in shop.centres.machines)
    try:
        slower = replace(
            shop,
            jobs=tuple(map(stretched, shop.jobs)),
            resources=shop.resources + others,
            changeovers=(),
            available=(),
            clock_time=shop.time_axis == "clock",
        )
    except ShopError:
        message = f"With a factor of {factor:g}, the work would take more than {MAX_WORK_YEARS} years. Lower it."
        raise InputError(message) from None
    return each_job_alone(slower).completions.tolist()


def _share_of(count: int, share: float) -> int:
    return math.floor(count * _exact(share) + Decimal("0.5"))


def _exact(value: float) -> Decimal:
    """The number as it is written. In binary, 1.15 × 100 falls just short of 115, and would be floored to 114."""
    return Decimal(repr(float(value)))

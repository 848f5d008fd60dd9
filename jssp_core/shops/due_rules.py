"""Published recipes that give a shop due dates and weights."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from jssp_core.model import InputError, Instance
from jssp_core.model.errors import require_known

DUE_RULES = {"paper": "The paper's rule", "singer-pinedo": "Singer and Pinedo's rule"}
MAX_FACTOR = 100


def apply_due_rule(shop: Instance, rule: str = "paper", factor: float = 1.3, seed: int = 0) -> Instance:
    """The shop with new due dates and weights. Each job is due `factor` times its own work after its release.

    `rule` is a key of `DUE_RULES`, and `seed` picks the paper's important jobs. An unknown rule, or a factor out of
    range, raises `InputError`.
    """
    require_known("due-date rule", rule, DUE_RULES)
    if not 0 <= factor <= MAX_FACTOR:
        raise InputError(f"factor must be a number from 0 to {MAX_FACTOR}, not '{factor:g}'.")
    count = len(shop.jobs)
    if rule == "paper":
        return with_due_dates(shop, factor, random_weights(np.random.default_rng(seed), count))
    fifth = _share_of(count, 0.2)
    return with_due_dates(shop, factor, [4.0] * fifth + [2.0] * (count - 2 * fifth) + [1.0] * fifth, floored=True)


def random_weights(random: np.random.Generator, count: int, share: float = 0.25, weight: float = 5.0) -> list[float]:
    """Weights for `count` jobs: `weight` for a random `share` of them, and 1 for the others."""
    weights = np.ones(count)
    weights[random.permutation(count)[: _share_of(count, share)]] = weight
    return weights.tolist()


def with_due_dates(shop: Instance, factor: float, weights: Sequence[float], *, floored: bool = False) -> Instance:
    """Due dates by the total-work rule: release + `factor` × work, with the product rounded down if `floored`."""
    jobs = []
    for job, weight in zip(shop.jobs, weights, strict=True):
        allowance = _exact(factor) * sum(_exact(operation.duration) for operation in job.operations)
        due = _exact(job.release) + (math.floor(allowance) if floored else allowance)
        jobs.append(replace(job, due=float(due), due_at=None, weight=weight))
    return replace(shop, jobs=tuple(jobs))


def _share_of(count: int, share: float) -> int:
    return math.floor(count * _exact(share) + Decimal("0.5"))


def _exact(value: float) -> Decimal:
    """The number as it is written. In binary, 1.15 × 100 falls just short of 115, and would be floored to 114."""
    return Decimal(repr(float(value)))

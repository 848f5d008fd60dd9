"""The shop as arrays, which is all that kernels see of it, and the objectives as kernels compute them."""

from typing import Any, NamedTuple

import numpy as np

from jssp_core.model import OBJECTIVES, Instance
from jssp_core.runtime.kernel import inline_kernel

# Unsigned, so that Numba need not check every look-up for a negative index.
Index: Any = np.uint32
TWT, TARDINESS, LATE_JOBS, MAX_LATENESS, FLOW_TIME, MAKESPAN = range(len(OBJECTIVES))


class ShopArrays(NamedTuple):
    # By job. Job j owns the operations from first[j] up to first[j + 1].
    first: np.ndarray
    due: np.ndarray
    weight: np.ndarray
    release: np.ndarray
    # By operation. `remaining` is the job's work from this operation on, itself included.
    job: np.ndarray
    machine: np.ndarray
    duration: np.ndarray
    remaining: np.ndarray
    operation_due: np.ndarray
    # By machine. In an array with a place for every operation, machine m's places begin at machine_first[m].
    available: np.ndarray
    machine_first: np.ndarray
    tolerance: float
    objective: int


def as_arrays(shop: Instance, objective: str = "twt") -> ShopArrays:
    job = shop.job_of
    done = np.concatenate([np.cumsum(route) for route in np.split(shop.durations, shop.offsets[1:-1])])
    work = done[shop.offsets[1:] - 1][job]
    share = np.divide(done, work, out=np.ones(shop.size), where=done > 0)
    return ShopArrays(
        first=shop.offsets.astype(Index),
        due=shop.dues.copy(),
        weight=shop.weights.copy(),
        release=shop.releases.copy(),
        job=job.astype(Index),
        machine=shop.machine_of.astype(Index),
        duration=shop.durations.copy(),
        remaining=work - done + shop.durations,
        operation_due=shop.releases[job] + (shop.dues - shop.releases)[job] * share,
        available=shop.available_times.copy(),
        machine_first=np.cumsum([0, *np.bincount(shop.machine_of)]).astype(Index),
        tolerance=shop.tolerance,
        objective=list(OBJECTIVES).index(objective),
    )


@inline_kernel
def job_cost(shop: ShopArrays, job: int, completion: float) -> float:
    """One job's term of the objective. Maximum lateness and makespan take the largest term, the others the sum."""
    if shop.objective == MAKESPAN:
        return completion
    if shop.objective == FLOW_TIME:
        return shop.weight[job] * (completion - shop.release[job])
    lateness = completion - shop.due[job]
    if shop.objective == MAX_LATENESS:
        return lateness
    if lateness <= shop.tolerance:
        return 0.0
    if shop.objective == LATE_JOBS:
        return shop.weight[job]
    return lateness * shop.weight[job] if shop.objective == TWT else lateness


@inline_kernel
def takes_largest(shop: ShopArrays) -> bool:
    return shop.objective == MAX_LATENESS or shop.objective == MAKESPAN  # noqa: SIM109, RUF100


@inline_kernel
def score(shop: ShopArrays, completions: np.ndarray) -> float:
    total, largest = 0.0, -np.inf
    for job in range(len(shop.due)):
        cost = job_cost(shop, job, completions[job])
        total += cost
        largest = max(largest, cost)
    if takes_largest(shop):
        return largest if largest > -np.inf else 0.0
    return total

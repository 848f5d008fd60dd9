"""The shop as arrays, which is all that kernels see of it, and the objectives as kernels compute them."""

from typing import NamedTuple

import numpy as np

from jssp_core.model import OBJECTIVES, Instance, Schedule, shop_data
from jssp_core.model.changeovers import ChangeoverTimes
from jssp_core.runtime.hours import HoursArrays, hours_arrays
from jssp_core.runtime.kernel import Index, inline_kernel

NO_CHOICE = shop_data.NO_CHOICE
TWT, TARDINESS, LATE_JOBS, MAX_LATENESS, FLOW_TIME, MAKESPAN = range(len(OBJECTIVES))


class ClassicArrays(NamedTuple):
    """The textbook's job shop. A choice is an operation on one of its machines; here each operation has just one."""

    # By job. Job j owns the operations from first[j] up to first[j + 1].
    first: np.ndarray
    due: np.ndarray
    weight: np.ndarray
    release: np.ndarray
    # By operation. `remaining` is the job's work from this operation on, itself included.
    job: np.ndarray
    remaining: np.ndarray
    operation_due: np.ndarray
    # By choice. Choice k is operation k's quickest, so these serve by operation too.
    machine: np.ndarray
    duration: np.ndarray
    # By machine. In an array with a place for every choice, machine m's places begin at machine_first[m].
    available: np.ndarray
    machine_first: np.ndarray
    tolerance: float
    objective: int


class GeneralArrays(NamedTuple):
    """Any other shop: the same fields, and more. Kernels read the others through `runtime.timing`."""

    first: np.ndarray
    due: np.ndarray
    weight: np.ndarray
    release: np.ndarray
    job: np.ndarray
    remaining: np.ndarray  # with waits, and with the closed time that the work can be expected to meet
    operation_due: np.ndarray
    machine: np.ndarray
    duration: np.ndarray
    available: np.ndarray
    machine_first: np.ndarray
    tolerance: float
    objective: int
    # By choice.
    op: np.ndarray
    following: np.ndarray
    # By operation. Its parts, which are jobs, lie in `parts` from first_part[op] up to first_part[op + 1].
    family: np.ndarray
    wait: np.ndarray
    first_part: np.ndarray
    parts: np.ndarray
    # By job. The operations that have it as a part lie in `users`, likewise.
    first_user: np.ndarray
    users: np.ndarray
    rule_due: np.ndarray
    rule_weight: np.ndarray
    # By machine.
    mounted: np.ndarray
    unlimited: np.ndarray
    changeovers: ChangeoverTimes
    hours: HoursArrays


ShopArrays = ClassicArrays | GeneralArrays


def as_arrays(shop: Instance, objective: str = "twt", *, general: bool = False) -> ShopArrays:
    """The lighter kind that can hold the shop, unless `general` is asked for."""
    job, choices, (users, parts) = shop.job_of, shop.choices, shop.parts
    lengths = choices.duration[: shop.size] if shop.is_classic else _expected_lengths(shop)
    done = np.concatenate([np.cumsum(route) for route in np.split(lengths, shop.offsets[1:-1])])
    work = done[shop.offsets[1:] - 1][job]
    share, remaining = np.divide(done, work, out=np.ones(shop.size), where=done > 0), work - done + lengths
    rule_due, rule_weight = _passed_to_parts(shop, remaining)
    arrays = ClassicArrays(
        first=shop.offsets.astype(Index),
        due=shop.dues.copy(),
        weight=shop.weights.copy(),
        release=shop.releases.copy(),
        job=job.astype(Index),
        remaining=remaining,
        operation_due=shop.releases[job] + (rule_due - shop.releases)[job] * share,
        machine=choices.machine.astype(Index),
        duration=choices.duration.copy(),
        available=shop.available_times.copy(),
        machine_first=_firsts(choices.machine, len(shop.machines)),
        tolerance=shop.tolerance,
        objective=list(OBJECTIVES).index(objective),
    )
    if shop.is_classic and not general:
        return arrays
    return GeneralArrays(
        **arrays._asdict(),
        op=choices.op.astype(Index),
        following=choices.following.astype(Index),
        family=shop.family_of.astype(Index),
        wait=shop.wait_after.copy(),
        first_part=_firsts(users, shop.size),
        parts=parts.astype(Index),
        first_user=_firsts(parts, len(shop.jobs)),
        users=users[parts.argsort(kind="stable")].astype(Index),
        rule_due=rule_due,
        rule_weight=rule_weight,
        mounted=shop.mounted.astype(Index),
        unlimited=shop.unlimited.copy(),
        changeovers=shop.changeover_times,
        hours=hours_arrays(shop.open_times),
    )


def as_schedule(shop: Instance, starts: np.ndarray, choices: np.ndarray | None = None) -> Schedule:
    """What a kernel has found: start times, and each operation's choice."""
    if choices is None or len(shop.choices.op) == shop.size:
        return Schedule(shop, starts)
    return Schedule(shop, starts, shop.choices.machine[choices])


def _firsts(owners: np.ndarray, count: int) -> np.ndarray:
    return np.append(0, np.bincount(owners, minlength=count).cumsum()).astype(Index)


def _expected_lengths(shop: Instance) -> np.ndarray:
    """By operation: how long it lasts on the machine that needs the least time on average, and its wait."""
    shares = np.array([hours.share if hours else 1.0 for hours in shop.open_times])
    lengths = np.full(shop.size, np.inf)
    np.minimum.at(lengths, shop.choices.op, shop.choices.duration / shares[shop.choices.machine])
    return lengths + shop.wait_after


def _passed_to_parts(shop: Instance, remaining: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Due dates and weights, with each part due when its assembly needs it, and at least as heavy."""
    due, weight, (users, parts) = shop.dues.copy(), shop.weights.copy(), shop.parts
    if len(parts):
        weight[parts[np.isinf(due[parts])]] = 0.0
        place = np.argsort(shop.parts_first)
        for link in np.argsort(-place[shop.job_of[users]], kind="stable"):
            part, assembly = parts[link], shop.job_of[users[link]]
            due[part] = min(due[part], due[assembly] - remaining[users[link]])
            weight[part] = max(weight[part], weight[assembly])
    return due, weight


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

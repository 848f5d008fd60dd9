"""Lower bounds that hold for a shop with all its choices."""

from collections import defaultdict

import numpy as np

from jssp_core.model import Instance, Schedule
from jssp_core.model.objectives import objective_value
from jssp_core.runtime.arrays import NO_CHOICE, ShopArrays, as_arrays, as_schedule
from jssp_core.runtime.kernel import Index, kernel
from jssp_core.runtime.timing import end_of, next_choice, open_time, part_at, part_links, start_time, wait_after


def each_job_alone(shop: Instance, arrays: ShopArrays | None = None) -> Schedule:
    """Every step as early as it could be if it never queued and needed no changeover. This is no feasible schedule."""
    arrays = arrays or as_arrays(shop)
    starts, choices = np.zeros(shop.size), np.zeros(shop.size, Index)
    jobs = np.arange(len(shop.jobs)) if shop.is_classic else shop.parts_first
    _time_alone(arrays, np.array(jobs, Index), starts, choices, np.zeros(len(shop.jobs)))
    return as_schedule(shop, starts, choices)


def lower_bound(shop: Instance, objective: str, arrays: ShopArrays | None = None) -> float:
    """No schedule is better than every job alone in the shop, or ends before the busiest machines do."""
    bound = objective_value(shop, each_job_alone(shop, arrays).completions, objective)
    return max(bound, _busiest_machines(shop)) if objective == "makespan" else bound


def _busiest_machines(shop: Instance) -> float:
    """Steps with the same machines to choose from share out their least durations, so one machine gets the mean."""
    loads: dict[frozenset[int], float] = defaultdict(float)
    for step, least in zip(shop.steps, shop.choices.duration.tolist(), strict=False):
        machines = frozenset(shop.machine_places[name] for name, _ in step.choices)
        loads[machines] += least
    loads = {group: load for group, load in loads.items() if load and not shop.unlimited[list(group)].any()}
    loads[frozenset().union(*loads)] = sum(loads.values())

    def end(machine: int, load: float) -> float:
        hours, available = shop.open_times[machine], shop.available_times[machine]
        if hours is None:
            return float(available + load)
        return float(hours.moment(hours.until(available) + load, end=True, tolerance=shop.tolerance))

    return max((min(end(m, load / len(group)) for m in group) for group, load in loads.items() if load), default=0.0)


@kernel
def _time_alone(
    shop: ShopArrays, jobs: np.ndarray, starts: np.ndarray, choices: np.ndarray, completions: np.ndarray
) -> None:
    for job in jobs:
        ready = shop.release[job]
        for op in range(shop.first[job], shop.first[job + 1]):
            for link in part_links(shop, op):
                part = part_at(shop, link)
                ready = max(ready, completions[part])
            choice, soonest = Index(op), ready if shop.duration[op] == 0 else np.inf
            starts[op], choices[op] = ready, op
            while choice != NO_CHOICE and shop.duration[op] > 0:
                machine = shop.machine[choice]
                start = open_time(shop, machine, max(ready, shop.available[machine]))
                end = end_of(shop, choice, start)
                if end < soonest:
                    starts[op], choices[op], soonest = start_time(shop, machine, start), choice, end
                choice = next_choice(shop, choice)
            ready = soonest + wait_after(shop, op)
        completions[job] = ready

"""Which jobs are orders, and which are only parts of them."""

import numpy as np

from jssp_core.model import Instance, Schedule


def is_order(shop: Instance) -> np.ndarray:
    """For each job, whether it counts as an order. A part of an assembly does so only if it has a due date."""
    counts = np.ones(len(shop.jobs), bool)
    counts[shop.parts[1]] = False
    return counts | np.isfinite(shop.dues)


def assemblies_of(shop: Instance, job: int) -> list[str]:
    """The names of the jobs that need the job at that place as a part."""
    ops, parts = shop.parts
    return [shop.jobs[user].name for user in np.unique(shop.job_of[ops[parts == job]])]


def waits_for_parts(schedule: Schedule) -> list[tuple[int, int, float]]:
    """For each operation that its parts hold up: the operation, the part that is complete last, and for how long."""
    shop = schedule.shop
    ops, parts = shop.parts
    without_parts = np.roll(schedule.ends + shop.wait_after, 1)
    without_parts[shop.offsets[:-1]] = shop.releases
    lengths = schedule.completions[parts] - without_parts[ops]
    links = (link for link in lengths.argsort(kind="stable") if lengths[link] > shop.tolerance)
    last = {int(ops[link]): (int(parts[link]), float(lengths[link])) for link in links}
    return [(op, *last[op]) for op in sorted(last)]


def behind_lateness(schedule: Schedule) -> np.ndarray:
    """For each job, whether it is late, or is a part for which a late order has to wait."""
    shop, found = schedule.shop, schedule.late
    if held_up := waits_for_parts(schedule):
        rank = np.argsort(shop.parts_first)
        for op, part, _ in sorted(held_up, key=lambda each: -rank[shop.job_of[each[0]]]):
            found[part] |= found[shop.job_of[op]]
    return found

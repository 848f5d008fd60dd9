"""The features of real shops, added to a random shop one by one.

Each draws its own random numbers, so that switching one on leaves the others as they were.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import permutations

import numpy as np
from numpy.random import Generator

from jssp_core.model import Calendar, CalendarException, Changeover, Instance, Job, Machine, Operation
from jssp_core.model.resources import UNLIMITED
from jssp_core.shops.recipe import Recipe

MONDAY = datetime(2027, 3, 1, 6)
DAY_SHIFT = Calendar(MONDAY, "minute", (0, 1, 2, 3, 4), ((7 * 60, 12 * 60), (12 * 60 + 30, 15 * 60 + 30)))
TWO_SHIFTS, NIGHTS = "mon-fri 06:00-22:00", "mon-fri 22:00-06:00"
_SHIFT_MINUTES = 480


def with_features(shop: Instance, recipe: Recipe) -> Instance:
    """A shop of the paper's recipe with the features that `recipe` switches on, and as it was if there are none."""
    streams = (np.random.default_rng([recipe.seed, stream]) for stream in range(1, 6))
    for_choices, for_families, for_waits, for_parts, for_exceptions = streams
    jobs, changeovers = list(shop.jobs), []
    if recipe.alternatives:
        jobs = _each_step(jobs, lambda step: _with_alternatives(step, shop.machines, recipe, for_choices))
    if recipe.families:
        families = [f"F{number + 1}" for number in range(recipe.families)]
        jobs = [_of_family(job, families[for_families.integers(len(families))]) for job in jobs]
        pairs = permutations(families, 2)
        changeovers = [Changeover("", *pair, _up_to(recipe.max_changeover, for_families)) for pair in pairs]
    if recipe.wait_share:
        waiting = iter(for_waits.permutation(shop.size) < math.ceil(recipe.wait_share * shop.size))
        jobs = _each_step(jobs, lambda step: replace(step, wait=next(waiting) * _up_to(recipe.max_wait, for_waits)))
    if recipe.assembly_share:
        _assemble(jobs, recipe.assembly_share, for_parts)
    return replace(
        shop,
        jobs=tuple(jobs),
        resources=tuple(entry for entry in _machines(shop, recipe) if entry != Machine(entry.name)),
        changeovers=tuple(changeovers),
        exceptions=tuple(_exception(shop, recipe, row, for_exceptions) for row in range(recipe.exceptions)),
        calendar=DAY_SHIFT if recipe.shifts else None,
    )


def _each_step(jobs: list[Job], change: Callable[[Operation], Operation]) -> list[Job]:
    return [replace(job, operations=tuple(map(change, job.operations))) for job in jobs]


def _of_family(job: Job, family: str) -> Job:
    return replace(job, operations=tuple(replace(step, family=family) for step in job.operations))


def _up_to(most: int, random: Generator) -> int:
    return int(random.integers(math.ceil(most / 5), most, endpoint=True))


def _with_alternatives(step: Operation, machines: tuple[str, ...], recipe: Recipe, random: Generator) -> Operation:
    """Another machine takes from 0.8 to 1.5 times as long, within the recipe's bounds."""
    drawn = random.choice(len(machines), recipe.alternatives + 1, replace=False)
    others = [machines[place] for place in drawn if machines[place] != step.machine][: recipe.alternatives]
    times = np.rint(step.duration * random.uniform(0.8, 1.5, len(others)))
    times = times.clip(recipe.min_duration, recipe.max_duration)
    return replace(step, alternatives=tuple(zip(others, times.tolist(), strict=True)))


def _assemble(jobs: list[Job], share: float, random: Generator) -> None:
    """Of three neighbours, the last waits for the other two. There is always at least one assembly."""
    threes = max(1, len(jobs) // 3)
    for first in 3 * random.permutation(threes)[: max(1, round(share * threes))]:
        *parts, whole = jobs[first : first + 3]
        step = replace(whole.operations[0], after=tuple(part.name for part in parts))
        jobs[first + len(parts)] = replace(whole, operations=(step, *whole.operations[1:]))


def _machines(shop: Instance, recipe: Recipe) -> list[Machine]:
    weeks = ("", TWO_SHIFTS, "", NIGHTS) if recipe.shifts else ("",)
    limited = recipe.machines - recipe.unlimited
    return [
        Machine(name, count=recipe.centre_size if place < limited else UNLIMITED, hours=weeks[place % len(weeks)])
        for place, name in enumerate(shop.machines)
    ]


def _exception(shop: Instance, recipe: Recipe, row: int, random: Generator) -> CalendarException:
    """The first stops the whole shop. All begin while there is still work to do."""
    machine = shop.machines[random.integers(len(shop.machines))] if row else ""
    busy = max(shop.loads.max() / recipe.centre_size, shop.works.max(), 1)
    begin = int(random.integers(math.ceil(0.8 * busy)))
    length = _up_to(2 * max(1, recipe.max_duration), random)
    if not recipe.shifts:
        return CalendarException(machine, begin, begin + length)
    moment = DAY_SHIFT.to_clock(begin // 30 * 30)
    if row % 3 == 2:
        saturday = moment.replace(hour=7, minute=0) + timedelta(days=5 - moment.weekday())
        return CalendarException(machine, saturday, saturday + timedelta(minutes=_SHIFT_MINUTES), "open")
    return CalendarException(machine, moment, moment + timedelta(minutes=length + _SHIFT_MINUTES * bool(row)))

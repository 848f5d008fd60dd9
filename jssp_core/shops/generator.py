"""Random shops by the paper's recipe."""

from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from jssp_core.model import Instance, Job, Operation
from jssp_core.model.limits import MAX_OPERATIONS, MAX_SEED
from jssp_core.runtime.settings import Settings
from jssp_core.shops.due_rules import MAX_FACTOR, random_weights, with_due_dates


class Recipe(Settings):
    """The arguments of `generate`, with their ranges and help."""

    jobs: int = Field(50, ge=1, le=10_000, title="Jobs", description="How many jobs the shop has.")
    machines: int = Field(10, ge=1, le=1_000, title="Machines", description="Each job visits every machine once.")
    factor: float = Field(
        1.3, ge=0, le=MAX_FACTOR, title="Due-date factor", description="A job is due at this multiple of its own work."
    )
    seed: int = Field(0, ge=0, le=MAX_SEED, title="Shop seed", description="The same seed gives the same shop.")
    min_duration: int = Field(5, ge=0, le=10**6, title="Shortest duration", description="No operation takes less.")
    max_duration: int = Field(100, ge=0, le=10**6, title="Longest duration", description="No operation takes more.")
    important_share: float = Field(
        0.25, ge=0, le=1, title="Share of important jobs", description="This share of the jobs gets the higher weight."
    )
    important_weight: float = Field(
        5.0, ge=0, le=10**6, title="Weight of important jobs", description="The other jobs weigh 1."
    )

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.min_duration > self.max_duration:
            raise ValueError(f"The shortest duration, {self.min_duration}, is above the longest, {self.max_duration}.")
        if self.jobs * self.machines > MAX_OPERATIONS:
            raise ValueError(
                f"{self.jobs:,} jobs × {self.machines:,} machines is {self.jobs * self.machines:,} operations; "
                f"the limit is {MAX_OPERATIONS:,}."
            )
        return self


def generate(jobs: int = 50, machines: int = 10, factor: float = 1.3, seed: int = 0, **others: Any) -> Instance:
    """Makes a random shop by the paper's recipe: each job visits every machine once, in a random order.

    Args:
        jobs: How many jobs, up to 10,000.
        machines: How many machines, up to 1,000. Jobs × machines may be at most 50,000.
        factor: Each job is due at this multiple of its own work, from 0 to 100. Lower is tighter.
        seed: The same seed and arguments give the same shop. `factor` changes only its due dates.
        **others: `min_duration` (5) and `max_duration` (100) bound the durations, which are whole numbers.
            `important_share` (0.25) of the jobs weigh `important_weight` (5), and the others 1.

    Returns:
        An `Instance` with jobs J1, J2, … and machines M1, M2, …, all released at time 0.

    Raises:
        InputError: An argument is unknown, of the wrong type or out of range.
    """
    recipe = Recipe(jobs=jobs, machines=machines, factor=factor, seed=seed, **others)
    random = np.random.default_rng(recipe.seed)
    size = (recipe.jobs, recipe.machines)
    routes = random.permuted(np.broadcast_to(np.arange(recipe.machines), size), axis=1)
    durations = random.integers(recipe.min_duration, recipe.max_duration, size, endpoint=True)
    weights = random_weights(random, recipe.jobs, recipe.important_share, recipe.important_weight)
    name = f"Random {recipe.jobs} × {recipe.machines}, f = {recipe.factor:g}, seed {recipe.seed}"
    return with_due_dates(shop_from_matrices(routes.tolist(), durations.tolist(), name), recipe.factor, weights)


def shop_from_matrices(routes: list[list[int]], durations: list[list[int]], name: str) -> Instance:
    """A shop without due dates from two matrices with a row a job and a column a step. Machines count from 0."""
    jobs = (
        Job(f"J{number}", tuple(Operation(f"M{m + 1}", time) for m, time in zip(route, times, strict=True)))
        for number, (route, times) in enumerate(zip(routes, durations, strict=True), 1)
    )
    return Instance(tuple(jobs), name)

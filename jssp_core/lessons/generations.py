"""The solver's own loop with a population small enough to draw, noted generation by generation."""

from typing import NamedTuple

from jssp_core.genetic.chromosome import as_numbers, diversity
from jssp_core.genetic.loop import Evolution
from jssp_core.genetic.settings import GeneticSettings
from jssp_core.model import InputError, Instance
from jssp_core.runtime.budget import Budget
from jssp_core.runtime.context import SearchContext

MAX_POPULATION = 20
GENERATIONS = 20


class Generation(NamedTuple):
    population: list[list[int]]
    values: list[float]
    shares: list[float]
    parents: list[int]  # the members that the wheel chose to breed the next generation, pair by pair
    diversity: float


def trace_generations(shop: Instance, settings: GeneticSettings, seed: int) -> list[Generation]:
    """Generations 0 to `GENERATIONS`."""
    if settings.population > MAX_POPULATION:
        raise InputError(f"A population of {settings.population:,} cannot be drawn; the limit is {MAX_POPULATION}.")
    context = SearchContext(shop, "twt", seed, Budget(), threads=1)
    evolution = Evolution(settings, context)
    run, generations = evolution.run(), []

    def finish(generation: int) -> None:
        while context.generation < generation:
            next(run)

    finish(0)
    for generation in range(GENERATIONS + 1):
        members = [as_numbers(genes) for genes in evolution.population]
        values, shares = evolution.values.tolist(), evolution.wheel().tolist()
        spread = float(diversity(evolution.population))
        finish(generation + 1)
        generations.append(Generation(members, values, shares, evolution.parents.tolist(), spread))
    return generations

"""Traces of the real GA: how it builds a first chromosome, how good each source is, and how generations follow."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jssp_core.dispatch.dispatcher import Dispatcher
from jssp_core.dispatch.rules import RuleName
from jssp_core.genetic.chromosome import Gene, as_numbers, diversity
from jssp_core.genetic.decoders import Decoder
from jssp_core.genetic.initial import SOURCES, fill_from
from jssp_core.genetic.loop import Evolution
from jssp_core.genetic.settings import GeneticSettings
from jssp_core.lessons.classic_shops import require_classic
from jssp_core.lessons.decoding import trace_decoding
from jssp_core.model import InputError, Instance, Schedule
from jssp_core.runtime.arrays import as_arrays, as_schedule
from jssp_core.runtime.budget import Budget
from jssp_core.runtime.context import SearchContext
from jssp_core.runtime.randomness import new_stream

SAMPLE_SIZE = 200
MAX_POPULATION = 20
GENERATIONS = 20


class Choice(NamedTuple):
    """One choice among competing operations, made after `booked` bookings. `candidates` maps each to its start."""

    booked: int
    candidates: dict[int, float]
    taken: int


class Construction(NamedTuple):
    """How one first chromosome was built."""

    order: list[int]  # the operations as they were booked
    choices: list[Choice]
    schedule: Schedule


def trace_construction(shop: Instance, source: str, seed: int, rule_probability: float) -> Construction:
    """Builds one chromosome from a source (random, active or non-delay), and notes each choice."""
    require_classic(shop)
    dispatcher, stream = Dispatcher(as_arrays(shop), "spt", rule_probability), new_stream(seed)
    if source == "random":
        return _random_construction(shop, as_numbers(_chromosome(source, dispatcher, stream)))
    made = list(dispatcher.picks(active=source == "active", stream=stream))
    order, schedule = dispatcher.state.order.tolist(), Schedule(shop, dispatcher.state.starts)
    choices, free, ready = [], shop.available_times.copy(), schedule.ready
    for candidates, taken in made:
        machine = shop.machine_of[taken]
        starts = {op: float(max(ready[op], free[machine])) for op in candidates}
        choices.append(Choice(order.index(taken), starts, taken))
        free[machine] = schedule.ends[taken]
    return Construction(order, choices, schedule)


def twt_by_source(shop: Instance, decoder: str, seed: int, rule_probability: float) -> dict[str, list[float]]:
    """The TWT of `SAMPLE_SIZE` chromosomes from each source. The first is the one that `trace_construction` builds."""
    arrays = as_arrays(shop)
    dispatcher, decoding = Dispatcher(arrays, "spt", rule_probability), Decoder(arrays, decoder)

    def sample(source: str) -> Iterator[float]:
        stream = new_stream(seed)
        return (decoding.decode(_chromosome(source, dispatcher, stream)) for _ in range(SAMPLE_SIZE))

    return {source: list(sample(source)) for source in SOURCES}


def dispatched(shop: Instance, rule: RuleName) -> Schedule:
    """The non-delay schedule of a dispatching rule."""
    dispatcher = Dispatcher(as_arrays(shop), rule)
    list(dispatcher.build())
    return as_schedule(shop, dispatcher.state.starts, dispatcher.state.choices)


class Generation(NamedTuple):
    """One generation: its chromosomes, their objective values, and their shares of the roulette wheel."""

    population: list[list[int]]
    values: list[float]
    shares: list[float]
    parents: list[int]  # the members that the wheel chose to breed the next generation, pair by pair
    diversity: float


def trace_generations(shop: Instance, settings: GeneticSettings, seed: int) -> list[Generation]:
    """Generations 0 to `GENERATIONS` of a real run. Raises `InputError` if the population is too large to draw."""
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


def _chromosome(source: str, dispatcher: Dispatcher, stream: np.ndarray) -> np.ndarray:
    genes = np.zeros(len(dispatcher.shop.job), Gene)
    list(fill_from(source, dispatcher, stream, genes))
    return genes


def _random_construction(shop: Instance, genes: list[int]) -> Construction:
    """Shows a shuffled chromosome as a series of choices, in each of which any job's next step can be taken."""
    decoding = trace_decoding(shop, genes, "active")
    choices = [Choice(step.place, step.options, step.slot.op) for step in decoding.steps]
    return Construction([choice.taken for choice in choices], choices, decoding.schedule)

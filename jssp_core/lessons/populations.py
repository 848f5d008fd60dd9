"""How the solver builds a first chromosome, choice by choice, and how good each source's chromosomes are."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jssp_core.dispatch.dispatcher import Dispatcher
from jssp_core.dispatch.rules import RuleName
from jssp_core.genetic.chromosome import Gene, as_numbers
from jssp_core.genetic.decoders import Decoder
from jssp_core.genetic.initial import SOURCES, fill_from
from jssp_core.lessons.decoding import trace_decoding
from jssp_core.model import Instance, Schedule
from jssp_core.runtime.arrays import as_arrays
from jssp_core.runtime.randomness import new_stream

SAMPLE_SIZE = 200


class Choice(NamedTuple):
    """`candidates` gives each operation's start if it were taken. `booked` operations came before this choice."""

    booked: int
    candidates: dict[int, float]
    taken: int


class Construction(NamedTuple):
    order: list[int]  # the operations as they were booked
    choices: list[Choice]
    schedule: Schedule


def trace_construction(shop: Instance, source: str, seed: int, rule_probability: float) -> Construction:
    dispatcher, stream = Dispatcher(as_arrays(shop), "spt", rule_probability), new_stream(seed)
    if source == "random":
        return _random_construction(shop, as_numbers(_chromosome(source, dispatcher, stream)))
    made = list(dispatcher.choices(active=source == "active", stream=stream))
    order, schedule = dispatcher.state.order.tolist(), Schedule(shop, dispatcher.state.starts)
    choices, free, ready = [], shop.available_times.copy(), schedule.ready
    for candidates, taken in made:
        machine = shop.machine_of[taken]
        starts = {op: float(max(ready[op], free[machine])) for op in candidates}
        choices.append(Choice(order.index(taken), starts, taken))
        free[machine] = schedule.ends[taken]
    return Construction(order, choices, schedule)


def twt_by_source(shop: Instance, decoder: str, seed: int, rule_probability: float) -> dict[str, list[float]]:
    """A sample of each source. Its first member is the one that `trace_construction` builds."""
    arrays = as_arrays(shop)
    dispatcher, reader = Dispatcher(arrays, "spt", rule_probability), Decoder(arrays, decoder)

    def sample(source: str) -> Iterator[float]:
        stream = new_stream(seed)
        return (reader.decode(_chromosome(source, dispatcher, stream)) for _ in range(SAMPLE_SIZE))

    return {source: list(sample(source)) for source in SOURCES}


def dispatched(shop: Instance, rule: RuleName) -> Schedule:
    dispatcher = Dispatcher(as_arrays(shop), rule)
    list(dispatcher.build())
    return Schedule(shop, dispatcher.state.starts)


def _chromosome(source: str, dispatcher: Dispatcher, stream: np.ndarray) -> np.ndarray:
    genes = np.zeros(len(dispatcher.shop.job), Gene)
    list(fill_from(source, dispatcher, stream, genes))
    return genes


def _random_construction(shop: Instance, genes: list[int]) -> Construction:
    """Reading a shuffle from the left is drawing from the genes that are left, so any job's next step can come."""
    decoding = trace_decoding(shop, genes, "active")
    choices = [Choice(step.place, step.options, step.slot.op) for step in decoding.steps]
    return Construction([choice.taken for choice in choices], choices, decoding.schedule)

"""The first population: random, active and non-delay chromosomes, and an optional NEH-style seed."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from jssp_core.dispatch.dispatcher import Dispatcher
from jssp_core.genetic.chromosome import Gene
from jssp_core.genetic.decoders import Decoder
from jssp_core.runtime.arrays import ShopArrays
from jssp_core.runtime.randomness import shuffle

SOURCES = ("random", "active", "non-delay")
# NEH tries every place while that costs fewer bookings than this, and evenly spaced places in a larger shop.
_NEH_BOOKINGS = 40_000_000


def source_counts(ratio: Sequence[float], size: int) -> list[int]:
    """Rounds by largest remainder, so that the counts add up to `size`."""
    parts = [Fraction(repr(float(share))) for share in ratio]
    exact = [size * part / sum(parts) for part in parts]
    counts = [int(share) for share in exact]
    for source in sorted(range(len(exact)), key=lambda place: -(exact[place] % 1))[: size - sum(counts)]:
        counts[source] += 1
    return counts


def fill_from(source: str, dispatcher: Dispatcher, stream: np.ndarray, genes: np.ndarray) -> Iterator[None]:
    """Writes a new chromosome into `genes`. Yields only in a large shop."""
    if source == "random":
        genes[:] = dispatcher.shop.job
        shuffle(stream, genes)
    else:
        yield from dispatcher.build(active=source == "active", stream=stream)
        genes[:] = dispatcher.shop.job[dispatcher.state.order]


def fill_by_insertion(shop: ShopArrays, genes: np.ndarray) -> Iterator[None]:
    """After Nawaz, Enscore and Ham: whole jobs are added one by one, each where the partial schedule is best.

    Jobs with the most weight for their work come first. Yields after each partial schedule.
    """
    decoder, steps = Decoder(shop, "active"), np.diff(shop.first)
    most_places = max(2, 2 * _NEH_BOOKINGS // (len(shop.due) * len(shop.job)))
    urgency = shop.weight / np.maximum(shop.remaining[shop.first[:-1]], shop.tolerance)
    sequence = np.zeros(0, Gene)
    for job in np.argsort(-urgency, kind="stable"):
        best, best_value = sequence, np.inf
        for place in np.linspace(len(sequence), 0, min(len(sequence) + 1, most_places)).astype(int):
            trial = np.insert(sequence, place, job)
            if (value := decoder.decode(np.repeat(trial, steps[trial]))) < best_value:
                best, best_value = trial, value
            yield
        sequence = best
    genes[:] = np.repeat(sequence, steps[sequence])

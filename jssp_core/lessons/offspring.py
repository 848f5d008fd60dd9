"""Children of the solver's crossovers and mutation, with where each gene came from."""

from typing import Literal, NamedTuple

import numpy as np

from jssp_core.genetic.chromosome import Gene, as_genes, as_numbers
from jssp_core.genetic.operators import POX, breed, cross, new_scratch
from jssp_core.lessons.small_shops import operations_of
from jssp_core.model import Instance
from jssp_core.runtime.arrays import as_arrays
from jssp_core.runtime.randomness import new_stream


class Origin(NamedTuple):
    """A child's gene: whether it stayed in place, its place in the parent it came from, and its operation there."""

    kept: bool
    place: int
    op: int


class Child(NamedTuple):
    """A chromosome as job numbers, and the origin of each gene."""

    genes: list[int]
    origins: list[Origin]

    @property
    def changed(self) -> list[int]:
        """The places whose gene now stands for another step of its job."""
        return [place for place, op in enumerate(operations_of(self.genes)) if op != self.origins[place].op]


def children_of(
    shop: Instance, parents: tuple[list[int], list[int]], crossover: Literal["pox", "pimx"], chosen: int
) -> list[Child]:
    """The two children of a crossover. `chosen` is the job that POX keeps, or PiMX's machine, counted from 0."""
    keep = (shop.job_of if crossover == "pox" else shop.machine_of) == chosen
    genes, kept = cross(as_arrays(shop), as_genes(shop, parents[0]), as_genes(shop, parents[1]), keep)
    ops, children = [operations_of(parent) for parent in parents], []
    for own, other in ((0, 1), (1, 0)):
        given = (Origin(False, place, ops[other][place]) for place in np.flatnonzero(~kept[other]).tolist())
        origins = [Origin(True, at, ops[own][at]) if stays else next(given) for at, stays in enumerate(kept[own])]
        children.append(Child(as_numbers(genes[own]), origins))
    return children


def mutant_of(parent: list[int], one: int, other: int) -> Child:
    """The parent with the genes at two places, counted from 0, swapped."""
    ops, places = operations_of(parent), list(range(len(parent)))
    places[one], places[other] = other, one
    origins = [Origin(source == place, source, ops[source]) for place, source in enumerate(places)]
    return Child([parent[source] for source in places], origins)


def random_swap(shop: Instance, seed: int) -> tuple[int, int]:
    """The two places that the solver's mutation picks. Now and then it picks one place twice."""
    arrays, places = as_arrays(shop), np.arange(shop.size, dtype=Gene)
    breed(arrays, new_scratch(arrays), new_stream(seed), places[np.newaxis], POX, 0.0, 1.0)
    one, other = np.flatnonzero(places != np.arange(shop.size)).tolist() or (0, 0)
    return one, other

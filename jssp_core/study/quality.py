"""The paper's population quality index: the mean of ½ (Cmax* / Cmax + TWT* / TWT) over a first population."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from jssp_core.genetic.decoders import Decoder
from jssp_core.genetic.loop import Evolution, Genetic
from jssp_core.model import InputError, Instance
from jssp_core.runtime.algorithm import Algorithm
from jssp_core.runtime.arrays import as_schedule
from jssp_core.runtime.context import SearchContext
from jssp_core.solvers.presets import settings_of
from jssp_core.solvers.request import Request


class PopulationSummary(NamedTuple):
    """A population by one measure: its best value, and its members' mean of best / own value."""

    best: float
    closeness: float


def summary_of(values: Sequence[float]) -> PopulationSummary:
    """The summary of a population whose members have these values."""
    best = min(values)
    return PopulationSummary(best, float(np.mean([_share(best, value) for value in values])))


def quality_indices(populations: Sequence[Sequence[PopulationSummary]]) -> list[float]:
    """One index a population. The starred values are the best in any of them."""
    stars = [min(summary.best for summary in measure) for measure in zip(*populations, strict=True)]
    return [
        float(np.mean([_share(star, own.best) * own.closeness for star, own in zip(stars, population, strict=True)]))
        for population in populations
    ]


class PopulationSample(Request):
    """A request that only measures a GA's first population. Being a request, it shares the pool like any run.

    Give it a budget of one generation, which it never reaches. Its result's `findings` are two `PopulationSummary`:
    by makespan and by TWT.
    """

    @cached_property
    def settings(self) -> Algorithm:
        if not isinstance(settings := settings_of(self.algorithm), Genetic):
            raise InputError(f"The quality index is for the paper's GAs, and {self.algorithm} is not one.")
        # Each member is decoded again to measure it, and must then give the schedule that it gave at first.
        return _PopulationSampler(**dict(settings.changed(recombination=False)))

    @cached_property
    def key(self) -> str:
        return f"census-{Request(self.shop, self.algorithm, self.objective, self.seed).key}"


class _PopulationSampler(Genetic):
    def compile(self, sample: Instance, kernels: object) -> None:
        Genetic(**dict(self)).compile(sample, kernels)

    def search(self, context: SearchContext) -> Iterator[None]:
        evolution, decoder = Evolution(self, context), Decoder(context.arrays, self.decoder)
        for _ in evolution.run():
            if context.generation == 0:
                break
            yield
        makespans, tardiness = [], []
        for genes in evolution.population:
            decoder.decode(genes)
            schedule = as_schedule(context.shop, decoder.state.starts, decoder.state.choices)
            makespans.append(schedule.makespan)
            tardiness.append(schedule.twt)
            yield
        context.findings = summary_of(makespans), summary_of(tardiness)


def _share(best: float, own: float) -> float:
    return 1.0 if own == best else best / own

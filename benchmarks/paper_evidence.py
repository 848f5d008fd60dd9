"""The runs on which paper_verdicts.py judges the paper's claims."""

import sys
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from jssp_core.dispatch.rules import RULE_NAMES
from jssp_core.shops.generator import generate
from jssp_core.shops.library import PAPER_SHOPS
from jssp_core.solvers.presets import PAPER_GAS
from jssp_core.study.design import USUAL_GENERATIONS, Variant
from jssp_core.study.executors import workers_for
from jssp_core.study.paper import PAPER_RATIOS, RIVALS, paper_experiment
from jssp_core.study.quality import quality_indices
from jssp_core.study.records import Study
from jssp_core.study.running import run_study
from jssp_core.study.statistics import Analysis, analyse

LONGER, EARLY, LARGE_JOBS = 20, 10, 200
ARRIVED, INVERSE, RANDOM, REGULAR = "+decoder=mlt-arrived", "+selection=inverse", "+ratio=1:0:0", "+decoder=active"
SIDE_VARIANTS = (
    *(f"mltga2{change}" for change in (RANDOM, REGULAR, "+recombination=false")),
    *(name + ARRIVED for name in PAPER_GAS[3:]),
    *(name + INVERSE for name in PAPER_GAS[1:]),
)
Samples = list[list[float]]  # A list of runs for each case.


class Evidence:
    def __init__(self, shops: int, runs: int, side_runs: int, long_runs: int) -> None:
        design = paper_experiment(runs, PAPER_SHOPS[:shops] + PAPER_SHOPS[6 : 6 + shops])
        self.cases = range(2 * shops)

        def side(names: Sequence[str], generations: int, runs: int = side_runs, **others: object) -> Study:
            variants = tuple(Variant(name, generations) for name in names)
            return done(Study(replace(design, variants=variants, runs=runs, reference=0, **others)))

        self.main = done(Study(design))
        self.side, self.rules = side(SIDE_VARIANTS, USUAL_GENERATIONS), side(RULE_NAMES, 0, runs=1)
        first = ["mltga2" + change for change in ("", RANDOM, REGULAR, ARRIVED)]
        self.first = side(first, 0)
        self.large = side(first[:2], 0, shops=tuple(generate(LARGE_JOBS, 10, 1.3, seed) for seed in range(shops)))
        ratios = [f"mltga2+ratio={ratio}" for ratio in (*PAPER_RATIOS, "1:0:0")]
        self.first_populations = side([*ratios, *(name + REGULAR for name in ratios)], 1, initial_only=True)
        longer = tuple(variant._replace(pace=LONGER * variant.pace) for variant in design.variants)
        gas = [record for record in self.main.records if not design.variants[record.trial.variant].pace]
        self.long = done(Study(replace(design, variants=longer, runs=long_runs), gas))

    def final(self, name: str) -> Samples:
        return samples(self.main if name in self.main.design.algorithms else self.side, name)

    def early(self, name: str) -> Samples:
        study = self.main if name in self.main.design.algorithms else self.side
        cells = (study.cell(case, study.design.algorithms.index(name)) for case in self.cases)
        return [[min(best for at, _, best in run.curve if at <= EARLY) for run in cell] for cell in cells]

    def quality(self, ratios: Sequence[str], decoder: str) -> list[Samples]:
        """For each of the ratios. In each case, the starred values are the best in these populations."""
        places = [self.first_populations.design.algorithms.index(f"mltga2+ratio={ratio}{decoder}") for ratio in ratios]
        cases = (
            [run.summaries for place in places for run in self.first_populations.cell(case, place)]
            for case in self.cases
        )
        indices = np.array([quality_indices(populations) for populations in cases])
        return indices.reshape(len(self.cases), len(ratios), -1).swapaxes(0, 1).tolist()

    def analyses(self, study: Study, names: Sequence[str] = (*PAPER_GAS, *RIVALS)) -> list[Analysis]:
        return [analyse({name: study.groups(case)[name] for name in names}) for case in self.cases]


def done(study: Study) -> Study:
    print(f"{len(study.missing()):,} runs: {study.design.budget_text}", file=sys.stderr)
    with workers_for() as workers:
        run_study(study, workers)
    return study


def samples(study: Study, name: str) -> Samples:
    return [study.groups(shop)[name] for shop in range(len(study.design.shops))]

"""The paper's experiment as a design."""

from collections.abc import Sequence

from jssp_core.shops.library import PAPER_SHOPS, built_in
from jssp_core.solvers.presets import PAPER_GAS
from jssp_core.study.design import USUAL_GENERATIONS, Design, Variant

RIVALS = ("gls", "hea")
PAPER_RUNS = 20
PAPER_RATIOS = ("0.1:0.45:0.45", "0.2:0.4:0.4", "0.3:0.35:0.35")


def paper_experiment(runs: int = PAPER_RUNS, shops: Sequence[str] = PAPER_SHOPS) -> Design:
    """The five GAs at 100 generations, and GLS and HEA at the mean time that MLTGA2 took on the same shop."""
    variants = (*(Variant(name, USUAL_GENERATIONS) for name in PAPER_GAS), *(Variant(name, pace=1) for name in RIVALS))
    return Design(tuple(map(built_in, shops)), variants, runs, reference=PAPER_GAS.index("mltga2"))


def short_experiment() -> Design:
    """Three of the six shops at both due-date factors, with as few runs as the test of skewness allows."""
    return paper_experiment(8, PAPER_SHOPS[:3] + PAPER_SHOPS[6:9])

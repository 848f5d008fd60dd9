"""The genetic algorithm's settings. The defaults are the paper's best variant, MLTGA2."""

from typing import Any, ClassVar, Self

from pydantic import Field, NonNegativeFloat, field_validator, model_validator

from jssp_core.dispatch.rules import RuleName
from jssp_core.genetic.decoders import DecoderName
from jssp_core.genetic.operators import CrossoverName
from jssp_core.genetic.selection import SelectionName
from jssp_core.model import InputError, Instance
from jssp_core.model.limits import MAX_GENES
from jssp_core.runtime.algorithm import Algorithm
from jssp_core.runtime.budget import Budget


class GeneticSettings(Algorithm):
    counts_generations: ClassVar[bool] = True
    default_budget: ClassVar[Budget] = Budget(generations=100)

    ratio: tuple[NonNegativeFloat, NonNegativeFloat, NonNegativeFloat] = Field(
        (0.2, 0.4, 0.4),
        title="Initial ratio",
        description="Shares of random, active and non-delay schedules in the first population.",
    )
    decoder: DecoderName = Field(
        "mlt", title="Decoder", description="How genes become a schedule. MLT lets important jobs overtake."
    )
    crossover: CrossoverName = Field(
        "pimx",
        title="Crossover",
        description="Whose genes a child keeps in place: a job's (POX), a machine's (PiMX) or several jobs' (JOX).",
    )
    recombination: bool = Field(
        True, title="Recombination", description="Write the order of booking back into the chromosome."
    )
    population: int = Field(100, ge=2, le=5_000, title="Population", description="Chromosomes in each generation.")
    crossover_probability: float = Field(
        0.9, ge=0, le=1, title="Crossover probability", description="The chance that a pair of parents is crossed."
    )
    mutation_probability: float = Field(
        0.05, ge=0, le=1, title="Mutation probability", description="The chance that two genes of a child are swapped."
    )
    selection: SelectionName = Field(
        "roulette",
        title="Selection",
        description="A parent's chance follows (worst − own value), 1 / (1 + value), or a tournament.",
    )
    tournament_size: int = Field(
        2, ge=2, le=100, title="Tournament size", description="How many compete, with tournament selection."
    )
    elites: int = Field(1, ge=0, le=4_999, title="Elites", description="How many of the best survive unchanged.")
    rule: RuleName = Field(
        "spt", title="Initial rule", description="The dispatching rule behind the active and non-delay schedules."
    )
    rule_probability: float = Field(
        0.6, ge=0, le=1, title="Rule probability", description="The chance that the rule picks, and not chance."
    )
    neh: bool = Field(False, title="NEH seed", description="Add one chromosome built by inserting whole jobs.")
    local_search: bool = Field(
        False, title="Local search", description="Improve each new chromosome by a short descent over critical swaps."
    )

    @field_validator("ratio", mode="before")
    @classmethod
    def _split_shares(cls, ratio: Any) -> Any:
        return [share.strip() for share in ratio.split(":")] if isinstance(ratio, str) else ratio

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if not any(self.ratio):
            raise ValueError("ratio needs a share above 0.")
        if self.elites >= self.population:
            raise ValueError(f"elites ({self.elites}) must be fewer than the population ({self.population}).")
        return self

    def check(self, shop: Instance) -> None:
        if self.population * shop.size > MAX_GENES:
            raise InputError(
                f"A population of {self.population:,} × {shop.size:,} operations is over the limit of {MAX_GENES:,} "
                f"genes. For this shop, population can be at most {MAX_GENES // shop.size:,}."
            )

"""The one table of named algorithms. A variant is a preset with changes, written `mltga2+population=200`."""

import re
from typing import NamedTuple

from jssp_core.dispatch.rules import RULE_MEANINGS, RULE_NAMES
from jssp_core.genetic.loop import Genetic
from jssp_core.model import InputError
from jssp_core.model.errors import describe, require_known
from jssp_core.runtime.algorithm import Algorithm
from jssp_core.runtime.settings import spelt
from jssp_core.solvers.auto import Auto
from jssp_core.solvers.cpsat import CpSat
from jssp_core.solvers.gls import GeneticLocalSearch
from jssp_core.solvers.hea import HybridEvolution
from jssp_core.solvers.rule import Rule


class Preset(NamedTuple):
    title: str
    summary: str
    settings: Algorithm


_SGA = Genetic(ratio=(1, 0, 0), decoder="active", recombination=False, crossover="pox")
_IGA1 = _SGA.changed(ratio=(0.2, 0.8, 0))

PRESETS: dict[str, Preset] = {
    "auto": Preset("Auto", "Our best: Lagrangian beam search, then crossover and simulated annealing", Auto()),
    "sga": Preset("SGA", "The standard GA: a random start, regular decoding and POX", _SGA),
    "iga1": Preset("IGA1", "SGA with mostly active schedules to start from", _IGA1),
    "iga2": Preset("IGA2", "IGA1 with the crossover by machine, PiMX", _IGA1.changed(crossover="pimx")),
    "mltga1": Preset("MLTGA1", "The mixed start, MLT decoding and recombination, with POX", Genetic(crossover="pox")),
    "mltga2": Preset("MLTGA2", "All three of the paper's improvements: mixed start, MLT and PiMX", Genetic()),
    "gls": Preset("GLS", "A GA with iterated local search on every child (a reconstruction)", GeneticLocalSearch()),
    "hea": Preset("HEA", "A GA with tabu search on every child (a reconstruction)", HybridEvolution()),
    "cpsat": Preset("CP-SAT", "The constraint solver of OR-Tools, which can prove a schedule optimal", CpSat()),
    **{name: Preset(name.upper(), RULE_MEANINGS[name], Rule(rule=name)) for name in RULE_NAMES},
}
PAPER_GAS = ("sga", "iga1", "iga2", "mltga1", "mltga2")


def split_variant(variant: str) -> tuple[str, dict[str, str]]:
    """The preset's name and the changes to it."""
    if not isinstance(variant, str):
        raise InputError(f"The algorithm must be a name, such as 'auto' or 'mltga2', not {describe(variant)}.")
    # A plus before a digit belongs to a number, as in 1e+3.
    preset, *changes = (part.strip() for part in re.split(r"\+(?![0-9])", variant))
    require_known("algorithm", preset.lower(), PRESETS)
    return preset.lower(), dict(map(split_change, changes))


def split_change(change: str) -> tuple[str, str]:
    name, equals, value = change.partition("=")
    if not equals:
        raise InputError(f"'{change}' is not a setting. Write it as NAME=VALUE, such as population=200.")
    return name.strip().lower().replace("-", "_"), value.strip().lower()


def settings_of(variant: str) -> Algorithm:
    preset, changes = split_variant(variant)
    return PRESETS[preset].settings.changed(**changes)


def variant_of(preset: str, settings: Algorithm) -> str:
    """The shortest spelling of `settings` as changes to `preset`."""
    base = dict(PRESETS[preset].settings)
    return "+".join([preset, *(f"{name}={spelt(value)}" for name, value in settings if value != base[name])])


def changed(variant: str, **changes: object) -> str:
    return variant_of(split_variant(variant)[0], settings_of(variant).changed(**changes))


def title_of(variant: str) -> str:
    """MLTGA2, or MLTGA2 (population=200)."""
    preset, changes = split_variant(variant)
    listed = ", ".join(f"{name}={value}" for name, value in changes.items())
    return f"{PRESETS[preset].title} ({listed})" if changes else PRESETS[preset].title

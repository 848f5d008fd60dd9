"""The paper's claims, and the rule by which each is judged on the runs of paper_evidence.py."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from paper_evidence import ARRIVED, EARLY, INVERSE, LARGE_JOBS, LONGER, RANDOM, REGULAR, Evidence, Samples, samples
from scipy import stats

from jssp_core.dispatch.rules import RULE_NAMES
from jssp_core.solvers.presets import PAPER_GAS, title_of
from jssp_core.study.duncan import LEVEL
from jssp_core.study.paper import PAPER_RATIOS, RIVALS
from jssp_core.study.statistics import Analysis


class Finding(NamedTuple):
    """Whether a claim is true in each case, under one reading."""

    cases: Sequence[bool]
    figure: str
    clearly: str = ""

    @property
    def holds(self) -> bool:
        return 6 * sum(self.cases) >= 5 * len(self.cases)


class Claim(NamedTuple):
    """A claim, and what is found under each reading of the paper. `choice` names what the readings differ in."""

    text: str
    readings: dict[str, Finding]
    choice: str = ""

    @property
    def verdict(self) -> str:
        held = {finding.holds for finding in self.readings.values()}
        if len(held) == 2:
            return f"**depends on our reading**: {self.choice}"
        return "**reproduced**" if held.pop() else "**not reproduced**"


def change(ours: Samples, theirs: Samples) -> np.ndarray:
    return np.mean(ours, axis=1) / np.mean(theirs, axis=1) - 1


def below(lower: Samples, higher: Samples, figure: str) -> Finding:
    def p(one: list[float], other: list[float]) -> float:
        return (
            stats.ttest_ind(one, other, equal_var=False) if np.ptp(other) else stats.ttest_1samp(one, other[0])
        ).pvalue

    cases = list(change(lower, higher) < 0)
    clear = sum(true and p(one, other) < LEVEL for true, one, other in zip(cases, lower, higher, strict=True))
    return Finding(cases, figure, f", clearly in {clear}" if any(cases) else "")


def better(ours: Samples, theirs: Samples) -> Finding:
    return below(
        ours,
        theirs,
        f"TWT {np.mean(ours):,.0f} against {np.mean(theirs):,.0f} ({np.mean(ours) / np.mean(theirs) - 1:+.1%})",
    )


def population_claims(found: Evidence) -> list[Claim]:
    decoders = {"MLT decoding": "", "regular decoding": REGULAR}

    def middle_is_best(decoder: str) -> Finding:
        means = np.mean(found.quality(PAPER_RATIOS, decoder), axis=2)
        figures = (f"{mean:.3f} at {ratio}" for ratio, mean in zip(PAPER_RATIOS, means.mean(axis=1), strict=True))
        return Finding(list(means.argmax(axis=0) == 1), "index " + ", ".join(figures))

    def beats_random(decoder: str) -> Finding:
        mixed, random = found.quality([PAPER_RATIOS[1], "1:0:0"], decoder)
        return below(random, mixed, f"index {np.mean(mixed):.3f} against {np.mean(random):.3f}")

    small, large = (
        -change(samples(study, "mltga2"), samples(study, "mltga2" + RANDOM))[: len(found.cases) // 2]
        for study in (found.first, found.large)
    )
    sizes = f"gain over a random start {small.mean():.1%} with 50 jobs, {large.mean():.1%} with {LARGE_JOBS}"
    regular, measured_by = samples(found.first, "mltga2" + REGULAR), "the decoder behind the index"
    return [
        Claim(
            "Of three initial ratios, 0.2 : 0.4 : 0.4 gives the best first population.",
            {reading: middle_is_best(decoder) for reading, decoder in decoders.items()},
            measured_by,
        ),
        Claim(
            "The mixed first population is better than a random one.",
            {reading: beats_random(decoder) for reading, decoder in decoders.items()},
            measured_by,
        ),
        Claim(
            "That advantage shrinks in larger shops.",
            {"best of the first population": Finding(list(large < small), sizes)},
        ),
        Claim(
            "MLT decoding lowers the TWT of the first population.",
            {
                "its best member": better(samples(found.first, "mltga2"), regular),
                "with arrived rivals only": better(samples(found.first, "mltga2" + ARRIVED), regular),
            },
            "which jobs are rivals",
        ),
    ]


def operator_claims(found: Evidence) -> list[Claim]:
    ours = found.final("mltga2")
    changes = {"as we read it": "", "roulette by 1 / (1 + TWT)": INVERSE, "arrived rivals only": ARRIVED}

    def pimx_wins(text: str, family: str, at: Callable[[str], Samples]) -> Claim:
        tried = {reading: each for reading, each in changes.items() if family == "mltga" or each != ARRIVED}
        readings = {reading: better(at(f"{family}2{each}"), at(f"{family}1{each}")) for reading, each in tried.items()}
        return Claim(text, readings, "the roulette's shares" + ", or which jobs are rivals" * (family == "mltga"))

    def worst(names: Sequence[str]) -> np.ndarray:
        return np.array([np.max(found.final(name), axis=1) for name in names])

    with_mlt, without = worst(PAPER_GAS[3:]).max(axis=0), worst(PAPER_GAS[:3]).min(axis=0)
    worsts = Finding(list(with_mlt < without), f"worst TWT {with_mlt.mean():,.0f} against {without.mean():,.0f}")
    tight, loose = np.split(np.mean(ours, axis=1), 2)
    gain_tight, gain_loose = np.split(-change(ours, found.final("sga")), 2)
    removals = {"The mixed first population": RANDOM, "MLT decoding": REGULAR, "Recombination": "+recombination=false"}
    return [
        Claim("The worst runs of MLTGA1 and MLTGA2 beat the worst of SGA, IGA1 and IGA2.", {"": worsts}),
        *(
            Claim(
                f"{part} improves the final result.",
                {"MLTGA2 with and without": better(ours, found.final(f"mltga2{off}"))},
            )
            for part, off in removals.items()
        ),
        pimx_wins("PiMX beats POX without recombination: IGA2 beats IGA1.", "iga", found.final),
        pimx_wins("PiMX beats POX with recombination: MLTGA2 beats MLTGA1.", "mltga", found.final),
        pimx_wins(f"PiMX speeds up early evolution: IGA2 leads IGA1 at generation {EARLY}.", "iga", found.early),
        pimx_wins(f"PiMX speeds up early evolution: MLTGA2 leads MLTGA1 at generation {EARLY}.", "mltga", found.early),
        Claim(
            "MLTGA2 is more efficient at f = 1.5 than at f = 1.3.",
            {
                "as a lower TWT": Finding(list(loose < tight), f"{loose.mean():,.0f} against {tight.mean():,.0f}"),
                "as a larger gain over SGA": Finding(
                    list(gain_loose > gain_tight), f"{gain_loose.mean():.1%} against {gain_tight.mean():.1%}"
                ),
            },
            "what efficiency means",
        ),
    ]


def statistical_claims(found: Evidence) -> list[Claim]:
    seven, ours = found.analyses(found.main), found.final("mltga2")
    timings = {"GLS and HEA at MLTGA2's time": found.main, f"at {LONGER} times that": found.long}

    def tested(outcomes: Sequence, significant: bool) -> Finding:
        p = [outcome.p for outcome in outcomes if outcome]
        cases = [bool(outcome) and (outcome.p < LEVEL) == significant for outcome in outcomes]
        return Finding(cases, f"p from {min(p):.2g} to {max(p):.2g}" if p else "too few runs")

    def on_top(analyses: Sequence[Analysis], alone: bool = False) -> Finding:
        tops = [each.duncan_subsets[0] for each in analyses]
        counts = {name: sum(name in top for top in tops) for name in (*PAPER_GAS, *RIVALS)}
        figure = "cases on top: " + ", ".join(f"{title_of(name)} {n}" for name, n in counts.items() if n)
        return Finding([top == ["mltga2"] if alone else "mltga2" in top for top in tops], figure)

    skewed, examined = (sum(len(getattr(each, name)) for each in seven) for name in ("skewed", "skewness"))
    normal = Finding([bool(a.skewness) and not a.skewed for a in seven], f"{skewed} of {examined} samples are skewed")
    lowest = np.min([np.max(found.final(name), axis=1) for name in (*PAPER_GAS[:4], *RIVALS)], axis=0)
    worst = np.max(ours, axis=1)
    higher = Finding(
        list(worst > lowest), f"{worst.mean():,.0f} against {lowest.mean():,.0f}, the lowest of the others"
    )
    rule, five = best_rule(found), found.analyses(found.main, PAPER_GAS)
    return [
        Claim("All samples pass a test of skewness.", {"": normal}),
        Claim("The seven variances are equal (Levene).", {"": tested([each.levene for each in seven], False)}),
        Claim("The seven means differ (ANOVA).", {"": tested([each.anova for each in seven], True)}),
        Claim(
            "MLTGA2 is the best of the five GAs (Duncan).",
            {"in the best subset": on_top(five), "alone in it": on_top(five, alone=True)},
            "whether it may share first place",
        ),
        Claim(
            "MLTGA2 is in the best subset of all seven (Duncan).",
            {timing: on_top(found.analyses(study)) for timing, study in timings.items()},
            "the time that GLS and HEA get",
        ),
        *(
            Claim(
                f"MLTGA2 beats {title_of(rival)}.",
                {timing: better(ours, samples(study, rival)) for timing, study in timings.items()},
                f"the time that {title_of(rival)} gets",
            )
            for rival in RIVALS
        ),
        Claim("MLTGA2's worst run is higher than that of other algorithms.", {"": higher}),
        Claim(
            "MLTGA2 is superior in general, which we test against the best one-pass rule. The paper has no such test.",
            {title_of(rule): better(ours, samples(found.rules, rule))},
        ),
    ]


def best_rule(found: Evidence) -> str:
    return min(RULE_NAMES, key=lambda rule: np.mean(samples(found.rules, rule)))

"""Tests the paper's claims, and writes docs/paper-claims.md. Every verdict is computed by the rule on that page."""

import argparse
import platform
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from paper_evidence import ARRIVED, EARLY, INVERSE, LARGE_JOBS, LONGER, RANDOM, REGULAR, Evidence, Samples, samples
from scipy import stats

from jssp_core.dispatch.rules import RULE_NAMES
from jssp_core.runtime.threads import core_count
from jssp_core.solvers.presets import PAPER_GAS, title_of
from jssp_core.study.duncan import LEVEL
from jssp_core.study.paper import PAPER_RATIOS, PAPER_RUNS, RIVALS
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
    """`choice` is what the readings differ in."""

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


def claim_row(claim: Claim) -> str:
    figures = (
        f"{f'*{reading}*: ' if reading else ''}{figure}; true in {sum(cases)} of {len(cases)}{clearly}"
        for reading, (cases, figure, clearly) in claim.readings.items()
    )
    return f"| {claim.text} | {'<br>'.join(figures)} | {claim.verdict} |"


def means_rows(found: Evidence) -> list[str]:
    entries = [(found.main, name, "") for name in (*PAPER_GAS, *RIVALS)]
    entries += [(found.long, name, f", {LONGER} times as long") for name in RIVALS]
    rows = []
    for study, name, remark in [*entries, (found.rules, best_rule(found), ", the best rule")]:
        tight, loose = np.split(np.array(samples(study, name)), 2)
        seconds = np.mean([study.mean_seconds(case, study.design.algorithms.index(name)) for case in found.cases])
        figures = f"{tight.shape[1]} | {tight.mean():,.0f} | {loose.mean():,.0f} | {seconds:.2g}"
        rows.append(f"| {title_of(name)}{remark} | {figures} |")
    return rows


PAGE = """\
# The paper, claim by claim

This page tests the results and conclusion of DOI 10.3233/JIFS-236712, with the claims in our words.
`{command}` wrote it, in {minutes:.1f} minutes on {machine}.

| claim | our figure | verdict |
| --- | --- | --- |
{claims}

## The rule for a verdict

A case is one shop at one due-date factor. "Better" is true in a case when the mean is better, and *clearly* so when
Welch's two-sided p is below 0.05 too. The other claims are checked as they are worded. A claim holds under a reading if
it is true in at least five sixths of the cases. It is **reproduced** if it holds under every reading listed,
**not reproduced** if under none, and otherwise it **depends on our reading**. Figures are means over the cases.
The test of skewness shares its 5% level among a case's samples.

## What was run

The cases are {shops} shops of 50 jobs × 10 machines, each at f = 1.3 and 1.5. They follow the paper's recipe, because
its own shops are not published. Seeds count up from 0, and each run has one thread. The GAs run for 100 generations.

| algorithm | runs a case | mean TWT, f = 1.3 | mean TWT, f = 1.5 | seconds a run |
| --- | ---: | ---: | ---: | ---: |
{means}

Other readings, MLTGA2 with a part taken out, and first populations had {side_runs} runs a case. The larger shops are
{shops} of {large} × 10 at f = 1.3. All {rules} dispatching rules were run once on each case.

## What this cannot show

- The paper's tables, figures and equations were not available, so no figure here is set against one of its own.
  The five GAs' settings are inferred from its text, and the formula of the quality index is ours.
- GLS and HEA are our reconstructions, and the paper does not say how long it ran them. Ours start from schedules built
  by WMDD, so they are never worse than that rule. The paper's versions may well have been weaker.
- The clock stops GLS and HEA, so their figures vary between runs of this command. The others repeat exactly.
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=PAPER_RUNS, help="runs a case of the seven algorithms")
    parser.add_argument("--side-runs", type=int, default=10, help="runs a case of other readings and first populations")
    parser.add_argument(
        "--long-runs", type=int, default=2, help=f"runs a case of GLS and HEA at {LONGER} times as long"
    )
    parser.add_argument("--shops", type=int, default=6, choices=range(1, 7), help="how many of the six shops")
    parser.add_argument("--out", type=Path, default=Path(__file__).parent.parent / "docs" / "paper-claims.md")
    sizes = vars(parser.parse_args())
    out, began = sizes.pop("out"), time.perf_counter()
    if not 2 <= min(sizes["side_runs"], sizes["long_runs"]) <= sizes["long_runs"] <= sizes["runs"]:
        parser.error("each count of runs must be at least 2, and --long-runs at most --runs")
    found = Evidence(**sizes)
    claims = [*population_claims(found), *operator_claims(found), *statistical_claims(found)]
    options = " ".join(f"--{name.replace('_', '-')} {size}" for name, size in sizes.items())
    page = PAGE.format(
        command=f"python benchmarks/paper_claims.py {options}",
        minutes=(time.perf_counter() - began) / 60,
        machine=f"{core_count()} cores ({platform.system()}, {platform.machine()})",
        claims="\n".join(map(claim_row, claims)),
        means="\n".join(means_rows(found)),
        large=LARGE_JOBS,
        rules=len(RULE_NAMES),
        **sizes,
    )
    out.write_text(page, encoding="utf-8")
    print(f"Wrote {out}.", file=sys.stderr)


if __name__ == "__main__":
    main()

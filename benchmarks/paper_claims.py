"""Runs the test of the paper's claims, and writes docs/paper-claims.md."""

import argparse
import platform
import sys
import time
from pathlib import Path

import numpy as np
from paper_evidence import LARGE_JOBS, LONGER, Evidence, samples
from paper_verdicts import Claim, best_rule, operator_claims, population_claims, statistical_claims

from jssp_core.dispatch.rules import RULE_NAMES
from jssp_core.runtime.threads import core_count
from jssp_core.solvers.presets import PAPER_GAS, title_of
from jssp_core.study.paper import PAPER_RUNS, RIVALS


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

A *case* is one shop at one due-date factor. Where the paper can be read in several ways, each *reading* is tested, and
is named in italics above. "Better" is true in a case when the mean is better, and *clearly* so when Welch's two-sided p
is below 0.05 too. The other claims are checked as they are worded.

A claim holds under a reading if it is true in at least five sixths of the cases. It is **reproduced** if it holds under
every reading listed, **not reproduced** if under none, and otherwise it **depends on our reading**.

Figures are means over the cases. "Index" is the [population quality index](method.md#our-choices), where higher is
better. "The seven" are the five GAs, GLS and HEA, and "cases on top" counts the cases in which an algorithm is in
Duncan's best subset. The test of skewness divides its 5% level among a case's samples.

## What was run

The cases are {shops} shops of 50 jobs × 10 machines, each at f = 1.3 and 1.5. They follow the paper's recipe, because
its own shops are not published. Seeds count up from 0, and each run has one thread. The GAs run for 100 generations.

| algorithm | runs a case | mean TWT, f = 1.3 | mean TWT, f = 1.5 | seconds a run |
| --- | ---: | ---: | ---: | ---: |
{means}

The other readings, MLTGA2 without one of its parts, and the first populations had {side_runs} runs a case.
The larger shops are {shops} of {large} × 10 at f = 1.3. All {rules} dispatching rules were run once on each case.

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

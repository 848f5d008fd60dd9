"""A comparison in one plain sentence: which is better, by how much, and how sure."""

import numpy as np

from jssp_core.model import OBJECTIVES
from jssp_core.model.wording import against, counted, listed, number
from jssp_core.solvers.presets import title_of
from jssp_core.study.duncan import LEVEL
from jssp_core.study.statistics import (
    DUNCAN,
    FEWEST_FOR_SKEWNESS,
    FEWEST_SHOPS,
    GAMES_HOWELL,
    KRUSKAL_WALLIS,
    Analysis,
    Ranking,
)

NO_RUNS = "No run has finished."


def shop_verdict(found: Analysis, objective: str) -> str:
    """The verdict on one shop."""
    if not found.summaries:
        return NO_RUNS
    first, *others = found.summaries
    name, measure = title_of(first.algorithm), measure_of(objective)
    if all(each.best == each.worst == first.best for each in found.summaries):
        tie = ", so none is better here" if others else ""
        return f"{'Every run' if others or first.runs > 1 else name} gave a {measure} of {number(first.best)}{tie}."
    level = f"a mean {measure} of {number(first.mean)}"
    if not others:
        span = f"{number(first.best)} to {number(first.worst)}"
        return f"{name} reached {level} over {counted(first.runs, 'run')}, from {span}."
    lead = margin_text(first.mean, others[0].mean, title_of(others[0].algorithm))
    if min(each.runs for each in found.summaries) == 1:
        return f"{name} came first with a {measure} of {number(first.mean)}, {lead}, but one run cannot rule out luck."
    how = f"{found.method} test, 5% level" if found.method else "no result changed with the seed"
    if found.leaders[0] != first.algorithm:
        return _verdict_by_ranks(found, measure, how)
    if len(found.leaders) == 1:
        sure = f", and that is unlikely to be chance ({how})" if found.method else f"; {how}"
        return f"{name} is best with {level}, {lead}{sure}."
    beaten = [each for each in others if each.algorithm not in found.leaders]
    clear = [pair for pair in found.pairs if pair.p < LEVEL]
    if not beaten and clear:
        return (
            f"No clear winner: {name} has {level}, {lead}, but is not clearly ahead of any other. "
            f"{title_of(clear[0].better)} is clearly ahead of {title_of(clear[0].worse)} ({how})."
        )
    if not beaten:
        return f"No clear winner: {name} has {level}, {lead}, and the differences could be chance ({how})."
    margin = against(first.mean, beaten[0].mean, title_of(beaten[0].algorithm))
    close = listed([title_of(each) for each in found.leaders if each != first.algorithm])
    return f"{name} leads with {level}: not clearly ahead of {close}, but clearly {margin} ({how})."


def _verdict_by_ranks(found: Analysis, measure: str, how: str) -> str:
    """For a test of ranks whose best is not the algorithm with the lowest mean."""
    lowest = found.summaries[0]
    best = next(each for each in found.summaries if each.algorithm == found.leaders[0])
    beaten = [title_of(each.algorithm) for each in found.summaries if each.algorithm not in found.leaders]
    return (
        f"{title_of(best.algorithm)} usually does best, with a median {measure} of {number(best.median)}, and is "
        f"clearly ahead of {listed(beaten)} ({how}). {title_of(lowest.algorithm)} has the lowest mean, "
        f"{number(lowest.mean)}, but a median of {number(lowest.median)}."
    )


def ranking_verdict(ranking: Ranking, objective: str) -> str:
    """The verdict across several shops."""
    (first, ours), (second, theirs), *_ = ranking.means.items()
    shops, name, rival = len(ours), title_of(first), title_of(second)
    if all(means == ours for means in ranking.means.values()):
        return f"All gave the same mean {measure_of(objective)} on each of the {shops} shops, so none is better here."
    if ranking.lead is None:
        return f"{name} and {rival} share first place, with the same mean on each of the {shops} shops."
    if min(theirs) > 0 and min(ours) >= 0:  # In proportion, or the largest shop would decide.
        margin = margin_text(float(np.mean(np.divide(ours, theirs))), 1.0, rival)
    else:
        margin = margin_text(float(np.mean(ours)), float(np.mean(theirs)), rival)
    sure = "that is unlikely to be chance" if ranking.lead.p < LEVEL else "that could be chance"
    if shops < FEWEST_SHOPS:
        sure = "that is too few shops to generalise"
    return (
        f"{name} ranks first: its {measure_of(objective)} is on average {margin}, the next best, which it beats on "
        f"{ranking.lead.statistic:g} of {counted(shops, 'shop')}; {sure} (sign test, {p_text(ranking.lead.p)})."
    )


def assumptions(found: Analysis) -> str:
    """Whether ANOVA and Duncan's test can be trusted here, and what was used if not."""
    if found.method == KRUSKAL_WALLIS:
        return (
            f"The results of {listed([title_of(name) for name in found.skewed])} are skewed, so ANOVA and Duncan's "
            "letters are only a guide. The verdict rests on Kruskal–Wallis, and on Mann–Whitney for each pair."
        )
    if found.method == GAMES_HOWELL:
        why = f"Levene, {p_text(found.levene.p)}" if found.levene and found.levene.p < LEVEL else "some have none"
        return (
            f"The spreads differ ({why}), so ANOVA and Duncan's letters are only a guide. "
            "The verdict rests on Games–Howell, which allows for that."
        )
    if found.method == DUNCAN and found.levene and len(found.skewness) == len(found.summaries):
        return "Neither skewness nor Levene's test speaks against ANOVA and Duncan's test."
    if found.method == DUNCAN:
        return f"The assumptions of ANOVA are not fully checked: that takes {FEWEST_FOR_SKEWNESS} runs of each."
    return "The tests need two algorithms, two runs of each, and results that vary."


def margin_text(value: float, reference: float, name: str) -> str:
    """`against`, worded to follow "is": "47% below SGA", "the same as SGA"."""
    text = against(value, reference, name)
    return f"the {text}" if text.startswith("same") else text


def measure_of(objective: str) -> str:
    """An objective's name inside a sentence."""
    return {"twt": "TWT", "late_jobs": "weighted count of late jobs"}.get(objective, OBJECTIVES[objective].lower())


def p_text(p: float) -> str:
    """A p-value: "p = 0.031", or "p < 0.001"."""
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"

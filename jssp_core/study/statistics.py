"""The paper's tests on one shop, their stand-ins where its assumptions fail, and ranks across shops.

A figure that the data cannot give is None, never NaN.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from jssp_core.study.duncan import LEVEL, duncan, mean_of

Groups = Mapping[str, Sequence[float]]
FEWEST_FOR_SKEWNESS = 8
# Five wins of five still have p = 0.06, and on so few shops the χ² behind Friedman's p is a poor approximation.
FEWEST_SHOPS = 6
DUNCAN, GAMES_HOWELL, KRUSKAL_WALLIS = "Duncan", "Games–Howell", "Kruskal–Wallis"


@dataclass(frozen=True)
class Outcome:
    """A test's statistic and its p-value."""

    statistic: float
    p: float


@dataclass(frozen=True)
class Summary:
    """`gap` is how far the mean lies above the best run of any algorithm, as a share of that run."""

    algorithm: str
    runs: int
    best: float
    mean: float
    worst: float
    deviation: float | None
    gap: float | None
    median: float


@dataclass(frozen=True)
class Pair:
    """A test of two algorithms against each other."""

    better: str
    worse: str
    p: float


@dataclass
class Analysis:
    """The tests on one shop. `method` names the one that the verdict rests on.

    `leaders` are the best by that test, and then those that it does not tell apart from the best.
    """

    summaries: list[Summary]
    leaders: list[str]
    method: str | None = None
    skewness: dict[str, Outcome] = field(default_factory=dict)
    skewed: list[str] = field(default_factory=list)
    levene: Outcome | None = None
    anova: Outcome | None = None
    kruskal_wallis: Outcome | None = None
    duncan_ranges: list[float] = field(default_factory=list)
    duncan_subsets: list[list[str]] = field(default_factory=list)
    pairs: list[Pair] = field(default_factory=list)


@dataclass(frozen=True)
class Ranking:
    """Over the shops on which every algorithm has run, best first. `lead` is the sign test of first against second."""

    means: dict[str, list[float]]
    mean_ranks: dict[str, float]
    friedman: Outcome | None
    lead: Outcome | None


class Interval(NamedTuple):
    """A mean with its 95% confidence interval. One value gives none."""

    mean: float
    margin: float | None

    @property
    def excludes_zero(self) -> bool:
        """Whether the mean differs from zero at the 5% level."""
        return self.margin is not None and abs(self.mean) > self.margin


def summarise(groups: Groups) -> list[Summary]:
    """A summary of each algorithm's values, lowest mean first."""
    best = min((min(values) for values in groups.values()), default=0.0)
    summaries = []
    for name, values in groups.items():
        mean = mean_of(values)
        gap = 0.0 if mean == best else (mean - best) / best if best > 0 else None
        figures = min(values), mean, max(values), _deviation(values), gap, float(np.median(values))
        summaries.append(Summary(name, len(values), *figures))
    return sorted(summaries, key=lambda summary: summary.mean)


def analyse(groups: Groups) -> Analysis:
    """Tests whether the algorithms' values on one shop differ. It is cached: SciPy's studentized range is slow."""
    return _analyse(tuple((name, tuple(values)) for name, values in groups.items()))


def anova(samples: Sequence[Sequence[float]]) -> Outcome | None:
    """One-way analysis of variance. None without two samples of two values, some of which vary."""
    return _outcome(stats.f_oneway(*samples)) if _comparable(samples) and any(map(_varies, samples)) else None


def interval(values: Sequence[float]) -> Interval:
    """The mean of the values, with Student's 95% interval."""
    deviation, count = _deviation(values), len(values)
    margin = deviation and float(stats.t.ppf(1 - LEVEL / 2, count - 1)) * deviation / math.sqrt(count)
    return Interval(mean_of(values), margin)


def rank_across(shops: Sequence[Groups]) -> Ranking | None:
    """Ranks the algorithms by their mean on each shop. None without two algorithms on two shops."""
    names = list(dict.fromkeys(name for groups in shops for name in groups))
    means = np.array([[mean_of(groups[name]) for name in names] for groups in shops if len(groups) == len(names)])
    if len(means) < 2 or len(names) < 2:
        return None
    ranks = stats.rankdata(means, axis=1).mean(axis=0)
    order = np.argsort(ranks, kind="stable")
    differ = len(names) > 2 and len(means) >= FEWEST_SHOPS and np.ptp(means, axis=1).any()
    lead = means[:, order[1]] - means[:, order[0]]
    wins, decided = int((lead > 0).sum()), int((lead != 0).sum())
    return Ranking(
        {names[place]: means[:, place].tolist() for place in order},
        {names[place]: float(ranks[place]) for place in order},
        _outcome(stats.friedmanchisquare(*means.T)) if differ else None,
        Outcome(wins, float(stats.binomtest(wins, decided).pvalue)) if decided else None,
    )


@lru_cache(maxsize=128)
def _analyse(named: tuple[tuple[str, tuple[float, ...]], ...]) -> Analysis:
    summaries = summarise(dict(named))
    groups = {summary.algorithm: dict(named)[summary.algorithm] for summary in summaries}
    names, samples = list(groups), list(groups.values())
    found = Analysis(summaries, [each.algorithm for each in summaries if each.mean == summaries[0].mean])
    for name, values in groups.items():
        if len(values) >= FEWEST_FOR_SKEWNESS and _varies(values):
            found.skewness[name] = Outcome(float(stats.skew(values, bias=False)), float(stats.skewtest(values).pvalue))
    # The level is shared among the samples, or one of many would often look skewed by chance.
    found.skewed = [name for name, skewness in found.skewness.items() if skewness.p < LEVEL / len(found.skewness)]
    if not _comparable(samples):
        return found
    found.duncan_ranges, subsets = duncan(samples)
    found.duncan_subsets = [[names[place] for place in subset] for subset in subsets]
    if not any(map(_varies, samples)):
        return found
    found.anova, found.levene = anova(samples), _levene(samples)
    found.kruskal_wallis = _outcome(stats.kruskal(*samples))
    if found.skewed:
        found.method, found.pairs, overall = KRUSKAL_WALLIS, _mann_whitney(groups), found.kruskal_wallis
    elif not all(map(_varies, samples)) or (found.levene and found.levene.p < LEVEL):
        found.method, found.pairs, overall = GAMES_HOWELL, _games_howell(groups), None
    else:
        found.method, overall = DUNCAN, found.anova
    if overall and overall.p >= LEVEL:
        found.leaders = names
    elif found.pairs:
        # A test of ranks names its own best, which one outlier can keep from having the lowest mean.
        best = _best_by_rank(groups) if found.skewed else names[0]
        beaten = {pair.worse for pair in found.pairs if pair.better == best and pair.p < LEVEL}
        found.leaders = [best, *(name for name in names if name not in {best, *beaten})] if beaten else names
    else:
        found.leaders = found.duncan_subsets[0]
    return found


def _best_by_rank(groups: Groups) -> str:
    ranks = stats.rankdata(np.concatenate(list(groups.values())))
    parts = np.split(ranks, np.cumsum([len(values) for values in groups.values()])[:-1])
    return list(groups)[int(np.argmin([part.mean() for part in parts]))]


def _levene(samples: Sequence[Sequence[float]]) -> Outcome | None:
    """Two values lie equally far from their mean, which leaves the test nothing to divide by."""
    distances = [np.abs(np.subtract(values, mean_of(values))) for values in samples]
    if all(np.ptp(each) <= 1e-9 * each.max() for each in distances):
        return None
    return _outcome(stats.levene(*samples, center="mean"))


def _games_howell(groups: Groups) -> list[Pair]:
    names, samples = list(groups), [np.array(values) for values in groups.values()]
    with np.errstate(all="ignore"):
        p = stats.tukey_hsd(*samples, equal_var=False).pvalue
    return [
        Pair(names[a], names[b], float(p[a, b] if np.ptp(one) or np.ptp(other) else one[0] == other[0]))
        for (a, one), (b, other) in combinations(enumerate(samples), 2)
    ]


def _mann_whitney(groups: Groups) -> list[Pair]:
    """With Holm's correction. By ranks, the better of two is not always the one with the lower mean."""
    pairs = []
    for one, other in combinations(groups, 2):
        if not _varies([*groups[one], *groups[other]]):
            pairs.append(Pair(one, other, 1.0))
            continue
        statistic, p = stats.mannwhitneyu(groups[one], groups[other])
        lower = 2 * statistic <= len(groups[one]) * len(groups[other])
        pairs.append(Pair(one, other, float(p)) if lower else Pair(other, one, float(p)))
    pairs.sort(key=lambda pair: pair.p)
    corrected = np.maximum.accumulate([min(1.0, pair.p * (len(pairs) - place)) for place, pair in enumerate(pairs)])
    return [Pair(pair.better, pair.worse, float(p)) for pair, p in zip(pairs, corrected, strict=True)]


def _comparable(samples: Sequence[Sequence[float]]) -> bool:
    return len(samples) > 1 and min(map(len, samples)) > 1


def _varies(values: Sequence[float]) -> bool:
    return min(values) < max(values)


def _deviation(values: Sequence[float]) -> float | None:
    return float(np.std(np.subtract(values, values[0]), ddof=1)) if len(values) > 1 else None


def _outcome(result: Any) -> Outcome | None:
    statistic, p = float(result.statistic), float(result.pvalue)
    return Outcome(statistic, p) if math.isfinite(statistic) and math.isfinite(p) else None

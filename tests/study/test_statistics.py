import json
from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from jssp_core.study.duncan import duncan, letters_of
from jssp_core.study.statistics import analyse, interval, rank_across
from jssp_core.study.verdicts import assumptions, ranking_verdict, shop_verdict

NAMES = ("sga", "iga1", "iga2", "mltga1", "mltga2")
TENSILE = ([7, 7, 15, 11, 9], [12, 17, 12, 18, 18], [14, 18, 18, 19, 19], [19, 25, 22, 19, 23], [7, 10, 11, 15, 11])
BELL = stats.norm.ppf(np.linspace(0.05, 0.95, 10))


def named(*samples):
    return {name: [float(value) for value in values] for name, values in zip(NAMES, samples, strict=False)}


def test_the_textbook_tensile_strengths():
    found = analyse(named(*TENSILE))
    assert found.anova.statistic == pytest.approx(14.757, abs=5e-4)
    assert found.anova.p == pytest.approx(9.13e-06, rel=1e-3)
    assert found.levene.p == pytest.approx(0.637, abs=5e-4)
    assert found.duncan_ranges == pytest.approx([3.745, 3.931, 4.050, 4.132], abs=5e-4)
    assert found.duncan_subsets == [["sga", "mltga2"], ["iga1", "iga2"], ["mltga1"]]
    assert shop_verdict(found, "twt") == (
        "SGA leads with a mean TWT of 9.8: not clearly ahead of MLTGA2, but clearly 36% below IGA1 "
        "(Duncan test, 5% level)."
    )


def test_subsets_overlap_and_share_letters():
    subsets = duncan([BELL, BELL + 0.6, BELL + 1.2]).subsets
    assert [letters_of(place, subsets) for place in range(3)] == ["a", "ab", "b"]


def test_no_range_inside_an_insignificant_one_is_significant():
    for_two, for_three = duncan([BELL, BELL, BELL]).ranges
    step = (for_two + for_three) / 2
    assert duncan([BELL, BELL + step, BELL + step]).subsets == [[0, 1, 2]]


def test_unequal_groups_use_the_harmonic_mean():
    # With two means, Duncan's range is the least significant difference of a t test.
    pooled = (2 + 17.5) / 7
    expected = stats.t.ppf(0.975, 7) * np.sqrt(pooled * (1 / 3 + 1 / 6))
    assert duncan([[1, 2, 3], [1, 2, 3, 4, 5, 6]]).ranges == pytest.approx([expected])


def test_unequal_spreads_fall_back_on_games_howell():
    groups = named(100 + BELL, 140 + 30 * BELL)
    found = analyse(groups)
    assert (found.method, found.leaders) == ("Games–Howell", ["sga"])
    assert found.pairs[0].p == pytest.approx(stats.ttest_ind(*groups.values(), equal_var=False).pvalue, rel=1e-4)
    assert "The spreads differ" in assumptions(found)


def test_skewed_results_fall_back_on_ranks():
    found = analyse(named([*BELL + 10, 40], BELL + 50))
    assert (found.method, found.skewed, found.leaders) == ("Kruskal–Wallis", ["sga"], ["sga"])
    assert "SGA are skewed" in assumptions(found)


def test_a_lower_mean_from_one_lucky_run_is_no_win():
    found = analyse(named([*BELL + 1_010, 0], BELL + 1_000))
    assert found.summaries[0].algorithm == "sga"
    assert found.leaders == ["iga1"]
    assert shop_verdict(found, "twt").startswith(
        "IGA1 usually does best, with a median TWT of 1,000, and is clearly ahead of SGA (Kruskal–Wallis"
    )


def test_a_clear_difference_between_two_others_is_not_called_chance():
    said = shop_verdict(analyse(named(99 + 90 * BELL, 100 + BELL, 110 + BELL)), "twt")
    assert "IGA1 is clearly ahead of IGA2" in said
    assert "chance" not in said


@pytest.mark.parametrize(
    ("samples", "said"),
    [
        ([], "No run has finished."),
        ([[5]], "SGA gave a TWT of 5."),
        ([[4, 6]], "SGA reached a mean TWT of 5 over 2 runs, from 4 to 6."),
        ([[10], [5]], "IGA1 came first with a TWT of 5, 50% below SGA, but one run cannot rule out luck."),
        ([[0.1] * 3, [0.1] * 7], "Every run gave a TWT of 0.1, so none is better here."),
        ([[0, 0], [4, 4]], "SGA is best with a mean TWT of 0, 100% below IGA1; no result changed with the seed."),
        ([BELL + 100, BELL + 100.1], "No clear winner"),
        ([BELL - 20, BELL - 10], "10 below IGA1, and that is unlikely to be chance"),
    ],
)
def test_the_sentence(samples, said):
    assert said in shop_verdict(analyse(named(*samples)), "twt")


@settings(max_examples=25)
@given(st.lists(st.lists(st.sampled_from([-1, 0, 0, 0.1, 1e9]), min_size=1, max_size=9), min_size=1, max_size=3))
@pytest.mark.filterwarnings("error")
def test_awkward_results_give_no_nan_and_no_warning(samples):
    found = analyse(named(*samples))
    json.dumps(asdict(found), allow_nan=False)
    assert "nan" not in shop_verdict(found, "twt") + assumptions(found)
    assert found.summaries[0].algorithm in found.leaders


def test_ranks_across_shops():
    shops = [named([size], [2 * size], [3 * size]) for size in range(1, 7)]
    ranking = rank_across([*shops, named([1])])
    assert ranking.mean_ranks == {"sga": 1, "iga1": 2, "iga2": 3}
    assert (ranking.friedman.statistic, ranking.lead.p) == pytest.approx((12, 2 / 2**6))
    assert "50% below IGA1, the next best, which it beats on 6 of 6 shops; that is unlikely" in ranking_verdict(
        ranking, "twt"
    )
    assert rank_across(shops[:5]).friedman is None
    assert "too few shops" in ranking_verdict(rank_across(shops[:2]), "twt")
    assert "none is better" in ranking_verdict(rank_across([named([1], [1], [1])] * 2), "twt")
    assert rank_across(shops[:1]) is None


def test_an_interval():
    assert interval([1, 2, 3]) == pytest.approx((2, 4.3027 / np.sqrt(3)), rel=1e-4)
    assert interval([7]) == (7, None)

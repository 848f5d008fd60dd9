import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import jssp_core as jssp
from jssp_core.model import OBJECTIVES, Schedule
from jssp_core.runtime.arrays import as_arrays
from jssp_core.runtime.randomness import new_stream
from jssp_core.search.annealing import anneal
from jssp_core.search.descent import LocalSearch, PathWeights, list_critical_arcs
from jssp_core.search.graph import BEST, CURRENT, load, new_graph, swap_if_below
from tests.strategies import assert_feasible, shops_with_genes

objectives = st.sampled_from(list(OBJECTIVES))


def loaded(shop, genes, objective):
    arrays = as_arrays(shop, objective)
    graph = new_graph(arrays)
    load(arrays, graph, jssp.decode(shop, genes, "semi-active").starts)
    return arrays, graph


def arcs_of(arrays, graph):
    weights = PathWeights(np.zeros(len(graph.ends)), np.zeros(len(graph.ends)))
    return graph.arcs[: list_critical_arcs(arrays, graph, weights)].copy()


def assert_equals_full_evaluation(shop, graph, objective):
    """The order is topological, so there is no cycle; and decoding it afresh gives the same times."""
    for op in range(shop.size):
        assert graph.order[graph.place[op]] == op
        for before in (graph.job_before[op], graph.machine_before[op]):
            assert before >= shop.size or graph.place[before] < graph.place[op]
    afresh = jssp.decode(shop, (shop.job_of[graph.order] + 1).tolist(), "semi-active")
    assert_feasible(afresh)
    assert graph.ends[: shop.size] == pytest.approx(afresh.ends)
    assert graph.values[CURRENT] == pytest.approx(afresh.value(objective))


@given(shops_with_genes(), objectives, st.randoms(use_true_random=True))
def test_swaps_kept_or_undone_equal_a_full_evaluation(shop_and_genes, objective, random):
    shop, genes = shop_and_genes
    arrays, graph = loaded(shop, genes, objective)
    for _ in range(20):
        assert_equals_full_evaluation(shop, graph, objective)
        if not len(arcs := arcs_of(arrays, graph)):
            break
        second = arcs[random.randrange(len(arcs))]
        first, before = graph.machine_before[second], graph.values[CURRENT]
        value = swap_if_below(arrays, graph, second, -np.inf)
        assert (graph.machine_before[second], graph.values[CURRENT]) == (first, before)
        assert_equals_full_evaluation(shop, graph, objective)
        swap_if_below(arrays, graph, second, np.inf)
        assert (graph.machine_before[first], graph.values[CURRENT]) == (second, value)


@given(shops_with_genes(), objectives)
def test_hot_annealing_keeps_the_graph_sound_and_remembers_its_best(shop_and_genes, objective):
    shop, genes = shop_and_genes
    arrays, graph = loaded(shop, genes, objective)
    first_value = graph.values[CURRENT]
    list(anneal(arrays, graph, new_stream(1), 300, 50.0, 5.0))
    assert_equals_full_evaluation(shop, graph, objective)
    best = Schedule(shop, graph.best_starts)
    assert_feasible(best)
    assert best.value(objective) == pytest.approx(graph.values[BEST])
    assert graph.values[BEST] <= min(first_value, graph.values[CURRENT])


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_descent_skips_no_swap_that_would_have_helped(objective):
    for seed in range(5):
        shop = jssp.generate(jobs=10, machines=5, factor=2.5, seed=seed)
        arrays, start = as_arrays(shop, objective), jssp.solve(shop, "lpt").schedule
        search = LocalSearch(arrays, start.starts)
        list(search.descend(10**6))
        assert search.value <= start.value(objective)
        for second in arcs_of(arrays, search.graph):
            assert swap_if_below(arrays, search.graph, second, -np.inf) >= search.value - 1e-6


def test_kicks_and_tabu_search_get_past_where_descent_stops():
    shop = jssp.generate(jobs=12, machines=8, seed=1)
    plain, kicked, tabu = (LocalSearch(as_arrays(shop), jssp.solve(shop, "lpt").schedule.starts) for _ in range(3))
    list(plain.descend(10**6))
    list(kicked.iterate(new_stream(0), 100))
    list(tabu.tabu(new_stream(0), 200))
    assert max(kicked.value, tabu.value) < 0.9 * plain.value

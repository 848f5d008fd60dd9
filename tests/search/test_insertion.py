"""Times that are kept up to date move by move equal those worked out afresh, and no move closes a cycle."""

from graphlib import TopologicalSorter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import jssp_core as jssp
from jssp_core.model import OBJECTIVES
from jssp_core.runtime.arrays import as_arrays
from jssp_core.runtime.kernel import Index
from jssp_core.runtime.randomness import new_stream
from jssp_core.search.graph import retimed
from jssp_core.search.insertion import annealing, moves, sequences
from jssp_core.search.tabu import heads, search
from tests.real_shops import random_tables, real_shops
from tests.strategies import awkward_shops


def first_schedule(shop):
    """A topological order, and choices."""
    schedule = jssp.solve(shop, "lpt").schedule
    order = np.lexsort((np.argsort(shop.parts_first)[shop.job_of], schedule.ends))
    return order.astype(Index), schedule.choice_of.astype(Index)


def afresh(shop, nodes):
    """The schedule of these machines' orders. Sorting them raises CycleError if they close a cycle."""
    before = {op: {int(node)} if node < shop.size else set() for op, node in enumerate(nodes["before"][: shop.size])}
    for op in np.setdiff1d(np.arange(shop.size), shop.offsets):
        before[op].add(op - 1)
    for op, part in zip(*shop.parts, strict=True):
        before[op].add(shop.offsets[part + 1] - 1)
    order = list(TopologicalSorter(before).static_order())
    return retimed(shop, np.argsort(order), nodes["choice"][: shop.size])


@settings(max_examples=80)
@given(st.one_of(real_shops(max_jobs=8), awkward_shops(max_jobs=8)), st.sampled_from(list(OBJECTIVES)))
def test_annealing(drawn, objective):
    shop = drawn if isinstance(drawn, jssp.Instance) else drawn.shop()
    arrays = as_arrays(shop, objective, general=True)
    lists, planner = sequences.new_sequences(arrays), moves.new_moves(arrays, new_stream(1))
    last = arrays.first[1:] - 1
    lists.steps["due"][last], lists.steps["weight"][last], lists.counters["late_scale"] = 0.0, 1.0, 1.0
    sequences.load(arrays, lists, *first_schedule(shop))
    lists.counters["best"], best = lists.counters["value"], lists.nodes[: shop.size].copy()
    # From taking every move to undoing most.
    for temperature in 1e12, 1e12, shop.durations.max() + 1, 1e-3:
        annealing.anneal(arrays, lists, planner, best, 1_500, float(temperature))
        schedule = afresh(shop, lists.nodes)
        schedule.check()
        assert lists.nodes["end"][: shop.size] == pytest.approx(schedule.ends)
        if shop.has_due_dates or objective != "max_lateness":
            assert lists.counters["value"][0] == pytest.approx(schedule.value(objective), abs=1e-6)
            assert lists.counters["best"][0] == pytest.approx(afresh(shop, best).value(objective), abs=1e-6)


@settings(max_examples=80)
@given(
    st.randoms(use_true_random=True),
    st.sets(st.sampled_from(["choices", "centres", "changeovers"])),
    st.sampled_from(["makespan", "max_lateness"]),
)
def test_tabu_search(random, features, objective):
    shop = random_tables(random, features, jobs=8, steps=5).shop()
    assert heads.fits(shop)
    arrays = as_arrays(shop, objective)
    graph = heads.new_graph(arrays)
    memory = search.new_memory(arrays, graph, new_stream(1))
    heads.load(arrays, graph, *first_schedule(shop))
    memory.state["best"], loaded = np.inf, heads.new_graph(arrays)
    for iterations in 1, 1, 5, 200:
        search.search(arrays, graph, memory, iterations)
        schedule = afresh(shop, graph.nodes)
        schedule.check()
        heads.load(arrays, loaded, graph.order, graph.nodes["choice"][: shop.size].copy())
        assert graph.nodes["end"][: shop.size] == pytest.approx(schedule.ends)
        assert graph.nodes["tail"].tolist() == loaded.nodes["tail"].tolist()
        assert memory.state["best"][0] == pytest.approx(afresh(shop, memory.best).value(objective))

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import jssp_core as jssp
from jssp_core.runtime.arrays import as_arrays
from jssp_core.search.beam import evaluate, grow, new_beam
from jssp_core.search.graph import CURRENT, load, new_graph
from jssp_core.search.lagrangian import Multipliers, PartialSchedule, solve_relaxation, subgradient_step
from jssp_core.search.lagrangian_beam import LagrangianBeamSearch
from jssp_core.search.population import Member, Population
from tests.strategies import awkward_shops, shop_of


def multipliers_for(arrays, price):
    periods = price.shape[1]
    to_go = np.zeros((len(arrays.job), periods), np.float32)
    cumulative = np.zeros(price.shape, np.float32)
    multipliers = Multipliers(price, cumulative, np.zeros(price.shape), to_go, np.ones(periods), 1.0, 0.0, 0.7)
    return multipliers, PartialSchedule(arrays.first[:-1].astype(np.uint16), arrays.release, arrays.available)


def rebuilt(beam_search, arrays, *arguments):
    times, graph = [], new_graph(arrays)

    def steps():
        times.append((yield from beam_search.rebuild(*arguments)))

    list(steps())
    load(arrays, graph, times[0])
    return graph


def test_a_job_waits_for_cheap_time_when_that_costs_less_than_being_late():
    arrays = as_arrays(shop_of([("M1", 2)], dues=[3]))
    multipliers, partial = multipliers_for(arrays, np.array([[5.0, 5, 5, 0, 0, 0, 0, 0]]))
    solve_relaxation(arrays, multipliers, partial, 0.0)
    assert multipliers.to_go[0, :6].tolist() == [2, 2, 2, 2, 3, 4]


def test_prices_rise_only_where_jobs_want_the_same_time():
    arrays = as_arrays(shop_of([("M1", 2)], [("M1", 2)], [("M2", 2)], dues=[0, 0, 0]))
    multipliers, partial = multipliers_for(arrays, np.zeros((2, 6)))
    subgradient_step(arrays, multipliers, partial, 1.0)
    assert multipliers.price.tolist() == [[1, 1, 0, 0, 0, 0], [0] * 6]


@given(awkward_shops(), st.integers(1, 6))
def test_estimates_kept_step_by_step_equal_those_worked_out_in_full(shop, width):
    steps = np.count_nonzero(shop.durations)
    assume(steps)
    arrays, random = as_arrays(shop), np.random.default_rng(0)
    multipliers, partial = multipliers_for(arrays, random.random((len(shop.machines), 60)))
    solve_relaxation(arrays, multipliers, partial, 0.5)
    beam = new_beam(arrays, multipliers, partial, width, steps, random)
    for step in range(steps):
        grow(arrays, multipliers, beam, step, step + 1)
        assert 1 <= beam.rows[0] <= width
        kept = beam.estimate.copy()
        evaluate(arrays, multipliers, beam, step + 1)
        assert kept == pytest.approx(beam.estimate, abs=1e-3)


def test_a_rebuild_beats_the_rule_and_keeps_what_lies_before_its_cut():
    shop = jssp.generate(jobs=30, machines=8, seed=3)
    arrays, known = as_arrays(shop), jssp.solve(shop, "wmdd").schedule
    beam_search = LagrangianBeamSearch(arrays, known.starts, np.random.default_rng(0))
    list(beam_search.initialise(1e9))
    assert rebuilt(beam_search, arrays, known.starts, 0.0, 100, 0.0).values[CURRENT] < 0.9 * known.twt
    early, starts = known.starts < 500, rebuilt(beam_search, arrays, known.starts, 500.0, 100, 0.0).best_starts
    assert starts[early].tolist() == known.starts[early].tolist()
    assert starts[~early].tolist() != known.starts[~early].tolist()


def test_a_near_copy_of_a_better_member_is_kept_out_until_the_end():
    for time_left, values in ((1.0, [1, 3]), (0.0, [1, 2])):
        population = Population(Member(1, np.array([0.0, 100]), None), size=2)
        population.offer(Member(2, np.array([1.0, 100]), None))
        population.offer(Member(3, np.array([100.0, 0]), None))
        population.select(time_left)
        assert [member.value for member in population.members] == values


def test_a_shop_far_from_time_zero_and_long_overdue_is_guided_as_well():
    plain = jssp.generate(jobs=30, machines=8, seed=3)
    routes = [[(step.machine, step.duration) for step in job.operations] for job in plain.jobs]
    shop = shop_of(*routes, dues=[-1e9] * 30, weights=plain.weights.tolist(), releases=[1e7] * 30)
    arrays, known = as_arrays(shop), jssp.solve(shop, "wsrpt").schedule
    beam_search = LagrangianBeamSearch(arrays, known.starts, np.random.default_rng(0))
    list(beam_search.initialise(1e9))
    built = jssp.Schedule(shop, rebuilt(beam_search, arrays, known.starts, 0.0, 100, 0.0).best_starts)
    assert built.flow_time < 0.95 * known.flow_time

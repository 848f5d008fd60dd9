from statistics import fmean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import jssp_core as jssp
from jssp_core.dispatch.dispatcher import Dispatcher
from jssp_core.genetic.initial import SOURCES, fill_from
from jssp_core.lessons.populations import GENERATIONS, SAMPLE_SIZE, trace_construction, trace_generations, twt_by_source
from jssp_core.lessons.small_shops import made_up_shop
from jssp_core.model import InputError
from jssp_core.runtime.arrays import as_arrays
from jssp_core.runtime.randomness import new_stream
from jssp_core.solvers.presets import PAPER_GAS, settings_of
from tests.strategies import assert_feasible, awkward_shops

SEEDS = st.integers(0, 99)


@given(awkward_shops(), st.sampled_from(SOURCES), SEEDS)
def test_a_construction_is_the_solvers_own(shop, source, seed):
    built, genes = trace_construction(shop, source, seed, 0.6), shop.job_of.astype("uint16")
    list(fill_from(source, Dispatcher(as_arrays(shop), "spt", 0.6), new_stream(seed), genes))
    assert shop.job_of[built.order].tolist() == genes.tolist()
    assert_feasible(built.schedule)
    for choice in built.choices:
        assert built.order[choice.booked] == choice.taken
        assert choice.candidates[choice.taken] == pytest.approx(built.schedule.starts[choice.taken])


@given(awkward_shops(), SEEDS)
def test_candidates_are_as_the_lesson_describes_them(shop, seed):
    for choice in trace_construction(shop, "non-delay", seed, 0.6).choices:
        assert max(choice.candidates.values()) == pytest.approx(min(choice.candidates.values()))
    for choice in trace_construction(shop, "active", seed, 0.6).choices:
        assert max(choice.candidates.values()) < min(at + shop.durations[op] for op, at in choice.candidates.items())


def test_each_sample_starts_with_the_construction_on_show():
    shop = made_up_shop(6, 4, 3)
    for source, sample in twt_by_source(shop, "active", 7, 0.6).items():
        assert (len(sample), sample[0]) == (SAMPLE_SIZE, trace_construction(shop, source, 7, 0.6).schedule.twt)
        assert len(set(sample)) > 10


@settings(max_examples=25)
@given(awkward_shops(), st.sampled_from(PAPER_GAS), st.integers(4, 20), SEEDS)
def test_the_generations_are_those_of_a_real_run(shop, preset, population, seed):
    variant = f"{preset}+population={population}"
    generations = trace_generations(shop, settings_of(variant), seed)
    history = jssp.solve(shop, variant, seed=seed, generations=GENERATIONS).history
    for generation, point in zip(generations, history[: GENERATIONS + 1], strict=True):
        assert (fmean(generation.values), generation.diversity) == pytest.approx((point.mean, point.diversity))
        assert sum(generation.shares) == pytest.approx(1)
        assert all(generation.shares[parent] > 0 for parent in generation.parents)


def test_without_crossover_or_mutation_the_next_generation_is_the_best_and_those_drawn():
    copying = settings_of("sga+population=9+crossover_probability=0+mutation_probability=0")
    first, second, *_ = trace_generations(made_up_shop(5, 4, 0), copying, 0)
    members = [first.values.index(min(first.values)), *first.parents]
    assert second.population == [first.population[member] for member in members]


def test_a_population_too_large_to_draw_is_refused():
    with pytest.raises(InputError, match="the limit is 20"):
        trace_generations(made_up_shop(3, 3, 0), settings_of("sga"), 0)

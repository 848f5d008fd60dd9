import math
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import jssp_core as jssp
from jssp_core.genetic.chromosome import as_genes
from jssp_core.genetic.decoders import Decoder
from jssp_core.model import OBJECTIVES, InputError, Instance, Job, Operation, Schedule
from jssp_core.model.wording import against, number
from jssp_core.runtime.arrays import as_arrays
from jssp_core.runtime.bounds import lower_bound
from tests.strategies import shop_of, shops_with_genes

SHOP = shop_of(
    [("M1", 3), ("M2", 2)], [("M1", 4)], [("M2", 1)], dues=[6, 5, None], weights=[1, 3, 2], releases=[0, 1, 0]
)


def test_the_six_objectives():
    assert Schedule(SHOP, [0, 3, 3, 0]).objectives == {
        "twt": 6,
        "tardiness": 2,
        "late_jobs": 3,
        "max_lateness": 2,
        "flow_time": 5 + 3 * 6 + 2,
        "makespan": 7,
    }


@given(shops_with_genes(), st.sampled_from(list(OBJECTIVES)))
def test_kernels_score_as_the_model_does_and_never_below_the_bound(shop_and_genes, objective):
    shop, genes = shop_and_genes
    decoder = Decoder(as_arrays(shop, objective), "active")
    value = decoder.decode(as_genes(shop, genes))
    assert value == pytest.approx(Schedule(shop, decoder.state.starts).value(objective))
    assert value >= lower_bound(shop, objective) - 1e-9


def test_rounding_does_not_make_a_job_late():
    assert Schedule(shop_of([("M1", 0.1), ("M2", 0.2)], dues=[0.3]), [0, 0.1]).late_jobs == 0


@pytest.mark.parametrize(
    ("starts", "message"),
    [
        ([0, 2, 3, 0], "Step 2 of job J1 starts before its job is ready"),
        ([0, 3, 2, 0], "Step 1 of job J2 starts before M1 is free"),
        ([0, 3, 3], "needs 4 finite start times"),
    ],
)
def test_a_broken_schedule_is_explained(starts, message):
    with pytest.raises(InputError, match=message):
        Schedule(SHOP, starts).check()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Operation("M1", -1), "duration on M1 is -1, and cannot be negative"),
        (lambda: Operation("M1", math.nan), "must be a number"),
        (lambda: Job("A", ()), "Job A has no operations"),
        (lambda: Job("A", [Operation("M1", 1)], math.inf), "due date of job A is inf"),
        (lambda: Instance([Job("A", [Operation("M1", 1)])] * 2), "2 jobs are named A"),
        (lambda: Instance([Job("A", [Operation("M1", 1)] * 50_001)]), "50,001 operations; the limit is 50,000"),
        (lambda: shop_of([("M1", 1)], available={"M9": 2}), "M9 has an available time"),
    ],
)
def test_a_broken_shop_is_explained(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize(
    ("weights", "important"), [([1, 1, 5], {2}), ([1, 5, 5], {1, 2}), ([1, 2, 3], {2}), ([2, 2, 2], set())]
)
def test_important_jobs(weights, important):
    assert shop_of(*[[("M1", 1)]] * 3, weights=weights).important == important


def test_machines_sort_naturally():
    assert shop_of([("M10", 1), ("M2", 1), ("lathe", 1), ("M1", 1)]).machines == ("lathe", "M1", "M2", "M10")


def test_a_shop_and_a_schedule_are_frozen_and_travel_whole():
    schedule = jssp.solve(SHOP, "edd").schedule
    for array in (schedule.starts, SHOP.durations):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 9
    copy = pickle.loads(pickle.dumps(schedule))
    assert (copy, copy.shop.fingerprint) == (schedule, SHOP.fingerprint)


def test_numbers_as_people_read_them():
    assert [number(value) for value in (92_054.3, 11.2, 100, 0.004, -0.0)] == ["92,054", "11.2", "100", "0.004", "0"]
    assert against(92_054, 173_694, "SGA") == "47% below SGA"
    assert against(3, 0, "SGA") == "3 above SGA"
    assert against(0, 0, "SGA") == "same as SGA"


def test_a_duration_lost_in_rounding_is_no_overlap():
    schedule = Schedule(shop_of([("M1", 1e6)], [("M1", 1e-9)], releases=[1e11, 1e11]), [1e11, 1e11])
    schedule.check()
    assert schedule.machine_orders()[0].tolist() == [1, 0]

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import jssp_core as jssp
from jssp_core.dispatch.dispatcher import Dispatcher
from jssp_core.dispatch.rules import RULE_NAMES
from jssp_core.model import Schedule
from jssp_core.runtime.arrays import as_arrays
from jssp_core.runtime.randomness import new_stream
from jssp_core.shops.library import built_in
from tests.strategies import assert_feasible, awkward_shops, shop_of


def k1(shop):
    dues, works = [job.due for job in shop.jobs if job.due is not None], [job.work for job in shop.jobs]
    spread = min(1, (max(dues) - min(dues)) / max(*works, sum(works) / len(shop.machines))) if dues else 1.5
    return 4.5 + spread if spread <= 0.5 else 6 - 2 * spread


def key(rule, shop, job, step, now, arrived, mean):
    p, w, due = job.operations[step].duration, job.weight, math.inf if job.due is None else job.due
    left = sum(operation.duration for operation in job.operations[step:])
    slack = due - now - left
    return {
        "fcfs": job.release,
        "fifo": arrived,
        "spt": p,
        "lpt": -p,
        "edd": due,
        "wspt": p / w if w else math.inf,
        "wsrpt": left / w if w else math.inf,
        "slack": slack,
        "cr": (due - now) / left,
        "wmdd": max(left, due - now) / w if w else math.inf,
        "covert": -(w / p) * max(0, 1 - max(0, slack) / (2 * left)),
        "atc": -(w / p) * math.exp(-max(0, slack) / (3 * mean)),
        "atcs": math.log(p / w) + min(max(0, slack) / (k1(shop) * mean), 1e6) if w else math.inf,
    }[rule]


def dispatched(shop, rule):
    """The rule's schedule, written the obvious way."""
    jobs, free = shop.jobs, dict.fromkeys(shop.machines, 0) | dict(shop.available)
    starts, ready = [[] for _ in jobs], [job.release for job in jobs]
    while True:
        waiting = {}
        for j, job in enumerate(jobs):
            for operation in job.operations[len(starts[j]) :]:
                if operation.duration:
                    waiting[j] = operation
                    break
                starts[j].append(ready[j])
        if not waiting:
            return [start for job in starts for start in job]
        now, machine = min((max(ready[j], free[op.machine]), op.machine) for j, op in waiting.items())
        queue = [j for j, op in waiting.items() if op.machine == machine and ready[j] <= now + 1e-9]
        mean = sum(waiting[j].duration for j in queue) / len(queue)
        pick = min(queue, key=lambda j: float(f"{key(rule, shop, jobs[j], len(starts[j]), now, ready[j], mean):.12g}"))
        starts[pick].append(now)
        ready[pick] = free[machine] = now + waiting[pick].duration


@settings(max_examples=300)
@given(awkward_shops(), st.sampled_from(RULE_NAMES))
def test_rules_equal_their_description(shop, rule):
    assert jssp.solve(shop, rule).schedule.starts == pytest.approx(dispatched(shop, rule))


@pytest.mark.parametrize("rule", RULE_NAMES)
def test_rules_equal_their_description_on_a_crowded_shop(rule):
    shop = jssp.generate(20, 5, factor=3, seed=1)
    assert jssp.solve(shop, rule).schedule.starts.tolist() == dispatched(shop, rule)


def test_wmdd_gives_the_reference_value():
    assert round(jssp.solve(built_in("paper1_f1.3"), "wmdd").value) == 80_877


@given(awkward_shops(), st.booleans(), st.integers(0, 9))
def test_a_built_schedule_is_active_so_that_decoding_its_order_repeats_it(shop, active, seed):
    dispatcher = Dispatcher(as_arrays(shop), "spt", 0.6)
    list(dispatcher.build(active=active, stream=new_stream(seed)))
    schedule = Schedule(shop, dispatcher.state.starts)
    assert_feasible(schedule)
    assert jssp.decode(shop, shop.job_of[dispatcher.state.order] + 1, "active").starts == pytest.approx(schedule.starts)


@pytest.mark.parametrize(("active", "candidates"), [(True, [0, 1]), (False, [0])])
def test_only_an_active_build_may_wait_for_a_job(active, candidates):
    shop = shop_of([("M1", 5)], [("M1", 2)], [("M1", 1)], releases=[0, 1, 3])
    assert next(Dispatcher(as_arrays(shop), "spt").picks(active=active, stream=new_stream(0)))[0] == candidates


def test_a_large_shop_is_built_in_slices():
    shop = jssp.generate(3_000, 2)
    dispatcher = Dispatcher(as_arrays(shop), "wmdd")
    assert len(list(dispatcher.build())) > 1
    assert_feasible(Schedule(shop, dispatcher.state.starts))


def test_atcs_stays_with_the_mounted_family_where_atc_changes_over():
    steps = [jssp.Operation("Press", time, family=family) for time, family in [(4, "B"), (5, "A"), (6, "B"), (7, "A")]]
    shop = jssp.Instance(
        [jssp.Job(f"J{number}", [step], due=0) for number, step in enumerate(steps)],
        resources=[jssp.Machine("Press", family="A")],
        changeovers=[jssp.Changeover("", "*", "*", 10)],
    )
    assert jssp.solve(shop, "atc").schedule.starts.tolist() == [10, 24, 39, 55]
    assert jssp.solve(shop, "atcs").schedule.starts.tolist() == [22, 0, 26, 5]

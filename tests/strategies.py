"""Awkward shops for property tests, and a check of schedules that shares no code with the product."""

from itertools import pairwise

from hypothesis import strategies as st

from jssp_core.model import Instance, Job, Operation


def shop_of(*routes, dues=None, weights=None, releases=None, **others):
    """shop_of([("M1", 3), ("M2", 2)], [("M2", 4)], dues=[5, None]) has the jobs J1 and J2."""
    jobs = [
        Job(
            f"J{j + 1}",
            tuple(Operation(*step) for step in route),
            dues[j] if dues else None,
            weights[j] if weights else 1,
            releases[j] if releases else 0,
        )
        for j, route in enumerate(routes)
    ]
    return Instance(tuple(jobs), **others)


# Made once: Hypothesis validates every strategy that it has not seen, which costs more than drawing from it.
DURATIONS = st.sampled_from([3, 1, 2, 5, 8, 0, 0.1, 0.2, 0.3])
DUES = st.sampled_from([4, 0, 7.5, 12, 25, -3, None])
WEIGHTS = st.sampled_from([1, 5, 2, 0.5, 0])
RELEASES = st.sampled_from([0, 0, 1, 4.5])
AVAILABLE = st.sampled_from([0, 0, 2, 6.5])


@st.composite
def awkward_shops(draw, max_jobs=6, max_steps=4, max_machines=3, available=True):
    """Ragged routes, repeated machines, zero and decimal durations, releases, and missing or negative due dates."""
    count = draw(st.integers(1, max_jobs))
    length, machine = st.integers(1, max_steps), st.integers(1, max_machines)

    def each(strategy):
        return [draw(strategy) for _ in range(count)]

    routes = [[(f"M{draw(machine)}", draw(DURATIONS)) for _ in range(steps)] for steps in each(length)]
    machines = sorted({machine for route in routes for machine, _ in route})
    return shop_of(
        *routes,
        dues=each(DUES),
        weights=each(WEIGHTS),
        releases=each(RELEASES),
        available=[(m, draw(AVAILABLE)) for m in machines] if available else (),
    )


@st.composite
def shops_with_genes(draw, chromosomes=1, **sizes):
    """A shop, and chromosomes for it as job numbers from 1."""
    shop = draw(awkward_shops(**sizes))
    genes = [number for number, job in enumerate(shop.jobs, 1) for _ in job.operations]
    return shop, *(list(draw(st.permutations(genes))) for _ in range(chromosomes))


def assert_feasible(schedule):
    shop, lanes, starts = schedule.shop, {}, iter(schedule.starts.tolist())
    twt = 0.0
    for job in shop.jobs:
        ready = job.release
        for operation in job.operations:
            start = next(starts)
            assert start >= ready - 1e-6, f"{job.name} starts a step before it is ready"
            ready = start + operation.duration
            if operation.duration:
                assert start >= dict(shop.available).get(operation.machine, 0) - 1e-6
                lanes.setdefault(operation.machine, []).append((start, ready))
        twt += 0 if job.due is None else job.weight * max(0, ready - job.due)
    for machine, lane in lanes.items():
        assert all(second[0] >= first[1] - 1e-6 for first, second in pairwise(sorted(lane))), f"overlap on {machine}"
    assert abs(schedule.twt - twt) <= 1e-6 * max(1, twt)

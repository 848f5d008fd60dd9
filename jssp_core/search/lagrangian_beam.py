"""Lagrangian beam search: builds schedules, and keeps the multipliers that guide the beam."""

from collections.abc import Generator, Iterator

import numpy as np

from jssp_core.runtime.arrays import FLOW_TIME, LATE_JOBS, MAKESPAN, MAX_LATENESS, TARDINESS, TWT, ShopArrays
from jssp_core.runtime.kernel import Index
from jssp_core.search.beam import evaluate, grow, leader, new_beam, trace
from jssp_core.search.lagrangian import Multipliers, PartialSchedule, solve_relaxation, subgradient_step

# In mean durations.
_PERIOD = 0.5
_MEAN_WAIT = 0.35
_CROWDING = 0.13
# Jobs get in each other's way, so prices aim at less than a full machine.
_CAPACITY = 0.9
# For makespan and maximum lateness, jobs are asked to end this share of the known schedule's length sooner.
_AMBITION = 0.1
_MOST_PERIODS = 250
_MOST_CELLS = 6_000_000
_WORK_A_TURN = 400_000


class LagrangianBeamSearch:
    """`known` are the start times of a fair schedule, from which the horizon and the first prices are guessed."""

    def __init__(self, shop: ShopArrays, known: np.ndarray, random: np.random.Generator) -> None:
        size, machines = len(shop.job), len(shop.available)
        self._origin = max(shop.release.min(), shop.available.min())  # No machine can start earlier.
        shop = _counted_from(shop, self._origin)
        completions = (known - self._origin + shop.duration)[shop.first[1:] - 1]
        mean_duration = shop.duration[shop.duration > 0].mean()
        horizon = 1.3 * max(completions.max(), mean_duration)
        periods = int(np.clip(horizon / mean_duration / _PERIOD, 4, min(_MOST_PERIODS, _MOST_CELLS // size)))
        self._period = horizon / periods
        self._mean_wait = max(_MEAN_WAIT * mean_duration / self._period, 0.3)
        self._shop = _in_periods(_as_tardiness(shop, completions), self._period)
        self._random = random
        level = _price_level(self._shop, completions / self._period, periods)
        weight_at_stake = level[0] * machines / len(shop.due)
        self._multipliers = Multipliers(
            price=np.tile(0.7 * level, (machines, 1)),
            cumulative=np.zeros((machines, periods), np.float32),
            excess=np.zeros((machines, periods)),
            to_go=np.zeros((size, periods), np.float32),
            step=0.13 * level + 0.02 * weight_at_stake,
            capacity=_CAPACITY,
            blur=periods / 60,
            crowding=_CROWDING * weight_at_stake * mean_duration / self._period,
        )

    def initialise(self, most_cells: float) -> Iterator[None]:
        """Makes subgradient steps for the whole shop, working out at most `most_cells` costs to go."""
        rounds = int(min(100, most_cells / self._multipliers.to_go.size))
        partial = PartialSchedule(self._shop.first[:-1].astype(np.uint16), self._shop.release, self._shop.available)
        yield from self._update_multipliers(self._shop, partial, rounds, pace=1.0)

    def rebuild(self, starts: np.ndarray, cut: float, width: int, noise: float) -> Generator[None, None, np.ndarray]:
        """Keeps what starts before `cut` and builds the rest afresh. Returns times that give each machine's order.

        Each job's weight is off by a random share of up to `noise`, so that no two rebuilds agree.
        """
        shop, multipliers, kept = self._shop, self._multipliers, starts < cut
        shop = shop._replace(weight=shop.weight * np.exp(self._random.uniform(-noise, noise, len(shop.due))))
        partial = _partial_schedule(shop, (starts - self._origin).clip(0) / self._period + shop.duration, kept)
        yield from self._update_multipliers(shop, partial, rounds=12)
        steps = int(np.count_nonzero(shop.duration[~kept]))
        beam = new_beam(shop, multipliers, partial, width, steps, self._random)
        turn = max(1, _WORK_A_TURN // (width * (len(shop.due) + len(shop.available))))
        stretch = max(60, len(starts) // min(60, 4 * width))
        for first in range(0, steps, stretch):
            if first:
                # Real schedules fall behind the jobs' plans, so prices are set again for where the beam has got to.
                yield from self._update_multipliers(shop, leader(beam, first)[1], rounds=5)
                evaluate(shop, multipliers, beam, first)
            last = min(first + stretch, steps)
            for step in range(first, last, turn):
                grow(shop, multipliers, beam, step, min(step + turn, last))
                yield
        booked = np.zeros(steps, Index)
        trace(beam, leader(beam, steps)[0], booked)
        return _ranks(shop, starts, kept, booked)

    def _update_multipliers(
        self, shop: ShopArrays, partial: PartialSchedule, rounds: int, pace: float = 0.3
    ) -> Iterator[None]:
        for done in range(rounds):
            subgradient_step(shop, self._multipliers, partial, pace * 0.1 ** (done / rounds))
            yield
        solve_relaxation(shop, self._multipliers, partial, self._mean_wait)


def _counted_from(shop: ShopArrays, origin: float) -> ShopArrays:
    release, available = (shop.release - origin).clip(0), (shop.available - origin).clip(0)
    return shop._replace(due=shop.due - origin, release=release, available=available)


def _as_tardiness(shop: ShopArrays, completions: np.ndarray) -> ShopArrays:
    """Prices need a sum over jobs. For a largest term, every job is charged for passing an ambitious target."""
    due, weight = shop.due, shop.weight
    if shop.objective in (TARDINESS, MAX_LATENESS, MAKESPAN):
        weight = np.ones(len(due))
    if shop.objective == FLOW_TIME:
        due = shop.release
    if shop.objective in (MAX_LATENESS, MAKESPAN):
        due = due if shop.objective == MAX_LATENESS else np.zeros(len(due))
        due = due + (completions - due).max() - _AMBITION * completions.max()
    objective = LATE_JOBS if shop.objective == LATE_JOBS else TWT
    return shop._replace(due=due, weight=weight / weight.mean(), objective=objective)


def _in_periods(shop: ShopArrays, period: float) -> ShopArrays:
    # How long ago a job was due changes no choice, and would drown the prices in rounding.
    shop = shop._replace(due=shop.due.clip(-period))
    times = ("due", "release", "duration", "available", "tolerance")
    return shop._replace(**{name: getattr(shop, name) / period for name in times})


def _price_level(shop: ShopArrays, completions: np.ndarray, periods: int) -> np.ndarray:
    """By period: if all machines stopped for a while, the late jobs that are still to finish would pay for it."""
    machines = len(shop.available)
    if shop.objective == LATE_JOBS:
        until, weight = np.minimum(shop.due, completions.max()), shop.weight * machines / shop.duration.sum()
    else:
        until, weight = completions, shop.weight * (completions > shop.due)
    ending = np.bincount(until.clip(0, periods - 1).astype(int), weight, periods)
    return ending[::-1].cumsum()[::-1] / machines


def _partial_schedule(shop: ShopArrays, ends: np.ndarray, kept: np.ndarray) -> PartialSchedule:
    next_op = shop.first[:-1] + np.bincount(shop.job[kept], minlength=len(shop.due))
    ready = np.where(next_op > shop.first[:-1], ends[next_op - 1], shop.release)
    free, timed = shop.available.copy(), kept & (shop.duration > 0)
    np.maximum.at(free, shop.machine[timed], ends[timed])
    return PartialSchedule(next_op.astype(np.uint16), ready, free)


def _ranks(shop: ShopArrays, starts: np.ndarray, kept: np.ndarray, booked: np.ndarray) -> np.ndarray:
    """The kept operations, then the booked ones. A step of duration 0 is not booked, and follows the one before it."""
    ranks = np.where(kept, starts.argsort(kind="stable").argsort(), 0)
    ranks[booked] = len(starts) + np.arange(len(booked))
    apart = shop.job * np.int64(2 * len(starts))
    return np.maximum.accumulate(ranks + apart) - apart

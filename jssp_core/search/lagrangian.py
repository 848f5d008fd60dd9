"""Lagrangian relaxation of the machines' capacity. A multiplier is the price of one machine in one period.

Let jobs overlap on a machine, but charge them for the time they use. Each job can then plan alone. Where the plans
ask for more than a machine has, its price rises; where it stands idle, its price falls. Once prices have settled,
what a job would still have to pay, its cost to go, tells the beam search how good a partial schedule is.

Time is counted in periods here, and every table is read between its periods by interpolation.
"""

from typing import NamedTuple

import numpy as np

from jssp_core.runtime.arrays import ShopArrays, job_cost
from jssp_core.runtime.kernel import inline_kernel, kernel


class Multipliers(NamedTuple):
    # By machine and period.
    price: np.ndarray
    cumulative: np.ndarray  # the prices of all earlier periods, added up
    excess: np.ndarray  # demand less capacity
    # By operation and period: the least that the job has yet to pay, if it is ready for the operation by then.
    to_go: np.ndarray
    step: np.ndarray  # by period: how far a unit of excess moves the price
    capacity: float
    blur: float  # over how many periods an excess is spread
    crowding: float  # what the beam charges for each pair of begun jobs in one queue


class PartialSchedule(NamedTuple):
    """All of a partial schedule that matters for the rest."""

    next_op: np.ndarray  # by job
    ready: np.ndarray  # by job
    free: np.ndarray  # by machine


@inline_kernel
def at(table: np.ndarray, row: int, time: float) -> float:
    period = np.uint32(min(time, table.shape[1] - 2.0))
    low = table[row, period]
    return low + (time - period) * (table[row, period + np.uint32(1)] - low)


@kernel
def subgradient_step(shop: ShopArrays, multipliers: Multipliers, partial: PartialSchedule, pace: float) -> None:
    """Every job makes its cheapest plan, and each price moves by its machine's excess demand: the subgradient."""
    solve_relaxation(shop, multipliers, partial, 0.0)
    excess, periods = multipliers.excess, len(multipliers.step)
    for machine in range(len(excess)):
        for period in range(periods):
            still_open = min(1.0, max(0.0, period + 1 - partial.free[machine]))
            excess[machine, period] = -multipliers.capacity * still_open
    for job in range(len(shop.due)):
        _add_demand(shop, multipliers, partial, job)
    share = 1 / (1 + multipliers.blur)
    for machine in range(len(excess)):
        for period in range(1, periods):
            excess[machine, period] = share * excess[machine, period] + (1 - share) * excess[machine, period - 1]
        blurred = excess[machine, periods - 1]
        for period in range(periods - 1, -1, -1):
            blurred = share * excess[machine, period] + (1 - share) * blurred
            price = multipliers.price[machine, period] + pace * multipliers.step[period] * blurred
            multipliers.price[machine, period] = max(0.0, price)


@kernel
def solve_relaxation(shop: ShopArrays, multipliers: Multipliers, partial: PartialSchedule, mean_wait: float) -> None:
    """Fills `to_go` from each job's last step back. A random wait before each step makes tight plans look dearer."""
    periods, now = len(multipliers.step), np.inf
    for machine in range(len(multipliers.price)):
        now = min(now, partial.free[machine])
        for period in range(1, periods):
            multipliers.cumulative[machine, period] = (
                multipliers.cumulative[machine, period - 1] + multipliers.price[machine, period - 1]
            )
    first_period, share = int(min(now, periods - 2.0)), 1 / (1 + mean_wait)
    for job in range(len(shop.due)):
        for op in range(np.int64(shop.first[job + 1]) - 1, np.int64(partial.next_op[job]) - 1, -1):
            _cost_of_starting(shop, multipliers, job, op, first_period)
            to_go = multipliers.to_go[op]
            least = expected = to_go[periods - 1]
            for period in range(periods - 2, first_period - 1, -1):
                least = min(least, to_go[np.uint32(period)])
                to_go[np.uint32(period)] = least
            if mean_wait > 0 and shop.duration[op] > 0:
                for period in range(periods - 2, first_period - 1, -1):
                    to_go[period] = expected = share * to_go[period] + (1 - share) * expected


@inline_kernel
def _cost_of_starting(shop: ShopArrays, multipliers: Multipliers, job: int, op: int, first_period: int) -> None:
    """For each period: the price of the machine's time from then, and what the job has to pay afterwards."""
    duration, machine, periods = shop.duration[op], shop.machine[op], len(multipliers.step)
    cost, cumulative, is_last = multipliers.to_go[op], multipliers.cumulative[machine], op + 1 == shop.first[job + 1]
    whole, part = int(duration), np.float32(duration % 1)
    inside = first_period if is_last else max(first_period, periods - whole - 1)
    # The same sum as below, without `at`, so that the processor can take many periods at once.
    for period in range(first_period, inside):
        start, end, beyond = np.uint64(period), np.uint64(period + whole), np.uint64(period + whole + 1)
        low, high = (
            cumulative[end] + multipliers.to_go[op + 1, end],
            cumulative[beyond] + multipliers.to_go[op + 1, beyond],
        )
        cost[start] = low + part * (high - low) - cumulative[start]
    for period in range(inside, periods):
        afterwards = (
            job_cost(shop, job, period + duration) if is_last else at(multipliers.to_go, op + 1, period + duration)
        )
        cost[period] = at(multipliers.cumulative, machine, period + duration) - cumulative[period] + afterwards


@inline_kernel
def _add_demand(shop: ShopArrays, multipliers: Multipliers, partial: PartialSchedule, job: int) -> None:
    """The job waits for as long as waiting costs it nothing, and then takes the machine."""
    time, last = partial.ready[job], len(multipliers.step) - 1
    for op in range(partial.next_op[job], shop.first[job + 1]):
        machine = shop.machine[op]
        time = max(time, partial.free[machine])
        period = int(min(time + 0.5, last))
        while period < last and multipliers.to_go[op, period] == multipliers.to_go[op, period + 1]:
            period += 1
            time = period
        end = time + shop.duration[op]
        for period in range(int(min(time, last)), int(min(end + 1, last))):
            multipliers.excess[machine, period] += max(0.0, min(end, period + 1.0) - max(time, period))
        time = end

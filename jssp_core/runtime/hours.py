"""Machines' open times as kernels see them: `model.open_time.OpenTime`, with an index in place of binary search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jssp_core.model.open_time import OpenTime
from jssp_core.runtime.kernel import Index, inline_kernel

OPENS, CLOSES, BEFORE, AFTER = range(4)
# The two scales on which a period is looked up.
CLOCK, OPEN = range(2)
LAST, WEEK, CELLS_A_UNIT = range(3)
_CELLS_A_PERIOD = 8


class HoursArrays(NamedTuple):
    """Machines with the same hours share a table. Table 0 stands for those that never close."""

    table: np.ndarray  # by machine
    periods: np.ndarray  # all tables' periods: when each OPENS and CLOSES, and the open time BEFORE and AFTER it
    scales: np.ndarray  # by table and scale: the LAST time before weeks repeat, a WEEK's length, and CELLS_A_UNIT
    first_cell: np.ndarray  # by table
    cells: np.ndarray  # by cell and scale: the first period that can hold a time in that cell


def hours_arrays(open_times: Sequence[OpenTime | None]) -> HoursArrays:
    distinct = {id(hours): hours for hours in open_times if hours}
    periods, scales, cells, listed = [np.zeros((0, 4))], [np.zeros((2, 3))], [np.zeros((0, 2))], 0
    for hours in distinct.values():
        own = np.column_stack([hours.opens, hours.closes, hours.totals, hours.totals + hours.closes - hours.opens])
        last, count = np.array([hours.last, hours.until(hours.last)]), _CELLS_A_PERIOD * len(own)
        # One exception that lasts for centuries must not crowd all the other periods into one cell.
        spans = np.minimum(last, np.array([hours.week, hours.weekly]) * (len(own) + 4))
        edges = np.arange(count)[:, None] * spans / count
        found = [own[:, CLOSES].searchsorted(edges[:, CLOCK]), own[:, AFTER].searchsorted(edges[:, OPEN])]
        found[OPEN][0] = own[:, AFTER].searchsorted(0.0, "right")
        periods.append(own)
        scales.append(np.column_stack([last, [hours.week, hours.weekly], count / spans]))
        cells.append(np.column_stack(found) + listed)
        listed += len(own)
    numbers = {key: number for number, key in enumerate(distinct, 1)}
    return HoursArrays(
        table=np.array([numbers.get(id(hours), 0) for hours in open_times], Index),
        periods=np.concatenate(periods),
        scales=np.array(scales),
        first_cell=np.cumsum([0, *map(len, cells)]).astype(Index),
        cells=np.concatenate(cells).astype(Index),
    )


@inline_kernel
def open_until(hours: HoursArrays, machine: int, time: float) -> float:
    """The machine's open time from 0 until `time`."""
    table = hours.table[machine]
    if table == 0:
        return time
    weeks, period = _find(hours, table, CLOCK, CLOSES, time)
    into = time - weeks * hours.scales[table, CLOCK, WEEK] - hours.periods[period, OPENS]
    return hours.periods[period, BEFORE] + max(into, 0.0) + weeks * hours.scales[table, OPEN, WEEK]


@inline_kernel
def moment_of(hours: HoursArrays, machine: int, total: float, nudge: float) -> float:
    """When its open time reaches `total`. At a pause, a `nudge` above 0 gives its end, and one below its start."""
    table = hours.table[machine]
    if table == 0:
        return total
    weeks, period = _find(hours, table, OPEN, AFTER, max(total + nudge, 0.0))
    into = total - weeks * hours.scales[table, OPEN, WEEK] - hours.periods[period, BEFORE]
    moment = min(hours.periods[period, OPENS] + max(into, 0.0), hours.periods[period, CLOSES])
    return moment + weeks * hours.scales[table, CLOCK, WEEK]


@inline_kernel
def _find(hours: HoursArrays, table: int, scale: int, edge: int, time: float) -> tuple[float, int]:
    """How many whole weeks the time lies beyond the table, and without those the first period that reaches it."""
    weeks = 0.0
    if time >= hours.scales[table, scale, LAST]:
        weeks = np.floor((time - hours.scales[table, scale, LAST]) / hours.scales[table, scale, WEEK]) + 1
        time -= weeks * hours.scales[table, scale, WEEK]
    first, beyond = hours.first_cell[table], hours.first_cell[Index(table + 1)]
    period = hours.cells[Index(min(first + time * hours.scales[table, scale, CELLS_A_UNIT], beyond - 1.0)), scale]
    while hours.periods[period, edge] < time:
        period = Index(period + 1)
    return weeks, period

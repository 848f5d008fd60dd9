"""Two plans for the same orders, side by side. An order that only the second has is left out of every count."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from jssp_core.planning.plan import Plan

_MILLISECOND = 1 / 86_400_000  # In days. Clock times are rounded to it.


class Score(NamedTuple):
    """A plan's headline figures. Lateness is in calendar days, or in the shop's own unit where it has no dates."""

    on_time: int
    important_on_time: int
    total_late: float
    worst_late: float


@dataclass(frozen=True)
class PlanComparison:
    """What differs between two plans. Orders and operations are given by their places in the shop."""

    before: Plan
    after: Plan

    @property
    def orders(self) -> int:
        return len(self.before.shop.jobs)

    def scores(self, important: Collection[int]) -> tuple[Score, Score]:
        """The figures before and after. `important` holds the places of the important orders."""

        def score(plan: Plan) -> Score:
            on_time, late_by = ~plan.schedule.late[: self.orders], plan.late_by[: self.orders]
            counts = int(on_time.sum()), int(on_time[sorted(important)].sum())
            return Score(*counts, float(late_by.sum()), float(late_by.max()))

        return score(self.before), score(self.after)

    @cached_property
    def delays(self) -> np.ndarray:
        """For each order, how much later it is finished. Negative when sooner."""
        return self._without_noise(self.after.finishes[: self.orders] - self.before.finishes)

    @cached_property
    def extra_lateness(self) -> np.ndarray:
        """For each order, by how much more it misses its due date. Negative when by less."""
        return self._without_noise(self.after.late_by[: self.orders] - self.before.late_by)

    @property
    def losers(self) -> list[int]:
        """The orders that miss their due date by more, the hardest hit first."""
        return _positive(self.extra_lateness)

    @property
    def gainers(self) -> list[int]:
        """The orders that miss their due date by less, the largest gain first."""
        return _positive(-self.extra_lateness)

    @property
    def later_but_on_time(self) -> list[int]:
        return _positive(np.where(self.after.schedule.late[: self.orders], 0.0, self.delays))

    @property
    def changed(self) -> list[int]:
        """Every order whose finish or lateness differs, the largest change in lateness first."""
        order = np.lexsort((-np.abs(self.delays), -np.abs(self.extra_lateness)))
        return order[((self.delays != 0) | (self.extra_lateness != 0))[order]].tolist()

    @cached_property
    def moved(self) -> list[int]:
        """The operations that start at another working time."""
        shop = self.before.shop
        shifts = self.after.schedule.starts[: shop.size] - self.before.schedule.starts
        return np.flatnonzero(np.abs(shifts) > 2 * shop.tolerance).tolist()

    def _without_noise(self, differences: np.ndarray) -> np.ndarray:
        shop = self.before.shop
        return np.where(np.abs(differences) > 2 * (_MILLISECOND if shop.calendar else shop.tolerance), differences, 0.0)


def _positive(values: np.ndarray) -> list[int]:
    return np.argsort(-values, kind="stable")[: (values > 0).sum()].tolist()

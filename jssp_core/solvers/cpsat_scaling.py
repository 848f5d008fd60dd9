"""A shop's times and weights as whole numbers for CP-SAT, and how far ahead its model must reach."""

import math
from typing import Any

import numpy as np

from jssp_core.model import Instance, Schedule
from jssp_core.model.open_time import OpenTime


def whole_scale(values: np.ndarray, largest: float, limit: float) -> tuple[float, bool]:
    """The least power of ten that makes the values whole and keeps `largest` within `limit`, and True.

    If there is none: one that leaves `largest` about seven digits, and False.
    """
    digits = math.ceil(math.log10(max(largest, 1e-200)))
    most = math.floor(math.log10(limit)) - digits
    for power in range(min(0, most), most + 1):
        scaled = values * 10.0**power
        if np.allclose(scaled, scaled.round(), rtol=1e-14, atol=0):
            return 10.0**power, True
    return 10.0 ** min(7 - digits, most), False


class Scaling:
    """A step's model may use at most `most_periods` of a machine's open periods. `exact` is as in `ShopModel`."""

    def __init__(self, known: Schedule, objective: str, most_periods: int) -> None:
        shop, weighted = known.shop, objective in ("twt", "late_jobs", "flow_time")
        weights = shop.weights if weighted else np.ones(len(shop.jobs))
        # Flow time is tardiness against the release, and makespan is lateness against time 0.
        self.dues = {"flow_time": shop.releases, "makespan": np.zeros(len(shop.jobs))}.get(objective, shop.dues)
        horizon = min(_last_end(shop), _last_useful_end(known, objective, self.dues, weights))
        tables = {hours for hours in shop.open_times if hours}
        self._most = max(most_periods, 6)
        self.exact = all(len(h.opens) + 7 * (horizon - h.last) / h.week < 10 * self._most for h in tables)
        horizon = 1.01 * (horizon if self.exact else min(horizon, 1.5 * known.makespan))
        # One period beyond the horizon, so that a machine that is closed until then has one too.
        reaches = {h: h.moment(h.until(horizon) + h.weekly / 100, end=True, tolerance=0.0) for h in tables}
        self._edges = {h: np.array([*h.open_between(0.0, until)]) for h, until in reaches.items()}
        self.exact &= all(len(edges) <= self._most for edges in self._edges.values())
        times = [shop.choices.duration, shop.releases, shop.available_times, shop.wait_after]
        times += [self.dues[np.isfinite(self.dues)], np.unique(shop.changeover_times.times)]
        times += [edges.ravel()[:-1] for edges in self._edges.values()]
        weight_scale, exact_weights = whole_scale(weights, weights.sum(), 1e9)
        self.weights = [round(weight * weight_scale) for weight in weights.tolist()]
        self.scale, exact_times = _time_scale(shop, np.concatenate(times), horizon, sum(self.weights))
        self.exact &= exact_weights and exact_times
        self.horizon = math.ceil(horizon * self.scale) + shop.size
        self.objective_scale = weight_scale * (1.0 if objective == "late_jobs" else self.scale)

    def whole(self, times: Any) -> Any:
        """A number or an array."""
        return np.rint(times * self.scale).astype(int) if np.ndim(times) else round(float(times) * self.scale)

    def periods_near(self, hours: OpenTime, start: float, end: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """By period: the open time before it, the open time after it, and the closed time before it."""
        opens, closes = self.whole(self._edges[hours]).T
        after = np.cumsum(closes - opens)
        first, last = self._edges[hours][:, 1].searchsorted([start, end])
        spare = len(after) if len(after) <= self._most else self._most // 2
        near = slice(max(0, first - spare), last + spare + 1)
        return (after - closes + opens)[near], after[near], (closes - after)[near]


def _time_scale(shop: Instance, times: np.ndarray, horizon: float, weight: int) -> tuple[float, bool]:
    """Dates make fractions such as a sixtieth of an hour, so a dated shop may be counted in minutes or seconds."""
    longest, limit = horizon + 2 * np.abs(times).max(), min(1e12, 1e18 / max(1, weight))
    plain = whole_scale(times, longest, limit)
    if shop.axis and not plain[1]:
        for factor in shop.axis.unit_seconds / 60, shop.axis.unit_seconds:
            if longest * factor < limit and np.allclose(times * factor, (times * factor).round(), rtol=0, atol=1e-7):
                return factor, True
    return plain


def _last_end(shop: Instance) -> float:
    """No schedule in which every step is as early as its order allows ends later than this."""
    choices, tables = shop.choices, [hours for hours in shop.open_times if hours]
    weekly = np.array([(h.weekly, h.week) if h else (0.0, 0.0) for h in shop.open_times])[choices.machine].T
    work = choices.duration + shop.changeover_times.times.max()
    lengths = np.where(weekly[0] > 0, np.ceil(work / np.maximum(weekly[0], 1e-300)) * weekly[1], work)
    longest = np.zeros(shop.size)
    np.maximum.at(longest, choices.op, lengths)
    begin = max(shop.releases.max(), shop.available_times.max(), *(hours.last for hours in tables))
    return float(begin + longest.sum() + shop.wait_after.sum())


def _last_useful_end(known: Schedule, objective: str, dues: np.ndarray, weights: np.ndarray) -> float:
    """A job that ends later than this costs more, by itself, than all of the known schedule."""
    if objective == "late_jobs":
        return math.inf
    value = known.value(objective)
    latest = dues + np.divide(value, weights, out=np.full(len(dues), math.inf), where=weights > 0)
    latest[known.shop.parts[1]] = 0.0  # A part ends before its assembly.
    return max(float(latest.max()), known.makespan)

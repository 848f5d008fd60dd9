"""Duncan's multiple range test."""

import math
from collections.abc import Sequence
from functools import lru_cache
from string import ascii_letters
from typing import NamedTuple

import numpy as np
from scipy import stats

LEVEL = 0.05


class Duncan(NamedTuple):
    """`ranges` are the least significant ones for 2, 3… means. `subsets` hold places, from the lowest mean up."""

    ranges: list[float]
    subsets: list[list[int]]


def duncan(groups: Sequence[Sequence[float]]) -> Duncan:
    """The least significant ranges and the homogeneous subsets. Every group needs two values or more."""
    means = [mean_of(group) for group in groups]
    freedom = sum(len(group) - 1 for group in groups)
    squares = sum(float(np.square(np.subtract(group, mean)).sum()) for group, mean in zip(groups, means, strict=True))
    error = math.sqrt(squares / freedom / stats.hmean([len(group) for group in groups]))
    ranges = [error and error * _studentized_range(count, freedom) for count in range(2, len(groups) + 1)]
    order = sorted(range(len(groups)), key=means.__getitem__)
    subsets, covered = [], -1
    for low, lowest in enumerate(order):
        # From the widest range inwards: nothing inside a range that is not significant is significant.
        spans = range(len(order) - 1, low, -1)
        high = next((high for high in spans if means[order[high]] - means[lowest] <= ranges[high - low - 1]), low)
        if high > covered:
            subsets.append(order[low : high + 1])
            covered = high
    return Duncan(ranges, subsets)


def letters_of(member: object, subsets: Sequence[Sequence[object]]) -> str:
    """A letter for each subset that holds `member`. Two groups that share a letter are not told apart."""
    return "".join(letter for letter, subset in zip(ascii_letters, subsets, strict=False) if member in subset)


def mean_of(values: Sequence[float]) -> float:
    """The mean. It is exact for equal values, so that rounding never sets two such groups apart."""
    return float(values[0] + np.subtract(values, values[0]).mean())


@lru_cache(maxsize=1_024)
def _studentized_range(means: int, freedom: int) -> float:
    return float(stats.studentized_range.ppf((1 - LEVEL) ** (means - 1), means, freedom))

"""The best schedules that differ enough from each other."""

from collections import deque
from typing import NamedTuple

import numpy as np

# At the start, members keep this share of the distance between unrelated schedules.
_APART = 0.5


class Member(NamedTuple):
    value: float
    starts: np.ndarray


class Population:
    """Any thread may read `members` and `offer` a child. `select` is called between slices, when none is working."""

    def __init__(self, first: Member, size: int) -> None:
        self.members, self.size = [first], size
        self._children: deque[Member] = deque()
        self._spread = 0.0

    @property
    def initialised(self) -> bool:
        return self._spread > 0

    def offer(self, child: Member) -> None:
        if not self.initialised or len(self.members) < self.size or child.value <= self.members[-1].value:
            self._children.append(child)

    def select(self, time_left: float) -> None:
        """Takes the best, drops all that are too near it, and repeats.

        The least distance between survivors falls to zero with `time_left`, the share of the run that is to come.
        """
        if not self._children:
            return
        # Of equals the newest goes first, so that the population can drift across a plateau.
        candidates = sorted([*reversed(self._children), *self.members], key=lambda member: member.value)
        self._children.clear()
        starts = np.array([member.starts for member in candidates])
        if not self.initialised and len(candidates) > self.size:
            self._spread = float(np.abs(starts - np.roll(starts, 1, axis=0)).sum(axis=1).mean())
        near = _APART * self._spread * time_left
        members: list[Member] = []
        left = np.arange(len(candidates))
        while len(left) and len(members) < self.size:
            members.append(candidates[left[0]])
            left = left[np.abs(starts[left] - starts[left[0]]).sum(axis=1) > near]
        self.members = members

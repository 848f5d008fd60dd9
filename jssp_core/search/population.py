"""The best schedules that differ enough from each other."""

import threading
from collections import deque
from typing import NamedTuple

import numpy as np

# At the start, members keep this share of the distance between unrelated schedules.
_APART = 0.5


class Member(NamedTuple):
    """A schedule. `times` are its starts or its ends, as the search prefers: either gives the machines' orders."""

    value: float
    times: np.ndarray
    choices: np.ndarray


class Population:
    """Any thread may read `members` and `best`, and `offer` a child. `select` is called when none is working."""

    def __init__(self, first: Member, size: int) -> None:
        self.members, self.best, self.size = [first], first, size
        self._children: deque[Member] = deque()
        self._spread = 0.0
        self._lock = threading.Lock()

    @property
    def initialised(self) -> bool:
        return self._spread > 0

    def note(self, found: Member) -> None:
        """Keeps the schedule as `best` if it is, without making it a member."""
        with self._lock:
            self.best = min(self.best, found, key=lambda member: member.value)

    def offer(self, child: Member) -> None:
        self.note(child)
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
        times = np.array([member.times for member in candidates])
        if not self.initialised and len(candidates) > self.size:
            self._spread = float(np.abs(times - np.roll(times, 1, axis=0)).sum(axis=1).mean())
        near = _APART * self._spread * time_left
        members: list[Member] = []
        left = np.arange(len(candidates))
        while len(left) and len(members) < self.size:
            members.append(candidates[left[0]])
            left = left[np.abs(times[left] - times[left[0]]).sum(axis=1) > near]
        self.members = members

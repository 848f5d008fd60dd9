"""Sequence-dependent set-up times: what it takes to change a machine over from one family to another."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from jssp_core.model.errors import checked_number, require_at_most, require_text
from jssp_core.model.limits import MAX_CHANGEOVER_CELLS
from jssp_core.model.resources import WorkCentres

ANY = "*"
# A table's first two rows and columns: no family, and any family that the table does not name.
NO_FAMILY, UNNAMED = 0, 1


@dataclass(frozen=True, slots=True)
class Changeover:
    """The open time that must lie between two neighbours on a machine. It may be spent before the job arrives.

    The most specific entry wins: a machine's before its centre's before one for all, and within each the exact pair,
    then "*" to the family, then the family to "*", then "*" to "*". Unlisted pairs, and steps with no family,
    need none.

    Args:
        machine: A machine, a work centre, or "" for all.
        old, new: The families of the first step and of the second. "*" is any other family.
        time: In the unit of the durations.

    Raises:
        InputError: If a family is empty, or the time is negative or no number.
    """

    machine: str
    old: str
    new: str
    time: float

    def __post_init__(self) -> None:
        require_text("A changeover's machine", self.machine, optional=True)
        require_text("The family that a changeover is from", self.old)
        require_text("The family that a changeover is to", self.new)
        object.__setattr__(self, "time", checked_number(self.time, f"The changeover from {self.old} to {self.new}"))


class ChangeoverTimes(NamedTuple):
    """A from–to matrix for each machine, over only the families that its entries name. Like machines share one.

    Families are numbered from 1, and 0 is none. Matrix 0 is for machines that never change over.
    """

    matrix: np.ndarray  # by machine
    row: np.ndarray  # by matrix and family: its row, and its column
    first: np.ndarray  # by matrix: where it begins in `times`
    width: np.ndarray
    times: np.ndarray

    def between(self, machine: Any, old: Any, new: Any) -> Any:
        """Takes numbers or arrays."""
        matrix = self.matrix[machine]
        row, column = self.row[matrix, old], self.row[matrix, new]
        times = self.times[self.first[matrix] + row * self.width[matrix] + column]
        return np.where((old == new) & (row == UNNAMED), 0.0, times)


def changeover_times(
    entries: Sequence[Changeover], machines: Sequence[tuple[str, float]], centres: WorkCentres, families: Sequence[str]
) -> ChangeoverTimes:
    """`machines` are pairs of a name and what its times are multiplied by; 0 if it never changes over."""
    known, by_owner = {ANY, *families[1:]}, defaultdict(list)
    for entry in entries:
        if entry.old in known and entry.new in known:
            by_owner[entry.machine].append(entry)
    numbers: dict[tuple[tuple[str, ...], float], int] = {((), 0.0): 0}
    matrix = []
    for name, factor in machines:
        owners = tuple(owner for owner in centres.owners(name) if owner in by_owner)
        matrix.append(numbers.setdefault((owners, factor), len(numbers)) if owners and factor else 0)
    names = {owner: {name for e in own for name in (e.old, e.new)} - {ANY} for owner, own in by_owner.items()}
    named = [sorted(set().union(*(names[owner] for owner in owners))) for owners, _ in numbers]
    width = np.array([len(each) + 2 for each in named])
    cells = int((width**2).sum()) + len(numbers) * len(families)
    require_at_most(cells, MAX_CHANGEOVER_CELLS, "cells in its machines' from–to matrices")
    first, places = np.cumsum([0, *width**2]), {name: place for place, name in enumerate(families)}
    times, index = np.zeros(first[-1]), np.full((len(numbers), len(families)), UNNAMED, np.uint32)
    index[:, 0] = NO_FAMILY
    for number, (owners, factor) in enumerate(numbers):
        own = {name: place for place, name in enumerate(named[number], 2)}
        index[number, [places[name] for name in own]] = list(own.values())
        square = times[first[number] : first[number + 1]].reshape(width[number], -1)
        for owner in reversed(owners):
            _write(square, by_owner[owner], own)
        square *= factor
    return ChangeoverTimes(np.array(matrix, np.uint32), index, first.astype(np.uint32), width.astype(np.uint32), times)


def _write(square: np.ndarray, entries: list[Changeover], places: dict[str, int]) -> None:
    """One owner's entries over what is there, the least specific first. "*" never stands for the same family."""
    to_itself = square.diagonal()[2:].copy()
    vague = (entry for entry in entries if ANY in (entry.old, entry.new))
    for entry in sorted(vague, key=lambda entry: (entry.new != ANY, entry.old != ANY)):
        square[places.get(entry.old, slice(1, None)), places.get(entry.new, slice(1, None))] = entry.time
    np.fill_diagonal(square[2:, 2:], to_itself)
    for entry in entries:
        if ANY not in (entry.old, entry.new):
            square[places[entry.old], places[entry.new]] = entry.time

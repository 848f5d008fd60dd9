"""Jobs and the shop's other tables as a layout finds them, before they become a shop."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from jssp_core.formats.common.sheet import Sheet
from jssp_core.model import CalendarException, Changeover, Machine


class Origin(NamedTuple):
    """The row that something was read from. As a string it is that row's place, for a message."""

    sheet: Sheet
    at: int

    def __str__(self) -> str:
        return self.sheet.place(self.at)


class Alternative(NamedTuple):
    """One machine that can do a step. `setup` and `pieces` wait here until the order's quantity is known.

    `family`, `wait` and `after` belong to the whole step, and may stand on any of its alternatives. `after` holds
    cells, which are split into names once all jobs are known.
    """

    machine: str
    duration: float
    setup: float = 0.0
    pieces: float | None = None
    family: str = ""
    wait: float | None = None
    after: tuple[str, ...] = ()
    origin: Origin | None = None


Step = list[Alternative]


@dataclass
class DraftJob:
    name: str
    steps: list[Step]
    due: float | date | None = None
    weight: float | None = None
    release: float | date | None = None
    label: str = ""


@dataclass
class DraftTables:
    """What a shop has besides its jobs, each entry with its row."""

    machines: list[tuple[Machine, Origin]] = field(default_factory=list)
    changeovers: list[tuple[Changeover, Origin]] = field(default_factory=list)
    exceptions: list[tuple[CalendarException, Origin]] = field(default_factory=list)

"""Jobs as a layout finds them, before they become a shop."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple


class Alternative(NamedTuple):
    """One machine that can do a step. `setup` and `pieces` wait here until the order's quantity is known."""

    machine: str
    duration: float
    setup: float = 0.0
    pieces: float | None = None


Step = list[Alternative]


@dataclass
class DraftJob:
    name: str
    steps: list[Step]
    due: float | date | None = None
    weight: float | None = None
    release: float | date | None = None
    label: str = ""

"""One reading of some files: the user's choices going in, and assumptions and faults coming out."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeVar

from jssp_core.formats.choices import Choices
from jssp_core.model import InputError
from jssp_core.model.notes import Note

if TYPE_CHECKING:
    from jssp_core.formats.tables.table import Table

FAULTS_SHOWN = 100
REPORT_SECONDS = 0.05
T = TypeVar("T")


class CellError(Exception):
    """What is wrong with one cell. Whoever knows the cell's place reports it."""


class ReadingStopped(Exception):
    """The reading's `on_progress` asked it to stop."""


@dataclass
class Reading:
    """One attempt to read some files. It keeps what was found, even if the attempt fails.

    `on_progress(stage, share)` is called about 20 times a second, with what is being done and how much of that is
    done, from 0 to 1. If it returns true, reading ends with ReadingStopped. `questions` names the choices that matter
    for these files. `tables`, `sheets` and `shops` are what the user can correct or choose from.
    """

    choices: Choices = field(default_factory=Choices)
    on_progress: Callable[[str, float], object] | None = None
    notes: dict[Note, None] = field(default_factory=dict)
    faults: dict[str, None] = field(default_factory=dict)
    questions: set[str] = field(default_factory=set)
    tables: list["Table"] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    shops: list[str] = field(default_factory=list)
    available: dict[str, float] = field(default_factory=dict)
    unit: str = ""
    name: str = ""
    is_benchmark: bool = False
    has_bare_times: bool = False
    unit_came_from_a_cell: bool = False
    stage: str = "Opening the file"
    share: float = 0.0
    _report_at: float = 0.0

    def add(self, note: Note, choice: str = "") -> None:
        """Keeps a note, once. `choice` names the field of `Choices` that would settle it."""
        self.notes.setdefault(note)
        self.questions.add(choice)

    def assume(self, text: str, choice: str = "", *, place: str = "", topics: Iterable[str] = ()) -> None:
        self.add(Note(text, "assumption", place, topics), choice)

    def question(self, text: str, choice: str = "", *, place: str = "", topics: Iterable[str] = ()) -> None:
        self.add(Note(text, "question", place, topics), choice)

    def fault(self, place: str, text: object) -> None:
        """Records what is wrong. Reading goes on, so that `stop_at_faults` can list them all."""
        self.faults[f"{place}: {text}"] = None

    def refusal(self, choice: str, text: str) -> InputError:
        """The error to raise when reading cannot go on until the user makes `choice`."""
        self.questions.add(choice)
        return InputError("\n".join([*self.faults, text]))

    def track(self, stage: str, items: Iterable[T], total: int = 0) -> Iterator[T]:
        """Yields the items of a long loop and reports progress. `total` is for items that have no length."""
        total = len(items) if isinstance(items, Sized) else total
        for done, item in enumerate(items):
            self.stage, self.share = stage, min(1.0, done / total) if total else 0.0
            self.report()
            yield item

    def report(self) -> None:
        """Calls `on_progress` if that is due, and raises ReadingStopped if it says to stop."""
        if self.on_progress and (now := time.monotonic()) >= self._report_at:
            self._report_at = now + REPORT_SECONDS
            if self.on_progress(self.stage, self.share):
                raise ReadingStopped

    def stop_at_faults(self) -> None:
        faults = list(self.faults)
        if len(faults) > 1:
            more = [f"… and {len(faults) - FAULTS_SHOWN:,} more."] * (len(faults) > FAULTS_SHOWN)
            raise InputError("\n".join([f"{len(faults):,} things need correcting:", *faults[:FAULTS_SHOWN], *more]))
        if faults:
            raise InputError(faults[0])

    def pick(self, names: Sequence[str]) -> int:
        """The place of the chosen shop among those of a file: the first, unless the user says otherwise."""
        wanted, count = str(self.choices.pick or 1).strip(), len(names)
        if count == 1 and self.shops:
            return 0
        self.shops = [name or f"shop {place}" for place, name in enumerate(names, 1)]
        known = {name.casefold(): place for place, name in enumerate(names)}
        place = (known | {str(place + 1): place for place in range(count)}).get(wanted.casefold())
        if place is None:
            raise self.refusal(
                "pick", f"There is no shop '{wanted}'. Choose a name, or a number from 1 to {count} (--pick)."
            )
        if count > 1:
            self.name = names[place] or f"{self.name}, shop {place + 1}"
            named = f", {names[place]}" if names[place] else ""
            self.assume(f"The file holds {count} shops. This is number {place + 1}{named} (--pick).", "pick")
        return place


def listed(items: Iterable[object], most: int = 8) -> str:
    names = [shortened(str(item)) for item in items]
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def shortened(text: str) -> str:
    return text if len(text) <= 60 else text[:59] + "…"

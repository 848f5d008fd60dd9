"""One reading of some files: the user's choices going in, and notes, faults and progress coming out."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple, TypeVar

from jssp_core.model import InputError
from jssp_core.model.calendar import UNIT_SECONDS
from jssp_core.model.errors import require_known
from jssp_core.model.notes import Note
from jssp_core.model.wording import shortened

ROLES = {
    "job": "Job or order",
    "step": "Step number",
    "machine": "Machine",
    "duration": "Duration",
    "due": "Due date",
    "weight": "Weight or priority",
    "release": "Release",
    "label": "Job's description",
    "product": "Product",
    "quantity": "Quantity",
    "unit_time": "Time per piece",
    "base_quantity": "Pieces that the time is for",
    "setup": "Set-up time",
    "time_unit": "Unit of the row's times",
    "task": "Operation's ID or name",
    "predecessor": "Predecessor",
    "successor": "Successor",
    "alternative": "Alternative machine",
    "route": "Route in one cell",
    "machine_time": "Time on the machine in the header",
    "family": "Family",
    "wait": "Wait after the step",
    "after": "After these jobs",
    "status": "Status",
    "shop": "Which shop, of several",
    "centre": "Machine's work centre",
    "count": "Number of machines",
    "hours": "Machine's hours",
    "weekdays": "Machine's weekdays",
    "from": "From (family or time)",
    "to": "To (family)",
    "until": "Until",
    "state": "Closed or open",
    "ignore": "Not used",
}
OPTIONS = {
    "unit": tuple(UNIT_SECONDS),
    "date_order": ("day-first", "month-first"),
    "decimal": ("point", "comma"),
    "times_by": ("step", "machine"),
    "alternatives": ("balanced", "fastest"),
}
FAULTS_SHOWN = 100
REPORT_SECONDS = 0.05
T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class Choices:
    """An empty choice leaves the matter to the reader. A key of `columns` is a header, a letter, or sheet!either."""

    sheet: str = ""
    pick: int | str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    unit: str = ""
    date_order: str = ""
    decimal: str = ""
    encoding: str = ""
    times_by: str = ""
    priority: str = ""
    alternatives: str = ""
    plan_start: date | str = ""
    weekdays: str = ""
    hours: str = ""
    holidays: str = ""

    def __post_init__(self) -> None:
        for name, options in OPTIONS.items():
            if value := getattr(self, name):
                require_known(name.replace("_", " "), value, options)
        for role in self.columns.values():
            require_known("column role", role, ROLES)

    @property
    def set_a_calendar(self) -> bool:
        return bool(self.plan_start or self.weekdays or self.hours or self.holidays)

    def role_of(self, table: str, column: str) -> str:
        """The role that the user gave to a header or a letter, or ""."""
        roles = {key.strip().casefold(): role for key, role in self.columns.items()}
        return roles.get(f"{table}!{column}".casefold()) or roles.get(column.casefold(), "")


class ColumnPreview(NamedTuple):
    """A column as the user sees it when correcting its role. `at` counts the sheet's columns from 0."""

    at: int
    title: str
    role: str
    examples: list[str]


class TablePreview(NamedTuple):
    name: str
    columns: list[ColumnPreview]


class CellError(Exception):
    """What is wrong with one cell. The caller, which knows the cell's place, records it as a fault."""


class ReadingStopped(Exception):
    """The reading's `on_progress` asked it to stop."""


@dataclass
class Reading:
    """One attempt to read some files. It keeps what was found, even if the attempt fails.

    `on_progress(stage, share)` is called about 20 times a second, with what is being done and how much of that is
    done, from 0 to 1. If it returns true, reading ends with ReadingStopped. `questions` names the choices that matter
    for these files. `tables`, `sheets` and `shops` are what the user can correct or choose from. `finished`
    names the jobs that are left out as done, and `other_dates` are the exceptions' cells, which help to read the jobs'.
    """

    choices: Choices = field(default_factory=Choices)
    on_progress: Callable[[str, float], object] | None = None
    notes: dict[Note, None] = field(default_factory=dict)
    faults: dict[str, None] = field(default_factory=dict)
    questions: set[str] = field(default_factory=set)
    tables: list[TablePreview] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    shops: list[str] = field(default_factory=list)
    available: dict[str, float] = field(default_factory=dict)
    finished: set[str] = field(default_factory=set)
    other_dates: set[Any] = field(default_factory=set)
    clock_time: bool = False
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
            advice = f"Choose a name, or a number from 1 to {count} (--pick)."
            raise self.refusal("pick", f"There is no shop '{wanted}'. {advice}")
        if count > 1:
            self.name = names[place] or f"{self.name}, shop {place + 1}"
            named = f", {names[place]}" if names[place] else ""
            self.assume(f"The file holds {count} shops. This is number {place + 1}{named} (--pick).", "pick")
        return place


def comma_list(items: Iterable[object], most: int = 8) -> str:
    """Names in a note. Stored shops' keys hash their notes, so this wording stays, unlike `wording.listed`."""
    names = [shortened(str(item)) for item in items]
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")

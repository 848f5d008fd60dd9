"""Machines and work centres, and the dated exceptions to their hours."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from datetime import datetime
from numbers import Integral

from jssp_core.model.calendar import Calendar
from jssp_core.model.errors import InputError, ShopError, checked_number, describe, require_at_most, require_text
from jssp_core.model.hours import parse_week
from jssp_core.model.jobs import Choice
from jssp_core.model.limits import MAX_EXCEPTION_YEARS, MAX_MACHINES
from jssp_core.model.open_time import YEAR_SECONDS, Hours
from jssp_core.model.wording import listed, natural_key

UNLIMITED = "unlimited"


@dataclass(frozen=True)
class Machine:
    """What there is to say of a machine. One that steps name and that has no such entry keeps the shop's hours.

    Args:
        name: What steps call it.
        centre: The work centre that it belongs to. A step that names the centre may use any of its machines.
        count: With 3, the name is a centre of "Lathe 1", "Lathe 2" and "Lathe 3". With "unlimited", as for an outside
            supplier, steps never queue but keep to its hours.
        hours: Its own week, such as "mon-thu 07:00-12:00,12:30-16:00; fri 07:00-13:00". Empty means the shop's.
        family: What it is set up for when the plan starts.

    Raises:
        InputError: If the count is not 1 or more, or the hours cannot be read.
    """

    name: str
    _: KW_ONLY
    centre: str = ""
    count: int | str = 1
    hours: str = ""
    family: str = ""

    def __post_init__(self) -> None:
        require_text("A machine's name", self.name)
        for name in "centre", "hours", "family":
            require_text(f"The {name} of {self.name}", getattr(self, name), optional=True)
        if self.count in (UNLIMITED, math.inf):
            object.__setattr__(self, "count", UNLIMITED)
        elif self.count == 0:
            raise InputError(f"The work centre {self.name} is empty: its count is 0. Give it 1 or more machines.")
        elif isinstance(self.count, Integral) and 1 <= self.count <= MAX_MACHINES:
            object.__setattr__(self, "count", int(self.count))
        else:
            allowed = f"a whole number from 1 to {MAX_MACHINES:,}, or '{UNLIMITED}'"
            raise InputError(f"The count of {self.name} must be {allowed}, not {describe(self.count)}.")
        object.__setattr__(self, "hours", self.hours.strip())
        try:
            if self.hours:
                parse_week(self.hours)
        except InputError as error:
            raise InputError(f"The hours of {self.name} cannot be read: {error}") from None

    @property
    def unlimited(self) -> bool:
        return self.count == UNLIMITED

    @property
    def names(self) -> list[str]:
        """Of the machines that this entry makes."""
        count = 1 if isinstance(self.count, str) else self.count
        return [self.name] if count == 1 else [f"{self.name} {number}" for number in range(1, count + 1)]


@dataclass(frozen=True)
class CalendarException:
    """A stretch in which machines are closed (a holiday, a repair) or open (overtime). A later one wins.

    Args:
        machine: A machine, a work centre, or "" for the whole shop.
        begin, until: Datetimes, or numbers in a shop without a calendar.
        state: "closed" or "open".

    Raises:
        InputError: If it does not end after it begins, or the state is unknown.
    """

    machine: str
    begin: datetime | float
    until: datetime | float
    state: str = "closed"

    def __post_init__(self) -> None:
        require_text("An exception's machine", self.machine, optional=True)
        title = f"The exception for {self.machine or 'the whole shop'}"
        if self.state not in ("closed", "open"):
            raise InputError(f"{title} must be 'closed' or 'open', not {describe(self.state)}.")
        edges = self.begin, self.until
        if not any(isinstance(edge, datetime) for edge in edges):
            for name in "begin", "until":
                object.__setattr__(self, name, checked_number(getattr(self, name), f"{title}: '{name}'", signed=True))
        elif not all(isinstance(edge, datetime) and not edge.tzinfo for edge in edges):
            raise InputError(f"{title} needs two numbers, or two datetimes without a time zone.")
        if self.until <= self.begin:  # type: ignore[operator]
            raise InputError(f"{title} must end after it begins, but runs from {self.begin} until {self.until}.")


class WorkCentres:
    """The machines table spelt out. `machines` has an entry for each single machine, and `members` for each centre."""

    def __init__(self, resources: Sequence[Machine]) -> None:
        counts = (1 if isinstance(entry.count, str) else entry.count for entry in resources)
        require_at_most(sum(counts), MAX_MACHINES, "machines in its machines table")
        self.machines: dict[str, Machine] = {}
        self._owners: dict[str, tuple[str, ...]] = {}
        members, rows = defaultdict(list), {}
        for row, entry in enumerate(resources):
            for name in entry.names:
                if name in self.machines:
                    raise ShopError(f"The machine {name} is listed twice. Give each its own name.", "machines", row)
                centres = [centre for centre in dict.fromkeys([entry.name, entry.centre]) if centre not in ("", name)]
                single = replace(entry, name=name, count=1, centre=entry.name) if name != entry.name else entry
                self.machines[name], self._owners[name], rows[name] = single, (name, *centres, ""), row
                for centre in centres:
                    members[centre].append(name)
        self.members = {centre: tuple(names) for centre, names in members.items()}
        for name in self.members.keys() & self.machines.keys():
            raise ShopError(f"{name} is both a machine and a work centre. Rename one of them.", "machines", rows[name])

    def owners(self, machine: str) -> tuple[str, ...]:
        """The names that stand for the machine in a table, the most specific first: its own, its centres', and ""."""
        return self._owners.get(machine, (machine, ""))

    def spelt_out(self, choices: Iterable[Choice]) -> list[Choice]:
        """Each centre's machines in its place."""
        return [(machine, time) for name, time in choices for machine in self.members.get(name, (name,))]

    def gathered(self, choices: Iterable[Choice]) -> list[Choice]:
        """The reverse: a centre in place of its several machines, where they are all there with one duration."""
        left, gathered = dict(choices), []
        for machine, time in list(left.items()):
            if machine in left:
                whole = (
                    name
                    for name in self.owners(machine)[-2:0:-1]
                    if len(self.members[name]) > 1 and all(left.get(m) == time for m in self.members[name])
                )
                name = next(whole, machine)
                gathered.append((name, time))
                for member in self.members.get(name, (name,)):
                    del left[member]
        return sorted(gathered, key=lambda choice: natural_key(choice[0]))

    def require_known(self, table: str, owners: Iterable[str], machines: Sequence[str]) -> None:
        """Raises ShopError at the first row of the table that names no machine or centre."""
        known = {"", *machines, *self.members}
        for row, owner in enumerate(owners):
            if owner not in known:
                names = listed([*self.members, *machines])
                message = f"There are {table} for {owner}, which is no machine or work centre. The shop has {names}."
                raise ShopError(message, table, row)


def hours_by_machine(
    machines: Sequence[str], centres: WorkCentres, exceptions: Sequence[CalendarException], calendar: Calendar | None
) -> list[Hours]:
    """Machines with the same hours get the same object."""
    stretches = [_stretch(exception, calendar, row) for row, exception in enumerate(exceptions)]
    rows = defaultdict(list)
    for row, exception in enumerate(exceptions):
        rows[exception.machine].append(row)
    by_owners: dict[tuple[str, ...], Hours] = {}
    distinct: dict[Hours, Hours] = {}

    def hours_of(machine: str) -> Hours:
        own = centres.machines[machine].hours if machine in centres.machines else ""
        key = (own, *(owner for owner in centres.owners(machine) if owner in rows))
        if key not in by_owners:
            changes = tuple(stretches[row] for row in sorted(row for owner in key[1:] for row in rows[owner]))
            hours = Hours(None, exceptions=changes)
            if calendar:
                hours = Hours(calendar.start, parse_week(own) if own else calendar.week, calendar.holidays, changes)
            by_owners[key] = distinct.setdefault(hours, hours)
        return by_owners[key]

    return [hours_of(machine) for machine in machines]


def _stretch(exception: CalendarException, calendar: Calendar | None, row: int) -> tuple[float, float, bool]:
    begin, until, is_open = exception.begin, exception.until, exception.state == "open"
    title = f"The exception for {exception.machine or 'the whole shop'} from {begin}"
    if not (isinstance(begin, datetime) or isinstance(until, datetime) or calendar):
        return begin, until, is_open
    if not (isinstance(begin, datetime) and isinstance(until, datetime) and calendar):
        fault = "needs dates, like the shop's other times" if calendar else "has dates, but the plan has no start"
        raise ShopError(f"{title} {fault}.", "exceptions", row)
    seconds = (begin - calendar.start).total_seconds()
    if seconds > MAX_EXCEPTION_YEARS * YEAR_SECONDS:
        raise ShopError(f"{title} begins more than {MAX_EXCEPTION_YEARS} years after the plan.", "exceptions", row)
    return seconds, (until - calendar.start).total_seconds(), is_open

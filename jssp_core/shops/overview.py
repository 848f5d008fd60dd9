"""What a shop has beyond plain routes, in a planner's words."""

from collections import Counter
from datetime import datetime, time, timedelta

from jssp_core.formats.common.working_hours import periods_text, weekdays_text
from jssp_core.model import CalendarException, Instance
from jssp_core.model.changeovers import ANY
from jssp_core.model.wording import clock_text, counted, date_text, listed, number, plural, time_text
from jssp_core.shops.editing.records import machine_entries

_MOST_NAMES = 4


def feature_lines(shop: Instance) -> dict[str, str]:
    """A title and a plain-text sentence for each feature that the shop uses. A plain shop has none."""
    if shop.is_plain:
        return {}
    centres = [f"{name} ({len(members)})" for name, members in shop.centres.members.items()]
    with_choice = sum(bool(step.alternatives) for step in shop.steps)
    unlimited = [entry.name for entry in shop.resources if entry.unlimited]
    own_hours = [entry.name for entry in shop.resources if entry.hours]
    waits = shop.wait_after[shop.wait_after > 0].tolist()
    assemblies, parts = len(set(shop.job_of[shop.parts[0]].tolist())), len(set(shop.parts[1].tolist()))
    lines = {
        "Work centres": listed(centres, _MOST_NAMES),
        "Choice of machine": with_choice and f"for {number(with_choice)} of {counted(shop.size, 'operation')}",
        "Unlimited machines": listed(unlimited, _MOST_NAMES),
        "Own hours": listed(own_hours, _MOST_NAMES),
        "Exceptions": listed(map(_exception_text, shop.exceptions), 2),
        "Changeovers": shop.changeovers and _changeovers_text(shop),
        "Waits": waits and f"{_range_text(waits, shop)}, after {counted(len(waits), 'operation')}",
        "Assemblies": assemblies and f"{number(assemblies)}, from {counted(parts, 'part')}",
    }
    return {title: line for title, line in lines.items() if isinstance(line, str) and line}


def machine_rows(shop: Instance) -> list[dict[str, str]]:
    """A row for each machine, or for each count of like machines. Columns that would be empty are left out."""
    calendar = shop.calendar
    usual = f"The shop's: {weekdays_text(calendar.weekdays)} {periods_text(calendar.periods)}" if calendar else ""
    exceptions, times = Counter(each.machine for each in shop.exceptions), dict[str, set[float]]()
    for changeover in shop.changeovers:
        times.setdefault(changeover.machine, set()).add(changeover.time)
    rows = []
    for entry in machine_entries(shop):
        owners = {owner for name in entry.names for owner in shop.centres.owners(name)}
        own = [] if entry.unlimited else [each for owner in owners for each in times.get(owner, ())]
        rows.append(
            {
                "Machine": entry.name,
                "Centre": entry.centre,
                "Count": str(entry.count),
                "Hours": entry.hours or usual,
                "Changeover time": _range_text(own, shop) if own else "",
                "Set up for": entry.family,
                "Exceptions": number(count) if (count := sum(exceptions[owner] for owner in owners)) else "",
            }
        )
    filled = [column for column in rows[0] if any(row[column] for row in rows)]
    return [{column: row[column] for column in filled} for row in rows]


def _changeovers_text(shop: Instance) -> str:
    """Names the families that no step has, because a misspelt one would silently cost nothing."""
    if len(shop.families) == 1:
        return "none apply yet, because no operation has a family"
    unused = sorted({name for each in shop.changeovers for name in (each.old, each.new)} - {ANY, *shop.families})
    owners = dict.fromkeys(each.machine or "every machine" for each in shop.changeovers)
    text = f"{_range_text([each.time for each in shop.changeovers], shop)} on {listed(owners, _MOST_NAMES)}"
    return text + f"; no operation is of family {listed(unused, 3)}" * bool(unused)


def _exception_text(exception: CalendarException) -> str:
    begin, until = exception.begin, exception.until
    stretch = f"{time_text(begin)} to {time_text(until)}"
    if isinstance(begin, datetime) and isinstance(until, datetime):
        if begin.date() == until.date():
            stretch = f"{time_text(begin)} to {clock_text(60 * until.hour + until.minute)}"
        elif begin.time() == time() and until - begin == timedelta(days=1):
            stretch = f"on {date_text(begin)}"
    return f"{exception.machine or 'shop'} {exception.state} {stretch}"


def _range_text(times: list[float], shop: Instance) -> str:
    span = " to ".join(dict.fromkeys([number(min(times)), number(max(times))]))
    return f"{span} {plural(shop.unit, max(times))}" if shop.unit else span

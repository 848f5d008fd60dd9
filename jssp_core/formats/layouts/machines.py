"""A table of machines: their work centres, counts, hours and mounted families."""

import re
from collections.abc import Collection
from dataclasses import asdict, replace
from datetime import timedelta
from typing import Any

from jssp_core.formats.common.draft import Origin
from jssp_core.formats.common.limits import require_within
from jssp_core.formats.common.reading import CellError, comma_list
from jssp_core.formats.common.sheet import Cell, family_of, is_nothing, key_of, keys_of, name_of, quoted, text_of
from jssp_core.formats.join.names import machine_key
from jssp_core.formats.join.rows import entry_rows
from jssp_core.formats.tables.table import Row, Table
from jssp_core.formats.values import synonyms
from jssp_core.formats.values.headers import WEEKDAY_WORDS, state_in, topic_of
from jssp_core.formats.values.numbers import is_number
from jssp_core.model import InputError, Machine
from jssp_core.model.limits import MAX_MACHINES
from jssp_core.model.resources import UNLIMITED
from jssp_core.model.wording import clock_text

_UNLIMITED = keys_of(synonyms.UNLIMITED_WORDS)
_FACTS = ("centre", "count", "hours", "weekdays", "from", "family")
_MAY_END_BY_DAY = re.compile(r"(?<![\d:.])(?:0?[6-9]|1[01])(?:[:.]\d\d)? ?[-–] ?[1-6](?:[:.]\d\d)?(?![\d:.])")
_TWELVE_HOUR = re.compile(r"(?i)(\d\d?)(?:[:.](\d\d))? ?([ap])\.?m\b\.?")


def machines_in(table: Table, named: Collection[str]) -> list[tuple[Machine, Origin]]:
    """`named` are the machines and centres that steps name. A table that says nothing about them gives none."""
    require_within(
        len(table.rows), 7 * MAX_MACHINES if _lists_shifts(table) else MAX_MACHINES, "machines", table.place()
    )
    _fit_to_steps(table, {machine_key(name) for name in named})
    _ask_about_doubts(table)
    if not table.having(*_FACTS):
        return []
    found: dict[str, tuple[Machine, Origin]] = {}
    for row in table.reading.track("Reading the machines", entry_rows(table)):
        try:
            machine = _machine(table, row)
        except (CellError, InputError) as error:
            table.fault(row, None, error)
            continue
        first, origin = found.setdefault(machine_key(machine.name), (machine, Origin(table.sheet, row.at)))
        if first == (machine := replace(machine, name=first.name)):
            continue
        if _lists_shifts(table) and first.hours and machine.hours and replace(machine, hours=first.hours) == first:
            found[machine_key(first.name)] = replace(first, hours=f"{first.hours}; {machine.hours}"), origin
        else:
            table.fault(row, None, f"the machine {first.name} is also in row {origin.at + 1}, with other values.")
    return list(found.values())


def joined(earlier: list[tuple[Machine, Origin]], later: list[tuple[Machine, Origin]]) -> list[tuple[Machine, Origin]]:
    """Two tables may each say something of one machine. If they disagree, both entries stay, and the shop refuses."""
    places, entries = {machine_key(machine.name): place for place, (machine, _) in enumerate(earlier)}, list(earlier)
    for machine, origin in later:
        place = places.get(machine_key(machine.name))
        if place is not None and (both := _stated(machine) | (own := _stated(entries[place][0]))) == own | _stated(
            machine
        ):
            entries[place] = replace(entries[place][0], **both), entries[place][1]
        else:
            entries.append((machine, origin))
    return entries


def _stated(machine: Machine) -> dict[str, Any]:
    return {name: value for name, value in asdict(machine).items() if name != "name" and value not in ("", 1)}


def _lists_shifts(table: Table) -> bool:
    """Whether a machine may have a row for each day or shift."""
    return bool(table.having("weekdays", "from"))


def _fit_to_steps(table: Table, keys: set[str]) -> None:
    """Of an ID and a name, the one that steps use names the machine. A "type" is a centre only if a step names one."""
    name, centre = table.having("machine")[0], table.column("centre")
    spare = [
        column for column in table.columns if not column.role and column.meaning.role in ("machine", "label", "job")
    ]
    used = {
        column: len(keys & {machine_key(text_of(cell)) for cell in table.cells(column)}) for column in table.columns
    }
    if not name.chosen and (best := max([name, *spare], key=used.__getitem__)) is not name:
        name.role, best.role = "", "machine"
    if centre and not centre.chosen and topic_of(centre.header) == "group" and not used[centre]:
        centre.role = ""


def _ask_about_doubts(table: Table) -> None:
    for column in table.columns:
        topic, undo = topic_of(column.header), f"(--column '{column.title}=ignore')"
        if column.chosen or not table.sample(column):
            continue
        if column.role == "count" and topic == "capacity":
            table.question(
                f"'{column.title}' is read as the number of like machines, each with one job {undo}.", column
            )
        elif not column.role and (topic in ("capacity", "hours") and not table.having("hours", "from")):
            advice = "Machines are counted under 'count', and their 'hours' are written like mon-fri 08:00-16:00."
            table.question(f"'{column.title}' in {table.sheet.title} is not used. {advice}", column)
        elif not column.role and (topic in ("from", "begin", "until") or column.meaning.role == "setup"):
            advice = "Closed times need a table of exceptions, and changeovers a table of their own."
            table.question(f"'{column.title}' in {table.sheet.title} is not used. {advice}", column)


def _machine(table: Table, row: Row) -> Machine:
    name, centre, count, family = (table.cell(row, role) for role in ("machine", "centre", "count", "family"))
    name, centre = name_of(name), "" if is_nothing(centre) and centre != "NA" else name_of(centre)
    if not name and centre and not is_nothing(count):
        name, centre = centre, ""
    if not name:
        raise CellError(
            f"the work centre {centre} is empty: name its machine." if centre else "the machine is missing."
        )
    if centre and re.search(r"[,;|]", name) and key_of(table.having("machine")[0].header) == "machines":
        raise CellError(f"{quoted(name)} lists several machines of {centre}. Give each a row of its own.")
    if re.match(r"\d\d?:\d\d ?-", text_of(family)):
        raise CellError(f"the hours of {name} run into the next cell. Put quotation marks around them.")
    return Machine(
        name, centre=centre, count=_count(table, count, name), hours=_hours(table, row), family=family_of(family)
    )


def _count(table: Table, cell: Cell, name: str) -> int | str:
    if cell == "∞" or key_of(text_of(cell)) in _UNLIMITED:
        return UNLIMITED
    if is_nothing(cell):
        return 1
    if not is_number(cell) or not (count := table.numbers.number(cell, f"count of {name}")).is_integer():
        raise CellError(f"the count of {name} must be a whole number or '{UNLIMITED}', not {quoted(cell)}.")
    return int(count)


def _hours(table: Table, row: Row) -> str:
    """As `Machine` takes them, from one cell, a cell for each weekday, or days with a start and an end."""
    days, parts = _in_english(table.cell(row, "weekdays")), []
    for column in table.having("hours"):
        text, day = _in_english(row.cells[column.index]), WEEKDAY_WORDS.get(key_of(column.header))
        if text and day:
            parts.append(f"{day} {'closed' if text == '0' or state_in(text) == 'closed' else text.replace(';', ',')}")
        elif text:
            parts.append(text)
    if any(edges := [_time_of_day(table.cell(row, role)) for role in ("from", "until")]):
        parts.append("-".join(edges))
    if days and not parts:
        return f"{days} {table.reading.choices.hours}"
    hours = "; ".join(_on_days(table, part, days) for part in parts)
    if afternoon := _MAY_END_BY_DAY.search(hours):
        advice = "If it ends in the afternoon, write it on the 24-hour clock."
        table.question(f"{table.place(row=row)}: {afternoon[0]} is read as going on past midnight. {advice}")
    return hours


def _on_days(table: Table, hours: str, days: str) -> str:
    if not re.match(r"[\d:.]+ ?[-–]", hours):
        return hours
    days = days or table.reading.choices.weekdays
    if not days:
        names = comma_list(column.title for column in table.having("hours", "from", "until"))
        text = f"{table.sheet.title} gives hours without days under {names}. They hold every day (--weekdays)."
        table.reading.question(text, "weekdays", place=table.place())
    return f"{days.replace(';', ',') or 'mon-sun'} {hours.replace(';', ',')}"


def _time_of_day(cell: Cell) -> str:
    if isinstance(cell, timedelta):
        return clock_text(round(cell.total_seconds() / 60))
    return re.sub(r"(:\d\d):00$", r"\1", _in_english(cell))


def _in_english(cell: Cell) -> str:
    """Weekdays of other languages, "to" for a dash, and times with am or pm."""

    def on_the_clock(time: re.Match[str]) -> str:
        return f"{int(time[1]) % 12 + 12 * (time[3].lower() == 'p'):02}:{time[2] or '00'}"

    def weekday(word: re.Match[str]) -> str:
        day = WEEKDAY_WORDS.get(key_of(word[0]), word[0])
        return word[0] if word[0].lower().startswith(day) else day

    text = "" if is_nothing(cell) else _TWELVE_HOUR.sub(on_the_clock, name_of(cell))
    return re.sub(r"[^\W\d]+", weekday, re.sub(r"(?i) (to|bis) |[—−‑]", "-", text))

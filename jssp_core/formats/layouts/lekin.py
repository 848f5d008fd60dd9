"""LEKIN's files: a .job file has a block of keyword lines for each job, and a .mch file one for each work centre."""

import re
from collections.abc import Iterator
from dataclasses import replace

from jssp_core.formats.common.draft import Alternative, DraftJob, DraftTables, Origin
from jssp_core.formats.common.reading import CellError, Reading
from jssp_core.formats.common.sheet import Sheet, clean, quoted
from jssp_core.formats.values.numbers import Numbers
from jssp_core.model import Changeover, Machine


def lekin_kind(text: str) -> str:
    """ "jobs", "machines", or "" for any other text."""

    def has(word: str) -> bool:
        return bool(re.search(rf"(?mi)^[^\S\n]{{0,40}}{word}[^\S\n]?:", text[:10_000]))

    if has("job") and has("oper"):
        return "jobs"
    return "machines" if has("workcenter") and any(map(has, ("machine", "status", "release", "setup"))) else ""


def lekin_jobs(file: str, lines: list[str], reading: Reading, *, with_families: bool) -> list[DraftJob]:
    """An operation's third value, its status, is its family. It matters only where there are changeovers."""
    sheet = Sheet(file, file, [], "spaced")
    numbers = Numbers(sheet, reading, list)
    drafts: list[DraftJob] = []
    for origin, keyword, value in _keyword_lines(sheet, lines, reading):
        try:
            if keyword == "job":
                drafts.append(DraftJob(value or f"J{len(drafts) + 1}", []))
            elif keyword in ("oper", "due", "release", "weight") and not drafts:
                raise CellError("this line comes before the first 'Job:'.")
            elif keyword == "oper":
                machine, time, status, *_ = (part.strip() for part in f"{value};;".split(";"))
                if not machine:
                    raise CellError("the machine is missing.")
                duration = numbers.time(time, "duration")
                drafts[-1].steps.append([Alternative(machine, duration, family=status * with_families, origin=origin)])
            elif keyword in ("due", "release", "weight"):
                setattr(drafts[-1], keyword, numbers.number(value, keyword, signed=keyword == "due"))
        except CellError as error:
            reading.fault(str(origin), error)
    return drafts


def lekin_machines(file: str, lines: list[str], reading: Reading) -> DraftTables:
    """A machine starts with its centre's status and release, unless it has its own. Releases go to `reading`."""
    sheet = Sheet(file, file, [], "spaced")
    numbers, tables, centre = Numbers(sheet, reading, list), DraftTables(), None
    for origin, keyword, value in _keyword_lines(sheet, lines, reading):
        try:
            if keyword in ("workcenter", "machine") and not value:
                raise CellError("the name is missing.")
            if keyword == "workcenter":
                tables.machines.append((centre := Machine(value), origin))
            elif centre is None:
                continue
            elif keyword == "machine":
                if tables.machines[-1][0] is centre:  # Until now the centre stood for its one machine.
                    tables.machines.pop()
                tables.machines.append((Machine(value, centre=centre.name, family=centre.family), origin))
                reading.available[value] = reading.available.get(centre.name, 0.0)
            elif keyword == "status":
                last, its_origin = tables.machines[-1]
                tables.machines[-1] = replace(last, family=value), its_origin
                centre = tables.machines[-1][0] if last is centre else centre
            elif keyword == "release":
                name = tables.machines[-1][0].name
                reading.available[name] = max(numbers.number(value, "release"), reading.available.get(name, 0.0))
            elif keyword == "setup" or (not value and keyword.count(";") > 1):
                entries = re.sub(
                    r" ?; ?", ";", value or clean(lines[origin.at]).partition(":")[0] * (keyword != "setup")
                )
                tables.changeovers += [(_changeover(centre.name, each, numbers), origin) for each in entries.split()]
        except CellError as error:
            reading.fault(str(origin), error)
    if not tables.changeovers:
        tables.machines = [(replace(machine, family=""), origin) for machine, origin in tables.machines]
    return tables


def _changeover(centre: str, entry: str, numbers: Numbers) -> Changeover:
    parts = entry.split(";")
    if len(parts) != 3 or not all(parts):
        raise CellError(f"{quoted(entry)} is not a set-up. Write it like A;B;5.")
    return Changeover(centre, parts[0], parts[1], numbers.time(parts[2], "set-up time"))


def _keyword_lines(sheet: Sheet, lines: list[str], reading: Reading) -> Iterator[tuple[Origin, str, str]]:
    for at, line in enumerate(reading.track("Reading the rows", lines)):
        keyword, _, value = (part.strip() for part in clean(line).partition(":"))
        yield Origin(sheet, at), keyword.casefold(), value

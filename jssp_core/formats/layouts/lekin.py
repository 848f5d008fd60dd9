"""LEKIN's .job files: a block of keyword lines for each job."""

import re

from jssp_core.formats.common.draft import Alternative, DraftJob
from jssp_core.formats.common.reading import CellError, Reading
from jssp_core.formats.common.sheet import Sheet, clean
from jssp_core.formats.values.numbers import Numbers


def is_lekin(text: str) -> bool:
    return all(re.search(rf"(?mi)^[^\S\n]{{0,40}}{word}[^\S\n]?:", text[:10_000]) for word in ("job", "oper"))


def lekin_jobs(file: str, lines: list[str], reading: Reading) -> list[DraftJob]:
    sheet = Sheet(file, file, [], "spaced")
    numbers = Numbers(sheet, reading, list)
    drafts: list[DraftJob] = []
    for at, line in enumerate(reading.track("Reading the rows", lines)):
        keyword, _, value = (part.strip() for part in clean(line).partition(":"))
        keyword = keyword.casefold()
        try:
            if keyword == "job":
                drafts.append(DraftJob(value or f"J{len(drafts) + 1}", []))
            elif keyword in ("oper", "due", "release", "weight") and not drafts:
                raise CellError("this line comes before the first 'Job:'.")
            elif keyword == "oper":
                machine, time, *_ = (part.strip() for part in f"{value};".split(";"))
                if not machine:
                    raise CellError("the machine is missing.")
                drafts[-1].steps.append([Alternative(machine, numbers.time(time, "duration"))])
            elif keyword in ("due", "release", "weight"):
                setattr(drafts[-1], keyword, numbers.number(value, keyword, signed=keyword == "due"))
        except CellError as error:
            reading.fault(sheet.place(at), error)
    return drafts

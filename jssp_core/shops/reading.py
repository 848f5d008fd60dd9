"""`read`: a shop from files."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from jssp_core.formats.common.limits import MAX_FILE_BYTES
from jssp_core.formats.common.reading import Choices, Reading
from jssp_core.formats.reader import File, shop_in
from jssp_core.model import InputError, Instance
from jssp_core.model.errors import require_known
from jssp_core.model.notes import DUE_DATES, NO_DUE_DATES, Note, questions, statements
from jssp_core.shops.due_rules import DUE_RULES, apply_due_rule

DEFAULT_FACTOR = 1.3
_NO_DUE_DATES = Note(
    "There are no due dates, so no job can be late. Set them by a rule (--due-rule paper), "
    "or plan for another objective, such as the makespan.",
    topics=[DUE_DATES, NO_DUE_DATES],
)


def read(*paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]], **choices: Any) -> Instance:
    """The shop in a file, or in several files that are its linked tables. Its `notes` say what was assumed.

    `choices` are the flags of `jssp show`, with underscores: due_rule, factor, sheet, pick, columns (a dictionary from
    header to role), unit, date_order, decimal, encoding, times_by, priority, alternatives, plan_start, weekdays, hours
    and holidays. A file that is wrong or ambiguous raises InputError.
    """
    for name in choices:
        require_known("reading choice", name, ["due_rule", "factor", *(each.name for each in fields(Choices))])
    given = {name: value for name, value in choices.items() if value is not None}
    due_rule, factor = given.pop("due_rule", None), given.pop("factor", None)
    flat = [Path(path) for each in paths for path in ([each] if isinstance(each, str | os.PathLike) else each)]
    return read_files([_file(path, flat) for path in flat], Reading(Choices(**given)), due_rule, factor)


def read_files(
    files: Sequence[File], reading: Reading, due_rule: str | None = None, factor: float | None = None
) -> Instance:
    """From bytes, as uploads come. `reading` keeps what was found, even if this raises."""
    shop = shop_in(files, reading)
    if due_rule or factor is not None or (reading.is_benchmark and not shop.has_due_dates):
        asked = due_rule or factor is not None
        due_rule, factor = due_rule or "paper", DEFAULT_FACTOR if factor is None else factor
        shop = apply_due_rule(shop, due_rule, factor)
        cause = "" if asked else "This benchmark format has no due dates. "
        reading.assume(f"{cause}{rule_note(due_rule, factor)}", "due_rule", topics=[DUE_DATES])
    elif not shop.has_due_dates:
        reading.add(_NO_DUE_DATES, "due_rule")
    return replace(shop, notes=(*questions(reading.notes), *statements(reading.notes)))


def rule_note(rule: str, factor: float, seed: int = 0) -> Note:
    """The note for a shop whose due dates and weights a rule has set."""
    seeded = f", seed {seed}" * (rule == "paper")
    return Note(
        f"{DUE_RULES[rule]} set the due dates and weights (f = {factor:g}{seeded}).", "assumption", topics=[DUE_DATES]
    )


def _file(path: Path, among: list[Path]) -> File:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {getattr(error, 'strerror', None) or error}.") from None
    return File(path.name if sum(other.name == path.name for other in among) == 1 else str(path), data)

"""Choosing, among all the sheets given, the tables that make the shop."""

import re

from jssp_core.formats.cells.sheet import Sheet, key_of, letter
from jssp_core.formats.choices import ROLES
from jssp_core.formats.draft import Draft
from jssp_core.formats.layouts.blocks import blocks_in, kind_of
from jssp_core.formats.layouts.linked import JOB_ROLES, linked_jobs
from jssp_core.formats.layouts.matrices import matrix_jobs, matrix_pair
from jssp_core.formats.reading import Reading, listed
from jssp_core.formats.tables.finding import tables_in
from jssp_core.formats.tables.table import Column, Table
from jssp_core.model import InputError
from jssp_core.model.notes import Note

_LEFTOVER = re.compile(r"(?i)(sheet|tabelle|hoja|feuil|planilha|folha|sayfa) ?\d*|.*\b(old|copy|backup|example)\b.*")


def tabular_jobs(sheets: list[Sheet], reading: Reading) -> list[Draft]:
    tables = reading.tables = [table for sheet in sheets for table in tables_in(sheet, reading)]
    if not tables:
        raise InputError(f"{listed(dict.fromkeys(sheet.file for sheet in sheets)) or reading.name} is empty.")
    _check_column_choices(tables, reading)
    reading.sheets = [table.name for table in tables]
    chosen = _chosen(tables, reading)
    if len(tables) == 1:
        _on_a_single_machine(tables[0])
    candidates = [table for table in chosen or tables if _is_complete(table)]
    # A matrix of times, alone, also reads as a table with a column for each machine.
    sure = [table for table in candidates if table.rows and (table.column("route") or not table.column("machine_time"))]
    pair = None if sure or chosen else matrix_pair([block for sheet in sheets for block in blocks_in(sheet)])
    if pair:
        drafts, used = matrix_jobs(pair, tables, reading)
        reading.tables = used
        unused = [table for table in tables if table not in used and not pair.uses(table.sheet)]
    elif candidates:
        main = max(sure or candidates, key=lambda table: _merit(table, tables))
        drafts, used = linked_jobs(main, [table for table in tables if table is not main], reading)
        unused = [table for table in tables if table not in used]
        reading.is_benchmark |= _is_benchmark_text(main)
        if len(candidates) > 1:
            rivals = listed(table.name for table in candidates if table is not main)
            reading.question(
                f"the operations come from {main.name}, but {rivals} could be a shop too (--sheet).",
                "sheet",
                place=main.place(),
            )
    else:
        raise _not_understood(chosen or tables, reading)
    for table in used:
        _note_columns(table)
    if len({sheet.file for sheet in sheets}) > 1:
        _require_files_used(unused, tables, reading, has_due_dates=any(draft.due is not None for draft in drafts))
    _note_unused(unused, reading)
    return drafts


def _on_a_single_machine(table: Table) -> None:
    """The textbook's table of jobs, times and due dates has no column that could be a machine."""
    job, time = table.column("job"), table.column("duration")
    understood = all(column.role for column in table.columns) and not table.column("machine", "route", "step", "task")
    if job and time and understood and table.column("due") and len(set(table.cells(job))) == len(table.rows):
        table.question("the table names no machines, so every job is one operation on the one machine M1.")
        table.columns.append(Column(len(table.rows[0].cells) if table.rows else 0, "", "machine"))
        for row in table.rows:
            row.cells.append("M1")


def _is_complete(table: Table) -> bool:
    one_step = len(table.having("machine")) == 1 and not table.column("route")
    return table.holds_operations and bool(table.key or not one_step)


def _merit(table: Table, tables: list[Table]) -> tuple[bool, ...]:
    """Of equals, the first wins."""
    keys = {
        key_of(column.header) for other in tables if other is not table for column in other.having("job", "product")
    }
    named = not _LEFTOVER.fullmatch(table.sheet.name)
    return bool(table.rows), not table.sheet.hidden, named and bool(table.key and key_of(table.key.header) in keys)


def _chosen(tables: list[Table], reading: Reading) -> list[Table]:
    wanted = reading.choices.sheet.strip().casefold()
    chosen = [table for table in tables if wanted and table.name.casefold() == wanted]
    if wanted and not chosen:
        raise reading.refusal(
            "sheet", f"There is no sheet '{reading.choices.sheet}'. Choose from: {listed(reading.sheets, 30)}."
        )
    return chosen


def _check_column_choices(tables: list[Table], reading: Reading) -> None:
    known = {
        f"{prefix}{name}".casefold()
        for table in tables
        for column in table.columns
        for prefix in ("", f"{table.name}!")
        for name in (column.header, letter(column.index), f"#{letter(column.index)}")
    }
    for name in reading.choices.columns:
        if name.strip().casefold() not in known:
            headers = dict.fromkeys(column.title for table in tables for column in table.columns)
            raise reading.refusal("columns", f"There is no column '{name}'. The columns are: {listed(headers, 40)}.")


def _is_benchmark_text(table: Table) -> bool:
    numbers_only = all(str(cell).isdigit() for row in table.rows for cell in row.cells if cell != "")
    return table.sheet.kind == "spaced" and len(table.having("machine")) > 1 and numbers_only


def _note_columns(table: Table) -> None:
    used = [column for column in table.columns if column.role not in ("", "ignore") and column.header]
    if not all(column.role == column.header.casefold() for column in used) and table.sheet.kind != "json":
        pairs = dict.fromkeys(f"{column.title} = {column.role.replace('_', ' ')}" for column in used)
        table.assume(f"{table.sheet.title}: {listed(pairs, 14)}.")
    roles = {column.meaning.role: column for column in used if not column.chosen}
    spare = [column for column in table.columns if not column.role and table.sample(column)]
    for column in spare:
        rival = roles.get(column.meaning.role)
        if rival and rival.role in ("machine", "duration", "due") and rival.meaning.rank == column.meaning.rank:
            table.question(
                f"'{column.title}' could be the {rival.role} as well as '{rival.title}', which is used.", column
            )
    if unused := [column.title for column in spare]:
        text = f"{table.sheet.title}: not used: {listed(unused, 14)} (--column HEADER=ROLE)."
        table.reading.add(Note(text, place=table.place()))


def _require_files_used(unused: list[Table], tables: list[Table], reading: Reading, *, has_due_dates: bool) -> None:
    """A file that the user gave may be left over only if it is plainly about something else, such as shifts."""
    for file in dict.fromkeys(table.sheet.file for table in unused):
        own = [table for table in tables if table.sheet.file == file]
        if any(table not in unused or _lists_machines(table) for table in own):
            continue
        if any(map(_is_complete, own)):
            raise InputError(f"{file} holds a shop of its own. Files given together must be linked tables of one shop.")
        if has_due_dates and not any(table.having("job", "product", *JOB_ROLES) for table in own):
            reading.question(f"{file} is not used: it names no jobs or products.", place=file)
            continue
        headers = listed((column.title for table in own for column in table.columns), 20)
        raise reading.refusal(
            "columns",
            f"{file} could not be joined with the operations. It needs a column of their jobs or products, and a due "
            f"date, weight, release or quantity. Its columns are: {headers}. "
            "Say which is which (--column HEADER=ROLE).",
        )


def _note_unused(unused: list[Table], reading: Reading) -> None:
    for table in unused:
        if kind_of(table.name) == "setup":
            table.question(
                f"{table.sheet.title} is not used. Set-up times count only as a column beside the durations."
            )
        elif table.having(*JOB_ROLES) and not table.holds_operations and not _lists_machines(table):
            table.question(f"{table.sheet.title} is not used: none of its columns names the jobs of the operations.")
    if unused:
        reading.add(Note(f"Not used: {listed(table.name for table in unused)}."))


def _lists_machines(table: Table) -> bool:
    return not table.holds_operations and table.columns[0].meaning.role == "machine"


def _not_understood(tables: list[Table], reading: Reading) -> InputError:
    def lacks(table: Table) -> list[str]:
        found = {
            "job": table.key,
            "machine": table.column("machine"),
            "duration": table.column("duration", "unit_time"),
        }
        return [role for role, column in found.items() if not column]

    table = min(tables, key=lambda table: (len(lacks(table)), -len(table.rows)))
    headers = listed((column.title for column in table.columns), 30)
    where = table.sheet.title if table.header_at is None else table.sheet.place(table.header_at)
    orders = " If the routes are in another file, give both files." if len(lacks(table)) == 2 and table.key else ""
    return reading.refusal(
        "columns",
        f"{where}: no column was recognised as the {' or the '.join(lacks(table))}. The columns are: {headers}."
        f"{orders} Say which is which (--column HEADER=ROLE, where ROLE is one of {', '.join(ROLES)}).",
    )

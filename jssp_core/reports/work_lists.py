"""For each machine, what to do and when. What is finished by the plan's present moment is left out."""

import re
from datetime import datetime
from typing import Any

from jssp_core.formats.values.numbers import tidy
from jssp_core.formats.writing.spreadsheets import Page, xlsx_bytes
from jssp_core.model.wording import number, time_text, with_unit
from jssp_core.planning.moments import moment_at
from jssp_core.planning.plan import Plan
from jssp_core.reports import html_page
from jssp_core.reports.html_page import Table
from jssp_core.reports.plan_words import due_text, when

_MOST_SHEETS = 100
_SHEET_NAME_LENGTH = 31


def work_list(plan: Plan, machine: int) -> Table:
    """What the machine at that place in the shop has left to do, in order."""
    return Table(_header(plan), [[_as_text(cell) for cell in row] for row in _rows(plan, machine)])


def work_lists_html(plan: Plan, title: str) -> bytes:
    """Prints one machine to a sheet of paper, with a box to tick on each line."""
    sheets = []
    for machine, name in enumerate(plan.shop.machines):
        header, rows = work_list(plan, machine)
        parts = [html_page.text("h1", name), html_page.text("p", f"Work list · {plan.shop.name} · {title}", "note")]
        if (outage := plan.outage) and outage.machine == name and outage.end > max(outage.start, plan.now):
            parts.append(html_page.text("p", f"Down until {when(plan.shop, outage.end)}.", "worse"))
        ticked = Table(["Done", *header], [["☐", *row] for row in rows])
        parts.append(html_page.table(ticked) if rows else html_page.text("p", "Nothing left to do."))
        sheets.append(html_page.group("section", parts, "sheet"))
    return html_page.page(f"Work lists: {plan.shop.name}", sheets)


def work_lists_workbook(plan: Plan) -> bytes:
    """One sheet with everything, and one for each machine unless there are very many."""
    header, machines = _header(plan), plan.shop.machines
    lists = {name: _rows(plan, machine) for machine, name in enumerate(machines)}
    pages = {"All machines": Page(["Machine", *header], [[name, *row] for name in machines for row in lists[name]])}
    for name in machines if len(machines) <= _MOST_SHEETS else ():
        pages[_sheet_name(name, {taken.casefold() for taken in pages})] = Page(header, lists[name])
    return xlsx_bytes(pages)


def _header(plan: Plan) -> list[str]:
    described = ["What"] * any(job.label for job in plan.shop.jobs)
    return ["Start", "End", "Order", *described, "Step", with_unit("Time", plan.shop), "Next", "Due", "Note"]


def _rows(plan: Plan, machine: int) -> list[list[Any]]:
    shop, starts, ends = plan.shop, plan.schedule.starts, plan.schedule.ends
    described = any(job.label for job in shop.jobs)
    to_do = ((shop.machine_of == machine) & (~plan.fixed | (ends > plan.now + shop.tolerance))).nonzero()[0]
    rows = []
    for op in sorted(to_do.tolist(), key=lambda op: (starts[op], ends[op])):
        place = shop.job_of[op]
        job, step = shop.jobs[place], op - shop.offsets[place] + 1
        notes = ["running"] if plan.fixed[op] else []
        notes += ["late"] if plan.schedule.late[place] else []
        rows.append(
            [
                moment_at(shop, tidy(starts[op])),
                moment_at(shop, tidy(ends[op]), end=ends[op] > starts[op]),
                job.name,
                *[job.label] * described,
                f"{step} of {len(job.operations)}",
                tidy(shop.durations[op]),
                job.operations[step].machine if step < len(job.operations) else "(finished)",
                due_text(shop, job) if shop.calendar or job.due is None else job.due,
                ", ".join(notes),
            ]
        )
    return rows


def _as_text(cell: Any) -> str:
    return time_text(cell) if isinstance(cell, datetime) else number(cell) if isinstance(cell, float) else cell


def _sheet_name(machine: str, taken: set[str]) -> str:
    """Spreadsheets limit a sheet name's length and characters, ignore its case, and keep "History" for themselves."""
    wanted = re.sub(r"[\\/*?:\[\]'\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", machine).strip() or "Machine"
    name, copy = wanted[:_SHEET_NAME_LENGTH], 1
    while name.casefold() in {*taken, "history"}:
        copy += 1
        name = f"{wanted[: _SHEET_NAME_LENGTH - 6]} ({copy})"
    return name

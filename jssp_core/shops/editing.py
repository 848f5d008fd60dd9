"""A shop as two tables that a person edits: its jobs, and their operations."""

import math
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from jssp_core.formats.common.reading import Reading
from jssp_core.formats.common.sheet import clean
from jssp_core.formats.common.working_hours import parse_moment
from jssp_core.formats.writing.shop_files import as_typed
from jssp_core.model import Calendar, InputError, Instance, Job, Operation
from jssp_core.model.dates import due_moment, with_calendar
from jssp_core.model.wording import iso_text

Record = dict[str, Any]
PLACE = "place"  # A hidden column, which tells a renamed job from a deleted one and a new one.


def job_records(shop: Instance) -> list[Record]:
    """A row for each job. In a dated shop, dates are text, so that one without a time can mean the end of its day."""
    return [
        {"Job": job.name, "Due": due, "Weight": job.weight, "Release": release, "Label": job.label, PLACE: place}
        for place, job in enumerate(shop.jobs)
        for due, release in [_clock_texts(job, shop.calendar) if shop.calendar else (job.due, job.release)]
    ]


def _clock_texts(job: Job, calendar: Calendar) -> tuple[str, str]:
    due = due_moment(job, calendar)
    release = job.release_at or (calendar.to_clock(job.release) if job.release else None)
    return iso_text(as_typed(due)) if due else "", iso_text(release) if release else ""


def operation_records(shop: Instance) -> list[Record]:
    """A row for each operation. Steps are floats, so that the user can put step 1.5 between 1 and 2."""
    return [
        {"Job": job.name, "Step": float(step), "Machine": operation.machine, "Duration": operation.duration}
        for job in shop.jobs
        for step, operation in enumerate(job.operations, 1)
    ]


def edited(shop: Instance, jobs: list[Record], operations: list[Record]) -> Instance:
    """The shop after edits to its `job_records` and `operation_records`. Raises InputError with each faulty row.

    Deleting a job deletes its operations, and operations of an unlisted job make a new job.
    """
    reading = Reading()
    listed = {_text(record["Job"]) for record in jobs}
    kept = {int(record[PLACE]): _text(record["Job"]) for record in jobs if _given(record.get(PLACE))}
    renamed = {job.name: kept.get(place) for place, job in enumerate(shop.jobs) if job.name not in listed}
    routes = _routes(shop, operations, renamed, reading)
    before, made = job_records(shop), []
    for number, record in enumerate(jobs, 1):
        name, place = _text(record["Job"]), record.get(PLACE)
        try:
            if place is not None and _given(place):
                if name in routes:
                    job = replace(shop.jobs[int(place)], name=name, operations=routes[name])
                    made.append(_job(job, record, before[int(place)], shop))
            elif any(map(_given, record.values())):
                made.append(_job(Job(name, routes.get(name, ())), record, {}, shop))
        except InputError as error:
            reading.fault(f"Jobs, row {number}", error)
    reading.stop_at_faults()
    made += [Job(name, route) for name, route in routes.items() if name not in listed]
    machines = {operation.machine for job in made for operation in job.operations}
    result = replace(shop, jobs=tuple(made), available=tuple(pair for pair in shop.available if pair[0] in machines))
    return with_calendar(result, shop.calendar) if shop.calendar else result


def _routes(
    shop: Instance, operations: list[Record], renamed: dict[str, str | None], reading: Reading
) -> dict[str, tuple[Operation, ...]]:
    spelling = {machine.casefold(): machine for machine in shop.machines}
    steps: dict[str, list[tuple[float, Operation]]] = {}
    for number, record in enumerate(operations, 1):
        name, machine = renamed.get(_text(record["Job"]), _text(record["Job"])), _text(record["Machine"])
        if name is None or not any(map(_given, record.values())):
            continue
        try:
            for what, value in ("job's name", name), ("machine", machine), ("duration", record["Duration"]):
                if not _given(value):
                    raise InputError(f"the {what} is missing.")
            machine = machine if machine in shop.machines else spelling.setdefault(machine.casefold(), machine)
            step = record["Step"] if _given(record["Step"]) else math.inf
            steps.setdefault(name, []).append((step, Operation(machine, record["Duration"])))
        except InputError as error:
            reading.fault(f"Operations, row {number}", error)
    reading.stop_at_faults()
    return {name: tuple(op for _, op in sorted(own, key=lambda pair: pair[0])) for name, own in steps.items()}


def _job(job: Job, record: Record, before: Record, shop: Instance) -> Job:
    due, weight, release = (record[key] if _given(record[key]) else None for key in ("Due", "Weight", "Release"))
    job = replace(job, weight=1 if weight is None else weight, label=_text(record["Label"]))
    if not shop.calendar:
        return replace(job, due=due, release=release or 0)
    if due != before.get("Due"):
        job = replace(job, due=None, due_at=_due_moment(due) if due else None)
    if release != before.get("Release"):
        job = replace(job, release=0, release_at=parse_moment(release, "release date") if release else None)
    return job


def _due_moment(text: str) -> datetime:
    return parse_moment(text, "due date") + timedelta(days=":" not in text)


def _given(value: Any) -> bool:
    return bool(value.strip()) if isinstance(value, str) else isinstance(value, int | float) and value == value


def _text(value: Any) -> str:
    return clean(value) if isinstance(value, str) else ""

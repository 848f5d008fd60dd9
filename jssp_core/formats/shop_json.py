"""Our own JSON: the one format that holds everything about a shop."""

from datetime import date, datetime
from typing import Any

from jssp_core.formats.cells.json_sheets import SHOP_FORMAT
from jssp_core.model import Calendar, InputError, Instance, Job, Operation
from jssp_core.model.documents import opened, stamped
from jssp_core.model.notes import KINDS, Note, as_note


def shop_to_dict(shop: Instance) -> dict[str, Any]:
    """The shop as JSON data, under the lowest version that can hold it."""
    calendar = shop.calendar
    content = {
        "name": shop.name,
        "notes": list(shop.notes),
        "note_details": [{"kind": note.kind, "place": note.place, "topics": list(note.topics)} for note in shop.notes],
        "unit": shop.unit,
        "available": dict(shop.available),
        "calendar": calendar
        and {
            "start": calendar.start.isoformat(),
            "weekdays": list(calendar.weekdays),
            "periods": [list(period) for period in calendar.periods],
            "holidays": [day.isoformat() for day in calendar.holidays],
        },
        "jobs": [_job_to_dict(job) for job in shop.jobs],
    }
    return {"format": SHOP_FORMAT} | stamped("shop", content)


def shop_from_dict(data: Any) -> Instance:
    """The shop that `shop_to_dict` was given. Raises InputError if the data is foreign, newer or damaged."""
    if not isinstance(data, dict) or data.get("format") != SHOP_FORMAT or type(data.get("version")) is not int:
        raise InputError("This is not a shop saved by Job Shop Lab: its format and version are missing.")
    data = opened("shop", data)
    try:
        return _shop(data)
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"The saved shop is damaged: the key {error} is missing.") from None
    except (TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"The saved shop is damaged: {error}.") from None


def _job_to_dict(job: Job) -> dict[str, Any]:
    extras = {
        "label": job.label,
        "due_at": job.due_at and job.due_at.isoformat(),
        "release_at": job.release_at and job.release_at.isoformat(),
    }
    return {
        "name": job.name,
        "due": job.due,
        "weight": job.weight,
        "release": job.release,
        **{key: value for key, value in extras.items() if value},
        "operations": [{"machine": op.machine, "duration": op.duration} for op in job.operations],
    }


def _shop(data: dict[str, Any]) -> Instance:
    unit, hours, calendar = str(data.get("unit") or ""), data.get("calendar"), None
    if hours:
        start, weekdays = _moment(hours["start"]), tuple(map(int, hours["weekdays"]))
        periods = tuple((int(begin), int(end)) for begin, end in hours["periods"])
        calendar = Calendar(start, unit, weekdays, periods, tuple(map(date.fromisoformat, hours["holidays"])))
    return Instance(
        tuple(map(_job, data["jobs"])),
        str(data.get("name", "shop")),
        available=tuple(data.get("available", {}).items()),
        unit=unit,
        calendar=calendar,
        notes=_notes(data),
    )


def _notes(data: dict[str, Any]) -> tuple[Note, ...]:
    """The first release wrote no details, and after an edit by hand they may no longer match the notes."""
    notes, details = tuple(map(as_note, data.get("notes", ()))), data.get("note_details", ())
    if len(details) != len(notes) or any(its["kind"] not in KINDS for its in details):
        return notes
    texts = (note.text if its["kind"] == "question" else note for note, its in zip(notes, details, strict=True))
    pairs = zip(texts, details, strict=True)
    return tuple(Note(text, its["kind"], str(its["place"]), map(str, its["topics"])) for text, its in pairs)


def _job(data: dict[str, Any]) -> Job:
    return Job(
        data["name"],
        tuple(Operation(step["machine"], step["duration"]) for step in data["operations"]),
        data.get("due"),
        data.get("weight", 1),
        data.get("release", 0),
        label=str(data.get("label", "")),
        due_at=_moment(data["due_at"]) if data.get("due_at") else None,
        release_at=_moment(data["release_at"]) if data.get("release_at") else None,
    )


def _moment(text: str) -> datetime:
    return datetime.fromisoformat(text).replace(tzinfo=None)

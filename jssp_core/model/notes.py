"""Notes on a shop: what was assumed in reading it, what should be checked, and other remarks."""

import re
from collections.abc import Iterable
from typing import Any, Literal, Self, get_args

Kind = Literal["assumption", "question", "remark"]
KINDS: tuple[Kind, ...] = get_args(Kind)
QUESTION_PREFIX = "Check this: "

# Topics. A change to the shop drops the notes on its topic, which would no longer be true.
DUE_DATES, NO_DUE_DATES, CALENDAR, EDITED = "due dates", "no due dates", "calendar", "edited"


class Note(str):
    """A string that also says what kind of note it is. As a string, a question begins with "Check this: ".

    Args:
        text: The sentence, without that prefix.
        kind: "assumption" for a choice made for the user, "question" for a doubt that could change the plan,
            or "remark" for a fact.
        place: The file, sheet, row or column that it concerns. Empty if it concerns the whole shop.
        topics: The parts of the shop that it describes, such as DUE_DATES (with the weights) or CALENDAR.
    """

    text: str
    kind: Kind
    place: str
    topics: tuple[str, ...]

    def __new__(cls, text: str, kind: Kind = "remark", place: str = "", topics: Iterable[str] = ()) -> Self:
        note = super().__new__(cls, QUESTION_PREFIX + text if kind == "question" else text)
        note.text, note.kind, note.place, note.topics = str(text), kind, place, tuple(topics)
        return note

    def __reduce__(self) -> tuple[Any, ...]:
        return Note, (self.text, self.kind, self.place, self.topics)


def questions(notes: Iterable[Note]) -> list[Note]:
    """The notes that ask the user to check something."""
    return [note for note in notes if note.kind == "question"]


def statements(notes: Iterable[Note]) -> list[Note]:
    """The assumptions and remarks."""
    return [note for note in notes if note.kind != "question"]


def without_topics(notes: Iterable[Note], *topics: str) -> tuple[Note, ...]:
    """The notes that are about none of these topics."""
    return tuple(note for note in notes if set(topics).isdisjoint(note.topics))


# The first release stored only a note's words. These are its wordings, so they never change.
_OLD_REMARKS = re.compile(
    r"Edited by hand|Already overdue|There are no due dates|A made-up shop|The paper's own|Made by the paper's"
    r"|Not used|.*: not used: "
)
_OLD_TOPICS = {
    DUE_DATES: re.compile("due date|weigh|overdue"),
    NO_DUE_DATES: re.compile("^There are no due dates"),
    CALENDAR: re.compile("plan starts|plan's start|no unit for"),
    EDITED: re.compile("^Edited by hand"),
}


def as_note(note: str) -> Note:
    """A note as it enters a shop. A plain string, from an old file or a caller, gets its kind here, once."""
    if isinstance(note, Note):
        return note
    words = str(note)
    text = words.removeprefix(QUESTION_PREFIX)
    kind: Kind = "question" if text != words else "remark" if _OLD_REMARKS.match(text) else "assumption"
    return Note(text, kind, topics=(topic for topic, wording in _OLD_TOPICS.items() if wording.search(text)))

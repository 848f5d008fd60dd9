"""One piece of background work, and its commonest kind: solving some requests in the pool."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, wait
from enum import Enum, auto
from typing import NamedTuple

from jssp_core.model.wording import duration_text
from jssp_core.solvers.pool import Ticket
from jssp_core.solvers.request import Request, Result
from jssp_core.solvers.run import share_done

Results = list[Result | None]  # None for a request that has no schedule yet.


class Ending(Enum):
    """How work is ended early."""

    STOP = auto()  # Keep the best so far.
    CANCEL = auto()  # Keep nothing.
    PAUSE = auto()  # Stay unfinished in the workspace, to be resumed at the next visit.


class Interrupted(Exception):
    """Raised by `Work.perform` when it ends with no result to keep."""


class Progress(NamedTuple):
    """`share` runs from 0 to 1. `phase` is "compiling", "waiting" or "running".

    `detail` is a few plain words on how far the work is, or while it is compiling, the algorithm's title.
    """

    share: float = 0.0
    detail: str = ""
    phase: str = "running"


class Work(ABC):
    """Give it to a `Runner`, once. A new kind needs only `perform` and `progress`.

    `halt` is set, and `ending` says why, when it is asked to end early. `title` names it in a message of failure.
    """

    title = "The work"

    def __init__(self) -> None:
        self.ending: Ending | None = None
        self.halt, self.ended = threading.Event(), threading.Event()

    @property
    def done(self) -> bool:
        """True once its result is kept and saved, so that a page which sees this finds the result too."""
        return self.ended.is_set()

    def wait(self, seconds: float | None = None) -> bool:
        """Returns whether it is done, after at most `seconds`."""
        return self.ended.wait(seconds)

    def begin(self) -> None:  # noqa: B027
        """Called before `perform`, by the thread that starts the work. It must not take long."""

    @abstractmethod
    def perform(self) -> None:
        """Does the work and keeps its result, on a thread of its own. It must return soon after `halt` is set.

        It never calls Streamlit or its own runner. Raises Interrupted if there is nothing to keep, and InputError
        with a message for the visitor.
        """

    @abstractmethod
    def progress(self) -> Progress:
        """How far it is. Safe from any thread."""

    def interrupt(self, ending: Ending) -> None:
        """Asks `perform` to return."""
        self.ending = ending
        self.halt.set()

    def note_unfinished(self) -> None:  # noqa: B027
        """Saves what it takes to resume. Called at the start, in case the server dies, and again at a pause."""

    def forget_unfinished(self) -> None:  # noqa: B027
        """Deletes what `note_unfinished` saved."""


class Solving(Work):
    """Solves `requests`, each through `submit`, and gives their results to `keep`: after Stop, the best so far."""

    title = "The run"

    def __init__(
        self,
        requests: Sequence[Request],
        submit: Callable[[Request], Ticket],
        keep: Callable[[Results], None] = lambda _: None,
    ) -> None:
        super().__init__()
        self.requests = requests
        self.tickets: list[Ticket] = []
        self._submit, self._keep = submit, keep

    @property
    def latest(self) -> Results:
        """For each request, the best so far or the result."""
        return [ticket.latest for ticket in self.tickets] or [None] * len(self.requests)

    def begin(self) -> None:
        self.tickets = [self._submit(request) for request in self.requests]

    def perform(self) -> None:
        try:
            for ticket in wait(self.tickets, return_when=FIRST_EXCEPTION).done:
                if not ticket.cancelled():
                    ticket.result()  # Raises the error of a run that failed.
        finally:
            for ticket in self.tickets:
                ticket.cancel()
        results = self.latest
        complete = all(result and result.stopped_by != "user" for result in results)
        if self.ending is Ending.CANCEL or not (complete or self.ending is Ending.STOP):
            raise Interrupted
        self._keep(results)

    def interrupt(self, ending: Ending) -> None:
        super().interrupt(ending)
        for ticket in self.tickets:
            ticket.stop()

    def progress(self) -> Progress:
        """That of the first request that is not done."""
        ticket = next((ticket for ticket in self.tickets if not ticket.done()), None)
        if ticket is None:
            return Progress(1.0)
        if (latest := ticket.latest) is None:
            phase = ticket.phase
            return Progress(0.0, ticket.request.title if phase == "compiling" else "", phase)
        generation = f"generation {latest.generations:,}, " if latest.request.settings.counts_generations else ""
        return Progress(share_done(latest), f"{generation}{duration_text(latest.seconds)}")

"""Runs one piece of background work at a time, whichever tab or thread asks."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Generic, TypeVar

from jssp_core.background.work import Ending, Interrupted, Work
from jssp_core.model import InputError

Kind = TypeVar("Kind", bound=Work)


class Runner(Generic[Kind]):
    """Each method that ends work returns when that work is done and saved. So a result never arrives late.

    `last` is the work that was started last, and `problem` tells the visitor what went wrong with it, if anything.
    Hold `lock` to look and then act in one step, as in "start unless something is under way".
    """

    def __init__(self) -> None:
        self.last: Kind | None = None
        self.problem = ""
        self.lock = threading.RLock()
        self._closed = False

    @property
    def current(self) -> Kind | None:
        """The work under way. A page reads this once and before any result, since the work may end at any moment."""
        work = self.last
        return None if work is None or work.done else work

    def start(self, work: Kind, ending: Ending = Ending.STOP) -> None:
        """Starts `work`, after ending any other in the way that `ending` says. A closed runner starts nothing."""
        with self.lock:
            self._end(ending)
            if self._closed:
                work.ended.set()
                return
            self.problem = ""
            with self.noting_problems(work.title):  # Work that cannot be saved still runs.
                work.note_unfinished()
            work.begin()
            threading.Thread(target=self._perform, args=[work], name="jssp-background", daemon=True).start()
            self.last = work

    def stop(self) -> None:
        """Ends the work under way, if any, and keeps its best so far."""
        self._end(Ending.STOP)

    def cancel(self) -> None:
        """Ends the work under way, if any, and keeps nothing of it."""
        self._end(Ending.CANCEL)

    def close(self) -> None:
        """Pauses the work under way, which stays unfinished in the workspace, and refuses any more."""
        with self.lock:
            self._closed = True
            self._end(Ending.PAUSE)

    @contextmanager
    def noting_problems(self, title: str) -> Iterator[None]:
        """Turns an error into `problem`. One that is not the visitor's to mend is logged, as `title` having failed."""
        try:
            yield
        except InputError as error:
            self.problem = str(error)
        except Exception:
            self.problem = f"{title} failed unexpectedly. The server's log has the details."
            logging.getLogger(__name__).exception("%s failed", title)

    def _end(self, ending: Ending) -> None:
        with self.lock:
            if work := self.current:
                work.interrupt(ending)
                work.wait()

    def _perform(self, work: Work) -> None:
        paused = False
        try:
            with self.noting_problems(work.title):
                try:
                    work.perform()
                except Interrupted:
                    paused = work.ending in (Ending.PAUSE, None)  # None: the pool was closed under it.
            # Work that failed is forgotten too, or it would fail again at every visit.
            with self.noting_problems(work.title), suppress(InputError):
                work.note_unfinished() if paused else work.forget_unfinished()
        finally:
            work.ended.set()

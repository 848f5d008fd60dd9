"""A visitor's studies: the one that each view shows, and the threads that carry them on."""

import logging
import threading
import time
from contextlib import suppress
from functools import partial

from jssp_core.model import InputError
from jssp_core.model.wording import counted, duration_text
from jssp_core.solvers.compiling import is_compiled
from jssp_core.solvers.request import Request
from jssp_core.store.studies import StudyStore
from jssp_core.study.cost import CostModel, share_left
from jssp_core.study.design import Design
from jssp_core.study.records import Study
from jssp_core.study.running import Workers, run_study
from jssp_core.ui.state.server import visitor
from jssp_core.ui.state.visitor import Visitor

# Tighter than the command's limits, because a class shares the server.
MAX_RUNS = 5_000
MAX_OPERATIONS = 100_000  # In all of a study's shops together.
MAX_SOLVING_SECONDS = 4 * 3_600


class OpenStudy:
    """A study in memory. While it is `running`, a thread feeds its runs to the pool and saves each as it ends."""

    def __init__(self, owner: Visitor, pace: CostModel, number: int, title: str, study: Study) -> None:
        self.number, self.title, self.study = number, title, study
        self.problem = ""
        self._owner, self._pace, self._store = owner, pace, StudyStore(owner.workspace)
        self._halt = threading.Event()
        self._thread: threading.Thread | None = None
        self._guesses = pace.seconds(study.design)
        self._began = time.monotonic(), 1.0

    @property
    def running(self) -> bool:
        return self._thread is not None and self._thread.is_alive()

    @property
    def compiling(self) -> bool:
        return not self.study.count and not is_compiled(
            Request(self.study.design.shops[0], self.study.design.algorithms[0])
        )

    @property
    def share_left(self) -> float:
        return share_left(self.study, self._guesses)

    @property
    def seconds_left(self) -> float:
        """By the clock once some runs are in, so that waiting for turns counts too."""
        (since, left_then), left = self._began, self.share_left
        if (left_then - left) * self.study.design.size < 2 * self._owner.pool.cores:
            return left * self._pace.total(self.study.design) / self._owner.pool.cores
        return (time.monotonic() - since) * left / (left_then - left)

    def start(self) -> None:
        if not self.running:
            self._store.note(self.number, going=True)
            self._halt.clear()
            self.problem, self._began = "", (time.monotonic(), self.share_left)
            self._thread = threading.Thread(target=self._work, name="jssp-study", daemon=True)
            self._thread.start()

    def stop(self) -> None:
        self._halt.set()
        self.wait()

    def wait(self, seconds: float | None = None) -> None:
        if self._thread:
            self._thread.join(seconds)

    def _work(self) -> None:
        workers = Workers(partial(self._owner.submit, bulk=True), 2 * self._owner.pool.cores)
        try:
            run_study(self.study, workers, partial(self._store.add, self.number), self._halt)
        except InputError as error:
            self.problem = str(error)
        except Exception:
            self.problem = "A run failed unexpectedly. The server's log has the details."
            logging.getLogger(__name__).exception("A study failed")
        self._pace.learn(self.study)
        if not self._owner.gone:  # Otherwise it goes on when they return.
            with suppress(InputError):
                self._store.note(self.number, going=False)


class Desk:
    """Each view has one study open, so the views bound how many threads and records a visitor can hold."""

    def __init__(self, owner: Visitor) -> None:
        self.store, self.pace = StudyStore(owner.workspace), CostModel()
        self._owner = owner
        self._open: dict[str, OpenStudy | None] = {}
        self._lock = threading.RLock()
        for view in {head["view"] for head in self.store.heads().values() if head.get("going")}:
            with suppress(InputError):
                self.shown(view)

    def titles(self, view: str) -> dict[int, str]:
        """By number, newest first."""
        return {number: head["title"] for number, head in reversed(self.store.heads().items()) if head["view"] == view}

    def is_new(self, view: str) -> bool:
        return view not in self._open and not self.titles(view)

    def shown(self, view: str) -> OpenStudy | None:
        """At first the one that was opened last, which goes on if it was interrupted."""
        with self._lock:
            if view not in self._open and (numbers := self.titles(view)):
                heads = self.store.heads()
                latest = max(numbers, key=lambda number: heads[number]["opened"])
                self._open[view] = None
                opened = self.reopen(view, latest)
                if heads[latest].get("going"):
                    opened.start()
            return self._open.get(view)

    def cost(self, design: Design) -> tuple[str, str]:
        """Such as "40 runs" and "about 4 s"."""
        seconds = self.pace.total(design) / min(self._owner.pool.cores, design.size)
        return counted(design.size, "run"), f"about {duration_text(seconds, rough=True)}"

    def check(self, design: Design) -> None:
        design.require_at_most(MAX_RUNS)
        require_small_enough(sum(shop.size for shop in design.shops))
        if (seconds := self.pace.total(design)) > MAX_SOLVING_SECONDS:
            raise InputError(
                f"That is about {duration_text(seconds, rough=True)} of solving; the limit for a study here is "
                f"{duration_text(MAX_SOLVING_SECONDS, rough=True)}. Ask for less, or use the command, jssp compare."
            )

    def begin(self, view: str, title: str, design: Design) -> None:
        self.check(design)
        with self._lock:
            self._open.setdefault(view, None)
            self._show(view, self.store.create(view, title, design), title, Study(design)).start()

    def reopen(self, view: str, number: int) -> OpenStudy:
        with self._lock:
            if (shown := self._open.get(view)) and shown.number == number:
                return shown
            study = self.store.load(number)
            self.pace.learn(study)
            with suppress(InputError):
                self.store.note(number, opened=time.time())
            return self._show(view, number, self.titles(view)[number], study)

    def carry_on(self, view: str) -> None:
        with self._lock:
            if shown := self.shown(view):
                shown.start()

    def delete(self, view: str, number: int) -> None:
        with self._lock:
            if (shown := self._open.get(view)) and shown.number == number:
                shown.stop()
                self._open[view] = None
            self.store.delete(number)

    def pause(self) -> None:
        for shown in filter(None, list(self._open.values())):
            shown.stop()

    def _show(self, view: str, number: int, title: str, study: Study) -> OpenStudy:
        if before := self._open.get(view):
            before.stop()
        opened = self._open[view] = OpenStudy(self._owner, self.pace, number, title, study)
        return opened


def require_small_enough(operations: int) -> None:
    if operations > MAX_OPERATIONS:
        raise InputError(f"These shops have {operations:,} operations in all; the limit here is {MAX_OPERATIONS:,}.")


def desk() -> Desk:
    return visitor().held("studies", Desk)

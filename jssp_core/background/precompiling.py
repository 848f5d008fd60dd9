"""Compiles every kernel ahead of need: for `jssp compile`, and in the background when a server starts."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from jssp_core.genetic.decoders import decode
from jssp_core.model import Schedule
from jssp_core.planning.changes import RushOrder
from jssp_core.planning.plan import Plan
from jssp_core.runtime.algorithm import sample_shop
from jssp_core.runtime.kernel import compiled_marker
from jssp_core.search.paths import critical_arcs, swapped
from jssp_core.solvers.compiling import compile_for
from jssp_core.solvers.request import Request

_started = threading.Event()


def _algorithm(name: str, objective: str, classic: bool) -> None:
    compile_for(Request(sample_shop(classic), name, objective))


def _sample_schedule(classic: bool) -> Schedule:
    shop = sample_shop(classic)
    return decode(shop, (shop.job_of + 1).tolist(), "semi-active")


def _scenarios(classic: bool) -> None:
    RushOrder(order="Rush", steps=(("M1", 1),), priority=1).applied_to(Plan(_sample_schedule(classic)).retimed(), 0.0)


def _lessons() -> None:
    schedule = _sample_schedule(classic=True)
    swapped(schedule, critical_arcs(schedule)[0])


_GA, _AUTO = partial(_algorithm, "mltga2", "twt"), partial(_algorithm, "auto", "twt")
_LATER: dict[str, Callable[[bool], None]] = {
    "Plan's scenarios": _scenarios,
    "Auto's tabu search": partial(_algorithm, "auto", "makespan"),
    "GLS": partial(_algorithm, "gls", "twt"),
    "HEA": partial(_algorithm, "hea", "twt"),
}
# In the order in which people need them. Each kernel has one form for classic shops, and one for all others.
STEPS: dict[str, Callable[[], None]] = {
    "the GAs and the rules, for classic shops": partial(_GA, True),
    "Auto, for classic shops": partial(_AUTO, True),
    "Auto, for real shops": partial(_AUTO, False),
    "the GAs, for real shops": partial(_GA, False),
    "the lessons": _lessons,
    **{f"{title}, for classic shops": partial(step, True) for title, step in _LATER.items()},
    **{f"{title}, for real shops": partial(step, False) for title, step in _LATER.items()},
}


def compile_all(skip: int = 0) -> Iterator[str]:
    """Yields the title of each of the `STEPS` before it compiles it."""
    for title, step in list(STEPS.items())[skip:]:
        yield title
        step()
    with suppress(OSError):
        compiled_marker().touch()


def start_compiling() -> None:
    """For a server: compiles the first step on a thread, and then the others in a process of their own.

    Compiling holds the GIL, so on a thread all of it would slow pages and timed runs for minutes.
    """
    if _started.is_set():
        return
    _started.set()
    threading.Thread(target=_compile_in_order, name="jssp-compile", daemon=True).start()


def _compile_in_order() -> None:
    """The rest waits for the first step, which would otherwise have to share the cores with it."""
    next(iter(STEPS.values()))()
    if not compiled_marker().exists():
        _compile_rest_elsewhere()


def _compile_rest_elsewhere() -> None:
    command, quiet, home = [sys.executable, "-m", __name__], subprocess.DEVNULL, Path(__file__).parents[2]
    with (
        suppress(OSError),
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, cwd=home) as child,
    ):
        child.wait()


def _end_with_parent() -> None:
    """Standard input is a pipe, which closes however the server ends."""
    os.read(0, 1)
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)
    list(compile_all(skip=1))

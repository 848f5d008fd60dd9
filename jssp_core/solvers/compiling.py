"""Compiles kernels, or loads them from the cache: before a run's clock starts, or all of them ahead of need."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from jssp_core.genetic.decoders import decode
from jssp_core.runtime.algorithm import sample_shop
from jssp_core.runtime.kernel import compiled_marker
from jssp_core.search.paths import critical_arcs, swapped
from jssp_core.solvers.presets import title_of
from jssp_core.solvers.request import Request

# As people need them: Solve's first chart, Plan, and then the rest. Between them they call every algorithm's kernels.
# Each kernel has one form for classic shops (True here) and one for all others.
IN_ORDER_OF_NEED = (
    ("mltga2", True),
    ("auto", True),
    ("auto", False),
    ("mltga2", False),
    *((name, classic) for classic in (True, False) for name in ("gls", "hea")),
)
STEPS = len(IN_ORDER_OF_NEED) + 1

_lock = threading.Lock()
_compiled: set[object] = set()
_titles: list[str] = []
_started = threading.Event()


def is_compiled(request: Request) -> bool:
    return _kernels_of(request) in _compiled


def compile_for(request: Request) -> None:
    """Returns when the request can run without a pause."""
    if is_compiled(request):
        return
    with _lock:
        if not is_compiled(request):
            _titles.append(request.title)
            try:
                request.settings.compile(sample_shop(request.shop.is_classic))
            finally:
                _titles.clear()
            _compiled.add(_kernels_of(request))


def now_compiling() -> str:
    """The algorithm that this process is compiling or loading, or "" if there is none."""
    return "".join(_titles)


def compile_all(skip: int = 0) -> Iterator[str]:
    """Yields the name of each of the `STEPS` before it compiles it."""
    for algorithm, classic in IN_ORDER_OF_NEED[skip:]:
        yield f"{title_of(algorithm)} for {'classic' if classic else 'real'} shops"
        compile_for(Request(sample_shop(classic), algorithm))
    yield "the lessons"
    shop = sample_shop()
    schedule = decode(shop, [job + 1 for job in shop.job_of.tolist()], "semi-active")
    swapped(schedule, critical_arcs(schedule)[0])
    with suppress(OSError):
        compiled_marker().touch()


def start_compiling() -> None:
    """For a server: compiles the first algorithm on a thread, and the others in a process of their own.

    Compiling holds the GIL, so on a thread all of it would slow pages and timed runs for a minute.
    """
    if _started.is_set():
        return
    _started.set()
    first = Request(sample_shop(), IN_ORDER_OF_NEED[0][0])
    threading.Thread(target=compile_for, args=[first], name="jssp-compile", daemon=True).start()
    if not compiled_marker().exists():
        threading.Thread(target=_compile_rest_elsewhere, name="jssp-compile-rest", daemon=True).start()


def _kernels_of(request: Request) -> object:
    """Switches can bring in more kernels; numbers and choices do not."""
    switches = frozenset(name for name, value in request.settings if value is True)
    return type(request.settings), switches, request.shop.is_classic


def _compile_rest_elsewhere() -> None:
    command, quiet = [sys.executable, "-m", __name__], subprocess.DEVNULL
    with (
        suppress(OSError),
        subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, cwd=Path(__file__).parents[2]
        ) as child,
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

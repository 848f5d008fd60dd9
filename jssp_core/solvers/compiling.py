"""Compiles a request's kernels, or loads them from the cache, before its clock starts."""

import threading

from jssp_core.runtime.algorithm import sample_shop
from jssp_core.solvers.request import Request

_lock = threading.Lock()
_compiled: set[object] = set()


def is_compiled(request: Request) -> bool:
    return _kernels_of(request) in _compiled


def compile_for(request: Request) -> None:
    """Returns when the request can run without a pause."""
    if (needed := _kernels_of(request)) in _compiled:
        return
    with _lock:
        if needed not in _compiled:
            _, classic, kernels = needed
            request.settings.compile(sample_shop(classic), kernels)
            _compiled.add(needed)


def _kernels_of(request: Request) -> tuple[type, bool, object]:
    return type(request.settings), request.shop.is_classic, request.settings.kernels(request.shop, request.objective)

"""The `@kernel` decorator: compile with Numba, release the GIL, and cache on disk."""

import hashlib
import logging
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial, wraps
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
import platformdirs
from numba.core.errors import NumbaError
from numba.extending import overload, register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])
Value = TypeVar("Value")
# Unsigned, so that Numba need not check every look-up for a negative index.
Index: Any = np.uint32
_PACKAGE = Path(__file__).parent.parent


def _known_options(wanted: dict[str, Any]) -> dict[str, Any]:
    """Those of Numba's undocumented options that this release has. Without them kernels are only slower."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in wanted.items() if hasattr(CPUTargetOptions, name)}


# Without reference counting (`_nrt`) a kernel cannot allocate, so its caller owns every array.
_OPTIONS = {"error_model": "numpy", **_known_options({"_nrt": False, "no_cfunc_wrapper": True})}


def inline_kernel(function: Function) -> Function:
    """Compiled into the kernels that call it. It gets no entry from Python, which would take long to compile."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def shop_kernel(classic: Callable[..., Any]) -> Callable[[Callable[..., Value]], Callable[..., Value]]:
    """An inline kernel in two forms. Its first argument, the shop's arrays, decides which one is compiled in.

    The decorated function serves `GeneralArrays`, and `classic` serves `ClassicArrays`, which have no `hours`.
    """

    def decorate(general: Callable[..., Value]) -> Callable[..., Value]:
        classic.__qualname__ = f"{general.__qualname__}_classic"  # Numba names its code after this.

        @wraps(general)
        def either(shop: Any, *others: Any) -> Value:
            return (general if hasattr(shop, "hours") else classic)(shop, *others)

        def form(*types: Any) -> Any:
            return general if "hours" in types[0].fields else classic

        overload(either, jit_options={"forceinline": True, **_OPTIONS}, strict=False)(form)
        return either

    return decorate


def kernel(function: Function) -> Function:
    dispatcher = numba.njit(function, nogil=True, **_OPTIONS)
    others_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_cache_folder(Path(function.__code__.co_filename), others_folder))
    try:
        dispatcher.enable_caching()
    except RuntimeError:
        pass  # Nowhere is writable, so each start compiles afresh.
    else:
        dispatcher.compile = partial(_compile_despite_cache, dispatcher, dispatcher.compile)
    finally:
        numba.config.CACHE_DIR = others_folder
    return dispatcher


def compiled_marker() -> Path:
    """A file that stands for "every kernel is in the cache", for this copy of the code and these releases."""
    stamps = [(path, path.stat().st_mtime_ns) for path in sorted(_PACKAGE.rglob("*.py")) if _has_kernels(path)]
    return _root(numba.config.CACHE_DIR) / f"all-{_digest(repr((stamps, numba.__version__, sys.version)))}"


def _compile_despite_cache(dispatcher: Any, compile_for: Callable[[Any], Any], signature: Any) -> Any:
    """A damaged cache file is deleted. If the cache cannot be written, the kernel is compiled all the same."""
    for _ in range(2):  # The first try may fail to read, and the second to write.
        try:
            entry = compile_for(signature)
            # Two processes that save at the same moment can leave one signature's code under another's name.
            if not isinstance(signature, tuple) or signature in dispatcher.signatures:
                return entry
        except NumbaError:
            raise
        except Exception as error:
            logging.getLogger(__name__).info("The cache of %s failed: %r", dispatcher.__name__, error)
        module = dispatcher.__module__.rpartition(".")[2]
        with suppress(OSError):
            for path in Path(dispatcher.stats.cache_path).glob(f"{module}.{dispatcher.__name__}-*"):
                path.unlink()
    return compile_for(signature)


@cache
def _cache_folder(module: Path, root: str) -> Path:
    """Numba misses a change in a kernel that is called from another file, so the folder's name hashes those files."""
    sources = {Path(__file__), module}
    unread = [module]
    while unread:
        for name in re.findall(r"^from jssp_core\.([\w.]+) import", _source(unread.pop()), re.MULTILINE):
            imported = _PACKAGE.joinpath(*name.split(".")).with_suffix(".py")
            if imported not in sources and _has_kernels(imported):
                sources.add(imported)
                unread.append(imported)
    return _root(root) / _digest("".join(map(_source, sorted(sources))))


def _root(chosen: str) -> Path:
    return Path(chosen or platformdirs.user_cache_dir("job-shop-lab", appauthor=False))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _has_kernels(module: Path) -> bool:
    return "jssp_core.runtime.kernel" in _source(module)


@cache
def _source(module: Path) -> str:
    return module.read_text(encoding="utf-8") if module.is_file() else ""

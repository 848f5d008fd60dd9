"""The one error that users are meant to see, and the checks of arguments that raise it."""

import math
import reprlib
from collections.abc import Collection, Iterable
from typing import Any, TypeVar

from jssp_core.model.limits import MAX_NUMBER

Item = TypeVar("Item")


class InputError(ValueError):
    """A file, setting or request that cannot be used. The message names the cause and the place."""


class ShopError(InputError):
    """A fault in one row of a shop's tables, so that a reader can add where that row is in the file.

    `table` is "operations", "machines", "changeovers" or "exceptions". `index` counts from 0, and operations are
    numbered job by job.
    """

    def __init__(self, message: str, table: str = "", index: int = 0) -> None:
        super().__init__(message)
        self.table, self.index = table, index


def require_known(kind: str, name: str, known: Collection[str]) -> None:
    if not isinstance(name, str) or name not in known:
        raise InputError(f"There is no {kind} '{name}'. Choose from: {', '.join(known)}.")


def require_type(what: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be a jssp.{kind.__name__}, not {describe(value)}.")


def as_tuple(what: str, values: Iterable[Item]) -> tuple[Item, ...]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, not {describe(values)}.")
    return tuple(values)


def require_text(what: str, value: object, *, optional: bool = False) -> None:
    if not isinstance(value, str) or not (value or optional):
        raise InputError(f"{what} must be some text, not {value!r}.")


def require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"The shop has {count:,} {what}; the limit is {limit:,}.")


def checked_number(value: Any, what: str, *, signed: bool = False) -> float:
    try:
        checked = float(value) + 0.0
    except (TypeError, ValueError, OverflowError):
        checked = math.nan
    if math.isnan(checked):
        raise InputError(f"{what} must be a number, not {value!r}.")
    if abs(checked) > MAX_NUMBER:
        raise InputError(f"{what} is {checked:g}; the limit is {MAX_NUMBER:g}.")
    if checked < 0 and not signed:
        raise InputError(f"{what} is {checked:g}, and cannot be negative.")
    return checked


def describe(value: object) -> str:
    """A wrong argument, short enough for a message."""
    return "a function" if callable(value) else reprlib.repr(value)

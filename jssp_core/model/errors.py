"""The one error that users are meant to see, and the checks of arguments that raise it."""

import reprlib
from collections.abc import Collection, Iterable
from typing import TypeVar

Item = TypeVar("Item")


class InputError(ValueError):
    """A file, setting or request that cannot be used. The message names the cause and the place."""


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


def describe(value: object) -> str:
    """A wrong argument, short enough for a message."""
    return "a function" if callable(value) else reprlib.repr(value)

"""Controls that keep their values across pages, refreshes and restarts."""

import logging
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from jssp_core.ui.state.server import visitor

_PREFIX = "kept."
_LATEST = "controls.latest"


def kept(name: str) -> dict[str, Any]:
    """Arguments for a widget: `st.slider("Runs", 1, 20, **kept("compare.runs"))`. Its value must fit in JSON."""
    key, saved = _PREFIX + name, visitor().controls
    if key not in st.session_state and name in saved:
        st.session_state[key] = saved[name]
    st.session_state[_LATEST] = name
    return {"key": key, "persist_state": "session"}


@contextmanager
def resetting_bad_controls() -> Iterator[None]:
    """If the control that was last used cannot take its saved value, drops that value and draws the page again.

    Only the widget knows what it takes, so a workspace file's values cannot be checked when it comes in.
    """
    try:
        yield
    except Exception as error:
        *_, (frame, _) = traceback.walk_tb(error.__traceback__)
        name, saved = st.session_state.get(_LATEST), visitor().controls
        refused = isinstance(error, TypeError) or frame.f_globals["__name__"].startswith("streamlit.")
        if not refused or name not in saved:
            raise
        logging.getLogger(__name__).warning("Reset the control %s: %r", name, error)
        st.session_state.pop(f"{_PREFIX}{name}", None)
        visitor().keep_controls({other: value for other, value in saved.items() if other != name})
        st.rerun()


def kept_value(name: str, default: Any = None) -> Any:
    """A control's value, wherever it is shown."""
    st.session_state[_LATEST] = name
    return st.session_state.get(_PREFIX + name, visitor().controls.get(name, default))


def set_kept(name: str, value: Any) -> None:
    """In a callback, or before the control is drawn."""
    st.session_state[_PREFIX + name] = value


def controls_under(prefix: str) -> dict[str, Any]:
    in_this_tab = {
        key.removeprefix(_PREFIX): list(value) if isinstance(value, tuple) else value
        for key, value in st.session_state.to_dict().items()
        if key.startswith(_PREFIX) and _fits_in_json(value)
    }
    return {name: value for name, value in (visitor().controls | in_this_tab).items() if name.startswith(prefix)}


def replace_controls(prefix: str, values: dict[str, Any]) -> None:
    """Controls under the prefix that `values` does not name go back to their defaults."""
    for name in controls_under(prefix):
        st.session_state.pop(_PREFIX + name, None)
    others = {name: value for name, value in visitor().controls.items() if not name.startswith(prefix)}
    visitor().keep_controls(others | values)


def save_controls() -> None:
    visitor().keep_controls(controls_under(""))


def _fits_in_json(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return all(map(_fits_in_json, value))
    return value is None or isinstance(value, str | int | float)


def was_pressed(key: str) -> bool:
    """Whether the button with this key was just pressed. Unlike the button's own value, known before it is drawn.

    A callback would not do: its arguments date from the page's last run, and miss a value typed just before the click.
    """
    return bool(st.session_state.get(key))

"""The current shop, and the shops that a visitor can choose from."""

import os
from functools import partial
from pathlib import Path

import streamlit as st

from jssp_core.model import Instance
from jssp_core.model.wording import counted
from jssp_core.shops.library import Entry, built_in, library
from jssp_core.store.records import shop_key
from jssp_core.ui.state.controls import kept_value
from jssp_core.ui.state.server import visitor
from jssp_core.ui.widgets.text import plain, toast_errors


def current_shop() -> Instance:
    return visitor().shop


def shop_choices() -> dict[str, Entry]:
    """The visitor's own shops by their keys, newest first, and then the library's by name."""
    records, folder = visitor().records, os.environ.get("JSSP_LIBRARY")
    listed = library(Path(folder) if folder else None)
    own = {
        key: Entry(title, partial(records.shop, key))
        for key, title in reversed(records.shop_titles().items())
        if _library_name(key, title, listed) is None
    }
    return own | listed


def current_choice() -> str:
    """The current shop's key in `shop_choices`."""
    shop = current_shop()
    return _library_name(shop_key(shop), shop.name, library()) or shop_key(shop)


def shop_picker() -> Instance:
    choices = shop_choices()
    st.session_state["shop-picker"] = current_choice()
    st.selectbox(
        "Shop",
        list(choices),
        format_func=lambda key: choices[key].title,
        key="shop-picker",
        on_change=lambda: toast_errors(lambda: visitor().use_shop(choices[st.session_state["shop-picker"]].load())),
        help="Your own shops and the library. Generate, upload or edit one on the Shop page.",
    )
    return current_shop()


def important_jobs(shop: Instance) -> frozenset[int]:
    """The places of the jobs that stand out in charts: by weight, unless the visitor picked others."""
    picked = kept_value(important_key(shop))
    return shop.important if picked is None else frozenset(picked)


def important_key(shop: Instance) -> str:
    return f"important.{shop.fingerprint}"


def shop_line(shop: Instance) -> str:
    """Markdown that names a shop."""
    return f"{plain(shop.name)} ({counted(len(shop.jobs), 'job')}, {counted(len(shop.machines), 'machine')})"


def _library_name(key: str, name: str, listed: dict[str, Entry]) -> str | None:
    """The library's name for a saved shop that is a built-in one, so that the list shows it only once."""
    name = name.split(" (")[0]
    return name if name in listed and ":" not in name and shop_key(built_in(name)) == key else None

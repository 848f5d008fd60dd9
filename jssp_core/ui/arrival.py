"""A visitor's arrival on any page: their cookie, a lecturer's link, and work that was left unfinished."""

import streamlit as st

from jssp_core.model import InputError
from jssp_core.store.links import open_link
from jssp_core.ui.state.controls import replace_controls
from jssp_core.ui.state.runs import single_runs
from jssp_core.ui.state.server import COOKIE, server, token, visitor
from jssp_core.ui.state.studies import desk
from jssp_core.ui.widgets.text import plain, show_error

LINK_PARAMETER = "copy"
_COOKIE_SECONDS = 400 * 24 * 3_600  # The longest that browsers allow. Each visit renews it.


def welcome() -> None:
    _leave_cookie()
    if code := st.query_params.get(LINK_PARAMETER):
        del st.query_params[LINK_PARAMETER]
        _take_copy(code)
    if warning := server().database.warning:
        st.warning(plain(warning), icon=":material/save:")
    single_runs()
    desk()


def _leave_cookie() -> None:
    cookie = f"{COOKIE}={token()}; path=/; max-age={_COOKIE_SECONDS}; SameSite=Strict"
    script = f'document.cookie = "{cookie}" + (location.protocol === "https:" ? "; Secure" : "");'
    st.container(key="frame-script").html(f"<script>{script}</script>", unsafe_allow_javascript=True)


def _take_copy(code: str) -> None:
    try:
        shop, controls = open_link(server().database, code)
        visitor().use_shop(shop)
    except InputError as error:
        show_error(error)
        return
    replace_controls("solve.", controls)
    single_runs().show_nothing()
    st.toast("You now have your own copy of this shop and its settings.", icon=":material/content_copy:")

"""What a server has once: the database, the pool, and the visitors who are present."""

import logging
import sys
import threading
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from jssp_core.solvers.pool import Pool
from jssp_core.store.database import Database, data_folder
from jssp_core.store.workspace import Workspace, is_token, new_token
from jssp_core.ui.state.visitor import Visitor

COOKIE = "jssp_workspace"
AWAY_SECONDS = 120
_ROUND_SECONDS = 10
_TOKEN = "lab.token"
# Not in Streamlit's resource cache, which any browser can ask to clear.
_servers: dict[Path, "ServerState"] = {}
_opening = threading.Lock()


class ServerState:
    def __init__(self, folder: Path, pool: Pool) -> None:
        self.database = Database(folder)
        self._pool = pool
        self._lock = threading.RLock()
        self._visitors: dict[str, Visitor] = {}
        self._tabs: dict[str, dict[str, float]] = {}  # By token and session: when it was last known to be open.

    def visitor(self, token: str, session: str) -> Visitor:
        with self._lock:
            if token not in self._visitors:
                self._visitors[token] = Visitor(Workspace(self.database, token), self._pool)
            self._tabs.setdefault(token, {})[session] = time.monotonic()
            return self._visitors[token]

    def evict(self, token: str) -> None:
        """Pauses the visitor's work and frees its memory. Their next page finds everything in the workspace."""
        with self._lock:
            self._tabs.pop(token, None)
            if visitor := self._visitors.pop(token, None):
                visitor.leave()

    def evict_absent(self, is_open: Callable[[str], bool], now: float) -> None:
        with self._lock:
            for token, tabs in list(self._tabs.items()):
                seen = {session: now if is_open(session) else last for session, last in tabs.items()}
                self._tabs[token] = {session: last for session, last in seen.items() if now - last < AWAY_SECONDS}
                if not self._tabs[token]:
                    self.evict(token)


def token() -> str:
    if _TOKEN not in st.session_state:
        cookie = st.context.cookies.get(COOKIE)
        st.session_state[_TOKEN] = cookie if is_token(cookie) else new_token()
    return st.session_state[_TOKEN]


def visitor() -> Visitor:
    """Whoever this script is running for. Hand it to a background thread; do not call this there."""
    context = get_script_run_ctx()
    return server().visitor(token(), context.session_id if context else "")


def start_afresh() -> None:
    """Forgets all that is in memory about this visitor, after their workspace was replaced or deleted."""
    own = token()
    server().evict(own)
    for key in list(st.session_state):
        if not str(key).startswith(("lab.", "frame.")):
            del st.session_state[key]


def server() -> ServerState:
    folder = data_folder()
    with _opening:
        if folder not in _servers:
            _servers[folder] = ServerState(folder, _shared_pool())
            if runtime.exists():
                threading.Thread(target=_make_rounds, args=[_servers[folder]], name="jssp-rounds", daemon=True).start()
        return _servers[folder]


@cache
def _shared_pool() -> Pool:
    # A solver needs the GIL back after each kernel, and by default would wait 5 ms for it behind every page.
    sys.setswitchinterval(0.001)
    return Pool()


def _make_rounds(server: ServerState) -> None:
    while True:
        time.sleep(_ROUND_SECONDS)
        try:
            if runtime.exists():
                server.evict_absent(runtime.get_instance().is_active_session, time.monotonic())
        except Exception:
            logging.getLogger(__name__).exception("Could not pause the work of a visitor who has left")

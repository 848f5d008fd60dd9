"""One visitor on the server: a workspace, a place in the pool, and the work under way. All their tabs share it."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from jssp_core.model import Instance
from jssp_core.shops.library import PAPER_SHOPS, built_in
from jssp_core.solvers.pool import Pool, Ticket
from jssp_core.solvers.request import Request, Result
from jssp_core.store.records import Records
from jssp_core.store.workspace import Workspace

Held = TypeVar("Held")


class Visitor:
    def __init__(self, workspace: Workspace, pool: Pool) -> None:
        self.workspace = workspace
        self.records = Records(workspace)
        self.pool = pool
        self.gone = False
        self.controls = self.records.controls()
        self._held: dict[str, Any] = {}
        self._lock = threading.RLock()
        self.shop = self.records.current_shop() or built_in(PAPER_SHOPS[0])

    def use_shop(self, shop: Instance) -> None:
        """Saves the shop, and makes it the one that every page works on."""
        self.records.make_current(shop)
        self.shop = shop

    def keep_controls(self, controls: dict[str, Any]) -> None:
        if controls != self.controls:
            self.controls = controls
            self.records.save_controls(controls)

    def submit(self, request: Request, *, bulk: bool = False, earlier: Result | None = None) -> Ticket:
        """The only way in which a page solves anything. Safe from any thread; cancelled once the visitor has gone."""
        ticket = self.pool.submit(self.workspace.id, request, bulk=bulk, earlier=earlier)
        if self.gone:
            ticket.cancel()
        return ticket

    def held(self, name: str, make: Callable[["Visitor"], Held]) -> Held:
        """An object that lasts across pages, tabs and refreshes, until the visitor has been away for a while.

        Its `pause()` is then called, if it has one. `make` should take up whatever the workspace says is unfinished.
        """
        with self._lock:
            if name not in self._held:
                self._held[name] = make(self)
            return self._held[name]

    def leave(self) -> None:
        with self._lock:
            self.gone, held, self._held = True, self._held, {}
        try:
            for each in held.values():
                if pause := getattr(each, "pause", None):
                    pause()
        finally:
            self.pool.dismiss(self.workspace.id)

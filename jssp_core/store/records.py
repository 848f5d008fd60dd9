"""Shops, requests and results as a workspace's documents. A shop is stored once, and the others name its key."""

import hashlib
import threading
from collections import OrderedDict
from typing import Any

from jssp_core.formats.shop_json import shop_from_dict, shop_to_dict
from jssp_core.model import InputError, Instance, Schedule
from jssp_core.runtime.budget import Budget
from jssp_core.runtime.context import Point
from jssp_core.solvers.request import Request, Result
from jssp_core.store.workspace import Document, Workspace, require_version

VERSION = 1
_SHOPS_IN_MEMORY = 16
_FIGURES = ("seconds", "evaluations", "generations", "lower_bound", "stopped_by")


def shop_key(shop: Instance) -> str:
    return hashlib.sha256(repr((shop.fingerprint, shop.name, shop.notes)).encode()).hexdigest()[:24]


class Records:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._shops: OrderedDict[str, Instance] = OrderedDict()
        self._lock = threading.Lock()

    def save_shop(self, shop: Instance) -> str:
        key = shop_key(shop)
        if self.workspace.get("shop-title", key) is None:
            title = {"version": VERSION, "name": shop.name, "jobs": len(shop.jobs), "machines": len(shop.machines)}
            self.workspace.put_all([("shop", key, shop_to_dict(shop)), ("shop-title", key, title)])
        self._keep_in_memory(key, shop)
        return key

    def shop(self, key: str) -> Instance:
        if (shop := self._shops.get(key)) is None:
            if (document := self.workspace.get("shop", key)) is None:
                raise InputError("That shop is no longer in your workspace.")
            shop = shop_from_dict(document)
        self._keep_in_memory(key, shop)
        return shop

    def delete_shop(self, key: str) -> None:
        self.workspace.delete("shop-title", key)
        self.workspace.delete("shop", key)
        with self._lock:
            self._shops.pop(key, None)

    def shop_titles(self) -> dict[str, str]:
        """By key, oldest first. Shops of one name are numbered."""
        titles: dict[str, str] = {}
        seen: dict[str, int] = {}
        for key, title in self.workspace.all("shop-title").items():
            count = seen[title["name"]] = seen.get(title["name"], 0) + 1
            titles[key] = title["name"] if count == 1 else f"{title['name']} ({count})"
        return titles

    def current_shop(self) -> Instance | None:
        state = self.workspace.get("state", "shop")
        return self.shop(state["shop"]) if state else None

    def make_current(self, shop: Instance) -> None:
        self.workspace.put("state", "shop", {"version": VERSION, "shop": self.save_shop(shop)})

    def controls(self) -> dict[str, Any]:
        """The values that the dashboard's controls were left at."""
        state = self.workspace.get("state", "controls")
        return dict(state["values"]) if state else {}

    def save_controls(self, values: dict[str, Any]) -> None:
        self.workspace.put("state", "controls", {"version": VERSION, "values": values})

    def request_document(self, request: Request) -> Document:
        """Saves the request's shop, too."""
        return {
            "version": VERSION,
            "shop": self.save_shop(request.shop),
            "algorithm": request.algorithm,
            "objective": request.objective,
            "seed": request.seed,
            "budget": dict(request.budget),
            "start": request.start and request.start.starts.tolist(),
        }

    def request_from(self, document: Document) -> Request:
        require_version(document, VERSION, "run")
        shop = self.shop(document["shop"])
        start = document["start"] and Schedule(shop, document["start"])
        budget = Budget(**document["budget"])
        return Request(shop, document["algorithm"], document["objective"], document["seed"], budget, start)

    def result_document(self, result: Result) -> Document:
        return {
            **self.request_document(result.request),
            **{name: getattr(result, name) for name in _FIGURES},
            "starts": result.schedule.starts.tolist(),
            "history": result.history,
        }

    def result_from(self, document: Document) -> Result:
        request = self.request_from(document)
        history = tuple(Point(*point) for point in document["history"])
        figures = {name: document[name] for name in _FIGURES}
        return Result(request, Schedule(request.shop, document["starts"]), history, **figures)

    def _keep_in_memory(self, key: str, shop: Instance) -> None:
        with self._lock:
            self._shops[key] = shop
            self._shops.move_to_end(key)
            if len(self._shops) > _SHOPS_IN_MEMORY:
                self._shops.popitem(last=False)

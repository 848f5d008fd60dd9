"""The log of a visitor's single runs, and the one that is under way."""

import threading
from contextlib import suppress

from jssp_core.model import InputError
from jssp_core.model.documents import Document
from jssp_core.solvers.request import Request, Result
from jssp_core.store.records import Records, shop_key


class RunLog:
    """Runs are numbered from 1. A short entry stands beside each result, so that listing them stays quick."""

    def __init__(self, records: Records) -> None:
        self._records, self._workspace = records, records.workspace
        self._lock = threading.Lock()

    def add(self, result: Result) -> int:
        """Saves a result, and returns its number. Raises `InputError` if the workspace is full."""
        document = self._records.result_document(result)
        entry = {name: document[name] for name in ("shop", "algorithm", "objective", "seed", "generations", "seconds")}
        entry |= {"shop_name": result.request.shop.name, "values": result.schedule.objectives}
        with self._lock:
            key = str(max(map(int, self._workspace.keys("log")), default=0) + 1)
            self._workspace.put_all([("log", key, entry), ("result", key, document)])
        return int(key)

    def entries(self) -> dict[int, Document]:
        """The short entries, by number."""
        return {int(key): entry for key, entry in self._workspace.readable("log").items()}

    def result(self, number: int) -> Result:
        """A run's whole result. Raises `InputError` if it is gone or cannot be read."""
        if (document := self._workspace.get("result", str(number))) is None:
            raise InputError(f"Run {number} is no longer in the log.")
        return self._records.result_from(document)

    def clear(self) -> None:
        """Deletes every finished run."""
        self._workspace.delete("log")
        self._workspace.delete("result")

    def forget_shop(self, shop: str) -> None:
        """Deletes the runs on the shop with this key."""
        if (unfinished := self.unfinished()) and shop_key(unfinished[0].shop) == shop:
            self.forget_unfinished()
        for number, entry in self.entries().items():
            if entry["shop"] == shop:
                self._workspace.delete("log", str(number))
                self._workspace.delete("result", str(number))

    def note_unfinished(self, request: Request, so_far: Result | None) -> None:
        """Saves the run that is under way, to be taken up again if the server stops."""
        document = self._records.request_document(request)
        document["so_far"] = so_far and self._records.result_document(so_far)
        self._workspace.put("state", "unfinished-run", document)

    def unfinished(self) -> tuple[Request, Result | None] | None:
        """What `note_unfinished` saved. None if there is nothing, or it cannot be read."""
        with suppress(InputError):
            if document := self._workspace.get("state", "unfinished-run"):
                so_far = document["so_far"] and self._records.result_from(document["so_far"])
                return self._records.request_from(document), so_far
        return None

    def forget_unfinished(self) -> None:
        """Deletes what `note_unfinished` saved."""
        self._workspace.delete("state", "unfinished-run")

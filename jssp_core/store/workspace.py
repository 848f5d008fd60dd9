"""One visitor's documents: JSON objects, each found by a kind and a key. model/documents.py lists them."""

import hashlib
import json
import re
import secrets
import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from jssp_core.model import InputError
from jssp_core.model.documents import Document, opened, stamped
from jssp_core.store.database import Database, Statement, mark_as_newest

Documents = list[tuple[str, str, Document]]  # Each with its kind and key.
MAX_WORKSPACE_BYTES = 50_000_000
_SIZE = "SELECT COALESCE(SUM(LENGTH(body)), 0) FROM documents WHERE workspace = ?"
_PUT = "INSERT INTO documents VALUES (?, ?, ?, ?) ON CONFLICT (workspace, kind, key) DO UPDATE SET body = excluded.body"


def new_token() -> str:
    """A random 256-bit secret that finds a workspace."""
    return secrets.token_urlsafe(32)


def is_token(text: object) -> bool:
    """Whether `new_token` could have made this."""
    return isinstance(text, str) and re.fullmatch(r"[A-Za-z0-9_-]{43}", text) is not None


def kind_at(kind: str, key: str) -> str:
    """The name in `model.documents.KINDS` of the document that is stored under this kind and key."""
    if kind == "state":
        return f"state/{key.partition('/')[0]}"
    return f"study/{key.partition(' ')[0]}" if kind.startswith("study-") else kind


class Workspace:
    """The documents of whoever holds `token`. They are stamped when put, and checked and migrated when got."""

    def __init__(self, database: Database, token: str) -> None:
        self.database = database
        # The file holds only a hash of the token, so a copy of it opens nobody's workspace on the server.
        self.id = hashlib.sha256(token.encode()).hexdigest()
        self.size: int = database.read(_SIZE, self.id)[0][0]
        self._lock = threading.Lock()

    def get(self, kind: str, key: str) -> Document | None:
        """The document, if there is one. Raises `InputError` if it is damaged or from a newer release."""
        rows = self._select("body", "AND kind = ? AND key = ?", kind, key)
        return opened(kind_at(kind, key), json.loads(rows[0][0])) if rows else None

    def keys(self, kind: str) -> list[str]:
        """The keys of a kind's documents, oldest first."""
        return [key for (key,) in self._select("key", "AND kind = ? ORDER BY rowid", kind)]

    def all(self, kind: str) -> dict[str, Document]:
        """A kind's documents by key, oldest first. Raises `InputError` as `get` does."""
        return {key: opened(kind_at(kind, key), json.loads(body)) for key, body in self._rows(kind)}

    def readable(self, kind: str) -> dict[str, Document]:
        """As `all`, but leaves out what cannot be opened, so that one bad document does not spoil a list."""
        documents = {}
        for key, body in self._rows(kind):
            with suppress(InputError):
                documents[key] = opened(kind_at(kind, key), json.loads(body))
        return documents

    def everything(self) -> Documents:
        """Every document just as it is stored, oldest first."""
        return [(kind, key, json.loads(body)) for kind, key, body in self._select("kind, key, body", "ORDER BY rowid")]

    def put(self, kind: str, key: str, document: Document) -> None:
        """Saves one document, as `put_all` does."""
        self.put_all([(kind, key, document)])

    def put_all(self, documents: Iterable[tuple[str, str, Document]]) -> None:
        """Saves all the documents or none. Raises `InputError` when the workspace would pass its limit."""
        ready = [(kind, key, stamped(kind_at(kind, key), body)) for kind, key, body in documents]
        bodies = {(kind, key): _as_json(body) for kind, key, body in ready}
        with self._lock:
            growth = sum(len(body) - self._size_of("AND kind = ? AND key = ?", *at) for at, body in bodies.items())
            if growth > 0 and self.size + growth > MAX_WORKSPACE_BYTES:
                raise InputError(
                    f"Your workspace is full ({MAX_WORKSPACE_BYTES / 1e6:g} MB). "
                    "Download it, then remove shops on the Workspace page, clear the run log or delete a study."
                )
            self.database.write([*((_PUT, (self.id, *at, body)) for at, body in bodies.items()), *_mark(ready)])
            self.size += growth

    def replace_with(self, documents: Iterable[tuple[str, str, Document]]) -> None:
        """Replaces all but the links, in one step, with documents from `everything` or a workspace file."""
        documents = list(documents)
        puts = [*((_PUT, (self.id, kind, key, _as_json(body))) for kind, key, body in documents), *_mark(documents)]
        with self._lock:
            self.database.write([("DELETE FROM documents WHERE workspace = ? AND kind != 'link'", (self.id,)), *puts])
            self.size = self._size_of("")
        self.database.checkpoint()

    def delete(self, kind: str | None = None, key: str | None = None) -> None:
        """Deletes one document, all of a kind, or the whole workspace."""
        given = {name: value for name, value in (("kind", kind), ("key", key)) if value is not None}
        where = " ".join(f"AND {name} = ?" for name in given)
        with self._lock:
            if not (freed := self._size_of(where, *given.values())):
                return
            self.database.write([(f"DELETE FROM documents WHERE workspace = ? {where}", (self.id, *given.values()))])
            self.size -= freed
        if kind != "state":  # What a visitor deletes must leave the disk at once. Bookkeeping can wait.
            self.database.checkpoint()

    def _rows(self, kind: str) -> list[Any]:
        return self._select("key, body", "AND kind = ? ORDER BY rowid", kind)

    def _size_of(self, where: str, *values: str) -> int:
        return self.database.read(f"{_SIZE} {where}", self.id, *values)[0][0]

    def _select(self, columns: str, rest: str, *values: str) -> list[Any]:
        return self.database.read(f"SELECT {columns} FROM documents WHERE workspace = ? {rest}", self.id, *values)


def _mark(documents: Documents) -> list[Statement]:
    newer = any(isinstance(body, dict) and body.get("version") != 1 for _, _, body in documents)
    return [mark_as_newest()] * newer


def _as_json(document: Document) -> str:
    return json.dumps(document, separators=(",", ":"))

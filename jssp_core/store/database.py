"""The SQLite file that holds every workspace, as JSON documents."""

import os
import sqlite3
import threading
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import quote

import platformdirs

from jssp_core.model import InputError

FILE_NAME = "workspaces.sqlite3"
# Migration k takes the schema from version k to k + 1. Released ones never change.
MIGRATIONS = (
    """
    CREATE TABLE documents (
        workspace TEXT NOT NULL,
        kind TEXT NOT NULL,
        key TEXT NOT NULL,
        body TEXT NOT NULL,
        UNIQUE (workspace, kind, key)
    );
    CREATE INDEX links ON documents (key) WHERE kind = 'link';
    """,
    "",  # Version 2 has the same tables, and holds a document of version 2. See `mark_as_newest`.
)
LOCK_SECONDS = 2.0  # How long to wait for another program's lock.
Statement = tuple[str, Sequence[Any]]


def data_folder() -> Path:
    """Where the database is: `JSSP_DATA`, or else the user's folder for application data."""
    return Path(os.environ.get("JSSP_DATA") or platformdirs.user_data_dir("job-shop-lab", appauthor=False))


def refuse_newer(folder: Path) -> None:
    """Raises `InputError` if a newer release wrote the folder's database. It looks without writing."""
    with suppress(sqlite3.Error), closing(_read_only(folder / FILE_NAME)) as connection:
        _version(connection)


def mark_as_newest() -> Statement:
    """To go with the writing of a document above version 1. The first release does not check every document that it
    opens, so it must refuse the whole file; until then the file stays open to it."""
    return f"PRAGMA user_version = {len(MIGRATIONS)}", ()


def back_up(folder: Path, destination: Path) -> None:
    """Copies the folder's database to one new file, whether or not a server is using it.

    Raises:
        InputError: There is no database, `destination` exists, or the copy fails.
    """
    if not (folder / FILE_NAME).is_file():
        raise InputError(f"There are no saved workspaces in {folder}. Give the server's folder with --data.")
    try:
        destination.touch(mode=0o600, exist_ok=False)
    except OSError as error:
        raise InputError(f"Cannot write {destination}: {error.strerror}.") from None
    try:
        with closing(_read_only(folder / FILE_NAME)) as connection:
            connection.execute("VACUUM INTO ?", [str(destination.absolute())])
    except sqlite3.Error as error:
        destination.unlink()
        raise InputError(f"Cannot copy the workspaces in {folder}: {error}.") from None


class Database:
    """One connection for all threads.

    While the file cannot be written, work goes on in a copy in memory, and `warning` says so. `checkpoint` writes
    what was missed once it can.

    Args:
        folder: Where the file is, or None for a database in memory.

    Raises:
        InputError: From any method, while another program's lock keeps the file from being read.
    """

    def __init__(self, folder: Path | None) -> None:
        self.warning = ""
        self._lock = threading.Lock()
        self._closed = False
        # The writes that the file has missed. None unless work goes on in a full copy of the file.
        self._missed: dict[object, Statement] | None = None
        if folder is None:
            self._connection = _migrated(_in_memory())
            return
        self._path = folder / FILE_NAME
        try:
            refuse_newer(folder)
            self._connection = self._open_file(LOCK_SECONDS)
        except InputError as error:
            self._connection = _migrated(_in_memory())
            self.warning = f"{error} Until then nothing is saved."
        except (OSError, sqlite3.Error) as error:
            self._go_on_in_memory(error)

    def read(self, sql: str, *values: Any) -> list[Any]:
        """The rows of a query."""
        with self._lock:
            return self._attempt([(sql, values)])

    def write(self, statements: Sequence[Statement]) -> None:
        """Carries out all the statements or none. Their first three values must say which rows they change."""
        with self._lock:
            self._attempt(statements)
            if self._missed is not None:
                for sql, values in statements:
                    change = sql, *values[:3]
                    self._missed.pop(change, None)  # Only the last write of a document needs repeating.
                    self._missed[change] = sql, values

    def checkpoint(self, patience: float = 0) -> None:
        """Brings the one file up to date and empties its write-ahead log, which may hold deleted text.

        Args:
            patience: Seconds to wait for another program's lock. If that is not enough, a later call does the work.
        """
        with self._lock, suppress(OSError, sqlite3.Error, InputError):
            if self._closed:
                return
            if self._missed is not None:
                self._return_to_file(list(self._missed.values()), patience)
            _wait_for_locks(self._connection, patience)
            try:
                self._connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            finally:
                _wait_for_locks(self._connection, LOCK_SECONDS)

    def close(self) -> None:
        """Leaves everything in the one file."""
        self.checkpoint(LOCK_SECONDS)
        with self._lock:
            self._closed = True
            self._connection.close()

    def _attempt(self, statements: Sequence[Statement]) -> list[Any]:
        if self._closed:
            raise InputError("The server is stopping.")
        try:
            return _transaction(self._connection, statements)
        except sqlite3.DatabaseError as error:
            if isinstance(error, sqlite3.ProgrammingError) or self.warning:
                raise
            file = self._connection
            self._go_on_in_memory(error, file)
            file.close()
            return _transaction(self._connection, statements)

    def _open_file(self, patience: float) -> sqlite3.Connection:
        self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self._path.exists():
            self._path.touch(mode=0o600)
        connection = sqlite3.connect(self._path, patience, check_same_thread=False)
        try:
            _version(connection)  # Refuses a newer file before anything is written to it.
            connection.execute("PRAGMA journal_mode = WAL")
            connection.execute("PRAGMA synchronous = NORMAL")
            connection.execute("PRAGMA secure_delete = ON")
            return _migrated(connection)
        except Exception:
            connection.close()
            raise

    def _go_on_in_memory(self, error: Exception, file: sqlite3.Connection | None = None) -> None:
        memory = _in_memory()
        try:
            source = file or _read_only(self._path)
            _version(source)  # Fails on a locked or damaged file, on which a backup would wait for ever.
            source.backup(memory)
            self._missed = {}
        except sqlite3.Error as failure:
            if failure.sqlite_errorname.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
                raise InputError("Another program has locked the saved workspaces. Try again in a moment.") from None
        self._connection = _migrated(memory)
        # An OSError's own text names the path, which visitors should not see.
        cause = error.strerror if isinstance(error, OSError) else error
        self.warning = (
            f"Your work cannot be saved to disk at present ({cause}). It is kept until the server stops: "
            "download your workspace to keep it for longer."
        )

    def _return_to_file(self, missed: list[Statement], patience: float) -> None:
        file = self._open_file(patience)
        try:
            _transaction(file, missed)
        except sqlite3.Error:
            file.close()
            raise
        self._connection.close()
        self._connection, self._missed, self.warning = file, None, ""


def file_uri(path: PurePath) -> str:
    """An absolute path as SQLite takes it. `as_uri` would make a network share's server a host, which it refuses."""
    text = path.as_posix()
    return f"file://{quote(os.fsencode(text if text.startswith('/') else f'/{text}'), safe='/:')}"


def _transaction(connection: sqlite3.Connection, statements: Sequence[Statement]) -> list[Any]:
    with connection:
        return [row for sql, values in statements for row in connection.execute(sql, values)]


def _wait_for_locks(connection: sqlite3.Connection, seconds: float) -> None:
    connection.execute(f"PRAGMA busy_timeout = {round(1_000 * seconds)}")


def _in_memory() -> sqlite3.Connection:
    return sqlite3.connect(":memory:", check_same_thread=False)


def _read_only(path: Path) -> sqlite3.Connection:
    # Without a write-ahead log beside it the file is complete, and can be read even in a read-only folder.
    mode = "mode=ro" if os.path.exists(f"{path}-wal") else "mode=ro&immutable=1"  # noqa: PTH110 (never raises)
    return sqlite3.connect(f"{file_uri(path.absolute())}?{mode}", LOCK_SECONDS, uri=True)


def _version(connection: sqlite3.Connection) -> int:
    if (version := int(connection.execute("PRAGMA user_version").fetchone()[0])) > len(MIGRATIONS):
        raise InputError(
            f"The saved workspaces come from a newer Job Shop Lab (format {version}; this one reads up to "
            f"{len(MIGRATIONS)}), and were left untouched. Upgrade, or choose another folder with --data."
        )
    return version


def _migrated(connection: sqlite3.Connection) -> sqlite3.Connection:
    needed = max(version for version, script in enumerate(MIGRATIONS, 1) if script)
    for version in range(_version(connection), needed):
        connection.executescript(f"BEGIN; {MIGRATIONS[version]} PRAGMA user_version = {version + 1}; COMMIT;")
    return connection

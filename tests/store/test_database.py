"""The one file: what is in it after a stop, a backup, a deletion and another program's lock."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import PureWindowsPath

import pytest

from jssp_core.model import InputError
from jssp_core.store import database
from jssp_core.store.database import FILE_NAME, Database, file_uri
from jssp_core.store.workspace import Workspace
from tests.released.cases import command


@pytest.fixture
def space(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "LOCK_SECONDS", 0.01)
    space = Workspace(Database(tmp_path), "token")
    space.put("shop-title", "first", {"name": "A secret customer"})
    return space


def keys_in(path):
    with closing(sqlite3.connect(path)) as connection:
        return [key for (key,) in connection.execute("SELECT key FROM documents")]


def test_after_a_checkpoint_the_one_file_holds_everything(space, tmp_path):
    space.database.checkpoint()
    assert keys_in(shutil.copy(tmp_path / FILE_NAME, tmp_path / "copy")) == ["first"]


def test_a_database_in_use_is_backed_up_and_no_file_is_overwritten(space, tmp_path):
    command("backup", tmp_path / "copy", "--data", tmp_path)
    assert keys_in(tmp_path / "copy") == ["first"]
    assert "Cannot write" in command("backup", tmp_path / FILE_NAME, "--data", tmp_path, status=2).stderr
    assert "no saved workspaces" in command("backup", tmp_path / "other", status=2).stderr


def test_deleted_text_leaves_the_disk(space, tmp_path):
    space.delete()
    assert not any(b"secret" in path.read_bytes() for path in tmp_path.iterdir())


def test_saving_goes_on_after_a_lock_with_all_that_was_missed(space, tmp_path):
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as other:
        other.execute("BEGIN IMMEDIATE")
        space.put("shop-title", "second", {"name": "B"})
        space.delete("shop-title", "first")
        space.database.checkpoint()
        assert (space.keys("shop-title"), "cannot be saved" in space.database.warning) == (["second"], True)
    space.database.checkpoint()
    space.put("shop-title", "third", {"name": "C"})
    assert (keys_in(tmp_path / FILE_NAME), space.database.warning) == (["second", "third"], "")


def test_a_file_that_is_locked_even_for_reading_is_not_taken_for_an_empty_one(space, tmp_path):
    space.database.close()
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as other:
        other.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; DELETE FROM documents;")
        with pytest.raises(InputError, match="locked"):
            Database(tmp_path)
    assert Workspace(Database(tmp_path), "token").keys("shop-title") == ["first"]


def test_a_network_share_has_an_address_that_sqlite_takes():
    assert file_uri(PureWindowsPath(r"\\server\class data\a#1.db")) == "file:////server/class%20data/a%231.db"
    assert file_uri(PureWindowsPath(r"C:\data\a.db")) == "file:///C:/data/a.db"


def test_a_newer_file_is_refused_even_if_the_first_look_fails(tmp_path, monkeypatch):
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as newer:
        newer.execute("PRAGMA user_version = 99")
    monkeypatch.setattr(database, "file_uri", lambda path: "file://server/share")
    assert "newer Job Shop Lab" in Database(tmp_path).warning

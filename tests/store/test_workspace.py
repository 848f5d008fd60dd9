import gzip
import json
import sqlite3
from contextlib import closing

import pytest

import jssp_core as jssp
from jssp_core.model import InputError
from jssp_core.store import database, workspace
from jssp_core.store.archive import pack, unpack
from jssp_core.store.database import FILE_NAME, Database, refuse_newer
from jssp_core.store.links import make_link, open_link
from jssp_core.store.records import Records
from jssp_core.store.run_log import RunLog
from jssp_core.store.workspace import Workspace, new_token

SHOP = jssp.generate(6, 3)
NOTE = {"version": 1, "name": "'); DROP TABLE documents; --"}


def log_in(space):
    return RunLog(Records(space))


@pytest.fixture
def result():
    return jssp.solve(SHOP, "mltga2+population=8", seed=3, generations=5, start=jssp.solve(SHOP, "edd").schedule)


def test_a_run_is_whole_after_a_restart_and_only_for_its_token(tmp_path, result):
    token = new_token()
    with closing(Database(tmp_path)) as first:
        assert log_in(Workspace(first, token)).add(result) == 1
        assert first.read("PRAGMA journal_mode") == [("wal",)]
    again = Database(tmp_path)
    assert log_in(Workspace(again, token)).result(1) == result
    assert Workspace(again, new_token()).everything() == []
    assert token.encode() not in (tmp_path / FILE_NAME).read_bytes()


def test_a_newer_database_is_refused_untouched(tmp_path):
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as newer:
        newer.executescript("PRAGMA journal_mode = WAL; CREATE TABLE future (x); PRAGMA user_version = 99;")
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(InputError, match="newer Job Shop Lab"):
        refuse_newer(tmp_path)
    space = Workspace(Database(tmp_path), "token")
    space.put("shop-title", "a", NOTE)
    assert "nothing is saved" in space.database.warning
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_later_release_migrates_the_database(tmp_path, monkeypatch):
    Workspace(Database(tmp_path), "token").put("shop-title", "a", NOTE)
    monkeypatch.setattr(database, "MIGRATIONS", (*database.MIGRATIONS, "CREATE TABLE later (x);"))
    upgraded = Database(tmp_path)
    assert upgraded.read("PRAGMA user_version") == [(len(database.MIGRATIONS),)]
    assert (upgraded.read("SELECT * FROM later"), Workspace(upgraded, "token").get("shop-title", "a")) == ([], NOTE)


@pytest.mark.parametrize("fault", ["PRAGMA max_page_count = 1", "PRAGMA query_only = ON"])
def test_a_full_or_read_only_disk_warns_and_loses_nothing(tmp_path, fault):
    space, large = Workspace(Database(tmp_path), "token"), {"version": 1, "name": "x" * 100_000}
    space.put("shop-title", "before", NOTE)
    space.database.read(fault)
    space.put("shop-title", "after", large)
    assert "cannot be saved to disk" in space.database.warning
    assert space.all("shop-title") == {"before": NOTE, "after": large}


def test_a_folder_that_cannot_be_made_or_a_damaged_file_warns_without_naming_paths(tmp_path):
    (tmp_path / FILE_NAME).write_bytes(b"not a database" * 100)
    for folder in (tmp_path, tmp_path / FILE_NAME / "below a file"):
        space = Workspace(Database(folder), "token")
        space.put("shop-title", "a", NOTE)
        assert space.get("shop-title", "a") == NOTE
        assert "cannot be saved" in space.database.warning
        assert str(tmp_path) not in space.database.warning
    assert (tmp_path / FILE_NAME).read_bytes() == b"not a database" * 100


def test_a_full_workspace_refuses_more_until_something_is_deleted(monkeypatch):
    monkeypatch.setattr(workspace, "MAX_WORKSPACE_BYTES", 120)
    space = Workspace(Database(None), "token")
    for key in "abb":
        space.put("shop-title", key, NOTE)
    with pytest.raises(InputError, match="Your workspace is full"):
        space.put("shop-title", "c", NOTE)
    space.delete("shop-title", "a")
    space.put("shop-title", "c", NOTE)
    assert space.keys("shop-title") == ["b", "c"]


def test_a_workspace_moves_to_another_server_without_its_links(result):
    here, there = Workspace(Database(None), "one"), Workspace(Database(None), "two")
    log_in(here).add(result)
    code = make_link(here, SHOP, {})
    there.put("game", "replaced", {"history": []})
    there.replace_with(unpack(pack(here)))
    assert (log_in(there).result(1), there.keys("game")) == (result, [])
    with pytest.raises(InputError, match="leads nowhere"):
        open_link(there.database, code)


def test_a_link_lasts_as_long_as_its_workspace():
    space = Workspace(Database(None), "lecturer")
    code = make_link(space, SHOP, {"solve.seed": 4})
    assert open_link(space.database, code) == (SHOP, {"solve.seed": 4})
    space.delete()
    assert space.size == 0
    with pytest.raises(InputError, match="leads nowhere"):
        open_link(space.database, code)


def archive(documents, version=1):
    return json.dumps({"format": "job-shop-lab-workspace", "version": version, "documents": documents}).encode()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"job,machine\n", "not a workspace file"),
        (gzip.compress(archive([]))[:-9], "not a workspace file"),
        (b"[" * 100_000, "not a workspace file"),
        (archive([["state", "controls", {"version": 1, "values": 3}]]), "controls is damaged"),
        (archive([["log", "1", {}]]), "run is damaged"),
        (archive([], version=99), "format version 99"),
        (gzip.compress(b" " * 100_000_001, 1), "more than a workspace may"),
    ],
    ids=range(7),
)
def test_a_bad_workspace_file_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        unpack(data)

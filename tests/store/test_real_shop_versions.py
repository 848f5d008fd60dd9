"""Version 2 of the stored formats: what gets it, and samples that every later release must open."""

import gzip
import json
import sqlite3
from contextlib import closing
from datetime import datetime

import pytest
from hypothesis import given

import jssp_core as jssp
from jssp_core.formats.shop_json import shop_from_dict, shop_spelt_out, shop_to_dict
from jssp_core.model.documents import stamped
from jssp_core.store.archive import pack, unpack
from jssp_core.store.database import FILE_NAME, Database
from jssp_core.store.games import saved_game
from jssp_core.store.records import Records
from jssp_core.store.workspace import Workspace
from tests.real_shops import real_shops

SAMPLE = json.loads("""{
"format": "job-shop-lab/shop", "version": 2, "name": "sample", "notes": [], "note_details": [], "unit": "hour",
"available": {}, "clock_time": true,
"calendar": {"start": "2027-03-01T22:00:00", "weekdays": [0, 1], "periods": [[1320, 1800]], "holidays": []},
"jobs": [
  {"name": "A", "due": null, "weight": 1.0, "release": 0.0, "operations": [
    {"machine": "Lathe 1", "duration": 2.0, "family": "Bush", "wait": 1.0,
     "choices": [{"machine": "Lathe 1", "duration": 2.0}, {"machine": "Lathe 2", "duration": 2.0}]}]},
  {"name": "B", "due": 9.0, "weight": 1.0, "release": 0.0, "operations": [
    {"machine": "Oven", "duration": 1.0, "after": ["A"]}]}],
"resources": [{"name": "Lathe", "centre": "", "count": 2, "hours": "", "family": "Pin"},
              {"name": "Oven", "centre": "", "count": "unlimited", "hours": "mon-sun", "family": ""}],
"changeovers": [{"machine": "Lathe", "from": "*", "to": "*", "time": 0.5}],
"exceptions": [{"machine": "Lathe 1", "from": "2027-03-01T22:00:00", "until": "2027-03-02T00:00:00", "state": "closed"}]
}""")
SCHEDULE = {"starts": [0.5, 3.5], "machines": ["Lathe 2", "Oven"]}
SHOP = jssp.Instance(
    [
        jssp.Job("A", [jssp.Operation("Lathe", 2, family="Bush", wait=1)]),
        jssp.Job("B", [jssp.Operation("Oven", 1, after="A")], due=9),
    ],
    "sample",
    resources=[jssp.Machine("Lathe", count=2, family="Pin"), jssp.Machine("Oven", count="unlimited", hours="mon-sun")],
    changeovers=[jssp.Changeover("Lathe", "*", "*", 0.5)],
    exceptions=[jssp.CalendarException("Lathe 1", datetime(2027, 3, 1, 22), datetime(2027, 3, 2))],
    calendar=jssp.Calendar(datetime(2027, 3, 1, 22), "hour", "mon-tue", "22:00-06:00"),
    clock_time=True,
)
PLAIN = jssp.Instance([jssp.Job("atcs", [("Saw", 1)])], "atcs")


def test_the_sample_of_a_shop_opens_and_is_what_we_write():
    assert shop_from_dict(SAMPLE) == SHOP
    assert shop_to_dict(SHOP) == SAMPLE


def test_the_sample_of_a_workspace_file_opens():
    game = {"version": 2, "history": [SCHEDULE]}
    documents = [["shop", "key", SAMPLE], ["game", SHOP.fingerprint, game]]
    file = {"format": "job-shop-lab-workspace", "version": 2, "documents": documents}
    workspace = Workspace(Database(None), "token")
    workspace.replace_with(unpack(json.dumps(file).encode()))
    assert Records(workspace).shop("key") == SHOP
    assert [booking.machine for booking in saved_game(workspace, SHOP)[0].operations] == SCHEDULE["machines"]


@given(real_shops())
def test_any_shop_comes_back_from_json_and_only_a_plain_one_is_version_1(tables):
    shop = tables.shop()
    for data in shop_to_dict(shop), shop_spelt_out(shop):
        back = shop_from_dict(json.loads(json.dumps(data)))
        assert (back, back.fingerprint, back.machine_of.tolist()) == (shop, shop.fingerprint, shop.machine_of.tolist())
        assert data["version"] == (1 if shop.is_plain else 2)


def test_a_night_shift_alone_needs_version_2():
    assert shop_to_dict(jssp.Instance(PLAIN.jobs, calendar=SHOP.calendar))["version"] == 2


@pytest.mark.parametrize(
    ("kind", "key", "old", "new"),
    [
        ("link", "shop", shop_to_dict(PLAIN), SAMPLE),
        ("link", "controls", {"algorithm": "wmdd"}, {"solve.algorithm": "atcs"}),
        ("study/design", "shops", [shop_to_dict(PLAIN)], [shop_to_dict(PLAIN), SAMPLE]),
        ("study/design", "variants", [("atc", 1)], [("atc", 1), ("atcs", 1)]),
        ("study/best", "starts", [0.0], SCHEDULE),
        ("log", "algorithm", "atc", "atcs"),
        ("result", "start", [0.0], SCHEDULE),
        ("state/unfinished-run", "so_far", {"version": 1}, {"version": 2}),
        ("plan", "habits", {"fcfs": [0.0]}, {"fcfs": SCHEDULE}),
        ("scenario", "around", {"after": [0.0]}, {"after": SCHEDULE}),
        ("state/replan", "starts", [0.0], SCHEDULE),
        ("game", "history", [[0.0]], [SCHEDULE]),
    ],
)
def test_a_document_is_version_2_only_if_it_holds_something_new(kind, key, old, new):
    assert [stamped(kind, {key: value, "version": 2})["version"] for value in (old, new)] == [1, 2]


def test_a_workspace_file_is_as_new_as_its_newest_document():
    records, versions = Records(Workspace(Database(None), "token")), []
    for shop in PLAIN, SHOP:
        records.save_shop(shop)
        versions.append(json.loads(gzip.decompress(pack(records.workspace)))["version"])
    assert versions == [1, 2]


def test_the_database_stays_version_1_until_it_holds_a_newer_document(tmp_path):
    versions = []
    for shop in PLAIN, SHOP, PLAIN:
        with closing(Database(tmp_path)) as database:
            Records(Workspace(database, "token")).make_current(shop)
            assert not database.warning
        with closing(sqlite3.connect(tmp_path / FILE_NAME)) as file:
            versions += file.execute("PRAGMA user_version").fetchone()
    assert versions == [1, 2, 2]

"""Versions and migrations, and what becomes of newer or damaged documents."""

import gzip
import json

import pytest

from jssp_core.model import InputError
from jssp_core.model.documents import KINDS, Revision, opened, stamped
from jssp_core.store.archive import unpack
from jssp_core.store.database import Database
from jssp_core.store.records import Records
from jssp_core.store.run_log import RunLog
from jssp_core.store.studies import StudyStore
from jssp_core.store.workspace import Workspace, kind_at
from tests.released.cases import SAMPLES

RAW = (SAMPLES / "workspace-1.jssp").read_bytes()
ARCHIVE = json.loads(gzip.decompress(RAW) if RAW[:2] == b"\x1f\x8b" else RAW)
PLACES = {kind_at(kind, key): place for place, (kind, key, _) in enumerate(ARCHIVE["documents"])}


def spoilt(name, /, **changes):
    documents = list(ARCHIVE["documents"])
    kind, key, body = documents[PLACES[name]]
    documents[PLACES[name]] = kind, key, body | changes
    return json.dumps(ARCHIVE | {"documents": documents}).encode()


def test_a_document_gets_the_lowest_version_that_holds_it_and_is_read_as_the_newest(monkeypatch):
    timed = Revision(is_needed=lambda game: bool(game.get("clock")), migrate=lambda game: game | {"clock": 0})
    later = stamped("game", {"history": []}) | {"version": 3}
    with pytest.raises(InputError, match="format version 3"):
        opened("game", later)
    monkeypatch.setitem(KINDS, "game", KINDS["game"]._replace(revisions=(timed,)))
    workspace = Workspace(Database(None), "token")
    workspace.put_all([("game", "old", {"history": []}), ("game", "new", {"history": [], "clock": 5})])
    assert [body["version"] for _, _, body in workspace.everything()] == [1, 2]
    assert [game["clock"] for game in workspace.all("game").values()] == [0, 5]


@pytest.mark.parametrize("name", PLACES)
def test_a_newer_document_or_a_wrong_key_keeps_a_workspace_file_out(name):
    with pytest.raises(InputError, match="format version 99"):
        unpack(spoilt(name, version=99))
    for key in KINDS[name].keys:
        with pytest.raises(InputError, match=f"'{key}' is missing or wrong"):
            unpack(spoilt(name, **{key: float("nan")}))


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("study/run", {"trial": [0, 99, 0]}),
        ("study/run", {"curve": [[1]]}),
        ("study/design", {"pacer": 99}),
        ("study/design", {"variants": [["nonesuch", 5, None, 0]]}),
        ("study/design", {"axes": [["population", "Population", ["2"]]]}),
        ("study/best", {"starts": [0] * 18}),
        ("result", {"starts": [0] * 18}),
        ("plan", {"starts": [1, 2]}),
        ("scenario", {"scenario": {"name": 3}}),
        ("state/shop", {"shop": "gone"}),
    ],
)
def test_content_that_makes_no_sense_keeps_it_out_too(name, changes):
    with pytest.raises(InputError, match="Your workspace is unchanged"):
        unpack(spoilt(name, **changes))


def test_what_is_already_stored_and_cannot_be_read_stops_no_page():
    workspace, newer = Workspace(Database(None), "token"), {"version": 99}
    states = [("state", key, newer) for key in ("shop", "controls", "unfinished-run")]
    workspace.replace_with([*states, *((kind, "1", newer) for kind in ("log", "study", "shop-title"))])
    records = Records(workspace)
    assert (records.current_shop(), records.controls(), records.shop_titles()) == (None, {}, {})
    assert (RunLog(records).unfinished(), RunLog(records).entries(), StudyStore(workspace).heads()) == (None, {}, {})
    assert len(workspace.everything()) == 6

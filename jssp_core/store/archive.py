"""A whole workspace as one file: gzipped JSON."""

import gzip
import io
import json
import zlib
from contextlib import closing

from jssp_core.model import InputError, Instance
from jssp_core.model.documents import opened, stamped
from jssp_core.planning.requests import PlanRequest
from jssp_core.planning.scenario import Scenario
from jssp_core.shops.library import built_in, library
from jssp_core.store.database import Database
from jssp_core.store.plans import SavedPlans
from jssp_core.store.records import Records
from jssp_core.store.run_log import RunLog
from jssp_core.store.studies import StudyStore
from jssp_core.store.workspace import MAX_WORKSPACE_BYTES, Documents, Workspace, kind_at

FORMAT = "job-shop-lab-workspace"
# Kinds, keys and brackets come on top of what a full workspace holds.
_MAX_UNPACKED = 2 * MAX_WORKSPACE_BYTES


def pack(workspace: Workspace) -> bytes:
    """The workspace's file. Links stay behind: they belong to the server that made them."""
    documents = [document for document in workspace.everything() if document[0] != "link"]
    archive = stamped("workspace-file", {"format": FORMAT, "documents": documents})
    return gzip.compress(json.dumps(archive, separators=(",", ":")).encode(), compresslevel=6)


def unpack(data: bytes) -> Documents:
    """The documents in a workspace file, for `Workspace.replace_with`.

    Raises:
        InputError: The file is too large, or it or any document in it is damaged or from a newer release.
    """
    too_large = InputError(f"This file holds more than a workspace may: {MAX_WORKSPACE_BYTES / 1e6:g} MB.")
    try:
        text = gzip.GzipFile(fileobj=io.BytesIO(data)).read(_MAX_UNPACKED + 1) if data[:2] == b"\x1f\x8b" else data
        if len(text) > _MAX_UNPACKED:
            raise too_large
        archive = json.loads(text)
        if archive["format"] != FORMAT:
            raise ValueError(archive["format"])
        listed = opened("workspace-file", archive)["documents"]
        documents = [(str(kind), str(key), body) for kind, key, body in listed if kind != "link"]
        with closing(Database(None)) as database:
            trial = Workspace(database, "trial")
            trial.replace_with(documents)
            if trial.size > MAX_WORKSPACE_BYTES:
                raise too_large
            _open_everything(trial, documents)
    except InputError as error:
        raise InputError(f"{error} Your workspace is unchanged.") from None
    except (OSError, EOFError, zlib.error, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError("This is not a workspace file, or it is damaged. Your workspace is unchanged.") from None
    return documents


def _open_everything(workspace: Workspace, documents: Documents) -> None:
    """Reads each document as a page would, so that what is wrong with it shows now."""
    records, studies = Records(workspace), StudyStore(workspace)
    log = RunLog(records)
    for kind, key, body in documents:
        name = kind_at(kind, key)
        document = opened(name, body)
        if name in ("shop", "shop-title"):
            records.shop(key)
        elif name == "state/shop":
            records.shop(document["shop"])
        elif name == "log":
            log.result(int(key))
        elif name == "state/unfinished-run":
            records.request_from(document)
            if document["so_far"]:
                records.result_from(document["so_far"])
        elif name == "study":
            studies.load(int(key))
        elif name == "plan" and (shop := _shop_with(key, records)):
            SavedPlans(workspace, shop).base()
        elif name == "scenario":
            Scenario(**document["scenario"])
        elif name in ("state/replan", "state/plan-search"):
            PlanRequest(**document["errand"])


def _shop_with(fingerprint: str, records: Records) -> Instance | None:
    """A plan may be of a built-in shop, which the workspace need not hold."""
    for load, names in ((records.shop, records.shop_titles()), (built_in, library())):
        for shop in map(load, names):
            if shop.fingerprint == fingerprint:
                return shop
    return None

"""A link hands out copies of one shop and its settings, and nothing else of the workspace that made it."""

import json
import secrets
from typing import Any

from jssp_core.formats.shop_json import shop_from_dict, shop_to_dict
from jssp_core.model import InputError, Instance
from jssp_core.model.documents import opened
from jssp_core.store.database import Database
from jssp_core.store.workspace import Workspace


def make_link(workspace: Workspace, shop: Instance, controls: dict[str, Any]) -> str:
    """The link's code. It shows the shop as it is now, and lasts as long as the workspace."""
    code = secrets.token_urlsafe(12)
    workspace.put("link", code, {"shop": shop_to_dict(shop), "controls": controls})
    return code


def open_link(database: Database, code: str) -> tuple[Instance, dict[str, Any]]:
    """The shop and the controls' values behind a link's code. Raises `InputError` if there is no such link."""
    rows = database.read("SELECT body FROM documents WHERE kind = 'link' AND key = ?", code)
    if not rows:
        raise InputError("This link leads nowhere: it is mistyped, or its workspace was deleted. Ask for a new one.")
    document = opened("link", json.loads(rows[0][0]))
    return shop_from_dict(document["shop"]), document["controls"]

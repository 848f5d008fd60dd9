"""The moves of a visitor's game, for each shop."""

from collections.abc import Sequence

from jssp_core.model import InputError, Instance, Schedule
from jssp_core.model.documents import restored_schedule, stored_schedule
from jssp_core.store.workspace import Workspace


def save_game(workspace: Workspace, history: Sequence[Schedule]) -> None:
    """Saves the schedules that the player went through. Raises `InputError` if the workspace is full."""
    workspace.put("game", history[0].shop.fingerprint, {"history": list(map(stored_schedule, history))})


def saved_game(workspace: Workspace, shop: Instance) -> list[Schedule]:
    """The saved schedules, oldest first. Empty if there is no game on this shop, or none that can be read."""
    try:
        game = workspace.get("game", shop.fingerprint)
        return [restored_schedule(shop, stored) for stored in game["history"]] if game else []
    except InputError:
        return []

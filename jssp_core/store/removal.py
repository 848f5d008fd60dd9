"""Removing a shop from a workspace."""

from jssp_core.store.plans import SavedPlans
from jssp_core.store.records import Records
from jssp_core.store.run_log import RunLog


def remove_shop(records: Records, key: str) -> None:
    """Deletes the shop with this key, with its runs and plans. A study has its own copy of its shops, and stays."""
    shop = records.shop(key)
    RunLog(records).forget_shop(key)
    records.delete_shop(key)
    # An equal shop under another name shares the plans.
    if not any(records.shop(other) == shop for other in records.shop_titles()):
        SavedPlans(records.workspace, shop).delete_all()

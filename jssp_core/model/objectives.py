"""The six objectives, each a function of the jobs' completion times."""

import numpy as np

from jssp_core.model.errors import require_known
from jssp_core.model.instance import Instance

OBJECTIVES = {
    "twt": "Total weighted tardiness",
    "tardiness": "Total tardiness",
    "late_jobs": "Weighted late jobs",
    "max_lateness": "Maximum lateness",
    "flow_time": "Weighted flow time",
    "makespan": "Makespan",
}
NEED_DUE_DATES = frozenset({"twt", "tardiness", "late_jobs", "max_lateness"})


def lateness_of(shop: Instance, completions: np.ndarray) -> np.ndarray:
    """Negative when early, minus infinity without a due date, and exactly 0 within the shop's tolerance."""
    lateness = completions - shop.dues
    return np.where(np.abs(lateness) <= shop.tolerance, 0.0, lateness)


def objective_value(shop: Instance, completions: np.ndarray, objective: str) -> float:
    require_known("objective", objective, OBJECTIVES)
    lateness = lateness_of(shop, completions)
    match objective:
        case "twt":
            value = (shop.weights * np.maximum(lateness, 0.0)).sum()
        case "tardiness":
            value = np.maximum(lateness, 0.0).sum()
        case "late_jobs":
            value = shop.weights[lateness > 0].sum()
        case "max_lateness":
            value = lateness.max() if shop.has_due_dates else 0.0
        case "flow_time":
            value = (shop.weights * (completions - shop.releases)).sum()
        case _:
            value = completions.max()
    # Fourteen digits drop the noise of binary fractions: 11.2, not 11.199999999999998.
    return float(f"{value:.14g}")

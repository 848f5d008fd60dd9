"""The dispatching rules. Each gives a waiting operation a key, and the lowest key goes first."""

import math
from typing import Literal, NamedTuple, get_args

import numpy as np

from jssp_core.runtime.arrays import GeneralArrays, ShopArrays
from jssp_core.runtime.kernel import inline_kernel
from jssp_core.runtime.timing import changeover, family_of, importance, needed_by, op_of

RuleName = Literal["fcfs", "fifo", "spt", "lpt", "edd", "wspt", "wsrpt", "slack", "cr", "wmdd", "covert", "atc", "atcs"]
RULE_NAMES: tuple[RuleName, ...] = get_args(RuleName)
FCFS, FIFO, SPT, LPT, EDD, WSPT, WSRPT, SLACK, CR, WMDD, COVERT, ATC, ATCS = range(len(RULE_NAMES))
RULE_MEANINGS = {
    "fcfs": "First come, first served: the job that was released first",
    "fifo": "First in, first out: the job that reached this machine first",
    "spt": "Shortest processing time",
    "lpt": "Longest processing time",
    "edd": "Earliest due date",
    "wspt": "Shortest processing time for its weight",
    "wsrpt": "Least remaining work for its weight",
    "slack": "Least slack before the due date",
    "cr": "Critical ratio: least time left for the work left",
    "wmdd": "Weighted modified due date",
    "covert": "Cost over time: weight per duration, as slack runs out",
    "atc": "Apparent tardiness cost: weight per duration, fading with slack",
    "atcs": "Apparent tardiness cost with set-ups: also fading with the changeover",
}


class Queue(NamedTuple):
    """What rules know of a machine and its candidates. The last two are from `atcs_scales`."""

    now: float
    mounted: int
    mean_duration: float
    mean_changeover: float
    slack_scale: float
    tightness: float


def atcs_scales(shop: ShopArrays) -> tuple[float, float]:
    """K₁ and the due dates' tightness τ, by the formulas of Lee, Bhaskaran and Pinedo (1997)."""
    dues = shop.rule_due if isinstance(shop, GeneralArrays) else shop.due
    dues, works = dues[np.isfinite(dues)], shop.remaining[shop.first[:-1]]
    makespan = max(works.max(), works.sum() / len(shop.available))
    if not (len(dues) and makespan):
        return 3.0, 1.0
    tightness, spread = np.clip(1 - dues.mean() / makespan, 0.1, 1), min(np.ptp(dues) / makespan, 1.0)
    return float(4.5 + spread if spread <= 0.5 else 6 - 2 * spread), float(tightness)


@inline_kernel
def priority_key(shop: ShopArrays, rule: int, choice: int, arrived: float, queue: Queue) -> float:
    op = op_of(shop, choice)
    job = shop.job[op]
    duration, remaining, weight = shop.duration[choice], shop.remaining[op], importance(shop, job)
    time_left = needed_by(shop, job) - queue.now
    slack = time_left - remaining
    if rule == SPT:
        return duration
    if rule == LPT:
        return -duration
    if rule == FCFS:
        return shop.release[job]
    if rule == FIFO:
        return arrived
    if rule == EDD:
        return needed_by(shop, job)
    if rule == SLACK:
        return slack
    if rule == CR:
        return time_left / remaining
    if rule == COVERT:
        return -(weight / duration) * max(0.0, 1.0 - max(0.0, slack) / (2.0 * remaining))
    if rule == ATC:
        return -(weight / duration) * math.exp(-max(0.0, slack) / (3.0 * queue.mean_duration))
    if rule == ATCS:
        # The index's logarithm, which keeps jobs with much slack apart where the index itself would round to 0.
        # K₂ = τ / 2√η, where η is the mean changeover over the mean duration. A job with no due date goes by the rest.
        key = math.log(duration / weight) + min(max(0.0, slack) / (queue.slack_scale * queue.mean_duration), 1e6)
        if queue.mean_changeover > 0:
            needed = changeover(shop, shop.machine[choice], queue.mounted, family_of(shop, op))
            key += needed / (0.5 * queue.tightness * math.sqrt(queue.mean_changeover * queue.mean_duration))
        return key
    # A weight of 0 makes the other three keys infinite, so such a job goes last.
    if rule == WSPT:
        return duration / weight
    if rule == WSRPT:
        return remaining / weight
    return max(remaining, time_left) / weight

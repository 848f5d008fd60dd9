"""The twelve dispatching rules. Each gives a waiting operation a key, and the lowest key goes first."""

import math
from typing import Literal, get_args

from jssp_core.runtime.arrays import ShopArrays
from jssp_core.runtime.kernel import inline_kernel

RuleName = Literal["fcfs", "fifo", "spt", "lpt", "edd", "wspt", "wsrpt", "slack", "cr", "wmdd", "covert", "atc"]
RULE_NAMES: tuple[RuleName, ...] = get_args(RuleName)
FCFS, FIFO, SPT, LPT, EDD, WSPT, WSRPT, SLACK, CR, WMDD, COVERT, ATC = range(len(RULE_NAMES))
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
}


@inline_kernel
def priority_key(shop: ShopArrays, rule: int, op: int, now: float, arrived: float, mean_duration: float) -> float:
    job = shop.job[op]
    duration, remaining, weight = shop.duration[op], shop.remaining[op], shop.weight[job]
    time_left = shop.due[job] - now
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
        return shop.due[job]
    if rule == SLACK:
        return slack
    if rule == CR:
        return time_left / remaining
    if rule == COVERT:
        return -(weight / duration) * max(0.0, 1.0 - max(0.0, slack) / (2.0 * remaining))
    if rule == ATC:
        return -(weight / duration) * math.exp(-max(0.0, slack) / (3.0 * mean_duration))
    # A weight of 0 makes the other three keys infinite, so such a job goes last.
    if rule == WSPT:
        return duration / weight
    if rule == WSRPT:
        return remaining / weight
    return max(remaining, time_left) / weight

"""A search is a generator that yields every millisecond or two. Here several of them share a run's threads."""

import time
from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial

from jssp_core.runtime.arrays import GeneralArrays, ShopArrays
from jssp_core.runtime.context import SearchContext

_SLICE_SECONDS = 0.025
_OPERATIONS_A_TURN = 1_500_000


def work_a_pass(shop: ShopArrays) -> int:
    """Timing every operation once, in a classic shop's operations. One of a general shop counts for eight."""
    return len(shop.job) * (8 if isinstance(shop, GeneralArrays) else 1)


def swaps_per_step(shop: ShopArrays) -> int:
    return _OPERATIONS_A_TURN // (work_a_pass(shop) + 100)


def interleave(context: SearchContext, searches: Iterable[Iterator[int | None]]) -> Iterator[None]:
    """Runs them all to their ends, and yields after each slice. What a search yields counts as evaluations."""
    waiting = deque(searches)
    while waiting:
        work = partial(_work, waiting, time.perf_counter() + _SLICE_SECONDS)
        context.evaluations += sum(context.in_parallel([work] * min(context.free_threads, len(waiting))))
        yield


def _work(waiting: deque[Iterator[int | None]], until: float) -> int:
    evaluations = 0
    while True:
        try:
            search = waiting.popleft()
        except IndexError:
            return evaluations
        for count in search:
            evaluations += count or 0
            if time.perf_counter() >= until:
                waiting.appendleft(search)
                return evaluations

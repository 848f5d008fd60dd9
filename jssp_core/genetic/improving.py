"""Local search on chromosomes: decode, improve the schedule, and write it back as genes."""

from collections.abc import Callable, Iterator

import numpy as np

from jssp_core.genetic.decoders import Decoder
from jssp_core.runtime.context import SearchContext
from jssp_core.search.descent import LocalSearch
from jssp_core.search.interleaving import interleave

Improve = Callable[[LocalSearch, int], Iterator[int]]


def improve_each(
    context: SearchContext, genes: np.ndarray, values: np.ndarray, improve: Improve, decoder: str
) -> Iterator[None]:
    """Rewrites each row of `genes` and fills `values`. `improve` is given a member's search and its row.

    Schedules are offered row by row, whichever is ready first, so threads do not change the result.
    """
    finished: dict[int, tuple[np.ndarray, np.ndarray]] = {}

    def work_on(member: int) -> Iterator[int]:
        reader = Decoder(context.arrays, decoder)
        reader.decode(genes[member])
        search = LocalSearch(context.arrays, reader.state.starts, reader.state.choices)
        yield 1
        yield from improve(search, member)
        starts = search.graph.best_starts
        genes[member], values[member] = context.arrays.job[starts.argsort(kind="stable")], search.value
        finished[member] = starts, search.graph.choices

    offered = 0
    for _ in interleave(context, map(work_on, range(len(genes)))):
        while offered in finished:
            found = finished.pop(offered)
            if values[offered] < context.best_value:
                context.offer(*found)
            offered += 1
        yield

"""Keeps the time limit on a shop with such long queues that even one pass of a rule takes too long."""

from collections.abc import Iterator

from jssp_core.runtime.context import SearchContext
from jssp_core.search.graph import load, new_graph


def with_fallback(context: SearchContext, first_pass: Iterator[None]) -> Iterator[None]:
    """If the time runs out before there is a schedule, offers the operations in the order of their due dates."""
    for _ in first_pass:
        if context.best is None and context.seconds_left <= 0:
            graph = new_graph(context.arrays)
            load(context.arrays, graph, context.arrays.operation_due)
            context.offer(graph.best_starts, graph.choices)
        yield

"""A dispatching rule as an algorithm: one non-delay pass, with no randomness."""

from collections.abc import Iterator

from pydantic import Field

from jssp_core.dispatch.dispatcher import Dispatcher
from jssp_core.dispatch.rules import RuleName
from jssp_core.model import Instance
from jssp_core.runtime.algorithm import Algorithm, sample_context
from jssp_core.runtime.context import SearchContext


class Rule(Algorithm):
    rule: RuleName = Field("wmdd", title="Rule", description="Which of the waiting operations goes first.")

    def compile(self, sample: Instance, kernels: object) -> None:
        list(self.search(sample_context(sample)))

    def search(self, context: SearchContext) -> Iterator[None]:
        dispatcher = Dispatcher(context.arrays, self.rule)
        yield from dispatcher.build()
        context.evaluations += 1
        context.offer(dispatcher.state.starts, dispatcher.state.choices)

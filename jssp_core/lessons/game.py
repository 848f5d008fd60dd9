"""The game's rules. A player orders each machine, and every operation then starts as early as those orders allow."""

from collections.abc import Iterator
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from jssp_core.genetic.decoders import decode
from jssp_core.lessons.classic_shops import require_classic
from jssp_core.lessons.small_shops import job_number, machine_name
from jssp_core.model import InputError, Instance, Schedule
from jssp_core.model.wording import number
from jssp_core.search.paths import Arc, critical_arcs


class Deadlock(InputError):
    """Each operation of `cycle` would wait for the one before it, and the first for the last."""

    def __init__(self, shop: Instance, cycle: list[int]) -> None:
        self.cycle = cycle
        waits = ", which waits for ".join(_named(shop, op) for op in cycle[-2::-1])
        last = _named(shop, cycle[-1])
        super().__init__(f"Deadlock: {last} would wait for {waits}, which waits for {last}. None could ever start.")


class Hint(NamedTuple):
    """Advice in words, and the two neighbours that it says to swap, if any."""

    text: str
    arc: Arc | None = None


def moved(schedule: Schedule, op: int, by: int) -> Schedule:
    """The schedule with an operation `by` places later on its machine, or earlier if that is negative.

    Raises:
        Deadlock: The new sequences would close a cycle in the disjunctive graph.
        InputError: The operation has no duration, and so no place on a machine.
    """
    require_classic(schedule.shop)
    shop, orders = schedule.shop, [order.tolist() for order in schedule.machine_orders()]
    order = next((order for order in orders if op in order), None)
    if order is None:
        raise InputError("Only a step that takes machine time can be moved.")
    place = order.index(op)
    order.insert(max(0, place + by), order.pop(place))
    chains = [*orders, *(list(range(*ends)) for ends in pairwise(shop.offsets.tolist()))]
    graph: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(shop.size), ()))
    for chain in chains:
        for before, after in pairwise(chain):
            graph.add(after, before)
    try:
        genes = [job_number(shop, each) for each in graph.static_order()]
    except CycleError as error:
        cycle = _shortened_cycle(error.args[1][1:], chains)
        # Rotate the cycle so that the message begins with the wait that this move adds.
        cut = (cycle.index(op) + (1 if by > 0 else 2)) % len(cycle)
        raise Deadlock(shop, cycle[cut:] + cycle[:cut]) from None
    return decode(shop, genes, "semi-active")


def hint(schedule: Schedule, best: Schedule | None) -> Hint:
    """Suggests a swap of two neighbours on a machine.

    While `best` is better, the swap brings the sequences closer to it, so following hints never goes in a circle.
    Otherwise it is the best swap of a critical arc, if that lowers the TWT.
    """
    require_classic(schedule.shop)
    shop, behind = schedule.shop, best is not None and best.twt < schedule.twt
    if best is not None and behind:
        neighbours = (Arc(*pair) for order in schedule.machine_orders() for pair in pairwise(order.tolist()))
        arcs = [arc for arc in neighbours if best.starts[arc.second] < best.starts[arc.first]]
    else:
        arcs = critical_arcs(schedule)
    value, arc = min(_outcomes(schedule, arcs), default=(schedule.twt, None))
    if arc is None or (value >= schedule.twt and not behind):
        return Hint("No swap of two neighbours helps, and no better schedule is known.")
    move = f"On {machine_name(shop, arc.first)}, put job {job_number(shop, arc.second)} before job"
    gain = f"TWT falls to {number(value)}."
    detour = f"That gives {number(value)}, no better, but it is on the way to the best schedule found."
    return Hint(f"{move} {job_number(shop, arc.first)}. {gain if value < schedule.twt else detour}", arc)


def _outcomes(schedule: Schedule, arcs: list[Arc]) -> Iterator[tuple[float, Arc]]:
    for arc in arcs:
        with suppress(Deadlock):
            yield moved(schedule, arc.second, -1).twt, arc


def _shortened_cycle(cycle: list[int], chains: list[list[int]]) -> list[int]:
    """Leaves out an operation that only lies between two others of the same route or the same machine's order."""
    for op in list(cycle):
        at = cycle.index(op)
        three = [cycle[at - 1], op, cycle[(at + 1) % len(cycle)]]
        if len(cycle) > 2 and any([each for each in chain if each in three] == three for chain in chains):
            cycle.remove(op)
    return cycle


def _named(shop: Instance, op: int) -> str:
    return f"job {job_number(shop, op)} on {machine_name(shop, op)}"

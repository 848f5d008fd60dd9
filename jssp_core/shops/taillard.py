"""Taillard's 80 shops, regenerated from their published seeds (EJOR 64, 1993)."""

import csv
from collections.abc import Callable
from functools import cache
from pathlib import Path

from jssp_core.model import Instance
from jssp_core.shops.generator import shop_from_matrices

_MODULUS = 2**31 - 1


@cache
def taillard_seeds() -> dict[str, dict[str, int]]:
    """Each shop's size, seeds and total work, by its name."""
    with (Path(__file__).parent / "data" / "taillard_seeds.csv").open(newline="", encoding="utf-8") as file:
        return {row.pop("instance"): {key: int(value) for key, value in row.items()} for row in csv.DictReader(file)}


def taillard_shop(name: str) -> Instance:
    """The shop of that name, without due dates or weights."""
    seeds = taillard_seeds()[name]
    jobs, machines = seeds["jobs"], seeds["machines"]
    draw_time, draw_place = _random_stream(seeds["time_seed"]), _random_stream(seeds["machine_seed"])
    durations = [[draw_time(1, 99) for _ in range(machines)] for _ in range(jobs)]
    routes = [list(range(machines)) for _ in range(jobs)]
    for route in routes:
        for place in range(machines):
            other = draw_place(place, machines - 1)
            route[place], route[other] = route[other], route[place]
    return shop_from_matrices(routes, durations, name)


def _random_stream(state: int) -> Callable[[int, int], int]:
    """Taillard's linear congruential generator, as a function that draws a whole number from low to high."""

    def draw(low: int, high: int) -> int:
        nonlocal state
        state = 16807 * state % _MODULUS
        return low + state * (high - low + 1) // _MODULUS

    return draw

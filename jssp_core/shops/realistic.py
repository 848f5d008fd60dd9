"""A made-up machine shop of any size, with every feature. docs/method.md gives the recipe in words."""

import math
from collections import Counter
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from jssp_core.model import CalendarException, Changeover, Instance, Job, Machine, Operation
from jssp_core.model.notes import Note
from jssp_core.model.resources import UNLIMITED
from jssp_core.model.wording import counted
from jssp_core.shops.due_rules import completions_alone, random_weights
from jssp_core.shops.features import DAY_SHIFT, MONDAY, TWO_SHIFTS
from jssp_core.shops.recipe import Recipe

NOTE = "A made-up machine shop: its machines, parts and orders are invented."
_SUPPLIER = "Heat treatment"
# Each centre's own hours, and the minutes that they give on a working day.
_CENTRES = {
    "Saw": ("", 480),
    "Laser": ("mon-fri 18:00-04:00", 600),
    "Lathe": (TWO_SHIFTS, 960),
    "Mill": (TWO_SHIFTS, 960),
    "Mill-turn": ("mon-fri 14:00-06:00", 960),
    "Drill": ("", 480),
    "Press brake": ("", 480),
    "Welding": ("", 480),
    "Grinder": ("mon-thu 06:00-15:00; fri 06:00-12:00", 504),
    "Paint booth": ("mon-thu 07:00-16:00; fri 07:00-11:00", 480),
    "Assembly": ("", 480),
    "Inspection": ("", 480),
}
# What else can do a centre's steps, and how many times as long it takes.
_ALTERNATIVES = {"Lathe": ("Mill-turn", 1.2), "Mill": ("Mill-turn", 0.8), "Drill": ("Mill", 1.3)}
# Minutes for a batch of 20.
_ROUTES = {
    "shaft": {"Saw": 50, "Lathe": 380, "Mill": 160, _SUPPLIER: 540, "Grinder": 260, "Inspection": 40},
    "gear": {"Saw": 60, "Lathe": 240, "Mill": 460, _SUPPLIER: 540, "Grinder": 200, "Inspection": 60},
    "flange": {"Saw": 80, "Lathe": 340, "Drill": 170, "Inspection": 30},
    "housing": {"Mill": 620, "Lathe": 200, "Drill": 210, "Paint booth": 130, "Inspection": 70},
    "bracket": {"Laser": 220, "Press brake": 170, "Welding": 240, "Drill": 90, "Paint booth": 110},
    "cover": {"Laser": 280, "Press brake": 190, "Paint booth": 140, "Inspection": 30},
}
_PRODUCTS = {"gearbox": ("housing", "gear"), "roller unit": ("shaft", "bracket"), "pump head": ("flange", "cover")}
_FINAL_ROUTE = {"Assembly": 420, "Inspection": 60}
_COLOURS = ("White", "Yellow", "Red", "Grey")  # From light to dark.
_WAITS = {"Paint booth": 480, _SUPPLIER: 1_080}  # Drying, and the way back.
_TOOLED = ("Lathe", "Mill", "Mill-turn", "Press brake")
_CHANGEOVER_MINUTES = 45  # What a step on a tooled machine is expected to lose.
_ASSEMBLY_SHARE, _BACKLOG_SHARE, _LOAD = 0.2, 0.25, 0.85
_DUE_HOUR = 16


class _Order(NamedTuple):
    day: int  # The working day of its release.
    jobs: list[Job]  # Its parts, and last itself.


def realistic_shop(recipe: Recipe) -> Instance:
    """The shop for a recipe's `REALISTIC_SETTINGS`."""
    random, count = np.random.default_rng(recipe.seed), recipe.jobs
    days = max(2, round(1.4 * math.sqrt(count)))
    releases = np.sort(random.integers(1, days, count) * (np.arange(count) >= _BACKLOG_SHARE * count)).tolist()
    assembled = random.permutation(count) < math.ceil(_ASSEMBLY_SHARE * count)
    orders = [_order(f"W{1001 + place}", day, assembled[place], random) for place, day in enumerate(releases)]
    loads = sum(map(_loads, orders), Counter[str]())
    counts = {name: max(1, int(loads[name] / (_LOAD * days * daily) + 0.7)) for name, (_, daily) in _CENTRES.items()}
    counts["Lathe"] = max(2, counts["Lathe"])
    machines = [
        Machine(name, count=counts[name], hours=hours, family=_COLOURS[0] * (name == "Paint booth"))
        for name, (hours, _) in _CENTRES.items()
    ]
    shop = Instance(
        tuple(job for order in orders for job in order.jobs),
        f"Made-up machine shop, {counted(count, 'order')}, f = {recipe.factor:g}, seed {recipe.seed}",
        resources=(*machines, Machine(_SUPPLIER, count=UNLIMITED, hours="mon-fri 08:00-17:00")),
        changeovers=_changeovers(random),
        exceptions=_exceptions(machines, days, random),
        calendar=DAY_SHIFT,
        notes=(Note(NOTE),),
    )
    return _promised(shop, orders, _queue_days(orders, counts, days), recipe, random)


def _order(name: str, day: int, assembled: bool, random: Generator) -> _Order:
    quantity, colour = int(random.choice([5, 10, 15, 20, 20, 30, 40])), str(random.choice(_COLOURS))

    def step(centre: str, minutes: int, part: str) -> Operation:
        if centre != _SUPPLIER:
            minutes = _rounded(minutes * (0.2 + 0.8 * quantity / 20) * random.uniform(0.75, 1.25))
        other, ratio = _ALTERNATIVES.get(centre, ("", 0))
        family = colour if centre == "Paint booth" else part.title() if centre in _TOOLED or other else ""
        alternatives = ((other, _rounded(minutes * ratio)),) if other else ()
        return Operation(centre, minutes, alternatives=alternatives, family=family, wait=_WAITS.get(centre, 0))

    def job(name: str, part: str, after: tuple[str, ...] = ()) -> Job:
        first, *rest = (step(centre, minutes, part) for centre, minutes in _ROUTES.get(part, _FINAL_ROUTE).items())
        return Job(name, (replace(first, after=after), *rest), label=f"{quantity} × {part}", release_at=_morning(day))

    if not assembled:
        return _Order(day, [job(name, str(random.choice(list(_ROUTES))))])
    product = str(random.choice(list(_PRODUCTS)))
    parts = [job(name + letter, part) for letter, part in zip("ab", _PRODUCTS[product], strict=True)]
    return _Order(day, [*parts, job(name, product, tuple(part.name for part in parts))])


def _loads(order: _Order) -> Counter[str]:
    """Minutes by centre, with changeovers. The mill-turn takes a fifth of the steps that it can."""
    loads: Counter[str] = Counter()
    for step in (step for job in order.jobs for step in job.operations if step.machine != _SUPPLIER):
        shares = (0.8, 0.2) if "Mill-turn" in dict(step.alternatives) else (1.0,)
        for (centre, minutes), share in zip(step.choices, shares, strict=False):
            loads[centre] += round(share * (minutes + _CHANGEOVER_MINUTES * (centre in _TOOLED)))
    return loads


def _changeovers(random: Generator) -> tuple[Changeover, ...]:
    turned = [part.title() for part, route in _ROUTES.items() if "Lathe" in route]
    return (
        *(Changeover("Lathe", *pair, _rounded(random.uniform(30, 110))) for pair in permutations(turned, 2)),
        *(Changeover(name, "*", "*", time) for name, time in (("Mill", 70), ("Mill-turn", 25), ("Press brake", 40))),
        *(  # A lighter colour needs the longer cleaning.
            Changeover("Paint booth", _COLOURS[old], _COLOURS[new], 10 + 25 * max(0, old - new))
            for old, new in permutations(range(len(_COLOURS)), 2)
        ),
    )


def _exceptions(machines: list[Machine], days: int, random: Generator) -> tuple[CalendarException, ...]:
    """Each fortnight has a repair and a Saturday of overtime, and every other one a holiday."""
    names = [name for entry in machines if entry.name in ("Lathe", "Mill") for name in entry.names]
    exceptions = []
    for first in range(0, days, 10):
        if first % 20 == 0:
            holiday = _morning(first + int(random.integers(3, 8))).replace(hour=0)
            exceptions.append(CalendarException("", holiday, holiday + timedelta(days=1)))
        repair, saturday = _morning(first + int(random.integers(1, 4))), _morning(first) + timedelta(days=5)
        exceptions += [
            CalendarException(str(random.choice(names)), repair, repair + timedelta(hours=30)),
            CalendarException("Mill", saturday, saturday + timedelta(hours=8), "open"),
        ]
    return tuple(exceptions)


def _queue_days(orders: list[_Order], counts: dict[str, int], days: int) -> list[float]:
    """For each order, the working days of earlier orders' work that it finds at the fullest of its centres.

    A shop that plans further ahead allows more for chance queues, and a small one less.
    """
    cleared, queues = dict.fromkeys(counts, 0.0), []
    for order in orders:
        loads = _loads(order)
        backlog = max(0.0, *(cleared[centre] - order.day for centre in loads))
        queues.append(max(0.0, backlog + days / 13 - 0.9))
        for centre, minutes in loads.items():
            cleared[centre] = max(cleared[centre], order.day) + minutes / (counts[centre] * _CENTRES[centre][1])
    return queues


def _promised(shop: Instance, orders: list[_Order], queues: list[float], recipe: Recipe, random: Generator) -> Instance:
    """An order is promised as a planner would: its own time with a margin, plus some of the queue ahead of it."""
    assert shop.axis
    axis, jobs = shop.axis, list(shop.jobs)
    soonest, with_margin = (completions_alone(shop, factor) for factor in (min(1, recipe.factor), recipe.factor))
    weights = random_weights(random, len(orders), recipe.important_share, recipe.important_weight)

    def due_day(time: float, days_more: int) -> date:
        """Counted from the first working day by whose `_DUE_HOUR` the time has come."""
        day = (axis.to_clock(time) + timedelta(hours=24 - _DUE_HOUR, seconds=-1)).date()
        return date.fromisoformat(str(np.busday_offset(day, days_more, "forward")))

    first = 0
    for order, queue, weight in zip(orders, queues, weights, strict=True):
        last = first + len(order.jobs) - 1
        allowance = round(recipe.factor * queue * random.uniform(0.6, 1.5))
        day = max(due_day(soonest[last], 0), due_day(with_margin[last], allowance - 1))
        jobs[first : last + 1] = (replace(job, weight=weight) for job in jobs[first : last + 1])
        jobs[last] = replace(jobs[last], due_at=datetime(day.year, day.month, day.day, _DUE_HOUR))
        first = last + 1
    return replace(shop, jobs=tuple(jobs))


def _morning(working_day: int) -> datetime:
    return MONDAY + timedelta(weeks=working_day // 5, days=working_day % 5)


def _rounded(minutes: float) -> int:
    return max(5, 5 * round(minutes / 5))

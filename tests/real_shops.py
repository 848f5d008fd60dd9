"""Shops with any mix of features for property tests, and a checker that shares no code with the product.

The checker reads only the tables as they were given, and walks through time in steps of ten minutes.
"""

import math
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cache
from itertools import pairwise, permutations, product

from hypothesis import strategies as st

import jssp_core as jssp
from jssp_core.model.dates import clock_times

MINUTE = timedelta(minutes=1)
FRIDAY = datetime(2027, 3, 5, 6)
# Each text, and by hand what it means: for each weekday, the periods that begin on it, in hours.
WEEKS = {
    "mon-fri 08:00-12:00,13:00-17:00": dict.fromkeys(range(5), ((8, 12), (13, 17))),
    "mon-thu 07:00-16:00; fri 07:00-10:00": dict.fromkeys(range(4), ((7, 16),)) | {4: ((7, 10),)},
    "mon-fri 22:00-06:00": dict.fromkeys(range(5), ((22, 30),)),
    "fri-sun": dict.fromkeys((4, 5, 6), ((0, 24),)),
}
SHOP_HOURS = {
    ("mon-sun", "00:00-24:00"): dict.fromkeys(range(7), ((0, 24),)),
    ("mon-fri", "08:00-12:00,13:00-17:00"): WEEKS["mon-fri 08:00-12:00,13:00-17:00"],
    ("mon-fri", "22:00-06:00"): WEEKS["mon-fri 22:00-06:00"],
}
FEATURES = ("choices", "centres", "unlimited", "hours", "exceptions", "changeovers", "waits", "assemblies", "zero")


@dataclass(eq=False)
class Tables:
    """Times are minutes since FRIDAY.

    A job is (name, steps, due, weight, release), and a step (choices, family, wait, after).
    """

    jobs: list
    machines: dict = field(default_factory=dict)  # by name: count, centre, hours, family
    changeovers: dict = field(default_factory=dict)  # by (owner, from, to)
    exceptions: list = field(default_factory=list)  # (owner, from, until, state)
    shop_hours: tuple | None = None  # None: no dates
    holidays: tuple = ()
    unit: int = 1  # minutes

    def __post_init__(self):
        self.is_open = cache(self._is_open)
        self.single = {}
        for name, entry in self.machines.items():
            many = entry.get("count") in (2, 3)
            for each in [f"{name} {n + 1}" for n in range(entry["count"])] if many else [name]:
                self.single[each] = entry | {"centre": name if many else entry.get("centre", "")}

    def shop(self):
        def when(minute):
            return FRIDAY + minute * MINUTE if self.shop_hours else minute / self.unit

        def job(name, steps, due, weight, release):
            route = []
            for choices, family, wait, after in steps:
                (machine, time), *others = ((m, t / self.unit) for m, t in choices.items())
                more = {"alternatives": others, "family": family, "wait": wait / self.unit, "after": after}
                route.append(jssp.Operation(machine, time, **more))
            due = None if due is None else when(due)
            times = ("due_at", "release_at") if self.shop_hours else ("due", "release")
            return jssp.Job(name, route, weight=weight, **dict(zip(times, (due, when(release)), strict=True)))

        unit = "hour" if self.unit == 60 else "minute"
        return jssp.Instance(
            [job(*each) for each in self.jobs],
            resources=[jssp.Machine(name, **entry) for name, entry in self.machines.items()],
            changeovers=[jssp.Changeover(*key, time / self.unit) for key, time in self.changeovers.items()],
            exceptions=[jssp.CalendarException(m, when(a), when(b), state) for m, a, b, state in self.exceptions],
            calendar=self.shop_hours and jssp.Calendar(FRIDAY, unit, *self.shop_hours, self.holidays),
        )

    def owners(self, machine):
        return machine, self.single.get(machine, {}).get("centre") or machine, ""

    def options(self, choices):
        members = {name: [m for m, entry in self.single.items() if entry["centre"] == name] for name in choices}
        return {machine: time for name, time in choices.items() for machine in members[name] or [name]}

    def queues(self, machine):
        return self.single.get(machine, {}).get("count") != "unlimited"

    def _is_open(self, machine, minute):
        for owner, since, until, state in reversed(self.exceptions):
            if owner in self.owners(machine) and since <= minute < until:
                return state == "open"
        if not self.shop_hours:
            return True
        week = WEEKS.get(self.single.get(machine, {}).get("hours")) or SHOP_HOURS[self.shop_hours]
        moment = FRIDAY + minute * MINUTE
        return any(
            begin <= moment.hour + 24 * back < end
            for back in (0, 1)
            if (day := moment.date() - timedelta(days=back)) not in self.holidays
            for begin, end in week.get(day.weekday(), ())
        )

    def after_open(self, machine, minute, needed):
        """The minute by which the machine has been open for so long. Every time here is a multiple of 10."""
        while needed > 0:
            minute, needed = minute + 10, needed - 10 * self.is_open(machine, minute)
        return minute

    def changeover(self, machine, old, new):
        pairs = [(old, new), *[("*", new), (old, "*"), ("*", "*")] * (old != new)] if old and new else []
        keys = ((owner, *pair) for owner in self.owners(machine) for pair in pairs)
        return next((self.changeovers[key] for key in keys if key in self.changeovers), 0)

    def objectives(self, completions, clock):
        """On the shop's axis and in its unit."""
        machine = next(iter(self.options(self.jobs[0][1][0][0])))

        def time(minute):
            stretch = range(min(0, minute), max(0, minute), 10)
            worked = math.copysign(10 * sum(self.is_open(machine, each) for each in stretch), minute)
            return (minute if clock else worked) / self.unit

        ends = {name: time(completions[name]) for name, *_ in self.jobs}
        late = [(round(ends[name] - time(due), 9), w) for name, _, due, w, _ in self.jobs if due is not None]
        return {
            "twt": sum(weight * max(0, lateness) for lateness, weight in late),
            "tardiness": sum(max(0, lateness) for lateness, _ in late),
            "late_jobs": sum(weight for lateness, weight in late if lateness > 0),
            "max_lateness": max((lateness for lateness, _ in late), default=0),
            "flow_time": sum(weight * (ends[name] - time(release)) for name, _, _, weight, release in self.jobs),
            "makespan": max(ends.values()),
        }

    def check(self, schedule):
        """Asserts every rule, and that the schedule's six objectives are right."""
        if self.shop_hours:
            times = [[(edge - FRIDAY) / MINUTE for edge in pair] for pair in clock_times(schedule)]
        else:
            times = [(booking.start * self.unit, booking.end * self.unit) for booking in schedule.operations]
        assert all(abs(edge - round(edge)) < 1e-3 for pair in times for edge in pair)
        booked = iter(zip(schedule.operations, times, strict=True))
        lanes, completions, needs = {}, {}, []
        for name, steps, _, _, ready in self.jobs:
            for choices, family, wait, after in steps:
                booking, edges = next(booked)
                machine, (start, end) = booking.machine, map(round, edges)
                duration = self.options(choices)[machine]
                assert start >= ready, f"{booking} starts before its job is ready"
                assert end == self.after_open(machine, start, duration), f"{booking} has the wrong end"
                assert not duration or self.is_open(machine, start), f"{booking} starts in closed time"
                if duration and self.queues(machine):
                    lanes.setdefault(machine, []).append((start, end, family))
                needs += [(start, part) for part in after]
                ready = end + wait
            completions[name] = ready
        assert all(start >= completions[part] for start, part in needs), (
            "an assembly starts before its part is complete"
        )
        for machine, lane in lanes.items():
            for first, second in pairwise([(0, 0, self.single.get(machine, {}).get("family", "")), *sorted(lane)]):
                assert second[0] >= self.after_open(machine, first[1], self.changeover(machine, first[2], second[2]))
        for name, value in self.objectives(completions, schedule.shop.time_axis != "working").items():
            assert abs(schedule.value(name) - value) < 1e-6 * max(1, abs(value)), name

    def optima(self, clock):
        """Each objective's least value, over every choice of machines and every order on each."""
        steps = [(job, place) for job in self.jobs for place in range(len(job[1]))]
        found = set()
        for picks in product(*(self.options(job[1][place][0]).items() for job, place in steps)):
            lanes = {}
            for op, (machine, duration) in enumerate(picks):
                if duration and self.queues(machine):
                    lanes.setdefault(machine, []).append(op)
            for orders in product(*map(permutations, lanes.values())):
                before = {second: first for order in orders for first, second in pairwise([None, *order])}
                found.add(self._completions(steps, picks, before))
        names = [job[0] for job in self.jobs]
        values = [self.objectives(dict(zip(names, each, strict=True)), clock) for each in found if each]
        return {name: min(value[name] for value in values) for name in values[0]}

    def _completions(self, steps, picks, before):
        """None if the orders close a cycle."""
        ends, complete = {}, {}
        for _, op in product(steps, range(len(steps))):
            (name, route, _, _, release), place = steps[op]
            (_, family, wait, after), (machine, duration) = route[place], picks[op]
            ahead = before.get(op)
            if op in ends or (place and op - 1 not in ends) or (ahead is not None and ahead not in ends):
                continue
            if any(part not in complete for part in after):
                continue
            start = max([ends[op - 1] + route[place - 1][2] if place else release, *map(complete.get, after)])
            if op in before:
                old = self.single.get(machine, {}).get("family", "") if ahead is None else _family(steps[ahead])
                free = 0 if ahead is None else ends[ahead]
                start = max(start, self.after_open(machine, free, self.changeover(machine, old, family)))
            ends[op] = self.after_open(machine, start, duration)
            if place == len(route) - 1:
                complete[name] = ends[op] + wait
        return tuple(complete[job[0]] for job in self.jobs) if len(ends) == len(steps) else None


def _family(step):
    job, place = step
    return job[1][place][1]


def random_tables(random, features=FEATURES, jobs=5, steps=4):
    """Changeovers break the triangle inequality, routes repeat machines, and jobs are listed before their parts."""

    def some(feature, values, otherwise):
        return random.choice(values) if feature in features else otherwise

    dated = "hours" in features or random.random() < 0.3
    families = ["a", "b", "c", "d", ""] if "changeovers" in features else [""]
    machines = {
        name: {"hours": some("hours", ["", *WEEKS], ""), "family": random.choice(families)} | more
        for name, more in [
            ("Saw", {}),
            ("Lathe", {"count": some("centres", [2], 1)}),
            ("Oven", {"count": some("unlimited", ["unlimited"], 1)}),
            ("Mill", {"centre": some("centres", ["Cutting"], "")}),
        ]
    }
    if "hours" in features and random.random() < 0.3:
        machines = {name: entry | {"hours": machines["Saw"]["hours"]} for name, entry in machines.items()}
    owners = ["", "", *machines, *(["Lathe 2", "Cutting"] if "centres" in features else [])]
    durations = [30, 60, 120, 240, 480, *[0] * ("zero" in features)]
    names = [f"J{number}" for number in range(jobs)]
    ranks = random.sample(names, jobs)

    def step(name):
        choices = {m: random.choice(durations) for m in random.sample([*machines], some("choices", [1, 1, 2], 1))}
        after = [part for part in ranks[: ranks.index(name)] if some("assemblies", [0, 0, 0, 1], 0)]
        return choices, random.choice(families), some("waits", [0, 0, 50, 720], 0), after

    def job(name):
        route = [step(name) for _ in range(random.randint(1, steps))]
        due = random.choice([-600, 120, 600, 4_500, 6_000, None])
        return name, route, due, random.choice([1, 1, 5, 0.5, 0]), random.choice([0, 0, 90, 900])

    def exception():
        since = random.choice([-120, 0, 120, 360, 1_500, 4_400])
        return random.choice(owners), since, since + random.choice([60, 600, 3_000]), random.choice(["closed", "open"])

    named = ["a", "b", "c", "*", "*"]
    pairs = [(random.choice(owners), random.choice(named), random.choice(named)) for _ in range(12)]
    return Tables(
        [job(name) for name in names],
        machines,
        {pair: random.choice([0, 10, 60, 300]) for pair in pairs if "changeovers" in features},
        [exception() for _ in range(some("exceptions", [1, 2, 4], 0))],
        random.choice([*SHOP_HOURS]) if dated else None,
        (date(2027, 3, 5), date(2027, 3, 9))[: random.randint(0, 2) * dated],
        random.choice([1, 60]),
    )


@st.composite
def real_shops(draw, max_jobs=6, max_steps=4):
    features = draw(st.one_of(st.just(FEATURES), st.sets(st.sampled_from(FEATURES), min_size=1)))
    random = draw(st.randoms(use_true_random=True))
    return random_tables(random, features, random.randint(1, max_jobs), max_steps)

"""Plans and changes for the planning tests."""

from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
from hypothesis import assume
from hypothesis import strategies as st

from jssp_core.model import Calendar, Schedule
from jssp_core.planning.changes import MachineDown, MoreHours, NewHours, OrderChange, RushOrder
from jssp_core.planning.moments import first_moment, moment_at
from jssp_core.planning.plan import Plan
from jssp_core.planning.scenario import Scenario
from jssp_core.search.graph import retimed
from tests.strategies import awkward_shops

THURSDAY = datetime(2027, 3, 4, 8)
WEEKDAYS, SHIFTS = (0, 1, 2, 3, 4), ((480, 720), (780, 1020))
CALENDARS = [
    None,
    Calendar(THURSDAY, "hour", WEEKDAYS, SHIFTS),
    Calendar(THURSDAY.replace(hour=0), "day", WEEKDAYS, SHIFTS, (date(2027, 3, 8),)),
    Calendar(THURSDAY, "minute"),
]
SPANS = st.sampled_from([0.5, 3, 30, 100])
RUSH_TIMES = st.lists(st.sampled_from([2, 0.3, 0, 6]), min_size=1, max_size=4).filter(any)


def semi_active(shop, times):
    return retimed(shop, times, Schedule(shop, times).choice_of)


def in_order(shop):
    """The plan in which every machine takes the orders as they are listed."""
    return Plan(semi_active(shop, np.arange(shop.size, dtype=float)))


def planned(shop, *starts):
    return Plan(Schedule(shop, np.array(starts, float)))


@st.composite
def plans(draw):
    shop = replace(draw(awkward_shops()), calendar=draw(st.sampled_from(CALENDARS)))
    return Plan(semi_active(shop, np.array(draw(st.permutations(range(shop.size))), float)))


@st.composite
def plans_with_now(draw):
    """Now falls on the start of an operation, within one, or in closed hours."""
    plan = draw(plans())
    working = draw(st.sampled_from(plan.schedule.starts.tolist())) * draw(st.sampled_from([1, 0.75, 0.5, 0]))
    now = moment_at(plan.shop, working, end=draw(st.booleans())) if working else first_moment(plan.shop)
    assume(not replace(plan, now=working).fixed.all())
    return plan, now


@st.composite
def plans_with_scenario(draw, kinds=("down", "rush", "order", "hours")):
    plan, now = draw(plans_with_now())
    shop, machines, span = plan.shop, st.sampled_from(plan.shop.machines), draw(SPANS)
    later = now + (timedelta(hours=span) if shop.calendar else span)
    match draw(st.sampled_from(kinds)):
        case "down":
            change = MachineDown(machine=draw(machines), until=later)
        case "rush":
            steps = [(draw(machines), time) for time in draw(RUSH_TIMES)]
            change = RushOrder(order="Rush", steps=steps, priority=10, due=later if draw(st.booleans()) else None)
        case "order":
            change = OrderChange(order="J1", priority=9, due=later)
        case "hours":
            change = NewHours(weekdays=range(7), periods=((0, 1440),)) if shop.calendar else MoreHours(percent=25)
    return plan, Scenario(name="A test", now=now, change=change)

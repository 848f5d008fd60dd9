"""Small made-up shops: one for each feature of real shops, and one with all. Each note says what to look at."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import permutations
from typing import NamedTuple

from jssp_core.model import Calendar, CalendarException, Changeover, Instance, Job, Machine, Operation
from jssp_core.model.notes import Note

GUIDE = "guide"  # The topic of a note that says what to look at.


class Example(NamedTuple):
    title: str
    note: str
    build: Callable[[], Instance]


def _march(day: int, hour: int = 0) -> datetime:
    """In 2027, when the 1st is a Monday."""
    return datetime(2027, 3, day, hour)


_WEEKDAYS = Calendar(_march(1, 8), "hour", (0, 1, 2, 3, 4), ((8 * 60, 16 * 60),))


def _job(
    name: str, due: datetime | float | None, *route: Operation | tuple[str, float], weight: float = 1, label: str = ""
) -> Job:
    steps = tuple(step if isinstance(step, Operation) else Operation(*step) for step in route)
    if isinstance(due, datetime):
        return Job(name, steps, weight=weight, label=label, due_at=due)
    return Job(name, steps, due, weight, label=label)


def _work_centres() -> Instance:
    def milled(on_mill: float, on_five_axis: float) -> Operation:
        return Operation("Mill", on_mill, alternatives=(("Five-axis", on_five_axis),))

    jobs = (
        _job("Drive shaft", 12, ("Saw", 1), ("Lathe", 7), milled(3, 3), weight=3),
        _job("Impeller", 10, ("Saw", 1), ("Lathe", 4), milled(9, 4), weight=3),
        _job("Flange", 12, ("Saw", 1), ("Lathe", 6), milled(2, 2)),
        _job("Pump housing", 10, milled(8, 5), ("Lathe", 4)),
        _job("Spindle", 16, ("Saw", 1), ("Lathe", 8)),
        _job("Valve block", 7, ("Saw", 1), milled(5, 4)),
        _job("Pulley", 16, ("Saw", 1), ("Lathe", 5), milled(2, 3)),
    )
    return Instance(jobs, resources=(Machine("Lathe", count=3),), unit="hour")


def _outside_supplier() -> Instance:
    hardened = ("Hardening", 12)
    jobs = (
        _job("Pinion", 18, ("Lathe", 2), hardened, ("Grinder", 2), weight=3),
        _job("Camshaft", 24, ("Lathe", 4), hardened, ("Grinder", 4)),
        _job("Punch", 18, ("Mill", 3), hardened, ("Grinder", 2)),
        _job("Die plate", 26, ("Mill", 5), hardened, ("Grinder", 3)),
        _job("Guide pin", 22, ("Lathe", 2), hardened, ("Grinder", 1)),
        _job("Spacer", 14, ("Lathe", 3), ("Mill", 2), ("Grinder", 3)),
    )
    return Instance(jobs, resources=(Machine("Hardening", count="unlimited"),), unit="hour")


def _shifts() -> Instance:
    jobs = (
        _job("Cabinet", _march(2, 16), ("Laser", 4), ("Press brake", 3), ("Welding", 5), weight=3),
        _job("Guard", _march(2, 16), ("Laser", 3), ("Press brake", 2), ("Welding", 3)),
        _job("Hopper", _march(3, 16), ("Laser", 5), ("Press brake", 4), ("Welding", 7)),
        _job("Duct", _march(3, 12), ("Laser", 3), ("Press brake", 3)),
        _job("Frame", _march(2, 12), ("Press brake", 6), ("Welding", 12)),
        _job("Tray", _march(4, 12), ("Laser", 4), ("Press brake", 3), ("Welding", 2)),
    )
    machines = Machine("Laser", hours="mon-fri 22:00-06:00"), Machine("Welding", hours="mon-fri 06:00-22:00")
    return Instance(jobs, resources=machines, calendar=_WEEKDAYS)


def _holiday_and_repair() -> Instance:
    jobs = (
        _job("Axle", _march(2, 16), ("Saw", 2), ("Lathe", 6), ("Grinder", 3), weight=3),
        _job("Bearing cap", _march(4, 16), ("Saw", 1), ("Mill", 6), ("Grinder", 4)),
        _job("Coupling", _march(5, 16), ("Saw", 2), ("Lathe", 5), ("Mill", 4)),
        _job("Gear blank", _march(8, 10), ("Saw", 2), ("Lathe", 6), ("Mill", 5), ("Grinder", 5)),
        _job("Lever", _march(4, 12), ("Saw", 1), ("Mill", 7)),
        _job("Roller", _march(8, 12), ("Saw", 2), ("Lathe", 7), ("Grinder", 6)),
    )
    exceptions = (
        CalendarException("Mill", _march(2, 8), _march(2, 16)),
        CalendarException("", _march(3), _march(4)),
        CalendarException("Grinder", _march(6, 8), _march(6, 14), "open"),
    )
    return Instance(jobs, exceptions=exceptions, calendar=_WEEKDAYS)


def _cleaning(booth: str, colours: tuple[str, ...], darker: float, lighter: float) -> tuple[Changeover, ...]:
    """The colours go from light to dark. Each shade lighter costs `lighter`."""
    return tuple(
        Changeover(booth, colours[old], colours[new], darker if new > old else lighter * (old - new))
        for old, new in permutations(range(len(colours)), 2)
    )


def _changeovers() -> Instance:
    def painted(name: str, colour: str, due: float, sanding: float, painting: float) -> Job:
        return _job(f"{colour} {name}", due, ("Sanding", sanding), Operation("Paint booth", painting, family=colour))

    jobs = (
        painted("door", "White", 150, 20, 40),
        painted("gate", "Black", 200, 25, 45),
        painted("shelf", "White", 220, 15, 30),
        painted("bench", "Red", 260, 30, 40),
        painted("railing", "Black", 320, 25, 35),
        painted("locker", "White", 330, 20, 45),
        painted("cart", "Red", 360, 20, 30),
    )
    cleaning = _cleaning("Paint booth", ("White", "Red", "Black"), 10, 40)
    return Instance(jobs, resources=(Machine("Paint booth", family="White"),), changeovers=cleaning, unit="minute")


def _waits() -> Instance:
    glued, varnished = partial(Operation, "Gluing", wait=4), partial(Operation, "Varnishing", wait=6)
    jobs = (
        _job("Table", 20, ("Saw", 2), glued(2), ("Sanding", 2), varnished(2), weight=3),
        _job("Chair", 22, ("Saw", 1), glued(3), ("Sanding", 2), varnished(1)),
        _job("Bookcase", 24, ("Saw", 3), glued(2), ("Sanding", 3), varnished(2)),
        _job("Shelf", 14, ("Saw", 1), ("Sanding", 2), varnished(1)),
        _job("Crate", 13, ("Saw", 3), ("Sanding", 2)),
        _job("Cutting board", 18, ("Saw", 1), glued(1), ("Sanding", 2)),
    )
    return Instance(jobs, unit="hour")


def _assemblies() -> Instance:
    jobs = (
        _job("Pump casing", None, ("Mill", 5), ("Drill", 2), weight=3),
        _job("Pump shaft", None, ("Lathe", 3), ("Mill", 1), weight=3),
        _job("Pump", 12, Operation("Bench", 3, after=("Pump casing", "Pump shaft")), ("Test rig", 2), weight=3),
        _job("Winch drum", None, ("Lathe", 5), ("Drill", 2)),
        _job("Winch frame", None, ("Drill", 3), ("Mill", 4)),
        _job("Winch", 14, Operation("Bench", 4, after=("Winch drum", "Winch frame")), ("Test rig", 1)),
        _job("Spare bush", 10, ("Lathe", 2), ("Drill", 1)),
    )
    return Instance(jobs, unit="hour")


def _every_feature() -> Instance:
    def turned(family: str, hours: float) -> Operation:
        return Operation("Lathe", hours, family=family)

    def milled(hours: float) -> Operation:
        return Operation("Mill", hours, alternatives=(("Five-axis", hours - 2),))

    def painted(colour: str, hours: float) -> Operation:
        return Operation("Paint booth", hours, family=colour, wait=10)

    hardened = Operation("Hardening", 8, wait=4)
    gearbox, pump = (Operation("Bench", 4, after=parts) for parts in (("Gear", "Gear case"), ("Rotor", "Pump body")))
    jobs = (
        _job("Gear", None, turned("Disc", 4), milled(6), hardened, weight=3),
        _job("Gear case", None, milled(8), painted("Blue", 2), weight=3),
        _job("Gearbox", _march(4, 16), gearbox, weight=3),
        _job("Rotor", None, turned("Bar", 6), hardened),
        _job("Pump body", None, milled(7), turned("Disc", 3)),
        _job("Pump", _march(5, 12), pump, painted("White", 2)),
        _job("Axle", _march(3, 16), turned("Bar", 7), hardened, ("Bench", 2)),
        _job("Flange", _march(2, 16), turned("Disc", 5), milled(4)),
        _job("Cover", _march(3, 16), milled(5), painted("White", 3)),
        _job("Spindle", _march(4, 12), turned("Bar", 6), milled(5), ("Bench", 3)),
        _job("Bracket", _march(4, 12), milled(6), painted("Blue", 2)),
    )
    machines = (
        Machine("Lathe", count=2, family="Bar"),
        Machine("Mill", centre="Milling"),
        Machine("Five-axis", centre="Milling", hours="mon-fri 18:00-04:00"),
        Machine("Hardening", count="unlimited", hours="mon-fri 07:00-17:00"),
        Machine("Paint booth", family="White"),
    )
    exceptions = (
        CalendarException("Lathe 2", _march(2, 8), _march(2, 16)),
        CalendarException("", _march(3, 8), _march(3, 12)),
        CalendarException("Bench", _march(6, 8), _march(6, 12), "open"),
    )
    changeovers = Changeover("Lathe", "*", "*", 1.5), *_cleaning("Paint booth", ("White", "Blue"), 0.5, 2)
    return Instance(jobs, resources=machines, changeovers=changeovers, exceptions=exceptions, calendar=_WEEKDAYS)


EXAMPLES = {
    "work-centres": Example(
        "Choice of machine: three lathes",
        "Any of three lathes can turn a part, and milling is often quicker on the five-axis. Solve it, and see which "
        "parts get the five-axis: it cannot take them all.",
        _work_centres,
    ),
    "outside-supplier": Example(
        "Unlimited machine: a supplier",
        "Hardening takes 12 hours at a supplier, who takes any number of jobs at once. Solve it, and see them overlap "
        "there and then queue at the grinder.",
        _outside_supplier,
    ),
    "shifts": Example(
        "Shifts: a laser that cuts at night",
        "The laser runs at night, the press brake by day, and welding in two shifts. Solve it, and see steps pause "
        "while their machine is closed: a job that misses a night loses a whole day.",
        _shifts,
    ),
    "holiday-and-repair": Example(
        "Exceptions: holiday and repair",
        "The mill is repaired on Tuesday, Wednesday is a holiday, and the grinder works on Saturday. Solve it, then "
        "delete an exception under Edit and see what it cost or saved.",
        _holiday_and_repair,
    ),
    "changeovers": Example(
        "Changeovers: a paint booth",
        "Cleaning the booth takes 10 minutes for a darker colour, and up to 80 for a lighter one. Solve it by "
        "earliest due date and then with Auto, which keeps colours together.",
        _changeovers,
    ),
    "waits": Example(
        "Waits: glue and varnish",
        "Glue sets for 4 hours and varnish dries for 6, while the machines go on with other jobs. Solve it, and see "
        "that a job is complete only when it is dry.",
        _waits,
    ),
    "assemblies": Example(
        "Assemblies: a pump and a winch",
        "The pump and the winch each wait for two parts, which have no due dates of their own. Solve it, and see "
        "which part each assembly waits for.",
        _assemblies,
    ),
    "every-feature": Example(
        "Every feature: a gear works",
        "Two lathes with changeovers, a five-axis on nights, hardening outside, paint that dries, two assemblies, a "
        "repair, a morning's stop and a Saturday. Open it on the Plan page, and see why an order is late.",
        _every_feature,
    ),
}


def example_shop(name: str) -> Instance:
    """The shop of one of `EXAMPLES`."""
    example = EXAMPLES[name]
    return replace(example.build(), name=name, notes=(Note(f"A made-up shop. {example.note}", topics=[GUIDE]),))

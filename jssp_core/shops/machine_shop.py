"""A made-up machine shop with dates: its customers, parts and orders are all invented."""

import csv
from datetime import datetime, timedelta
from pathlib import Path

from jssp_core.model import Calendar, Instance, Job, Operation
from jssp_core.model.dates import with_calendar
from jssp_core.model.notes import Note

MACHINE_SHOP = "machine-shop"
NOTE = "A made-up shop: its customers, parts and orders are invented."
_ORDERS = Path(__file__).parent / "data" / "machine_shop_orders.csv"
_HOURS = Calendar(datetime(2027, 3, 1, 8), "hour", (0, 1, 2, 3, 4), ((8 * 60, 12 * 60), (13 * 60, 17 * 60)))
_KEY_CUSTOMERS = {"Tarnwick Pumps", "Ostrel Aero", "Quillon Medical"}
_KEY_PRIORITY = 3
# Hours for a batch of ten.
_ROUTES = {
    "Drive shaft": (("Saw", 1), ("Lathe", 4), ("3-axis mill", 2), ("Furnace", 3), ("Grinder", 3), ("Inspection", 1)),
    "Pump housing": (("3-axis mill", 3), ("5-axis mill", 5), ("Drill", 3), ("Inspection", 2)),
    "Impeller": (("Saw", 1), ("Lathe", 2), ("5-axis mill", 6), ("Inspection", 2)),
    "Flange": (("Saw", 2), ("Lathe", 3), ("Drill", 3), ("Inspection", 1)),
    "Gear": (("Saw", 1), ("Lathe", 2), ("5-axis mill", 3), ("Furnace", 4), ("Grinder", 4), ("Inspection", 1)),
    "Bracket": (("Saw", 2), ("3-axis mill", 4), ("Drill", 2)),
    "Valve block": (("Saw", 1), ("3-axis mill", 3), ("Drill", 4), ("5-axis mill", 3), ("Inspection", 2)),
    "Die insert": (("3-axis mill", 3), ("Furnace", 4), ("Grinder", 3), ("5-axis mill", 2), ("Inspection", 1)),
}


def machine_shop() -> Instance:
    with _ORDERS.open(encoding="utf-8", newline="") as file:
        jobs = tuple(map(_order, csv.DictReader(file)))
    return with_calendar(Instance(jobs, MACHINE_SHOP, notes=(Note(NOTE),)), _HOURS)


def _order(row: dict[str, str]) -> Job:
    customer, part, quantity = row["customer"], row["part"], int(row["quantity"])
    return Job(
        f"{customer.split()[0]} {row['order']}",
        tuple(Operation(machine, hours * quantity / 10) for machine, hours in _ROUTES[part]),
        weight=_KEY_PRIORITY if customer in _KEY_CUSTOMERS else 1,
        label=f"{quantity} × {part.lower()} for {customer}",
        due_at=datetime.fromisoformat(row["due"]) + timedelta(days=1),
        release_at=datetime.fromisoformat(row["release"]).replace(hour=_HOURS.start.hour),
    )

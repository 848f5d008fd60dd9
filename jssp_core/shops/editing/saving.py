"""From edited tables back to a shop."""

from jssp_core.formats.common.reading import Reading
from jssp_core.model import InputError, Instance, Machine
from jssp_core.model.errors import ShopError
from jssp_core.model.jobs import balanced
from jssp_core.model.resources import WorkCentres
from jssp_core.shops.editing.hours import keeping_dates
from jssp_core.shops.editing.jobs import Known, job_names, jobs_in, routes_in
from jssp_core.shops.editing.machines import changeovers_in, exceptions_in, machine_names, machines_in
from jssp_core.shops.editing.records import Tables, tables_of
from jssp_core.shops.editing.rows import Names, Row, rows_of


def edited(shop: Instance, tables: Tables) -> Instance:
    """The shop after edits to its `tables_of`. A table that is left out is unchanged.

    A new name follows into the other tables, and deleting a job deletes its operations. Dates keep their places on
    the clock.

    Raises:
        InputError: With the table and the row of each fault.
    """
    before = tables_of(shop)
    rows = {table: rows_of(table, tables.get(table, records), records) for table, records in before.items()}
    if all(len(own) == len(before[t]) and all(row.cells == row.before for row in own) for t, own in rows.items()):
        return shop
    places = {table.lower(): own for table, own in rows.items()}
    try:
        return _built(shop, rows, places)
    except ShopError as error:
        raise InputError(f"{places[error.table][error.index].place}: {error}") from None


def _built(shop: Instance, rows: dict[str, list[Row]], places: dict[str, list[Row]]) -> Instance:
    """Keeps `places` in step with what the model is given, whose errors count its own rows."""
    reading = Reading()
    families = Names([*shop.families, *(name for each in shop.changeovers for name in (each.old, each.new))], {})
    jobs_named = job_names(shop, rows["Jobs"], reading)
    machines = machines_in(rows["Machines"], shop, families, reading)
    reading.stop_at_faults()
    names, centres = machine_names(shop, rows["Machines"], machines), WorkCentres(machines)
    routes = routes_in(rows["Operations"], shop, Known(jobs_named, names, families, centres.members), reading)
    changeovers = changeovers_in(rows["Changeovers"], names, families, reading)
    exceptions = exceptions_in(rows["Exceptions"], shop, names, reading)
    reading.stop_at_faults()
    jobs = jobs_in(rows["Jobs"], shop, routes, reading)
    reading.stop_at_faults()

    used = {name for job in jobs for step in job.operations for name, _ in step.choices}
    named = {each.machine for each in changeovers} | {each.machine for each in exceptions}

    def needs_entry(row: Row, machine: Machine) -> bool:
        """A bare name needs none where steps use it, so that a classic shop stays classic."""
        if machine != Machine(machine.name) or (row.index is not None and row.index < len(shop.resources)):
            return True
        return machine.name not in used and (row.index is None or machine.name in named)

    entries = [pair for pair in zip(rows["Machines"], machines, strict=True) if needs_entry(*pair)]
    places["machines"] = [row for row, _ in entries]
    places["operations"] = [row for job in jobs for row, _ in routes[job.name]]
    present = used | centres.members.keys() | {name for _, machine in entries for name in machine.names}
    available = ((names.now(machine, typed=False), time) for machine, time in shop.available)
    return keeping_dates(
        shop,
        jobs=balanced(jobs) if used.isdisjoint(centres.members) else tuple(jobs),  # The model balances centres itself.
        resources=tuple(machine for _, machine in entries),
        changeovers=tuple(changeovers),
        exceptions=tuple(exceptions),
        available=tuple(pair for pair in available if pair[0] in present),
    )

"""From draft jobs to a shop: one spelling for each machine, one machine for each step, and the calendar."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from jssp_core.formats.common import working_hours
from jssp_core.formats.common.draft import DraftJob, Step
from jssp_core.formats.common.limits import require_operations
from jssp_core.formats.common.reading import Reading, comma_list
from jssp_core.model import Calendar, InputError, Instance, Job, Operation
from jssp_core.model.dates import with_calendar
from jssp_core.model.hours import parse_periods, parse_weekdays
from jssp_core.model.notes import CALENDAR, DUE_DATES, Note
from jssp_core.model.wording import counted, iso_text


def build_shop(drafts: list[DraftJob], reading: Reading) -> Instance:
    """The shop of these jobs. Raises InputError with every fault that reading has recorded."""
    reading.stop_at_faults()
    if not drafts:
        raise InputError(f"{reading.name} holds no operations that are still to be done.")
    require_operations(sum(len(draft.steps) for draft in drafts), reading.name)
    if reading.unit_came_from_a_cell and reading.has_bare_times:
        text = "Some durations have a unit and some have none. Say which unit those have (--unit)."
        raise reading.refusal("unit", text)
    if reading.unit and reading.has_bare_times and not reading.choices.unit:
        reading.assume(f"Durations that name no unit are read as {reading.unit}s, like the other times (--unit).")
    _note_gaps(drafts, reading)
    routes = _on_one_machine_each(_spelt_one_way(drafts, reading), reading)
    jobs = tuple(map(_job, reading.track("Building the shop", drafts), routes))
    used = {operation.machine for route in routes for operation in route}
    available = tuple(pair for pair in reading.available.items() if pair[0] in used)
    return with_chosen_calendar(Instance(jobs, reading.name, unit=reading.unit, available=available), reading)


def with_chosen_calendar(shop: Instance, reading: Reading) -> Instance:
    """The shop with the calendar that its dates or the user's choices call for, if they call for one."""
    choices = reading.choices
    has_dates = any(job.due_at or job.release_at for job in shop.jobs)
    if not (has_dates or choices.set_a_calendar):
        return shop
    reading.questions.add("plan_start")
    if not shop.unit:
        text = "the file has dates, but no unit for its durations. They are read as hours (--unit)."
        reading.question(text, "unit", topics=[CALENDAR])
    calendar = shop.calendar or Calendar(datetime.min)
    calendar = replace(
        calendar,
        start=_plan_start(shop, reading),
        unit=shop.unit or "hour",
        weekdays=parse_weekdays(choices.weekdays) or calendar.weekdays,
        periods=parse_periods(choices.hours) or calendar.periods,
        holidays=working_hours.parse_holidays(choices.holidays) or calendar.holidays,
    )
    hours = f"The shop is {working_hours.calendar_text(calendar)} (--weekdays, --hours, --holidays)."
    reading.assume(f"{hours} Times count working {calendar.unit}s from the plan's start.", topics=[CALENDAR])
    if overdue := [job.name for job in shop.jobs if job.due_at and job.due_at <= calendar.start]:
        reading.add(Note(f"Already overdue when the plan starts: {comma_list(overdue)}.", topics=[DUE_DATES, CALENDAR]))
    return with_calendar(shop, calendar)


def _plan_start(shop: Instance, reading: Reading) -> datetime:
    if chosen := reading.choices.plan_start:
        return working_hours.parse_moment(str(chosen), "plan start")
    if shop.calendar:
        return shop.calendar.start
    start = min((job.release_at for job in shop.jobs if job.release_at), default=None)
    if start is None:
        advice = "Say when the plan starts (--plan-start YYYY-MM-DD)."
        raise reading.refusal("plan_start", f"{reading.name} has no release date to start the plan from. {advice}")
    reading.assume(f"The plan starts at the earliest release, {iso_text(start)} (--plan-start).", topics=[CALENDAR])
    return start


def _note_gaps(drafts: list[DraftJob], reading: Reading) -> None:
    undated = [draft.name for draft in drafts if draft.due is None]
    if 0 < len(undated) < len(drafts):
        reading.assume(f"Without a due date, and so never late: {comma_list(undated)}.", topics=[DUE_DATES])
    unweighted = [draft.name for draft in drafts if draft.weight is None]
    if 0 < len(unweighted) < len(drafts):
        reading.assume(f"Without a weight, and so weighing 1: {comma_list(unweighted)}.", topics=[DUE_DATES])
    if any(type(draft.due) is date for draft in drafts):
        reading.assume("A due date without a time means the end of that day.", topics=[DUE_DATES])
    if any(draft.weight is not None for draft in drafts):
        reading.is_benchmark = False


def _spelt_one_way(drafts: list[DraftJob], reading: Reading) -> list[list[Step]]:
    first: dict[str, str] = {}
    names = dict.fromkeys(option.machine for draft in drafts for step in draft.steps for option in step)
    spelling = {name: first.setdefault(_machine_key(name), name) for name in names}
    merged = [f"{name} is {spelt}" for name, spelt in spelling.items() if name != spelt]
    if not merged:
        return [draft.steps for draft in drafts]
    reading.assume(f"Machine names that differ only in case are one machine: {comma_list(merged)}.")
    return [[[o._replace(machine=spelling[o.machine]) for o in step] for step in draft.steps] for draft in drafts]


def _machine_key(name: str) -> str:
    """Turkish has two small and two capital I, and exports write machine 3 as 3.0."""
    return name.casefold().replace("i̇", "i").replace("ı", "i").removesuffix(".0" * name[:-2].isdigit())


def _on_one_machine_each(routes: list[list[Step]], reading: Reading) -> list[tuple[Operation, ...]]:
    """Picks a machine for each step. Work without alternatives is counted first, so that busy machines are avoided."""
    loads: dict[str, float] = defaultdict(float)
    flexible = 0
    for step in (step for route in routes for step in route):
        flexible += len(step) > 1
        loads[step[0].machine] += step[0].duration * (len(step) == 1)
    fastest = reading.choices.alternatives == "fastest"
    if flexible:
        how = "its fastest machine" if fastest else "the machine whose load would then be lowest"
        found = f"{counted(flexible, 'operation')} can run on alternative machines, and that choice is not optimised."
        reading.question(f"{found} Each was given to {how} (--alternatives).", "alternatives")

    def chosen(step: Step) -> Operation:
        best = step[0]
        if len(step) > 1:
            best = min(step, key=lambda o: (o.duration * fastest, loads[o.machine] + o.duration, o.duration))
            loads[best.machine] += best.duration
        return Operation(best.machine, best.duration)

    return [tuple(map(chosen, route)) for route in routes]


def _job(draft: DraftJob, route: tuple[Operation, ...]) -> Job:
    due, release = draft.due, draft.release
    return Job(
        draft.name,
        route,
        None if isinstance(due, date) else due,
        1.0 if draft.weight is None else draft.weight,
        0.0 if isinstance(release, date) else release or 0.0,
        label=draft.label,
        due_at=_on_the_clock(due, timedelta(days=1)),
        release_at=_on_the_clock(release, timedelta()),
    )


def _on_the_clock(moment: float | date | None, into_the_day: timedelta) -> datetime | None:
    if not isinstance(moment, date):
        return None
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time()) + into_the_day

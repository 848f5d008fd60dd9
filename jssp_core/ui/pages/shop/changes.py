"""Forms that change the current shop. Each change is saved as a new shop, so the old one can be picked again."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time
from typing import Any

import pandas as pd
import streamlit as st

from jssp_core.formats.common.working_hours import parse_holidays, periods_text
from jssp_core.model import Calendar, InputError, Instance
from jssp_core.model.calendar import UNIT_SECONDS
from jssp_core.model.dates import with_calendar
from jssp_core.model.hours import WEEKDAYS, parse_periods
from jssp_core.model.limits import MAX_SEED
from jssp_core.model.notes import CALENDAR, DUE_DATES, EDITED, NO_DUE_DATES, Note, without_topics
from jssp_core.model.wording import plural
from jssp_core.shops.due_rules import DUE_RULES, MAX_FACTOR, apply_due_rule
from jssp_core.shops.editing import PLACE, edited, job_records, operation_records
from jssp_core.shops.reading import DEFAULT_FACTOR, rule_note
from jssp_core.ui.state.controls import kept
from jssp_core.ui.state.server import visitor
from jssp_core.ui.widgets.text import show_error

_RULES = {
    "paper": "Due at f times its own work. A random quarter of the jobs weigh 5, and the rest 1.",
    "singer-pinedo": "The same, rounded down. The first fifth of the jobs weigh 4, the last fifth 1, and the rest 2.",
}
_OFFICE_HOURS = Calendar(datetime.min, weekdays=(0, 1, 2, 3, 4), periods=((480, 720), (780, 1020)))
_EDITED = Note("Edited by hand.", topics=[EDITED])


def table_editor(shop: Instance) -> None:
    times = str if shop.calendar else float
    jobs = pd.DataFrame(job_records(shop)).astype({"Due": times, "Release": times})
    with st.form("shop-edit", border=False):
        left, right = st.columns([5, 4], gap="medium")
        left.markdown("**Jobs**" + (": dates like 2026-03-02 or 2026-03-02 14:00" if shop.calendar else ""))
        right.markdown("**Operations**: step 1.5 goes between 1 and 2")
        shape: dict[str, Any] = {"num_rows": "dynamic", "hide_index": True, "height": 350, "placeholder": ""}
        jobs = left.data_editor(jobs, column_config={PLACE: None}, key=f"shop-jobs-{shop.fingerprint}", **shape)
        steps = right.data_editor(pd.DataFrame(operation_records(shop)), key=f"shop-steps-{shop.fingerprint}", **shape)
        with st.container(horizontal=True, vertical_alignment="center"):
            saved = st.form_submit_button("Save changes", type="primary")
            name = st.text_input("Name", shop.name, max_chars=80, label_visibility="collapsed", width=320)
            st.caption("Add a row at the bottom. To delete one, select it and press Delete.")

    def change() -> Instance:
        changed = edited(shop, jobs.to_dict("records"), steps.to_dict("records"))
        stale = [NO_DUE_DATES, EDITED] if changed.has_due_dates else [EDITED]
        notes = shop.notes if changed == shop else (*without_topics(shop.notes, *stale), _EDITED)
        return replace(changed, name=name.strip() or shop.name, notes=notes)

    if saved:
        _apply(change)


def due_rule_form(shop: Instance) -> None:
    with st.form("shop-due-rule", border=False, width=760):
        rule = st.radio(
            "Replace every job's due date and weight by",
            list(DUE_RULES),
            format_func=DUE_RULES.__getitem__,
            captions=[_RULES[rule] for rule in DUE_RULES],
            **kept("shop.rule"),
        )
        left, right = st.columns(2)
        tightness = "1 leaves a job no time to wait. The paper uses 1.3 and 1.5."
        factor = left.number_input(
            "Factor f", 0.0, float(MAX_FACTOR), DEFAULT_FACTOR, 0.1, "%g", help=tightness, **kept("shop.factor")
        )
        seed = right.number_input("Weight seed", 0, MAX_SEED, help="Picks the jobs that weigh 5.", **kept("shop.seed"))
        if st.form_submit_button("Set due dates", type="primary"):
            note = rule_note(rule, factor, seed)
            _apply(lambda: _noted(apply_due_rule(shop, rule, factor, seed), DUE_DATES, note))


def working_hours_form(shop: Instance) -> None:
    shown = shop.calendar or _OFFICE_HOURS
    with st.form(f"shop-hours-{shop.fingerprint}", border=False, width=760):
        if not shop.calendar:
            st.caption("This shop counts in plain numbers. Give it a start and working hours to see dates instead.")
        first, second, third = st.columns(3)
        day = first.date_input(
            "The plan starts on",
            shown.start.date() if shop.calendar else None,
            datetime(1900, 1, 1),
            datetime(2999, 12, 31),
            format="YYYY-MM-DD",
            help="Nothing is planned before it.",
        )
        hour = second.time_input("At", shown.start.time(), help="Work begins at the first open moment from then.")
        unit = third.selectbox(
            "Durations are in",
            list(UNIT_SECONDS),
            list(UNIT_SECONDS).index(shop.unit or "hour"),
            lambda unit: plural(unit).capitalize(),
            help="What the durations' numbers mean. A day is one working day.",
        )
        days = st.pills(
            "Working days", range(7), selection_mode="multi", default=shown.weekdays, format_func=WEEKDAYS.__getitem__
        )
        periods = st.text_input(
            "Working periods", periods_text(shown.periods), help="An operation pauses while the shop is closed."
        )
        holidays = st.text_input(
            "Holidays", ", ".join(map(str, shown.holidays)), placeholder="2026-12-24, 2026-12-25", help="Closed days."
        )
        with st.container(horizontal=True):
            saved = st.form_submit_button("Set working hours", type="primary")
            dropped = shop.calendar and st.form_submit_button("Use plain numbers", help="Keeps the working times.")

    def change() -> Instance:
        if day is None:
            raise InputError("Choose the day on which the plan starts.")
        start = datetime.combine(day, hour or time())
        return with_calendar(shop, Calendar(start, unit, tuple(days), parse_periods(periods), parse_holidays(holidays)))

    if saved or dropped:
        _apply(lambda: _noted(change() if saved else _undated(shop), CALENDAR))


def _undated(shop: Instance) -> Instance:
    return replace(shop, calendar=None, jobs=tuple(replace(job, due_at=None, release_at=None) for job in shop.jobs))


def _noted(shop: Instance, topic: str, *notes: Note) -> Instance:
    """Without the notes that the change has made untrue."""
    return replace(shop, notes=(*without_topics(shop.notes, topic), *notes))


def _apply(change: Callable[[], Instance]) -> None:
    try:
        visitor().use_shop(change())
    except InputError as error:
        show_error(error)
    else:
        st.toast("Saved. The earlier shop is still in the Shop list.", icon=":material/check:")
        st.rerun()

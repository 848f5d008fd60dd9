"""Forms that change the current shop. Each change is saved as a new shop, so the old one can be picked again."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time

import streamlit as st

from jssp_core.formats.common.working_hours import parse_holidays, periods_text
from jssp_core.model import Calendar, InputError, Instance
from jssp_core.model.calendar import UNIT_SECONDS
from jssp_core.model.hours import WEEKDAYS, parse_periods
from jssp_core.model.limits import MAX_SEED
from jssp_core.model.notes import CALENDAR, DUE_DATES, Note, without_topics
from jssp_core.model.wording import listed, plural
from jssp_core.shops.due_rules import DUE_RULES, MAX_FACTOR, apply_due_rule
from jssp_core.shops.editing.hours import why_dates_are_needed, with_working_hours, without_dates
from jssp_core.shops.reading import DEFAULT_FACTOR, rule_note
from jssp_core.ui.state.controls import kept
from jssp_core.ui.state.server import visitor
from jssp_core.ui.widgets.text import plain, show_error

_RULES = {
    "paper": "Due at f times its own work. A random quarter of the jobs weigh 5, and the rest 1.",
    "singer-pinedo": "The same, rounded down. The first fifth of the jobs weigh 4, the last fifth 1, and the rest 2.",
}
_OFFICE_HOURS = Calendar(datetime.min, weekdays=(0, 1, 2, 3, 4), periods=((480, 720), (780, 1020)))


def due_rule_form(shop: Instance) -> None:
    with st.form("shop-due-rule", border=False, width=760):
        rule = st.radio(
            "Replace every job's due date and weight by",
            list(DUE_RULES),
            format_func=DUE_RULES.__getitem__,
            captions=[_RULES[rule] for rule in DUE_RULES],
            **kept("shop.rule"),
        )
        if not shop.is_classic:
            st.caption("Closed hours, waits and an assembly's parts count too. A part without a due date gets none.")
        left, right = st.columns(2)
        tightness = "1 leaves a job no time to wait. The paper uses 1.3 and 1.5."
        factor = left.number_input(
            "Factor f", 0.0, float(MAX_FACTOR), DEFAULT_FACTOR, 0.1, "%g", help=tightness, **kept("shop.factor")
        )
        seed = right.number_input("Weight seed", 0, MAX_SEED, help="Picks the jobs that weigh 5.", **kept("shop.seed"))
        if st.form_submit_button("Set due dates", type="primary"):
            note = rule_note(rule, factor, seed)
            apply_change(lambda: _noted(apply_due_rule(shop, rule, factor, seed), DUE_DATES, note))


def working_hours_form(shop: Instance) -> None:
    shown = shop.calendar or _OFFICE_HOURS
    with st.form(f"shop-hours-{shop.fingerprint}", border=False, width=760):
        if not shop.calendar:
            st.caption("This shop counts in plain numbers. Give it a start and working hours to see dates instead.")
        elif own := [entry.name for entry in shop.resources if entry.hours]:
            st.caption(f"Machines with hours of their own, set under Edit, keep them: {plain(listed(own, 3))}.")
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
            reason = why_dates_are_needed(shop) if shop.calendar else ""
            dropped = shop.calendar and st.form_submit_button(
                "Use plain numbers", help="Drops the dates and keeps the working times.", disabled=bool(reason)
            )
            if reason:
                st.caption(plain(reason))

    def change() -> Instance:
        if day is None:
            raise InputError("Choose the day on which the plan starts.")
        start = datetime.combine(day, hour or time())
        calendar = Calendar(start, unit, tuple(days), parse_periods(periods), parse_holidays(holidays))
        return with_working_hours(shop, calendar)

    if saved or dropped:
        apply_change(lambda: _noted(change() if saved else without_dates(shop), CALENDAR))


def _noted(shop: Instance, topic: str, *notes: Note) -> Instance:
    """Without the notes that the change has made untrue."""
    return replace(shop, notes=(*without_topics(shop.notes, topic), *notes))


def apply_change(change: Callable[[], Instance]) -> None:
    """Makes the changed shop the current one, or shows why not and leaves the form as it was typed."""
    try:
        visitor().use_shop(change())
    except InputError as error:
        show_error(error)
    else:
        st.toast("Saved. The earlier shop is still in the Shop list.", icon=":material/check:")
        st.rerun()

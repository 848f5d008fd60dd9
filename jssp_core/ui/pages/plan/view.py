"""The Plan page's main area: the shop, the search under way, and a tab for each question."""

from collections.abc import Callable

import streamlit as st

from jssp_core.formats.common.working_hours import calendar_text
from jssp_core.model.wording import counted
from jssp_core.planning.requests import PlanRequest, base_from
from jssp_core.planning.scenario import BasePlan
from jssp_core.shops.library import built_in
from jssp_core.shops.machine_shop import MACHINE_SHOP
from jssp_core.ui.pages.plan.parts import base_shown, show_figures, show_gains_and_losses, show_gantts
from jssp_core.ui.pages.plan.sidebar import Choices
from jssp_core.ui.pages.plan.tabs import show_bottleneck, show_orders_at_risk, show_plan_again, show_take_away
from jssp_core.ui.pages.plan.what_if import show_what_if
from jssp_core.ui.state.plans import Desk
from jssp_core.ui.widgets.progress import crowded, show_progress, tick_seconds
from jssp_core.ui.widgets.text import plain, show_error, show_footnotes

_DOING = {"base": "Planning", "around": "Planning around it", "again": "Planning again"}
_LARGEST_PREVIEW = 2_000  # operations


def show_plans(desk: Desk, choices: Choices) -> None:
    _show_title(desk)
    # One container, so that the tabs below keep their place, and their state, as messages come and go.
    with st.container():
        if desk.problem:
            show_error(desk.problem)
        if not desk.shop.has_due_dates:
            st.warning("No order has a due date, so none can be late. The plan gets them all out as early as it can.")
        if plan_request := desk.plan_request:
            _show_search(desk, plan_request, choices)
        elif desk.base is None:
            st.info("Press **Plan** to plan this shop.")
    if desk.base:
        _show_tabs(desk, choices)


def _show_title(desk: Desk) -> None:
    shop = desk.shop
    name = "A made-up machine shop" if shop == built_in(MACHINE_SHOP) else plain(shop.name)
    facts = [f"**{name}**", counted(len(shop.jobs), "order"), counted(len(shop.machines), "machine")]
    if shop.calendar:
        facts.append(f"from {shop.calendar.start:%a %d %b %Y}")
    if desk.base:
        facts.append(f"planned in {desk.base.seconds:.1f} seconds")
    st.markdown(" · ".join(facts))


def _show_search(desk: Desk, plan_request: PlanRequest, choices: Choices) -> None:
    first = desk.base is None

    @st.fragment(run_every=tick_seconds() * (2 if first else 1))
    def live() -> None:
        desk.settle()
        if desk.plan_request is not plan_request:
            st.rerun()
        tickets = desk.tickets
        with st.container(horizontal=True, vertical_alignment="center"):
            show_progress(
                next((ticket for ticket in tickets if not ticket.done()), tickets[-1]), _DOING[plan_request.kind]
            )
            st.button("Stop", on_click=desk.stop, help="Keeps the best plan so far.")
        if first:
            drawn = not crowded() and desk.shop.size <= _LARGEST_PREVIEW
            if drawn and (so_far := base_from([ticket.latest for ticket in tickets], None)):
                _show_beside_today(so_far, choices)
            else:
                st.skeleton(420)

    live()


def _show_tabs(desk: Desk, choices: Choices) -> None:
    parts: dict[str, Callable[[Desk, Choices], None]] = {
        "The plan": _show_base,
        "Orders at risk": show_orders_at_risk,
        "Bottleneck": show_bottleneck,
        "What if": show_what_if,
        "Plan again from now": show_plan_again,
        "Take it away": show_take_away,
    }
    for tab, show in zip(st.tabs(list(parts), key="plan-tab", on_change="rerun"), parts.values(), strict=True):
        if tab.open:
            with tab:
                show(desk, choices)


def _show_base(desk: Desk, choices: Choices) -> None:
    assert desk.base
    shop = desk.shop
    _show_beside_today(desk.base, choices)
    show_gains_and_losses(base_shown(desk.base, choices), "plan-base")
    notes = [f"The shop is {calendar_text(shop.calendar)}."] if shop.calendar else []
    if shop.has_due_dates:
        notes.append("The plan keeps lateness low, counted in working time and multiplied by each order's priority.")
    show_footnotes([*notes, *shop.notes])


def _show_beside_today(base: BasePlan, choices: Choices) -> None:
    shown = base_shown(base, choices)
    show_figures(shown.comparison, choices, "today")
    show_gantts(shown._replace(titles=(f"Today: {shown.titles[0].lower()}", shown.titles[1])), choices, "plan-base")

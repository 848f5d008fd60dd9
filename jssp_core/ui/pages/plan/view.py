"""The Plan page's main area: the shop, the search under way, and a tab for each question."""

from collections.abc import Callable

import streamlit as st

from jssp_core.formats.common.working_hours import calendar_text
from jssp_core.model.wording import counted, date_text, duration_text
from jssp_core.planning.requests import base_from
from jssp_core.planning.scenario import BasePlan
from jssp_core.shops.library import built_in
from jssp_core.shops.machine_shop import MACHINE_SHOP
from jssp_core.ui.pages.plan.parts import base_shown, show_figures, show_gains_and_losses, show_gantts
from jssp_core.ui.pages.plan.sidebar import Choices
from jssp_core.ui.pages.plan.tabs import show_bottleneck, show_orders_at_risk, show_plan_again, show_take_away
from jssp_core.ui.pages.plan.what_if import show_what_if
from jssp_core.ui.state.plans import PlanController, PlanSearch
from jssp_core.ui.widgets.progress import crowded, follow
from jssp_core.ui.widgets.text import plain, show_error, show_footnotes

_DOING = {"base": "Planning", "around": "Planning around it", "again": "Planning again"}
_LARGEST_PREVIEW = 2_000  # operations


def show_plans(controller: PlanController, choices: Choices) -> None:
    search = controller.runner.current
    _show_title(controller)
    # One container, so that the tabs below keep their place, and their state, as messages come and go.
    with st.container():
        if controller.runner.problem:
            show_error(controller.runner.problem)
        if not controller.shop.has_due_dates:
            st.warning("No order has a due date, so none can be late. The plan gets them all out as early as it can.")
        if search:
            _show_search(controller, search, choices)
        elif controller.base is None:
            st.info("Press **Plan** to plan this shop.")
    if controller.base:
        _show_tabs(controller, choices)


def _show_title(controller: PlanController) -> None:
    shop = controller.shop
    name = "A made-up machine shop" if shop == built_in(MACHINE_SHOP) else plain(shop.name)
    facts = [f"**{name}**", counted(len(shop.jobs), "order"), counted(len(shop.machines), "machine")]
    if shop.calendar:
        facts.append(f"from {date_text(shop.calendar.start, year=True)}")
    if controller.base:
        facts.append(f"planned in {duration_text(controller.base.seconds)}")
    st.markdown(" · ".join(facts))


def _show_search(controller: PlanController, search: PlanSearch, choices: Choices) -> None:
    def draw() -> None:
        drawn = not crowded() and controller.shop.size <= _LARGEST_PREVIEW
        if drawn and (so_far := base_from(search.latest, None)):
            _show_beside_today(so_far, choices)
        else:
            st.skeleton(420)

    first = controller.base is None
    follow(search, _DOING[search.asked.kind], draw if first else None, stop=controller.runner, slower=0.4 * first)


def _show_tabs(controller: PlanController, choices: Choices) -> None:
    parts: dict[str, Callable[[PlanController, Choices], None]] = {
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
                show(controller, choices)


def _show_base(controller: PlanController, choices: Choices) -> None:
    assert controller.base
    shop = controller.shop
    _show_beside_today(controller.base, choices)
    show_gains_and_losses(base_shown(controller.base, choices), "plan-base")
    notes = [f"The shop is {calendar_text(shop.calendar)}."] if shop.calendar else []
    if shop.has_due_dates:
        notes.append("The plan keeps lateness low, counted in working time and multiplied by each order's priority.")
    show_footnotes([*notes, *shop.notes])


def _show_beside_today(base: BasePlan, choices: Choices) -> None:
    shown = base_shown(base, choices)
    show_figures(shown.comparison, choices, "today")
    show_gantts(shown._replace(titles=(f"Today: {shown.titles[0].lower()}", shown.titles[1])), choices, "plan-base")

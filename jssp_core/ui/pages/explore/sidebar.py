"""The Explore page's controls."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from jssp_core.runtime.budget import Budget
from jssp_core.study.design import Design
from jssp_core.study.sweeps import Effort
from jssp_core.ui.pages.explore import forms, view
from jssp_core.ui.state.controls import kept
from jssp_core.ui.widgets.forms import settings_inputs
from jssp_core.ui.widgets.shops import current_shop, shop_picker
from jssp_core.ui.widgets.studies import earlier_studies, objective_and_seed, runs_input, study_buttons

_EXAMPLE_GENERATIONS = 30


class Topic(NamedTuple):
    """`view` is the name that its studies and controls are saved under."""

    view: str
    form: Callable[[str, Any], forms.Asking]
    picture: view.Picture
    runs: int = 5


TOPICS = {
    "One setting": Topic("explore.one", forms.one_setting, view.CURVE),
    "Two settings": Topic("explore.two", forms.two_settings, view.HEAT_MAP, runs=3),
    "Initial ratio": Topic("explore.ratio", forms.initial_ratio, view.TRIANGLE),
    "Which improvement matters": Topic("explore.improvements", forms.improvements, view.EFFECTS, runs=4),
    "The shop": Topic("explore.shop", forms.the_shop, view.SHOP_CURVES),
}


def topic_input() -> Topic:
    title = st.segmented_control(
        "Explore",
        list(TOPICS),
        default="One setting",
        required=True,
        label_visibility="collapsed",
        **kept("explore.topic"),
    )
    return TOPICS[title]


def explore_sidebar(topic: Topic) -> Design | None:
    """Draws the controls. Returns what they ask for, if that can be run."""
    with st.sidebar:
        shop = current_shop() if topic.form is forms.the_shop else shop_picker()
        first, buttons = st.container(), st.container()
        left, right = st.columns(2, gap="xsmall")
        with left:
            budget = settings_inputs(Budget(generations=_EXAMPLE_GENERATIONS), topic.view, ["generations"])
        with right:
            runs = runs_input(topic.view, topic.runs)
        with (folded := st.expander("More settings")):
            effort = Effort(budget["generations"], runs, *objective_and_seed(topic.view))
        with first:
            ask = topic.form(topic.view, folded)
        with buttons:
            asked = study_buttons(topic.view, lambda shop: ask(shop, effort), shop)
        earlier_studies(topic.view)
    return asked

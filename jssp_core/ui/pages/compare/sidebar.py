"""The Compare page's controls."""

from functools import cache
from typing import Any

import streamlit as st

from jssp_core.model import InputError, Instance
from jssp_core.model.wording import counted
from jssp_core.runtime.budget import Budget
from jssp_core.solvers.presets import PAPER_GAS, PRESETS, settings_of, title_of, variant_of
from jssp_core.study.design import USUAL_GENERATIONS, Design, needs_seconds, on_equal_terms, takes_one_pass
from jssp_core.study.paper import paper_experiment, short_experiment
from jssp_core.study.statistics import FEWEST_FOR_SKEWNESS
from jssp_core.study.verdicts import listed
from jssp_core.ui.state.controls import kept, kept_value, set_kept
from jssp_core.ui.state.studies import studies
from jssp_core.ui.widgets.forms import settings_inputs
from jssp_core.ui.widgets.shops import current_choice, shop_choices, shop_picker
from jssp_core.ui.widgets.studies import Question, begin, earlier_studies, objective_and_seed, runs_input, study_buttons
from jssp_core.ui.widgets.text import show_error

VIEW = "compare"
MAX_ALGORITHMS = 12
MAX_SHOPS = 24
_CHOSEN, _MORE_SHOPS = "compare.algorithms", "compare.shops"
_ADDED = "compare-added"


def compare_sidebar() -> Design | None:
    """Draws the controls. Returns what they ask for, if that can be run."""
    with st.sidebar:
        shop = shop_picker()
        algorithms = _algorithms_input()
        buttons = st.container()
        runs, budget = _effort_inputs(algorithms)
        _paper_buttons()
        with st.expander("Add your own variant"):
            _variant_form(algorithms)
        with st.expander("More shops and settings"):
            more_shops = _more_shops_input()
            objective, seed = objective_and_seed(VIEW)

        def ask(first: Instance) -> Question:
            choices = shop_choices()
            shops = (first, *(choices[key].load() for key in more_shops if key != current_choice()))
            design = Design(shops, on_equal_terms(algorithms, **budget), runs, objective, seed)
            return Question(
                listed(design.titles) if len(algorithms) < 4 else counted(len(algorithms), "algorithm"), design
            )

        with buttons:
            asked = study_buttons(VIEW, ask, shop)
        earlier_studies(VIEW)
    return asked


def _algorithms_input() -> list[str]:
    if variant := st.session_state.pop(_ADDED, None):
        _add(variant)
    return st.multiselect(
        "Algorithms",
        list(dict.fromkeys([*kept_value("compare.own", []), *PRESETS])),
        None if kept_value(_CHOSEN) is not None else PAPER_GAS,
        title_of,
        help="Presets, dispatching rules, and the variants that you add below.",
        max_selections=MAX_ALGORITHMS,
        wrap=True,
        **kept(_CHOSEN),
    )


def _effort_inputs(algorithms: list[str]) -> tuple[int, dict[str, Any]]:
    timed = [title_of(name) for name in algorithms if needs_seconds(settings_of(name))]
    if timed:
        st.caption(f"Equal seconds, because {timed[0]} has no generations.")
    by_seconds = (
        bool(timed)
        or st.segmented_control(
            "Give each the same",
            ["Generations", "Seconds"],
            default="Generations",
            required=True,
            help="Equal generations repeat exactly. Equal seconds are fairer when generations differ in cost.",
            **kept("compare.terms"),
        )
        == "Seconds"
    )
    left, right = st.columns(2, gap="xsmall")
    with left:
        usual = Budget(generations=USUAL_GENERATIONS, time_limit=1)
        budget = settings_inputs(usual, VIEW, ["time_limit" if by_seconds else "generations"])
    with right:
        return runs_input(VIEW, FEWEST_FOR_SKEWNESS), budget


def _paper_buttons() -> None:
    questions = _paper_questions()
    st.markdown(
        ":small[The paper's experiment]",
        help="Its seven algorithms on paper-style shops: the five GAs for 100 generations, GLS and HEA for as long.",
    )
    for (label, question), column in zip(questions.items(), st.columns(2, gap="xsmall"), strict=True):
        column.button(label, on_click=begin, args=(VIEW, question), width="stretch")
        column.caption("  \n".join(studies().cost(question.design)), text_alignment="center")


@cache
def _paper_questions() -> dict[str, Question]:
    return {
        "Short": Question("The paper's experiment, shortened", short_experiment()),
        "In full": Question("The paper's experiment", paper_experiment()),
    }


def _variant_form(chosen: list[str]) -> None:
    settable = [name for name, each in PRESETS.items() if dict(each.settings) and not takes_one_pass(each.settings)]
    help = "The preset whose settings you change."
    preset = st.selectbox(
        "Start from", settable, settable.index("mltga2"), title_of, help=help, **kept("compare.preset")
    )
    button = st.container()
    values = settings_inputs(PRESETS[preset].settings, f"compare.{preset}")
    with button:
        try:
            variant = variant_of(preset, PRESETS[preset].settings.changed(**values))
        except InputError as error:
            show_error(error)
            return
        full = len(chosen) == MAX_ALGORITHMS
        if st.button("Add to the comparison", disabled=full or variant in chosen):
            # Not in a callback, which would miss a value typed just before the click.
            st.session_state[_ADDED] = variant
            st.rerun()
        if full or variant in chosen:
            st.caption(f"The limit is {MAX_ALGORITHMS} algorithms." if full else "Change a setting to make a new one.")


def _add(variant: str) -> None:
    set_kept("compare.own", list(dict.fromkeys([variant, *kept_value("compare.own", [])])))
    set_kept(_CHOSEN, list(dict.fromkeys([*kept_value(_CHOSEN, PAPER_GAS), variant])))


def _more_shops_input() -> list[str]:
    choices = shop_choices()
    set_kept(_MORE_SHOPS, [key for key in kept_value(_MORE_SHOPS, []) if key in choices])
    return st.multiselect(
        "More shops",
        list(choices),
        format_func=lambda key: choices[key].title,
        help="With several shops, the algorithms are ranked across them too.",
        max_selections=MAX_SHOPS - 1,
        **kept(_MORE_SHOPS),
    )

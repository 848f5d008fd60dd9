"""The Explore page: a picture whose points open their runs, and for each topic a form that asks its question."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import plotly.graph_objects as go
import streamlit as st

from jssp_core.charts.sweeps import combinations, effect_bars, heat_map, ratio_triangle, sweep_curves
from jssp_core.genetic.loop import Genetic
from jssp_core.model import InputError, Instance
from jssp_core.runtime.budget import Budget
from jssp_core.runtime.settings import Setting
from jssp_core.shops.generator import Recipe
from jssp_core.solvers.presets import PRESETS, changed, settings_of, title_of
from jssp_core.solvers.request import Request
from jssp_core.study.design import Design, Trial, needs_seconds
from jssp_core.study.effects import effects_verdict, shop_sweep_verdict, sweep_verdict
from jssp_core.study.records import Study
from jssp_core.study.sweeps import (
    IMPROVEMENTS,
    MAX_LEVELS,
    SHOP_SETTINGS,
    Effort,
    axis_of,
    ratio_axis,
    setting_axis,
    setting_sweep,
    shop_sweep,
    suggested_levels,
    sweepable,
)
from jssp_core.ui.pages.solve.sidebar import set_controls
from jssp_core.ui.state.controls import kept
from jssp_core.ui.state.runs import single_runs
from jssp_core.ui.state.server import visitor
from jssp_core.ui.state.studies import require_small_enough
from jssp_core.ui.widgets.charts import show_chart
from jssp_core.ui.widgets.forms import choice_title, settings_inputs
from jssp_core.ui.widgets.shops import current_shop, shop_picker
from jssp_core.ui.widgets.studies import (
    Question,
    download_runs,
    earlier_studies,
    objective_and_seed,
    runs_input,
    show_study,
    show_verdict,
    study_buttons,
)

_EXAMPLE_GENERATIONS = 30
MAX_CURVES = 6
# A form gets its view's name, and the folded container for settings that matter less.
Asking = Callable[[Instance, Effort], Question]
_CLICKED = "explore-clicked"


class Picture(NamedTuple):
    verdict: Callable[[Study], str]
    charts: tuple[Callable[[Study], go.Figure], ...]
    note: str


CURVE = Picture(sweep_verdict, (sweep_curves,), "Each dot is a run.")
HEAT_MAP = Picture(sweep_verdict, (heat_map,), "Each cell is a mean; lighter is better, and ★ is the best.")
TRIANGLE = Picture(
    sweep_verdict,
    (ratio_triangle,),
    "The nearer a corner, the more of that source; lighter is better. The quality index is the first population's "
    "mean of ½ (best makespan / makespan + best TWT / TWT). The paper gives no formula, so this one is ours.",
)
EFFECTS = Picture(
    effects_verdict,
    (effect_bars, combinations),
    "An effect is the mean change from switching one thing on, over all settings of the others. Recombination "
    "changes nothing without MLT decoding, so its effect is measured with MLT on.",
)
SHOP_CURVES = Picture(
    shop_sweep_verdict,
    (sweep_curves,),
    "One made-up shop for each value, all from one shop seed. The bands are 95% intervals for the mean on that shop.",
)


def show_exploration(view: str, picture: Picture, asked: Design | None) -> None:
    if request := st.session_state.pop(_CLICKED, None):
        _open_on_solve_page(request)
    show_study(
        view, asked, lambda study: ([chart(study) for chart in picture.charts], []), partial(_show_finished, picture)
    )


def _show_finished(picture: Picture, study: Study) -> None:
    show_verdict(picture.verdict(study))
    for chart, column in zip(picture.charts, st.columns(len(picture.charts)), strict=True):
        with column:
            show_chart(chart(study), f"explore-{chart.__name__}", partial(_remember_click, study.design))
    note, download = st.columns([4, 1], vertical_alignment="center")
    note.caption(f"{picture.note} Click a point to open its run on the Solve page.")
    with download:
        download_runs(study)


def _remember_click(design: Design, point: dict[str, Any]) -> None:
    if trial := point.get("customdata"):
        request = design.request(Trial(*(trial.values() if isinstance(trial, dict) else trial)))
        budget = Budget(generations=0) if design.initial_only else request.budget
        st.session_state[_CLICKED] = Request(request.shop, request.algorithm, request.objective, request.seed, budget)


def _open_on_solve_page(request: Request) -> None:
    """A sweep keeps no schedules. Its runs stop by a count, so running one again gives the very same."""
    visitor().use_shop(request.shop)
    set_controls(request)
    single_runs().start(request)
    st.switch_page("pages/solve.py")


def one_setting(view: str, folded: Any) -> Asking:
    return _settings_form(view, folded, {"Setting": "population"})


def two_settings(view: str, folded: Any) -> Asking:
    return _settings_form(view, folded, {"Across": "crossover_probability", "Up": "crossover"})


def initial_ratio(view: str, folded: Any) -> Asking:
    colour = st.segmented_control(
        "Colour by",
        ["Quality index", "Final result"],
        default="Quality index",
        required=True,
        help="How good the first population is, or how good the GA's last best schedule is.",
        **kept(f"{view}.colour"),
    )
    steps = st.slider(
        "Steps along an edge", 2, 10, 5, help="More steps make a finer triangle.", **kept(f"{view}.steps")
    )
    with folded:
        preset = _preset_input(view, [name for name, each in PRESETS.items() if isinstance(each.settings, Genetic)])
        others = _other_settings(view, preset, ["ratio"])

    def ask(shop: Instance, effort: Effort) -> Question:
        base, initial_only = changed(preset, **others), colour == "Quality index"
        design = setting_sweep(shop, base, [ratio_axis(steps)], effort, initial_only)
        return Question(f"{colour} of {title_of(base)} by initial ratio", design)

    return ask


def improvements(view: str, folded: Any) -> Asking:
    with folded:
        others = _other_settings(view, "mltga2", [axis.name for axis in IMPROVEMENTS])

    def ask(shop: Instance, effort: Effort) -> Question:
        base = changed("mltga2", **others)
        return Question(f"The improvements of {title_of(base)}", setting_sweep(shop, base, IMPROVEMENTS, effort))

    return ask


def the_shop(view: str, folded: Any) -> Asking:
    declared = {name: Recipe.declared()[name] for name in SHOP_SETTINGS}
    name, levels = _axis_input(view, "Setting", declared, "factor", dict(Recipe()))
    algorithms = st.multiselect(
        "Algorithms",
        [name for name, each in PRESETS.items() if not needs_seconds(each.settings)],
        ["sga", "mltga2", "wmdd"],
        title_of,
        help="Each gets a curve.",
        max_selections=MAX_CURVES,
        wrap=True,
        **kept(f"{view}.algorithms"),
    )
    with folded:
        others = settings_inputs(Recipe(), f"{view}.recipe", [other for other in Recipe.declared() if other != name])

    def ask(_: Instance, effort: Effort) -> Question:
        recipe = Recipe(**others)
        axis = axis_of(declared[name], levels, recipe)
        recipes = [recipe.changed(**{name: level}) for level in axis.levels]
        require_small_enough(sum(each.jobs * each.machines for each in recipes))
        fixed = f"{'n' if name == 'jobs' else recipe.jobs} × {'m' if name == 'machines' else recipe.machines}"
        kind = "realistic machine shop" if recipe.realistic else f"random {fixed}"
        return Question(f"{axis.title}, {kind}", shop_sweep(recipes, axis, algorithms, effort))

    return ask


def _settings_form(view: str, folded: Any, defaults: dict[str, str]) -> Asking:
    with folded:
        preset = _preset_input(view, [name for name, each in PRESETS.items() if each.settings.counts_generations])
    declared, usual = sweepable(preset), dict(settings_of(preset)) | {"generations": 100}
    inputs = [_axis_input(f"{view}.{preset}", label, declared, name, usual) for label, name in defaults.items()]
    with folded:
        others = _other_settings(view, preset, [name for name, _ in inputs])

    def ask(shop: Instance, effort: Effort) -> Question:
        if len(dict(inputs)) < len(inputs):
            raise InputError("Choose two different settings.")
        base = changed(preset, **others)
        axes = [setting_axis(base, name, levels) for name, levels in inputs]
        title = f"{title_of(base)} by {' and '.join(axis.title.lower() for axis in axes)}"
        return Question(title, setting_sweep(shop, base, axes, effort))

    return ask


def _preset_input(view: str, presets: list[str]) -> str:
    help = "Its other settings stay as they are set below."
    return st.selectbox("Algorithm", presets, presets.index("mltga2"), title_of, help=help, **kept(f"{view}.preset"))


def _other_settings(view: str, preset: str, swept: list[str]) -> dict[str, Any]:
    settings = PRESETS[preset].settings
    return settings_inputs(settings, f"{view}.{preset}", [name for name in settings.declared() if name not in swept])


def _axis_input(
    key: str, label: str, declared: dict[str, Setting], default: str, usual: dict[str, Any]
) -> tuple[str, str | list[str]]:
    names = list(declared)
    first = names.index(default if default in names else names[0 if label != "Up" else -1])
    help = "What to vary."
    name = st.selectbox(label, names, first, lambda name: declared[name].title, help=help, **kept(f"{key}.{label}"))
    setting, levels = declared[name], suggested_levels(declared[name], usual[name])
    shared = {"help": f"{setting.help} Up to {MAX_LEVELS} values.", **kept(f"{key}.{label}.{name}")}
    if setting.kind is bool:
        return name, levels
    if setting.choices:
        return name, st.multiselect("Values", levels, levels, choice_title, wrap=True, **shared)
    return name, st.text_input("Values", ", ".join(levels), max_chars=300, **shared)


class Topic(NamedTuple):
    """`view` is the name that its studies and controls are saved under."""

    view: str
    form: Callable[[str, Any], Asking]
    picture: Picture
    runs: int = 5


TOPICS = {
    "One setting": Topic("explore.one", one_setting, CURVE),
    "Two settings": Topic("explore.two", two_settings, HEAT_MAP, runs=3),
    "Initial ratio": Topic("explore.ratio", initial_ratio, TRIANGLE),
    "Which improvement matters": Topic("explore.improvements", improvements, EFFECTS, runs=4),
    "The shop": Topic("explore.shop", the_shop, SHOP_CURVES),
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
        shop = current_shop() if topic.form is the_shop else shop_picker()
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

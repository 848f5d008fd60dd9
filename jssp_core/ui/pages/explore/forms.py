"""A form for each of the Explore page's questions. Each draws its own few controls, and returns how to ask it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from jssp_core.genetic.loop import Genetic
from jssp_core.model import InputError, Instance
from jssp_core.runtime.settings import Setting
from jssp_core.shops.generator import Recipe
from jssp_core.solvers.presets import PRESETS, changed, settings_of, title_of
from jssp_core.study.design import needs_seconds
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
from jssp_core.ui.state.controls import kept
from jssp_core.ui.state.studies import require_small_enough
from jssp_core.ui.widgets.forms import choice_title, settings_inputs
from jssp_core.ui.widgets.studies import Question

MAX_CURVES = 6
# A form gets its view's name, and the folded container for settings that matter less.
Asking = Callable[[Instance, Effort], Question]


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
        return Question(f"{axis.title}, random {fixed}", shop_sweep(recipes, axis, algorithms, effort))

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

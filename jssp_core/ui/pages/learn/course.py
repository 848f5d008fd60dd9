"""The list of lessons, and what surrounds each: its address, its introduction and something to try."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from jssp_core.model import Instance
from jssp_core.model.wording import plural
from jssp_core.ui.pages.learn import (
    critical_path,
    crossover,
    decoding,
    exercises,
    first_population,
    game,
    generation,
    problem,
)
from jssp_core.ui.pages.learn.controls import ROUTE_PARAMETER, lesson_shop, open_lesson
from jssp_core.ui.widgets.text import plain, show_footnotes

_PICKER = "learn-lesson"


class Lesson(NamedTuple):
    title: str
    introduction: str
    to_try: str
    choose_shop: Callable[[], Instance]
    show: Callable[[Instance], None]


# The names are addresses (/learn?lesson=decoding) that lecturers keep in their notes: never rename one.
LESSONS = {
    name: Lesson(
        module.TITLE, module.INTRODUCTION, module.TO_TRY, getattr(module, "choose_shop", lesson_shop), module.show
    )
    for name, module in {
        "problem": problem,
        "decoding": decoding,
        "crossover": crossover,
        "first-population": first_population,
        "generation": generation,
        "critical-path": critical_path,
        "game": game,
        "exercises": exercises,
    }.items()
}


def lesson_picker() -> Lesson:
    """The address decides, so a link, a refresh and the browser's Back button all lead to the right lesson."""
    names = list(LESSONS)
    name = st.query_params.get(ROUTE_PARAMETER, names[0])
    if name not in LESSONS:
        st.warning(plain(f"There is no lesson '{name[:40]}'. Choose one in the sidebar; this is the first."))
        name = names[0]
    st.session_state[_PICKER] = name
    st.sidebar.radio(
        "Lesson",
        names,
        format_func=lambda each: f"{names.index(each)} · {LESSONS[each].title}",
        key=_PICKER,
        on_change=lambda: open_lesson(st.session_state[_PICKER]),
        label_visibility="collapsed",
    )
    return LESSONS[name]


def show_lesson(lesson: Lesson, shop: Instance) -> None:
    st.subheader(lesson.title, anchor=False)
    st.markdown(lesson.introduction)
    lesson.show(shop)
    st.markdown(f":primary[**Try it.**] {lesson.to_try}")


def show_shop_notes(shop: Instance) -> None:
    notes = [f"Shop: {shop.name}.", *shop.notes]
    if any(job.name != f"J{number}" for number, job in enumerate(shop.jobs, 1)):
        notes += [f"Job {number} is {job.name}." for number, job in enumerate(shop.jobs, 1)]
    if shop.unit:
        notes.append(f"Times are in {plural(shop.unit)} of working time.")
    if not shop.has_due_dates:
        notes.append("It has no due dates, so every schedule scores 0. Set some on the Shop page.")
    show_footnotes(notes)

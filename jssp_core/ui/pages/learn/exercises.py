"""Lesson 7: a printable exercise sheet from a seed, and its answer key."""

import streamlit as st

from jssp_core.lessons.exercises import make_exercise
from jssp_core.lessons.small_shops import made_up_shop
from jssp_core.model import Instance
from jssp_core.reports.exercise_sheet import answer_key, exercise_sheet
from jssp_core.ui.pages.learn.controls import lesson_shop, seed_input
from jssp_core.ui.state.controls import kept, kept_value
from jssp_core.ui.widgets.progress import compiling

TITLE = "Exercises"
INTRODUCTION = (
    "A sheet to work by hand: decode one chromosome both ways, then cross two parents. The same seed always gives the "
    "same sheet. The answer key is a file of its own; open either in a browser to print it."
)
TO_TRY = "Give each row of the class its own seed, and let neighbours mark each other's sheets from the key."
_SEED = "learn.exercises.seed"


def choose_shop() -> Instance:
    seed = seed_input(_SEED, "Each seed gives other chromosomes and, if you wish, another shop.")
    fresh = st.sidebar.toggle(
        "A new shop for each seed",
        True,
        help="Four jobs on three machines. Turn this off to choose the shop yourself.",
        **kept("learn.exercises.fresh"),
    )
    return made_up_shop(4, 3, seed) if fresh else lesson_shop()


def show(shop: Instance) -> None:
    seed = kept_value(_SEED, 0)
    with compiling("this lesson"):
        exercise = make_exercise(shop, seed)
    sheet, key = exercise_sheet(exercise), answer_key(exercise)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button("Download the sheet", sheet, f"exercise-{seed}.html", "text/html", type="primary")
        st.download_button("Download the answer key", key, f"exercise-{seed}-key.html", "text/html")
        # Not kept: nobody should find the answers on the projector when they come back.
        answers = st.toggle("Show the answers here")
    st.iframe(key if answers else sheet, height=450, alt="The answer key" if answers else "The exercise sheet")

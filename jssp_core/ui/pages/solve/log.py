"""The run log, and any two of its runs side by side."""

from typing import Any

import pandas as pd
import streamlit as st

from jssp_core.charts.convergence import convergence_together
from jssp_core.model import OBJECTIVES
from jssp_core.model.documents import Document
from jssp_core.model.wording import against, duration_text, number
from jssp_core.runtime.settings import spelt
from jssp_core.solvers.presets import PRESETS, split_variant, title_of
from jssp_core.solvers.request import Result
from jssp_core.ui.pages.solve.sidebar import set_controls
from jssp_core.ui.state.runs import single_runs
from jssp_core.ui.widgets.charts import show_chart, show_gantts_together
from jssp_core.ui.widgets.forms import choice_title
from jssp_core.ui.widgets.text import plain


def show_log() -> None:
    log = single_runs().log
    entries = dict(reversed(log.entries().items()))
    if not entries:
        st.caption("The log is empty. Every run that you make is listed here.")
        return
    st.dataframe(_table(entries), hide_index=True, height=min(36 * len(entries) + 38, 250))
    numbers = list(entries)

    def pick(label: str, place: int) -> int:
        return st.selectbox(label, numbers, place, lambda n: f"Run {n}: {title_of(entries[n]['algorithm'])}")

    with st.container(horizontal=True, vertical_alignment="bottom"):
        first, second = pick("Set this run", 0), pick("beside this one", min(1, len(numbers) - 1))
        st.button(f"Open run {first}", on_click=open_result, args=(log.result(first), first))
        with st.popover("Clear the log"):
            st.button(f"Delete all {number(len(entries))} for good", on_click=log.clear)
    if first == second:
        st.caption("Choose two different runs to see them side by side.")
    else:
        _show_pair({f"Run {n}": log.result(n) for n in (first, second)})


def open_result(result: Result, number_in_log: int | None = None) -> None:
    """Puts a result and its settings on the Solve page. In a callback, or on another page before switching."""
    single_runs().show(result, number_in_log)
    set_controls(result.request)


def _table(entries: dict[int, Document]) -> Any:
    rows = [
        {
            "Run": run,
            "Shop": entry["shop_name"],
            "Algorithm": title_of(entry["algorithm"]),
            "Objective": OBJECTIVES[entry["objective"]],
            "Seed": entry["seed"],
            "Generations": entry["generations"],
            "Seconds": entry["seconds"],
            "TWT": entry["values"]["twt"],
            "Makespan": entry["values"]["makespan"],
        }
        for run, entry in entries.items()
    ]
    return pd.DataFrame(rows).style.format(number, subset=["Seconds", "TWT", "Makespan"])


def _show_pair(results: dict[str, Result]) -> None:
    names, pair = list(results), list(results.values())
    objective = pair[0].objective
    st.markdown(_differences(*pair))
    values = [result.schedule.value(objective) for result in pair]
    headings = [
        f"**{names[own]}**: {OBJECTIVES[objective].lower()} {number(values[own])}, "
        + against(values[own], values[1 - own], names[1 - own].lower())
        for own in (0, 1)
    ]
    show_gantts_together([(heading, run.schedule) for heading, run in zip(headings, pair, strict=True)], "log-gantt")
    show_chart(convergence_together(results), "log-convergence")


def _differences(first: Result, second: Result) -> str:
    one, two = _described(first), _described(second)
    differing = [title for title in one if title in two and one[title] != two[title]]
    named = [f"**{title}**: {plain(one[title])} against {plain(two[title])}" for title in differing]
    if first.request.shop != second.request.shop and "Shop" not in differing:
        named.insert(0, "**Shop**: two versions of it")
    return f"They differ in {'; '.join(named)}." if named else "Their settings are the same."


def _described(result: Result) -> dict[str, str]:
    request, declared = result.request, result.request.settings.declared()
    limit = {"Generations": number(result.generations)} if request.settings.counts_generations else {}
    return {
        "Shop": request.shop.name,
        "Algorithm": PRESETS[split_variant(request.algorithm)[0]].title,
        **{
            declared[name].title: choice_title(value) if declared[name].choices else spelt(value)
            for name, value in request.settings
        },
        "Objective": OBJECTIVES[request.objective],
        "Seed": str(request.seed),
        **limit,
        "Time limit": duration_text(request.budget.time_limit) if request.budget.time_limit else "none",
    }

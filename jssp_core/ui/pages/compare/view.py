"""The Compare page's main area: a verdict, the pictures behind it, and the tests."""

from collections.abc import Callable
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from jssp_core.charts.comparison import box_plot, convergence_bands, mean_ranks, means_by_shop
from jssp_core.model.wording import number
from jssp_core.study.design import Design
from jssp_core.study.records import Study
from jssp_core.study.statistics import GAMES_HOWELL, Analysis, Ranking, analyse, rank_across
from jssp_core.study.tables import (
    Rows,
    pairs_table,
    ranks_table,
    results_table,
    runs_table,
    skewness_table,
    subsets_table,
    tests_line,
)
from jssp_core.study.verdicts import assumptions, measure_of, p_text, ranking_verdict, shop_verdict
from jssp_core.ui.pages.compare.sidebar import VIEW
from jssp_core.ui.widgets.charts import show_chart, show_gantts_together
from jssp_core.ui.widgets.studies import download_runs, show_study, show_table, show_verdict
from jssp_core.ui.widgets.text import plain

_ALL = -1


def show_comparison(asked: Design | None) -> None:
    show_study(VIEW, asked, _so_far, _show_finished)


def _so_far(study: Study) -> tuple[list[go.Figure], Rows]:
    if len(study.design.shops) > 1:
        return [means_by_shop(study)], []
    bands = convergence_bands(study, 0, by_generation=not study.design.timed)
    return [box_plot(study, 0), bands], results_table(study, 0)


def _show_finished(study: Study) -> None:
    design, verdict = study.design, st.container()
    shops = [shop for shop in range(len(design.shops)) if study.groups(shop)]
    ranking = rank_across([study.groups(shop) for shop in shops])
    shop, key = shops[0], f"compare-shop-{hash(tuple(design.shop_names))}"
    if len(design.shops) > 1:
        titles = {_ALL: "All shops"} | dict(enumerate(design.shop_names))
        options = [_ALL, *shops] if ranking else shops
        shop = st.selectbox("Look at", options, 0, titles.__getitem__, key=key, label_visibility="collapsed", width=320)
    if ranking and shop == _ALL:
        with verdict:
            show_verdict(ranking_verdict(ranking, design.objective))
        _show_ranking(study, ranking, partial(_look_at, key))
    else:
        with verdict, st.spinner("Testing the differences…"):
            found = analyse(study.groups(shop))
        with verdict:
            show_verdict(shop_verdict(found, design.objective))
        _show_shop(study, shop, found)


def _show_ranking(study: Study, ranking: Ranking, on_click: Callable[[dict[str, Any]], None]) -> None:
    design, test = study.design, ranking.friedman
    left, right = st.columns([2, 1])
    with left:
        show_chart(means_by_shop(study), "means", on_click)
    with right:
        show_chart(mean_ranks(ranking, dict(zip(design.algorithms, design.titles, strict=True))), "ranks")
    friedman = f"Friedman's test of equal ranks: χ² = {number(test.statistic)}, {p_text(test.p)}. " if test else ""
    st.caption(plain(f"{friedman}Click a point for that shop's box plots, curves and tests."))
    show_table(ranks_table(study, ranking))
    download_runs(study)


def _look_at(key: str, point: dict[str, Any]) -> None:
    st.session_state[key] = point["customdata"]


def _show_shop(study: Study, shop: int, found: Analysis) -> None:
    left, right = st.columns(2)
    with left:
        show_chart(box_plot(study, shop, found.duncan_subsets), "boxes")
        if found.duncan_subsets:
            st.caption("Boxes that share a letter are not told apart by Duncan's test.")
    with right:
        chart = st.container()
        by_generation = not study.design.timed and not st.toggle("Against seconds", key="compare-seconds")
        with chart:
            show_chart(convergence_bands(study, shop, by_generation=by_generation), "bands")
    show_table(results_table(study, shop, found))
    st.caption(plain(f"The gap is the mean's distance from the best run of all. {assumptions(found)}"))
    schedules, tests, runs = st.tabs(["Best schedules", "Statistics", "Runs"], key="compare-details", on_change="rerun")
    if schedules.open:
        with schedules:
            _show_best_schedules(study, shop)
    if tests.open:
        with tests:
            _show_tests(found)
    if runs.open:
        with runs:
            download_runs(study)
            st.dataframe(runs_table(study), hide_index=True)


def _show_best_schedules(study: Study, shop: int) -> None:
    design, headed = study.design, []
    for variant, title in enumerate(design.titles):
        if schedule := study.schedules.get((shop, variant)):
            best = study.best(shop, variant)
            figures = f"{measure_of(design.objective)} {number(study.value(best))}, seed {best.trial.seed}"
            headed.append((f"**{plain(title)}**: {figures}", schedule))
    show_gantts_together(headed, "best")


def _show_tests(found: Analysis) -> None:
    st.markdown(plain(tests_line(found) or assumptions(found)))
    if found.duncan_subsets:
        st.markdown("**Duncan's homogeneous subsets**, at the 5% level, with their members' means")
        show_table(subsets_table(found))
        ranges = ", ".join(f"{number(least)} for {count}" for count, least in enumerate(found.duncan_ranges, 2))
        st.caption(f"Least significant ranges, by the number of means spanned: {ranges}.")
    left, right = st.columns(2)
    if found.skewness:
        with left:
            st.markdown("**Skewness**, which is 0 in a normal distribution")
            show_table(skewness_table(found))
    if found.pairs:
        with right:
            st.markdown(
                f"**Each pair**, {'by Games–Howell' if found.method == GAMES_HOWELL else 'by Mann–Whitney and Holm'}"
            )
            show_table(pairs_table(found))

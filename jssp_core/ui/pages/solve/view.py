"""The Solve page's main area: a live run, or a finished one with its figures against SGA."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from jssp_core.background import Solving, Work
from jssp_core.charts.convergence import convergence
from jssp_core.charts.tardiness import tardiness_by_job
from jssp_core.formats.writing.spreadsheets import with_bom
from jssp_core.model import OBJECTIVES, Instance, Schedule
from jssp_core.model.wording import against, counted, duration_text, number, with_unit
from jssp_core.reports.schedule import schedule_csv, schedule_table, schedule_workbook
from jssp_core.shops.due_rules import apply_due_rule
from jssp_core.solvers.request import Request, Result
from jssp_core.ui.pages.solve.log import show_log
from jssp_core.ui.state.controls import set_kept
from jssp_core.ui.state.runs import single_runs
from jssp_core.ui.state.server import visitor
from jssp_core.ui.widgets.charts import LiveChart, gantt_controls, gantt_figure, show_chart, show_gantt
from jssp_core.ui.widgets.progress import crowded, follow, wait_if_crowded
from jssp_core.ui.widgets.shops import important_jobs, shop_line
from jssp_core.ui.widgets.text import plain, show_error, show_footnotes

_GANTT = "gantt"
_ENDINGS = {"user": "stopped early", "stall": "stopped for lack of gain"}
# SGA usually ends within this time, and the page then need not be drawn a second time.
_BASELINE_SECONDS = 1


def show_run(shop: Instance, asked: Request | None, running: Solving | None) -> None:
    runs = single_runs()
    if runs.runner.problem:
        show_error(runs.runner.problem)
    if asked and asked.lacks_due_dates:
        _offer_due_dates(shop)
    if running:
        _show_live(running)
    elif shown := runs.shown(shop):
        _show_finished(*shown, asked)
    elif asked and not asked.lacks_due_dates:
        st.info(f"Press **Run** to schedule {shop_line(shop)}.")


def _show_live(running: Solving) -> None:
    gantt, curve, drawn, request = LiveChart("gantt"), LiveChart("convergence"), None, running.requests[0]

    def draw() -> None:
        nonlocal drawn
        if (latest := running.latest[0]) is None:
            st.skeleton(420)
        else:
            _show_figures(latest, None, "best so far")
            if not crowded():
                gantt.show(gantt_figure(latest.schedule, _GANTT) if latest.value != drawn else None)
                curve.show(convergence(latest, 220))
                drawn = latest.value
        wait_if_crowded(running)

    doing = f"**{plain(request.title)}** on **{shop_line(request.shop)}**"
    follow(running, doing, draw, slower=request.shop.size / 5_000)


def _show_finished(number: int | None, result: Result, asked: Request | None) -> None:
    _show_title(result, number, asked)
    with _headline(result):
        gantt_controls(result.schedule, _GANTT)
        show_gantt(result.schedule, _GANTT)
        _show_details(result)


def _show_details(result: Result) -> None:
    schedule = result.schedule
    titles = ["Convergence", "Tardiness by job", "Schedule", "Run log"]
    curve, tardiness, table, log = st.tabs(titles, key="solve-details", on_change="rerun")
    if curve.open:
        with curve:
            if result.evaluations > 1:
                show_chart(convergence(result), "convergence")
            else:
                st.caption("This schedule was built in one pass, so there is no curve.")
    if tardiness.open:
        with tardiness:
            show_chart(tardiness_by_job(schedule, important_jobs(schedule.shop)), "tardiness")
    if table.open:
        with table:
            with st.container(horizontal=True):
                st.download_button("Download CSV", lambda: with_bom(schedule_csv(schedule)), "schedule.csv", "text/csv")
                st.download_button("Download workbook", lambda: schedule_workbook(schedule), "schedule.xlsx")
            st.dataframe(schedule_table(schedule), hide_index=True)
    if log.open:
        with log:
            show_log()
    show_footnotes(schedule.shop.notes)


def _offer_due_dates(shop: Instance) -> None:
    st.warning(f"{shop_line(shop)} has no due dates, so no job can be late and every schedule scores 0.")
    with st.container(horizontal=True):
        st.button("Minimise the makespan instead", on_click=set_kept, args=("solve.objective", "makespan"))
        if st.button("Set due dates and weights by the paper's rule"):
            visitor().use_shop(apply_due_rule(shop))
            st.rerun()


def _show_title(result: Result, number_in_log: int | None, asked: Request | None) -> None:
    request = result.request
    facts = [f"seed {result.seed}"]
    if request.settings.counts_generations:
        facts.append(counted(result.generations, "generation"))
    facts.append(duration_text(result.seconds))
    if result.stopped_by in _ENDINGS:
        facts.append(_ENDINGS[result.stopped_by])
    if result.proven_optimal:
        facts.append(":green-badge[proven optimal]")
    elif request.algorithm.startswith("cpsat"):
        facts.append(f"lower bound {number(result.lower_bound)}")
    if asked is None or _differ(asked, request):
        facts.append(":orange-badge[The controls have changed: press Run]")
    name = f"Run {number_in_log}: " if number_in_log else ""
    st.markdown(f"{name}**{plain(request.title)}** on **{shop_line(request.shop)}** · {' · '.join(facts)}")


@contextmanager
def _headline(result: Result) -> Iterator[None]:
    """Draws the figures at once, and adds SGA's once the rest of the page, inside the `with`, is drawn too."""
    if result.algorithm == "sga":
        _show_figures(result, None, "the reference")
        yield
        return
    baseline, slot = single_runs().baseline(result), st.empty()

    def draw() -> bool:
        done = baseline.done
        reference = baseline.latest[0] if done else None
        with slot.container():
            _show_figures(result, reference.schedule if reference else None, "" if done else "SGA is running…")
        return done

    complete = draw()
    yield
    if not complete:
        baseline.wait(_BASELINE_SECONDS)
        wait_if_crowded(baseline)
        if not draw():
            _rerun_when_done(baseline)


@st.fragment(run_every=1)
def _rerun_when_done(work: Work) -> None:
    wait_if_crowded(work)
    if work.done:
        st.rerun()


def _show_figures(result: Result, reference: Schedule | None, otherwise: str) -> None:
    schedule, shop = result.schedule, result.request.shop
    # A job without a due date, such as a part, is neither late nor on time.
    dated = {place for place, job in enumerate(shop.jobs) if job.due is not None}
    important = sorted(important_jobs(shop) & dated)
    names = dict.fromkeys([result.objective if result.objective != "makespan" else "twt", "twt"])
    rows: list[tuple[str, Any, str]] = [
        (OBJECTIVES[name], lambda each, name=name: each.value(name), "") for name in names
    ]
    rows += [
        ("Late jobs", lambda each: each.late.sum(), f" of {number(len(dated))}"),
        ("Late important jobs", lambda each: each.late[important].sum(), f" of {number(len(important))}"),
        ("Makespan", lambda each: each.makespan, ""),
    ]
    for column, (title, measure, out_of) in zip(st.columns(len(rows)), rows, strict=True):
        value = float(measure(schedule))
        comparison: dict[str, Any] = {"delta": otherwise or None, "delta_color": "off"}
        if reference is not None:
            comparison = _comparison(value, float(measure(reference)), as_count=bool(out_of))
        label = title if out_of or title == OBJECTIVES["late_jobs"] else with_unit(title, shop)
        column.metric(label, number(value) + out_of, delta_arrow="off", **comparison)


def _comparison(value: float, reference: float, *, as_count: bool) -> dict[str, str]:
    text = against(value, reference, "SGA")
    if math.isclose(value, reference):
        return {"delta": text, "delta_color": "off"}
    if as_count:
        text = f"{number(abs(value - reference))} {'fewer' if value < reference else 'more'} than SGA"
    return {"delta": text, "delta_color": "green" if value < reference else "red"}


def _differ(asked: Request, ran: Request) -> bool:
    """Continuing a run takes it past the budget in the controls, which is no change to them."""
    longer = st.session_state.get("solve-continued") == (ran.key, asked.budget)
    same = (asked.algorithm, asked.objective, asked.seed) == (ran.algorithm, ran.objective, ran.seed)
    return not (same and (asked.budget == ran.budget or longer))

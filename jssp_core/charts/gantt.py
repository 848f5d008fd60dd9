"""The two Gantt views. In both, a point's `customdata` is its job's place in the shop."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from jssp_core.charts import style
from jssp_core.charts.style import time_axis
from jssp_core.model import Schedule
from jssp_core.model.dates import days_late
from jssp_core.model.wording import counted, moment_text, number, plural, span_text

# A browser draws each bar as an element of its own. Past this many, the bars of a colour become one shape.
_MOST_BARS = 1_500
_MOST_LABELS = 500
_TALLEST = 500  # Pixels: what is left of a projector's 768 below the headline.
_THICKNESS = 0.8
_LETTER_PIXELS = 6.2
Trace = dict[str, Any]


@dataclass(frozen=True)
class GanttOptions:
    """How to draw a Gantt chart. Jobs and operations are given by their places in the shop.

    Attributes:
        important: The jobs to colour. None means the shop's own important jobs.
        follow: A job whose route is drawn, with the others faded.
        until: The end of the time axis, so that charts side by side can share it.
        width: The expected width in pixels, which decides the labels that fit.
        noun: What the legend calls a job.
        marked: Operations to hatch, which the legend calls `marked_as`.
    """

    important: Collection[int] | None = None
    follow: int | None = None
    until: float | None = None
    width: int = 950
    height: int | None = None
    noun: str = "job"
    marked: Collection[int] = ()
    marked_as: str = "Moved"


def machine_gantt(schedule: Schedule, options: GanttOptions = GanttOptions()) -> go.Figure:
    """A row for each machine. The last operation of a late job is outlined."""
    shop = schedule.shop
    rows, last = shop.machine_of, shop.offsets[1:] - 1
    colours = _colours(schedule, options)
    late = [op for job, op in enumerate(last) if schedule.late[job] and options.follow in (None, job)]
    outline = {"mode": "lines", "line": {"color": style.LATE, "width": 2 if shop.size <= _MOST_BARS else 0.7}}
    traces = [
        *_operations(schedule, rows, colours, options),
        _shapes(schedule.starts[late], schedule.ends[late], rows[late], f"Last step of a late {options.noun}")
        | outline,
        _labels(schedule, rows, colours, [shop.jobs[job].name for job in shop.job_of], options),
        _route(schedule, options.follow),
        *_colour_key(schedule, options),
    ]
    height = options.height or int(np.clip(70 + 27 * len(shop.machines), 240, _TALLEST))
    return _chart(schedule, traces, shop.machines, height, options)


def job_gantt(schedule: Schedule, options: GanttOptions = GanttOptions()) -> go.Figure:
    """A row for each job, with its due date and the time by which it overruns."""
    shop = schedule.shop
    colours = _colours(schedule, options)
    late, dated = np.flatnonzero(schedule.late), np.flatnonzero(np.isfinite(shop.dues))
    height = options.height or int(np.clip(70 + 17 * len(shop.jobs), 240, _TALLEST))
    row_pixels = (height - 70) / len(shop.jobs)
    # The overrun runs below the bars' labels, or through the middle of rows too thin for labels.
    strip = (late + 0.34, 0.26) if row_pixels >= 14 else (late, 0.5)
    overrun = _shapes(np.maximum(shop.dues[late], 0), schedule.completions[late], strip[0], "Overrun", strip[1])
    due_marks = {
        "type": "scatter",
        "mode": "markers",
        "name": "Due date",
        "x": np.maximum(shop.dues[dated], 0),
        "y": dated,
        "marker": {"symbol": "diamond", "size": float(np.clip(0.6 * row_pixels, 3, 12)), "color": style.INK},
        "hoverinfo": "skip",
    }
    traces = [
        overrun | _hatching(style.LATE),
        *_operations(schedule, shop.job_of, colours, options),
        _labels(schedule, shop.job_of, colours, [shop.machines[m] for m in shop.machine_of], options, row_pixels >= 14),
        due_marks,
        *_colour_key(schedule, options),
    ]
    return _chart(schedule, traces, [job.name for job in shop.jobs], height, options)


def _chart(
    schedule: Schedule, traces: list[Trace], rows: Sequence[str], height: int, options: GanttOptions
) -> go.Figure:
    return style.quick_figure(
        [trace for trace in traces if len(trace["x"])],
        height,
        xaxis=time_axis(schedule.shop, options.until or schedule.makespan, max(3, options.width // 85)),
        yaxis=style.name_axis(rows, max(1, (height - 70) // 15), range=[len(rows) - 0.5, -0.5]),
        barmode="overlay",
        hovermode="closest",
        showlegend=True,
    )


def _colours(schedule: Schedule, options: GanttOptions) -> np.ndarray:
    """A colour for each operation."""
    colours = style.job_colours(schedule.shop, options.important)
    if options.follow is not None:
        own = colours[options.follow] if colours[options.follow].startswith("#") else style.GREY
        colours = [own if job == options.follow else style.FADED for job in range(len(colours))]
    return np.array(colours, object)[schedule.shop.job_of]


def _operations(schedule: Schedule, rows: np.ndarray, colours: np.ndarray, options: GanttOptions) -> list[Trace]:
    shop, starts, ends, marked = schedule.shop, schedule.starts, schedule.ends, sorted(options.marked)
    hatched = _shapes(starts[marked], ends[marked], rows[marked], options.marked_as) | _hatching(style.GREY)
    hover = {
        "customdata": shop.job_of.tolist(),
        "hovertext": _hover_texts(schedule),
        "hoverinfo": "text",
        "showlegend": False,
    }
    if shop.size <= _MOST_BARS:
        bars = {"type": "bar", "orientation": "h", "base": starts, "x": shop.durations, "y": rows, "width": _THICKNESS}
        marker = {"color": colours.tolist(), "line": {"width": 0.6, "color": "rgba(128, 128, 128, 0.7)"}}
        return [bars | hover | {"marker": marker, "unselected": {"marker": {"opacity": 1}}}, hatched]
    groups = [(colour, np.flatnonzero(colours == colour)) for colour in dict.fromkeys(colours)]
    shapes = [_shapes(starts[ops], ends[ops], rows[ops], "") | {"fillcolor": colour} for colour, ops in groups]
    # Filled shapes have no hover text. An invisible line through their middles carries it, as a single element.
    middles = {"type": "scatter", "mode": "lines", "line": {"width": 0}, "x": (starts + ends) / 2, "y": rows}
    return [*shapes, middles | hover, hatched]


def _shapes(starts: np.ndarray, ends: np.ndarray, rows: np.ndarray, name: str, thickness: float = _THICKNESS) -> Trace:
    top, bottom, gap = rows - thickness / 2, rows + thickness / 2, np.full(len(rows), np.nan)
    return {
        "type": "scatter",
        "mode": "none",  # With lines, each rectangle would be an element of its own again.
        "name": name,
        "showlegend": bool(name),
        "x": np.column_stack([starts, ends, ends, starts, starts, gap]).ravel(),
        "y": np.column_stack([top, top, bottom, bottom, top, gap]).ravel().astype(np.float32),
        "fill": "toself",
        "fillcolor": "rgba(0, 0, 0, 0)",
        "hoverinfo": "skip",
    }


def _hatching(colour: str) -> Trace:
    return {"fillpattern": {"shape": "/", "fgcolor": colour, "bgcolor": "rgba(0, 0, 0, 0)", "size": 6, "solidity": 0.3}}


def _labels(
    schedule: Schedule,
    rows: np.ndarray,
    colours: np.ndarray,
    names: Sequence[str],
    options: GanttOptions,
    wanted: bool = True,
) -> Trace:
    """Only on bars that are wide enough. Text is the slowest thing to draw."""
    shop = schedule.shop
    size = 13 if shop.size <= 100 else 10
    letters = shop.durations * options.width / (options.until or schedule.makespan or 1) / (_LETTER_PIXELS * size / 11)
    texts = {}
    for op in np.argsort(-letters)[: _MOST_LABELS if wanted else 0].tolist():
        # A name that ends in a number is known by it: J12 becomes 12, and ORD-1042 becomes 1042.
        tail = re.search(r"[0-9]+$", names[op])
        for text in (names[op], tail[0] if tail else names[op][: max(4, int(letters[op]) - 2)] + "…"):
            if len(text) + 0.3 <= letters[op] and colours[op] != style.FADED:
                texts[op] = style.plain(text)
                break
    ops = list(texts)
    return {
        "type": "scatter",
        "mode": "text",
        "x": schedule.starts[ops] + shop.durations[ops] / 2,
        "y": rows[ops],
        "text": list(texts.values()),
        "textfont": {"size": size, "color": [style.text_colour(colours[op]) for op in ops]},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _route(schedule: Schedule, job: int | None) -> Trace:
    """A dotted line from each step of the followed job to its next."""
    if job is None:
        return {"x": []}
    ops = np.arange(*schedule.shop.offsets[job : job + 2])
    rows, gap = schedule.shop.machine_of[ops], np.full(len(ops) - 1, np.nan)
    return {
        "type": "scatter",
        "mode": "lines",
        "name": f"Route of {style.shortened(schedule.shop.jobs[job].name)}",
        "x": np.column_stack([schedule.ends[ops[:-1]], schedule.starts[ops[1:]], gap]).ravel(),
        "y": np.column_stack([rows[:-1], rows[1:], gap]).ravel(),
        "line": {"color": style.INK, "width": 1.5, "dash": "dot"},
        "hoverinfo": "skip",
    }


def _colour_key(schedule: Schedule, options: GanttOptions) -> list[Trace]:
    important = schedule.shop.important if options.important is None else options.important
    if options.follow is not None or not 0 < len(important) < len(schedule.shop.jobs):
        return []
    swatch = {"type": "scatter", "mode": "markers", "x": [None], "y": [None]}
    return [
        swatch | {"name": name, "marker": {"symbol": "square", "size": 13, "color": colour}, "legendrank": 1}
        for name, colour in (
            (f"Colours: important {plural(options.noun)}", style.ACCENT),
            ("Others", style.ORDINARY[1]),
        )
    ]


def _hover_texts(schedule: Schedule) -> list[str]:
    shop, texts = schedule.shop, []
    times = zip(schedule.starts.tolist(), schedule.ends.tolist(), schedule.waits.tolist(), strict=True)
    machines = {name: style.shortened(name, 60) for name in shop.machines}
    for place, job in enumerate(shop.jobs):
        name = f"<b>{style.shortened(job.name, 60)}</b> {style.shortened(job.label, 60)}".rstrip()
        verdict = f"{_verdict(schedule, place)}, weight {number(job.weight)}"
        for step, (operation, (start, end, wait)) in enumerate(zip(job.operations, times, strict=False), 1):
            texts.append(
                f"{name}<br>Step {step} of {len(job.operations)} on {machines[operation.machine]}<br>"
                f"{moment_text(shop, start)} to {moment_text(shop, end, end=end > start)}<br>"
                f"Waited {span_text(shop, wait)}<br>{verdict}"
            )
    return texts


def _verdict(schedule: Schedule, place: int) -> str:
    shop, lateness = schedule.shop, float(schedule.lateness[place])
    if shop.jobs[place].due is None:
        return "No due date"
    if lateness <= 0:
        return f"On time, {span_text(shop, -lateness)} to spare"
    if shop.calendar:
        days = days_late(shop.jobs[place], schedule.completions[place], shop.calendar)
        return f"{counted(days, 'calendar day')} late"
    return f"Late by {span_text(shop, lateness)}"

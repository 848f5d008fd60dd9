"""A shop before it is scheduled: its routes, its machines' loads, and how tight its due dates are."""

from collections.abc import Collection

import numpy as np
import plotly.graph_objects as go

from jssp_core.charts import style
from jssp_core.model import Instance
from jssp_core.model.wording import moment_text, number, span_text, with_unit
from jssp_core.runtime.bounds import each_job_alone

_MOST_STEPS = 100
_LETTERS_ACROSS = 90
_MOST_POINTS = 2_000


def routes_chart(shop: Instance, jobs: range, important: Collection[int] | None = None) -> go.Figure:
    """A row for each of `jobs`, and a box for each step that names its machine and, if there is room, its duration."""
    colours, shown = style.job_colours(shop, important), shop.jobs[jobs.start : jobs.stop]
    width = min(_MOST_STEPS, max(len(job.operations) for job in shown))
    letters = _LETTERS_ACROSS // width
    boxes = []
    for row, (place, job) in enumerate(zip(jobs, shown, strict=True)):
        due = "No due date" if job.due is None else f"Due {moment_text(shop, job.due, end=True)}"
        for step, operation in enumerate(job.operations[:width], 1):
            label = f"{operation.machine} · {number(operation.duration)}"
            label = style.shortened(label if len(label) <= letters else operation.machine, letters)
            hover = (
                f"<b>{style.shortened(job.name, 60)}</b> {style.shortened(job.label, 60)}<br>"
                f"Step {step} of {len(job.operations)} on {style.shortened(operation.machine, 60)}, "
                f"for {span_text(shop, operation.duration)}<br>{due}, weight {number(job.weight)}"
            )
            boxes.append((row, step, label if letters > 2 else "", colours[place], hover))
    rows, steps, labels, fills, hovers = map(list, zip(*boxes, strict=True))
    sizes = {"base": np.array(steps) - 0.48, "x": [0.96] * len(steps), "width": 0.92}
    font = {"size": 13, "color": [style.text_colour(fill) for fill in fills]}
    texts = {"text": labels, "textfont": font, "textposition": "inside", "insidetextanchor": "middle", "textangle": 0}
    return style.figure(
        [go.Bar(orientation="h", y=rows, **sizes, **texts, marker_color=fills, hovertext=hovers, hoverinfo="text")],
        int(np.clip(60 + 34 * len(shown), 150, 420)),
        xaxis=style.axis("Step", range=[0.5, width + 0.5], dtick=-(-width // 20), showgrid=False),
        yaxis=style.name_axis([job.name for job in shown], range=[len(shown) - 0.5, -0.5]),
        margin={"l": 8, "r": 8, "t": 4, "b": 8},
        showlegend=False,
    )


def loads_chart(shop: Instance) -> go.Figure:
    """The work on each machine, against the time until the last due date."""
    places = np.arange(len(shop.machines))
    counts = np.bincount(shop.machine_of).tolist()
    hovers = [
        f"<b>{style.shortened(machine, 60)}</b><br>Work: {span_text(shop, load)}<br>Operations: {count:,}"
        for machine, load, count in zip(shop.machines, shop.loads.tolist(), counts, strict=True)
    ]
    colours = np.where(shop.loads == shop.loads.max(), style.ACCENT, style.GREY).tolist()
    traces = [
        go.Bar(x=places, y=shop.loads, marker_color=colours, hovertext=hovers, hoverinfo="text", showlegend=False)
    ]
    last_due = shop.dues.max(where=np.isfinite(shop.dues), initial=0.0)
    # A far-off due date would flatten the bars.
    if 0 < last_due <= 3 * shop.loads.max():
        traces.append(_reference_line([-0.5, len(places) - 0.5], [last_due] * 2, "Time until the last due date"))
    return style.figure(
        traces,
        200,
        xaxis=style.name_axis(shop.machines, 15),
        yaxis=style.axis(with_unit("Work", shop)),
        showlegend=True,
    )


def tightness_chart(shop: Instance, important: Collection[int] | None = None) -> go.Figure:
    """For each job with a due date, the time that it is allowed against the time that it needs."""
    dated = np.flatnonzero(np.isfinite(shop.dues))
    dated = dated[:: -(-len(dated) // _MOST_POINTS) or 1]
    colours = [colour if colour.startswith("#") else style.GREY for colour in style.job_colours(shop, important)]
    works, allowed, must_be_late = shop.works[dated], (shop.dues - shop.releases)[dated], late_even_alone(shop)[dated]
    hovers = [
        f"<b>{style.shortened(shop.jobs[job].name, 60)}</b><br>Needs {span_text(shop, work)}<br>"
        f"Is allowed {span_text(shop, time)}"
        for job, work, time in zip(dated.tolist(), works.tolist(), allowed.tolist(), strict=True)
    ]
    marker = {
        "size": 8,
        "color": [colours[job] for job in dated],
        "symbol": np.where(must_be_late, "x", "circle").tolist(),
    }
    points = go.Scatter(
        mode="markers", x=works, y=allowed, marker=marker, hovertext=hovers, hoverinfo="text", showlegend=False
    )
    ends = [0.95 * works.min(), 1.05 * works.max()] if len(dated) else []
    return style.figure(
        [_reference_line(ends, ends, "No time to wait; below it a job must be late"), points],
        200,
        xaxis=style.axis(with_unit("A job's own work", shop)),
        yaxis=style.axis("Time allowed"),
        showlegend=True,
    )


def late_even_alone(shop: Instance) -> np.ndarray:
    """For each job, whether it would be late even with the shop to itself."""
    return each_job_alone(shop).late


def _reference_line(x: list[float], y: list[float], name: str) -> go.Scatter:
    line = {"color": style.INK, "width": 1.5, "dash": "dash"}
    return go.Scatter(mode="lines", x=x, y=y, name=name, line=line, hoverinfo="skip")

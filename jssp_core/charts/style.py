"""Colours, layout and axes that all charts share. Every colour reads on a light and on a dark page."""

import html
import zlib
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime, time, timedelta
from typing import Any

import plotly.graph_objects as go

from jssp_core.model import Calendar, Instance, wording
from jssp_core.model.shop_hours import TimeAxis
from jssp_core.model.wording import TickScale, tick_lines, with_unit

# Marks and text in this colour take the page's own text colour in the dashboard (see ui/frame.css).
INK = "rgb(38, 42, 51)"
LATE = "#e0312b"
GOOD = "#009e73"
ACCENT = "#1f77d0"
GREY = "#8b929c"
GRID = "rgba(139, 146, 156, 0.25)"
FADED = "rgba(139, 146, 156, 0.16)"
ORDINARY = ("rgba(139, 146, 156, 0.32)", "rgba(139, 146, 156, 0.46)")
# After Okabe and Ito, and Tol: told apart with any common colour blindness. Red is kept for lateness.
SATURATED = (ACCENT, "#e69f00", GOOD, "#cc79a7", "#56b4e9", "#8a5cd6", "#e3d22b", "#b5651d", "#3cc5b4", "#aa3377")
_PRESET_COLOURS = {
    "sga": GREY,
    "iga1": "#56b4e9",
    "iga2": "#cc79a7",
    "mltga1": "#e69f00",
    "mltga2": ACCENT,
    "gls": "#8a5cd6",
    "hea": "#b5651d",
    "auto": GOOD,
    "cpsat": "#aa3377",
}
_VARIANT_COLOURS = ("#d55e00", "#3cc5b4", "#a3a313", "#ee66aa", "#6f7fe8", "#5a9e2f", "#c49a6c", "#1b8a9e", "#b678e8")
CONFIG = {"displaylogo": False, "showSendToCloud": False, "modeBarButtonsToRemove": ["select2d", "lasso2d"]}
_TICK_HOURS = (0.25, 0.5, 1, 2, 3, 6, 12)


def plain(text: str) -> str:
    """Escapes users' text, in which Plotly would otherwise read tags and %{fields}."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def shortened(text: str, length: int = 22) -> str:
    """Users' text, cut to `length` characters and escaped."""
    return plain(wording.shortened(text, length))


def job_colours(shop: Instance, important: Collection[int] | None = None) -> list[str]:
    """Saturated for the important jobs, grey for the others. Where none is important, all are coloured.

    A part without a due date of its own has its assembly's colour.
    """
    chosen = sorted(shop.important if important is None else important) or range(len(shop.jobs))
    colours = [ORDINARY[job % 2] for job in range(len(shop.jobs))]
    for place, job in enumerate(chosen):
        colours[job] = SATURATED[place % len(SATURATED)]
    for assembly, part in assemblies_first(shop):
        if shop.jobs[part].due is None and colours[assembly] in SATURATED:
            colours[part] = colours[assembly]
    return colours


def assemblies_first(shop: Instance) -> list[tuple[int, int]]:
    """Pairs of an assembly and one of its parts. A job comes as a part before it comes as an assembly."""
    ops, parts = shop.parts
    rank = {job: place for place, job in enumerate(shop.parts_first)} if len(ops) else {}
    return sorted(zip(shop.job_of[ops].tolist(), parts.tolist(), strict=True), key=lambda pair: -rank[pair[0]])


def text_colour(background: str) -> str:
    """Black or white, whichever reads better on the background. `INK` on a translucent one."""
    if not background.startswith("#"):
        return INK
    red, green, blue = bytes.fromhex(background[1:])
    return "#000000" if 0.299 * red + 0.587 * green + 0.114 * blue > 135 else "#ffffff"


def algorithm_colours(algorithms: Iterable[str]) -> dict[str, str]:
    """A colour for each name. A preset's is fixed; a variant's follows from its name, unless that one is taken."""
    colours: dict[str, str] = {}
    for name in algorithms:
        first = zlib.crc32(name.encode()) % len(_VARIANT_COLOURS)
        free = [c for c in _VARIANT_COLOURS[first:] + _VARIANT_COLOURS[:first] if c not in colours.values()]
        colours.setdefault(name, _PRESET_COLOURS.get(name) or (free[0] if free else _VARIANT_COLOURS[first]))
    return colours


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red}, {green}, {blue}, {opacity})"


def figure(traces: Sequence[Any], height: int, **layout: Any) -> go.Figure:
    """A figure in the house style: tight margins, and the legend in one line above."""
    return go.Figure(list(traces), _house_layout(height) | layout)


def quick_figure(traces: Sequence[Any], height: int, **layout: Any) -> go.Figure:
    """`figure` for charts that are redrawn during a run: it skips Plotly's validation, which can be most of the cost.

    Write nested properties in full, since only validation expands shorthands such as `marker_color`.
    """
    try:
        return go.Figure(list(traces), _house_layout(height) | layout, _validate=False)
    except (TypeError, ValueError):  # The argument is private, so a release of Plotly may drop it.
        return figure(traces, height, **layout)


def _house_layout(height: int) -> dict[str, Any]:
    return {
        "height": height,
        "margin": {"l": 8, "r": 8, "t": 28, "b": 8},
        "font": {"size": 14, "color": INK},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 13}},
        "hoverlabel": {"align": "left", "font": {"size": 14}},
        "xaxis": axis(),
        "yaxis": axis(),
    }


def axis(title: str = "", **others: Any) -> dict[str, Any]:
    """An axis in the house style. `others` are Plotly's axis properties."""
    return {
        "title": {"text": title, "standoff": 16, "font": {"size": 13, "color": INK}},
        "tickfont": {"size": 13, "color": INK},
        "automargin": True,
        "gridcolor": GRID,
        "zeroline": False,
        "separatethousands": True,
        "exponentformat": "none",
    } | others


def name_axis(names: Sequence[str], most: int = 60, **others: Any) -> dict[str, Any]:
    """Names at 0, 1, 2… on a numeric axis, where Plotly cannot take "007" for a number or "1-2" for a date."""
    places = list(range(0, len(names), -(-len(names) // most)))
    labels = [shortened(names[place]) for place in places]
    return axis(type="linear", tickmode="array", tickvals=places, ticktext=labels, showgrid=False) | others


def time_axis(shop: Instance, until: float, ticks: int = 10, since: float = 0.0) -> dict[str, Any]:
    """The shop's time from `since` to `until`. A dated shop gets about `ticks` clock times."""
    until = until or 1.0
    shared = {"type": "linear", "range": [since, since + (until - since) * 1.005], "showgrid": True}
    if not shop.axis:
        return axis(with_unit("Time", shop), **shared)
    places, labels = _clock_ticks(shop.axis, since, until, ticks, weekly=shop.time_axis == "clock")
    title = "" if shop.axis.always_open else "Closed hours are folded away"
    return axis(title, tickmode="array", tickvals=places, ticktext=labels, tickangle=0, **shared)


def _clock_ticks(
    dates: TimeAxis, since: float, until: float, most: int, *, weekly: bool
) -> tuple[list[float], list[str]]:
    """With `weekly`, a long axis has its ticks on Mondays, in step with the shifts."""
    first, last = dates.to_clock(since) if since else dates.start, dates.to_clock(until, end=True)
    midnight = datetime.combine(first.date(), time())
    open_hours = (until - since) * dates.unit_seconds / 3_600
    hours = next((h for h in _TICK_HOURS if open_hours / h <= most and h <= _daily_hours(dates) / 2), None)
    step = timedelta(hours=hours) if hours else timedelta(days=max(1, (last - first).days // (10 * most)))
    if weekly and (last - first).days > 3 * most:
        midnight, step = midnight - timedelta(days=midnight.weekday()), timedelta(weeks=-(-step.days // 7))
    # Ticks in closed hours all map to the next opening time, and are labelled with it.
    marks = {dates.to_working(midnight + step * count) for count in range((last - midnight) // step + 1)}
    places = sorted(mark for mark in marks if since <= mark <= until) or [since]
    places = places[:: -(-len(places) // (most + 2))]
    scale: TickScale = "hours" if hours else "days" if (last - first).days < 300 else "months"
    return places, ["<br>".join(tick_lines(dates.to_clock(place), scale)) for place in places]


def _daily_hours(dates: TimeAxis) -> float:
    if isinstance(dates, Calendar):
        return sum(end - begin for begin, end in dates.periods) / 60
    return dates.hours.day_seconds / 3_600

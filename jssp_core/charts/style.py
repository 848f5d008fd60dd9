"""Colours and layout that all charts share. Every colour reads on a light and on a dark page."""

import html
import zlib
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import plotly.graph_objects as go

from jssp_core.model import Instance, wording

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


def plain(text: str) -> str:
    """Plotly reads tags and %{fields} in labels. Users' text must pass through here."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def shortened(text: str, length: int = 22) -> str:
    return plain(wording.shortened(text, length))


def job_colours(shop: Instance, important: Collection[int] | None = None) -> list[str]:
    """Saturated for the important jobs, grey for the others. Where none is important, all are coloured."""
    chosen = sorted(shop.important if important is None else important) or range(len(shop.jobs))
    colours = [ORDINARY[job % 2] for job in range(len(shop.jobs))]
    for place, job in enumerate(chosen):
        colours[job] = SATURATED[place % len(SATURATED)]
    return colours


def text_colour(background: str) -> str:
    if not background.startswith("#"):
        return INK
    red, green, blue = bytes.fromhex(background[1:])
    return "#000000" if 0.299 * red + 0.587 * green + 0.114 * blue > 135 else "#ffffff"


def algorithm_colours(algorithms: Iterable[str]) -> dict[str, str]:
    """A preset always has its own colour. So has a variant, unless another in the same chart took it first."""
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
    """The same without Plotly's validation, which is most of the cost. Its tests validate it; use no shorthands."""
    return go.Figure(list(traces), _house_layout(height) | layout, _validate=False)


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

"""One-file HTML pages that need no network. Plain text is escaped by the function that takes it."""

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

import plotly.graph_objects as go
from plotly.io import templates
from plotly.offline import get_plotlyjs

from jssp_core.charts.style import CONFIG

CHART_WIDTH = 940  # Fits A4 and Letter paper on its side.
_SHORT = 16  # A cell of up to this many characters, such as a date and time, stays on one line.
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


def page(title: str, parts: Iterable[str], *, charts: bool = False) -> bytes:
    """A whole file from `parts`, which are HTML. With `charts` it embeds Plotly's script, which is about 5 MB."""
    css = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    script = f"<script>{get_plotlyjs()}</script>" if charts else ""
    body = "\n".join(parts)
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"{text('title', title)}<style>{css}</style>{script}</head>\n<body>{body}</body></html>\n"
    ).encode(errors="replace")


def text(tag: str, content: str, kind: str = "") -> str:
    """An element with plain text in it. `kind` is its CSS class."""
    return group(tag, [escape(content)], kind)


def group(tag: str, parts: Iterable[str], kind: str = "") -> str:
    """An element around `parts`, which are HTML."""
    opening = f'<{tag} class="{kind}">' if kind else f"<{tag}>"
    return f"{opening}{''.join(parts)}</{tag}>"


def table(content: Table) -> str:
    head = group("tr", (text("th", title) for title in content.header))
    rows = (group("tr", (text("td", cell, "short" * (len(cell) <= _SHORT)) for cell in row)) for row in content.rows)
    return group("table", [group("thead", [head]), group("tbody", rows)])


def chart(figure: go.Figure) -> str:
    figure.update_layout(template=templates["plotly_white"], width=CHART_WIDTH)
    return group("figure", [figure.to_html(CONFIG | {"responsive": False}, include_plotlyjs=False, full_html=False)])

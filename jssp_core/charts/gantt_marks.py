"""A Gantt chart's marks for what is not work: closed hours, pauses, changeovers and waits. Each kind is one trace."""

from itertools import groupby, islice
from typing import Any, NamedTuple

import numpy as np

from jssp_core.charts import style
from jssp_core.charts.gantt_rows import Rows
from jssp_core.model import Schedule

Trace = dict[str, Any]
THICKNESS = 0.8
CLEAR = "rgba(0, 0, 0, 0)"
# Past these, closed hours are far thinner than a pixel. They are left out until a shorter period is chosen.
_MOST_CLOSINGS = 2_000
_MOST_PIECES = 100_000
_MOST_FOLDS = 120
_CLOSED = {"shape": "\\", "fgcolor": "rgba(139, 146, 156, 0.55)", "bgcolor": CLEAR, "size": 5, "solidity": 0.18}


class Pieces(NamedTuple):
    """Stretches of time, and the operation that each belongs to."""

    ops: np.ndarray
    starts: np.ndarray
    lengths: np.ndarray

    @property
    def ends(self) -> np.ndarray:
        return self.starts + self.lengths

    def only(self, wanted: np.ndarray) -> "Pieces":
        return Pieces(*(column[wanted] for column in self))


def joined(*parts: Pieces) -> Pieces:
    return Pieces(*map(np.concatenate, zip(*parts, strict=True)))


class ClosedHours:
    """When each machine of a schedule is closed between two times."""

    def __init__(self, schedule: Schedule, since: float, until: float) -> None:
        shop = schedule.shop
        self._schedule, self._since, self._until = schedule, since, until
        distinct = list(dict.fromkeys(shop.open_times))
        self._kind_of = np.array([distinct.index(hours) for hours in shop.open_times])
        found = [list(islice(each.closed_between(since, until), _MOST_CLOSINGS)) if each else [] for each in distinct]
        counts = np.array([len(each) for each in found])
        self._too_many = counts.max() == _MOST_CLOSINGS or counts.sum() > _MOST_PIECES
        self._closed = [np.array([] if self._too_many else each).reshape(-1, 2) for each in found]

    def split(self, whole: Pieces) -> tuple[Pieces, Pieces]:
        """The parts in which their operations' machines are open, and the parts in which they are closed."""
        kinds, slack = self._kind_of[self._schedule.machine_of[whole.ops]], self._schedule.shop.tolerance
        cut = np.array([len(closed) > 0 for closed in self._closed])[kinds] & (whole.lengths > slack)
        working, paused = [whole.only(~cut)], [whole.only(np.zeros(0, int))]
        for kind in np.unique(kinds[cut]).tolist():
            some, closed = whole.only(cut & (kinds == kind)), self._closed[kind]
            spans = closed[:, 0].searchsorted(some.ends) - closed[:, 0].searchsorted(some.starts)
            if spans.sum() > _MOST_PIECES:
                working.append(some)
                continue
            working.append(_within(some, np.r_[self._since, closed.ravel(), self._until].reshape(-1, 2), slack))
            paused.append(_within(some, closed, slack))
        return joined(*working), joined(*paused)

    def of_machines(self, rows: Rows) -> Trace:
        """Hatching behind the rows. Neighbours with the same hours share their rectangles."""
        bands = []
        for kind, group in groupby(rows.edges, self._kind_of.__getitem__):
            edges = [rows.edges[machine] for machine in group]
            bands.append((self._closed[kind], edges[0][0], edges[-1][1]))
        return self._hatched(bands, "Closed")

    def of_shop(self, rows: Rows) -> Trace:
        """Hatching behind all rows, where no machine is open."""
        common = self._closed[0]
        for closed in self._closed[1:]:
            both = _within(Pieces(np.arange(len(common)), common[:, 0], common[:, 1] - common[:, 0]), closed, 0.0)
            common = np.column_stack([both.starts, both.ends])
        return self._hatched([(common, -0.5, rows.count - 0.5)], "All closed")

    def _hatched(self, bands: list[tuple[np.ndarray, float, float]], name: str) -> Trace:
        counts = [len(closed) for closed, *_ in bands]
        if self._too_many or sum(counts) > _MOST_PIECES:
            return swatch("Too long to show closed hours", mode="none")
        closed = np.concatenate([closed for closed, *_ in bands])
        tops, bottoms = np.repeat([edges for _, *edges in bands], counts, axis=0).T
        return shapes(closed[:, 0], closed[:, 1], (tops + bottoms) / 2, name, bottoms - tops) | {"fillpattern": _CLOSED}


def folds(schedule: Schedule, rows: Rows, since: float, until: float) -> Trace:
    """In working time, a line at each place where closed hours are folded away: a step that crosses it pauses."""
    axis = schedule.shop.axis
    if not axis or axis.always_open or schedule.shop.is_plain:
        return {"x": []}
    closed = list(islice(axis.closed_between(axis.to_clock(since), axis.to_clock(until, end=True)), _MOST_FOLDS))
    places = np.array([axis.to_working(begin) for begin, _ in closed if len(closed) < _MOST_FOLDS])
    top = np.full(len(places), -0.5)
    return lines([places, places], [top, top + rows.count], "Closed: work pauses", style.INK, 1, "dash")


def changeover_marks(
    schedule: Schedule, rows: Rows, ops: np.ndarray, closed: ClosedHours, shift: float, thickness: float
) -> Trace:
    """Low bars in the colour of text, which no job has. `shift` moves them down from the middle of their rows."""
    if not schedule.shop.changeovers:
        return {"x": []}
    ops = ops[schedule.changeovers[ops] > 0]
    starts = schedule.changeover_starts[ops]
    done, _ = closed.split(Pieces(ops, starts, schedule.starts[ops] - starts))
    return shapes(done.starts, done.ends, rows.y[done.ops] + shift, "Changeover", thickness) | {"fillcolor": style.INK}


def wait_marks(schedule: Schedule, rows: Rows, ops: np.ndarray, shift: float, colour: str = style.INK) -> Trace:
    """A dotted line for the wait that each of `ops` asks for, with a hook where it ends."""
    ops = ops[schedule.shop.wait_after[ops] > 0]
    begins, y = schedule.ends[ops], rows.y[ops] + shift * rows.heights[ops]
    ends = begins + schedule.shop.wait_after[ops]
    width = 2 if rows.count <= 40 else 1
    return lines([begins, ends, ends], [y, y, y - 0.3 * rows.heights[ops]], "Wait", colour, width, "2px,2px")


def centre_dividers(rows: Rows, since: float, until: float) -> Trace:
    y = np.array([top for _, top, _ in rows.groups[1:]])
    return lines([np.full(len(y), since), np.full(len(y), until)], [y, y], "", style.GREY, 1)


def shapes(starts: np.ndarray, ends: np.ndarray, rows: np.ndarray, name: str, thickness: Any = THICKNESS) -> Trace:
    """Rectangles as one filled shape, which a browser draws as a single element."""
    top, bottom, gap = rows - thickness / 2, rows + thickness / 2, np.full(len(rows), np.nan)
    return {
        "type": "scatter",
        "mode": "none",  # With lines, each rectangle would be an element of its own again.
        "name": name,
        "showlegend": bool(name),
        "x": np.column_stack([starts, ends, ends, starts, starts, gap]).ravel(),
        "y": np.column_stack([top, top, bottom, bottom, top, gap]).ravel().astype(np.float32),
        "fill": "toself",
        "fillcolor": CLEAR,
        "hoverinfo": "skip",
    }


def lines(x: list[np.ndarray], y: list[np.ndarray], name: str, colour: str, width: float, dash: str = "solid") -> Trace:
    """Many lines in one trace. `x` and `y` have an array for the first points, one for the second, and so on."""
    gap = np.full(len(x[0]), np.nan)
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "showlegend": bool(name),
        "x": np.column_stack([*x, gap]).ravel(),
        "y": np.column_stack([*y, gap]).ravel(),
        "line": {"color": colour, "width": width, "dash": dash},
        "hoverinfo": "skip",
    }


def swatch(name: str, **look: Any) -> Trace:
    """An entry in the key that draws nothing."""
    return {"type": "scatter", "name": name, "x": [None], "y": [None], **look}


def _within(whole: Pieces, periods: np.ndarray, slack: float) -> Pieces:
    """The parts of the pieces that lie in the periods, which are rows of (from, until) in time order."""
    first = periods[:, 1].searchsorted(whole.starts + slack, "right")
    counts = np.maximum(periods[:, 0].searchsorted(whole.ends - slack) - first, 0)
    piece = np.repeat(np.arange(len(counts)), counts)
    period = np.arange(len(piece)) + (first + counts - counts.cumsum())[piece]
    starts = np.maximum(whole.starts[piece], periods[period, 0])
    parts = Pieces(whole.ops[piece], starts, np.minimum(whole.ends[piece], periods[period, 1]) - starts)
    return parts.only(parts.lengths > 0)

"""Convergence charts of single runs."""

from collections.abc import Mapping

import plotly.graph_objects as go

from jssp_core.charts import style
from jssp_core.model import OBJECTIVES
from jssp_core.solvers.request import Result


def convergence(result: Result, height: int = 250) -> go.Figure:
    """The best so far and, where there is a population, its mean and diversity."""
    colour = style.algorithm_colours([result.algorithm])[result.algorithm]
    by_generation = result.request.settings.counts_generations
    traces = [_best(result, "Best", colour, by_generation)]
    layout = _axes(result, by_generation)
    if points := [point for point in result.history if point.mean is not None]:
        line: dict[str, object] = {"type": "scatter", "mode": "lines", "x": [point.generation for point in points]}
        mean = {"name": "Mean", "y": [point.mean for point in points], "line": {"color": colour, "dash": "dot"}}
        spread = {"name": "Diversity", "y": [point.diversity for point in points], "yaxis": "y2"}
        traces += [line | mean, line | spread | {"line": {"color": style.INK, "width": 1}}]
        layout["yaxis2"] = style.axis(
            "Genes that differ", overlaying="y", side="right", range=[0, 1.02], tickformat=".0%", showgrid=False
        ) | {"tickmode": "array", "tickvals": [0, 0.5, 1]}
    return style.quick_figure(traces, height, hovermode="x unified", showlegend=True, **layout)


def convergence_together(results: Mapping[str, Result], height: int = 280) -> go.Figure:
    """The best so far of several runs, by name. The axis counts seconds, unless all the runs count generations."""
    by_generation = all(result.request.settings.counts_generations for result in results.values())
    colours = style.algorithm_colours(result.algorithm for result in results.values())
    traces = [
        _best(result, style.plain(name), colours[result.algorithm], by_generation, "dash" if place else "solid")
        for place, (name, result) in enumerate(results.items())
    ]
    layout = _axes(next(iter(results.values())), by_generation)
    if len({result.objective for result in results.values()}) > 1:
        layout["yaxis"] = style.axis("Each run's own objective")
    return style.figure(traces, height, showlegend=True, **layout)


def _best(result: Result, name: str, colour: str, by_generation: bool, dash: str = "solid") -> dict[str, object]:
    places = [point.generation if by_generation else point.seconds for point in result.history]
    return {
        "type": "scatter",
        "mode": "lines" if len({point.best for point in result.history}) > 1 or places[-1] >= 1 else "markers",
        "name": name,
        "x": places,
        "y": [point.best for point in result.history],
        "line": {"color": colour, "width": 3, "shape": "hv", "dash": dash},
        "marker": {"color": colour, "size": 10},
    }


def _axes(result: Result, by_generation: bool) -> dict[str, object]:
    return {
        "xaxis": style.axis("Generation" if by_generation else "Seconds", rangemode="tozero"),
        "yaxis": style.axis(OBJECTIVES[result.objective], hoverformat=",.1~f"),
    }

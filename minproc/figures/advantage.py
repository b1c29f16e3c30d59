"""Two maps over slack and the spread of releases: the price of never waiting, and the heuristics' duel."""

from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd
import plotly.graph_objects as go

from minproc.explain.experiments import price_text
from minproc.explain.terms import Words, capital, counted
from minproc.figures.style import CLEAR, INK, figure, layout, plain
from minproc.studies.experiments.tables import SLACK_EDGES, SPREAD_EDGES, band_names, price_score, score

_LOSS, _NEUTRAL, _GAIN = "#EE8866", "#EEEEEE", "#5B9BD5"


class _GridCell(NamedTuple):
    value: float
    label: str
    tooltip: str


def price_map(prices: pd.DataFrame, words: Words) -> go.Figure:
    """The mean price in each cell, as a range where it is unproven. The colour shows what is proven."""

    def cell(rows: pd.DataFrame) -> _GridCell:
        needed, needless, still_open = price_score(rows)
        price = price_text(int(rows["low"].sum()), int(rows["high"].sum()), len(rows)).replace(" to ", "\N{EN DASH}")
        rest = f", {still_open:,} open" if still_open else ""
        tooltip = f"Waiting is needed on {needed:,}, not needed on {needless:,}{rest}"
        return _GridCell(rows["low"].mean(), f"<b>{price}</b><br>needed on {needed:,} of {len(rows):,}{rest}", tooltip)

    cells = _cells(prices, cell)
    scale = {"zmin": 0, "zmax": _reach(cells, 1), "colorscale": [[0, _NEUTRAL], [1, _GAIN]]}
    return _map(cells, f"{capital(words.many)} saved by waiting", scale)


def advantage_map(duels: pd.DataFrame, words: Words) -> go.Figure:
    """MPELS/IIT's mean saving over MPELS/ND in each cell."""

    def cell(rows: pd.DataFrame) -> _GridCell:
        mean, tooltip = rows["advantage"].mean(), "MPELS/IIT wins {}, ties {}, loses {}".format(*score(rows))
        return _GridCell(mean, f"<b>{mean:+.2f}</b><br>{counted(len(rows), 'run')}", tooltip)

    cells = _cells(duels, cell)
    reach = _reach(cells, 0.5)
    scale = {"zmin": -reach, "zmax": reach, "colorscale": [[0, _LOSS], [0.5, _NEUTRAL], [1, _GAIN]]}
    return _map(cells, f"{capital(words.many)} saved by MPELS/IIT", scale)


def _cells(table: pd.DataFrame, cell: Callable[[pd.DataFrame], _GridCell]) -> dict[tuple[int, int], _GridCell]:
    groups = table.groupby(["slack_band", "spread_band"])
    return {(int(slack), int(spread)): cell(rows) for (slack, spread), rows in groups}


def _reach(cells: dict[tuple[int, int], _GridCell], least: float) -> float:
    return max([least, *(abs(cell.value) for cell in cells.values())])


def _map(cells: dict[tuple[int, int], _GridCell], legend: str, scale: dict[str, Any]) -> go.Figure:
    """Each cell's point carries its number, counted row by row, as `customdata`."""
    grid: list[list[float | None]] = [[None] * len(SPREAD_EDGES) for _ in SLACK_EDGES]
    for (slack, spread), cell in cells.items():
        grid[slack][spread] = cell.value
    colours = {
        "type": "heatmap",
        "z": grid,
        **scale,
        "showscale": False,  # each cell has its value, and a phone needs the room
        "xgap": 3,
        "ygap": 3,
        "hoverinfo": "skip",
    }
    # A heatmap's cells cannot be selected, so each has a point on it.
    points = {
        "type": "scatter",
        "mode": "markers+text",
        "x": [spread for _, spread in cells],
        "y": [slack for slack, _ in cells],
        "customdata": [slack * len(SPREAD_EDGES) + spread for slack, spread in cells],
        "text": [cell.label for cell in cells.values()],
        "textfont": {"color": INK},
        "marker": {"size": 70, "symbol": "square", "color": CLEAR},
        "hovertext": [f"{cell.tooltip}<br>Click to open one" for cell in cells.values()],
        "hoverinfo": "text",
        "hoverlabel": {"bgcolor": _NEUTRAL, "font": {"color": INK}},
    }
    axes = {
        name: {
            "title": {"text": title},
            "tickvals": list(range(len(edges))),
            "ticktext": band_names(edges),
            "range": [-0.5, len(edges) - 0.5],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
            "automargin": True,
        }
        for name, title, edges in (
            ("xaxis", "Spread of earliest starts,<br>in mean durations", SPREAD_EDGES),
            ("yaxis", "Mean slack, in mean durations", SLACK_EDGES),
        )
    }
    heading = {"text": plain(legend), "x": 0, "xref": "paper", "font": {"size": 14}}
    return figure([colours, points], layout(440, showlegend=False, title=heading, **axes))

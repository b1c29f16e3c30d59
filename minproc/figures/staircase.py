"""The fewest processors against the deadline."""

from typing import Any

import plotly.graph_objects as go

from minproc.explain.terms import Terms, capital
from minproc.explain.tradeoffs import point_sentence
from minproc.figures.axis import TimeAxis
from minproc.figures.style import BLUE, FAINT, FONT_SIZE, GREY, MUTED, ORANGE, RED, figure, layout, plain
from minproc.studies.tradeoff import Point, TradeOff

_NEAR = 4


def staircase(trade_off: TradeOff, terms: Terms, selected: int | None = None, near: bool = False) -> go.Figure:
    """Each point carries its number of processors as `customdata`; the `selected` one gets a ring.

    With `near`, points that would pile up at one end are given the whole chart.
    """
    points = trade_off.points
    axis = TimeAxis(terms, clock=trade_off.axis == "deadline")
    in_view = (near and crowded_points(trade_off, terms)) or points
    first, last = in_view[0].time, in_view[-1].time
    room = max(last - first, 1) * 0.06
    end = points[-1].time + room

    def steps(name: str, corners: list[tuple[float, int]], **line: Any) -> dict[str, Any]:
        return {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": [axis.at(time) for time, _ in corners],
            "y": [count for _, count in corners],
            "line": {"shape": "hv", **line},
            "hoverinfo": "skip",
        }

    def dots(name: str, which: list[Point], **marker: Any) -> dict[str, Any]:
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": [axis.at(point.time) for point in which],
            "y": [point.processors for point in which],
            "customdata": [point.processors for point in which],
            "hovertext": [plain(point_sentence(trade_off, point, terms)).replace("; ", ";<br>") for point in which],
            "hoverinfo": "text",
            "marker": {"size": 13, **marker},
            "unselected": {"marker": {"opacity": 1}},
        }

    found = [(point.time, point.processors) for point in points]
    ring = [point for point in points if point.processors == selected]
    settled = all(point.proven for point in points) and trade_off.least_processors == points[0].processors
    traces = [
        steps("Enough", [*found, (end, points[-1].processors)], color=BLUE, width=3),
        steps("Lower bound", lower_staircase(trade_off, end), color=GREY, width=2, dash="dot")
        | {"visible": not settled},
        dots("Shown", ring, size=24, symbol="circle-open", color=RED, line={"width": 2}) | {"showlegend": False},
        dots("Proven soonest", [point for point in points if point.proven], color=BLUE),
        dots("Sooner may do", [point for point in points if not point.proven], color=ORANGE, symbol="diamond"),
    ]
    tall = in_view[0].processors - in_view[-1].processors
    counts = {
        "title": {"text": plain(capital(terms.many)), "font": {"size": FONT_SIZE, "color": MUTED}},
        "zeroline": False,
        "range": [max(0, in_view[-1].processors - 0.6 - 0.05 * tall), in_view[0].processors + 0.4 + 0.05 * tall],
        "dtick": 1 if tall <= 14 else None,
        "gridcolor": FAINT,
        "automargin": True,
    }
    title = "Deadline" if trade_off.axis == "deadline" else "Every deadline later by"
    time_axis = axis.layout(first - room / 2, last + room, title)
    margin = {"l": 10, "r": 16, "t": 10 if settled else 34, "b": 50}
    return figure(traces, layout(300, xaxis=time_axis, yaxis=counts, margin=margin, showlegend=not settled))


def crowded_points(trade_off: TradeOff, terms: Terms) -> tuple[Point, ...]:
    """The points around today's count, if on the whole staircase they cannot be told apart."""
    points, now = trade_off.points, trade_off.current(terms.instance).processors
    near = tuple(point for point in points if abs(point.processors - now) <= _NEAR)
    return near if 0 < near[-1].time - near[0].time < 0.08 * (points[-1].time - points[0].time) else ()


def lower_staircase(trade_off: TradeOff, end: float) -> list[tuple[float, int]]:
    """Corners of the proven bound: until a count's bound on the time, that count is too few."""
    start = trade_off.points[0].time
    corners: list[tuple[float, int]] = [(start, trade_off.least_processors)]
    for point in trade_off.points[1:]:
        if point.bound > start:
            corners.append((start, point.processors + 1))
            start = point.bound
    fewest = min(1, trade_off.points[-1].processors)
    return [*corners, (start, fewest), (end, fewest)]

"""The precedence graph while a schedule is built: which tasks are placed, ready to place, or waiting."""

import textwrap
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from minproc.explain.terms import Terms
from minproc.figures.graph_layout import MAX_TASKS_ROUTED, Point, lay_out
from minproc.figures.kinds import colouring, unscoped
from minproc.figures.style import BLUE, GREEN, GREY, PINK, layout, plain, short
from minproc.figures.traces import Layer

MAX_GRAPH_TASKS = 600
_PLOT_LETTERS = 78  # that fit side by side in half a screen
# Each with its legend entry and its marker. A task begins in the first, and has one of the first three.
# The rings are laid over that.
_STATES: dict[str, tuple[str, dict[str, Any]]] = {
    "waiting": ("waiting", {"symbol": "circle-open", "color": GREY, "line": {"width": 1.5}}),
    "ready": ("ready to place", {"symbol": "triangle-right", "color": GREEN}),
    "placed": ("placed", {"symbol": "square"}),
    "newest": ("this step", {"symbol": "circle-open", "color": BLUE, "line": {"width": 3}}),
    "holder": ("waited for", {"symbol": "diamond-open", "color": PINK, "line": {"width": 3}}),
}
_KEYS = {"waiting": "ring", "ready": "triangle-right", "placed": "square", "newest": "ring", "holder": "diamond"}
STATES = tuple(_STATES)


def graph_mark(state: str, task: int) -> int:
    """The member of `progress_graph`'s layers that shows this task in one of `STATES`."""
    return task * len(STATES) + STATES.index(state)


def progress_graph(terms: Terms) -> dict[str, Any]:
    """The layers for every state of every task, the arcs below them, a layout, and its size in names."""
    instance = terms.instance
    placed = lay_out(instance)
    named = len(instance) <= MAX_TASKS_ROUTED
    letters = max(3, _PLOT_LETTERS // placed.layers - 4)
    x, y = ([round(point[axis], 3) for point in placed.points] for axis in (0, 1))
    labels = [_label(unscoped(label), letters) for label in instance.labels] if named else []
    layers = [_state_layer(state, x, y, labels, terms) for state in STATES]
    hidden = {"visible": False, "fixedrange": True}
    settings = layout(
        0,
        margin={"l": 4, "r": 4, "t": 14, "b": 14},
        xaxis=hidden | {"range": [-0.2, placed.layers - 0.2]},
        yaxis=hidden | {"range": [1, 0]},
        showlegend=False,
        dragmode=False,
    )
    return {
        "layers": [layer._asdict() for layer in layers],
        "arcs": _arcs(placed.routes.values(), named),
        "layout": settings,
        "legend": [
            {"symbol": _KEYS[state], "colour": marker.get("color", GREY), "text": name}
            for state, (name, marker) in _STATES.items()
        ],
        "rows": _rows(placed.points) if named else 1,
        "columns": placed.layers,
    }


def _state_layer(state: str, x: list[float], y: list[float], labels: list[str], terms: Terms) -> Layer:
    """Every task in one state. With no `labels` the markers are small."""
    name, marker = _STATES[state]
    tasks, size = range(len(x)), 12 if labels else 6
    members = [graph_mark(state, task) for task in tasks]
    style: dict[str, Any] = {"type": "scatter", "mode": "markers", "name": name, "cliponaxis": False}
    columns: dict[str, list[Any]] = {"x": x, "y": y}
    if state in ("newest", "holder"):
        return Layer("data", style | {"marker": marker | {"size": size + 10}, "hoverinfo": "skip"}, members, columns)
    style |= {"marker": marker | {"size": size}, "hoverinfo": "text"}
    columns["hovertext"] = [f"{plain(label)}: {name}" for label in terms.instance.labels]
    columns["customdata"] = list(tasks)
    if state == "placed":
        columns["marker.color"] = colouring(terms).colours
    if labels:
        style |= {"mode": "markers+text", "textposition": "middle right", "textfont": {"shadow": "auto"}}
        columns["text"] = [f"\u2002{label}".replace("<br>", "<br>\u2002") for label in labels]
    return Layer("data", style, members, columns)


def _arcs(routes: Iterable[Sequence[Point]], named: bool) -> dict[str, Any]:
    corners = [corner for route in routes for corner in (*route, None)]
    arcs = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    arcs |= {"line": {"color": GREY, "width": 1}, "opacity": 0.7 if named else 0.2}
    return arcs | {name: [corner and round(corner[axis], 3) for corner in corners] for axis, name in enumerate("xy")}


def _label(name: str, letters: int) -> str:
    first, *rest = textwrap.wrap(name, letters, break_long_words=False) or [name]
    return "<br>".join(plain(short(line, letters)) for line in ([first, " ".join(rest)] if rest else [first]))


def _rows(points: list[Point]) -> float:
    """How many names tall the graph must be for the closest two tasks of a column to have room for theirs."""
    gaps = [below[1] - above[1] for above, below in pairwise(sorted(points)) if above[0] == below[0]]
    return 1 + 1 / max(min(gaps, default=1), 1 / MAX_TASKS_ROUTED)

"""Charts with handles to drag, as data for the browser. Python decides where a handle may stop, and its label there."""

from collections.abc import Callable, Iterable
from itertools import count
from typing import Any, NamedTuple

import plotly.graph_objects as go

from minproc.algorithms.bounds.interval import Bound
from minproc.explain.terms import Terms
from minproc.figures.axis import TimeAxis
from minproc.figures.bound import interval_chart
from minproc.figures.room import PHONE, TABLET, Room, for_rooms
from minproc.figures.style import CLEAR, GREY, bar_gap, layout, plain, short, task_colour
from minproc.figures.windows import window_tooltip, windows_axis
from minproc.instances.adjusting import leeway
from minproc.model import TimeScale

MAX_TASKS_DRAGGED = 40
_MAX_STOPS = 120
_ABOVE_REASON = Room(TABLET.width, 400)  # what a projector has left
_ROUND_CLOCK_STEPS = {"s": (1, 5, 15, 60, 300, 900, 3600), "min": (1, 5, 15, 30, 60), "h": (1, 2, 6, 12, 24)}


class Handle(NamedTuple):
    """It stands at the time `zero + value`, and may stop at those of its `scale`'s values from `low` to `high`."""

    kind: str
    name: str
    row: int | None  # None: it spans the chart
    value: int
    low: int
    high: int
    anchor: int  # the time at the other end of what it stretches
    scale: str = "time"
    zero: int = 0


def draggable_tasks(terms: Terms) -> dict[str, Any]:
    """A row a task: its window above, with a handle at each end, and its length below, from its earliest start."""
    instance = terms.instance
    axis = windows_axis(terms)
    end = min(axis.end + max(2, axis.end // 8), instance.scale.last_tick)
    handles, windows = [], []
    for row, (task, allowed) in enumerate(zip(instance.tasks, leeway(instance, end), strict=True)):
        due, earliest = instance.horizon if task.deadline is None else task.deadline, instance.earliest[row]
        windows.append((task.release, min(due, end)))
        for field, word, value, anchor, more in (
            ("release", "Release", task.release, due, ()),
            ("duration", "Length", task.duration, earliest, ("length", earliest)),
            ("deadline", "Deadline", due, task.release, ()),
        ):
            values = allowed[field]  # type: ignore[index]
            name = f"{word} of {terms.task(row)}"
            handles.append(Handle(field, name, row, value, values[0], values[-1], min(anchor, end), *more))
    rows = list(range(len(instance)))
    runs = [(start, start + duration) for start, duration in zip(instance.earliest, instance.durations, strict=True)]
    tooltips = [window_tooltip(task, terms) for task in rows]

    def bars(spans: list[tuple[int, int]], **style: Any) -> dict[str, Any]:
        base, lengths = [axis.at(start) for start, _ in spans], [axis.length(*span) for span in spans]
        places = {"type": "bar", "orientation": "h", "base": base, "x": lengths, "y": rows}
        return places | {"hovertext": tooltips, "hoverinfo": "text"} | style

    data = [
        bars(windows, width=0.88, marker={"color": "rgba(132,141,153,0.12)", "line": {"color": GREY, "width": 1}}),
        bars(runs, width=0.42, offset=0.02, marker={"color": list(map(task_colour, rows)), "line": bar_gap()}),
    ]
    names = [plain(short(label, 12)) for label in instance.labels]
    time = axis.layout(-end / 25, end * 1.02) | {"side": "top", "title": None, "fixedrange": True, "dtick": None}
    settings = layout(
        0,
        margin={"l": 10, "r": 4, "t": 24, "b": 4},
        showlegend=False,
        xaxis=time | {"automargin": True, "minor": {"gridcolor": CLEAR}},
        yaxis={"range": [len(rows) - 0.5, -0.5], "tickvals": rows, "ticktext": names, "fixedrange": True}
        | {"automargin": True, "showgrid": False, "zeroline": False},
    )
    return _packed({"data": data, "layout": settings}, axis, handles, (0, end), terms) | {"rows": len(rows)}


def draggable_interval(terms: Terms, bound: Bound, zoomed: bool) -> dict[str, Any]:
    """The lower bound's picture, with a handle at each end of the interval; if `zoomed`, only the time around it."""
    axis = windows_axis(terms)
    view = (0, axis.end)
    if zoomed:
        margin = max(2, bound.end - bound.start)
        view = (max(0, bound.start - margin), min(terms.instance.horizon, bound.end + margin))

    def draw(room: Room) -> go.Figure:
        chart = interval_chart(terms, bound, room)
        if zoomed:
            chart.layout.xaxis = axis.layout(*view) | {"domain": chart.layout.xaxis.domain}
        return chart.update_layout(xaxis_fixedrange=True)

    figure = for_rooms(draw, _ABOVE_REASON, PHONE._replace(height=440)).to_plotly_json()
    handles = [
        Handle("start", "Start of the interval", None, bound.start, view[0], bound.end - 1, bound.end),
        Handle("end", "End of the interval", None, bound.end, bound.start + 1, view[1], bound.start),
    ]
    return _packed(figure, axis, handles, view, terms)


def _packed(
    figure: dict[str, Any], axis: TimeAxis, handles: list[Handle], view: tuple[int, int], terms: Terms
) -> dict[str, Any]:
    first, last = view
    step = _round_step(last - first, terms.instance.scale)

    def stops(scale: str, label: Callable[[int], str]) -> list[tuple[int, str]]:
        own = {time for one in handles if one.scale == scale for time in (one.value, one.low, one.high)}
        return [(value, label(value)) for value in sorted({*range(first - first % step, last + 1, step), *own})]

    return {
        "figure": figure,
        "origin": axis.origin_milliseconds or 0,
        "perTick": axis.per_tick,
        "last": last,
        "scales": {"time": stops("time", terms.at), "length": stops("length", terms.span)},
        "handles": [handle._asdict() for handle in handles],
    }


def _round_step(ticks: int, scale: TimeScale) -> int:
    """The finest round step that crosses `ticks` in a bearable number of key presses."""
    usual: Iterable[int] = _ROUND_CLOCK_STEPS.get(scale.unit, ()) if scale.origin else ()
    for step in (each * 10**scale.decimals for each in usual):
        if _MAX_STOPS // 10 <= ticks // step <= _MAX_STOPS:
            return step
    return next(step for power in count() for digit in (1, 2, 5) if ticks // (step := digit * 10**power) <= _MAX_STOPS)

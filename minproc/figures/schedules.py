"""Gantt charts: of a whole schedule, or of any scene."""

from typing import Any

import plotly.graph_objects as go

from minproc.algorithms.bounds.interval import lower_bound
from minproc.explain.terms import Terms, Words
from minproc.figures.busy import busy_traces, crowded_trace
from minproc.figures.frame import Frame
from minproc.figures.legend import colour_keys
from minproc.figures.marks import Scene, schedule_marks
from minproc.figures.style import CLEAR, figure
from minproc.figures.traces import layers
from minproc.model import Schedule

_MAX_BARS = 700  # beyond this, bars of one colour are drawn as a single shape
_HEADING_PIXELS = 17
_LEGEND_PIXELS = 30


def gantt(schedule: Schedule, words: Words | None = None, rows: int = 0) -> go.Figure:
    """Draw `schedule`, with its inserted idle time hatched. A task of no duration is a diamond on the upper edge.

    Many tasks are coloured by kind or by slack, above a strip of the processors that are busy over time.
    `words` says what a processor is called. Charts with the same `rows` line up side by side.
    The result is a plotly figure; any schedule can be drawn, so nothing is raised.

    >>> import minproc
    >>> figure = gantt(minproc.solve(minproc.sample()).schedule, minproc.Words("nurses"))
    >>> figure.layout.yaxis.ticktext
    ('Nurse 1', 'Nurse 2')
    """
    frame = Frame(Terms(schedule.instance, words or Words()), max(rows, schedule.processors), schedule.makespan)
    frame.labelled_rows = range(0, schedule.processors, frame.labelled_rows.step)
    scene = Scene(schedule_marks(schedule), [])
    if not frame.is_large:
        return _with_legend(draw(scene, frame))
    chart = draw(scene, frame).update_layout(frame.layout_with_busy())
    strip = [*busy_traces(scene.marks, frame), crowded_trace(lower_bound(schedule.instance), frame)]
    return _with_legend(chart.add_traces(strip))


def plan_chart(schedule: Schedule, terms: Terms, min_height: int = 0) -> go.Figure:
    """For readers who know nothing of scheduling."""
    chart = gantt(schedule, terms.words)
    chart.layout.height = max(chart.layout.height, min_height)
    return chart.update_traces(name="Waiting, though a task is ready", selector={"name": "Inserted idle time"})


def _with_legend(chart: go.Figure) -> go.Figure:
    """`chart` with a line below the axis for those of its marks that need explaining, if it has any."""
    keys = [trace for trace in chart.data if trace.showlegend]
    if not keys:
        return chart
    for trace in keys:  # groups wrap like words, where plain entries would stand in columns of equal width
        trace.legendgroup = trace.name
    legend = {"yref": "container", "y": 0, "yanchor": "bottom", "traceorder": "grouped", "tracegroupgap": 0}
    chart.update_layout(showlegend=True, legend=legend | {"bgcolor": CLEAR})
    chart.update_layout(height=chart.layout.height + _LEGEND_PIXELS, margin_b=chart.layout.margin.b + _LEGEND_PIXELS)
    # A legend of several lines takes the rest of what it needs from the rows, and not from the ticks.
    return chart.update_layout(xaxis_automargin=len(keys) > 1)


def draw(scene: Scene, frame: Frame) -> go.Figure:
    settings = frame.layout(scene.lanes)
    parts: dict[str, list[dict[str, Any]]] = {"data": [], "shapes": settings["shapes"], "annotations": []}
    for layer in layers(scene.marks, frame, crowded=len(scene.marks) > _MAX_BARS):
        parts[layer.part] += layer.drawn()
    headings = [heading | {"yshift": _HEADING_PIXELS * line} for line, heading in enumerate(parts["annotations"])]
    settings["margin"]["t"] = max(settings["margin"]["t"], 6 + _HEADING_PIXELS * len(headings))
    return figure(parts["data"] + colour_keys(frame.colouring.legend), settings | {"annotations": headings})

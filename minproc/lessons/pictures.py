"""The lessons' pictures: low enough for a phone to show the question too, and with every task's name."""

from collections.abc import Sequence

import plotly.graph_objects as go

from minproc.algorithms.partial import Placement
from minproc.algorithms.replay import Replay
from minproc.algorithms.search import Node
from minproc.explain.terms import Terms
from minproc.figures.frame import Frame
from minproc.figures.marks import MARK_STYLES, Mark, Scene
from minproc.figures.positions import position_scene, remaining, time_to_fill, window_lane
from minproc.figures.schedules import draw, gantt
from minproc.figures.style import GRID, plain
from minproc.lessons.lesson import Picture
from minproc.model import Schedule

WHAT_IS_LEFT = "So far; below, the tasks left, as late as they may run"
_ROW, _LANE, _HEADING, _AXIS = 34, 23, 17, 34  # pixels
_MAX_GRID_LINES = 40


def windows_picture(terms: Terms) -> dict[str, Picture]:
    return {"Each task in its window, as early as it can run": lambda: windows_chart(terms)}


def windows_chart(terms: Terms, also_late: bool = False) -> go.Figure:
    """A row for each task: its window, and the task at its earliest. `also_late` puts it at its latest below that."""
    instance, marks = terms.instance, []
    for task, (earliest, latest) in enumerate(zip(instance.earliest, instance.latest, strict=True)):
        duration = instance.durations[task]
        marks.append(Mark("window", task, earliest, latest + duration, task))
        marks.append(Mark("task", task, earliest, earliest + duration, task))
        if also_late:
            marks.append(Mark("latest", task, latest, latest + duration, task))
    labels = [f"{terms.task(task)} takes {terms.span(time)}" for task, time in enumerate(instance.durations)]
    frame = Frame(terms, len(instance), instance.horizon)
    chart = draw(Scene(marks, []), frame).update_layout(
        height=_AXIS + (_ROW if also_late else _LANE + 3) * len(instance),
        margin_l=frame.layout(labels)["margin"]["l"],
        yaxis_ticktext=list(map(plain, labels)),
        xaxis_minor=_unit_grid(terms),
    )
    if also_late:
        for kind, offset in (("task", -0.4), ("latest", 0)):
            chart.update_traces(selector={"name": MARK_STYLES[kind]["name"]}, width=0.4, offset=offset, text=None)
    return chart


def partial_chart(terms: Terms, processors: int, path: Sequence[Placement], pruned: Node | None = None) -> go.Figure:
    """A partial schedule, above the evidence against it, or else the windows that are left."""
    marks, labels = position_scene(terms, processors, path, pruned)
    if pruned is None:
        for row, left in enumerate(remaining(Replay(terms.instance, processors, path))):
            lane_marks, label = window_lane(row, left, terms)
            marks += lane_marks
            labels.append(label)
    return scene_chart(Scene(marks, labels), processors, terms, time_to_fill(terms.instance, processors, path))


def scene_chart(scene: Scene, processors: int, terms: Terms, used: int | None = None) -> go.Figure:
    """`used` is the time that the axis must cover; by default, all."""
    chart = draw(scene, Frame(terms, processors, used or terms.instance.horizon, len(scene.lanes)))
    top = 6 + _HEADING * len(chart.layout.annotations)
    chart.update_layout(height=top + _ROW * processors + _LANE * len(scene.lanes) + _AXIS, margin_t=top)
    chart.update_layout(xaxis_minor=_unit_grid(terms))
    if not any(mark.row >= 0 and mark.task is not None for mark in scene.marks):
        chart.add_scatter(x=[], y=[], name="")  # plotly leaves out an axis with no trace
    return chart


def low_gantt(schedule: Schedule, rows: int, terms: Terms) -> go.Figure:
    """A Gantt chart with lower rows, so that two fit one above the other."""
    chart = gantt(schedule, terms.words, rows)
    return chart.update_layout(height=chart.layout.height - _LANE * rows)


def _unit_grid(terms: Terms) -> dict[str, object]:
    """A line at each unit of time, since a phone labels only some and the answers must be read off."""
    countable = terms.instance.horizon <= _MAX_GRID_LINES and not terms.instance.scale.origin
    return {"dtick": 1, "showgrid": True, "gridcolor": GRID} if countable else {}

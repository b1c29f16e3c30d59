"""What a Gantt chart shows, as a list of marks. Static figures and the step player both draw these."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from minproc.algorithms.partial import Placement
from minproc.figures.style import BLUE, CLEAR, GREEN, GREY, GRID, INK, ORANGE, PINK, RED, SMALL_FONT_SIZE, bar_gap
from minproc.model import Instance, Schedule
from minproc.model.usage import Stretch, idle_stretches

LANES = 5  # rows below the processors, for evidence and for the tasks still to place
_THICK = 0.86  # of a row


class Mark(NamedTuple):
    """A bar or flag of one of `MARK_STYLES`, or a "line" or "band" across all rows. Times are ticks."""

    kind: str
    row: int  # a processor from 0, or `lane(n)`
    start: int
    end: int
    task: int | None = None
    label: str = ""


class Scene(NamedTuple):
    marks: list[Mark]
    lanes: list[str]  # the label of each lane in use


def lane(index: int) -> int:
    return -1 - index


def _bar(name: str, width: float, colour: str | None, line: dict[str, Any], **marker: Any) -> dict[str, Any]:
    """A plotly trace without its data. With no `colour`, each bar takes its task's."""
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "width": width,
        "marker": marker | {"line": line} | ({"color": colour} if colour else {}),
        "hoverinfo": "text",
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": INK, "size": SMALL_FONT_SIZE},
    }


def _edge(colour: str, width: float = 1) -> dict[str, Any]:
    return {"color": colour, "width": width}


def _flag(name: str, **marker: Any) -> dict[str, Any]:
    """The same for a mark of no length."""
    style = {"type": "scatter", "mode": "markers", "hoverinfo": "text", "cliponaxis": False, "showlegend": False}
    return style | {"name": name, "marker": marker}


def _pattern(shape: str, colour: str, solidity: float = 0.4) -> dict[str, Any]:
    return {"shape": shape, "fgcolor": colour, "bgcolor": CLEAR, "size": 7, "solidity": solidity, "fgopacity": 1}


# Drawn in this order.
MARK_STYLES = {
    "inserted": _bar("Inserted idle time", 0.5, ORANGE, _edge(ORANGE), pattern=_pattern("/", ORANGE), cornerradius=0),
    "wait": _bar("Wait", 0.5, ORANGE, _edge(ORANGE), pattern=_pattern("/", ORANGE), cornerradius=0),
    "free": _bar("Time free", 0.5, GREEN, _edge(GREEN), pattern=_pattern(".", GREEN, 0.1), cornerradius=0),
    "window": _bar("Time window", _THICK, GRID, _edge(CLEAR, 0)),
    "task": _bar("Task", _THICK, None, bar_gap()),
    "trial": _bar("Task, if it were placed here", _THICK, None, _edge(GREY), opacity=0.7),
    "latest": _bar("Task, as late as it may run", _THICK, None, bar_gap(), opacity=0.8),
    "blocked": _bar("Task that waits for a predecessor", _THICK, None, bar_gap(), opacity=0.55),
    "forced": _bar("Work forced into the interval", _THICK, None, bar_gap()),
    "late": _bar("Too late by this much", 0.2, RED, _edge(RED)),
    # Frames round a task's own bar.
    "newest": _bar("Task just placed", _THICK, CLEAR, _edge(BLUE, 3)) | {"hoverinfo": "skip"},
    "holder": _bar("Predecessor that a task waits for", _THICK, CLEAR, _edge(PINK, 3)) | {"hoverinfo": "skip"},
    "opened": _flag("Processor added", symbol="triangle-down", size=12, color=RED),
    "instant": _flag("Task that takes no time", symbol="diamond", size=11, line=_edge(GREY)),
}
# For bars on which a hatch would not show, and which a full gap would swallow.
SMALL_STYLES = {
    "inserted": _bar("Inserted idle time", _THICK, ORANGE, _edge(CLEAR, 0), cornerradius=0),
    "task": _bar("Task", _THICK, None, bar_gap(0.6)),
}
LINE_STYLE = {
    "type": "line",
    "yref": "paper",
    "y0": 0,
    "y1": 1,
    "line": {"color": RED, "width": 1.5, "dash": "5px,4px"},
}
BAND_STYLE = {
    "type": "rect",
    "yref": "paper",
    "y0": 0,
    "y1": 1,
    "layer": "below",
    "fillcolor": "rgba(142,107,216,0.16)",
    "line": {"width": 0},
}


def schedule_marks(schedule: Schedule) -> list[Mark]:
    runs = enumerate(zip(schedule.assigned, schedule.starts, schedule.ends, strict=True))
    tasks = [
        instant_mark(task, start) if row is None else Mark("task", row, start, end, task)
        for task, (row, start, end) in runs
    ]
    return tasks + stretch_marks(idle_stretches(schedule))


def stretch_marks(stretches: Iterable[Stretch]) -> list[Mark]:
    """The inserted idle time. Stretches that touch are one mark, which names a task only if it is ready throughout."""
    marks: list[Mark] = []
    for mark in (Mark(*idle) for idle in stretches if idle.kind == "inserted"):
        if marks and (marks[-1].row, marks[-1].end) == (mark.row, mark.start):
            before = marks.pop()
            marks.append(mark._replace(start=before.start, task=mark.task if mark.task == before.task else None))
        else:
            marks.append(mark)
    return marks


def placement_mark(instance: Instance, placement: Placement, kind: str = "task") -> Mark:
    task, processor, start, _ = placement
    return Mark(kind, processor, start, start + instance.durations[task], task)


def instant_mark(task: int, time: int) -> Mark:
    """A task of no duration has no processor, so it lies on the chart's upper edge."""
    return Mark("instant", 0, time, time, task)

"""The strip under a large schedule: how many processors are busy or waiting over time, and the crowded interval."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

from minproc.algorithms.bounds.interval import Bound
from minproc.figures.frame import Frame
from minproc.figures.marks import Mark
from minproc.figures.style import ORANGE, VIOLET, plain

_AREA = {"type": "scatter", "yaxis": "y3", "mode": "lines", "fill": "tozeroy", "hoverinfo": "skip", "showlegend": False}
_STEPS = {"shape": "hv", "width": 0}
# Drawn in this order, so that only the waiting shows of the first. Each counts the marks of some kinds.
AREAS = (
    (("task", "inserted"), _AREA | {"line": _STEPS, "fillcolor": ORANGE}),
    (("task",), _AREA | {"line": _STEPS, "fillcolor": "#A9B2BF"}),
)


def counts_over_time(marks: Iterable[Mark]) -> tuple[list[int], list[int]]:
    """The times at which the number of marks under way changes, and that number from each time on.

    >>> counts_over_time([Mark("task", 0, 0, 2), Mark("task", 0, 2, 4), Mark("task", 1, 1, 3)])
    ([0, 1, 3, 4], [1, 2, 1, 0])
    """
    changes: Counter[int] = Counter()
    for mark in marks:
        changes[mark.start] += 1
        changes[mark.end] -= 1
    times = sorted(time for time, change in changes.items() if change)
    return times, list(accumulate(changes[time] for time in times))


def busy_traces(marks: Sequence[Mark], frame: Frame) -> list[dict[str, Any]]:
    traces = []
    for kinds, style in AREAS:
        times, counts = counts_over_time(mark for mark in marks if mark.kind in kinds)
        traces.append(style | {"x": list(map(frame.axis.at, times)), "y": counts})
    return traces


def crowded_trace(bound: Bound, frame: Frame) -> dict[str, Any]:
    """A box over the crowded interval, as high as the number of processors that its work needs."""
    start, end = frame.axis.at(bound.start), frame.axis.at(bound.end)
    return {
        "type": "scatter",
        "yaxis": "y3",
        "mode": "lines",
        "name": plain(f"Crowded interval: needs at least {frame.terms.count(bound.lb2)}"),
        "x": [start, start, end, end],
        "y": [0, bound.lb2, bound.lb2, 0],
        "line": {"color": VIOLET, "width": 2},
        "hoverinfo": "skip",
        "showlegend": True,
    }

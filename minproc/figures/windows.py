"""Time windows: how early and how late each task can run."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from minproc.explain.terms import Terms, Words
from minproc.figures.axis import TimeAxis
from minproc.figures.style import FAINT, INK, MUTED, SMALL_FONT_SIZE, figure, layout, plain, short, task_colour
from minproc.model import Instance

MAX_ROWS = 300
_ROOMY_ROWS = 24
_THICK = 0.8  # of a row


def window_tooltip(task: int, terms: Terms) -> str:
    instance = terms.instance
    earliest, latest = instance.earliest[task], instance.latest[task]
    lines = (
        instance.labels[task],
        f"takes {terms.span(instance.durations[task])}",
        f"earliest start: {terms.at(earliest)}",
        f"latest start: {terms.at(latest)}",
        f"latest end: {terms.at(latest + instance.durations[task])}",
        f"slack: {terms.span(latest - earliest)}",
    )
    return "<br>".join(map(plain, lines))


class TaskRows:
    """A chart with one row a task."""

    def __init__(self, terms: Terms, tasks: Sequence[int]) -> None:
        instance = terms.instance
        one_by_one = max(task.release for task in instance.tasks) + instance.work
        self.terms, self.axis = terms, TimeAxis(terms, used=one_by_one)
        self.tasks = sorted(tasks, key=lambda task: (instance.earliest[task], instance.latest[task]))
        self.roomy = len(tasks) <= _ROOMY_ROWS

    def bars(self, name: str, spans: Sequence[tuple[int, int]], least: int = 1, **style: Any) -> dict[str, Any]:
        """One bar a task, but for those shorter than `least`."""
        return {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": [f"t{task}" for task in self.tasks],
            "base": [self.axis.at(start) for start, _ in spans],
            "x": [self.axis.length(start, end) if end >= start + least else None for start, end in spans],
            "hovertext": [window_tooltip(task, self.terms) for task in self.tasks],
            "hoverinfo": "text",
        } | style

    def outlines(self, name: str) -> dict[str, Any]:
        instance = self.terms.instance
        spans = [(instance.earliest[task], instance.latest[task] + instance.durations[task]) for task in self.tasks]
        return self.bars(name, spans, 0, width=_THICK, marker={"color": FAINT, "line": {"width": 0}})

    def task_bars(self, name: str, starts: Sequence[int], lengths: Sequence[int] = ()) -> dict[str, Any]:
        """Each task from its start, labelled with its length: by default, its duration."""
        lengths = lengths or [self.terms.instance.durations[task] for task in self.tasks]
        return self.bars(
            name,
            [(start, start + length) for start, length in zip(starts, lengths, strict=True)],
            width=_THICK,
            marker={"color": list(map(task_colour, self.tasks)), "line": {"width": 0}},
            text=[plain(self.terms.span(length)) for length in lengths],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": INK, "size": SMALL_FONT_SIZE},
        )

    def layout(self) -> dict[str, Any]:
        instance = self.terms.instance
        # A category axis thins its labels to what fits, and shows more of them as the user zooms in.
        names = {f"t{task}": plain(short(instance.labels[task], 22)) for task in self.tasks}
        rows = {
            "type": "category",
            "labelalias": names,
            "range": [len(self.tasks) - 0.5, -0.5],
            "automargin": True,
        }
        settings = layout(
            min(520, 70 + 56 * len(self.tasks)),
            margin={"l": 10, "r": 16, "t": 6, "b": 58},
            xaxis=self.axis.whole(),
            yaxis=rows
            | {"showgrid": False, "ticklabelstandoff": 4, "nticks": _ROOMY_ROWS + 4, "tickfont": {"color": MUTED}},
            uniformtext={"minsize": SMALL_FONT_SIZE, "mode": "hide"},
            showlegend=True,
        )
        settings["legend"] |= {"yref": "container", "y": 0}
        return settings


def time_windows(instance: Instance, words: Words | None = None) -> go.Figure:
    """A plotly figure with a row for each task of `instance`. `words` names the processors.

    A row is the task's window, with the task in it at its earliest. Of more than 300 tasks, those with the least
    slack are shown.

    >>> from minproc import sample
    >>> time_windows(sample()).data[0].name
    'Window'
    """
    earliest, latest = instance.earliest, instance.latest
    tightest = sorted(range(len(instance)), key=lambda task: latest[task] - earliest[task])[:MAX_ROWS]
    rows = TaskRows(Terms(instance, words or Words()), tightest)
    tasks = rows.task_bars("Task, at its earliest", [earliest[task] for task in rows.tasks])
    return figure([rows.outlines("Window"), tasks], rows.layout())

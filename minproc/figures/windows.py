"""Time windows: how early and how late each task can run."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import plotly.graph_objects as go

from minproc.explain.terms import Terms, Words, counted
from minproc.figures.axis import TimeAxis
from minproc.figures.box_labels import box_label, text_width
from minproc.figures.kinds import colouring
from minproc.figures.legend import colour_keys, legend_below
from minproc.figures.room import LAPTOP, PHONE, Room
from minproc.figures.style import FAINT, FONT_SIZE, GRID, INK, MUTED, SMALL_FONT_SIZE, figure, layout, plain, short
from minproc.model import Instance

MAX_ROWS = 300
MAX_NAMED_ROWS = 24
_THICK = 0.8  # of a row
_PALE = "rgba(132,141,153,0.11)"  # side by side, windows in the usual grey would drown the tasks
_MAX_ROWS_OF_BANDS = 600
# In pixels.
_BAND_LABEL_HEIGHT, _BAND_GAP = 32, 4
_AXIS_AND_LEGEND, _LEGEND_LINE, _MIN_LABELLED_BAR = 65, 21, 20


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


def windows_axis(terms: Terms) -> TimeAxis:
    """An axis that is long enough for the tasks to run one by one."""
    return TimeAxis(terms, used=max(task.release for task in terms.instance.tasks) + terms.instance.work)


class TaskRows:
    """A chart with one named row a task."""

    def __init__(self, terms: Terms, tasks: Sequence[int], room: Room = LAPTOP) -> None:
        instance = terms.instance
        self.terms, self.axis, self.room = terms, windows_axis(terms), room
        self.tasks = sorted(tasks, key=lambda task: (instance.earliest[task], instance.latest[task]))
        self.colours, self.meanings = colouring(terms)
        self._places: dict[str, Any] = {"y": [f"t{task}" for task in self.tasks], "width": _THICK}
        self._font_size = SMALL_FONT_SIZE if room.width <= PHONE.width else FONT_SIZE
        self._label_width = min(190, round(0.3 * room.width))

    def _bars(self, name: str, spans: Sequence[tuple[int, int]], shortest: int, **style: Any) -> dict[str, Any]:
        """One bar a task, but for those shorter than `shortest`."""
        return {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "base": [self.axis.at(start) for start, _ in spans],
            "x": [self.axis.length(start, end) if end >= start + shortest else None for start, end in spans],
            "hovertext": [window_tooltip(task, self.terms) for task in self.tasks],
            "hoverinfo": "text",
            **self._places,
            **style,
        }

    def outlines(self, name: str) -> dict[str, Any]:
        instance = self.terms.instance
        spans = [(instance.earliest[task], instance.latest[task] + instance.durations[task]) for task in self.tasks]
        return self._bars(name, spans, 0, marker={"color": GRID, "line": {"width": 0}})

    def task_bars(self, name: str, starts: Sequence[int], lengths: Sequence[int] = ()) -> dict[str, Any]:
        """Each task from its start, labelled with its length: by default, its duration."""
        lengths = lengths or [self.terms.instance.durations[task] for task in self.tasks]
        spans = [(start, start + length) for start, length in zip(starts, lengths, strict=True)]
        return self._bars(name, spans, 1, **self._task_style([self.colours[task] for task in self.tasks], lengths))

    def _task_style(self, colours: list[str], lengths: Sequence[int]) -> dict[str, Any]:
        style = {"marker": {"color": colours, "line": {"width": 0}}}
        legend = _LEGEND_LINE * (1 + len(self.keys())) if self.room.width <= PHONE.width else 0  # one entry a line
        if _THICK * (self.room.height - _AXIS_AND_LEGEND - legend) < _MIN_LABELLED_BAR * len(colours):
            return style  # plotly would shrink the labels
        return style | {
            "text": [plain(self.terms.span(length)) for length in lengths],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"color": INK, "size": FONT_SIZE},
        }

    def keys(self) -> list[dict[str, Any]]:
        """The legend's entries for the tasks' colours."""
        used = {self.colours[task] for task in self.tasks}
        return colour_keys({colour: meaning for colour, meaning in self.meanings.items() if colour in used})

    def layout(self, legend: Sequence[str] = ("",)) -> dict[str, Any]:
        """`legend` has the names of the legend's entries, for which room is left."""
        time_axis = self.axis.whole()
        legend_width = self.room.width
        if self.room.width <= PHONE.width:
            time_axis |= {"nticks": 5, "dtick": None}
            legend_width -= self._label_width + 30  # plotly wraps a legend at the width between the margins
        legend_height, legend_settings = legend_below(legend, legend_width)
        top, bottom = 6, legend_height + (48 if time_axis["title"]["text"] else 26)
        height = min(self.room.height - top - bottom, self._natural_height())
        rows, label_width = self._row_axis(height)
        rows |= {"showgrid": False, "zeroline": False, "ticklabelstandoff": 6, "automargin": True}
        rows["tickfont"] = {"color": MUTED, "size": self._font_size} | rows.get("tickfont", {})
        return layout(
            top + height + bottom,
            margin={"l": round(label_width) + 12, "r": 18, "t": top, "b": bottom},
            xaxis=time_axis,
            yaxis=rows,
            uniformtext={"minsize": SMALL_FONT_SIZE, "mode": "hide"},
            **legend_settings,
        )

    def _natural_height(self) -> int:
        return 56 * len(self.tasks)

    def _row_axis(self, height: int) -> tuple[dict[str, Any], float]:
        """The y axis for so many pixels, and the width of its labels."""
        pitch, labels = height / len(self.tasks), self.terms.instance.labels
        size = self._font_size if pitch >= 19 else SMALL_FONT_SIZE
        names = {
            f"t{task}": box_label(labels[task], (), self._label_width, min(max(pitch, 19), 40), size).markup
            for task in self.tasks
        }
        # A category axis thins its labels to what fits, and shows more of them as the user zooms in.
        axis: dict[str, Any] = {"type": "category", "labelalias": names, "range": [len(self.tasks) - 0.5, -0.5]}
        axis |= {"nticks": MAX_NAMED_ROWS + 4, "tickfont": {"size": size}}
        if len(self.tasks) <= MAX_NAMED_ROWS:
            axis["dtick"] = 1
        return axis, max(text_width(line, size) for name in names.values() for line in name.split("<br>"))


class TaskBands(TaskRows):
    """Too many tasks to name: a thin row each, in one labelled band for each colour. `about` describes a band's tasks.

    Of more than MAX_ROWS tasks, a full band shows an even sample.
    """

    def __init__(self, terms: Terms, tasks: Sequence[int], room: Room, about: Callable[[list[int]], str]) -> None:
        super().__init__(terms, tasks, room)
        bands: dict[str, list[int]] = {}
        for task in self.tasks:
            bands.setdefault(self.colours[task], []).append(task)
        ranked = [colour for colour in self.meanings if colour in bands]
        colours = list(bands) if len(bands) > 3 else ranked  # slack has an order of its own, and kinds have time
        self._labels = [(colour, self.meanings[colour], about(bands[colour])) for colour in colours]
        limit = MAX_ROWS if len(tasks) <= MAX_ROWS else _MAX_ROWS_OF_BANDS // len(bands)
        samples = [_even_sample(bands[colour], limit) for colour in colours]
        self.tasks = [task for sample in samples for task in sample]
        spare = max(0, room.height - _AXIS_AND_LEGEND - len(samples) * (_BAND_LABEL_HEIGHT + _BAND_GAP))
        self._places, self._edges = {"y": [], "width": []}, [0.0]
        for colour, sample in zip(colours, samples, strict=True):
            height = _BAND_LABEL_HEIGHT + spare * len(bands[colour]) / len(tasks)
            pitch = min(height / len(sample), 18)
            first = self._edges[-1] + (_BAND_GAP + height - pitch * (len(sample) - 1)) / 2
            self._places["y"] += [round(first + pitch * row, 2) for row in range(len(sample))]
            self._places["width"] += [round(pitch - 1 if pitch > 4 else pitch, 2)] * len(sample)
            self._edges.append(self._edges[-1] + height + _BAND_GAP)

    def outlines(self, name: str) -> dict[str, Any]:
        return super().outlines(name) | {"marker": {"color": _PALE, "line": {"width": 0}}}

    def _task_style(self, colours: list[str], lengths: Sequence[int]) -> dict[str, Any]:
        # The outline keeps a very short or thin task in sight.
        return {"marker": {"color": colours, "line": {"color": list(map(_darker, colours)), "width": 1}}}

    def keys(self) -> list[dict[str, Any]]:
        return []  # the bands' labels say it

    def layout(self, legend: Sequence[str] = ("",)) -> dict[str, Any]:
        return super().layout(legend) | {"barcornerradius": 0}

    def _natural_height(self) -> int:
        return self.room.height

    def _row_axis(self, height: int) -> tuple[dict[str, Any], float]:
        size, labels, widths = self._font_size, [], []
        for colour, meaning, about in self._labels:
            name = short(meaning, box_label(meaning, (), self._label_width, 19, size).letters)
            key = f'<span style="color:{colour}">■</span>'
            labels.append(f'{key} {plain(name)}<br><span style="font-size:{SMALL_FONT_SIZE}px">{plain(about)}</span>')
            widths += [text_width(name, size) + size, text_width(about, SMALL_FONT_SIZE)]
        middles = [(top + bottom) / 2 for top, bottom in pairwise(self._edges)]
        dividers = {"tickvals": self._edges[1:-1], "showgrid": True, "gridcolor": FAINT}
        return {"range": [self._edges[-1], 0], "tickvals": middles, "ticktext": labels, "minor": dividers}, max(widths)


def _even_sample(tasks: list[int], count: int) -> list[int]:
    """At most `count` of `tasks`, with the first and the last."""
    return tasks if count >= len(tasks) else [tasks[step * (len(tasks) - 1) // (count - 1)] for step in range(count)]


def _darker(colour: str) -> str:
    return "#" + bytes(round(0.84 * part) for part in bytes.fromhex(colour[1:])).hex()


def rows_or_bands(terms: Terms, tasks: Sequence[int], room: Room, about: Callable[[list[int]], str]) -> TaskRows:
    return TaskRows(terms, tasks, room) if len(tasks) <= MAX_NAMED_ROWS else TaskBands(terms, tasks, room, about)


def time_windows(instance: Instance, words: Words | None = None) -> go.Figure:
    """A plotly figure with a row for each task of `instance`. `words` names the processors.

    A row is the task's window, with the task in it at its earliest. More than 24 tasks are grouped by kind, or else
    by slack, and of more than 300 a large group is sampled evenly.

    >>> from minproc import sample
    >>> time_windows(sample()).data[0].name
    'Window'
    """
    return windows_chart(Terms(instance, words or Words()), LAPTOP)


def windows_chart(terms: Terms, room: Room) -> go.Figure:
    rows = rows_or_bands(terms, range(len(terms.instance)), room, lambda tasks: counted(len(tasks), "task"))
    tasks = rows.task_bars("Task, at its earliest", [terms.instance.earliest[task] for task in rows.tasks])
    traces = [rows.outlines("Window"), tasks, *rows.keys()]
    return figure(traces, rows.layout([trace["name"] for trace in traces]))

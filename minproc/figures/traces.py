"""How marks become plotly's traces, shapes and annotations: the one definition, for still figures and the player.

A still figure shows every point of these layers. The player is given those of all its steps, and picks each step's.
"""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, Literal, NamedTuple

from minproc.figures.frame import Frame
from minproc.figures.kinds import unscoped
from minproc.figures.marks import BAND_STYLE, LINE_STYLE, MARK_STYLES, SMALL_STYLES, Mark
from minproc.figures.style import CITED, CLEAR, GREY, LETTER_WIDTH, plain

_PLOT_PIXELS = 580
_MAX_LABEL_LINES = 3
_THIN = 0.012  # of the axis: too thin to point at
_HAIRLINE = 0.003  # of what is in view: too thin to see
_MAX_SEEN_ROWS = 200
_MAX_SHARED_TIPS = 4
_MAX_STROKES = 8  # more would hide the schedule
_HEADING_STYLE = {"yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False, "font": {"color": CITED}}


class Layer(NamedTuple):
    """One trace, or one kind of shape or annotation, with a point for each of its `members`."""

    part: Literal["data", "shapes", "annotations"]
    style: dict[str, Any]
    members: list[int]  # places in the list of marks
    columns: dict[str, list[Any]]  # by attribute, such as "marker.color": equally many values for each member

    def drawn(self) -> list[dict[str, Any]]:
        """All of it, as entries for its `part` of a figure."""
        if self.part != "data":
            rows = zip(*self.columns.values(), strict=True)
            return [self.style | dict(zip(self.columns, row, strict=True)) for row in rows]
        trace = dict(self.style)
        for attribute, values in self.columns.items():
            outer, _, inner = attribute.partition(".")
            trace[outer] = trace.get(outer, {}) | {inner: values} if inner else values
        return [trace]


def layers(marks: Sequence[Mark], frame: Frame, crowded: bool = False) -> list[Layer]:
    """In the order of drawing. If `crowded`, a schedule's bars of one colour are a single shape, without labels."""
    groups: dict[tuple[str, bool], list[int]] = {}
    for place, mark in enumerate(marks):
        groups.setdefault((mark.kind, mark.row < 0), []).append(place)
    pen = _Pen(marks, frame)
    made: list[Layer] = []
    for kind, style in MARK_STYLES.items():
        for in_lane in (False, True):
            if not (members := groups.get((kind, in_lane))):
                continue
            if style["type"] == "scatter":
                made.append(pen.flags(kind, members))
            elif crowded and not in_lane and kind in ("task", "inserted"):
                made += pen.outlines(kind, members)
            else:
                made.append(pen.bars(kind, members, in_lane))
    made += pen.hover_points(groups.get(("task", False), []), crowded)
    made += pen.lines_and_bands(groups.get(("line", False), []), groups.get(("band", False), []))
    return [layer for layer in made if layer.members]


def _y(row: int) -> int:
    """A processor's place on the first axis, or a lane's on the second."""
    return row if row >= 0 else -1 - row


class _Pen:
    """Draws groups of `marks`. A long search has the same times and names in thousands of them."""

    def __init__(self, marks: Sequence[Mark], frame: Frame) -> None:
        self.marks, self.frame = marks, frame
        terms = frame.terms
        self.names, self.colours = terms.instance.labels, frame.colouring.colours
        self.at: Callable[[float], float | str] = cache(frame.axis.at)
        self.time_text: Callable[[int], str] = cache(lambda time: plain(terms.at(time)))
        self.name: Callable[[int], str] = cache(lambda task: plain(self.names[task]))
        self.label: Callable[[int, int], str] = cache(self._label)

    def bars(self, kind: str, members: list[int], in_lane: bool) -> Layer:
        style, marks = self._style(kind), self._of(members)
        style = style | {"showlegend": kind == "inserted"} | ({"yaxis": "y2"} if in_lane else {})
        columns: dict[str, list[Any]] = {
            "base": [self.at(mark.start) for mark in marks],
            "x": [self.frame.axis.length(mark.start, mark.end) for mark in marks],
            "y": [_y(mark.row) for mark in marks],
        }
        if style["hoverinfo"] != "skip":
            columns["hovertext"] = list(map(self.tooltip, marks))
        if kind != "inserted" and marks[0].task is not None:
            columns["customdata"] = [mark.task for mark in marks]
        if "color" not in style["marker"]:
            columns["marker.color"] = [self.colours[mark.task or 0] for mark in marks]
            columns["text"] = [self.label(mark.task or 0, mark.end - mark.start) for mark in marks]
        return Layer("data", style, members, columns)

    def flags(self, kind: str, members: list[int]) -> Layer:
        """Marks of no length, on the upper edge of their row. Those that coincide share their tooltip."""
        style, marks = MARK_STYLES[kind], self._of(members)
        together: dict[tuple[int, int], list[str]] = {}
        for mark in marks:
            together.setdefault((mark.row, mark.start), []).append(self.tooltip(mark))
        for tips in together.values():
            if len(tips) > _MAX_SHARED_TIPS:
                tips[_MAX_SHARED_TIPS:] = [f"and {len(tips) - _MAX_SHARED_TIPS:,} more"]
        columns: dict[str, list[Any]] = {
            "x": [self.at(mark.start) for mark in marks],
            "y": [mark.row - 0.47 for mark in marks],
            "hovertext": ["<br>".join(together[mark.row, mark.start]) for mark in marks],
            "customdata": [mark.task for mark in marks],
        }
        if "color" not in style["marker"]:
            columns["marker.color"] = [self.colours[mark.task or 0] for mark in marks]
        return Layer("data", style, members, columns)

    def outlines(self, kind: str, members: list[int]) -> Iterator[Layer]:
        bar = self._style(kind)
        by_colour: dict[str, list[int]] = {}
        for place in members:
            colour = bar["marker"].get("color") or self.colours[self.marks[place].task or 0]
            by_colour.setdefault(colour, []).append(place)
        style = {"type": "scatter", "mode": "none", "fill": "toself", "hoverinfo": "skip", "name": bar["name"]}
        style["showlegend"] = kind == "inserted"
        if "pattern" in bar["marker"]:
            style["fillpattern"] = bar["marker"]["pattern"]
        for colour, alike in by_colour.items():
            x: list[Any] = []
            y: list[Any] = []
            for _, row, start, end, _, _ in self._of(alike):
                top, bottom = round(row - bar["width"] / 2, 2), round(row + bar["width"] / 2, 2)
                x += [self.at(start), self.at(end), self.at(end), self.at(start), None]
                y += [top, top, bottom, bottom, None]
            # Without an outline, a bar in one of hundreds of rows is too thin to see.
            edge = {"mode": "lines", "line": {"color": colour, "width": 1}} if self.frame.rows > _MAX_SEEN_ROWS else {}
            yield Layer("data", style | edge | {"fillcolor": colour}, alike, {"x": x, "y": y})

    def hover_points(self, tasks: list[int], crowded: bool) -> Iterator[Layer]:
        """A point in each bar that is too thin to point at, and a stroke for each that is too thin to see.

        The points are the corners of an invisible line, which cost the browser nothing to draw.
        """
        lengths = {place: self.marks[place].end - self.marks[place].start for place in tasks}
        unseen = {place for place in tasks if not crowded and lengths[place] < _HAIRLINE * self.frame.span}
        if len({self.marks[place].task for place in unseen}) > _MAX_STROKES:
            unseen = set()
        thin = [place for place in tasks if crowded or lengths[place] < _THIN * self.frame.axis.end]
        common = {"type": "scatter", "hoverinfo": "text", "showlegend": False}
        hidden = {"mode": "lines", "line": {"width": 0, "color": CLEAR, "simplify": False}}
        stroke = {"mode": "markers", "marker": {"symbol": "diamond-tall", "size": 9}}
        for style, members in (
            (hidden | {"hoverlabel": {"bgcolor": GREY}}, [place for place in thin if place not in unseen]),
            (stroke, sorted(unseen)),
        ):
            marks = self._of(members)
            columns: dict[str, list[Any]] = {
                "x": [self.at((mark.start + mark.end) / 2) for mark in marks],
                "y": [mark.row for mark in marks],
                "hovertext": list(map(self.tooltip, marks)),
                "customdata": [mark.task for mark in marks],
            }
            if style is stroke:
                columns["marker.color"] = [self.colours[mark.task or 0] for mark in marks]
            yield Layer("data", common | style, members, columns)

    def lines_and_bands(self, lines: list[int], bands: list[int]) -> Iterator[Layer]:
        """They cross all rows, each with its heading above the chart."""
        for style, members in ((LINE_STYLE, lines), (BAND_STYLE, bands)):
            marks = self._of(members)
            ends = {"x0": [self.at(mark.start) for mark in marks], "x1": [self.at(mark.end) for mark in marks]}
            yield Layer("shapes", style, members, ends)
        members = sorted(lines + bands)
        marks = self._of(members)
        late = [mark.start > self.frame.axis.end / 2 for mark in marks]
        columns: dict[str, list[Any]] = {
            "text": [plain(mark.label) for mark in marks],
            "x": [self.at(mark.end if right else mark.start) for mark, right in zip(marks, late, strict=True)],
            "xanchor": ["right" if right else "left" for right in late],
        }
        yield Layer("annotations", _HEADING_STYLE, members, columns)

    def tooltip(self, mark: Mark) -> str:
        if mark.label:
            return plain(mark.label)
        if mark.task is None:
            what = MARK_STYLES[mark.kind]["name"]
        elif mark.kind == "instant":
            return f"{self.name(mark.task)} takes no time, at {self.time_text(mark.start)}"
        else:
            what = _ABOUT_A_TASK.get(mark.kind, "{}").format(self.name(mark.task))
        return f"{what}<br>{self.time_text(mark.start)} to {self.time_text(mark.end)}"

    def _label(self, task: int, length: int) -> str:
        """The whole name, wrapped for a chart half a screen wide. plotly hides it if it does not fit.

        The dashboard wraps it again for the pixels that there are.
        """
        name = unscoped(self.names[task])
        letters = int(_PLOT_PIXELS * length / max(1, self.frame.span) / LETTER_WIDTH)
        letters = max(letters, len(name) // _MAX_LABEL_LINES + 1)
        return "<br>".join(map(plain, textwrap.wrap(name, letters, break_long_words=False, break_on_hyphens=False)))

    def _style(self, kind: str) -> dict[str, Any]:
        return SMALL_STYLES.get(kind, MARK_STYLES[kind]) if self.frame.has_small_bars else MARK_STYLES[kind]

    def _of(self, members: list[int]) -> list[Mark]:
        return [self.marks[place] for place in members]


_ABOUT_A_TASK = {
    "inserted": "Inserted idle time: {} is ready",
    "window": "Window of {}",
    "trial": "{}, if it ran here",
    "latest": "{}, as late as it may run",
    "blocked": "{}, as late as it may run; a predecessor must be placed first",
}

"""Nodes and arrows, drawn for the room that there is: as labelled boxes where names fit, and as dots otherwise."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import plotly.graph_objects as go

from minproc.figures.box_labels import box_label, text_width
from minproc.figures.graph_layout import Arc, GraphLayout, Point, packed
from minproc.figures.legend import colour_keys, legend_below
from minproc.figures.room import Room
from minproc.figures.style import CLEAR, FONT_SIZE, INK, SMALL_FONT_SIZE, figure, layout, plain, short

MAX_BOXES = 160
_MIN_LETTERS = 7  # a name that is cut shorter says nothing
_MAX_BOX_WIDTH = 230
_WHOLE_NAMES, _LANES_WORTH = 100, 15  # in points of clarity
_MARGIN = 6
_CURVE = [step / 8 for step in range(1, 8)]


class DrawnNode(NamedTuple):
    name: str
    details: tuple[str, ...]
    colour: str
    tooltip: str
    key: int | str  # what a click on it sends
    work: int


class Arrows(NamedTuple):
    name: str
    arcs: Collection[Arc]
    colour: str
    width: float
    dash: str = "solid"
    opacity: float = 1


class GraphDiagram:
    """Layers run from left to right, or `downward`. With `by_work`, a box with more work is larger."""

    def __init__(
        self, nodes: Sequence[DrawnNode], placed: GraphLayout, room: Room, downward: bool = False, by_work: bool = False
    ) -> None:
        self.nodes, self.placed, self.downward, self.by_work = nodes, placed, downward, by_work
        self._along, self._aside = (1, 0) if downward else (0, 1)  # the axes that cross the layers and follow them
        self._places: dict[float, list[float]] = defaultdict(list)
        for layer, place in placed.points:
            self._places[layer].append(place)
        self._slots = self._count_slots()
        self.width = room.width
        rows, columns = (placed.layers, self._slots) if downward else (self._slots, placed.layers)
        row_height = 340 if by_work else 130
        self.height = min(room.height, round(rows * (96 if downward else row_height)))
        self._cell = across, down = room.width / columns, self.height / rows
        arrow_room = 26 if placed.routes else 6
        texts = (text for node in nodes[:MAX_BOXES] for text in (node.name, *node.details))
        wide_enough = min(_MAX_BOX_WIDTH, 40 + 2 * max(text_width(text, FONT_SIZE) for text in texts))
        if downward:
            self.box = min(across - 6, 1.5 * wide_enough if by_work else wide_enough), min(down - arrow_room, 68)
        else:
            self.box = min(across - max(arrow_room, across / 5), wide_enough), min(down - max(4, down / 6), 80)
        self._smallest = (min(self.box[0], 170), self.box[1]) if by_work and downward else self.box
        self._fit_labels()

    def _count_slots(self) -> float:
        """How many nodes could stand side by side, as close as the closest two are."""
        gaps = [far - near for places in self._places.values() for near, far in pairwise(sorted(places))]
        for route in self.placed.routes.values():  # an arc that passes a node needs less room than a node
            gaps += [1.7 * abs(place - other) for layer, place in route[1:-1] for other in self._places[layer]]
        in_line = all(place == 0.5 for _, place in self.placed.points)
        return 1 + 1 / min(filter(None, gaps), default=1) if gaps or not in_line else 1

    def _fit_labels(self) -> None:
        """Sets `clarity`, by which two drawings of one graph are compared: 0 for dots."""
        self.clarity, self.font_size = 0.0, FONT_SIZE
        self.labels: list[str] = []
        for size in (FONT_SIZE, SMALL_FONT_SIZE) if len(self.nodes) <= MAX_BOXES else ():
            labels = [(box_label(node.name, node.details, *self._smallest, size), node) for node in self.nodes]
            if all(label.letters >= min(len(node.name), _MIN_LETTERS) for label, node in labels):
                names = sum(label.letters / len(node.name) for label, node in labels)
                details = sum(label.details / len(node.details) for label, node in labels)
                clarity = (_WHOLE_NAMES * names + 10 * details) / len(labels) + size / 10
                if clarity > self.clarity:
                    self.clarity, self.font_size = clarity, size
                    self.labels = [label.markup for label, _ in labels]

    def draw(
        self,
        arrows: Sequence[Arrows],
        rings: Mapping[int, tuple[str, str]],
        legend: Mapping[str, str],
        chosen: int | None = None,
    ) -> go.Figure:
        """`rings` has a colour and its meaning for some nodes. If one is `chosen`, those without a ring fade."""
        arrows = [each for each in arrows if each.arcs]
        explained = {each.colour for each in arrows}
        ring_keys = {colour: meaning for colour, meaning in rings.values() if meaning and colour not in explained}
        used = {node.colour for node in self.nodes}
        keys = colour_keys({colour: meaning for colour, meaning in legend.items() if colour in used})
        for key in colour_keys(ring_keys):
            keys.append(key | {"marker": key["marker"] | {"symbol": "square-open", "line": {"width": 2}}})
        traces = [*map(self._arrows, arrows), *keys]
        below, key_settings = legend_below([trace["name"] for trace in traces], self.width)
        settings = layout(
            self.height + _MARGIN + below,
            xaxis={"visible": False, "range": [-2, self.width + 2], "fixedrange": bool(self.labels)},
            yaxis={"visible": False, "range": [self.height + 2, -2], "fixedrange": bool(self.labels)},
            margin={"l": 0, "r": 0, "t": _MARGIN, "b": below},
            **key_settings,
        )
        if chosen is not None and not self.labels:
            settings["annotations"] = [self._name_tag(chosen)]
        return figure([*traces, *self._nodes(rings, chosen is not None)], settings)

    def _pixel(self, layer: float, place: float) -> Point:
        along, aside = layer + 0.5, self._slots / 2 + (place - 0.5) * max(self._slots - 1, 1)
        column, row = (aside, along) if self.downward else (along, aside)
        return round(column * self._cell[0], 1), round(row * self._cell[1], 1)

    def _arrows(self, arrows: Arrows) -> dict[str, Any]:
        routes = list(map(self._route, arrows.arcs))
        points = [point for route in routes for point in (*route, (None, None))]
        faint = len(routes) > 60 and arrows.width < 2
        trace = {
            "type": "scatter",
            "mode": "lines",
            "name": arrows.name,
            "x": [x for x, _ in points],
            "y": [y for _, y in points],
            "line": {"color": arrows.colour, "width": arrows.width, "dash": arrows.dash, "backoff": 0},
            "opacity": arrows.opacity * (0.5 if faint else 1),
            "hoverinfo": "skip",
        }
        if self.labels:
            heads = [size for route in routes for size in (*[0] * (len(route) - 1), 8 + arrows.width, 0)]
            marker = {"symbol": "arrow", "angleref": "previous", "size": heads, "color": arrows.colour, "opacity": 1}
            trace |= {"mode": "lines+markers", "marker": marker | {"line": {"width": 0}}}
        return trace

    def _route(self, arc: Arc) -> list[Point]:
        start, end = (self.placed.points[node] for node in arc)
        if not self.labels:
            return [self._pixel(*start), self._pixel(*end)]
        depth = self._cell[self._along]
        half, head = self.box[self._along] / depth / 2, 9 / depth
        via = self.placed.routes.get(arc, [])[1:-1] or self._detour(start, end)
        lanes = [(layer + side * half, place) for layer, place in via for side in (-1, 1)]
        corners = [(start[0] + half, start[1]), *lanes, (end[0] - half - head, end[1])]
        points = corners[:1]
        for (layer, place), (next_layer, next_place) in pairwise(corners):
            for part in _CURVE if place != next_place else ():
                eased = part * part * (3 - 2 * part)
                points.append((layer + part * (next_layer - layer), place + eased * (next_place - place)))
            points.append((next_layer, next_place))
        return [self._pixel(*point) for point in (*points, (end[0] - half, end[1]))]

    def _detour(self, start: Point, end: Point) -> list[Point]:
        """Where an arc that the layout has not routed crosses each layer between its ends: beside the boxes."""
        if not self.placed.routes:
            return []
        clearance = (0.5 + self.box[self._aside] / self._cell[self._aside] / 2) / 2
        aside = clearance / max(self._slots - 1, 1)
        via: list[Point] = []
        for layer in range(int(start[0]) + 1, int(end[0])):
            wanted = start[1] + (end[1] - start[1]) * (layer - start[0]) / (end[0] - start[0])
            gaps = (place + side * aside for place in self._places[layer] for side in (-1, 1))
            via.append((layer, min((abs(gap - wanted), gap) for gap in gaps)[1]))
        return via

    def _nodes(self, rings: Mapping[int, tuple[str, str]], fade: bool) -> list[dict[str, Any]]:
        nodes, numbers = self.nodes, range(len(self.nodes))
        x, y = zip(*(self._pixel(*point) for point in self.placed.points), strict=True)
        most = max(node.work for node in nodes) or 1
        shares = [node.work / most for node in nodes]
        dot = max(5, min(24, 0.9 * min(self._cell)))
        ring_width = 2.5 if self.labels or dot > 12 else 1.5
        marker = {
            "color": [node.colour for node in nodes],
            "opacity": [0.55 if fade and node not in rings else 1 for node in numbers],
            "line": {
                "color": [rings[node][0] if node in rings else CLEAR for node in numbers],
                "width": [ring_width if node in rings else 0 for node in numbers],
            },
        }
        common = {"name": "tasks", "showlegend": False, "y": y, "hoverinfo": "text"}
        common |= {"customdata": [node.key for node in nodes], "hovertext": [node.tooltip for node in nodes]}
        if not self.labels:
            sizes = [round(dot * (0.5 + 0.5 * share**0.5), 1) for share in shares]
            return [common | {"type": "scatter", "mode": "markers", "x": x, "marker": marker | {"size": sizes}}]
        return self._labelled_boxes(x, y, shares, common | {"marker": marker | {"cornerradius": 6}})

    def _labelled_boxes(
        self, x: Sequence[float], y: Sequence[float], shares: Sequence[float], look: dict[str, Any]
    ) -> list[dict[str, Any]]:
        widths, heights = zip(*map(self._box_size, shares), strict=True)
        text: dict[str, Any] = {"type": "scatter", "mode": "text", "name": "labels", "x": x, "text": self.labels}
        text["y"] = [middle + 1.5 if "<br>" in label else middle for middle, label in zip(y, self.labels, strict=True)]
        text |= {"textfont": {"color": INK, "size": self.font_size}, "showlegend": False, "hoverinfo": "skip"}
        boxes = {"type": "bar", "orientation": "h", "x": widths, "width": heights}
        boxes |= {"base": [middle - width / 2 for middle, width in zip(x, widths, strict=True)]}
        return [text, look | boxes]

    def _box_size(self, share: float) -> Point:
        width, height = self._smallest
        if not self.by_work:
            return width, height
        if self.downward:
            return width + share * (self.box[0] - width), height
        return width, height + share * max(0, 0.9 * self._cell[1] - height)

    def _name_tag(self, node: int) -> dict[str, Any]:
        x, y = self._pixel(*self.placed.points[node])
        tag = {"x": x, "y": y, "text": plain(short(self.nodes[node].name, 40)), "showarrow": False, "borderpad": 3}
        side = "left" if x < self.width / 3 else "right" if x > 2 * self.width / 3 else "center"
        look = {"bgcolor": self.nodes[node].colour, "font": {"color": INK, "size": FONT_SIZE}}
        return tag | look | {"xanchor": side, "yshift": 24 if y > 40 else -24}


def clearest(nodes: Sequence[DrawnNode], placed: GraphLayout, room: Room, by_work: bool = False) -> GraphDiagram:
    """From left to right and as `placed`, unless clearly more can be read downward or packed."""
    across, down = (GraphDiagram(nodes, placed, room, downward, by_work) for downward in (False, True))
    head_start = 1 if room.width > room.height else 0
    best = down if down.clarity > across.clarity + head_start else across
    if best.clarity < _WHOLE_NAMES and len(nodes) <= MAX_BOXES:
        tight = (GraphDiagram(nodes, packed(placed), room, downward, by_work) for downward in (False, True))
        tightest = max(tight, key=lambda diagram: diagram.clarity)
        if tightest.clarity > best.clarity + _LANES_WORTH:
            best = tightest
    return down if not best.clarity and room.height > room.width else best

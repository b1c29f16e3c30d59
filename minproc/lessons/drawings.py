"""Where things go in a worksheet's small pictures. The template draws them as SVG, which needs no script."""

from math import dist
from typing import NamedTuple

from minproc.algorithms.nondelay import NondelayTrace
from minproc.algorithms.search import Trace
from minproc.explain.prunes import RULES
from minproc.explain.terms import Terms
from minproc.figures.graph_layout import Point, lay_out
from minproc.figures.marks import schedule_marks
from minproc.figures.style import task_colour
from minproc.model import Schedule

_RADIUS = 12  # pixels, as are all lengths here
_LAYER_WIDTH, _GRAPH_HEIGHT = 64, 150
_NODE_RADIUS, _LEVEL_WIDTH, _LEAF_HEIGHT = 9, 76, 21


class Bar(NamedTuple):
    """A task, or with no `name`, inserted idle time."""

    row: int
    start: int
    end: int
    name: str = ""
    colour: str = ""


class Circle(NamedTuple):
    centre: Point
    name: str
    colour: str
    note: str = ""


class PrintedDiagram(NamedTuple):
    width: float
    height: float
    circles: list[Circle]
    lines: list[list[Point]]
    radius: int = _RADIUS


def bars(schedule: Schedule, terms: Terms) -> list[Bar]:
    found = []
    for mark in schedule_marks(schedule):
        if mark.kind == "task" and mark.task is not None:
            found.append(Bar(mark.row, mark.start, mark.end, terms.task(mark.task), task_colour(mark.task)))
        elif mark.kind == "inserted":
            found.append(Bar(mark.row, mark.start, mark.end))
    return found


def graph(terms: Terms) -> PrintedDiagram:
    """The tasks and their arcs, each of which ends at the edge of its task's circle."""
    layout, margin = lay_out(terms.instance), _RADIUS + 2

    def placed(point: Point) -> Point:
        return round(margin + point[0] * _LAYER_WIDTH), round(margin + point[1] * _GRAPH_HEIGHT)

    circles = [Circle(placed(point), terms.task(task), task_colour(task)) for task, point in enumerate(layout.points)]
    lines = []
    for route in layout.routes.values():
        *before, (x, y) = map(placed, route)
        share = _RADIUS / dist(before[-1], (x, y))
        lines.append([*before, (round(x + share * (before[-1][0] - x)), round(y + share * (before[-1][1] - y)))])
    return PrintedDiagram(2 * margin + (layout.layers - 1) * _LAYER_WIDTH, 2 * margin + _GRAPH_HEIGHT, circles, lines)


def tree(trace: Trace | NondelayTrace, terms: Terms) -> PrintedDiagram:
    """Every node of a search, with what pruned it. It grows to the right, and later tries lie lower."""
    nodes = trace.nodes
    if isinstance(trace, Trace):
        notes = [RULES[node.prune.rule].name if node.prune else "" for node in nodes]
    else:
        notes = ["dead end" if node.prune else "" for node in nodes]
    margin, row = _NODE_RADIUS + 1, 0
    circles, lines = [Circle((margin, margin), "·", "#fff", notes[0])], []
    for number in range(1, len(nodes)):
        parent, placement = nodes[number].parent, nodes[number].placement
        assert parent is not None
        assert placement is not None
        if parent != number - 1 or notes[parent]:  # beside a parent stands its first child, or what pruned it
            row += 1
        left, top = circles[parent].centre
        centre = (left + _LEVEL_WIDTH, margin + row * _LEAF_HEIGHT)
        circles.append(Circle(centre, terms.task(placement.task), task_colour(placement.task), notes[number]))
        lines.append([(left, top), (left, centre[1]), centre])
    if trace.schedule:
        circles[-1] = circles[-1]._replace(note="solution")
    width, height = (max(circle.centre[axis] for circle in circles) + margin for axis in (0, 1))
    return PrintedDiagram(width + _LEVEL_WIDTH, height, circles, lines, _NODE_RADIUS)

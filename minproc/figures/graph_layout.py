"""Where the tasks of a precedence graph are drawn: in layers from left to right."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from fast_sugiyama import from_edges

from minproc.model import Instance
from minproc.model.precedence import Adjacency, essential_arcs

Point = tuple[float, float]
Arc = tuple[int, int]

MAX_TASKS_ROUTED = 40
_MAX_TASKS_UNTANGLED = 600
_MAX_ARCS_DRAWN = 4_000


class GraphLayout(NamedTuple):
    """x counts layers, and y runs from 0 to 1."""

    points: list[Point]
    routes: dict[Arc, list[Point]]  # the arcs that no path implies; empty where there are too many to draw
    essential: int  # how many such arcs there are
    layers: int


def lay_out(instance: Instance) -> GraphLayout:
    return arrange(instance.predecessors, instance.order)


def arrange(predecessors: Adjacency, order: Sequence[int]) -> GraphLayout:
    """The layout of any graph without cycles. `order` lists its nodes, each after its predecessors."""
    arcs, count = essential_arcs(predecessors, order), len(order)
    depth = [0] * count
    for before, after in arcs:
        depth[after] = max(depth[after], depth[before] + 1)
    layers: dict[int, list[int]] = defaultdict(list)
    for task, layer in enumerate(depth):
        layers[layer].append(task)
    drawn = count <= _MAX_TASKS_UNTANGLED and len(arcs) <= _MAX_ARCS_DRAWN
    bends: dict[Arc, list[float]] = {}
    heights = [float(task) for task in range(count)]
    if drawn:
        heights, bends = _sugiyama(predecessors, arcs)
    if count > MAX_TASKS_ROUTED:
        bends = {}
        widest = max(map(len, layers.values()))
        for tasks in layers.values():
            pitch = min(1 / len(tasks), 4 / widest)
            for place, task in enumerate(sorted(tasks, key=heights.__getitem__)):
                heights[task] = 0.5 + pitch * (place - (len(tasks) - 1) / 2)
    every = [*heights, *(height for route in bends.values() for height in route)]
    low, spread = min(every), max(every) - min(every)

    def point(layer: int, height: float) -> Point:
        return layer, (height - low) / spread if spread else 0.5

    points = list(map(point, depth, heights))
    routes = {}
    for before, after in arcs if drawn else ():
        via = [point(depth[before] + step, height) for step, height in enumerate(bends.get((before, after), ()), 1)]
        routes[before, after] = [points[before], *via, points[after]]
    return GraphLayout(points, routes, len(arcs), len(layers))


def packed(placed: GraphLayout) -> GraphLayout:
    """The same order with each layer's nodes side by side, and no lanes kept free for long arcs."""
    layers: dict[float, list[int]] = defaultdict(list)
    for node in sorted(range(len(placed.points)), key=placed.points.__getitem__):
        layers[placed.points[node][0]].append(node)
    gaps, points = max(map(len, layers.values())) - 1, list(placed.points)
    for layer, nodes in layers.items():
        for place, node in enumerate(nodes):
            points[node] = layer, 0.5 + (place - (len(nodes) - 1) / 2) / (gaps or 1)
    return placed._replace(points=points, routes={arc: [points[end] for end in arc] for arc in placed.routes})


def tile(blocks: Sequence[int], across: int) -> GraphLayout:
    """Blocks of so many nodes each, in layers of at most `across`, with an empty layer between two blocks."""
    points: list[Point] = []
    across, layer = min(across, max(blocks)), 0
    for count in filter(None, blocks):
        indent = max(0, across - count) / 2
        for node in range(count):
            place = node % across + indent
            points.append((layer + node // across, place / (across - 1) if across > 1 else 0.5))
        layer += -(-count // across) + 1
    return GraphLayout(points, {}, 0, layer - 1)


def _sugiyama(predecessors: Adjacency, arcs: list[Arc]) -> tuple[list[float], dict[Arc, list[float]]]:
    """Sugiyama's layered layout: each task's height, and the heights at which a long arc crosses the layers."""
    source = len(predecessors)  # joins the graph's parts, so that they are laid out together
    roots = [(source, task) for task, before in enumerate(predecessors) if not before]
    routed = len(predecessors) <= MAX_TASKS_ROUTED
    positions, _, _, edges = from_edges(arcs + roots, dummy_vertices=routed, ranking_type="up", transpose=routed)[0]
    height = {int(node): x for node, (x, _) in positions}
    links = [(int(tail), int(head)) for tail, head in edges or ()] if routed else []
    onward = {tail: head for tail, head in links if tail > source}
    bends = {}
    for tail, head in links:
        if tail < source:
            route = []
            while head > source:
                route.append(height[head])
                head = onward[head]
            bends[tail, head] = route
    return [height[task] for task in range(len(predecessors))], bends

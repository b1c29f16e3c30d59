"""The precedence graph: whole, folded into groups, or one group of it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice, pairwise

import plotly.graph_objects as go

from minproc.explain.graphs import TaskGroup, share_text, work_of
from minproc.explain.terms import Terms, Words, capital, counted
from minproc.figures.diagram import Arrows, DrawnNode, GraphDiagram, clearest
from minproc.figures.folding import Folding
from minproc.figures.graph_layout import Arc, GraphLayout, arrange, lay_out, tile
from minproc.figures.kinds import Colouring, colouring, kinds
from minproc.figures.room import PHONE, TABLET, Room, for_rooms
from minproc.figures.style import BLUE, GREEN, GREY, RED, VIOLET, plain
from minproc.figures.windows import window_tooltip
from minproc.model import Instance

MAX_IMPLIED_ARCS = 3_000
_NOTEBOOK = Room(900, 340)
_LEVEL_COLOUR = "#D5DBE3"
_ARCS, _PATH = "Must come before", "Critical path"


def dag(
    instance: Instance,
    words: Words | None = None,
    *,
    selected: int | None = None,
    implied: bool = False,
    placed: GraphLayout | None = None,
) -> go.Figure:
    """A plotly figure of the graph of `instance` in layers, with its critical path. `words` names the processors.

    The neighbours of the task at position `selected` are lit, and `implied` adds the arcs that follow from others.
    `placed` is a layout that was worked out before; by default it is worked out here.

    >>> from minproc import sample
    >>> dag(sample("nightly-build")).data[0].name
    'Must come before'
    """
    terms = Terms(instance, words or Words())
    return TaskGraph(terms, range(len(instance)), placed or lay_out(instance), selected, implied).draw(_NOTEBOOK)


def lesson_graph(terms: Terms, height: int, tooltips: bool = True) -> go.Figure:
    """A small graph, about `height` pixels tall, that also reads on a phone."""
    graph = TaskGraph(terms, range(len(terms.instance)), lay_out(terms.instance))

    def draw(room: Room) -> go.Figure:
        return graph.draw(room).update_layout(hovermode="closest" if tooltips else False)

    return for_rooms(draw, TABLET._replace(height=height), PHONE._replace(height=height + 80))


class TaskGraph:
    """Some `tasks` as `placed`. Without a layout they stand in rows, in `blocks` of so many, one below the other."""

    def __init__(
        self,
        terms: Terms,
        tasks: Sequence[int],
        placed: GraphLayout | None,
        selected: int | None = None,
        implied: bool = False,
        blocks: Sequence[int] = (),
    ) -> None:
        self.instance, self.placed, self.blocks = terms.instance, placed, blocks
        self._node_of = {task: node for node, task in enumerate(tasks)}
        self._colouring = colouring(terms)
        self.nodes = [_task_node(task, terms, self._colouring) for task in tasks]
        self.chosen = None if selected is None else self._node_of[selected]
        self.arrows = self._arrows(selected, implied)
        self.rings = self._rings(selected)

    def draw(self, room: Room) -> go.Figure:
        diagram = clearest(self.nodes, self.placed, room) if self.placed else self._tiled(room)
        return diagram.draw(self.arrows, self.rings, self._colouring.legend, self.chosen)

    def _tiled(self, room: Room) -> GraphDiagram:
        square = round((len(self.nodes) * room.width / room.height) ** 0.5) or 1
        choices = (room.width // width or 1 for width in (165, 230, 130, 100, 70))
        boxes = (GraphDiagram(self.nodes, tile(self.blocks, across), room, downward=True) for across in choices)
        best = max(boxes, key=lambda diagram: diagram.clarity)
        return best if best.clarity else GraphDiagram(self.nodes, tile(self.blocks, square), room, downward=True)

    def _drawn(self, arcs: Iterable[Arc]) -> list[Arc]:
        node_of = self._node_of
        return [(node_of[tail], node_of[head]) for tail, head in arcs if tail in node_of and head in node_of]

    def _arrows(self, selected: int | None, implied: bool) -> list[Arrows]:
        instance, routes = self.instance, self.placed.routes if self.placed else {}
        opacity = 1 if selected is None else 0.3
        arrows = [Arrows(_ARCS, routes, GREY, 1.3, opacity=opacity)]
        if implied:
            every = ((before, after) for after in instance.order for before in instance.predecessors[after])
            extra = islice((arc for arc in every if arc not in routes), MAX_IMPLIED_ARCS)
            arrows.append(Arrows("Implied by other arcs", self._drawn(extra), GREY, 1.3, "dot", opacity))
        if self.placed:
            arrows.append(Arrows(_PATH, self._drawn(pairwise(instance.critical_path)), RED, 3, opacity=opacity))
        if selected is not None:
            before = self._drawn((task, selected) for task in instance.predecessors[selected])
            after = self._drawn((selected, task) for task in instance.successors[selected])
            for name, arcs, colour in (("From predecessors", before, BLUE), ("To successors", after, GREEN)):
                arrows.append(Arrows(name, arcs, colour, 2.5 if len(arcs) <= 8 else 1.3))
        return arrows

    def _rings(self, selected: int | None) -> dict[int, tuple[str, str]]:
        instance = self.instance
        if selected is None:
            # One task alone is no path: ringed, it would only puzzle.
            rings = dict.fromkeys(instance.critical_path if len(instance.critical_path) > 1 else (), (RED, _PATH))
        else:
            rings = dict.fromkeys(instance.predecessors[selected], (BLUE, ""))
            rings |= dict.fromkeys(instance.successors[selected], (GREEN, "")) | {selected: (VIOLET, "Chosen task")}
        return {self._node_of[task]: ring for task, ring in rings.items() if task in self._node_of}


def _task_node(task: int, terms: Terms, colours: Colouring) -> DrawnNode:
    name, duration = terms.task(task), terms.instance.durations[task]
    if name.count(".") >= 2 and " " not in name and name.isascii():  # a pipeline's scopes would crowd out the name
        name = name.rpartition(".")[2] or name
    return DrawnNode(name, (terms.span(duration),), colours.colours[task], window_tooltip(task, terms), task, duration)


def opened_group(terms: Terms, group: TaskGroup, selected: int | None = None) -> TaskGraph:
    """The tasks of `group`, and the neighbours of `selected` wherever they belong.

    If no task of the group waits for another, they stand in rows, the longest first.
    """
    instance, members = terms.instance, set(group.tasks)
    before, after = ((), ()) if selected is None else (instance.predecessors[selected], instance.successors[selected])
    if all(members.isdisjoint(instance.predecessors[task]) for task in members):
        tasks = [*before, *sorted(group.tasks, key=lambda task: -instance.durations[task]), *after]
        return TaskGraph(terms, tasks, None, selected, blocks=(len(before), len(members), len(after)))
    members.update(before, after)
    tasks = [task for task in instance.order if task in members]
    node_of = {task: node for node, task in enumerate(tasks)}
    predecessors = [[node_of[other] for other in instance.predecessors[task] if other in members] for task in tasks]
    return TaskGraph(terms, tasks, arrange(predecessors, range(len(tasks))), selected)


class FoldedGraph:
    """A box for each group. A click on one sends its position in `folding.groups`."""

    def __init__(self, terms: Terms, folding: Folding) -> None:
        instance, self.placed = terms.instance, folding.placed
        colours = colouring(terms).colours
        kind_of = {task: kind for kind, tasks in kinds(instance).items() for task in tasks}
        self.nodes = [_group_node(*numbered, terms, colours, kind_of) for numbered in enumerate(folding.groups)]
        path = [folding.group_of[task] for task in instance.critical_path]
        steps = [(group, following) for group, following in pairwise(path) if group != following]
        self.arrows = [Arrows(_ARCS, self.placed.routes, GREY, 1.3), Arrows(_PATH, steps, RED, 3)]
        self.rings = dict.fromkeys(path, (RED, _PATH)) if len(path) > 1 and not steps else {}

    def draw(self, room: Room) -> go.Figure:
        return clearest(self.nodes, self.placed, room, by_work=True).draw(self.arrows, self.rings, {})


def _group_node(
    number: int, group: TaskGroup, terms: Terms, colours: Sequence[str], kind_of: dict[int, str]
) -> DrawnNode:
    instance, count = terms.instance, len(group.tasks)
    work = work_of(group.tasks, instance)
    details = [f"{share_text(work, instance.work)} of work", terms.span(work) if terms.unit else terms.amount(work)]
    name, colour = f"{count:,}\N{NO-BREAK SPACE}\N{MULTIPLICATION SIGN} {group.name}", colours[group.tasks[0]]
    if not group.is_kind:
        name, colour, details = capital(group.name), _LEVEL_COLOUR, [counted(count, "task"), *details]
        by_kind: Counter[str] = Counter()
        for task in group.tasks if kind_of else ():
            by_kind[kind_of[task]] += instance.durations[task]
        for kind, most in by_kind.most_common(1):
            if 2 * most > work:
                details.append(f"most in {kind}")
    tooltip = "<br>".join(map(plain, (name, *details)))
    return DrawnNode(name, tuple(details), colour, tooltip, number, work)

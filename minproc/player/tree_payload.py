"""Any depth-first search over placements, packed for the player. It knows no algorithm and no rule by name."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, Literal, NamedTuple

from minproc.algorithms.partial import Placement
from minproc.algorithms.replay import Replay
from minproc.explain.decisions import holder_sentence
from minproc.explain.pseudocode import Line, Trail
from minproc.explain.searches import Caption, prediction_question
from minproc.explain.terms import Terms
from minproc.figures.frame import Frame
from minproc.figures.marks import LANES, Mark, Scene, placement_mark, stretch_marks
from minproc.figures.positions import MAX_WINDOWS, change_marks, remaining, time_to_fill
from minproc.figures.progress_graph import graph_mark
from minproc.model import Instance
from minproc.player.payload import Payload, glossary_of, graph_changes, has_graph, pack
from minproc.player.sheet import Sheet, Table


class RuleKey(NamedTuple):
    """A way in which a branch can end, for the legend and the tree."""

    name: str
    summary: str
    colour: str
    symbol: str  # one of those in assets/chart/symbols.js
    glyph: str


class Event(NamedTuple):
    """One step. A node is "enter"ed and later left by a "backtrack" or "prune"; a dead leaf has only its "prune"."""

    kind: Literal["enter", "prune", "backtrack", "solution", "stop"]
    node: int  # in the caller's own numbering
    parent: int | None
    placement: Placement | None  # the root has none
    caption: Caption
    rule: str | None = None  # for a prune: a key of the rules
    evidence: Scene | None = None  # laid over the partial schedule; at most `LANES` lanes
    skipped: bool = False  # ruled out before it was placed
    nodes: int = 1  # more where skipped siblings share the step
    trail: Trail = Trail()


class DisabledRule(NamedTuple):
    """A `rule` that is off: the nodes that it would have `saved`, and those that it would have pruned, its `cuts`."""

    rule: RuleKey
    saved: Collection[int]  # in the caller's own numbering
    cuts: Collection[int]


def tree_payload(
    headline: str,
    terms: Terms,
    processors: int,
    events: Iterable[Event],
    rules: Mapping[str, RuleKey],
    code: Sequence[Line] = (),
    switched: DisabledRule | None = None,
) -> Payload:
    """Pack `events`, which come in the order in which they happened. Their trails lead through the lines of `code`.

    The partial schedules, their idle time, the windows and the graph are worked out here, from the placements.
    """
    packer = _TreePacker(terms, processors)
    steps = [packer.step(event) for event in events]
    frame = Frame(terms, processors, time_to_fill(terms.instance, processors, packer.placed), LANES, close_up=True)
    captions = packer.captions.entries()
    content: dict[str, Any] = {
        "kind": "search",
        "processors": terms.count(processors),
        "nodes": packer.nodes,
        "steps": steps,
        "captions": captions,
        "glossary": glossary_of((f"{caption.title}. {caption.sentence}" for caption in captions), terms),
        "questions": packer.questions.entries(),
        "trails": packer.trails.entries(),
        "rules": {key: rule._asdict() for key, rule in rules.items()},
        "code": code,
        "switched": None,
    }
    if switched:
        saved, cuts = (sorted(map(packer.numbers.__getitem__, nodes)) for nodes in (switched.saved, switched.cuts))
        content["switched"] = {"rule": switched.rule._asdict(), "saved": saved, "cuts": cuts}
    return pack(headline, packer.sheet, frame, len(steps), content)


class _Visit(NamedTuple):
    """A node on the current path."""

    node: int
    number: int
    placed: bool
    holder: Placement | None  # the predecessor that its task waited for
    windows: int


class _TreePacker:
    def __init__(self, terms: Terms, processors: int) -> None:
        self.terms, self.instance = terms, terms.instance
        self.sheet, self.replay = Sheet(terms), Replay(terms.instance, processors)
        self.nodes: list[list[Any]] = []
        self.numbers: dict[int, int] = {}  # places in `nodes`, by the caller's numbering
        self.placed: set[Placement] = set()
        self.captions: Table[Caption] = Table()
        self.questions: Table[str] = Table()
        self.trails: Table[Trail] = Table()
        self._path: list[_Visit] = []
        self._packed: dict[tuple[Any, ...], tuple[Scene | None, tuple[Any, ...]]] = {}
        self._bar = cache(lambda placed, kind: self.sheet.marks.number(placement_mark(self.instance, placed, kind)))
        self._graph = has_graph(self.instance)

    def step(self, event: Event) -> tuple[Any, ...]:
        """As `SearchStep` in assets/payload.js."""
        known = event.node in self.numbers
        resumed = event.node if known else event.parent
        while self._path and self._path[-1].node != resumed:
            if self._path.pop().placed:
                self.replay.retreat()
        if not known:
            self._visit(event)
        visit = self._path[-1]
        if event.kind == "prune":
            self.nodes[visit.number][2] = event.rule
        holder = None if known else visit.holder
        # Events that share one object as their evidence are packed once. Keeping it keeps its id from being used again.
        alike = (event.kind, known, event.placement, holder, event.caption, event.trail, id(event.evidence))
        if (packed := self._packed.get(alike)) is None:
            packed = self._packed[alike] = event.evidence, self._pack_event(event, known, holder)
        return event.kind, visit.number, *packed[1]

    def _pack_event(self, event: Event, known: bool, holder: Placement | None) -> tuple[Any, ...]:
        caption, placement = event.caption, event.placement
        marks, lanes = event.evidence or ([], [])
        rings = [graph_mark("newest", placement.task)] if placement else []
        if placement and holder:
            cause = holder_sentence(placement.task, holder, self.terms)
            caption = caption._replace(sentence=f"{caption.sentence} {cause}")
            marks = [*marks, placement_mark(self.instance, holder, "holder")]
            rings.append(graph_mark("holder", holder.task))
        asks = event.kind == "prune"
        return (
            self.captions.number(caption),
            self.sheet.scene(marks, lanes),
            focus_on(self.instance, placement, marks),
            self.trails.number(event.trail),
            rings if self._graph else [],
            self.questions.number(prediction_question(placement, known, self.terms)) if asks else None,
        )

    def _visit(self, event: Event) -> None:
        """Adds the node, as `NodeRecord` in assets/payload.js."""
        replay, sheet, placement = self.replay, self.sheet, event.placement
        parent = self._path[-1] if self._path else None
        waits = placement and placement.start > placement.free_from
        holder = replay.holder(placement.task) if placement and waits else None
        placed = placement is not None and not event.skipped
        lasting: list[int] = []
        passing: list[int] = []
        graph: list[int] = []
        if placement and placed:
            replay.advance(placement)
            self.placed.add(placement)
            lasting.append(self._bar(placement, "task"))
            if not replay.complete:
                passing.append(self._bar(placement, "newest"))
        elif placement:
            passing.append(self._bar(placement, "trial"))
        if placed or parent is None:
            lasting += sheet.marks.numbers(change_marks(replay.change()))
            graph = graph_changes(replay) if self._graph else []
            most = LANES if event.kind == "prune" else MAX_WINDOWS
            windows = sheet.windows(remaining(replay, most), replay.left)
        else:
            windows = parent.windows
        passing += sheet.marks.numbers(stretch_marks(replay.open_idle()))
        self.numbers[event.node] = len(self.nodes)
        self._path.append(_Visit(event.node, len(self.nodes), placed, holder, windows))
        head = (parent.number if parent else -1, placement.task if placement else -1, None, event.nodes)
        self.nodes.append([*head, lasting, passing, windows, graph])


def focus_on(instance: Instance, placement: Placement | None, marks: Sequence[Mark]) -> tuple[int, int, int | None]:
    """The time and the processor that a step is about."""
    row = placement.processor if placement else None
    if times := [time for mark in marks if mark.kind in ("line", "band") for time in (mark.start, mark.end)]:
        return min(times), max(times), row
    if placement is None:
        return 0, 0, None
    return placement.start, placement.start + instance.durations[placement.task], row

"""The record of a search: its nodes, and for each prune the facts that the rule returned."""

from dataclasses import dataclass, field
from typing import ClassVar, Generic, NamedTuple, TypeVar

from minproc.algorithms.partial import Placement, soonest_start
from minproc.algorithms.result import Outcome
from minproc.model import Instance, Schedule


@dataclass(slots=True)
class Prune:
    """The evidence that a pruning rule returns. Each rule has a subclass, and gives its own name as `rule`."""

    rule: ClassVar[str]


@dataclass(slots=True)
class WaitOverBudget(Prune):
    """Waiting `wait` for the child would use more idle time than the `budget` that is left."""

    rule: ClassVar[str] = "definition-2"
    wait: int
    budget: int
    processors: int


@dataclass(slots=True)
class MissedStart(Prune):
    """Task `delayed` must start by `latest`, but no processor is free before `first_free`."""

    rule: ClassVar[str] = "lemma-2"
    delayed: int
    latest: int
    first_free: int


@dataclass(slots=True)
class SameMiss(Prune):
    """The earlier `sibling` delayed a task, and this child too would end, at `end`, after its `latest`."""

    rule: ClassVar[str] = "lemma-3"
    sibling: int
    sibling_end: int
    delayed: int
    latest: int
    end: int
    other_free: int | None  # when any other processor is free; None if there is none

    @property
    def delayed_start(self) -> int:
        """When the delayed task could start after this child. It is ready by its latest start."""
        return soonest_start(self.latest, self.end, self.other_free)


class Contender(NamedTuple):
    """A task that would run from `start` to `end` if it went next, and must start by `latest`."""

    task: int
    start: int
    end: int
    latest: int


@dataclass(slots=True)
class NeitherOrder(Prune):
    """Two tasks both need `processor`, and whichever goes first ends too late for the other."""

    rule: ClassVar[str] = "lemma-4"
    first: Contender
    second: Contender
    processor: int
    other_free: int | None  # when any other processor is free; None if there is none

    def start_after(self, leader: Contender) -> int:
        """When the other of the two could start if `leader` went next."""
        follower = self.second if leader == self.first else self.first
        return soonest_start(follower.start, leader.end, self.other_free)


class Share(NamedTuple):
    """The `work` that a task, which cannot start before `earliest`, must do inside an interval."""

    task: int
    earliest: int
    work: int


@dataclass(slots=True)
class Overload(Prune):
    """`tasks` unplaced tasks must do `work` inside [start, end], where the processors have only `free`."""

    rule: ClassVar[str] = "lemma-5"
    start: int
    end: int
    work: int
    free: int
    tasks: int
    shares: tuple[Share, ...]  # the largest few
    free_at: tuple[int, ...]  # of each processor


@dataclass(slots=True)
class OutOfOrder(Prune):
    """The child would start before `previous`, or with it although it comes first in the fixed order."""

    rule: ClassVar[str] = "start-order"
    previous: int
    previous_start: int


@dataclass(slots=True)
class Node:
    """A partial schedule: its parent's, and one placement more. The root has neither."""

    parent: int | None
    placement: Placement | None
    prune: Prune | None = None
    skipped: bool = False  # ruled out before it was placed

    @property
    def pruned_by(self) -> str | None:
        return None if self.prune is None else self.prune.rule


AnyNode = TypeVar("AnyNode", bound=Node)


@dataclass(frozen=True)
class SearchTree(Generic[AnyNode]):
    """The record of a depth-first search. `nodes` are in the order visited, and a node's id is its position."""

    instance: Instance
    processors: int
    outcome: Outcome
    schedule: Schedule | None
    placed_nodes: int
    nodes: tuple[AnyNode, ...] = field(repr=False)  # empty unless recorded

    def path(self, node: int) -> list[Placement]:
        """The placements from the root down to `node`."""
        placements = []
        current = self.nodes[node]
        while current.parent is not None and current.placement is not None:
            placements.append(current.placement)
            current = self.nodes[current.parent]
        return placements[::-1]


@dataclass(frozen=True)
class Trace(SearchTree[Node]):
    """Whether `processors` suffice, by BB/IIT with these pruning `rules`."""

    rules: frozenset[str]

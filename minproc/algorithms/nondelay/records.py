"""The record of a nondelay search: each start that was tried, and why each dead end is one."""

from dataclasses import dataclass
from itertools import dropwhile
from typing import ClassVar

from minproc.algorithms.partial import Placement
from minproc.algorithms.search.records import Node, Prune, SearchTree


@dataclass(slots=True)
class LeftBehind(Prune):
    """Task `delayed`, which this branch does not start now, must start by `latest`.

    Whichever tasks take the processors that are still free, none is free again before `next_chance`.
    """

    rule: ClassVar[str] = "left-behind"
    delayed: int
    latest: int
    next_chance: int


@dataclass(slots=True)
class SeenBefore(Prune):
    """The same tasks are left, at the same time and with processors busy as long, as at the failed `node`."""

    rule: ClassVar[str] = "seen-before"
    node: int
    time: int


@dataclass(slots=True)
class NondelayNode(Node):
    """A partial nondelay schedule.

    Tasks that start together are taken in one order only, so a node that takes a task also settles that the
    tasks `passed` over do not start at this time.
    """

    ready: tuple[int, ...] = ()  # before this start, most urgent first
    free: int = 0  # processors, before this start
    passed: tuple[int, ...] = ()
    twins: tuple[int, ...] = ()  # as long, with the same successors and no more urgent: not tried in its place

    @property
    def forced(self) -> bool:
        """Whether there was a processor for every ready task, so that never waiting left no choice."""
        return len(self.ready) <= self.free


@dataclass(frozen=True)
class NondelayTrace(SearchTree[NondelayNode]):
    """Whether a nondelay schedule exists on exactly `processors`."""

    def detour(self, node: int, earlier: int) -> list[Placement]:
        """The placements on the way to `earlier`, from where it parts from the way to `node`."""
        here, there = self.path(node), self.path(earlier)
        return [other for _, other in dropwhile(lambda pair: pair[0] == pair[1], zip(here, there, strict=True))]

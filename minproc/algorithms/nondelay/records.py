"""The record of a nondelay search: each start that was tried, and why each dead end is one."""

from dataclasses import dataclass, field
from itertools import dropwhile
from typing import ClassVar

from minproc.algorithms.partial import Placement
from minproc.algorithms.result import Outcome
from minproc.algorithms.search.records import MissedStart, Overload
from minproc.model import Instance, Schedule


@dataclass(slots=True)
class LeftBehind:
    """Task `delayed`, which this branch does not start now, must start by `latest`.

    Whichever tasks take the processors that are still free, none is free again before `next_chance`.
    """

    rule: ClassVar[str] = "left-behind"
    delayed: int
    latest: int
    next_chance: int


@dataclass(slots=True)
class SeenBefore:
    """The same tasks are left, at the same time and with processors busy as long, as at the failed `node`."""

    rule: ClassVar[str] = "seen-before"
    node: int
    time: int


DeadEnd = MissedStart | LeftBehind | Overload | SeenBefore


@dataclass(slots=True)
class NondelayStep:
    """A partial nondelay schedule: its parent's, and one start more. The root has neither.

    Tasks that start together are taken in one order only, so a step that takes a task also settles that the
    tasks `passed` over do not start at this time.
    """

    parent: int | None
    placement: Placement | None
    ready: tuple[int, ...] = ()  # before this start, most urgent first
    free: int = 0  # processors, before this start
    passed: tuple[int, ...] = ()
    twins: tuple[int, ...] = ()  # as long, with the same successors and no more urgent: not tried in its place
    dead_end: DeadEnd | None = None

    @property
    def forced(self) -> bool:
        """Whether there was a processor for every ready task, so that never waiting left no choice."""
        return len(self.ready) <= self.free


@dataclass(frozen=True)
class NondelayTrace:
    """Whether a nondelay schedule exists on exactly `processors`. A step's id is its position in `steps`."""

    instance: Instance
    processors: int
    outcome: Outcome
    schedule: Schedule | None
    placed_nodes: int
    steps: tuple[NondelayStep, ...] = field(repr=False)  # in the order visited

    def path(self, step: int) -> list[Placement]:
        """The placements from the root down to `step`."""
        placements = []
        current = self.steps[step]
        while current.parent is not None and current.placement is not None:
            placements.append(current.placement)
            current = self.steps[current.parent]
        return placements[::-1]

    def detour(self, step: int, earlier: int) -> list[Placement]:
        """The placements on the way to `earlier`, from where it parts from the way to `step`."""
        here, there = self.path(step), self.path(earlier)
        return [other for _, other in dropwhile(lambda pair: pair[0] == pair[1], zip(here, there, strict=True))]

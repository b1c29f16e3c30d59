"""A schedule under construction, shared by the heuristics and the search."""

from bisect import bisect_right, insort
from typing import NamedTuple

from minproc.model import Instance, Schedule


class Placement(NamedTuple):
    """A task put on a processor that was free from `free_from`."""

    task: int
    processor: int
    start: int
    free_from: int


class StartWindow(NamedTuple):
    """A task that is left cannot start before `earliest`, and must start by `latest`."""

    task: int
    earliest: int
    latest: int


def soonest_start(ready: int, *free_at: int | None) -> int:
    """When a task that is `ready` can start: it takes whichever processor is free first.

    A None among `free_at` stands for a processor that does not exist.

    >>> soonest_start(3, 9, 7), soonest_start(3, 9, None), soonest_start(8, 9, 7)
    (7, 9, 8)
    """
    return max(ready, min(time for time in free_at if time is not None))


class PartialSchedule:
    """Tasks appended to processors one at a time, with undo.

    A task of no duration is passed as soon as its predecessors are placed, so it is never `available`.
    """

    def __init__(self, instance: Instance, processors: int) -> None:
        self.instance = instance
        self.duration = instance.durations
        self.latest = instance.latest  # the paper's vmax
        self.earliest = list(instance.earliest)  # vmin; an available task's is after its predecessors' ends
        self.free_at = [0] * processors  # time[i]
        self.idle_budget = processors * instance.horizon - instance.work
        self.placements: list[Placement] = []
        # Tasks whose predecessors are all placed, most urgent first: least latest start, then input order.
        self.available: list[int] = []
        self.rank = [0] * len(instance)
        for rank, task in enumerate(sorted(range(len(instance)), key=self.latest.__getitem__)):
            self.rank[task] = rank
        self._ends = [0] * len(instance)
        self._waiting = [len(before) for before in instance.predecessors]
        self._opened_after: list[int] = []  # how many placements came before each processor that was added
        # The tasks that were available or passed from the start, and then those that each placement brought.
        self._released = [self._release([task for task, count in enumerate(self._waiting) if not count])]

    @property
    def complete(self) -> bool:
        return not self.available

    def first_free(self) -> tuple[int, int]:
        """The processor that is free first and when: the paper's l0 and tmin."""
        time = min(self.free_at)
        return self.free_at.index(time), time

    def open_processor(self) -> None:
        """Add a processor that has been free since time 0."""
        self.free_at.append(0)
        self._opened_after.append(len(self.placements))
        self.idle_budget += self.instance.horizon

    def place(self, task: int, processor: int) -> Placement:
        """Append an available task to a processor, as early as it can start there."""
        free_from = self.free_at[processor]
        start = max(free_from, self.earliest[task])
        self.available.remove(task)
        self.idle_budget -= start - free_from
        self.free_at[processor] = self._ends[task] = start + self.duration[task]
        self.placements.append(Placement(task, processor, start, free_from))
        self._released.append(self._release(self._freed_by(task)))
        return self.placements[-1]

    def undo(self) -> None:
        """Take the last placement back."""
        task, processor, start, free_from = self.placements.pop()
        for released in self._released.pop():
            if self.duration[released]:
                self.available.remove(released)
            else:
                self._hold_successors(released)
        self._hold_successors(task)
        self.free_at[processor] = free_from
        self.idle_budget += start - free_from
        insort(self.available, task, key=self.rank.__getitem__)

    def to_schedule(self) -> Schedule:
        """The finished schedule, checked."""
        assigned: list[int | None] = [None] * len(self.instance)
        processors, added = len(self.free_at), self._opened_after
        open_for = [processors] * len(self.instance)
        for index, placement in enumerate(self.placements):
            assigned[placement.task] = placement.processor
            open_for[placement.task] -= len(added) - bisect_right(added, index)
        starts = tuple(end - duration for end, duration in zip(self._ends, self.duration, strict=True))
        return Schedule(self.instance, processors, starts, tuple(assigned), open_for=tuple(open_for) if added else ())

    def _freed_by(self, task: int) -> list[int]:
        freed = []
        waiting = self._waiting
        for successor in self.instance.successors[task]:
            waiting[successor] -= 1
            if not waiting[successor]:
                freed.append(successor)
        return freed

    def _hold_successors(self, task: int) -> None:
        waiting = self._waiting
        for successor in self.instance.successors[task]:
            waiting[successor] += 1

    def _release(self, tasks: list[int]) -> list[int]:
        for task in tasks:  # grows as tasks of no duration are passed
            after = max(map(self._ends.__getitem__, self.instance.predecessors[task]), default=0)
            self.earliest[task] = max(after, self.instance.earliest[task])
            if self.duration[task]:
                insort(self.available, task, key=self.rank.__getitem__)
            else:
                self._ends[task] = self.earliest[task]
                tasks += self._freed_by(task)
        return tasks

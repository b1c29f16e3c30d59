"""Recorded placements played again, to say what a picture of each partial schedule needs."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import filterfalse
from typing import NamedTuple

from minproc.algorithms.partial import PartialSchedule, Placement, StartWindow
from minproc.model import Instance
from minproc.model.usage import Stretch, idle_stretches


class PlacementEffect(NamedTuple):
    """What the last placement brought about."""

    candidates: list[int]  # tasks whose predecessors are now all placed
    instants: list[tuple[int, int]]  # tasks of no duration that are now passed, each with its time
    idle: list[Stretch]  # idle time whose kind no later placement can alter


class Replay(PartialSchedule):
    """A partial schedule that also knows its idle time so far, the windows that are left, and who holds whom up.

    >>> from minproc.model import Task
    >>> instance = Instance((Task("A", 2), Task("B", 1, predecessors=("A",)), Task("C", 1, release=1)), deadline=9)
    >>> replay = Replay(instance, 2, [Placement(0, 0, 0, 0)])
    >>> replay.holder(1)
    Placement(task=0, processor=0, start=0, free_from=0)
    >>> replay.windows(2)
    [StartWindow(task=1, earliest=2, latest=8), StartWindow(task=2, earliest=1, latest=8)]
    >>> replay.advance(Placement(1, 1, 2, 0))
    >>> [(stretch.kind, stretch.start, stretch.end) for stretch in replay.change().idle]
    [('forced', 0, 1), ('inserted', 1, 2)]
    """

    def __init__(self, instance: Instance, processors: int, path: Iterable[Placement] = ()) -> None:
        super().__init__(instance, processors)
        self._placed: dict[int, Placement] = {}
        # By urgency, which puts each task after its predecessors if those of no duration lead among equals.
        instant = [task for task in instance.order if not instance.durations[task]]
        timed = [task for task, duration in enumerate(instance.durations) if duration]
        self._order = sorted([*instant, *timed], key=instance.latest.__getitem__)
        self._timed = len(timed)
        self._last_start = [0]  # the greatest start among the first k placements
        self._gaps: list[list[Placement]] = [[]]  # at each depth, the waits whose kind is still open
        self.changes = [self._effect(idle=[])]
        for placement in path:
            self.advance(placement)

    @property
    def left(self) -> int:
        """How many tasks are still to place."""
        return self._timed - len(self.placements)

    def advance(self, placement: Placement) -> None:
        """Make the placement, which must be of a candidate, as early as it can start on its processor."""
        self._placed[placement.task] = self.place(placement.task, placement.processor)
        self._last_start.append(max(self._last_start[-1], placement.start))
        gaps = [*self._gaps[-1], placement] if placement.start > placement.free_from else self._gaps[-1]
        # Once every processor is busy past a wait, no task can come to start in it.
        now = self.instance.horizon if self.complete else min(self.free_at)
        self._gaps.append([gap for gap in gaps if gap.start > now])
        idle = [stretch for gap in gaps if gap.start <= now for stretch in self._stretches(gap)]
        if self.complete:
            every = idle_stretches(self.to_schedule())
            idle += [stretch for stretch in every if stretch.start >= self.free_at[stretch.processor]]
        self.changes.append(self._effect(idle))

    def retreat(self) -> None:
        """Take the last placement back."""
        self.undo()
        self._placed.popitem()
        for stack in (self._last_start, self._gaps, self.changes):
            stack.pop()

    def change(self) -> PlacementEffect:
        """What the last placement brought about; with none, what holds from the start."""
        return self.changes[-1]

    def open_idle(self) -> list[Stretch]:
        """The idle time whose kind is not settled yet. It is inserted while a task is ready and not started so far."""
        return [stretch for gap in self._gaps[-1] for stretch in self._stretches(gap)]

    def holder(self, task: int) -> Placement | None:
        """The predecessor at whose end this candidate is ready; None if it is its release time that holds it."""
        ready, holding = self.earliest[task], [task]
        for held in holding:  # grows by tasks of no duration, which hand on what holds them
            for before in self.instance.predecessors[held]:
                if self._ends[before] == ready and before not in holding:
                    if self.duration[before]:
                        return self._placed[before]
                    holding.append(before)
        return None

    def windows(self, limit: int) -> list[StartWindow]:
        """Those of the `limit` most urgent tasks. A task that can no longer start in time has `earliest > latest`."""
        instance, ends, first_free = self.instance, self._ends.copy(), min(self.free_at)
        found: list[StartWindow] = []
        for task in filterfalse(self._placed.__contains__, self._order):
            if len(found) == limit:
                break
            start = max([instance.earliest[task], *map(ends.__getitem__, instance.predecessors[task])])
            if instance.durations[task]:
                start = max(start, first_free)
                found.append(StartWindow(task, start, instance.latest[task]))
            ends[task] = start + instance.durations[task]
        return found

    def later(self, limit: int) -> list[StartWindow]:
        """The windows of the most urgent tasks that are no candidates yet: with the candidates, up to `limit`."""
        room = limit - len(self.available)
        if room <= 0:
            return []
        return [window for window in self.windows(limit) if self._waiting[window.task]][:room]

    def _effect(self, idle: list[Stretch]) -> PlacementEffect:
        released = self._released[-1]
        instants = [(task, self._ends[task]) for task in released if not self.duration[task]]
        return PlacementEffect([task for task in released if self.duration[task]], instants, idle)

    def _stretches(self, gap: Placement) -> Iterator[Stretch]:
        _, processor, end, time = gap
        earliest = self.earliest
        recent = self.placements[bisect_right(self._last_start, time) - 1 :]
        waits = [(earliest[task], -start, task) for task, _, start, _ in recent if earliest[task] < start]
        if self.available:
            first = min(self.available, key=earliest.__getitem__)
            waits.append((earliest[first], -end, first))
        for ready, started, task in sorted(waits):
            until = min(-started, end)
            if until > max(ready, time):
                if ready > time:
                    yield Stretch("forced", processor, time, ready, None)
                yield Stretch("inserted", processor, max(ready, time), until, task)
                time = until
        if time < end:
            yield Stretch("forced", processor, time, end, None)

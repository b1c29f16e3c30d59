"""When a task can start in a partial schedule. Sentences, pictures and lessons all ask here."""

from collections.abc import Iterable
from itertools import filterfalse
from typing import NamedTuple

from minproc.algorithms.partial import PartialSchedule, Placement
from minproc.model import Instance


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


class Outlook(PartialSchedule):
    """A partial schedule that also knows the windows of the tasks that are left.

    >>> from minproc.model import Task
    >>> instance = Instance((Task("A", 2), Task("B", 3), Task("C", 1, predecessors=("B",))), deadline=9)
    >>> Outlook(instance, 1, [Placement(0, 0, 0, 0)]).windows(2)
    [StartWindow(task=1, earliest=2, latest=5), StartWindow(task=2, earliest=5, latest=8)]
    """

    def __init__(self, instance: Instance, processors: int, path: Iterable[Placement] = ()) -> None:
        super().__init__(instance, processors)
        self._placed: dict[int, Placement] = {}
        # By urgency, which puts each task after its predecessors if those of no duration lead among equals.
        instant = [task for task in instance.order if not instance.durations[task]]
        timed = [task for task, duration in enumerate(instance.durations) if duration]
        self._order = sorted([*instant, *timed], key=instance.latest.__getitem__)
        for placement in path:
            self.place(placement.task, placement.processor)

    def place(self, task: int, processor: int) -> Placement:
        self._placed[task] = super().place(task, processor)
        return self._placed[task]

    def undo(self) -> None:
        super().undo()
        self._placed.popitem()

    def windows(self, limit: int) -> list[StartWindow]:
        """Those of the `limit` most urgent tasks. A task that can no longer start in time has `earliest > latest`."""
        instance, ends, first_free = self.instance, self._ends.copy(), min(self.free_at)
        found: list[StartWindow] = []
        for task in filterfalse(self._placed.__contains__, self._order):
            if len(found) == limit:
                break
            start = max([instance.earliest[task], *map(ends.__getitem__, instance.predecessors[task])])
            if instance.durations[task]:
                start = soonest_start(start, first_free)
                found.append(StartWindow(task, start, instance.latest[task]))
            ends[task] = start + instance.durations[task]
        return found

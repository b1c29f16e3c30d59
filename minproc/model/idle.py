"""Idle time, told apart: inserted while a task was ready to start, or forced because none was."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from minproc.model.instance import Instance

if TYPE_CHECKING:
    from minproc.model.schedule import Schedule


class Idle(NamedTuple):
    """A stretch in which a processor (numbered from 0) does nothing."""

    processor: int
    start: int
    end: int
    ready_task: int | None  # a task that could have started at `start` instead

    @property
    def inserted(self) -> bool:
        return self.ready_task is not None


def idle_periods(
    schedule: "Schedule", until: int, priority: Sequence[int]
) -> Iterator[tuple[int, int, int, int | None]]:
    """The fields of each `Idle` up to `until`, by processor and time. Each names a ready task of top `priority`."""
    times, tasks = zip(*_ready_changes(schedule.instance, schedule.starts, priority), strict=True)
    for processor, gap_start, gap_end in _gaps(schedule, until):
        first, last = bisect_right(times, gap_start), bisect_right(times, gap_end - 1)
        for index, (start, end) in enumerate(pairwise([gap_start, *times[first:last], gap_end]), first - 1):
            yield processor, start, end, tasks[index]


def _ready_changes(
    instance: Instance, starts: Sequence[int], priority: Sequence[int]
) -> Iterator[tuple[int, int | None]]:
    """From each of these times on: of the tasks that are ready but not started, one of the highest priority."""
    waits = sorted(_waiting_tasks(instance, starts), reverse=True)
    waiting: list[tuple[int, int, int, int]] = []
    previous: int | None = -1
    for time in sorted({0, *(time for ready, start, _ in waits for time in (ready, start))}):
        while waits and waits[-1][0] == time:
            ready, start, task = waits.pop()
            heappush(waiting, (-priority[task], ready, -start, task))
        while waiting and starts[waiting[0][-1]] <= time:
            heappop(waiting)
        named = waiting[0][-1] if waiting else None
        if named != previous:
            yield time, named
        previous = named


def _waiting_tasks(instance: Instance, starts: Sequence[int]) -> list[tuple[int, int, int]]:
    """When it is ready, when it starts, and the task, for each task that does not start once it is ready."""
    ends = [0] * len(instance)
    waits = []
    for task in instance.order:
        ready = max([instance.tasks[task].release, *map(ends.__getitem__, instance.predecessors[task])])
        duration = instance.durations[task]
        # A task of no duration needs no processor, so it never holds its successors up.
        ends[task] = starts[task] + duration if duration else ready
        if duration and ready < starts[task]:
            waits.append((ready, starts[task], task))
    return waits


def _gaps(schedule: "Schedule", until: int) -> Iterator[tuple[int, int, int]]:
    """The processor, start and end of each stretch without a task, up to `until`, by when all tasks have ended."""
    runs: list[list[tuple[int, int]]] = [[] for _ in range(schedule.processors)]
    for start, end, processor in zip(schedule.starts, schedule.ends, schedule.assigned, strict=True):
        if processor is not None:
            runs[processor].append((start, end))
    for processor, run in enumerate(runs):
        free = 0
        for start, end in [*sorted(run), (until, until)]:
            if start > free:
                yield processor, free, start
            free = end

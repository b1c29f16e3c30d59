"""Waits with a purpose.

A *wait* is a moment at which a processor is free and a task is ready but does not start. It has a *purpose* if
starting that task then makes some task late, when what has started stays and the other tasks follow in the order
of their starts, each on the first free processor and as early as it can.
"""

from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush, heapreplace
from typing import NamedTuple

import numpy as np

from minproc.algorithms.best.kernels import kernels_ready
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.passes import NONDELAY, run_pass
from minproc.model import Schedule
from minproc.model.usage import idle_stretches
from minproc.runtime.control import Control

_MAX_WAITS_EXPLAINED = 500


class Purpose(NamedTuple):
    """If `task` started at `time`, `delayed` would start at `start`, after its `latest` start."""

    time: int
    task: int
    delayed: int
    start: int
    latest: int


class Wait(NamedTuple):
    """`processor` stands idle from its purpose's time until `end`."""

    processor: int
    end: int
    purpose: Purpose


def without_needless_waits(schedule: Schedule, control: Control | None = None) -> Schedule:
    """`schedule` on the same processors, changed until every wait has a purpose or `control` stops.

    A schedule that has no needless wait is returned as it is.

    >>> from minproc.model import Instance, Task
    >>> instance = Instance((Task("A", 3, 0, 9), Task("B", 1, 1, 2)))
    >>> without_needless_waits(Schedule(instance, 1, (5, 1), (0, 0))).starts
    (2, 1)
    """
    if schedule.is_nondelay:
        return schedule
    control, network = control or Control(), Network(schedule.instance)
    plan = _StartTimes(network, schedule.processors, schedule.starts)
    if (changed_at := plan.remove_wait(0, control)) is None:
        return schedule
    while changed_at is not None:
        since = changed_at
        changed_at = plan.remove_wait(since, control)
        # A change can take the purpose from an earlier wait, so the last pass is one from the start.
        if changed_at is None and since:
            changed_at = plan.remove_wait(0, control)
    return network.schedule(network.in_units(plan.starts), schedule.processors, schedule.instance)


def explained_waits(schedule: Schedule) -> list[Wait]:
    """The first few hundred stretches of inserted idle time in `schedule` that have a purpose, in order of time.

    >>> from minproc.model import Instance, Task
    >>> instance = Instance((Task("A", 3, 0, 9), Task("B", 1, 1, 2)))
    >>> explained_waits(Schedule(instance, 1, (2, 1), (0, 0)))
    [Wait(processor=0, end=1, purpose=Purpose(time=0, task=0, delayed=1, start=3, latest=1))]
    """
    plan = _StartTimes(Network(schedule.instance), schedule.processors, schedule.starts)
    inserted = (stretch for stretch in idle_stretches(schedule) if stretch.ready_task is not None)
    stretches = sorted(inserted, key=lambda stretch: stretch.start)[:_MAX_WAITS_EXPLAINED]
    tried = ((stretch, plan.starting(stretch.ready_task or 0, stretch.start)) for stretch in stretches)
    return [Wait(stretch.processor, stretch.end, found) for stretch, found in tried if isinstance(found, Purpose)]


class _StartTimes:
    """Start times in ticks, with each task of no length at the moment when it is ready."""

    def __init__(self, network: Network, processors: int, starts: Sequence[int]) -> None:
        self.network, self.processors = network, processors
        self._before: list[list[int]] = [[] for _ in starts]
        for tail, head in network.arcs.tolist():
            self._before[head].append(tail)
        self._move_to(starts)

    def _move_to(self, starts: Sequence[int]) -> None:
        instance, self.starts = self.network.instance, list(starts)
        self._ends, self._ready = [0] * len(starts), [0] * len(starts)
        for task in instance.order:
            self._ready[task] = self._ready_at(task, self._ends)
            if not instance.durations[task]:
                self.starts[task] = self._ready[task]
            self._ends[task] = self.starts[task] + instance.durations[task]
        self._order = sorted(instance.order, key=lambda task: (self.starts[task], instance.latest[task]))

    def remove_wait(self, since: int, control: Control) -> int | None:
        """Do without the first wait from `since` that has no purpose. Returns its time, or None if there is none."""
        for time, waiting in self._waits(since):
            starts = self._never_waiting_from(time, control)
            for task in waiting:
                if control.should_stop():
                    return None
                if starts is None and not isinstance(outcome := self.starting(task, time), Purpose):
                    starts = outcome
            if starts is not None:
                self._move_to(starts)
                return time
        return None

    def starting(self, task: int, time: int) -> list[int] | Purpose:
        """The start times if `task` starts at `time`, or else what goes wrong."""
        instance, starts, ends = self.network.instance, self.starts.copy(), self._ends.copy()
        durations, latest = instance.durations, instance.latest
        starts[task], ends[task] = time, time + durations[task]
        free_at = [end for start, end in zip(starts, ends, strict=True) if start <= time < end]
        free_at += [time] * (self.processors - len(free_at))
        heapify(free_at)
        for other in self._order:
            if starts[other] > time:
                start = self._ready_at(other, ends)
                if durations[other]:
                    start = max(start, free_at[0])
                    heapreplace(free_at, start + durations[other])
                if start > latest[other]:
                    return Purpose(time, task, other, start, latest[other])
                starts[other], ends[other] = start, start + durations[other]
        return starts

    def _ready_at(self, task: int, ends: list[int]) -> int:
        return max([self.network.instance.tasks[task].release, *map(ends.__getitem__, self._before[task])])

    def _waits(self, since: int) -> Iterator[tuple[int, list[int]]]:
        """The times at which a wait begins or its tasks change, each with the tasks that wait, most urgent first."""
        starts, ready, latest = self.starts, self._ready, self.network.instance.latest
        unstarted = self._order[::-1]
        running: list[int] = []
        for time in sorted({*ready, *self._ends, *starts}):
            while unstarted and starts[unstarted[-1]] <= time:
                heappush(running, self._ends[unstarted.pop()])
            while running and running[0] <= time:
                heappop(running)
            idle = time >= since and len(running) < self.processors
            if idle and (waiting := [task for task in unstarted if ready[task] <= time]):
                yield time, sorted(waiting, key=latest.__getitem__)

    def _never_waiting_from(self, time: int, control: Control) -> list[int] | None:
        """The start times if from `time` on the most urgent ready task always starts, provided that none is late."""
        network = self.network
        starts, latest, now = network.in_units(self.starts), network.due - network.duration, time // network.unit
        begun = starts <= now
        release = np.where(begun, starts, np.maximum(network.earliest, now))
        rule = NONDELAY.for_size(network.size) if kernels_ready(network.size, control.part(0)) else NONDELAY.plain
        found = run_pass(rule, np.where(begun, -1, latest), self.processors, network.duration, release, network.forward)
        return (found * network.unit).tolist() if (found <= latest).all() else None

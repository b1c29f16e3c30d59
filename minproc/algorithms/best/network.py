"""An instance as arrays for the inner loops, and the way back from start times to a checked schedule."""

import heapq
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from minproc.algorithms.best.passes import SERIAL, Arcs, run_pass
from minproc.algorithms.bounds.relaxation import Windows
from minproc.algorithms.bounds.routes import Kinds
from minproc.algorithms.horizons import time_unit
from minproc.model import Instance, Schedule, Task, precedence

_MAX_ARCS_REDUCED = 200_000  # beyond this, finding the implied arcs would hold up a stop


class Stage(NamedTuple):
    """Tasks that come after all of the stage before. If there are several, `network` has their durations and arcs."""

    tasks: list[int]
    network: "Network | None"


class Network:
    """Tasks by position, with times counted in `unit`s so that scaling an instance changes nothing."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.size = len(instance)
        self.unit = time_unit(instance)
        self.duration = self.in_units(instance.durations)
        self.earliest = self.in_units(instance.earliest)
        self.due = self.in_units(instance.latest) + self.duration  # the latest ends

    def in_units(self, ticks: Sequence[int]) -> np.ndarray:
        return np.array(ticks, dtype=np.int64) // self.unit

    @cached_property
    def arcs(self) -> np.ndarray:
        """Rows of a task and a successor."""
        before = self.instance.predecessors
        if self.instance.arc_count <= _MAX_ARCS_REDUCED:
            return np.array(precedence.essential_arcs(before, self.instance.order), np.int64).reshape(-1, 2)
        tasks = np.repeat(np.arange(self.size), [len(tails) for tails in before])
        return np.column_stack((np.fromiter(chain.from_iterable(before), np.int64), tasks))

    @property
    def has_one_window(self) -> bool:
        return not np.ptp(self.earliest) and not np.ptp(self.due)

    def kinds(self, due: np.ndarray) -> Kinds:
        """The tasks with these latest ends, and no arcs."""
        return Kinds(self.duration, self.earliest, due)

    def windows(self, due: np.ndarray) -> Windows:
        """The tasks with these latest ends, and only those arcs that the windows alone do not enforce."""
        before, after = self.arcs.T
        return Windows(self.duration, self.earliest, due, self.arcs[due[before] > self.earliest[after]])

    @cached_property
    def forward(self) -> Arcs:
        return self._by_tail(*self.arcs.T)

    @cached_property
    def backward(self) -> Arcs:
        return self._by_tail(*self.arcs.T[::-1])

    def _by_tail(self, tails: np.ndarray, heads: np.ndarray) -> Arcs:
        order = np.argsort(tails, kind="stable")
        first = np.searchsorted(tails[order], np.arange(self.size + 1))
        return Arcs(first, heads[order], np.bincount(heads, minlength=self.size))

    @cached_property
    def stages(self) -> list[Stage]:
        """The graph, cut wherever all tasks so far precede all the rest. Empty if there is no such place."""
        instance = self.instance
        if not 0 < instance.arc_count <= _MAX_ARCS_REDUCED:
            return []
        place = {task: index for index, task in enumerate(instance.order)}
        ancestors = [0] * self.size  # bit sets, by place
        for task in instance.order:
            for before in instance.predecessors[task]:
                ancestors[place[task]] |= ancestors[place[before]] | 1 << place[before]
        # For each task, the first place that is not an ancestor's. A cut lies where no later task has an earlier one.
        first_free = [(~bits & (bits + 1)).bit_length() - 1 for bits in ancestors]
        cuts = np.flatnonzero(np.minimum.accumulate(first_free[::-1])[::-1] == np.arange(self.size)).tolist()
        if cuts == [0]:
            return []
        parts = [list(instance.order[first:last]) for first, last in pairwise([*cuts, self.size])]
        return [Stage(tasks, self._part(tasks) if len(tasks) > 1 else None) for tasks in parts]

    def _part(self, tasks: list[int]) -> "Network":
        chosen = [self.instance.tasks[task] for task in tasks]
        names = {task.name for task in chosen}
        inner = (
            Task(task.name, task.duration, predecessors=tuple(filter(names.__contains__, task.predecessors)))
            for task in chosen
        )
        return Network(Instance(tuple(inner)))

    def in_order(self, priority: np.ndarray, processors: int) -> np.ndarray:
        """Start times from putting each task, least priority first, in the first gap that holds it."""
        return run_pass(SERIAL.for_size(self.size), priority, processors, self.duration, self.earliest, self.forward)

    def latest_ends(self, deadlines: Iterable[int]) -> np.ndarray:
        """Each task's deadline, brought forward to leave its successors time to meet theirs."""
        ends, duration = list(deadlines), self.duration.tolist()
        starts = [0] * self.size
        for task in reversed(self.instance.order):
            successors = self.instance.successors[task]
            ends[task] = min([ends[task], *map(starts.__getitem__, successors)])
            starts[task] = ends[task] - duration[task]
        return np.array(ends, dtype=np.int64)

    def processors_used(self, starts: np.ndarray) -> int:
        """The most tasks that run at once."""
        busy = self.duration > 0
        begun, ended = np.sort(starts[busy]), np.sort((starts + self.duration)[busy])
        running = np.arange(1, len(begun) + 1) - np.searchsorted(ended, begun, side="right")
        return int(running.max(initial=0))

    def schedule(self, starts: np.ndarray, processors: int, instance: Instance) -> Schedule:
        """A schedule of `instance`, which has these tasks."""
        assigned = {task: processor for processor, run in enumerate(self.runs(starts)) for task in run}
        ticks = (starts * self.unit).tolist()
        return Schedule(instance, processors, tuple(ticks), tuple(map(assigned.get, range(self.size))))

    def runs(self, starts: np.ndarray) -> list[list[int]]:
        """Each processor's tasks in order, when every task takes the lowest-numbered free processor."""
        begins, duration = starts.tolist(), self.duration.tolist()
        runs: dict[int, list[int]] = {}
        free = list(range(self.size))
        running: list[tuple[int, int]] = []
        for task in np.argsort(starts, kind="stable").tolist():
            while running and running[0][0] <= begins[task]:
                heapq.heappush(free, heapq.heappop(running)[1])
            if duration[task]:
                processor = heapq.heappop(free)
                runs.setdefault(processor, []).append(task)
                heapq.heappush(running, (begins[task] + duration[task], processor))
        return list(runs.values())

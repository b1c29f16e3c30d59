"""A partial nondelay schedule that moves from one decision to the next, and back."""

from bisect import bisect_left, insort
from collections.abc import Hashable

from minproc.algorithms.best.network import Network
from minproc.algorithms.partial import Placement
from minproc.model import Schedule


class RankedTasks:
    """An instance's tasks by rank, the most urgent first, so that a set of tasks is the bits of a number."""

    def __init__(self, network: Network) -> None:
        self.network = network
        instance = network.instance
        self.position = sorted(range(len(instance)), key=instance.latest.__getitem__)
        rank = {task: number for number, task in enumerate(self.position)}
        self.duration = [instance.durations[task] for task in self.position]
        self.release = [instance.tasks[task].release for task in self.position]
        self.latest = [instance.latest[task] for task in self.position]
        self.before: list[list[int]] = [[] for _ in rank]
        self.after: list[list[int]] = [[] for _ in rank]
        for tail, head in network.arcs.tolist():
            self.before[rank[head]].append(rank[tail])
            self.after[rank[tail]].append(rank[head])
        # Ready tasks of one length and with the same successors can trade places, so the more urgent goes first.
        kinds: dict[Hashable, int] = {}
        self.kind = [
            kinds.setdefault((duration, *sorted(after)), len(kinds))
            for duration, after in zip(self.duration, self.after, strict=True)
        ]


def members(tasks: int) -> list[int]:
    """The ranks in a set, the most urgent first."""
    ranks = []
    while tasks:
        ranks.append(most_urgent(tasks))
        tasks &= tasks - 1
    return ranks


def most_urgent(tasks: int) -> int:
    return (tasks & -tasks).bit_length() - 1


class NondelayState:
    """Stands at `now`, the next time at which a processor is free and a task is ready. Times are ticks."""

    def __init__(self, tasks: RankedTasks, processors: int) -> None:
        self.tasks = tasks
        size = len(tasks.duration)
        self.now = 0
        self.left = sum(1 << task for task in range(size) if tasks.duration[task])
        self.ready = 0
        self.passed = 0  # ready tasks that will not start at `now`
        self.free_at = [0] * processors
        self.ends = [0] * size
        self.placements: list[Placement] = []
        self._last_on = [0] * processors
        self._unplaced_before = [len(before) for before in tasks.before]
        self._upcoming: list[tuple[int, int]] = []  # minus the time at which a task will be ready, and the task
        self._trail: list[tuple] = []
        self._schedule_arrivals([task for task in range(size) if not tasks.before[task]], [], [])
        self._advance()

    @property
    def free(self) -> int:
        now = self.now
        return len([time for time in self.free_at if time <= now])

    def key(self) -> Hashable:
        """All that the future depends on, while no task is passed over."""
        now, after, size = self.now, self.tasks.after, len(self.ends) + 1
        running = [
            end * size + (task + 1 if after[task] else 0)
            for end, task in zip(self.free_at, self._last_on, strict=True)
            if end > now
        ]
        return now, self.left, *sorted(running)

    def start(self, task: int, passed: int) -> None:
        """Start a ready task on the first free processor, and move on to the next decision."""
        now, free_at = self.now, self.free_at
        processor = 0
        while free_at[processor] > now:
            processor += 1
        before = (now, self.left, self.ready, self.passed, free_at[processor], self._last_on[processor])
        self.placements.append(Placement(self.tasks.position[task], processor, now, free_at[processor]))
        free_at[processor] = self.ends[task] = now + self.tasks.duration[task]
        self._last_on[processor] = task
        self.left ^= 1 << task
        self.ready ^= 1 << task
        self.passed = passed
        placed: list[int] = []
        arrivals: list[tuple[int, int]] = []
        if self.tasks.after[task]:
            self._schedule_arrivals(self._freed_by(task, placed), placed, arrivals)
        self._trail.append((before, placed, arrivals, self._advance()))

    def undo(self) -> None:
        before, placed, arrivals, arrived = self._trail.pop()
        processor = self.placements.pop().processor
        self.now, self.left, self.ready, self.passed, self.free_at[processor], self._last_on[processor] = before
        self._upcoming.extend(reversed(arrived))
        for entry in arrivals:
            del self._upcoming[bisect_left(self._upcoming, entry)]
        for task in placed:
            for successor in self.tasks.after[task]:
                self._unplaced_before[successor] += 1

    def to_schedule(self) -> Schedule:
        """The finished schedule, checked."""
        tasks = self.tasks
        starts = [0] * len(self.ends)
        for task, end in enumerate(self.ends):
            starts[tasks.position[task]] = end - tasks.duration[task]
        processor_of = {placement.task: placement.processor for placement in self.placements}
        assigned = tuple(map(processor_of.get, range(len(starts))))
        return Schedule(tasks.network.instance, len(self.free_at), tuple(starts), assigned)

    def _freed_by(self, task: int, placed: list[int]) -> list[int]:
        placed.append(task)
        freed, unplaced_before = [], self._unplaced_before
        for successor in self.tasks.after[task]:
            unplaced_before[successor] -= 1
            if not unplaced_before[successor]:
                freed.append(successor)
        return freed

    def _schedule_arrivals(self, freed: list[int], placed: list[int], arrivals: list[tuple[int, int]]) -> None:
        """Note when tasks whose predecessors are all placed will be ready. One of no length happens then."""
        tasks = self.tasks
        while freed:
            task = freed.pop()
            ready_at = max([tasks.release[task], *map(self.ends.__getitem__, tasks.before[task])])
            if tasks.duration[task]:
                arrivals.append((-ready_at, task))
                insort(self._upcoming, arrivals[-1])
            else:
                self.ends[task] = ready_at
                freed += self._freed_by(task, placed)

    def _advance(self) -> list[tuple[int, int]]:
        upcoming, arrived = self._upcoming, []
        if self.left:
            now = max(min(self.free_at), self.now if self.ready else -upcoming[-1][0])
            if now > self.now:
                self.now, self.passed = now, 0
            while upcoming and -upcoming[-1][0] <= now:
                arrived.append(upcoming.pop())
                self.ready |= 1 << arrived[-1][1]
        return arrived

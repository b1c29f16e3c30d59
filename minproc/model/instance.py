"""One model for release times and deadlines (MPRD), precedence (MPPC) and their mix."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from minproc.model import precedence, validation
from minproc.model.bidi import isolated
from minproc.model.errors import InputError
from minproc.model.timescale import Number, TimeScale, decimal_places


@dataclass(frozen=True)
class Task:
    """A task. Times are whole ticks; its instance's `scale` says what a tick is (by default, one unit).

    Arcs and JSON output use the `name`. Charts and sentences show the `label` instead, if there is one.
    Like an instance's name, a label does not count in `==`.
    """

    name: str
    duration: int
    release: int = 0
    deadline: int | None = None
    predecessors: tuple[str, ...] = ()
    label: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        names = (self.predecessors,) if isinstance(self.predecessors, str) else self.predecessors
        object.__setattr__(self, "predecessors", tuple(dict.fromkeys(names)))


@dataclass(frozen=True, repr=False)
class Instance:
    """Tasks that can be scheduled, given enough processors. Anything else raises `InputError`.

    Derived tuples are indexed by a task's position in `tasks`, and hold ticks.

    >>> instance = Instance((Task("A", 2), Task("B", 3, predecessors=("A",)), Task("C", 1)))
    >>> instance.horizon, instance.earliest, instance.latest
    (5, (0, 2, 0), (0, 2, 4))
    """

    tasks: tuple[Task, ...]
    deadline: int | None = None  # the overall deadline, if the user chose one
    scale: TimeScale = field(default_factory=TimeScale)
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "tasks", tuple(self.tasks))
        validation.validate(self)

    def __len__(self) -> int:
        return len(self.tasks)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {len(self)} tasks, {self.arc_count} arcs, {self.kind}>"

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(task.name for task in self.tasks)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """What people read for each task: its label or else its name, and both where two would read alike.

        One with right-to-left letters is isolated, so that it can stand in any sentence.

        >>> Instance((Task("1", 2, label="Check"), Task("2", 1, label="Check"), Task("3", 1, label="Cut"))).labels
        ('Check (1)', 'Check (2)', 'Cut')
        """
        counts = Counter(task.label or task.name for task in self.tasks)
        return tuple(
            isolated(f"{task.label} ({task.name})" if counts[task.label] > 1 else task.label or task.name)
            for task in self.tasks
        )

    @cached_property
    def has_labels(self) -> bool:
        return any(task.label for task in self.tasks)

    @cached_property
    def durations(self) -> tuple[int, ...]:
        return tuple(task.duration for task in self.tasks)

    @cached_property
    def work(self) -> int:
        return sum(self.durations)

    @cached_property
    def arc_count(self) -> int:
        return sum(len(task.predecessors) for task in self.tasks)

    @cached_property
    def predecessors(self) -> tuple[tuple[int, ...], ...]:
        position = {name: index for index, name in enumerate(self.names)}
        # Unknown names are passed over here so that validation can report them along with any cycle.
        return tuple(tuple([position[name] for name in task.predecessors if name in position]) for task in self.tasks)

    @cached_property
    def successors(self) -> tuple[tuple[int, ...], ...]:
        return precedence.reverse(self.predecessors)

    @cached_property
    def order(self) -> tuple[int, ...]:
        """Tasks, each after its predecessors."""
        return precedence.topological_order(self.predecessors, self.successors)

    @cached_property
    def earliest(self) -> tuple[int, ...]:
        """Each task's earliest start, the paper's vmin."""
        ends = [0] * len(self)
        for task in self.order:
            after = max(map(ends.__getitem__, self.predecessors[task]), default=0)
            ends[task] = max(after, self.tasks[task].release) + self.durations[task]
        return tuple(end - duration for end, duration in zip(ends, self.durations, strict=True))

    @cached_property
    def earliest_end(self) -> int:
        """When the critical path ends: no number of processors finishes sooner."""
        return max(start + duration for start, duration in zip(self.earliest, self.durations, strict=True))

    @cached_property
    def horizon(self) -> int:
        """The time T by which every task must end."""
        if self.deadline is not None:
            return self.deadline
        return max(self.earliest_end, *(task.deadline or 0 for task in self.tasks))

    @cached_property
    def latest(self) -> tuple[int, ...]:
        """Each task's latest start, the paper's vmax."""
        starts = [0] * len(self)
        for task in reversed(self.order):
            end = min(map(starts.__getitem__, self.successors[task]), default=self.horizon)
            deadline = self.tasks[task].deadline
            starts[task] = (end if deadline is None else min(end, deadline)) - self.durations[task]
        return tuple(starts)

    @cached_property
    def has_deadlines(self) -> bool:
        """Whether any task has a deadline of its own."""
        return any(task.deadline is not None for task in self.tasks)

    @property
    def kind(self) -> Literal["MPRD", "MPPC", "mixed"]:
        if not self.arc_count:
            return "MPRD"
        return "mixed" if self.has_deadlines or any(task.release for task in self.tasks) else "MPPC"

    def chain_to(self, task: int) -> list[int]:
        """The chain of tasks, ending in `task`, that sets its earliest start."""
        chain = [task]
        while self.earliest[task] > self.tasks[task].release:
            task = max(self.predecessors[task], key=lambda u: self.earliest[u] + self.durations[u])
            chain.append(task)
        return chain[::-1]

    @cached_property
    def critical_path(self) -> tuple[int, ...]:
        """One chain that ends at `earliest_end`."""
        last = max(range(len(self)), key=lambda u: self.earliest[u] + self.durations[u])
        return tuple(self.chain_to(last))

    def with_deadline(self, deadline: Number | None) -> "Instance":
        """The same tasks with an overall `deadline` in the user's units or as a clock time, or with none.

        One that is no time, or that no number of processors can meet, raises `InputError`.

        >>> Instance((Task("A", 2),)).with_deadline(5).latest
        (3,)
        """
        if deadline is None:
            return replace(self, deadline=None)
        number = self.scale.parse(deadline)
        finer = self._with_decimals(decimal_places(number))
        return replace(finer, deadline=int(number.scaleb(finer.scale.decimals)))

    def windows_version(self) -> "Instance":
        """The instance without arcs: each task is released at its earliest start and due at its latest end.

        >>> Instance((Task("A", 2), Task("B", 3, predecessors=("A",)))).windows_version().tasks[1].release
        2
        """
        tasks = (
            replace(task, release=first, deadline=last + task.duration, predecessors=())
            for task, first, last in zip(self.tasks, self.earliest, self.latest, strict=True)
        )
        return replace(self, tasks=tuple(tasks))

    def postponed(self, ticks: int) -> "Instance":
        """Every deadline, the horizon too, put back by `ticks`, but not beyond the last time there is."""
        if not isinstance(ticks, int):
            raise InputError("Deadlines move by a whole number of ticks.")
        last = self.scale.last_tick
        tasks = (
            task if task.deadline is None else replace(task, deadline=min(task.deadline + ticks, last))
            for task in self.tasks
        )
        return replace(self, tasks=tuple(tasks), deadline=min(self.horizon + ticks, last))

    def _with_decimals(self, decimals: int) -> "Instance":
        if decimals <= self.scale.decimals:
            return self
        scale = replace(self.scale, decimals=decimals)
        factor = 10 ** (decimals - self.scale.decimals)
        tasks = (
            replace(
                task,
                duration=task.duration * factor,
                release=task.release * factor,
                deadline=task.deadline and task.deadline * factor,
            )
            for task in self.tasks
        )
        return Instance(tuple(tasks), self.deadline and self.deadline * factor, scale, self.name)

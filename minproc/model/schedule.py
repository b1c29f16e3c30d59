"""A schedule that has passed the checker: there is no other way to make one."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from minproc.model.bidi import without_isolates
from minproc.model.checker import violations
from minproc.model.errors import ScheduleError
from minproc.model.idle import Idle, idle_periods
from minproc.model.instance import Instance


@dataclass(frozen=True)
class Schedule:
    """A schedule of `instance` on `processors`, checked as it is made: a fault raises `ScheduleError`.

    For each task in input order, `starts` has its start in ticks, and `assigned` its processor, numbered from 0, or
    None if it takes no time. In Jupyter it shows as a chart.

    >>> from minproc.model import Task
    >>> Schedule(Instance((Task("A", 2), Task("B", 1)), deadline=4), 1, (0, 3), (0, 0)).is_nondelay
    False
    """

    instance: Instance
    processors: int
    starts: tuple[int, ...] = field(repr=False)
    assigned: tuple[int | None, ...] = field(repr=False)  # None for a task of no duration
    # How many processors were open when each task was placed, if some were opened part-way through.
    open_for: tuple[int, ...] = field(default=(), repr=False, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "starts", tuple(self.starts))
        object.__setattr__(self, "assigned", tuple(self.assigned))
        if faults := violations(self.instance, self.processors, self.starts, self.assigned):
            raise ScheduleError("\n".join(faults))

    @cached_property
    def ends(self) -> tuple[int, ...]:
        return tuple(start + time for start, time in zip(self.starts, self.instance.durations, strict=True))

    @property
    def makespan(self) -> int:
        """When the last task ends, in ticks."""
        return max(self.ends)

    @property
    def utilisation(self) -> float:
        """The share of the processors' time up to the horizon that is spent on tasks."""
        capacity = self.processors * self.instance.horizon
        return self.instance.work / capacity if capacity else 0.0

    @cached_property
    def idle(self) -> tuple[Idle, ...]:
        periods = idle_periods(self, self.instance.horizon, priority=[0] * len(self.starts))
        return tuple(map(Idle._make, periods))

    @property
    def is_nondelay(self) -> bool:
        """Whether no processor ever stands idle while a task is ready to start."""
        return not any(period.inserted for period in self.idle)

    def tasks_by_processor(self) -> dict[int | None, list[int]]:
        """Each used processor's tasks in order of start; last, under None, the tasks that take no processor."""
        tasks: dict[int | None, list[int]] = {processor: [] for processor in (*range(self.processors), None)}
        for task in sorted(range(len(self.starts)), key=self.starts.__getitem__):
            tasks[self.assigned[task]].append(task)
        return {processor: run for processor, run in tasks.items() if run}

    def rows(self) -> list[dict[str, Any]]:
        """One row a task, in input order and in the user's names and units; processors count from 1.

        An instance with clock times gets `start_clock` and `end_clock` beside the numbers, and one with labels gets
        `label`.

        >>> from minproc.model import Task
        >>> Schedule(Instance((Task("A", 2),)), 1, (0,), (0,)).rows()
        [{'task': 'A', 'processor': 1, 'start': 0, 'end': 2}]
        """
        instance, scale = self.instance, self.instance.scale
        rows = []
        for task, (start, end, on) in enumerate(zip(self.starts, self.ends, self.assigned, strict=True)):
            row = {
                "task": instance.names[task],
                "processor": None if on is None else on + 1,
                "start": scale.number(start),
                "end": scale.number(end),
            }
            if scale.origin is not None:
                row |= {"start_clock": scale.moment(start), "end_clock": scale.moment(end)}
            if instance.has_labels:
                row["label"] = without_isolates(instance.labels[task])
            rows.append(row)
        return rows

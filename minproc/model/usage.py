"""What a schedule does with its processors' time, as pictures and sums tell it."""

from collections import Counter
from typing import Literal, NamedTuple

from minproc.model.idle import idle_periods
from minproc.model.instance import Instance
from minproc.model.schedule import Schedule

IdleKind = Literal["inserted", "forced", "opened-late"]
_FAR = 10  # a deadline beyond this many times the time in use only stands for "none"


class Stretch(NamedTuple):
    """Idle time of one kind. An inserted stretch names a task that could have started there instead."""

    kind: IdleKind
    processor: int
    start: int
    end: int
    ready_task: int | None


class Usage(NamedTuple):
    """The processors' time from 0 to `end`: the share that is `busy`, and the idle ticks of each kind."""

    end: int
    busy: float
    idle: Counter[IdleKind]


def time_in_use(instance: Instance, used: int) -> int:
    """Up to when to draw and count, if the work ends at `used`: the horizon, but far-off deadlines are left out.

    >>> from minproc.model import Task
    >>> [time_in_use(Instance((Task("A", 2, deadline=5), Task("B", 2, deadline=due))), 4) for due in (9, 9999)]
    [9, 5]
    """
    if not used or instance.horizon <= _FAR * used:
        return instance.horizon
    ends = (latest + duration for latest, duration in zip(instance.latest, instance.durations, strict=True))
    return max([used, *(end for end in ends if end <= _FAR * used)])


def usage(schedule: Schedule) -> Usage:
    """The sums of `idle_stretches`, and the share of the same time that is work."""
    end = time_in_use(schedule.instance, schedule.makespan)
    idle: Counter[IdleKind] = Counter()
    for stretch in idle_stretches(schedule):
        idle[stretch.kind] += stretch.end - stretch.start
    return Usage(end, schedule.instance.work / (schedule.processors * end or 1), idle)


def idle_stretches(schedule: Schedule) -> list[Stretch]:
    """The idle time within the time in use, by processor and time.

    It is inserted only while a task is ready that could have been put on that processor. A processor that was
    opened late has a kind of its own for the rest of the time before its first task, and for any time in which
    only tasks are ready that were placed before it was opened. All other idle time is forced.
    """
    instance = schedule.instance
    open_for = schedule.open_for or (schedule.processors,) * len(instance)
    at_first = min((count for count, time in zip(open_for, instance.durations, strict=True) if time), default=0)
    stretches: list[Stretch] = []
    leading = False  # before the first task of a processor that was opened late
    previous = None
    until = time_in_use(instance, schedule.makespan)
    for processor, start, end, task in idle_periods(schedule, until, priority=open_for):
        same_gap = previous == (processor, start)
        previous = processor, end
        if not same_gap:
            leading = processor >= at_first and start == 0
        if task is not None and processor < open_for[task]:
            stretches.append(Stretch("inserted", processor, start, end, task))
            continue
        kind: IdleKind = "opened-late" if leading or task is not None else "forced"
        if same_gap and stretches[-1].kind == kind:
            start = stretches.pop().start
        stretches.append(Stretch(kind, processor, start, end, None))
    return stretches

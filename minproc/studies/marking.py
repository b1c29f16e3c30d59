"""Marking a schedule that someone hands in: every rule that it breaks, each with its row."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from heapq import heappop, heappush
from math import ceil, floor

from minproc.formats.schedules.given import Booking, Given, folded
from minproc.formats.syntax.quoting import quoted
from minproc.model import Fault, Instance, Schedule
from minproc.model.idle import Idle
from minproc.model.limits import MAX_DECIMALS
from minproc.model.timescale import MICROSECONDS_IN

YOURS = "Yours"  # its name beside the algorithms
_MAX_NAMED = 3


@dataclass(frozen=True)
class Marked:
    """There is a `schedule` only if there are no `faults`. Its starts are rounded down to whole ticks."""

    faults: tuple[Fault, ...]
    processors: tuple[str, ...]  # their names
    makespan: Fraction
    schedule: Schedule | None = None
    rounded: bool = False

    @property
    def is_nondelay(self) -> bool:
        # Where no processor waits, every task starts at a release or an end, and so at a whole tick.
        return self.schedule is not None and not self.rounded and self.schedule.is_nondelay

    @property
    def first_wait(self) -> Idle | None:
        """The first time that a processor is idle while a task is ready; None also if rounding may have moved it."""
        idle = self.schedule.idle if self.schedule and not self.rounded else ()
        return min((period for period in idle if period.inserted), key=lambda period: period.start, default=None)


def exact_moment(instance: Instance, ticks: Fraction | int) -> str:
    """Like the scale's `moment`, for a time that may fall between two ticks."""
    scale = instance.scale
    units = Fraction(ticks, 10**scale.decimals)
    if scale.origin is not None and 0 <= ticks <= scale.last_tick:
        return replace(scale, unit="ms", decimals=3).moment(round(units * MICROSECONDS_IN[scale.unit]))
    if scale.origin is not None and -MICROSECONDS_IN["d"] < units * MICROSECONDS_IN[scale.unit] < 0:
        clock = replace(scale, unit="ms", decimals=3, dated=True).moment(round(units * MICROSECONDS_IN[scale.unit]))
        return clock if scale.dated else clock.partition(" ")[2]
    return replace(scale, decimals=MAX_DECIMALS).text(round(units * 10**MAX_DECIMALS))


def mark(instance: Instance, given: Given, open_ended: bool = False) -> Marked:
    """Check the rows of `given` against `instance`. It raises nothing.

    A task of no duration needs no processor, and without a row it happens once it is ready.
    If `open_ended`, as for a least makespan, only a deadline that the user gave limits the end.

    >>> from minproc import Task
    >>> from minproc.formats.schedules.reading import read_schedule
    >>> two = Instance([Task("A", 2), Task("B", 2)], deadline=4)
    >>> print(*mark(two, read_schedule(b"task,processor,start\\nA,Ann,0\\nB,Ann,1\\n", two)).faults)
    row 3: 'B' starts at 1 on 'Ann', before 'A' (row 2) ends at 2.
    """
    marker = _Marker(instance, given, open_ended and instance.deadline is None)
    rows = {booking.place: index for index, booking in enumerate(given.bookings)}
    faults = sorted(marker.faults(), key=lambda fault: rows.get(fault.place, len(rows)))
    makespan = max(marker.ends.values(), default=Fraction())
    marked = Marked(tuple(faults), tuple(marker.processors.values()), makespan)
    if faults:
        return marked
    starts = [marker.ends[task] - duration for task, duration in enumerate(instance.durations)]
    number = {key: index for index, key in enumerate(marker.processors)}
    assigned = [
        number[folded(marker.first[task].processor)] if duration else None
        for task, duration in enumerate(instance.durations)
    ]
    if marker.endless:
        instance = replace(instance, deadline=ceil(makespan))
    # Every rule compares whole ticks, so rounding all starts down breaks none.
    schedule = Schedule(instance, len(number), tuple(map(floor, starts)), tuple(assigned))
    rounded = any(start.denominator > 1 for start, time in zip(starts, instance.durations, strict=True) if time)
    return replace(marked, schedule=schedule, rounded=rounded)


def _natural(name: str) -> list[tuple[int, str]]:
    return [(len(part) * (index % 2), part) for index, part in enumerate(re.split(r"(\d+)", name.casefold()))]


class _Marker:
    def __init__(self, instance: Instance, given: Given, endless: bool) -> None:
        self.instance, self.given, self.endless = instance, given, endless
        self._known = [booking for booking in given.bookings if len(booking.tasks) == 1]
        self._busy = [booking for booking in self._known if instance.durations[booking.tasks[0]]]
        self.first = {booking.tasks[0]: booking for booking in reversed(self._known)}
        names = {folded(booking.processor): booking.processor for booking in reversed(self._busy) if booking.processor}
        if given.claims:
            names = {str(number): str(number) for number in range(1, given.claims.processors + 1)}
        self.processors = dict(sorted(names.items(), key=lambda item: _natural(item[0])))
        self.ends: dict[int, Fraction] = {}
        for task in instance.order:
            start = self.first[task].start if task in self.first else None
            if start is not None:
                self.ends[task] = start + instance.durations[task]
            elif not instance.durations[task]:
                before = (self.ends[other] for other in instance.predecessors[task] if other in self.ends)
                self.ends[task] = max([Fraction(instance.tasks[task].release), *before])

    def faults(self) -> Iterator[Fault]:
        for booking in self.given.bookings:
            yield from (Fault(message, booking.place) for message in self._row_faults(booking))
        yield from self._overlaps()
        for task, duration in enumerate(self.instance.durations):
            if duration and task not in self.first:
                yield Fault(f"{self._name(task)} is missing from the schedule.")
            elif not duration and (task not in self.first or self.first[task].start is None):
                yield from map(Fault, self._lateness(task, self.ends[task]))

    def _name(self, task: int) -> str:
        return quoted(self.instance.labels[task])

    def _with_row(self, task: int) -> str:
        return f"{self._name(task)} ({self.first[task].place})" if task in self.first else self._name(task)

    def _at(self, ticks: Fraction | int) -> str:
        return exact_moment(self.instance, ticks)

    def _row_faults(self, booking: Booking) -> Iterator[str]:
        if len(booking.tasks) > 1:
            choices = " or ".join(map(self._name, booking.tasks[:_MAX_NAMED]))
            yield f"{quoted(booking.name)} could be any of {len(booking.tasks):,} tasks. Write it like {choices}."
            return
        if not booking.tasks:
            yield f"There is no task {quoted(booking.name)}." if booking.name else "The row names no task."
            return
        (task,) = booking.tasks
        name, duration = self._name(task), self.instance.durations[task]
        if self.first[task] is not booking:
            yield f"{name} is in {self.first[task].place} already. A task runs once, without a break."
        if duration and not booking.processor:
            yield f"{name} has no processor."
        elif duration and folded(booking.processor) not in self.processors:
            count = len(self.processors)
            has = f"processors 1 to {count:,}" if count > 1 else "only processor 1" if count else "no processors"
            yield f"{name} is on processor {quoted(booking.processor)}, but the answer has {has}."
        if booking.start is not None:
            yield from self._time_faults(task, booking.start, booking)
        elif duration:
            yield f"{name} has no start."

    def _time_faults(self, task: int, start: Fraction, booking: Booking) -> Iterator[str]:
        at, name, given = self._at, self._name(task), self.instance.tasks[task]
        end = start + given.duration
        if start < given.release:
            yield f"{name} starts at {at(start)}, before its release at {at(given.release)}."
        for stated in dict.fromkeys((booking.end, booking.clocks[1])):
            if stated is not None and stated != end:
                yield f"{name} is said to end at {at(stated)}, but from {at(start)} it takes until {at(end)}."
        if (clock := booking.clocks[0]) is not None and clock != start:
            yield f"{name} starts at {at(start)} by its number, but at {at(clock)} by its clock time."
        yield from self._lateness(task, end)
        for other in self.instance.predecessors[task]:
            if self.ends.get(other, start) > start:
                before = f"its predecessor {self._with_row(other)} ends at {at(self.ends[other])}"
                yield f"{name} starts at {at(start)}, before {before}."

    def _lateness(self, task: int, end: Fraction) -> Iterator[str]:
        instance, late = self.instance, f"{self._name(task)} ends at {self._at(end)}"
        deadline = instance.tasks[task].deadline
        horizon = instance.scale.last_tick if self.endless else instance.horizon
        if deadline is not None and end > deadline:
            yield f"{late}, after its deadline of {self._at(deadline)}."
        elif end > horizon:
            yield f"{late}, but everything must end by {self._at(horizon)}."

    def _overlaps(self) -> Iterator[Fault]:
        runs = defaultdict(list)
        for booking in self._busy:
            if booking.processor and booking.start is not None:
                runs[folded(booking.processor)].append((booking.start, booking))
        for run in runs.values():
            running: list[tuple[Fraction, str, int]] = []
            for start, booking in sorted(run, key=lambda entry: entry[0]):
                while running and running[0][0] <= start:
                    heappop(running)
                (task,) = booking.tasks
                if running:
                    others = [
                        f"{self._name(other)} ({place}) ends at {self._at(end)}"
                        for end, place, other in running[:_MAX_NAMED]
                    ]
                    if len(running) > _MAX_NAMED:
                        others.append(f"{len(running) - _MAX_NAMED:,} more end")
                    opening = f"{self._name(task)} starts at {self._at(start)} on {quoted(booking.processor)}"
                    yield Fault(f"{opening}, before {' and before '.join(others)}.", booking.place)
                heappush(running, (start + self.instance.durations[task], booking.place, task))

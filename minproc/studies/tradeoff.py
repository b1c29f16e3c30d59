"""What does one processor fewer cost in time? The staircase of the fewest processors against the deadline."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from minproc.algorithms.best.gap import Gap
from minproc.algorithms.best.kernels import kernels_ready
from minproc.algorithms.best.least_time import TimeGap, delay_axis, makespan_axis
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.processors import ProcessorGap
from minproc.model import Instance, Schedule
from minproc.model.proof import Proof
from minproc.model.proof_checker import checked
from minproc.runtime import budgets
from minproc.runtime.control import Control, Progress

_MAX_COUNTS = 25
_NEAR_COUNTS = 4  # just below the count that the instance's own horizon needs
_NEAR_WEIGHT = 8  # how many times longer one of those is searched than any other


class Point(NamedTuple):
    """The least `time` found for this many processors, and the proven `bound` on it, in ticks."""

    processors: int
    time: int
    bound: int
    schedule: Schedule  # of the instance with that deadline or delay

    @property
    def proven(self) -> bool:
        return self.time == self.bound


@dataclass(frozen=True)
class TradeOff:
    """Points by falling processors; neither their times nor their bounds ever fall.

    The axis is the overall deadline or, where tasks have their own, the delay of every deadline.
    """

    axis: Literal["deadline", "delay"]
    points: tuple[Point, ...]  # the first has the fewest processors found at the start of the axis
    least_processors: int  # the proven bound on the processors at the start of the axis
    proof: Proof | None = None  # of the bound on the processors for the deadlines as they stand, once the work ends

    def current(self, instance: Instance) -> Point:
        """The fewest processors found for the deadlines of `instance` as they stand."""
        allowed = instance.horizon if self.axis == "deadline" else 0
        return [point for point in self.points if point.time <= allowed][-1]


def trade_off(instance: Instance, control: Control) -> TradeOff:
    """The staircase down to one processor, as far as it is known when it is proven or `control` stops.

    >>> from minproc.model import Task
    >>> stairs = trade_off(Instance((Task("A", 4), Task("B", 3), Task("C", 2))), Control())
    >>> [(point.processors, point.time) for point in stairs.points]
    [(3, 4), (2, 5), (1, 9)]
    """
    stairs = _Staircase(instance, control)
    kernels_ready(len(instance), control.share(0.6))
    for count_gap in stairs.processor_gaps:
        count_gap.answer_quickly(control.share(0.3))
    stairs.fill()
    seconds = budgets.FIRST_TRADE_OFF_TURN
    # Which counts get the long turns depends on the optimum, so that is looked for first.
    for count_gap in stairs.processor_gaps:
        if not count_gap.closed:
            count_gap.close(control.share(0.2).part(2 * seconds))
            stairs.fill()
    while (turns := stairs.turns()) and not control.should_stop():
        weight_left = sum(turns.values())
        for gap, weight in turns.items():
            if not gap.closed and not control.should_stop():
                limited = control.time_limit is not None
                gap.close(control.share(weight / weight_left) if limited else control.part(seconds))
                stairs.fill()
            if gap.closed or weight < _NEAR_WEIGHT:
                gap.free_memory()
            weight_left -= weight
        seconds *= 2
    so_far, at_horizon = stairs.so_far(), stairs.processor_gaps[-1]
    return replace(so_far, proof=checked(instance, at_horizon.proof(control), at_horizon.lower))


class _Staircase:
    """A gap in time for each chosen count, and gaps in processors at the axis's start and the horizon."""

    def __init__(self, instance: Instance, control: Control) -> None:
        self._control, self._watcher = control, Control(progress=self._repeat_report)
        self._reported: tuple[float, TradeOff] | None = None
        self._delays = instance.has_deadlines
        self._instance = instance if self._delays or instance.deadline is None else replace(instance, deadline=None)
        self._network = Network(self._instance)
        self._axis = delay_axis(self._network) if self._delays else makespan_axis(self._network)
        self._at_start = self._at_horizon = ProcessorGap(self._network, self._watcher)
        if instance.horizon > self._instance.horizon:
            self._at_horizon = ProcessorGap(Network(instance), self._watcher)
        self.processor_gaps = list(dict.fromkeys((self._at_start, self._at_horizon)))
        self._gaps: dict[int, TimeGap] = {}
        self._schedules: dict[int, tuple[int, Schedule]] = {}
        self._spread: list[int] | None = None

    def _counts(self) -> list[int]:
        """The counts below the first point's that get a point, the most wanted first."""
        most = self._at_start.upper - 1
        if self._spread is None:
            self._spread = _spread(most, _MAX_COUNTS - _NEAR_COUNTS if most > _MAX_COUNTS else most)
        chosen = dict.fromkeys([*self._near(), *self._spread, *self._gaps])
        return [count for count in chosen if 1 <= count <= most]

    def _near(self) -> list[int]:
        needed = min(self._at_horizon.upper, self._at_start.upper)
        return [*range(needed - 1, needed - _NEAR_COUNTS - 1, -1), needed]

    def fill(self) -> None:
        """Give every count that has none a quick answer, and report the staircase as it grows."""
        self._report(self.so_far())
        while not self._control.should_stop():
            waiting = [count for count in self._counts() if count not in self._gaps]
            if not waiting:
                return
            self._gaps[waiting[0]] = gap = TimeGap(self._network, self._axis, waiting[0], self._watcher)
            gap.answer_quickly(self._control.share(0.3 / len(waiting)))
            self._report(self.so_far())

    def turns(self) -> dict[Gap, int]:
        """The open gaps in the order to work on them, each with its share of the time."""
        weights: dict[Gap, int] = dict.fromkeys(reversed(self.processor_gaps), _NEAR_WEIGHT)
        for count in self._counts():
            if count in self._gaps:
                weights[self._gaps[count]] = _NEAR_WEIGHT if count in self._near() else 1
        return {gap: weight for gap, weight in weights.items() if not gap.closed}

    def so_far(self) -> TradeOff:
        self._share_findings()
        start, unit = self._axis.times[0], self._network.unit
        steps = [(self._at_start.upper, start, start, self._at_start.starts)]
        for count, gap in sorted(self._gaps.items(), reverse=True):
            if count < self._at_start.upper and gap.starts is not None:
                steps.append((count, gap.upper, gap.lower, gap.starts))
        points = tuple(
            Point(count, time * unit, bound * unit, self._schedule(count, time * unit, starts))
            for count, time, bound, starts in steps
        )
        return TradeOff("delay" if self._delays else "deadline", points, self._at_start.lower)

    def _share_findings(self) -> None:
        """A schedule also serves more processors, and a bound also holds for fewer."""
        start, unit = self._axis.times[0], self._network.unit
        for count, gap in self._gaps.items():
            for known in self.processor_gaps:
                horizon = start + (known.network.instance.horizon - self._instance.horizon) // unit
                if count < known.lower:
                    gap.prove(horizon + 1, known.reason)
                elif gap.lower > horizon:
                    known.prove(count + 1, gap.reason)
        if (needed := self._at_horizon.upper) in self._gaps:
            # Rounding every start down to the coarser unit keeps a schedule valid.
            ticks = self._at_horizon.starts * self._at_horizon.network.unit
            self._gaps[needed].offer(ticks // unit, self._at_horizon.found_by)
        rising = [gap for _, gap in sorted(self._gaps.items())]
        for fewer, more in pairwise(rising):
            if fewer.starts is not None:
                more.offer(fewer.starts, fewer.found_by)
        for more, fewer in pairwise(reversed(rising)):
            fewer.prove(more.lower, more.reason)
        for gap in rising:
            if gap.starts is not None and gap.upper == start:
                self._at_start.offer(gap.starts, gap.found_by)

    def _schedule(self, count: int, time: int, starts: np.ndarray) -> Schedule:
        if count not in self._schedules or self._schedules[count][0] != time:
            moved = self._instance.postponed(time) if self._delays else replace(self._instance, deadline=time)
            self._schedules[count] = time, self._network.schedule(starts, count, moved)
        return self._schedules[count][1]

    def _report(self, so_far: TradeOff) -> None:
        control = self._control
        self._reported = control.elapsed, so_far
        proven = sum(point.proven for point in so_far.points) / max(len(so_far.points), len(self._counts()) + 1)
        fraction = min(1.0, control.elapsed / control.time_limit) if control.time_limit else proven
        control.report(Progress("trade-off", fraction, item=so_far))

    def _repeat_report(self, _: Progress) -> None:
        """Keep the fraction moving during a long turn."""
        if self._reported and self._control.elapsed - self._reported[0] > budgets.REPORT_TRADE_OFF:
            self._report(self._reported[1])


def _spread(most: int, wanted: int) -> list[int]:
    """`wanted` counts from `most` down to 1, closer together towards 1, where the time rises fastest."""
    counts = [1] if most > 0 else []
    while len(counts) < wanted:
        ratio = (most / counts[-1]) ** (1 / (wanted - len(counts)))
        counts.append(max(counts[-1] + 1, round(counts[-1] * ratio)))
    return counts[::-1]

"""The least time that a given number of processors needs: a makespan, or a delay of every deadline."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from minproc.algorithms.best.cpsat import CpSatModel
from minproc.algorithms.best.gap import QUICK_ROUNDS, Gap
from minproc.algorithms.best.kernels import kernels_ready
from minproc.algorithms.best.levelling import level_time
from minproc.algorithms.best.list_scheduling import ListScheduler
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.packing import TimePacker
from minproc.algorithms.best.reasons import BoundSource, best_proof
from minproc.algorithms.best.stages import Stages
from minproc.algorithms.best.time_bound import earliest_starts, least_delay
from minproc.algorithms.horizons import latest_makespan, makespan_instance, no_schedule, usable_processors
from minproc.algorithms.result import Finder, Result
from minproc.algorithms.search import search
from minproc.model import Instance
from minproc.model.limits import MAX_TICKS
from minproc.runtime.control import Control

MAX_TASKS_SEARCHED = 8
_NODES_SEARCHED = 500
_BOUND_ROUNDS = 4
_TARGETS = 8


def least_makespan(instance: Instance, processors: int, control: Control) -> Result:
    """The earliest end on `processors`. Tasks' own deadlines hold, and so does the user's overall one.

    Raises `NoScheduleError` if there is no schedule, or if `control` stops before one is found.
    """
    began = control.elapsed
    network = Network(instance)
    gap = TimeGap(network, makespan_axis(network), processors, control)
    gap.answer_quickly(control)
    gap.close(control)
    if gap.starts is None:
        raise no_schedule(processors, proven=gap.closed)
    schedule = network.schedule(gap.starts, processors, makespan_instance(instance, gap.upper * network.unit))
    proof = best_proof(instance, gap.lower * network.unit, processors, gap.reason, control)
    seconds = control.elapsed - began
    return Result("best", schedule, proof.bound, gap.found_by, proof.method, seconds, "makespan", evidence=proof)


class Axis(NamedTuple):
    """How the latest ends move with a time in `times`: to `moving + time`, but never past `fixed`."""

    times: range
    moving: np.ndarray
    fixed: np.ndarray | None = None

    def due(self, time: int) -> np.ndarray:
        return self.moving + time if self.fixed is None else np.minimum(self.moving + time, self.fixed)


def makespan_axis(network: Network) -> Axis:
    instance, unit = network.instance, network.unit
    last = latest_makespan(instance) // unit
    axis = Axis(range(instance.earliest_end // unit, last + 1), network.latest_ends([0] * network.size))
    if not instance.has_deadlines:
        return axis
    deadlines = (last if task.deadline is None else task.deadline // unit for task in instance.tasks)
    return axis._replace(fixed=network.latest_ends(deadlines))


def delay_axis(network: Network) -> Axis:
    one_by_one = int(network.earliest.max() + network.duration.sum())
    return Axis(range(one_by_one + 1), network.due)


def stages_of(gap: Gap, processors: int) -> Stages:
    """The stages of a gap's graph on these processors. The work on them is reported as the gap's own."""
    listener = Control(progress=lambda _: gap.report("stages"))
    return Stages(gap.network, processors, lambda stage: TimeGap(stage, makespan_axis(stage), processors, listener))


class TimeGap(Gap):
    """The gap on an axis of time, in the network's units. Without `starts`, `upper` is past the axis."""

    def __init__(self, network: Network, axis: Axis, processors: int, listener: Control) -> None:
        super().__init__(network, listener)
        self.axis = axis
        self.processors = usable_processors(network.instance, processors)
        self.lower, self.reason = axis.times[0], BoundSource("critical-path")
        self.upper, self.starts = axis.times.stop, None
        if work := int(network.duration.sum()):
            self.prove(-(-work // self.processors) - int(axis.moving.max()), BoundSource("total-work"))
        self._earliest = network.earliest
        self._bound_finished = self._searched = False
        self._scheduler: ListScheduler | None = None
        self._stages = stages_of(self, self.processors)

    def answer_quickly(self, control: Control) -> None:
        self.report("bound")
        if self.closed:
            return
        compiled = kernels_ready(self.network.size, control)
        if compiled:
            self._raise_bound(self.axis.times[0], control.part(0))
        if not self.closed:
            # One list is scheduled even after a stop, so that there is an answer wherever one is easy.
            self.report("list-scheduling")
            due = self.axis.due(self.lower if self.axis.fixed is None else self.axis.times[-1])
            self._scheduler = ListScheduler(self.network, self.processors, due, compiled)
            self.offer(self._scheduler.best.starts, "list-scheduling")
            self._schedule_lists(QUICK_ROUNDS, control)

    def close(self, control: Control) -> None:
        if self.network.size <= MAX_TASKS_SEARCHED and not self._searched:
            self._searched = True
            self._search(control)
        super().close(control)

    def _search(self, control: Control) -> None:
        """BB/IIT settles a handful of tasks sooner than OR-Tools loads."""
        network, nodes = self.network, _NODES_SEARCHED
        while nodes > 0 and self._should_run("bb", control):
            dues = (self.axis.due(self.upper - 1) * network.unit).tolist()
            if max(dues) > MAX_TICKS:
                return
            tasks = (replace(task, deadline=due) for task, due in zip(network.instance.tasks, dues, strict=True))
            found = search(Instance(tuple(tasks)), self.processors, node_limit=nodes, record=False)
            if found.outcome == "infeasible":
                self.prove(self.upper, BoundSource("bb"))
            if found.schedule is None:
                return
            self.offer(network.in_units(found.schedule.starts), "bb")
            nodes -= found.placed_nodes

    def offer(self, starts: np.ndarray, finder: Finder) -> None:
        axis, ends = self.axis, starts + self.network.duration
        if axis.fixed is None or (ends <= axis.fixed).all():
            self._keep(max(axis.times[0], int((ends - axis.moving).max())), starts, finder)

    def _raise_bound(self, time: int, control: Control) -> bool:
        """Whether the intervals rule out `time`; if so, the bound rises past it."""
        due = self.axis.due(time)
        delay, start, end = least_delay(self.network.duration, self._earliest, due, self.processors, control)
        if delay > 0:
            # The name stands only if the interval, stretched to the last time ruled out, turns out not to suffice.
            by = "pigeonhole" if (self._earliest == self.network.earliest).all() else "stages"
            interval = start * self.network.unit, (end + delay - 1) * self.network.unit
            self.prove(time + delay, BoundSource(by, interval))
        return delay > 0

    def _finish_bound(self, control: Control) -> None:
        if self._bound_finished:
            return
        axis = self.axis
        earliest = earliest_starts(self.network, self.processors, control)
        ends = earliest + self.network.duration
        if (ends > axis.due(axis.times[-1])).any():
            self.prove(axis.times.stop, BoundSource("stages"))
            return
        self._earliest, time = earliest, max(axis.times[0], int((ends - axis.moving).max()))
        self.prove(time, BoundSource("stages"))
        if self.starts is None:
            self._raise_bound(axis.times[-1], control)
        # The tightest windows show most, but a later time can bring a different interval to the fore.
        for _ in range(_BOUND_ROUNDS):
            if not self._should_run("bound", control) or not self._raise_bound(time, control):
                break
            time = self.lower
        self._bound_finished = not control.should_stop()

    def _schedule_lists(self, rounds: int, control: Control) -> None:
        if self.axis.fixed is None:  # all deadlines move together, so less lateness is less time
            self._aim_at(self.lower, rounds, control)
            return
        if self.starts is None and not self._aim_at(self.axis.times[-1], rounds, control):
            return
        too_soon = self.lower - 1
        for _ in range(_TARGETS):
            target = (too_soon + self.upper) // 2
            if target > too_soon and not self._aim_at(target, rounds // _TARGETS + 1, control):
                too_soon = target

    def _aim_at(self, time: int, rounds: int, control: Control) -> bool:
        if self._scheduler is None or not self._should_run("list-scheduling", control):
            return False
        self._scheduler.aim_at(self.axis.due(time))
        self._improve(self._scheduler, rounds, control)
        self.offer(self._scheduler.best.starts, "list-scheduling")
        return self._scheduler.in_time

    def _add_up_stages(self, control: Control) -> None:
        axis, stages = self.axis, self._stages
        for _ in stages.steps(control):
            hopeless = stages.overrun(axis.due(axis.times[-1])) > 0
            self.prove(axis.times.stop if hopeless else stages.overrun(axis.moving), BoundSource("stages"))
            self.offer(stages.starts(), "stages")
            if self.closed:
                break

    def _new_packer(self) -> TimePacker:
        return TimePacker(self)

    def _new_levelling(self) -> Iterator[str]:
        return level_time(self)

    def _cp_sat_model(self) -> CpSatModel:
        model = CpSatModel(self.network, self._earliest, self.axis.due(self.upper - 1), range(self.lower, self.upper))
        model.count_time(self.processors, self.axis.moving)
        return model

    def _reported_range(self) -> tuple[int, int | None]:
        unit = self.network.unit
        return self.lower * unit, None if self.starts is None else self.upper * unit

"""Do these tasks fit on the processors when all others are handed off?"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from minproc.algorithms.best.cpsat import CpSatModel
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.processors import ProcessorGap
from minproc.algorithms.best.reasons import BoundSource
from minproc.algorithms.result import Outcome
from minproc.algorithms.why.capacity import CapacityConstraints, is_overloaded, overlapping_groups, overloaded_intervals
from minproc.algorithms.why.placing import PartialPlan, Placer
from minproc.algorithms.why.sets import Dominance, bits_where, members
from minproc.runtime import budgets
from minproc.runtime.control import Control

_LOCAL_SEARCH_ROUNDS = 40
_BEST_TIME_FACTOR = 2
_GROWTH = 3
_SHARE_FOR_INTERVALS = 0.1


class SubsetSolver:
    """Answers for sets of tasks, given as bits, on one or more processors. `plan` shows the last that fitted."""

    def __init__(self, network: Network, processors: int, control: Control) -> None:
        self.network, self.processors, self._control = network, processors, control
        self.timed_tasks = bits_where(network.duration > 0)
        self.placer, self.dominance = Placer(network, processors), Dominance(network)
        self.plan = PartialPlan(network.earliest, np.zeros(network.size, np.bool_))

    @cached_property
    def groups(self) -> CapacityConstraints:
        return overlapping_groups(self.network, self.processors)

    @cached_property
    def intervals(self) -> CapacityConstraints:
        return overloaded_intervals(self.network, self.processors, self._control.share(_SHARE_FOR_INTERVALS))

    def decide(self, chosen: int, control: Control) -> Outcome:
        """List scheduling, the interval bound, and then a complete search. Unknown only if `control` stops."""
        network, tasks = self.network, members(chosen)
        if self._accept(plan := self.placer.most_urgent_first(tasks), tasks):
            return "feasible"
        if is_overloaded(network, tasks, self.processors, control):
            return "infeasible"
        weight = np.zeros(network.size)
        weight[tasks] = network.duration[tasks]
        if self._accept(plan := self.placer.improved(plan, weight, _LOCAL_SEARCH_ROUNDS, control), tasks):
            return "feasible"
        return self._search(tasks, weight > 0, plan, control)

    def _search(self, tasks: np.ndarray, chosen: np.ndarray, plan: PartialPlan, control: Control) -> Outcome:
        """CP-SAT settles tight windows at once, and `best` what is mostly packing. They take ever longer turns."""
        gap, seconds = None, budgets.FIRST_FIT
        while not control.should_stop():
            model = _SubsetModel(self.network, chosen, self.processors)
            verdict = model.solve(plan.starts, control.part(seconds), lambda: None)
            if verdict.bound > self.processors:
                return "infeasible"
            starts = verdict.starts
            if starts is None and not control.should_stop():
                if gap is None:
                    gap = _SubsetGap(self.network, chosen, self.processors)
                    gap.answer_quickly(control)
                gap.close(control.part(_BEST_TIME_FACTOR * seconds))
                if gap.lower > self.processors:
                    return "infeasible"
                starts = gap.starts
            if starts is not None and self._accept(self.placer.in_order(tasks, starts), tasks):
                return "feasible"
            seconds *= _GROWTH
        return "unknown"

    def _accept(self, plan: PartialPlan, tasks: np.ndarray) -> bool:
        if fits := bool(plan.placed[tasks].all()):
            self.plan = plan
        return fits


class _SubsetGap(ProcessorGap):
    """All of `best` on the chosen tasks, as if the others took no time. It ends once it knows about one count."""

    def __init__(self, network: Network, chosen: np.ndarray, processors: int) -> None:
        instance = network.instance
        tasks = (
            replace(task, duration=task.duration if stays else 0, release=first, deadline=last + task.duration)
            for task, stays, first, last in zip(
                instance.tasks, chosen.tolist(), instance.earliest, instance.latest, strict=True
            )
        )
        super().__init__(Network(replace(instance, tasks=tuple(tasks))), Control())
        self._processors = processors
        self.prove(processors, BoundSource("fewer are not asked about"))

    @property
    def closed(self) -> bool:
        return not self.lower <= self._processors < self.upper


class _SubsetModel(CpSatModel):
    """Only the chosen tasks take processors."""

    def __init__(self, network: Network, chosen: np.ndarray, processors: int) -> None:
        super().__init__(network, network.earliest, network.due, range(processors, processors + 1))
        self._busy = [task for task in self._busy if chosen[task]]
        self._share(processors)

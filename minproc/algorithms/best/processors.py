"""The fewest processors that meet the deadlines."""

from collections.abc import Iterator

import numpy as np

from minproc.algorithms.best.cpsat import CpSatModel
from minproc.algorithms.best.gap import QUICK_ROUNDS, Gap
from minproc.algorithms.best.kernels import kernels_ready
from minproc.algorithms.best.least_time import stages_of
from minproc.algorithms.best.levelling import level_count
from minproc.algorithms.best.list_scheduling import ListScheduler
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.packing import CountPacker
from minproc.algorithms.best.reasons import BoundSource, best_proof
from minproc.algorithms.best.stages import Stages
from minproc.algorithms.bounds.interval import Bound, rising_bounds
from minproc.algorithms.heuristics import try_heuristic
from minproc.algorithms.result import Finder, Result
from minproc.model import Instance, Schedule
from minproc.model.proof import Proof
from minproc.runtime import budgets
from minproc.runtime.control import Control

_HEURISTICS: tuple[Finder, ...] = ("mpels-nd", "mpels-iit", "spels-iit")  # the likeliest to succeed first
_MAX_TASKS_HEURISTICS_FIRST = 500  # the bound and the heuristics take quadratic time


def fewest_processors(instance: Instance, control: Control) -> Result:
    """The fewest processors found, and the best bound proven, by the time they meet or `control` stops.

    >>> from minproc.model import Task
    >>> result = fewest_processors(Instance(tuple(Task(name, 2) for name in "ABC"), deadline=3), Control())
    >>> result.processors, result.status
    (3, 'optimal')
    """
    began = control.elapsed
    gap = ProcessorGap(Network(instance), control)
    gap.answer_quickly(control)
    gap.close(control)
    proof = gap.proof(control)
    return Result(
        "best", gap.schedule(), gap.lower, gap.found_by, proof.method, control.elapsed - began, evidence=proof
    )


class ProcessorGap(Gap):
    """The gap in the number of processors."""

    starts: np.ndarray

    def __init__(self, network: Network, listener: Control) -> None:
        super().__init__(network, listener)
        instance = network.instance
        self.lower, self.reason = -(-instance.work // (instance.horizon or 1)), BoundSource("total-work")
        # A list schedule with no limit on the processors, so that there is an answer however soon we stop.
        self.upper, self.starts = network.processors_used(network.earliest), network.earliest
        self._bounds: Iterator[Bound] = rising_bounds(instance)
        self._heuristic_schedule: Schedule | None = None
        self._schedulers: dict[int, ListScheduler] = {}
        self._stages: dict[int, Stages] = {}

    def proof(self, control: Control) -> Proof:
        return best_proof(self.network.instance, self.lower, None, self.reason, control)

    def schedule(self) -> Schedule:
        if self._heuristic_schedule and self._heuristic_schedule.processors == self.upper:
            return self._heuristic_schedule
        return self.network.schedule(self.starts, self.upper, self.network.instance)

    def answer_quickly(self, control: Control) -> None:
        self.report("bound")
        if self.network.size > _MAX_TASKS_HEURISTICS_FIRST:
            self._answer_at_once(control.share(0.5).part(budgets.QUICK_STEP))
        # The heuristics need no compiler, so some time is kept for them in case it is slow.
        if not self.closed and kernels_ready(self.network.size, control.share(0.8)):
            self._finish_bound(control.share(0.3).part(budgets.QUICK_STEP))
        self._run_heuristics(control.share(0.5).part(budgets.QUICK_STEP))
        if self._should_run("list-scheduling", control) and kernels_ready(self.network.size, control):
            too_few, count = self.lower - 1, self.lower  # the bound usually suffices, so it goes first
            turn = control.part(budgets.QUICK_LISTS)
            while count < self.upper and self._should_run("list-scheduling", turn):
                if not self._try(count, QUICK_ROUNDS, turn):
                    too_few = count
                count = (too_few + self.upper + 1) // 2

    def offer(self, starts: np.ndarray, finder: Finder) -> None:
        self._keep(self.network.processors_used(starts), starts, finder)

    def _answer_at_once(self, control: Control) -> None:
        """Bisect with one nondelay list for each count. That takes milliseconds, and needs no wait for the compiler."""
        network, too_few = self.network, self.lower - 1
        compiled = kernels_ready(network.size, control.part(0))
        while (count := (too_few + self.upper) // 2) > too_few and not control.should_stop():
            first = ListScheduler(network, count, network.due, compiled).best
            if first.lateness <= 0:
                self.offer(first.starts, "list-scheduling")
            else:
                too_few = count

    def _finish_bound(self, control: Control) -> None:
        for bound in self._bounds:
            self.prove(bound.value, BoundSource(bound.proof, (bound.start, bound.end)))
            if not self._should_run("bound", control):
                break

    def _run_heuristics(self, control: Control) -> None:
        """The paper's heuristics, each given up once it cannot beat the best schedule."""

        def give_up(processors: int) -> bool:
            # A tie goes to a heuristic, whose schedule can be followed decision by decision.
            most = self.upper - 1 if self._heuristic_schedule else self.upper
            return processors > most or control.should_stop()

        for name in _HEURISTICS:
            if give_up(self.lower):
                return
            self.report("heuristics")
            if run := try_heuristic(self.network.instance, name, self.lower, give_up):
                self._heuristic_schedule = run.schedule
                self.upper, self.found_by = run.schedule.processors, name
                self.starts = self.network.in_units(run.schedule.starts)

    def _schedule_lists(self, rounds: int, control: Control) -> None:
        while self._should_run("list-scheduling", control) and self._try(self.upper - 1, rounds, control):
            pass

    def _try(self, processors: int, rounds: int, control: Control) -> bool:
        if processors not in self._schedulers:
            self._schedulers[processors] = ListScheduler(self.network, processors, self.network.due)
        scheduler = self._schedulers[processors]
        self._improve(scheduler, rounds, control)
        if scheduler.in_time:
            self.offer(scheduler.best.starts, "list-scheduling")
        return scheduler.in_time

    def _add_up_stages(self, control: Control) -> None:
        tried: set[int] = set()
        while self._should_run("stages", control) and (counts := sorted(set(range(self.lower, self.upper)) - tried)):
            count = counts[len(counts) // 2]
            tried.add(count)
            if count not in self._stages:
                self._stages[count] = stages_of(self, count)
            stages = self._stages[count]
            for _ in stages.steps(control.share(0.5 if len(counts) > 1 else 1)):
                if stages.overrun(self.network.due) > 0:
                    self.prove(count + 1, BoundSource("stages"))
                elif ((starts := stages.starts()) + self.network.duration <= self.network.due).all():
                    self.offer(starts, "stages")
                if not self.lower <= count < self.upper:
                    break

    def _new_packer(self) -> CountPacker:
        return CountPacker(self)

    def _new_levelling(self) -> Iterator[str]:
        return level_count(self)

    def _cp_sat_model(self) -> CpSatModel:
        model = CpSatModel(self.network, self.network.earliest, self.network.due, range(self.lower, self.upper))
        model.count_processors()
        return model

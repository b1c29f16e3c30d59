"""What the searches for the fewest processors and for the least time have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Protocol

import numpy as np

from minproc.algorithms.best.cpsat import MOST_TASKS_ASSIGNED, CpSatModel
from minproc.algorithms.best.kernels import kernels_ready, prices_ready
from minproc.algorithms.best.list_scheduling import ListScheduler
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.reasons import Reason
from minproc.algorithms.result import Finder
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control, Progress

QUICK_ROUNDS = 3
_FIRST_ROUNDS = 400
_FEW_ROUNDS = 16
_PACKING_WEIGHT = 4  # where the LP leads, its turn may be this many times as long as CP-SAT's
_LONGEST_ROUTES = 12  # in tasks on a processor, on average
_MOST_TASKS_IN_ANY_LP = 300
_GROWTH = 4
_ROUNDS_PER_REPORT = 50


class Packer(Protocol):
    """A gap's work with prices."""

    def guess(self) -> None: ...

    def steps(self) -> Iterator[None]: ...


class Gap(ABC):
    """A proven `lower` bound and the value `upper` of the best `starts`, to be brought together."""

    lower: int
    upper: int
    starts: np.ndarray | None
    reason: Reason
    found_by: Finder = "list-scheduling"

    def __init__(self, network: Network, watcher: Control) -> None:
        self.network = network
        self._watcher = watcher
        self._packer: Packer | None = None
        self._packing: Iterator[None] | None = None  # the round that is under way

    @property
    def closed(self) -> bool:
        return self.lower >= self.upper

    @abstractmethod
    def answer_quickly(self, control: Control) -> None:
        """Take the steps that cost little."""

    @abstractmethod
    def offer(self, starts: np.ndarray, finder: Finder) -> None:
        """Keep these start times if they are the best so far."""

    def close(self, control: Control) -> None:
        """Go on from the quick answer until the gap is closed or `control` stops."""
        if self.closed or not kernels_ready(self.network.size, control):
            return
        self._finish_bound(share_of(control, 0.5))
        network = self.network
        # Lists are slow without the compiler, and of little use where no task is more urgent than another.
        alike = not np.ptp(network.earliest) and not np.ptp(network.due)
        rounds = _FEW_ROUNDS if alike or is_small(network.size) else _FIRST_ROUNDS
        seconds = budgets.FIRST_CP_SAT
        lp_leads = self._suits_lp(alike)
        lists = min(rounds, max(_FEW_ROUNDS, network.size))  # the fewer the tasks, the sooner a proof comes
        # Each method is the best on some kind of instance, and there is no telling which is needed.
        while self._goes_on("list-scheduling", control):
            self._schedule_lists(lists, share_of(control, 0.2 if lp_leads else 0.7))
            if not self.closed and not control.should_stop() and network.stages:
                self._add_up_stages(control.part(_PACKING_WEIGHT * seconds))
            self._pack(control, _PACKING_WEIGHT * seconds if lp_leads else 0)
            if self._goes_on("cp-sat", control):
                self._ask_cp_sat(control.part(seconds))
            if not lp_leads and network.size <= _MOST_TASKS_IN_ANY_LP:
                self._pack(control, seconds / 2)
            lists = rounds = _GROWTH * rounds
            seconds *= _GROWTH

    def prove(self, lower: int, reason: Reason) -> None:
        if lower > self.lower:
            self.lower, self.reason = lower, reason

    def _suits_lp(self, alike: bool) -> bool:
        """The LP knows nothing of arcs and is slow to settle long routes, and CP-SAT settles a few tasks sooner."""
        network = self.network
        if network.instance.arc_count or network.size <= MOST_TASKS_ASSIGNED:
            return False
        used = network.processors_used(network.earliest if self.starts is None else self.starts)
        return alike or network.size <= _LONGEST_ROUTES * used

    def _pack(self, control: Control, seconds: float) -> None:
        """Try the rules of thumb for prices, once; then go on with the LP's round for so many seconds at most."""
        if not self._goes_on("prices", control) or not prices_ready(self.network.size, control):
            return
        if self._packer is None:
            self._packer = self._new_packer()
            self._packer.guess()
        turn = control.part(seconds)
        self._packing = self._packing or self._packer.steps()
        while self._packing and self._goes_on("prices", turn):
            if next(self._packing, "over") == "over":
                self._packing = None

    def _keep(self, value: int, starts: np.ndarray, finder: Finder) -> None:
        if value < self.upper:
            self.upper, self.starts, self.found_by = value, starts, finder

    def _improve(self, scheduler: ListScheduler, rounds: int, control: Control) -> bool:
        """Try this many more lists at most. Returns whether one is in time."""
        for done in range(0, rounds, _ROUNDS_PER_REPORT):
            if scheduler.in_time or not self._goes_on("list-scheduling", control):
                break
            scheduler.improve(min(_ROUNDS_PER_REPORT, rounds - done), control)
        return scheduler.in_time

    def _settle(self, question: CpSatModel, hint: np.ndarray, control: Control) -> None:
        verdict = question.solve(hint, control, lambda: self._report("cp-sat"))
        self.prove(verdict.bound, Reason("cp-sat"))
        if verdict.starts is not None:
            # CP-SAT leaves tasks anywhere that fits, which would show as idle time without a purpose.
            processors = max(1, self.network.processors_used(verdict.starts))
            self.offer(self.network.in_order(verdict.starts, processors), "cp-sat")

    def _goes_on(self, stage: str, control: Control) -> bool:
        """Whether there is a gap and time left for this stage; if so, the watcher is told of it."""
        if self.closed or control.should_stop():
            return False
        self._report(stage)
        return True

    def _report(self, stage: str) -> None:
        limit = self._watcher.time_limit
        fraction = min(1.0, self._watcher.elapsed / limit) if limit else None
        self._watcher.report(Progress(stage, fraction, *self._shown()))

    def _stage_watcher(self) -> Control:
        return Control(progress=lambda _: self._report("stages"))

    def _shown(self) -> tuple[int, int | None]:
        return self.lower, self.upper

    @abstractmethod
    def _finish_bound(self, control: Control) -> None: ...

    @abstractmethod
    def _schedule_lists(self, rounds: int, control: Control) -> None: ...

    @abstractmethod
    def _add_up_stages(self, control: Control) -> None: ...

    @abstractmethod
    def _new_packer(self) -> Packer: ...

    @abstractmethod
    def _ask_cp_sat(self, control: Control) -> None: ...


def share_of(control: Control, share: float) -> Control:
    """A control for this share of the time that is left."""
    return control.part(share * control.remaining)

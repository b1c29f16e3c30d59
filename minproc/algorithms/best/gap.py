"""What the searches for the fewest processors and for the least time have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from minproc.algorithms.best.cpsat import MAX_TASKS_ASSIGNED, CpSatModel
from minproc.algorithms.best.kernels import kernels_ready, levelling_ready, prices_ready
from minproc.algorithms.best.list_scheduling import ListScheduler
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.packing import CountPacker, TimePacker
from minproc.algorithms.best.reasons import BoundSource
from minproc.algorithms.result import Finder
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control, Progress

QUICK_ROUNDS = 3
_INITIAL_ROUNDS = 400
_FEW_ROUNDS = 16
_LEADER_WEIGHT = 4  # the turn of the method that suits an instance may be this many times as long as CP-SAT's
_WIDE_STAGE = 0.8  # of the tasks
_MAX_TASKS_CP_SAT_FIRST = 100
_MAX_KINDS_LP_FIRST = 400
_MAX_ROUTE_LENGTH = 12  # in tasks on a processor, on average
_MAX_TASKS_IN_ANY_LP = 300
_GROWTH = 4
_ROUNDS_PER_REPORT = 50


class Gap(ABC):
    """A proven `lower` bound and the value `upper` of the best `starts`, to be brought together."""

    lower: int
    upper: int
    starts: np.ndarray | None
    reason: BoundSource
    found_by: Finder = "list-scheduling"

    def __init__(self, network: Network, listener: Control) -> None:
        self.network = network
        self._listener = listener
        self._packer: CountPacker | TimePacker | None = None
        self._packing: Iterator[None] | None = None  # the round that is under way
        self._levelling: Iterator[str] | None = None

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
        network = self.network
        # Lists are slow without the compiler, and of little use where no task is more urgent than another.
        rounds = _FEW_ROUNDS if network.has_one_window or is_small(network.size) else _INITIAL_ROUNDS
        seconds = budgets.FIRST_CP_SAT
        if self._suits_lp() and len(network.kinds(network.due)) <= _MAX_KINDS_LP_FIRST:
            take_turns = self._turns_for_packing
        elif network.size > _MAX_TASKS_CP_SAT_FIRST:
            take_turns = self._turns_for_many_tasks
        else:
            take_turns = self._turns_for_few_tasks
        lists = min(rounds, max(_FEW_ROUNDS, network.size))  # the fewer the tasks, the sooner a proof comes
        # Each method is the best on some kind of instance, and there is no telling which is needed.
        while not self.closed and not control.should_stop():
            self._finish_bound(control.share(0.15))  # only on thousands of tasks does it need a second turn
            if self._should_run("list-scheduling", control):
                take_turns(lists, seconds, control)
            lists = rounds = _GROWTH * rounds
            seconds *= _GROWTH

    def _turns_for_packing(self, lists: int, seconds: float, control: Control) -> None:
        self._schedule_lists(lists, control.share(0.2))
        self._pack(control, _LEADER_WEIGHT * seconds)
        self._ask_cp_sat(control.part(seconds))
        self._level(control.part(seconds / 2))

    def _turns_for_many_tasks(self, lists: int, seconds: float, control: Control) -> None:
        self._schedule_lists(lists, control.share(0.5).part(seconds / 4))
        # Solving one wide stage apart is nearly the same problem again.
        widest = max((len(stage.tasks) for stage in self.network.stages), default=0)
        wide = widest > _WIDE_STAGE * self.network.size
        self._solve_stages(control.share(0.2).part(seconds / 4) if wide else control.part(_LEADER_WEIGHT * seconds))
        self._pack(control, 0)
        self._level(control.share(0.8).part(_LEADER_WEIGHT * seconds))
        self._ask_cp_sat(control.part(seconds))
        if self.network.size <= _MAX_TASKS_IN_ANY_LP or self._suits_lp():
            self._pack(control, seconds / 2)

    def _turns_for_few_tasks(self, lists: int, seconds: float, control: Control) -> None:
        self._schedule_lists(lists, control.share(0.7))
        self._solve_stages(control.part(_LEADER_WEIGHT * seconds))
        self._pack(control, 0)
        self._ask_cp_sat(control.part(seconds))
        self._pack(control, seconds / 2)
        if not is_small(self.network.size):
            self._level(control.part(seconds / 2))

    def free_memory(self) -> None:
        """Drop the paused search for tolls, which may hold tens of megabytes. What it has found stays."""
        self._levelling = None

    def prove(self, lower: int, reason: BoundSource) -> None:
        """Keep this bound if it is the best so far. It is taken on trust."""
        if lower > self.lower:
            self.lower, self.reason = lower, reason

    def _suits_lp(self) -> bool:
        """The LP knows nothing of arcs and is slow to settle long routes, and CP-SAT settles a few tasks sooner."""
        network = self.network
        if network.instance.arc_count or network.size <= MAX_TASKS_ASSIGNED:
            return False
        used = network.processors_used(network.earliest if self.starts is None else self.starts)
        return network.has_one_window or network.size <= _MAX_ROUTE_LENGTH * used

    def _solve_stages(self, control: Control) -> None:
        if self.network.stages and self._should_run("stages", control):
            self._add_up_stages(control)

    def _ask_cp_sat(self, control: Control) -> None:
        if not self._should_run("cp-sat", control):
            return
        outcome = self._cp_sat_model().solve(self.starts, control, lambda: self.report("cp-sat"))
        self.prove(outcome.bound, BoundSource("cp-sat"))
        if outcome.starts is not None:
            # CP-SAT leaves tasks anywhere that fits, which would show as idle time without a purpose.
            processors = max(1, self.network.processors_used(outcome.starts))
            self.offer(self.network.in_order(outcome.starts, processors), "cp-sat")

    def _level(self, control: Control) -> None:
        """Go on with tolls and annealing until `control` stops."""
        if self._should_run("tolls", control) and levelling_ready(self.network.size, control):
            self._levelling = self._levelling or self._new_levelling()
            while self._should_run(next(self._levelling), control):
                pass

    def _pack(self, control: Control, seconds: float) -> None:
        """Try the rules of thumb for prices, once; then go on with the LP's round for so many seconds at most."""
        if not self._should_run("prices", control) or not prices_ready(self.network.size, control):
            return
        if self._packer is None:
            self._packer = self._new_packer()
            self._packer.try_simple_prices()
        turn = control.part(seconds)
        self._packing = self._packing or self._packer.steps()
        try:
            while self._should_run("prices", turn):
                next(self._packing)
        except StopIteration:
            self._packing = None

    def _keep(self, value: int, starts: np.ndarray, finder: Finder) -> None:
        if value < self.upper:
            self.upper, self.starts, self.found_by = value, starts, finder

    def _improve(self, scheduler: ListScheduler, rounds: int, control: Control) -> None:
        """Try this many more lists at most, until one is in time."""
        for done in range(0, rounds, _ROUNDS_PER_REPORT):
            if scheduler.in_time or not self._should_run("list-scheduling", control):
                break
            scheduler.improve(min(_ROUNDS_PER_REPORT, rounds - done), control)

    def _should_run(self, stage: str, control: Control) -> bool:
        """Whether there is a gap and time left for this stage; if so, the listener is told of it."""
        if self.closed or control.should_stop():
            return False
        self.report(stage)
        return True

    def report(self, stage: str) -> None:
        limit = self._listener.time_limit
        fraction = min(1.0, self._listener.elapsed / limit) if limit else None
        self._listener.report(Progress(stage, fraction, *self._reported_range()))

    def _reported_range(self) -> tuple[int, int | None]:
        return self.lower, self.upper

    @abstractmethod
    def _finish_bound(self, control: Control) -> None: ...

    @abstractmethod
    def _schedule_lists(self, rounds: int, control: Control) -> None: ...

    @abstractmethod
    def _add_up_stages(self, control: Control) -> None: ...

    @abstractmethod
    def _new_packer(self) -> CountPacker | TimePacker: ...

    @abstractmethod
    def _new_levelling(self) -> Iterator[str]: ...

    @abstractmethod
    def _cp_sat_model(self) -> CpSatModel: ...

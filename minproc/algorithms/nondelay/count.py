"""The work on one count: lists to find a nondelay schedule, and the search to find one or refute them all."""

import random
from collections.abc import Callable

from minproc.algorithms.best.kernels import kernels_ready
from minproc.algorithms.best.network import Network
from minproc.algorithms.nondelay.lists import PrioritySearch
from minproc.algorithms.nondelay.overload import OverloadCheck, check_compiled
from minproc.algorithms.nondelay.search import NondelaySearch
from minproc.algorithms.nondelay.state import RankedTasks
from minproc.algorithms.result import Finder, Outcome
from minproc.model import Schedule
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control

_INITIAL_LISTS = 16
_INITIAL_NODES = 500
_ROUNDS_WITHOUT_OVERLOADS = 2
_ROUNDS_WITHOUT_OVERLOADS_IF_SMALL = 6  # about a second, so that no sample waits for the compiler
_RESTART_NODES_PER_TASK = 6


class CountSolver:
    """What is known of nondelay schedules on exactly `processors`. Each round works twice as hard as the last."""

    def __init__(self, network: Network, tasks: Callable[[], RankedTasks], processors: int) -> None:
        self.network, self.processors = network, processors
        self.outcome: Outcome = "unknown"
        self.schedule: Schedule | None = None
        self.found_by: Finder = "list-scheduling"
        self.lists = PrioritySearch(network, processors)
        self._tasks = tasks
        self._search: NondelaySearch | None = None
        self._random = random.Random(processors)
        self._rounds = 0

    def try_lists(self, rounds: int, control: Control) -> None:
        compiled = kernels_ready(self.network.size, control.part(0))
        if self.lists.improve(rounds, control, compiled):
            self.outcome = "feasible"
            self.schedule = self.network.schedule(self.lists.starts, self.processors, self.network.instance)

    def work(self, control: Control) -> None:
        """One more round."""
        effort, size = 2 ** min(self._rounds, 10), self.network.size
        self.try_lists(_INITIAL_LISTS * effort, control)
        if self.outcome == "unknown" and not control.should_stop():
            self._explore(_INITIAL_NODES * effort + size, control)
        self._rounds += 1

    def _explore(self, nodes: int, control: Control) -> None:
        tasks, size = self._tasks(), self.network.size
        search = self._search = self._search or NondelaySearch(tasks, self.processors)
        first_round_with_check = _ROUNDS_WITHOUT_OVERLOADS_IF_SMALL if is_small(size) else _ROUNDS_WITHOUT_OVERLOADS
        ready = self._rounds >= first_round_with_check and check_compiled(control.part(budgets.AWAIT_OVERLOAD_CHECK))
        check = OverloadCheck(tasks, compiled=True) if ready else None
        self.outcome = search.explore(nodes // 2, control, check)
        # An early mistake can cost a depth-first search all its time, so randomised restarts follow.
        limit = search.placed + nodes // 2
        while self.outcome == "unknown" and search.placed < limit and not control.should_stop():
            self.outcome = search.explore(_RESTART_NODES_PER_TASK * size, control, check, self._random_priority(tasks))
        if search.schedule:
            self.schedule, self.found_by = search.schedule, "nondelay-search"

    def _random_priority(self, tasks: RankedTasks) -> list[float]:
        uniform = self._random.uniform
        spread = self.network.instance.work / self.network.size * 2 ** uniform(-1, 4)
        by_length = uniform(-1, 1)
        windows = zip(tasks.latest, tasks.duration, strict=True)
        return [latest + by_length * duration + uniform(0, spread) for latest, duration in windows]

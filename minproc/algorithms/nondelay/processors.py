"""The fewest processors on which a nondelay schedule meets the deadlines.

One more processor can make never waiting fail, so counts are tried upward and each is refuted on its own.
"""

from dataclasses import replace
from functools import cache

from minproc.algorithms import best
from minproc.algorithms.best.kernels import kernels_ready
from minproc.algorithms.best.network import Network
from minproc.algorithms.nondelay.count import CountSolver
from minproc.algorithms.nondelay.state import RankedTasks
from minproc.algorithms.result import Finder, Result
from minproc.model import Instance
from minproc.runtime import budgets
from minproc.runtime.control import Control, Progress

NAME = "best-nondelay"
_GROWTH = 4
_SINGLE_STEPS = 8
_MAX_COUNTS_SEARCHED = 4  # at a time, since each remembers its failed states


def fewest_nondelay(instance: Instance, control: Control, optimum: Result | None = None) -> Result:
    """The fewest processors found for a nondelay schedule, and the least count not refuted, as the bound.

    It returns when the two meet or `control` stops. `optimum` is a result of `best` for `instance`, if there is
    one already: no count below its bound need be tried.

    >>> from minproc.model import Task
    >>> result = fewest_nondelay(Instance((Task("A", 3, 0, 9), Task("B", 1, 1, 2))), Control())
    >>> result.processors, result.status, result.proven_by
    (2, 'optimal', 'nondelay-search')
    """
    scan = _CountScan(instance, control, optimum)
    scan.find_upper_bound()
    while scan.open_counts() and not control.should_stop():
        scan.work()
    return scan.result()


class _CountScan:
    """The counts from the optimum's bound up to the best nondelay schedule so far."""

    def __init__(self, instance: Instance, control: Control, optimum: Result | None) -> None:
        self.instance, self.control = instance, control
        self.network = network = Network(instance)
        # With a processor for every task at its earliest start, nothing ever waits.
        self.schedule = network.schedule(network.earliest, network.processors_used(network.earliest), instance)
        self.found_by: Finder = "list-scheduling"
        self._tasks = cache(lambda: RankedTasks(network))
        self._counts: dict[int, CountSolver] = {}
        self._refuted: set[int] = set()
        self._optimum_seconds = 0 if optimum else budgets.FIRST_OPTIMUM  # the caller's is not solved again
        self.optimum = optimum or self._solve_with_waiting()

    def open_counts(self) -> list[int]:
        return sorted(set(range(self.optimum.bound, self.schedule.processors)) - self._refuted)

    @property
    def bound(self) -> int:
        return min(self.open_counts(), default=self.schedule.processors)

    def find_upper_bound(self) -> None:
        """Quick lists on rising counts, up to the first that is in time. A count that they fail on stays open."""
        counts = [count for count in self.open_counts() if count >= self.optimum.processors]
        failed, index = -1, 0
        # Thousands of tasks can need hundreds more than the optimum, so this is a galloping search.
        while index < len(counts) and not self.control.should_stop() and not self._lists_fit(counts[index]):
            failed, index = index, min(len(counts), index + 1 + index // _SINGLE_STEPS)
        while index - failed > 1 and not self.control.should_stop():
            middle = (failed + index) // 2
            if self._lists_fit(counts[middle]):
                index = middle
            else:
                failed = middle

    def _lists_fit(self, processors: int) -> bool:
        """Try two lists: the optimum's order, and the most urgent first."""
        network, control = self.network, self.control
        count = self._counts.get(processors) or CountSolver(network, self._tasks, processors)
        count.lists.follow(network.in_units(self.optimum.schedule.starts), kernels_ready(network.size, control.part(0)))
        count.try_lists(1, control)
        self._record(count)
        return count.schedule is not None

    def work(self) -> None:
        """A round on the lowest open counts, which hold the bound down, and on the highest, the likeliest to work."""
        began, counts = self.control.elapsed, self.open_counts()
        chosen = sorted({*counts[: _MAX_COUNTS_SEARCHED - 1], counts[-1]})
        for done, processors in enumerate(chosen):
            if processors < self.schedule.processors and not self.control.should_stop():
                self._report()
                if processors not in self._counts:
                    self._counts[processors] = CountSolver(self.network, self._tasks, processors)
                self._counts[processors].work(self.control.share(1 / (len(chosen) - done)))
                self._record(self._counts[processors])
        still_open = self.open_counts()
        self._counts = {processors: count for processors, count in self._counts.items() if processors in still_open}
        # The optimum's own gap is worth another try once ours has cost as much as the last one did.
        seconds = self._optimum_seconds
        unsettled = still_open and self.optimum.status != "optimal" and still_open[0] < self.optimum.processors
        if seconds and unsettled and _GROWTH * (self.control.elapsed - began) > seconds:
            self._optimum_seconds = _GROWTH * seconds
            again = self._solve_with_waiting()
            if again.bound >= self.optimum.bound:
                self.optimum = again
                self.find_upper_bound()

    def result(self) -> Result:
        seconds = self.control.elapsed
        if self.bound > self.optimum.bound:
            return Result(NAME, self.schedule, self.bound, self.found_by, "nondelay-search", seconds)
        # The optimum's proof serves.
        return replace(self.optimum, algorithm=NAME, schedule=self.schedule, found_by=self.found_by, seconds=seconds)

    def _solve_with_waiting(self) -> Result:
        # Some time is kept back for the lists that turn its schedule into a nondelay one.
        return best.fewest_processors(self.instance, self.control.share(0.8).part(self._optimum_seconds))

    def _record(self, count: CountSolver) -> None:
        if count.outcome == "infeasible":
            self._refuted.add(count.processors)
        if count.schedule:
            self.schedule, self.found_by = count.schedule, count.found_by

    def _report(self) -> None:
        limit = self.control.time_limit
        fraction = min(1.0, self.control.elapsed / limit) if limit else None
        self.control.report(Progress("nondelay-search", fraction, self.bound, self.schedule.processors))

"""The work on tolls and annealing for one gap, cut into steps so that it can wait while other methods have a turn.

The tolls raise the bound. The relaxation behind them also spreads the load evenly over time, so lists and annealing
start from its order. The steps never run out: each attempt is more patient than the last.
"""

from collections.abc import Generator, Iterator
from copy import copy
from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from minproc.algorithms.best.annealing import Annealing
from minproc.algorithms.best.list_scheduling import ListScheduler
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.reasons import BoundSource
from minproc.algorithms.bounds.tolls import FINEST_LEVEL, TollSearch

if TYPE_CHECKING:
    from minproc.algorithms.best.least_time import TimeGap
    from minproc.algorithms.best.processors import ProcessorGap

_GUIDE_LEVEL = 2  # of the relaxation that schedules start from: finer ones guide no better, and dive slowly
_FINEST_LEVEL_FOR_TIME = 4  # a trade-off keeps one search for each of its points
_INITIAL_PATIENCE = 4
_PROBES = 3  # over time, on each level
_ASSUMED_SHORTFALL = 0.7  # of the bound below the processors, at the best schedule's time


def level_count(gap: "ProcessorGap") -> Iterator[str]:
    """Raise and lower a gap in processors. Each step yields the name of its stage."""
    network, random = gap.network, np.random.default_rng(0)
    search = TollSearch(network.windows(network.due), gap.lower)
    promising = True
    while search.level < _GUIDE_LEVEL:
        promising = yield from _raise_count(gap, search)
    guide = copy(search)
    nearest: Annealing | None = None  # of the attempts that failed on one processor fewer
    for attempt in count():
        upper, patience = gap.upper, _INITIAL_PATIENCE + attempt
        if attempt % 3 == 2:
            order = nearest.starts if nearest and attempt % 2 == 0 else gap.starts
        else:
            order = yield from _guided_order(guide, attempt, random)
        failed = yield from _lower_count(gap, order, patience, random)
        if gap.upper < upper or nearest is None or (failed and failed.overlap < nearest.overlap):
            nearest = failed
        if promising and search.level < FINEST_LEVEL and attempt >= 2 * (search.level - _GUIDE_LEVEL) - 1:
            promising = yield from _raise_count(gap, search)


def _raise_count(gap: "ProcessorGap", search: TollSearch) -> Generator[str, None, bool]:
    """Go one level finer. Returns whether the next may raise the bound, given that each gains about half as much."""
    before = search.value
    yield from ("tolls" for _ in search.refine())
    if search.tolls:
        gap.prove(search.bound, BoundSource("tolls", tolls=search.tolls.scaled(gap.network.unit)))
    yield "tolls"
    return search.value + 3 * abs(search.value - before) > gap.lower


def _lower_count(
    gap: "ProcessorGap", order: np.ndarray, patience: int, random: np.random.Generator
) -> Generator[str, None, Annealing | None]:
    """From this order, bisect with lists and then anneal on one processor fewer at a time. Returns what failed."""
    network, too_few = gap.network, gap.lower - 1
    while (processors := (too_few + gap.upper) // 2) > too_few:
        attempt = ListScheduler(network, processors, network.due).from_order(order)
        if attempt.lateness <= 0:
            gap.offer(attempt.starts, "list-scheduling")
        else:
            too_few = processors
        yield "list-scheduling"
    while not gap.closed:
        processors = gap.upper - 1
        annealing = yield from _anneal(network, processors, network.due, order, patience, random)
        if annealing.overlap:
            return annealing
        gap.offer(network.in_order(annealing.starts, processors), "local-search")
        yield "annealing"
    return None


def level_time(gap: "TimeGap") -> Iterator[str]:
    """Raise and lower a gap in time. Each step yields the name of its stage."""
    network, processors, random = gap.network, gap.processors, np.random.default_rng(0)
    probes = _TimeProbes(gap)
    ambition = 0.5  # the share of the gap that annealing tries to close at once
    for attempt in count():
        if probes.level <= _FINEST_LEVEL_FOR_TIME:
            yield from probes.probe()
        if attempt % 2 and gap.starts is not None:
            order = gap.starts
        else:
            order = yield from _guided_order(probes.guide, attempt, random)
        target = gap.upper - 1
        if gap.starts is not None:
            target -= int(ambition * (gap.upper - gap.lower))
        due = gap.axis.due(max(gap.lower, target))
        lists = ListScheduler(network, processors, due)
        gap.offer(lists.from_order(order).starts, "list-scheduling")
        yield "list-scheduling"
        annealing = yield from _anneal(network, processors, due, order, 1 + attempt // 2, random)
        gap.offer(lists.from_order(annealing.starts).starts, "local-search")
        ambition = min(0.9, 1.5 * ambition) if gap.upper <= target else max(0.05, 0.7 * ambition)
        yield "annealing"


class _TimeProbes:
    """Looks for the latest time that tolls rule out, by regula falsi on their bound: a few probes on each level."""

    guide: TollSearch  # the last search that is coarse enough to dive in

    def __init__(self, gap: "TimeGap") -> None:
        self._gap, self.level, self._probes = gap, 1, 0
        self._excess = 0.0  # of the bound over the processors, at the last time that was ruled out
        self._not_ruled_out, self._shortfall = gap.upper, _ASSUMED_SHORTFALL

    def probe(self) -> Iterator[str]:
        gap = self._gap
        room = min(self._not_ruled_out, gap.upper) - gap.lower
        time = gap.lower + max(0, int(room * self._excess / (self._excess + self._shortfall)))
        search = TollSearch(gap.network.windows(gap.axis.due(time)), gap.processors)
        while search.level < self.level:
            yield from ("tolls" for _ in search.refine())
            if search.level <= _GUIDE_LEVEL:
                self.guide = copy(search)
        if search.tolls:
            gap.prove(time + 1, BoundSource("tolls", tolls=search.tolls.scaled(gap.network.unit)))
            self._excess = search.value - gap.processors
        else:
            self._not_ruled_out, self._shortfall = time, max(gap.processors - search.value, 0.01)
        self._probes += 1
        if self._probes == _PROBES or gap.lower >= self._not_ruled_out:
            self.level, self._probes = self.level + 1, 0
            self._not_ruled_out, self._shortfall = gap.upper, _ASSUMED_SHORTFALL
        yield "tolls"


def _guided_order(guide: TollSearch, attempt: int, random: np.random.Generator) -> Generator[str, None, np.ndarray]:
    if not attempt:
        return guide.starts()
    yield from ("tolls" for _ in guide.dive(random))
    return guide.starts(random.uniform(0.3, 0.7))


def _anneal(
    network: Network, processors: int, due: np.ndarray, order: np.ndarray, patience: int, random: np.random.Generator
) -> Generator[str, None, Annealing]:
    starts = ListScheduler(network, processors, due).from_order(order).starts
    runs = network.runs(starts)
    annealing = Annealing(network.windows(due), runs + [[]] * (processors - len(runs)), starts)
    yield from ("annealing" for _ in annealing.cool(patience, random))
    return annealing

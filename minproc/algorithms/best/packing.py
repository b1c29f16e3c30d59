"""Column generation and diving for one gap, cut into steps so that they can wait while other methods have a turn."""

from bisect import bisect_left
from collections.abc import Generator, Iterator
from typing import TYPE_CHECKING

import numpy as np

from minproc.algorithms.best.diving import Diver
from minproc.algorithms.best.reasons import BoundSource
from minproc.algorithms.bounds.covering import MAX_KINDS, Pricing
from minproc.algorithms.bounds.prices import most_if_refuted, perceptron_prices, simple_prices
from minproc.algorithms.bounds.routes import Kinds, Route
from minproc.runtime.compiled import is_small

if TYPE_CHECKING:
    from minproc.algorithms.best.least_time import TimeGap
    from minproc.algorithms.best.processors import ProcessorGap

_INITIAL_BACKTRACKS = 6
_GROWTH = 4
_SIMPLE_PRICE_ROUNDS = 4
_PRICE_RESOLUTION = 20_000  # prices cannot tell times apart that differ by less than one part in this many


class CountPacker:
    """Raises and lowers a gap in processors."""

    def __init__(self, gap: "ProcessorGap") -> None:
        self._gap, self._kinds = gap, gap.network.kinds(gap.network.due)
        self._diver: Diver | None = None
        self._backtracks = _INITIAL_BACKTRACKS

    def try_simple_prices(self) -> None:
        """Raise the bound as far as rules of thumb do."""
        gap, kinds = self._gap, self._kinds
        while not gap.closed and (prices := self._prices_without_lp()) is not None:
            most = most_if_refuted(kinds, prices, gap.lower)
            assert most
            gap.prove(-(-int(prices @ kinds.demand) // most), BoundSource("prices", prices=kinds.by_task(prices)))

    def _prices_without_lp(self) -> np.ndarray | None:
        prices = simple_prices(self._kinds, self._gap.lower)
        if prices is None and is_small(self._kinds.tasks):
            return perceptron_prices(self._kinds, self._gap.lower)
        return prices

    def steps(self) -> Iterator[None]:
        """One round of work. The first settles the bound, and each dives with more patience than the last."""
        gap, kinds = self._gap, self._kinds
        if len(kinds) > MAX_KINDS:
            return
        if self._diver is None:
            self._diver = Diver(kinds, map(kinds.kinds_of, gap.network.runs(gap.starts)))
            yield from self._raise_bound(self._diver)
        if gap.network.instance.arc_count:
            return
        target = gap.lower
        while (target := max(target, gap.lower)) < gap.upper:
            if routes := (yield from self._diver.dive(target, self._backtracks)):
                gap.offer(kinds.starts(routes), "lp")
            target = (target + gap.upper + 1) // 2
        self._backtracks *= _GROWTH

    def _raise_bound(self, diver: Diver) -> Iterator[None]:
        gap, kinds = self._gap, self._kinds
        greedy = yield from diver.greedy()
        if not gap.network.instance.arc_count:
            gap.offer(kinds.starts(greedy), "lp")
        yield
        pricing = Pricing(kinds, (*diver.pool, *greedy))
        for _ in pricing.steps(gap.lower, gap.upper):
            gap.prove(pricing.bound, BoundSource("prices", prices=kinds.by_task(pricing.prices)))
            yield
        diver.pool = [*pricing.covering.useful_routes(), *greedy]


class TimePacker:
    """Raises and lowers a gap in time. Each time that it tries has windows, and so an LP, of its own."""

    def __init__(self, gap: "TimeGap") -> None:
        self._gap = gap
        self._pool: list[list[int]] = []  # routes as tasks, since the kinds can differ from time to time
        self._unrefuted = gap.upper  # the LP has no prices against this time
        self._backtracks = _INITIAL_BACKTRACKS

    def try_simple_prices(self) -> None:
        """Raise the bound as far as rules of thumb do."""
        gap = self._gap
        for _ in range(_SIMPLE_PRICE_ROUNDS):
            if gap.closed or (prices := simple_prices(kinds := self._kinds(gap.lower), gap.processors)) is None:
                return
            self._refute(gap.lower, kinds.by_task(prices))

    def steps(self) -> Iterator[None]:
        """One round of work. The first settles the bound, and each dives with more patience than the last."""
        gap = self._gap
        if len(self._kinds(gap.lower)) > MAX_KINDS:
            return
        time = gap.lower
        while (end := min(self._unrefuted, gap.upper)) - gap.lower > self._grain():
            yield from self._price(min(max(time, gap.lower), end - 1))
            time = (gap.lower + min(self._unrefuted, gap.upper) - 1) // 2
        if gap.network.instance.arc_count:
            return
        time = min(self._unrefuted, gap.upper - 1) if self._grain() else gap.lower
        while (time := max(time, gap.lower)) < gap.upper:
            yield from self._dive(time)
            time = max((time + gap.upper + 1) // 2, time + self._grain())
        self._backtracks *= _GROWTH

    def _kinds(self, time: int) -> Kinds:
        return self._gap.network.kinds(self._gap.axis.due(time))

    def _grain(self) -> int:
        """The least difference in time that prices can tell."""
        return int(self._gap.axis.due(self._gap.lower).max() - self._gap.network.earliest.min()) // _PRICE_RESOLUTION

    def _routes(self, kinds: Kinds, diver: Diver) -> Generator[None, None, list[Route]]:
        """Routes to begin an LP with: the last LP's, the best schedule's and greedy ones."""
        gap = self._gap
        runs = [] if gap.starts is None else gap.network.runs(gap.starts)
        greedy = yield from diver.greedy()
        if len(greedy) <= gap.processors and not gap.network.instance.arc_count:
            gap.offer(kinds.starts(greedy), "lp")
        yield
        return [*(kinds.fitted(kinds.kinds_of(run)) for run in (*self._pool, *runs)), *greedy]

    def _price(self, time: int) -> Iterator[None]:
        kinds, processors = self._kinds(time), self._gap.processors
        routes = yield from self._routes(kinds, Diver(kinds))
        if time < self._gap.upper:
            pricing = Pricing(kinds, routes)
            yield from pricing.steps(processors, processors + 1)
            self._pool = list(map(kinds.tasks_of, pricing.covering.useful_routes()))
            if pricing.bound > processors:
                self._refute(time, kinds.by_task(pricing.prices))
            else:
                self._unrefuted = time

    def _refute(self, time: int, prices: np.ndarray) -> None:
        """Raise the bound past `time`, which these prices rule out, and past all later times that they do."""
        gap = self._gap

        def allowed(later: int) -> bool:
            kinds = self._kinds(later)
            return not most_if_refuted(kinds, kinds.by_kind(prices), gap.processors)

        gap.prove(bisect_left(range(gap.upper), True, time + 1, key=allowed), BoundSource("prices", prices=prices))

    def _dive(self, time: int) -> Iterator[None]:
        kinds = self._kinds(time)
        diver = Diver(kinds, seed=self._backtracks)
        diver.pool = yield from self._routes(kinds, diver)
        if time < self._gap.upper:
            if routes := (yield from diver.dive(self._gap.processors, self._backtracks)):
                self._gap.offer(kinds.starts(routes), "lp")
            self._pool = list(map(kinds.tasks_of, diver.pool))

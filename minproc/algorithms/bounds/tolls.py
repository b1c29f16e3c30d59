"""The bound that sees the arcs: tolls that the tasks cannot dodge.

A processor pays each toll at most once, so m of them pay at most m times the tolls' sum. If even the cheapest schedule
pays more, m are too few. The best tolls are the duals of the time-indexed LP. They are found by climbing the smoothed
Lagrangian dual on ever finer grids. Floating point only suggests tolls: the bound is worked out in whole numbers.
"""

from collections.abc import Generator, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from minproc.algorithms.bounds.ascent import climb
from minproc.algorithms.bounds.relaxation import Forest, Relaxation, Windows

FINEST_LEVEL = 6
_INITIAL_INSTANTS = 128  # at most; each level doubles them
_MAX_CHOICES = 1_500_000  # of a task and a start; they take 40 bytes each, and thrice that to build
_SOFTNESS = 8  # times a typical task's cost, over the number of instants
_CLIMB_STEPS = (30, 60, 100, 150, 150, 200, 200)  # for each level
_DIVE_STEPS = 15
_FLOOR = 0.003  # of the mean toll, added to each before a climb, since a toll of 0 could never rise
_TOP_TOLLS = (1, 10, 100, 1_000, 100_000)


class Tolls(NamedTuple):
    """Whole amounts at instants a `step` apart from `start` on, and the arcs that make them hard to dodge.

    Tolls of 0 in between matter too: the relaxation sees an arc only as finely as the instants lie.
    """

    start: int
    step: int
    amounts: np.ndarray
    arcs: list[tuple[int, int]]

    def scaled(self, factor: int) -> "Tolls":
        return self._replace(start=self.start * factor, step=self.step * factor)

    def least_cost(self, duration: np.ndarray, earliest: np.ndarray, due: np.ndarray) -> int:
        """What the cheapest schedule in these windows pays."""
        windows = Windows(duration, earliest, due, np.array(self.arcs, dtype=np.int64).reshape(-1, 2))
        instants = self.start + self.step * np.arange(len(self.amounts))
        return Relaxation(windows, Forest(windows), instants).least_cost(self.amounts)


class TollSearch:
    """Looks for tolls that prove a `bound` above `known` processors. `tolls` are the best so far, if any do."""

    def __init__(self, windows: Windows, known: int) -> None:
        self._windows, self._forest = windows, Forest(windows)
        self._begin, self._end = _crowded_stretch(windows, known)
        self.bound = known
        self.tolls: Tolls | None = None
        self.value = 0.0  # the last level's bound, before it is rounded up
        self.level = -1
        self._step = 0
        self._roots = np.ones(1)  # the tolls are their squares, so no climb makes one negative

    def refine(self) -> Iterator[None]:
        """Climb on the next level: a grid twice as fine where time and memory allow, and half the softness."""
        self.level += 1
        length, wanted = self._end - self._begin, _INITIAL_INSTANTS << self.level
        step = 1 << ((length - 1) // wanted).bit_length()
        while self._total_slack() > _MAX_CHOICES * step and 2 * step <= length:
            step *= 2
        if step != self._step:
            instants = np.arange(self._begin + step, self._end + 1, step)
            self._roots = _on_finer_grid(self._roots, len(instants)) if self._step else np.ones(len(instants))
            self._step, self._relaxation = step, Relaxation(self._windows, self._forest, instants)
        self._softness = _SOFTNESS * min(1.0, self._windows.duration.mean() / length) / wanted
        self._roots = yield from self._climb(self._roots, _CLIMB_STEPS[self.level])
        self._round_tolls()
        yield

    def _total_slack(self) -> float:
        """Over the step of the grid, this is the relaxation's size: a task's choices count again for each child."""
        windows, forest = self._windows, self._forest
        first, last = np.clip((windows.earliest, windows.due - windows.duration), self._begin, self._end)
        return float((last - first)[forest.tasks].astype(float) @ forest.degrees.clip(1))

    def _climb(
        self, roots: np.ndarray, steps: int, fines: np.ndarray | float = 0.0
    ) -> Generator[None, None, np.ndarray]:
        def bound_and_gradient(roots: np.ndarray) -> tuple[float, np.ndarray]:
            total = roots @ roots
            tolls = roots**2 / total
            cost, load = self._relaxation.smoothed_cost(tolls, self._softness, fines)
            return cost, 2 * roots * (load - load @ tolls) / total

        for better in islice(climb(bound_and_gradient, np.sqrt(roots**2 / np.mean(roots**2) + _FLOOR)), steps):
            roots = better
            yield
        bound_and_gradient(roots)  # the last point tried may have been a worse one
        return roots

    def _round_tolls(self) -> None:
        """If whole tolls raise the bound, keep the smallest that do."""
        relaxation, shares = self._relaxation, self._roots**2 / np.max(self._roots**2)
        for top in reversed(_TOP_TOLLS):
            amounts = np.rint(top * shares).astype(np.int64)
            cost, total = relaxation.least_cost(amounts), int(amounts.sum())
            bound = -(-cost // total)
            if top == _TOP_TOLLS[-1]:
                self.value, needed = cost / total, self.bound + 1
            if bound < needed:
                return
            self.bound = needed = bound
            start = int(relaxation.instants[amounts > 0][0])
            self.tolls = Tolls(start, self._step, np.trim_zeros(amounts), self._forest.arcs)

    def starts(self, quantile: float = 0.5) -> np.ndarray:
        """Start times that keep the load nearly level, on any number of processors: a good order for a list."""
        return self._relaxation.starts_at(quantile)

    def dive(self, random: np.random.Generator) -> Iterator[None]:
        """Pin the tasks where arcs fork or join, a few at a time, and let the tolls adjust. It changes `starts` only.

        The relaxation may run half of such a task early and half late, and its many neighbours with it.
        """
        relaxation, roots = self._relaxation, self._roots
        fines, reach = np.zeros(len(relaxation.weights)), len(roots) // _INITIAL_INSTANTS + 1
        free = np.flatnonzero((self._forest.degrees > 2) & (np.diff(relaxation.first) > 2 * reach + 1)).tolist()
        roots = yield from self._climb(roots, 1)
        while free:
            peaks = {node: self._peak(node, reach, random) for node in free}
            free.sort(key=peaks.__getitem__)
            for _ in range(max(1, len(free) // 6)):
                node = free.pop()
                begin, end = relaxation.first[node : node + 2]
                fines[begin:end] = abs(np.arange(end - begin) - peaks[node][1]) > reach
            roots = yield from self._climb(roots, _DIVE_STEPS, fines)

    def _peak(self, node: int, reach: int, random: np.random.Generator) -> tuple[float, int]:
        """The most of a task that starts within `reach` of one choice, and that choice; with noise, to vary dives."""
        begin, end = self._relaxation.first[node : node + 2]
        nearby = np.convolve(self._relaxation.weights[begin:end], np.ones(2 * reach + 1), "same")
        nearby *= random.uniform(0.7, 1, len(nearby))
        return nearby.max() * random.uniform(0.8, 1), int(nearby.argmax())


def _crowded_stretch(windows: Windows, processors: int) -> tuple[int, int]:
    """From the first to the last time at which more windows than this are open. Tolls outside it are of no use."""
    busy = windows.duration > 0
    opens, closes = np.sort(windows.earliest[busy]), np.sort(windows.due[busy])
    # More than m windows are open together where the (k + m)-th opens before the k-th closes.
    later, sooner = opens[processors:], closes[: max(0, len(closes) - processors)]
    crowded = np.flatnonzero(later < sooner)
    return (int(later[crowded[0]]), int(sooner[crowded[-1]])) if len(crowded) else (0, 1)


def _on_finer_grid(roots: np.ndarray, instants: int) -> np.ndarray:
    """The same tolls with a new instant before each. A lone toll stays where it is, and an even one is spread."""
    tolls = roots**2
    between = np.minimum(tolls, np.append(tolls[0], tolls[:-1])) / 2
    kept = tolls - (between + np.append(between[1:], between[-1])) / 2
    return np.sqrt(np.append(np.column_stack((between, kept.clip(0))), between[-1])[:instants])

"""Simulated annealing on each processor's sequence of tasks, for a fixed number of processors and fixed deadlines.

Every task stays inside its window and after its predecessors. What gives is that a task may start before the one ahead
of it on its processor has ended, like the time warp of vehicle routing. With no such overlap left, there is a schedule.
"""

from collections.abc import Generator, Iterator

import numpy as np

from minproc.algorithms.best.exchanges import (
    ALL_THE_REST,
    DURATION,
    NEXT,
    NO_ROW,
    PREVIOUS,
    START,
    TRY_MOVES,
    arc_lists,
)
from minproc.algorithms.bounds.relaxation import Windows

_MOVES_PER_TASK = 8  # in one batch
_MAX_BATCH = 16_384
_INITIAL_TEMPERATURE = 0.004  # of the mean duration
_COOLING = 0.5
_MIN_GAIN = 0.03  # of the overlap; less is no reason to go on
_IDLE_TEMPERATURES = 3  # in a row, and the search is frozen
_EJECTION_CHOICES = 30
_FOCUS = 0.3  # the share of moves that begin at an overlap, or just ahead of one
_SIMILAR_DURATION, _SIMILAR_START = 0, 1
# The kinds of move: how a task's partner is chosen, and how many tasks each of their processors gives to the other.
_MOVES = np.array(
    [(_SIMILAR_START, ALL_THE_REST, ALL_THE_REST)] * 4
    + [(_SIMILAR_DURATION, 1, 1)] * 4
    + [(_SIMILAR_START, *counts) for counts in ((1, 0), (0, 1), (2, 0), (1, 1), (1, 2), (2, 1), (2, 2), (2, 3), (3, 3))]
)


class Annealing:
    """Sequences on a number of processors, and the total `overlap` in them."""

    def __init__(self, windows: Windows, runs: list[list[int]], starts: np.ndarray) -> None:
        """Begin with one of `runs` on each processor. `starts` keep the arcs and release times, but may be late."""
        size, processors = len(starts), len(runs)
        latest = windows.due - windows.duration
        self._table = table = np.zeros((size + 2 * processors, NEXT + 1), dtype=np.int64)
        table[:size, :PREVIOUS] = np.column_stack(
            (windows.duration, windows.earliest, latest, np.minimum(starts, latest))
        )
        table[size + processors :, START] = windows.due.max()
        table[:, PREVIOUS:] = NO_ROW
        for head, run in enumerate(runs, start=size):
            rows = [head, *run, head + processors]
            table[rows[1:], PREVIOUS], table[rows[:-1], NEXT] = rows[:-1], rows[1:]
        self._size, self._arcs = size, arc_lists(windows.arcs, size)
        self._busy = np.flatnonzero(windows.duration)
        self._by_duration = self._busy[np.argsort(windows.duration[self._busy], kind="stable")]
        self.overlap = int(self._overlaps().sum())

    @property
    def starts(self) -> np.ndarray:
        return self._table[: self._size, START].copy()

    def cool(self, patience: int, random: np.random.Generator) -> Iterator[None]:
        """Anneal until no overlap is left or it stops falling. More `patience` makes that slower and more thorough."""
        temperature = _INITIAL_TEMPERATURE * 2 ** random.uniform(-2, 2) * self._table[self._busy, DURATION].mean()
        temperature = yield from self._descend(temperature, patience, _IDLE_TEMPERATURES, random)
        # What is left may take a move that no temperature allows, so some are forced: iterated local search.
        failures = 0
        while self.overlap and failures < patience:
            table, overlap = self._table.copy(), self.overlap
            self._make(self._ejection(random))
            yield from self._descend(temperature, 2, 1, random)
            failures = 0 if self.overlap < (1 - _MIN_GAIN) * overlap else failures + 1
            if self.overlap > overlap:
                self._table, self.overlap = table, overlap

    def _descend(
        self, temperature: float, batches: int, max_idle: int, random: np.random.Generator
    ) -> Generator[None, None, float]:
        """Hold each temperature while so many batches of moves gain. Returns the last temperature."""
        idle, last = 0, float("inf")
        while self.overlap and idle < max_idle:
            for _ in range(batches):
                if self.overlap:
                    self._make(self._random_moves(temperature, random))
                    yield
            if self.overlap < (1 - _MIN_GAIN) * last:
                idle = 0
            else:
                idle, temperature = idle + 1, _COOLING * temperature
            last = self.overlap
        return temperature

    def _make(self, moves: np.ndarray) -> None:
        self.overlap = int(TRY_MOVES.for_size(self._size)(moves, self._table, self._arcs, self.overlap))

    def _ejection(self, random: np.random.Generator) -> np.ndarray:
        """A move that takes a task near an overlap to wherever one of about its start is, whatever that costs."""
        task, starts = random.choice(self._near_overlaps()), self._table[:, START]
        partner = random.choice(self._busy[np.argsort(abs(starts[self._busy] - starts[task]))[:_EJECTION_CHOICES]])
        return np.array([[task, partner, 1, 0, 1 << 60]])

    def _overlaps(self) -> np.ndarray:
        """For each task that takes time, how long it overlaps the one ahead of it."""
        table = self._table
        ahead = table[self._busy, PREVIOUS]
        return np.maximum(0, table[ahead, START] + table[ahead, DURATION] - table[self._busy, START])

    def _random_moves(self, temperature: float, random: np.random.Generator) -> np.ndarray:
        count, busy = min(_MAX_BATCH, _MOVES_PER_TASK * self._size), self._busy
        tasks = random.integers(self._size, size=count)
        focused = np.flatnonzero(random.random(count) < _FOCUS)
        tasks[focused] = random.choice(self._near_overlaps(), len(focused))

        kinds = _MOVES[random.integers(len(_MOVES), size=count)]
        orders = np.stack((self._by_duration, busy[np.argsort(self._table[busy, START], kind="stable")]))
        ranks = np.zeros((2, self._size), dtype=np.int64)
        np.put_along_axis(ranks, orders, np.arange(len(busy)), axis=1)
        # The partner is mostly close by in its order, and now and then anywhere.
        spread = random.uniform(-1, 1, count)
        distance = np.copysign(np.exp(abs(spread) * np.log(len(busy))), spread).astype(np.int64)
        partners = orders[kinds[:, 0], (ranks[kinds[:, 0], tasks] + distance) % len(busy)]
        allowances = random.exponential(temperature, count).astype(np.int64)  # Metropolis' rule
        return np.column_stack((tasks, partners, kinds[:, 1:], allowances))

    def _near_overlaps(self) -> np.ndarray:
        found = [self._busy[self._overlaps() > 0]]
        for _ in range(2):
            ahead = self._table[found[-1], PREVIOUS]
            found.append(ahead[ahead < self._size])
        return np.concatenate(found)

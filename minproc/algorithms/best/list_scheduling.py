"""Randomised list scheduling with backward and forward passes, for a fixed number of processors.

The passes are the justification of project scheduling: push every task as late as it goes, last first,
then as early as it goes, first first. Neither makes the worst lateness worse, and both close gaps.
"""

from typing import NamedTuple

import numpy as np

from minproc.algorithms.best.network import Network
from minproc.algorithms.best.passes import NONDELAY, SERIAL, run_pass
from minproc.runtime.compiled import Kernel
from minproc.runtime.control import Control

_MAX_PASSES = 4
_MAX_TASKS_UNSTOPPABLE = 4_000  # a pass can take quadratic time, and on more tasks several would hold up a stop


class Attempt(NamedTuple):
    """Start times that keep every rule but the deadlines."""

    lateness: int  # the most by which a task ends after it is due
    tardiness: float  # the sum over the late tasks, which tells attempts of equal lateness apart
    starts: np.ndarray

    @property
    def score(self) -> tuple[int, float]:
        return self.lateness, self.tardiness


class ListScheduler:
    """Looks for start times that end every task by `due`. It is seeded, and goes on where it left off."""

    def __init__(self, network: Network, processors: int, due: np.ndarray, compiled: bool = True) -> None:
        """Schedule the first list, most urgent first; unless `compiled`, without waiting for the compiler."""
        self.network, self.processors, self.due = network, processors, due
        self._random = np.random.default_rng(processors)
        self._latest = due - network.duration
        self._typical = float(network.duration.mean())
        self._rounds = 0
        rule = NONDELAY.for_size(network.size) if compiled else NONDELAY.plain
        first = run_pass(rule, self._latest, processors, network.duration, network.earliest, network.forward)
        self.best = self._evaluate(first)

    @property
    def in_time(self) -> bool:
        return self.best.lateness <= 0

    def aim_at(self, due: np.ndarray) -> None:
        """Change the deadlines, keeping what has been found."""
        self.due, self._latest = due, due - self.network.duration
        self.best = self._evaluate(self.best.starts)

    def improve(self, rounds: int, control: Control) -> None:
        """Try this many more lists at most, until one is in time."""
        for _ in range(rounds):
            if self.in_time or control.should_stop():
                break
            attempt = self._justified(self._evaluate(self._next_starts()) if self._rounds else self.best, control)
            self._rounds += 1
            if attempt.score <= self.best.score:  # taking equals lets the search cross level ground
                self.best = attempt

    def from_order(self, priority: np.ndarray) -> Attempt:
        """The schedule of this list, after backward and forward passes where they are quick. It is not kept."""
        attempt = self._evaluate(self._forward(SERIAL, priority))
        return attempt if self.network.size > _MAX_TASKS_UNSTOPPABLE else self._justified(attempt, Control())

    def _next_starts(self) -> np.ndarray:
        """Take turns among ways to make a list: each is the best of them on some kind of instance."""
        network, random, current = self.network, self._random, self.best.starts
        spread = self._typical * 2 ** random.uniform(-4, 3)
        noise = ((random.random(network.size) - 0.5) * spread).astype(np.int64)
        match self._rounds % 8:
            case 1:  # afresh, by an urgency between the latest start and the latest end
                by_length = (network.duration * random.uniform(-0.5, 1)).astype(np.int64)
                return self._forward(NONDELAY, self._latest + by_length + noise)
            case 2:  # afresh, from the deadlines backward
                return self._forward(SERIAL, self._backward(NONDELAY, network.earliest + noise))
            case 3 | 7:  # the current order, shaken all over
                return self._forward(NONDELAY, current + noise)
            case 4:  # the current order, with long tasks moved most
                shift = network.duration * random.uniform(-0.3, 0.7) * random.random(network.size)
                return self._forward(SERIAL, current + shift.astype(np.int64))
            case 5:  # a few tasks moved far
                moved = random.random(network.size) < 2 ** random.uniform(-7, -2)
                moved[random.integers(network.size)] = True
                return self._forward(SERIAL, current + 4 * noise * moved)
            case _:  # shaken only in a stretch before a late task
                late = random.choice(np.flatnonzero(current > self._latest))
                middle = current[late] - self._typical * random.exponential(2)
                moved = abs(current - middle) < self._typical * random.uniform(0.3, 2)
                return self._forward(SERIAL, current + noise * moved)

    def _justified(self, attempt: Attempt, control: Control) -> Attempt:
        for _ in range(_MAX_PASSES):
            if attempt.lateness <= 0 or control.should_stop():
                break
            again = self._evaluate(self._forward(SERIAL, self._backward(SERIAL, attempt.starts)))
            if again.score >= attempt.score:
                return again if again.score == attempt.score else attempt
            attempt = again
        return attempt

    def _evaluate(self, starts: np.ndarray) -> Attempt:
        late = np.maximum(starts - self._latest, 0)
        return Attempt(int(late.max()), float(late.sum(dtype=float)), starts)

    def _forward(self, kernel: Kernel, priority: np.ndarray) -> np.ndarray:
        """Start times as early as can be, least priority first."""
        network, rule = self.network, kernel.for_size(self.network.size)
        return run_pass(rule, priority, self.processors, network.duration, network.earliest, network.forward)

    def _backward(self, kernel: Kernel, starts: np.ndarray) -> np.ndarray:
        """Start times as late as can be, beginning with the task that ends last in `starts`."""
        # Negating time turns ends into starts and deadlines into releases.
        duration, rule = self.network.duration, kernel.for_size(self.network.size)
        ends = -run_pass(rule, -starts - duration, self.processors, duration, -self.due, self.network.backward)
        return ends - duration

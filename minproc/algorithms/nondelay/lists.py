"""Nondelay list scheduling with perturbed priorities. It finds most schedules at once, and proves nothing."""

import numpy as np

from minproc.algorithms.best.network import Network
from minproc.algorithms.best.passes import NONDELAY, run_pass
from minproc.runtime.control import Control


class PrioritySearch:
    """A seeded local search over priorities on one count, which goes on where it left off."""

    def __init__(self, network: Network, processors: int) -> None:
        self.network, self.processors = network, processors
        self.starts = network.earliest  # of the least late list so far
        self.tardiness = float("inf")
        self._latest = network.due - network.duration
        self._mean_duration = float(network.duration.mean())
        self._random = np.random.default_rng(processors)
        self._rounds = 0

    @property
    def in_time(self) -> bool:
        return not self.tardiness

    def follow(self, priority: np.ndarray, compiled: bool) -> None:
        """Schedule one list, least priority first, and keep it unless it is later than the best so far."""
        network = self.network
        rule = NONDELAY.for_size(network.size) if compiled else NONDELAY.plain
        starts = run_pass(rule, priority, self.processors, network.duration, network.earliest, network.forward)
        tardiness = float(np.maximum(starts - self._latest, 0).sum(dtype=float))
        if tardiness <= self.tardiness:  # accepting ties lets the search cross plateaus
            self.starts, self.tardiness = starts, tardiness

    def improve(self, rounds: int, control: Control, compiled: bool) -> bool:
        """Try this many more lists at most. Returns whether one is in time."""
        for _ in range(rounds):
            if self.in_time or control.should_stop():
                break
            self.follow(self._next_priority() if self._rounds else self._latest, compiled)
            self._rounds += 1
        return self.in_time

    def _next_priority(self) -> np.ndarray:
        network, random, current = self.network, self._random, self.starts
        spread = self._mean_duration * 2 ** random.uniform(-2, 3)
        noise = ((random.random(network.size) - 0.5) * spread).astype(np.int64)
        match self._rounds % 4:
            case 0:  # afresh, by an urgency between the latest start and the latest end
                return self._latest + (network.duration * random.uniform(-0.5, 1)).astype(np.int64) + noise
            case 1:  # a few tasks moved far
                moved = random.random(network.size) < 2 ** random.uniform(-6, -2)
                moved[random.integers(network.size)] = True
                return np.minimum(current + 4 * noise * moved, self._latest)
            case _:  # perturbed only in a stretch before a late task
                late = random.choice(np.flatnonzero(current > self._latest))
                middle = current[late] - self._mean_duration * random.exponential(2)
                moved = abs(current - middle) < self._mean_duration * random.uniform(0.3, 2)
                return np.minimum(current + noise * moved, self._latest)

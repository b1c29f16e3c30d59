"""Sets of tasks as the bits of an integer, and dominance between tasks."""

from collections.abc import Iterable

import numpy as np

from minproc.algorithms.best.network import Network


def bits_of(tasks: Iterable[int]) -> int:
    return sum(1 << int(task) for task in tasks)


def bits_where(chosen: np.ndarray) -> int:
    return int.from_bytes(np.packbits(chosen, bitorder="little").tobytes(), "little")


def members(bits: int) -> np.ndarray:
    packed = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), np.uint8)
    return np.unpackbits(packed, bitorder="little").nonzero()[0]


class Dominance:
    """A task is *harder* than another if, wherever it runs, the other could run inside its time.

    Putting the harder in the other's place keeps a clash a clash, and a hand-off a hand-off. So some smallest
    one of each holds, with every task, all that are harder. Of equal tasks the first counts as the harder.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        duration, latest = network.duration, network.due - network.duration
        ends = network.earliest + duration
        arcs = network.forward.entering + network.backward.entering
        self.order = np.lexsort((-arcs, -ends, latest, -duration))  # none is harder than one before it
        self._features = np.stack((duration, -latest, ends, -np.argsort(self.order)))
        self._known: dict[tuple[int, int], int] = {}

    def harder(self, task: int) -> int:
        """The task and all that are harder."""
        return self._related(task, 1)

    def easier(self, task: int) -> int:
        """The task and all that are easier."""
        return self._related(task, -1)

    def _related(self, task: int, sign: int) -> int:
        if (task, sign) not in self._known:
            related = (sign * (self._features - self._features[:, [task]]) >= 0).all(axis=0)
            if self._network.instance.arc_count:
                for other in related.nonzero()[0].tolist():
                    related[other] = self._has_arcs_of(other, task) if sign > 0 else self._has_arcs_of(task, other)
            self._known[task, sign] = bits_where(related)
        return self._known[task, sign]

    def _has_arcs_of(self, task: int, other: int) -> bool:
        sides = self._network.forward, self._network.backward
        return all(
            set(heads[first[other] : first[other + 1]].tolist()) <= set(heads[first[task] : first[task + 1]].tolist())
            for first, heads, _ in sides
        )

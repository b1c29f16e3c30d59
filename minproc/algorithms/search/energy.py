"""Lemma 5's check, energetic reasoning: hands a partial schedule to the inner loop, and reads the evidence back."""

import numpy as np

from minproc.algorithms.partial import PartialSchedule, Placement
from minproc.algorithms.search.energy_kernel import FIND_OVERLOAD, SHARES_KEPT
from minproc.algorithms.search.records import Overload, Share
from minproc.model import Instance
from minproc.model.precedence import essential_arcs

_CHECKS_BEFORE_COMPILING = 2_000  # a small instance can still have a long search
FOUND_SIZE = 5 + 3 * SHARES_KEPT


def read_overload(found: np.ndarray, free_at: list[int]) -> Overload:
    """The evidence in the array that the inner loop has filled."""
    start, end, work, free, tasks, *rest = found.tolist()
    shares = tuple(map(Share, rest[0::3], rest[1::3], rest[2::3]))
    return Overload(start, end, work, free, tasks, shares, tuple(free_at))


class EnergyCheck:
    """Checks the partial schedules of one search. Each one's parent must have passed the check."""

    def __init__(self, instance: Instance) -> None:
        self._find = FIND_OVERLOAD.for_size(len(instance))
        self._tasks = np.array([instance.durations, instance.earliest, instance.latest], dtype=np.int64)
        # Ordered by head, topologically, so one pass over them propagates the earliest starts.
        arcs = essential_arcs(instance.predecessors, instance.order)
        self._arcs = np.array(arcs, dtype=np.int64).reshape(-1, 2)
        self._path = np.zeros((len(instance), 3), dtype=np.int64)  # task, start and free_from, by depth
        self._found = np.zeros(FOUND_SIZE, dtype=np.int64)
        self._checks = 0
        self._known: list[Placement] = []

    def overload(self, state: PartialSchedule) -> Overload | None:
        self._follow(state.placements)
        self._checks += 1
        if self._checks == _CHECKS_BEFORE_COMPILING:
            self._find = FIND_OVERLOAD.compiled()
        free_at = np.array(state.free_at, dtype=np.int64)
        size = self._find(self._tasks, self._arcs, self._path, len(state.placements), free_at, self._found)
        return read_overload(self._found[:size], state.free_at) if size else None

    def _follow(self, placements: list[Placement]) -> None:
        """Bring the array of placements up to date; a search changes only its last few."""
        same = min(len(placements), len(self._known))
        while same and self._known[same - 1] is not placements[same - 1]:
            same -= 1
        self._known[same:] = placements[same:]
        for depth in range(same, len(placements)):
            task, _, start, free_from = placements[depth]
            self._path[depth] = task, start, free_from

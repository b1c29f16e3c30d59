"""Lemma 5 for the nondelay search: what cannot be finished with waiting cannot be finished without."""

import numpy as np

from minproc.algorithms.nondelay.state import NondelayState, RankedTasks, members
from minproc.algorithms.search.energy import FOUND_SIZE, read_overload
from minproc.algorithms.search.energy_kernel import FIND_OVERLOAD
from minproc.algorithms.search.records import Overload
from minproc.runtime.compiled import wait_until_compiled
from minproc.runtime.control import Control


class OverloadCheck:
    """Looks for an interval into which more work is forced than the processors have time for."""

    def __init__(self, tasks: RankedTasks, compiled: bool) -> None:
        instance = tasks.network.instance
        self._find = FIND_OVERLOAD.compiled() if compiled else FIND_OVERLOAD.plain
        self._times = np.array([instance.durations, instance.earliest, instance.latest], dtype=np.int64)
        place = np.argsort(instance.order)
        arcs = tasks.network.arcs
        self._arcs = np.ascontiguousarray(arcs[np.argsort(place[arcs[:, 1]], kind="stable")])
        self._path = np.zeros((len(instance), 3), dtype=np.int64)
        self._found = np.zeros(FOUND_SIZE, dtype=np.int64)

    def overload(self, state: NondelayState, next_chance: int) -> Overload | None:
        """The overload, if any, given that the tasks passed over cannot start before `next_chance`.

        Every state on the way to this one must have been checked, since that is when its last start is noted.
        """
        times, now, depth = self._times, state.now, len(state.placements)
        if depth:
            task, _, start, _ = state.placements[-1]
            self._path[depth - 1] = task, start, start
        if state.passed:
            times = times.copy()
            for task in members(state.passed):
                times[1, state.tasks.position[task]] = next_chance
        free_at = [time if time > now else now for time in state.free_at]
        size = self._find(times, self._arcs, self._path, depth, np.array(free_at, dtype=np.int64), self._found)
        return read_overload(self._found[:size], free_at) if size else None


def check_compiled(control: Control) -> bool:
    """Wait for the compiled check. If `control` stops first, compiling carries on."""
    return wait_until_compiled(_run_once, control)


def _run_once() -> None:
    times, arcs, path = (np.ones(shape, dtype=np.int64) for shape in ((3, 1), (0, 2), (1, 3)))
    FIND_OVERLOAD.compiled()(times, arcs, path, 0, np.zeros(1, dtype=np.int64), np.zeros(FOUND_SIZE, dtype=np.int64))

"""Lemma 5's inner loop: find an interval into which more work is forced than there is free time.

The answer is exact over all intervals, at a cost that does not depend on the size of the times.
Forced work less free time is piecewise linear in an interval's two ends, and peaks only where the start is
a task's earliest or latest start, or the end is a task's earliest or latest end. So one sweep is made from
each such start, and one in mirrored time from each such end that those sweeps can have missed.
"""

from typing import Any

import numpy as np

from minproc.runtime.compiled import Kernel

SHARES_KEPT = 4
_NEVER = 2**62
_as_int: Any = np.int64  # numba compiles a helper once more for each literal that it is called with


def _earliest_starts(tasks: np.ndarray, arcs: np.ndarray, path: np.ndarray, depth: int, now: int) -> np.ndarray:
    """The paper's v, propagated along arcs; a placed task keeps its start."""
    duration = tasks[0]
    start = np.empty(len(duration), dtype=np.int64)
    for task in range(len(duration)):
        start[task] = max(tasks[1, task], now) if duration[task] else tasks[1, task]
    for step in range(depth):
        start[path[step, 0]] = path[step, 1]
    for arc in range(len(arcs)):
        before, after = arcs[arc, 0], arcs[arc, 1]
        start[after] = max(start[after], start[before] + duration[before])
    return start


def _sort(values: np.ndarray, count: int, carried: np.ndarray) -> None:
    """Shell sort of the first `count` values, with `carried` alongside. numpy's takes seconds to compile."""
    for gap in (1750, 701, 301, 132, 57, 23, 10, 4, 1):
        for index in range(gap, count):
            value, other, slot = values[index], carried[index], index
            while slot >= gap and values[slot - gap] > value:
                values[slot], carried[slot] = values[slot - gap], carried[slot - gap]
                slot -= gap
            values[slot], carried[slot] = value, other


def _distinct(first: np.ndarray, second: np.ndarray, below: int) -> np.ndarray:
    """The values of both arrays that are less than `below`, each once, in rising order."""
    values = np.empty(2 * len(first), dtype=np.int64)
    count = kept = 0
    for index in range(len(first)):
        for value in (first[index], second[index]):
            if value < below:
                values[count] = value
                count += 1
    _sort(values, _as_int(count), np.empty(count, dtype=np.int64))
    for index in range(count):
        if not kept or values[index] != values[kept - 1]:
            values[kept] = values[index]
            kept += 1
    return values[:kept]


def _first_above(values: np.ndarray, value: int) -> int:
    low, high = 0, len(values)
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if values[middle] > value else (middle + 1, high)
    return low


def _sweep(anchors: np.ndarray, windows: np.ndarray, processors: int) -> tuple[int, int]:
    """The first anchor that starts an overloaded interval, and the worst end for it; or an empty interval.

    From a fixed start, each task's forced work is a ramp in the end. Tasks that cannot begin before the
    anchor have ramps that do not depend on it, so those are sorted once.
    """
    earliest, latest, early_end, late_end = windows[0], windows[1], windows[2], windows[3]
    count = len(earliest)
    fixed_at = np.empty(2 * count, dtype=np.int64)
    fixed_of = np.empty(2 * count, dtype=np.int64)  # twice the task, plus 1 where its ramp stops
    for task in range(count):
        fixed_at[2 * task], fixed_at[2 * task + 1] = latest[task], late_end[task]
        fixed_of[2 * task], fixed_of[2 * task + 1] = 2 * task, 2 * task + 1
    _sort(fixed_at, 2 * count, fixed_of)
    moving_at = np.empty(2 * count, dtype=np.int64)
    moving_slope = np.empty(2 * count, dtype=np.int64)
    for anchor in anchors:
        moving_count = _as_int(0)
        for task in range(count):
            if earliest[task] < anchor < early_end[task]:
                begin = max(anchor, latest[task])
                moving_at[moving_count], moving_at[moving_count + 1] = begin, begin + early_end[task] - anchor
                moving_slope[moving_count], moving_slope[moving_count + 1] = 1, -1
                moving_count += 2
        _sort(moving_at, moving_count, moving_slope)
        time, slope, excess, worst, worst_end = anchor, -processors, 0, 0, anchor
        fixed = moving = 0
        while fixed < 2 * count or moving < moving_count:
            if moving < moving_count and (fixed == 2 * count or moving_at[moving] < fixed_at[fixed]):
                corner, change = moving_at[moving], moving_slope[moving]
                moving += 1
            else:
                corner, change = fixed_at[fixed], 1 - 2 * (fixed_of[fixed] & 1)
                fixed += 1
                if earliest[fixed_of[fixed - 1] >> 1] < anchor:
                    continue
            excess += slope * (corner - time)
            time, slope = corner, slope + change
            if excess > worst:
                worst, worst_end = excess, corner
        if worst:
            return anchor, worst_end
    return 0, 0


def _mirrored_sweep(starts: np.ndarray, windows: np.ndarray, processors: int, unchanged_from: int) -> tuple[int, int]:
    """Sweep back from each end with a peak not at one of `starts`: where a task's two extreme placements tie."""
    earliest, latest, early_end, late_end = windows[0], windows[1], windows[2], windows[3]
    ends = _distinct(early_end, late_end, _as_int(_NEVER))
    missed = np.zeros(len(ends), dtype=np.int64)
    mirrored = np.empty((4, len(earliest)), dtype=np.int64)
    for task in range(len(earliest)):
        for row in range(4):
            mirrored[row, task] = -windows[3 - row, task]
        if earliest[task] < unchanged_from:
            for slot in range(_first_above(ends, max(early_end[task], latest[task])), len(ends)):
                start = early_end[task] + latest[task] - ends[slot]
                if start <= earliest[task]:
                    break
                if start < unchanged_from and not missed[slot]:
                    missed[slot] = starts[_first_above(starts, start) - 1] != start
    count = 0
    for slot in range(len(ends)):
        if missed[slot]:
            ends[count] = -ends[slot]
            count += 1
    if not count:
        return 0, 0
    end, start = _sweep(ends[:count], mirrored, processors)
    return -start, -end


def _unplaced(tasks: np.ndarray, path: np.ndarray, depth: int) -> np.ndarray:
    """The tasks that take time and are not on the path."""
    unplaced = np.empty(tasks.shape[1], dtype=np.int64)
    for task in range(len(unplaced)):
        unplaced[task] = task if tasks[0, task] else -1
    for step in range(depth):
        unplaced[path[step, 0]] = -1
    count = 0
    for entry in unplaced:
        if entry >= 0:
            unplaced[count] = entry
            count += 1
    return unplaced[:count]


def _find_overload(
    tasks: np.ndarray, arcs: np.ndarray, path: np.ndarray, depth: int, free_at: np.ndarray, found: np.ndarray
) -> int:
    """Write start, end, work, free time, task count and the largest shares to `found`; return their number."""
    now = free_at[0]
    for time in free_at:
        now = min(now, time)
    start_of = _earliest_starts(tasks, arcs, path, depth, now)
    unplaced = _unplaced(tasks, path, depth)
    count = len(unplaced)

    # An interval that starts after all that the last placement moved is as it was at the parent.
    unchanged_from = _as_int(_NEVER)
    if depth:
        last, last_start, parent_now = path[depth - 1, 0], path[depth - 1, 1], path[depth - 1, 2]
        unchanged_from = last_start + tasks[0, last]
        if now > parent_now:
            parent_start_of = _earliest_starts(tasks, arcs, path, depth, parent_now)
            for task in unplaced:
                if start_of[task] > parent_start_of[task]:
                    unchanged_from = max(unchanged_from, start_of[task] + tasks[0, task])

    # Rows: earliest and latest start, earliest and latest end. A busy processor counts as a fixed task.
    windows = np.empty((4, count + len(free_at)), dtype=np.int64)
    for slot in range(windows.shape[1]):
        if slot < count:
            task = unplaced[slot]
            duration, earliest, latest = tasks[0, task], start_of[task], tasks[2, task]
        else:
            duration, earliest, latest = free_at[slot - count] - now, now, now
        windows[0, slot], windows[1, slot] = earliest, latest
        windows[2, slot], windows[3, slot] = earliest + duration, latest + duration
    starts = _distinct(windows[0], windows[1], unchanged_from)
    start, end = _sweep(starts, windows, len(free_at))
    if start == end:
        start, end = _mirrored_sweep(starts, windows, len(free_at), unchanged_from)
    if start == end:
        return 0

    forced = np.empty(count, dtype=np.int64)
    work = free = contributors = 0
    for slot in range(count):
        inside = min(windows[2, slot] - start, end - windows[1, slot])
        forced[slot] = max(0, min(inside, min(tasks[0, unplaced[slot]], end - start)))
        if forced[slot]:
            work, contributors = work + forced[slot], contributors + 1
    for time in free_at:
        free += max(0, end - max(start, time))
    found[0], found[1], found[2], found[3], found[4] = start, end, work, free, contributors
    size = 5 + 3 * min(SHARES_KEPT, contributors)
    for at in range(5, size, 3):
        largest = 0
        for slot in range(count):
            if forced[slot] > forced[largest]:
                largest = slot
        found[at], found[at + 1], found[at + 2] = unplaced[largest], windows[0, largest], forced[largest]
        forced[largest] = 0
    return size


FIND_OVERLOAD = Kernel(
    _find_overload, _unplaced, _earliest_starts, _sort, _distinct, _first_above, _sweep, _mirrored_sweep
)

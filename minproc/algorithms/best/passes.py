"""The parallel (here: nondelay) and serial schedule generation schemes, which turn priorities into start times.

Both ignore deadlines, and take the least priority first.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from minproc.runtime.compiled import Kernel


class Arcs(NamedTuple):
    """Task u's arcs lead to `heads[first[u]:first[u + 1]]`, and `entering[u]` arcs lead to it."""

    first: np.ndarray
    heads: np.ndarray
    entering: np.ndarray


def run_pass(
    rule: Callable[..., None],
    priority: np.ndarray,
    processors: int,
    duration: np.ndarray,
    release: np.ndarray,
    arcs: Arcs,
) -> np.ndarray:
    """The start times that a version of `NONDELAY` or `SERIAL` gives."""
    starts = release.copy()
    rule(priority, processors, duration, starts, arcs.first, arcs.heads, arcs.entering.copy())
    return starts


def _nondelay(
    priority: np.ndarray,
    processors: int,
    duration: np.ndarray,
    starts: np.ndarray,
    first: np.ndarray,
    heads: np.ndarray,
    waiting: np.ndarray,
) -> None:
    """Whenever a processor is free, start a ready task. `starts` comes in holding the release times."""
    # Each heap keeps an entry that is never reached, which spares the tests for an empty one.
    never = (1 << 62, 0)
    coming, ready, running = [never], [never], [never]
    for task in range(len(duration)):
        if not waiting[task]:
            heappush(coming, (starts[task], task))
    now = coming[0][0]
    while len(coming) > 1 or len(ready) > 1:
        if coming[0][0] <= now:
            task = heappop(coming)[1]
            if duration[task]:
                heappush(ready, (priority[task], task))
                continue
        elif len(ready) == 1:
            now = coming[0][0]
            continue
        elif len(running) > processors:
            now = max(now, heappop(running)[0])
            continue
        else:
            task = heappop(ready)[1]
            starts[task] = now
            heappush(running, (now + duration[task], task))
        _pass_on(task, duration, starts, first, heads, waiting, coming, starts)


def _serial(
    priority: np.ndarray,
    processors: int,
    duration: np.ndarray,
    starts: np.ndarray,
    first: np.ndarray,
    heads: np.ndarray,
    waiting: np.ndarray,
) -> None:
    """Put one task after another in the first gap that holds it. `starts` comes in holding release times."""
    # free[step] processors are free from times[step] until the next step.
    times, free = np.empty(2 * len(duration) + 2, np.int64), np.empty(2 * len(duration) + 2, np.int64)
    times[0], free[0] = -(1 << 62), processors
    times[1], free[1] = 1 << 62, 0
    steps = 2
    available = [(1 << 62, 0)]
    for task in range(len(duration)):
        if not waiting[task]:
            heappush(available, (priority[task], task))
    while len(available) > 1:
        task = heappop(available)[1]
        if duration[task]:
            starts[task], steps = _occupy(times, free, steps, starts[task], duration[task])
        _pass_on(task, duration, starts, first, heads, waiting, available, priority)


def _pass_on(
    task: int,
    duration: np.ndarray,
    starts: np.ndarray,
    first: np.ndarray,
    heads: np.ndarray,
    waiting: np.ndarray,
    heap: list[tuple[int, int]],
    keys: np.ndarray,
) -> None:
    """Hold a placed task's successors until it ends, and put those that wait for no other on the heap."""
    for arc in range(first[task], first[task + 1]):
        successor = heads[arc]
        starts[successor] = max(starts[successor], starts[task] + duration[task])
        waiting[successor] -= 1
        if not waiting[successor]:
            heappush(heap, (keys[successor], successor))


def _occupy(times: np.ndarray, free: np.ndarray, steps: int, start: int, duration: int) -> tuple[int, int]:
    """Take a processor for `duration`, as soon after `start` as can be. Returns when, and the steps."""
    low, high = 0, steps - 1
    while high - low > 1:
        middle = (low + high) // 2
        if times[middle] <= start:
            low = middle
        else:
            high = middle
    high = low
    while times[high] < start + duration:
        high += 1
        if not free[high - 1]:
            low, start = high, times[high]
    if times[high] > start + duration:
        steps = _split(times, free, steps, high, start + duration)
    if times[low] < start:
        steps = _split(times, free, steps, low + 1, start)
        low, high = low + 1, high + 1
    for step in range(low, high):
        free[step] -= 1
    if free[low] == free[low - 1]:  # merging lets later tasks pass a busy stretch in one step
        steps -= 1
        for step in range(low, steps):
            times[step], free[step] = times[step + 1], free[step + 1]
    return start, steps


def _split(times: np.ndarray, free: np.ndarray, steps: int, at: int, time: int) -> int:
    for step in range(steps, at - 1, -1):
        times[step], free[step] = times[step - 1], free[step - 1]
    times[at] = time
    return steps + 1


NONDELAY = Kernel(_nondelay, _pass_on)
SERIAL = Kernel(_serial, _pass_on, _occupy, _split)

"""Lower bounds on the processors: total work over the horizon (LB1) and the most crowded interval (LB2).

The interval bound is from Fernandez and Bussell, IEEE Transactions on Computers, 1973.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from minproc.model import Instance
from minproc.runtime.compiled import Kernel

_PAIRS_PER_SWEEP = 1_000_000  # of a start and a task: a few hundredths of a second


class Bound(NamedTuple):
    """No schedule uses fewer than `value` processors: `work` ticks must be done inside [start, end]."""

    lb1: int
    lb2: int
    start: int
    end: int
    work: int

    @property
    def value(self) -> int:
        return max(self.lb1, self.lb2)

    @property
    def proof(self) -> str:
        return "total-work" if self.lb1 >= self.lb2 else "interval"


def forced_work(duration: int, earliest: int, latest: int, start: int, end: int) -> int:
    """The work that a task must do inside [start, end], wherever in its window it runs."""
    return max(0, min(duration, end - start, earliest + duration - start, end - latest))


def bound_in(instance: Instance, start: int, end: int) -> Bound:
    """What the interval [start, end] proves on its own, without the total work."""
    windows = zip(instance.durations, instance.earliest, instance.latest, strict=True)
    work = sum(forced_work(*window, start, end) for window in windows)
    return Bound(0, -(-work // (end - start)), start, end, work)


def lower_bound(instance: Instance) -> Bound:
    """A count of processors below which `instance` has no schedule, as the result's `value`. Nothing is raised.

    That is the greater of `lb1`, from the total work, and `lb2`, from the `work` that is forced into the interval from
    `start` to `end`, all three in ticks. It takes time quadratic in the number of tasks.

    >>> from minproc.model import Task
    >>> lower_bound(Instance((Task("A", 2, 0, 2), Task("B", 2, 0, 3), Task("C", 1, 0, 9))))
    Bound(lb1=1, lb2=2, start=1, end=2, work=2)
    """
    *_, bound = rising_bounds(instance)
    return bound


def rising_bounds(instance: Instance) -> Iterator[Bound]:
    """The best bound after each sweep, for a caller that may not wait for the last."""
    if not instance.work:
        yield Bound(0, 0, 0, instance.horizon, 0)
        return
    lb1 = -(-instance.work // instance.horizon)
    found = []
    for sweep in sweeps(np.array([instance.durations, instance.earliest, instance.latest], dtype=np.int64)):
        start, end, work = map(int, MOST_CROWDED.for_size(len(instance))(*sweep))
        found.append(Bound(lb1, -(-work // (end - start)), start, end, work))
        yield max(found, key=_crowding)


def _crowding(bound: Bound) -> tuple[float, ...]:
    length = bound.end - bound.start
    return bound.lb2, bound.work / length, length, -bound.start


def sweeps(times: np.ndarray) -> Iterator[tuple[np.ndarray, ...]]:
    """The intervals worth trying, in batches, from rows of durations, earliest starts and latest starts.

    Each batch has starts from all over the horizon, so the first already comes close to the best.
    """
    duration, earliest, latest = np.ascontiguousarray(times[:, times[0] > 0])
    early_end, late_end = earliest + duration, latest + duration
    starts = np.unique(np.concatenate((earliest, latest, early_end)))
    ends = np.unique(np.concatenate((late_end, latest, early_end)))
    orders = np.argsort(np.stack((latest, late_end, early_end, latest + early_end)), axis=1)
    windows = np.stack((earliest, latest, early_end))
    scratch = np.zeros((2, len(ends)), dtype=np.int64)
    batches = -(-len(starts) * len(duration) // _PAIRS_PER_SWEEP)
    for batch in range(batches):
        yield starts[batch::batches].copy(), ends, windows, orders, scratch


def work_by_end(start: int, ends: np.ndarray, windows: np.ndarray, orders: np.ndarray, scratch: np.ndarray) -> int:
    """Put the forced work in [start, ends[slot]] in scratch[0, slot], from the slot that is returned.

    For a fixed start, a task's forced work is a ramp in the interval's end. Each of the four kinds of
    corner that ramps have comes in an order known beforehand, so one merge counts them by end.
    """
    earliest, latest, early_end = windows[0], windows[1], windows[2]
    offset_change, slope_change = scratch[0], scratch[1]
    first = 0
    for slot in range(len(ends)):
        offset_change[slot] = slope_change[slot] = 0
        if ends[slot] <= start:
            first = slot + 1
    for kind in range(4):
        slot = first
        for task in orders[kind]:
            if early_end[task] <= start:
                continue
            if kind == 0:  # the ramp begins
                corner, change = max(start, latest[task]), 1
            elif kind == 1 and start <= earliest[task]:  # all of the task is inside
                corner, change = latest[task] + early_end[task] - earliest[task], -1
            elif kind == 2 and start > latest[task]:  # it must be running at `start`
                corner, change = early_end[task], -1
            elif kind == 3 and earliest[task] < start <= latest[task]:  # part of it can run before
                corner, change = latest[task] + early_end[task] - start, -1
            else:
                continue
            while slot < len(ends) and ends[slot] < corner:
                slot += 1
            if slot < len(ends):
                slope_change[slot] += change
                offset_change[slot] -= change * corner
    slope, offset = 0, 0
    for slot in range(first, len(ends)):
        slope += slope_change[slot]
        offset += offset_change[slot]
        scratch[0, slot] = slope * ends[slot] + offset
    return first


def _most_crowded(
    starts: np.ndarray, ends: np.ndarray, windows: np.ndarray, orders: np.ndarray, scratch: np.ndarray
) -> tuple[int, int, int]:
    """The interval with the most forced work for its length; among equals the longest, then the first."""
    best_start, best_end, best_work, best_count, best_density = 0, 1, 0, 0, 0.0
    for start in starts:
        for slot in range(work_by_end(start, ends, windows, orders, scratch), len(ends)):
            work, length = scratch[0, slot], ends[slot] - start
            if work > (best_count - 1) * length:
                # The count is exact; the float only chooses among intervals that prove the same count.
                count, density = (work + length - 1) // length, work / length
                if (count, density, length) > (best_count, best_density, best_end - best_start):
                    best_start, best_end, best_work = start, ends[slot], work
                    best_count, best_density = count, density
    return best_start, best_end, best_work


MOST_CROWDED = Kernel(_most_crowded, work_by_end)

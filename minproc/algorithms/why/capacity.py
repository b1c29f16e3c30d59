"""Violated capacity constraints: too much work in an interval (energetic reasoning), or a clique of overlaps."""

from typing import NamedTuple

import numpy as np

from minproc.algorithms.best.network import Network
from minproc.algorithms.best.time_bound import GREATEST_EXCESS
from minproc.algorithms.bounds.interval import MOST_CROWDED, sweeps
from minproc.runtime.control import Control

_MAX_COEFFICIENTS = 1_000_000  # kept at once, in all rows


class CapacityConstraints(NamedTuple):
    """In each row, the `shares` of the tasks that stay on the processors can add up to `capacity` at most."""

    shares: np.ndarray
    capacity: np.ndarray


def fewest_to_exceed(shares: np.ndarray, amounts: np.ndarray) -> np.ndarray:
    """For each row, how many of its largest shares it takes to exceed its amount."""
    totals = np.sort(shares, axis=1)[:, ::-1].cumsum(axis=1)
    return (totals <= amounts[:, None]).sum(axis=1) + 1


def _times(network: Network) -> np.ndarray:
    return np.stack((network.duration, network.earliest, network.due - network.duration))


def is_overloaded(network: Network, tasks: np.ndarray, processors: int, control: Control) -> bool:
    """Whether an interval is found in which `tasks` must do more work than the processors can."""
    for sweep in sweeps(_times(network)[:, tasks]):
        if GREATEST_EXCESS.for_size(network.size)(processors, *sweep)[0]:
            return True
        if control.should_stop():
            break
    return False


def overloaded_intervals(network: Network, processors: int, control: Control) -> CapacityConstraints:
    """From each start, the intervals with the most work too much, in all and for their length."""
    duration, earliest, latest = times = _times(network)
    excess_in, crowding_in = GREATEST_EXCESS.for_size(network.size), MOST_CROWDED.for_size(network.size)
    found = set()
    for starts, *rest in sweeps(times):
        for one in starts.reshape(-1, 1):
            excess, start, end = excess_in(processors, one, *rest)
            if excess:
                found |= {(start, end), crowding_in(one, *rest)[:2]}
        if control.should_stop() or len(found) * network.size > _MAX_COEFFICIENTS:
            break
    start, end = np.array(sorted(found), dtype=np.int64).reshape(-1, 2, 1).transpose(1, 0, 2)
    shares = np.minimum(np.minimum(duration, earliest + duration - start), end - latest).clip(0, end - start)
    return CapacityConstraints(shares, processors * (end - start)[:, 0])


def overlapping_groups(network: Network, processors: int) -> CapacityConstraints:
    """Groups of more tasks than processors, of which none can end before another must start.

    Every such group lies within one of these, so where there are none, a clash has two tasks more than processors.
    """
    duration, earliest, latest = _times(network)
    ends, timed_tasks = earliest + duration, duration > 0
    groups: dict[bytes, np.ndarray] = {}
    for task in timed_tasks.nonzero()[0]:  # as the one of its group that may start last
        group = timed_tasks & (latest <= latest[task]) & (latest < ends[task]) & (ends > latest[task])
        group[task] = True
        if group.sum() > processors and len(groups) * network.size <= _MAX_COEFFICIENTS:
            groups[group.tobytes()] = group
    shares = np.array(list(groups.values()), dtype=np.int64).reshape(-1, network.size)
    return CapacityConstraints(shares, np.full(len(shares), processors))

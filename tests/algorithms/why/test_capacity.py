"""The constraints that bounds on clashes and hand-offs rest on, against their definitions."""

from itertools import combinations

import numpy as np

from minproc import Instance, Task
from minproc.algorithms.best.network import Network
from minproc.algorithms.why.capacity import fewest_to_exceed, is_overloaded, overlapping_groups, overloaded_intervals
from minproc.runtime.control import Control
from tests.support.instances import small_instance
from tests.support.why import fits, roomy_instance

CASES = [(make(seed), 1 + seed % 2) for seed in range(16) for make in (small_instance, roomy_instance)]
CASES.append((Instance([Task("Long", 10, 0, 10), Task("Short", 1, 4, 5)]), 1))  # one covers the whole interval
CASES.append((Instance([Task("Long", 10, 0, 10), Task("Instant", 0, 4, 4)]), 1))  # it needs no processor


def every_interval(network, processors):
    """The least that each task can overlap with the interval, and the processors' time in it."""
    windows = list(zip(network.duration.tolist(), network.earliest.tolist(), network.due.tolist(), strict=True))
    for start, end in combinations(range(network.due.max() + 1), 2):
        shares = [
            min(max(0, min(end, time + duration) - max(start, time)) for time in (earliest, due - duration))
            for duration, earliest, due in windows
        ]
        yield shares, processors * (end - start)


def test_each_row_is_an_overloaded_interval_and_the_worst_is_among_them():
    for instance, processors in CASES:
        network = Network(instance)
        overloaded = [(shares, room) for shares, room in every_interval(network, processors) if sum(shares) > room]
        found = overloaded_intervals(network, processors, Control())
        rows = list(zip(found.shares.tolist(), found.capacity.tolist(), strict=True))
        assert all(row in overloaded for row in rows)
        worst = [max((sum(shares) - room for shares, room in each), default=0) for each in (rows, overloaded)]
        assert worst[0] == worst[1]


def test_only_the_chosen_tasks_can_overload_an_interval():
    for instance, processors in CASES:
        network, tasks = Network(instance), np.arange(1, len(instance))
        overloaded = any(sum(shares[1:]) > room for shares, room in every_interval(network, processors))
        assert is_overloaded(network, tasks, processors, Control()) == overloaded
        assert is_overloaded(network, tasks, processors, Control(0)) <= overloaded


def test_one_task_more_than_processors_clashes_exactly_if_one_group_holds_them_all():
    for instance, processors in CASES:
        shares, capacity = overlapping_groups(Network(instance), processors)
        assert all(capacity == processors)
        assert all(shares.sum(axis=1) > processors)
        for chosen in combinations(range(len(instance)), processors + 1):
            assert any(group[list(chosen)].all() for group in shares) == (not fits(instance, chosen, processors))


def test_an_amount_that_is_only_met_is_not_exceeded():
    assert fewest_to_exceed(np.array([[1, 3, 2]] * 4), np.array([2, 3, 4, 5])).tolist() == [1, 2, 2, 3]

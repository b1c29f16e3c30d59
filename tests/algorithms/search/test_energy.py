"""Lemma 5's inner loop against trying every interval."""

from bisect import bisect_right

import numpy as np
import pytest

from minproc import Instance, Task, trace
from minproc.algorithms.search.energy_kernel import _distinct, _earliest_starts, _first_above
from tests.support.nondelay import tempting_instance
from tests.support.oracle import Board, clocked_instances, path_names

# Duration, release and deadline. On two processors, some overload starts at no task's earliest or latest start.
HIDDEN = [
    [(6, 3, 16), (5, 4, 14), (12, 0, 12), (2, 10, 12), (1, 0, 4), (1, 2, 6)],
    [(6, 3, 16), (6, 3, 16), (10, 2, 14), (4, 9, 13), (1, 2, 3)],
    [(6, 3, 16), (6, 3, 16), (9, 4, 13), (2, 10, 12), (1, 0, 1), (1, 0, 5)],
    [(6, 3, 16), (7, 2, 17), (12, 1, 16), (2, 7, 13), (1, 0, 4), (1, 0, 3)],
    [(6, 3, 16), (6, 3, 16), (12, 0, 16), (2, 10, 12), (1, 0, 1), (2, 2, 5)],
    [(8, 2, 18), (7, 3, 16), (12, 0, 14), (2, 9, 13), (1, 0, 3), (1, 0, 4)],
    [(8, 2, 17), (6, 1, 17), (10, 3, 14), (3, 11, 14), (2, 0, 4), (3, 0, 3)],
    [(7, 1, 16), (6, 1, 17), (11, 1, 14), (3, 9, 13), (1, 2, 3), (1, 1, 3)],
    [(7, 1, 16), (6, 1, 17), (12, 1, 13), (3, 9, 13), (1, 0, 3), (1, 0, 1)],
    [(6, 5, 17), (7, 2, 18), (13, 1, 15), (2, 12, 14), (3, 2, 6)],
    [(5, 5, 17), (7, 2, 18), (13, 1, 15), (2, 12, 14), (3, 2, 7)],
    [(6, 5, 17), (7, 2, 18), (14, 0, 16), (2, 10, 14), (2, 0, 2), (1, 0, 5)],
    [(8, 3, 17), (5, 1, 17), (12, 2, 14), (2, 9, 13), (2, 0, 4), (1, 0, 2)],
    [(6, 3, 16), (7, 3, 16), (9, 1, 14), (2, 9, 13), (4, 0, 4), (1, 2, 4)],
]
# Overloads of one tick that only one part of the loop finds; a fourth entry is a predecessor.
NARROW = [
    [(1, 2, 4), (5, 1, 7), (2, 1, 4), (5, 1, 12, "A"), (5, 3, 13, "A"), (5, 1, 13, "B")],
    [(1, 1, 7), (3, 3, 7), (1, 1, 7), (5, 2, 10)],
    [(1, 2, 5), (2, 2, 7), (5, 3, 11), (4, 3, 7), (2, 2, 5)],
    [(6, 3, 16), (7, 3, 16), (10, 2, 14), (2, 9, 13), (1, 0, 5), (1, 3, 4)],
    [(6, 3, 16), (6, 3, 16), (13, 1, 15), (1, 12, 13), (2, 2, 5)],
    [(8, 3, 17), (5, 1, 17), (12, 1, 14), (2, 9, 13), (2, 0, 4), (1, 0, 2)],
]
INSTANCES = {
    "hidden": [
        Instance([Task(name, *times) for name, times in zip("ABCDEF", case, strict=False)]) for case in HIDDEN + NARROW
    ],
    "random": [*clocked_instances(25), tempting_instance(606, 6)],
}


@pytest.mark.parametrize("family", INSTANCES)
def test_a_node_is_pruned_exactly_if_an_interval_is_overloaded(family):
    pruned = 0
    for instance in INSTANCES[family]:
        searched = trace(instance, 2, node_limit=6)
        for number, node in enumerate(searched.nodes):
            if node.pruned_by in (None, "lemma-5"):
                board, found = Board.after(instance, 2, path_names(searched, number)), node.prune
                assert board.overloaded() == bool(found)
                if found:
                    assert board.work(found.start, found.end) == found.work > found.free
                    assert board.free(found.start, found.end) == found.free
                    shares = {
                        name: board.share(name, found.start, found.end)
                        for name in board.tasks.names
                        if name in board.left
                    }
                    forced = sorted(filter(shares.get, shares), key=shares.get, reverse=True)
                    told = [(instance.names[task], earliest, work) for task, earliest, work in found.shares]
                    assert told == [(name, board.start[name], shares[name]) for name in forced[:4]]
                    assert found.tasks == len(forced)
                    pruned += 1
    assert pruned >= len(HIDDEN)


def test_the_loops_own_binary_search():
    values = [1, 2, 4, 5, 9]
    assert [_first_above(values, value) for value in range(11)] == [bisect_right(values, value) for value in range(11)]


def test_the_loops_own_sorted_set():
    dice = np.random.default_rng(0)
    for size in (1, 1, 2, 3, 5, 30):
        first, second = dice.integers(0, size + 1, (2, size))
        assert _distinct(first, second, size).tolist() == sorted({*first, *second} - {size})
    assert _distinct(np.array([4]), np.array([4]), 5).tolist() == [4]


def test_earliest_starts_follow_from_where_placed_tasks_truly_start():
    """A chain of five and a task apart, at time 5. The second started at 2, on a processor that was free from 1."""
    durations, earliest, latest = (0, 4, 0, 1, 1, 1), (0, 0, 4, 4, 5, 0), (3, 3, 7, 7, 8, 9)
    arcs, path = np.array([(0, 1), (1, 2), (2, 3), (3, 4)]), np.array([(1, 2, 1)])
    assert _earliest_starts(np.array([durations, earliest, latest]), arcs, path, 1, 5).tolist() == [0, 2, 6, 6, 7, 5]

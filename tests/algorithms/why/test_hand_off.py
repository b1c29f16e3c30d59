"""Each bound on the hand-off on its own, against brute force."""

from functools import cache
from itertools import combinations, count

import pytest

from minproc import Instance, Task
from minproc.algorithms.why import hand_off
from minproc.algorithms.why.hand_off import HandOff
from minproc.algorithms.why.sets import bits_of
from minproc.runtime.control import Control
from tests.algorithms.why.answers import assert_plan_holds, bits_fit, subsets_of
from tests.support.instances import small_instance
from tests.support.why import roomy_instance


def shift(durations, length):
    return Instance([Task(str(number), duration) for number, duration in enumerate(durations)], deadline=length)


CASES = [
    *((roomy_instance(seed), 1 + (seed % 4 == 0)) for seed in range(16)),
    *((small_instance(seed, 7), 1) for seed in range(8)),
    # On the rest, no single constraint shows how many must go.
    *((roomy_instance(seed, 8), 1) for seed in (25, 96, 130)),
    *((small_instance(seed, 8), 1) for seed in (95, 101, 135, 143)),
    (shift((3, 3, 3, 3, 3, 3, 3), 8), 2),
    (shift((5, 4, 3, 3, 3, 3, 3), 8), 2),
]


@cache
def least(instance, processors):
    tasks = range(len(instance))
    sets = (kept for size in range(len(instance), -1, -1) for kept in combinations(tasks, size))
    return len(instance) - len(next(kept for kept in sets if bits_fit(instance, bits_of(kept), processors)))


def with_nothing_placed(instance, processors):
    """So that no bound is spared its work by a plan that meets it."""
    found = HandOff(subsets_of(instance, processors), 0)
    found.plan = found._subsets.plan
    return found


@pytest.mark.parametrize("step", ["_surrogate_bound", "_try_hardest"])
def test_a_quick_bound_is_true_and_sometimes_adds_to_the_single_constraints(step):
    raised = 0
    for instance, processors in CASES:
        found = with_nothing_placed(instance, processors)
        first = found.lower
        getattr(found, step)(Control())
        assert first <= found.lower <= least(instance, processors)
        raised += found.lower > first
    assert raised


@pytest.mark.parametrize("with_cuts", [False, True])
def test_cp_sat_alone_closes_the_gap(with_cuts):
    for instance, processors in CASES[with_cuts::2]:
        found = with_nothing_placed(instance, processors)
        if with_cuts:
            found._surrogate_bound(Control())
        found.lower = 0
        found._ask_cp_sat(Control())
        assert found.lower == found.upper == least(instance, processors)
        assert_plan_holds(found._subsets.network, processors, found.plan)


@pytest.mark.parametrize("looks_allowed", [0, 2, 8, 5000])
def test_the_least_lies_in_the_gap_whenever_the_work_ends(looks_allowed, monkeypatch):
    monkeypatch.setattr(hand_off, "_UNCOMPILED_ROUNDS", 2)
    for instance, processors in CASES:
        found, looks = HandOff(subsets_of(instance, processors), 0), count()
        found.close(Control(stop=lambda looks=looks: next(looks) >= looks_allowed))
        assert found.lower <= least(instance, processors) <= found.upper
        assert found.lower == found.upper or looks_allowed < 5000
        assert_plan_holds(found._subsets.network, processors, found.plan)

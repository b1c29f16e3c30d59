"""Each bound on the hand-off on its own, against brute force."""

from functools import cache
from itertools import combinations

import pytest

from minproc.algorithms.why import hand_off
from minproc.algorithms.why.hand_off import HandOff
from minproc.algorithms.why.sets import bits_of
from minproc.runtime.control import Control
from tests.algorithms.why.answers import assert_plan_holds, bits_fit, shift, stopping_after, subsets_of
from tests.support.instances import small_instance
from tests.support.why import roomy_instance

CASES = [
    *((roomy_instance(seed), 1 + (seed % 4 == 0)) for seed in range(16)),
    *((small_instance(seed, 7), 1) for seed in range(8)),
    (roomy_instance(176, 6), 1),  # one of the hardest is harder than all the rest, and one is not
    (shift((6, 6, 2, 2, 2), 6), 1),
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
        getattr(found, step)(stopping_after(500))
        assert first <= found.lower <= least(instance, processors)
        raised += found.lower > first
    assert raised


def test_a_hand_off_that_fails_proves_nothing_of_others_unless_its_tasks_are_the_hardest():
    for instance, processors in CASES:
        found = with_nothing_placed(instance, processors)
        found.lower = least(instance, processors)
        found._likeliest.reverse()
        found._try_hardest(stopping_after(500))
        assert found.lower == least(instance, processors)


def test_the_gap_closes_without_any_quick_step(monkeypatch):
    monkeypatch.setattr(hand_off, "_UNCOMPILED_ROUNDS", 0)
    for step in ("_try_likeliest_last", "_surrogate_bound", "_try_hardest"):
        monkeypatch.setattr(HandOff, step, lambda *_: None)
    for instance, processors in CASES[-4:]:
        found = HandOff(subsets_of(instance, processors), 0)
        found.close(stopping_after(500))
        assert found.lower == found.upper == least(instance, processors)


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


@pytest.mark.parametrize("looks", [0, 2, 8, 500])
def test_the_least_lies_in_the_gap_whenever_the_work_ends(looks, monkeypatch):
    monkeypatch.setattr(hand_off, "_UNCOMPILED_ROUNDS", 2)
    for instance, processors in CASES:
        found = HandOff(subsets_of(instance, processors), 0)
        found.close(stopping_after(looks))
        assert found.lower <= least(instance, processors) <= found.upper
        assert found.lower == found.upper or looks < 500
        assert_plan_holds(found._subsets.network, processors, found.plan)

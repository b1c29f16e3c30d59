"""The clash against brute force, also when each part of the search has no help from the others."""

import random
from itertools import combinations

import pytest

from minproc import Instance, Task
from minproc.algorithms.why import clash
from minproc.algorithms.why.clash import smallest_clash
from minproc.algorithms.why.sets import bits_of, members
from tests.algorithms.why.answers import bits_fit, stopping_after, subsets_of
from tests.support.instances import small_instance
from tests.support.why import roomy_instance

# Seeds by the size of the smallest clash on one processor. Dropping tasks one by one ends at a larger clash.
SEEDS = {3: (7, 19, 46, 58, 76, 86, 89, 95, 110, 161, 205), 4: (50, 103, 134, 160, 215, 227)}
SMALLEST = {(roomy_instance(seed, 9), 1): size for size, seeds in SEEDS.items() for seed in seeds}
SMALLEST[roomy_instance(18, 10), 2] = 5
CASES = list(SMALLEST)
PLENTY = 3000  # of looks at the control


def without_a_good_start(instance, processors):
    subsets = subsets_of(instance, processors)
    subsets.intervals = subsets.groups  # of which there are none
    return subsets


def assert_claims_hold(instance, processors, found):
    def all_fit(tasks):
        smaller = combinations(tasks, len(found.tasks) - 1)
        return all(bits_fit(instance, bits_of(chosen), processors) for chosen in smaller)

    assert not bits_fit(instance, bits_of(found.tasks), processors)
    assert not found.minimal or all_fit(found.tasks)
    assert not found.least or all_fit(range(len(instance)))


@pytest.mark.parametrize(("instance", "processors"), CASES[::4])
def test_given_time_the_clash_is_least(instance, processors):
    found = smallest_clash(subsets_of(instance, processors), stopping_after(PLENTY))
    assert (found.minimal, found.least) == (True, True)
    assert_claims_hold(instance, processors, found)


@pytest.mark.parametrize(("too_many", "with_lists"), [(1, True), (3, True), (1, False)])
def test_the_branch_and_bound_misses_no_smaller_clash(too_many, with_lists, monkeypatch):
    def take_as_it_is(search, found):
        search.best = min(search.best, found, key=int.bit_count)

    monkeypatch.setattr(clash._HittingSetSearch, "_shrink", take_as_it_is)
    if not with_lists:
        monkeypatch.setattr(clash._HittingSetSearch, "_disjoint_correction_set", lambda *_: None)
    for (instance, processors), least in SMALLEST.items():
        search = clash._HittingSetSearch(subsets := without_a_good_start(instance, processors), stopping_after(PLENTY))
        search.best = bits_of(range(50, 50 + least + too_many))  # only its size matters
        assert search.run()
        assert search.best.bit_count() == least
        assert not bits_fit(instance, search.best, processors)
        for correction in search._correction_sets:
            assert bits_fit(instance, subsets.timed_tasks & ~correction, processors)


def test_a_set_that_is_grown_keeps_the_tasks_that_it_began_with():
    """Otherwise the correction sets that bound the search would not be disjoint."""
    far_apart = Instance([Task("A", 1, 0, 1), Task("B", 10, 90, 100), Task("C", 1, 99, 100)])
    for instance in (far_apart, *(roomy_instance(seed, 9) for seed in range(20))):
        subsets = subsets_of(instance, 1)
        search = clash._HittingSetSearch(subsets, stopping_after(0))
        for task in members(subsets.timed_tasks):
            chosen = bits_of([task])
            plan = subsets.placer.most_urgent_first(members(chosen))
            assert not search._grow(plan, chosen, subsets.timed_tasks) & chosen


def test_shrinking_alone_leaves_no_task_to_spare(monkeypatch):
    monkeypatch.setattr(clash._HittingSetSearch, "run", lambda search: search._shrink(search.best))
    for instance, processors in CASES:
        found = smallest_clash(subsets_of(instance, processors), stopping_after(PLENTY))
        assert found.minimal
        assert_claims_hold(instance, processors, found)


def test_questions_that_are_left_open_prove_nothing():
    dice = random.Random(0)
    for instance, processors in CASES:
        subsets = without_a_good_start(instance, processors)
        decide = subsets.decide
        subsets.decide = lambda *asked, decide=decide: "unknown" if dice.random() < 0.5 else decide(*asked)
        found = smallest_clash(subsets, stopping_after(300))
        assert_claims_hold(instance, processors, found)


@pytest.mark.parametrize(("prepare", "case"), [(subsets_of, CASES[0]), (without_a_good_start, CASES[-2])])
def test_a_stop_at_any_point_leaves_true_claims_and_ends_the_questions(prepare, case):
    for point in range(0, 100, 4):
        subsets, control, late = prepare(*case), stopping_after(point), []

        def decide(chosen, part, decide=subsets.decide, late=late):
            late.append(part.should_stop())
            return decide(chosen, part)

        subsets.decide = decide
        assert_claims_hold(*case, smallest_clash(subsets, control))
        assert sum(late) <= 1


def test_tasks_that_must_overlap_give_the_longest_such_clash():
    for instance in (small_instance(seed, 7) for seed in range(25, 40)):
        pairs = [pair for pair in combinations(range(len(instance)), 2) if not bits_fit(instance, bits_of(pair), 1)]
        if pairs:
            found = smallest_clash(subsets_of(instance, 1), stopping_after(PLENTY))
            assert (found.tasks in pairs, found.minimal, found.least) == (True, True, True)
            lengths = {pair: sum(instance.durations[task] for task in pair) for pair in pairs}
            assert lengths[found.tasks] == max(lengths.values())

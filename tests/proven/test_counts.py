"""The one record of what is proven: what it takes from each kind of finding, and what it refuses."""

import random
from dataclasses import replace

import pytest

from minproc import Instance, Task, lower_bound, sample, solve, trace
from minproc.algorithms.bounds.proofs import trusted
from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.nondelay import trace_nondelay
from minproc.runtime.control import Control
from minproc.studies.counts import ProvenCounts, tighten
from tests.proven.cases import true_counts
from tests.support.nondelay import tempting_instance, works_without_waiting


def test_findings_in_any_order_say_nothing_false_and_together_settle_both_counts():
    for seed in range(25):
        instance = tempting_instance(seed, 7)
        true, tried = true_counts(instance), range(1, len(instance) + 1)
        never_waiting = [trace_nondelay(instance, count) for count in tried]
        findings = [lower_bound(instance), run_heuristic(instance, "mpels-nd"), solve(instance, "mpels-iit"), None]
        findings += [trace(instance, count, node_limit=limit) for count in tried for limit in (1, 10**6)]
        findings += [*never_waiting, *(trace_nondelay(instance, count, node_limit=1) for count in tried)]
        random.Random(seed).shuffle(findings)
        counts = ProvenCounts.at_first(instance)
        for finding in findings:
            before, counts = counts, counts.including(finding)
            for old, new, number in zip(before, counts, true, strict=True):
                assert old.lower <= new.lower <= number <= new.upper <= old.upper
            assert counts.saving.lower <= true[1] - true[0] <= counts.saving.upper
            assert counts.nondelay.schedule.is_nondelay
            assert counts.optimum.schedule.is_nondelay or counts.optimum.upper < counts.nondelay.upper
            assert counts.settled == (counts.ranges == ((true[0],) * 2, (true[1],) * 2))
        counts = counts.including(*never_waiting)
        assert counts.settled
        assert ProvenCounts.at_first(instance).including(counts).ranges == counts.ranges


def test_never_waiting_can_fail_on_one_count_and_work_on_fewer():
    times = {"A": (2, 0, 10), "B": (3, 2, 13), "C": (3, 3, 7), "D": (3, 2, 13), "E": (1, 1, 3)}
    instance = Instance([Task(name, *each) for name, each in times.items()])
    assert [works_without_waiting(instance, count) for count in (1, 2)] == [True, False]
    assert ProvenCounts.at_first(instance).including(trace_nondelay(instance, 2)).nondelay.lower == 1


def test_of_two_proofs_of_one_bound_the_plainer_is_kept():
    instance = Instance([Task(name, 3) for name in "ABCDE"], deadline=8)
    first, proofs = ProvenCounts.at_first(instance), [trusted(instance, 3, None, "bb"), solve(instance).proof]
    assert {first.including(*each).optimum.proof.kind for each in (proofs, proofs[::-1])} == {"prices"}


def test_what_is_about_another_question_is_refused():
    instance = sample()
    counts, sooner = ProvenCounts.at_first(instance), replace(solve(instance).proof, horizon=instance.horizon - 1)
    for finding in (solve(instance.postponed(9)), sooner, trusted(instance, 99, 2, "bb")):
        with pytest.raises(ValueError, match="other"):
            counts.including(finding)
    with pytest.raises(AssertionError, match="beats its own proof"):
        counts.including(trusted(instance, counts.optimum.upper + 1, None, "bb"))


def test_each_effort_goes_to_its_own_count():
    first = ProvenCounts.at_first(sample())
    optimum = tighten(first, Control(), effort="optimum")
    assert (optimum.optimum.exact, optimum.nondelay.exact) == (True, False)
    assert tighten(optimum, Control(), effort="nondelay").ranges == ((2, 2), (3, 3))

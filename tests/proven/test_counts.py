"""The one record of what is proven: what it takes from each kind of finding, and what it refuses."""

import random
from dataclasses import replace

import pytest

from minproc import Instance, Schedule, Task, compare, lower_bound, sample, solve, trace
from minproc.algorithms.bounds.proofs import trusted
from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.nondelay import trace_nondelay
from minproc.runtime.control import Control
from minproc.studies import counts as studied
from minproc.studies.comparison import BESTS
from minproc.studies.counts import ProvenCounts, tighten
from minproc.studies.recommendation import Recommendation, recommend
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
        counts.including(trusted(instance, counts.nondelay.upper + 1, None, "nondelay-search"))


def test_each_effort_goes_to_its_own_count():
    first = ProvenCounts.at_first(sample())
    optimum = tighten(first, Control(), effort="optimum")
    assert (optimum.optimum.exact, optimum.nondelay.exact) == (True, False)
    assert tighten(optimum, Control(), effort="nondelay").ranges == ((2, 2), (3, 3))


def test_the_solvers_take_over_where_the_quick_steps_end(monkeypatch):
    monkeypatch.setattr(studied, "_after_quick_steps", lambda counts, _: counts)
    assert tighten(ProvenCounts.at_first(sample("bound-is-not-tight")), Control()).optimum.range == (3, 3)


def test_the_best_schedules_are_taken_from_what_is_known():
    first = ProvenCounts.at_first(sample("all-heuristics-miss"))
    compared = compare(first.instance, BESTS, known=first)
    assert compared.counts.optimum.upper == first.optimum.upper > true_counts(first.instance)[0]


def test_a_staircase_that_takes_a_better_schedule_keeps_its_order_and_its_bounds():
    five = Instance([Task(name, duration) for name, duration in zip("ABCDE", (3, 3, 2, 2, 2), strict=True)], deadline=6)
    whole = recommend(five)
    assert [point[:3] for point in whole.trade_off.points] == [(5, 3, 3), (4, 4, 4), (3, 5, 5), (2, 6, 6), (1, 12, 12)]
    on_five, on_four, on_three, on_two, on_one = whole.trade_off.points
    points = (on_five, on_four, on_three._replace(time=6), on_two._replace(time=7), on_one)
    counts = ProvenCounts.at_first(five).including(replace(on_three.schedule, instance=five))
    hasty = Recommendation(counts.optimum.schedule, counts, replace(whole.trade_off, points=points))
    improved = hasty.including(whole.counts).trade_off
    assert [point[:3] for point in improved.points] == [(5, 3, 3), (4, 4, 4), (3, 6, 5), (2, 6, 6), (1, 12, 12)]


def test_each_search_moves_only_the_count_that_it_speaks_of():
    instance = sample()  # 2 with waiting, and 3 without
    first = ProvenCounts.at_first(instance).including(lower_bound(instance))
    assert first.including(trace_nondelay(instance, 2, overloads=False, node_limit=1)).ranges == first.ranges
    refuted = first.including(trace_nondelay(instance, 2), trace_nondelay(instance, 3))
    assert (refuted.ranges, refuted.settled) == (((2, 3), (3, 3)), False)
    assert refuted.including(trace_nondelay(instance, 4)).ranges == refuted.ranges
    crowded = ProvenCounts.at_first(Instance([Task(name, 2) for name in "ABCDEFG"], deadline=3))
    assert crowded.including(trace(crowded.instance, 6)).ranges == ((7, 7), (7, 7))


def test_of_two_best_schedules_the_one_that_never_waits_is_kept():
    instance = Instance([Task(name, 2) for name in "ABCD"], deadline=5)
    waits = Schedule(instance, 3, (1, 0, 0, 2), (0, 1, 2, 2))
    never_waits = Schedule(instance, 3, (0, 0, 0, 2), (0, 1, 2, 2))
    for order in ((waits, never_waits), (never_waits, waits)):
        assert ProvenCounts.at_first(instance).including(*order).optimum.schedule is never_waits

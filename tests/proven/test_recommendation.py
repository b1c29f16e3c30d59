"""The plan, the counts and the staircase of a recommendation tell one story, also after it learns more."""

from dataclasses import replace
from itertools import pairwise

from minproc import Instance, Task, sample, solve
from minproc.runtime.control import Control
from minproc.studies.counts import ProvenCounts
from minproc.studies.recommendation import recommend
from tests.algorithms.best.answers import true_makespan
from tests.proven.cases import graph_of_equals, true_counts
from tests.support.nondelay import first_late_if_started, tempting_instance, waits_of

PATIENT = 1000


def assert_one_story(found, instance):
    plan, stairs = found.schedule, found.trade_off
    today = stairs.current(instance)
    assert plan.instance == instance
    assert plan.processors == today.processors == found.counts.optimum.upper
    assert plan.starts == today.schedule.starts
    assert all(more.processors > fewer.processors for more, fewer in pairwise(stairs.points))
    if stairs.axis == "deadline":
        assert all(point.schedule.makespan == point.time for point in stairs.points)
    elif found.counts.nondelay.upper == plan.processors:
        assert not waits_of(plan)
    promised = replace(plan, instance=instance.with_deadline(today.time)) if stairs.axis == "deadline" else plan
    assert all(first_late_if_started(promised, *wait) for wait in waits_of(plan))


def test_the_plan_is_the_staircases_and_waits_only_for_a_purpose():
    for seed in range(20):
        for instance in (tempting_instance(seed, 7), graph_of_equals(seed, 7)):
            found = recommend(instance, PATIENT)
            assert found.counts.ranges == tuple((count, count) for count in true_counts(instance))
            assert_one_story(found, instance)


def test_what_another_page_has_proven_improves_a_stopped_recommendation():
    improved = 0
    for instance in (sample(), sample("all-heuristics-miss"), *(tempting_instance(seed, 7) for seed in range(25))):
        hasty = recommend(instance, PATIENT, Control(stop=lambda: True))
        assert_one_story(hasty, instance)
        found = hasty
        for algorithm in ("best", "best-nondelay"):
            found = found.including(ProvenCounts.at_first(instance).including(solve(instance, algorithm)))
            assert_one_story(found, instance)
        assert found.counts.settled
        improved += found.schedule.processors < hasty.schedule.processors
    assert improved > 5


def test_a_plan_keeps_the_end_that_its_point_promises_even_if_that_takes_a_wait():
    tasks = [Task("Long", 4), Task("A", 1, release=1), Task("Rest", 0, predecessors=["A"]), Task("Other", 5)]
    waits = Instance([*tasks, Task("B", 5, predecessors=["A"])], deadline=9)
    for instance in (waits, *(replace(graph_of_equals(seed), deadline=13) for seed in (1, 2, 3))):
        found = recommend(instance, PATIENT)
        assert_one_story(found, instance)
        assert found.schedule.makespan == true_makespan(instance, found.schedule.processors)


def test_a_plan_does_not_wait_where_a_schedule_that_never_waits_does_as_well():
    for seed in range(60):
        instance = tempting_instance(seed, 7)
        counts = ProvenCounts.at_first(instance).including(solve(instance, "best-nondelay"))
        found = recommend(instance, PATIENT, Control(stop=lambda: True)).including(solve(instance, "spels-iit"))
        assert_one_story(found.including(counts), instance)


def test_tasks_of_no_length_need_no_plan():
    assert recommend(Instance([Task("A", 0)], deadline=5)).schedule.processors == 0

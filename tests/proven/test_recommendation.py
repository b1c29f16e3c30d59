"""The plan, the counts and the staircase of a recommendation tell one story, also after it learns more."""

from dataclasses import replace
from itertools import pairwise

from minproc import Instance, Schedule, Task, sample, solve
from minproc.runtime.control import Control
from minproc.studies.counts import ProvenCounts
from minproc.studies.recommendation import Recommendation, recommend
from minproc.studies.tradeoff import Point, TradeOff
from tests.algorithms.best.answers import true_makespan
from tests.proven.cases import graph_of_equals, true_counts
from tests.proven.test_guards import graph
from tests.proven.test_stops import SHIFT
from tests.support.nondelay import first_late_if_started, tempting_instance, waits_of

PATIENT = 1000


def assert_one_story(found, instance):
    plan, stairs = found.schedule, found.trade_off
    today = stairs.current(instance)
    assert plan.instance == instance
    assert plan.processors == today.processors == found.counts.optimum.upper
    assert plan.starts == today.schedule.starts
    assert all(more.processors > fewer.processors for more, fewer in pairwise(stairs.points))
    assert all(point.time > stairs.points[0].time for point in stairs.points[1:])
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


def test_a_plan_ends_as_soon_as_its_count_allows_even_if_that_takes_a_wait():
    waiting_is_quicker = graph("a 1; b 3 a; c 3 a; d 5 b c; other 4", 12)
    for instance in (waiting_is_quicker, SHIFT.with_deadline(7)):
        found = recommend(instance, PATIENT)
        assert_one_story(found, instance)
        assert found.schedule.makespan == true_makespan(instance, 2) < instance.deadline


def test_a_schedule_that_never_waits_replaces_a_plan_that_is_no_better(monkeypatch):
    monkeypatch.setattr("minproc.studies.recommendation.without_needless_waits", lambda schedule, _: schedule)
    instance = Instance([Task("A", 3, 0, 4), Task("B", 1, 0, 4), Task("C", 1, 0, 4)])
    waits = Schedule(instance, 2, (0, 1, 2), (0, 1, 1))
    never_waits = Schedule(instance, 2, (1, 0, 0), (0, 0, 1))  # it ends later, but in time
    counts = ProvenCounts.at_first(instance).including(waits)
    found = Recommendation(waits, counts, TradeOff("delay", (Point(2, 0, 0, waits),), 2))
    assert found.including(never_waits).schedule.starts == never_waits.starts


def test_a_point_that_a_better_plan_overtakes_is_dropped():
    whole = recommend(SHIFT.with_deadline(7), PATIENT)
    on_five, _, on_three, _, on_one = whole.trade_off.points
    counts = ProvenCounts.at_first(whole.counts.instance)
    hasty = replace(whole.trade_off, points=(on_five, on_three._replace(time=7), on_one))
    found = Recommendation(counts.optimum.schedule, counts, hasty).including(whole.schedule)
    assert [point[:2] for point in found.trade_off.points] == [(5, 3), (2, 6), (1, 12)]


def test_tasks_of_no_length_need_no_plan():
    assert recommend(Instance([Task("A", 0)], deadline=5)).schedule.processors == 0

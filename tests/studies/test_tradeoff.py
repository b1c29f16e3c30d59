from dataclasses import replace
from itertools import count

import pytest

from benchmarks.lifelike import customers, mosaic
from minproc.model import Instance, Task
from minproc.model.limits import MAX_TICKS
from minproc.runtime.control import Control
from minproc.studies.tradeoff import trade_off
from tests.algorithms.best.answers import packing
from tests.support.instances import can_complete, fewest_processors, small_instance


def at(instance, time):
    return instance.postponed(time) if instance.has_deadlines else replace(instance, deadline=time)


def assert_consistent(stairs, instance):
    points = stairs.points
    assert stairs.axis == ("delay" if instance.has_deadlines else "deadline")
    assert points[0].time == points[0].bound == (0 if instance.has_deadlines else instance.earliest_end)
    assert stairs.least_processors <= points[0].processors
    counts, times, bounds, _ = map(list, zip(*points, strict=True))
    assert counts == sorted(set(counts), reverse=True)
    assert times == sorted(times)
    assert bounds == sorted(bounds)
    for point in points:
        assert point.bound <= point.time
        assert point.schedule.processors == point.processors
        assert point.schedule.instance == at(instance, point.time)
    for point in points[1:]:
        assert point.time > points[0].time
        assert (point.bound > points[0].time) == (point.processors < stairs.least_processors)


def until(enough, instance):
    """The trade-off, stopped once a report shows `enough`, and every report."""
    heard = []
    control = Control(stop=lambda: bool(heard) and enough(heard[-1].item), progress=heard.append)
    return trade_off(instance, control), heard


def test_matches_brute_force():
    for seed in range(120):
        instance = small_instance(seed)
        stairs = trade_off(instance, Control())
        assert_consistent(stairs, instance)
        start = stairs.points[0].time
        most = fewest_processors(at(instance, start))
        assert stairs.least_processors == most
        assert [point.processors for point in stairs.points] == ([*range(most, 0, -1)] or [0])
        for point in stairs.points:
            least = next(time for time in count(start) if can_complete(at(instance, time), point.processors))
            assert point.time == point.bound == least, seed


def test_ten_tasks_with_long_unrelated_durations_are_all_proven():
    stairs = trade_off(packing(10), Control())
    assert [point.processors for point in stairs.points if point.proven] == [*range(10, 0, -1)]


@pytest.mark.parametrize("instance", [mosaic(100, seed=0), customers(300, seed=0)], ids=["deadline", "delay"])
def test_every_report_is_a_consistent_staircase(instance):
    _, heard = until(lambda so_far: so_far.points[-1].processors == 1, instance)
    for report in heard:
        assert 0 <= report.fraction <= 1
        assert_consistent(report.item, instance)


def test_many_counts_are_thinned_but_those_just_below_the_own_horizons_come_first():
    instance = Instance(tuple(Task(f"t{number}", 7) for number in range(120)), deadline=15)
    heard = []
    stairs = trade_off(instance, Control(progress=heard.append))
    assert_consistent(stairs, instance)
    counts = [point.processors for point in stairs.points]
    assert 20 < len(counts) < 30
    assert {120, 119, 60, 59, 58, 57, 2, 1} <= set(counts)
    assert all(point.time == 7 * -(-120 // point.processors) for point in stairs.points)
    assert [point.processors for point in heard[1].item.points] == [120, 59]


def test_a_stop_returns_the_points_so_far():
    instance = packing(40)
    stairs, _ = until(lambda so_far: len(so_far.points) == 3, instance)
    assert [point.processors for point in stairs.points] == [40, 39, 38]


def test_no_time_at_all_gives_the_first_point():
    instance = mosaic(100, seed=0)
    stairs = trade_off(instance, Control(0))
    assert_consistent(stairs, instance)
    assert len(stairs.points) == 1


def test_a_time_limit_leaves_hard_points_unproven():
    instance = packing(40)
    stairs = trade_off(instance, Control(1))
    assert_consistent(stairs, instance)
    assert sum(point.proven for point in stairs.points) < 25


def test_a_deadline_at_the_largest_time_costs_no_point():
    instance = Instance((Task("A", 2, 0, 2), Task("B", 2, 0, 2), Task("C", 1, 0, MAX_TICKS)))
    stairs = trade_off(instance, Control())
    assert [point.processors for point in stairs.points] == [2, 1]

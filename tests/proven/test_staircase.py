"""The points of a trade-off share what they know. Each is solved in a random order, and the others must follow."""

import random
from dataclasses import replace
from functools import cache
from itertools import count

from benchmarks.lifelike import scaled
from minproc import Instance, Task
from minproc.algorithms.best.least_time import TimeGap
from minproc.model.limits import MAX_TICKS
from minproc.runtime.control import Control
from minproc.studies.tradeoff import _Staircase, trade_off
from tests.proven.cases import graph_of_equals
from tests.studies.test_tradeoff import assert_consistent, at
from tests.support.instances import can_complete, fewest_processors, small_instance

TICKS = 3


@cache
def least_time(instance, processors):
    start = 0 if instance.has_deadlines else instance.earliest_end
    return next(time for time in count(start) if can_complete(at(instance, time), processors))


def test_what_one_point_learns_holds_for_the_others():
    equal = [Instance([Task(name, 4 + (name == "E")) for name in "ABCDE"])] * 3  # the work alone gives weak bounds
    for seed, small in enumerate([*equal, *map(small_instance, range(15)), *map(graph_of_equals, range(15), [6] * 15)]):
        rng = random.Random(seed)
        instance = scaled(small, TICKS)
        if not small.has_deadlines:  # a deadline that is no multiple of the tasks' unit
            instance = replace(instance, deadline=instance.horizon + rng.randrange(TICKS))
        stairs, most = _Staircase(instance, Control()), len(small)
        unit, start = stairs._network.unit, 0 if small.has_deadlines else small.earliest_end
        least = {number: TICKS * least_time(small, number) // unit for number in range(1, most + 1)}
        stairs._gaps = {number: TimeGap(stairs._network, stairs._axis, number, Control()) for number in least}
        needed = {stairs._at_start: fewest_processors(at(small, start)), stairs._at_horizon: fewest_processors(small)}
        truths = needed | {gap: least[number] for number, gap in stairs._gaps.items()}
        for solved in rng.sample(list(truths), len(truths)):
            solved.answer_quickly(Control())
            solved.close(Control())
            so_far = stairs.so_far()
            assert all(gap.lower <= true <= gap.upper for gap, true in truths.items()), seed
            if small.work:
                assert len(so_far.points) == 1 + sum(
                    gap.starts is not None for number, gap in stairs._gaps.items() if number < stairs._at_start.upper
                )
                assert_consistent(so_far, instance)
                assert_all_is_shared(stairs, unit)


def assert_all_is_shared(stairs, unit):
    bounds = [gap.lower for gap in stairs._gaps.values()]
    assert bounds == sorted(bounds, reverse=True)
    for known in stairs.processor_gaps:
        allowed = 0 if stairs._delays else known.network.instance.horizon // unit
        for number, gap in stairs._gaps.items():
            assert (gap.lower > allowed) == (number < known.lower)
            if known is stairs._at_horizon and number >= known.upper:
                assert gap.upper <= allowed
            if known is stairs._at_start and gap.upper <= allowed:
                assert known.upper <= number


def test_a_delay_moves_the_overall_deadline_too():
    instance = Instance([Task("A", 2, 0, 9), Task("B", 2, 0, 9)], deadline=3)
    assert [point[:3] for point in trade_off(instance, Control()).points] == [(2, 0, 0), (1, 1, 1)]


def test_tasks_of_no_length_have_one_point():
    assert [point[:2] for point in trade_off(Instance([Task("A", 0)]), Control()).points] == [(0, 0)]


def test_todays_point_needs_no_delay():
    instance = Instance([Task("A", 1, 0, 1), Task("B", 1, 0, 1)], deadline=1)
    stairs = trade_off(instance, Control())
    assert [point[:2] for point in stairs.points] == [(2, 0), (1, 1)]
    assert stairs.current(instance).processors == 2


def test_the_largest_times_that_are_allowed_lose_no_point():
    half = MAX_TICKS // 2
    for deadline in (half, None):
        instance = Instance([Task("A", half, 0, deadline), Task("B", half - 1, 0, deadline)], deadline=MAX_TICKS)
        assert [point.processors for point in trade_off(instance, Control()).points] == [2, 1]

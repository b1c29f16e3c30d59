"""Prices, dives and stages, each alone against brute force, and together on instances that need them."""

from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from benchmarks import data
from benchmarks.lifelike import scaled
from minproc import Instance, Task, generate
from minproc.algorithms.best import fewest_processors, least_makespan
from minproc.algorithms.best.least_time import TimeGap, delay_axis, makespan_axis
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.packing import CountPacker, TimePacker
from minproc.algorithms.best.processors import ProcessorGap
from minproc.algorithms.search import search
from minproc.runtime.control import Control
from minproc.studies.tradeoff import trade_off
from tests.algorithms.best.answers import packing, staged, stretched, true_makespan
from tests.support import instances
from tests.support.proofs import crowded_shift, most_tick_by_tick

any_size_of_time = pytest.mark.parametrize("factor", [1, 10**4, 10**12])


@cache
def staged_case(seed):
    instance = staged(seed)
    return instance, instances.fewest_processors(instance), true_makespan(instance, 2)


@cache
def shift_case(seed):
    instance = crowded_shift(seed)
    delay = next(time for time in range(99) if search(instance.postponed(time), 2, record=False).schedule)
    return instance, instances.fewest_processors(instance), delay


@any_size_of_time
def test_the_lp_alone_brackets_the_fewest_processors_and_mostly_meets_them(factor):
    closed = Counter()
    for seed in range(40):
        small, fewest, _ = shift_case(seed)
        gap = ProcessorGap(Network(stretched(small, factor)), Control())
        list(CountPacker(gap).steps())
        assert gap.lower <= fewest <= gap.schedule().processors, seed
        closed.update([gap.reason.by, gap.found_by] * gap.closed)
    assert closed["prices"] > 10
    assert closed["lp"] > 25


@any_size_of_time
def test_the_lp_alone_brackets_the_least_delay(factor):
    raised = met = 0
    for seed in range(15):
        small, _, delay = shift_case(seed)
        instance = stretched(small, factor)
        network = Network(instance)
        gap = TimeGap(network, delay_axis(network), 2, Control())
        packer = TimePacker(gap)
        packer.try_simple_prices()
        list(packer.steps())
        assert gap.lower <= delay * factor <= gap.upper, seed
        network.schedule(gap.starts, 2, instance.postponed(gap.upper))
        raised += gap.reason.by == "prices"
        met += gap.upper == delay * factor
    assert raised > 3
    assert met > 10


def test_the_bound_holds_when_single_ticks_decide_among_huge_times():
    for seed in range(25):
        instance = scaled(crowded_shift(seed), 10**12, jitter=1)
        result = fewest_processors(instance, Control())
        assert result.proof.bound == result.processors
        assert search(instance, result.bound - 1, record=False).outcome == "infeasible"


@any_size_of_time
def test_stages_alone_match_brute_force(factor):
    proofs = Counter()
    for seed in range(30):
        small, fewest, makespan = staged_case(seed)
        large = scaled(small, factor)
        last = replace(large.tasks[-1], release=large.tasks[-1].release or 1)  # leaves no common divisor
        network = Network(replace(large, tasks=(*large.tasks[:-1], last)))
        count, time = ProcessorGap(network, Control()), TimeGap(network, makespan_axis(network), 2, Control())
        for gap in (count, time):
            gap._add_up_stages(Control())
            proofs[type(gap), gap.reason.by, gap.closed] += 1
        assert count.lower <= fewest <= count.schedule().processors, seed
        if makespan is None:
            assert time.starts is None
        else:
            assert time.lower * network.unit <= makespan * factor <= time.upper * network.unit, seed
    assert min(proofs[gap, "stages", True] for gap in (ProcessorGap, TimeGap)) >= 3


def test_packing_suits_the_lp_above_twenty_tasks_even_before_there_is_a_schedule():
    networks = [Network(packing(20)), Network(packing(21)), Network(generate("layered", 30))]
    assert [TimeGap(one, makespan_axis(one), 7, Control())._suits_lp() for one in networks] == [False, True, False]


def test_a_sum_of_stages_does_not_pose_as_a_proof_that_can_be_checked():
    graph = generate("fork-join", 60, seed=1, min_duration=5, max_duration=100)
    for result in (
        fewest_processors(graph.with_deadline(graph.horizon * 13 // 10), Control()),
        least_makespan(graph, 3, Control()),
    ):
        assert result.status == "optimal"
        assert (result.proof.kind, result.proof.by, result.proven_by) == ("search", "stages", "stages")


def test_prices_close_a_gap_in_windows_and_a_stranger_can_check_them():
    instance = generate("windows", 100, seed=5, min_duration=5, max_duration=100, spread=100, slack=3)
    answer = fewest_processors(instance, Control()).to_dict()
    prices, most = [answer["proof"]["prices"][name] for name in instance.names], answer["proof"]["most"]
    assert most_tick_by_tick(instance, prices) == most
    assert -(-sum(prices) // most) == answer["processors"]


def test_the_trade_off_proves_its_points_and_says_why_not_one_fewer():
    stairs = trade_off(Instance([Task(f"t{number}", 100 + number % 2) for number in range(31)], 290), Control())
    assert all(point.proven for point in stairs.points)
    assert (stairs.proof.kind, stairs.proof.bound, stairs.proof.most) == ("prices", 16, 2)


@pytest.mark.parametrize("name", ["Falkenauer_t60_00", "N2C1W2_B", "N2W1B2R0"])
def test_public_packing_instances_are_proven(shared, name):
    (row,) = (row for row in data.table("optimum.csv", "packing") if row["file"] == f"{name}.txt")
    result = fewest_processors(data.packing_instance(row), Control())
    assert result.processors == result.proof.bound == int(row["optimum"])
    assert result.proof.checkable

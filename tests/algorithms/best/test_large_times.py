"""Optimal means optimal at every size of time. The reference tries orders, so its cost ignores that size."""

import random
from dataclasses import replace
from pathlib import Path

import pytest

from minproc import Instance, Task, read, solve
from minproc.algorithms.best.least_time import TimeGap, delay_axis
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.processors import ProcessorGap
from minproc.model.limits import MAX_TICKS
from minproc.runtime.control import Control
from tests.algorithms.best.answers import least_by_orders, leave_only_cp_sat

DIGITS = range(2, len(str(MAX_TICKS)) - 1)  # six tasks of 13 digits come close to the limit


@pytest.fixture(params=["every step", "CP-SAT alone"])
def steps(request, monkeypatch):
    """Which step settles an instance depends on the clock, so CP-SAT is also tried with no help."""
    if request.param == "CP-SAT alone":
        leave_only_cp_sat(monkeypatch, ProcessorGap, 20)
        leave_only_cp_sat(monkeypatch, TimeGap, 20)


def least_end(instance, processors):
    return least_by_orders(instance, processors, "makespan")


def unrelated_times(seed, digits):
    """Six tasks whose times share no divisor."""
    rng, most = random.Random(seed), 5 * 10 ** (digits - 1)
    tasks = []
    for number in range(6):
        before = tuple(task.name for task in tasks if rng.random() < 0.05)
        duration, release = rng.randint(most // 5, most), rng.choice([0, rng.randint(0, most)])
        tasks.append(Task(f"t{number}", duration, release, None, before))
    return Instance(tuple(tasks))


def assert_exact(instance, processors):
    end = least_end(instance, processors)
    result = solve(instance, processors=processors, time_limit=600)
    assert (result.makespan, result.status) == (end, "optimal")
    for deadline in {end, max(end - 1, instance.earliest_end)}:
        timed = replace(instance, deadline=deadline)
        fewest = next(count for count in range(1, 7) if least_end(timed, count) is not None)
        result = solve(timed, time_limit=600)
        assert (result.processors, result.status) == (fewest, "optimal")


@pytest.mark.parametrize("digits", DIGITS)
def test_best_equals_brute_force(steps, digits):
    for processors in (2, 3):
        assert_exact(unrelated_times(processors * digits, digits), processors)


def test_a_delay_may_put_deadlines_beyond_the_largest_time():
    long = MAX_TICKS // 5
    tasks = [Task(name, long + number, deadline=2 * long) for number, name in enumerate("ABC")]
    instance = Instance([*tasks, Task("first", 1, deadline=1), Task("last", 1, deadline=MAX_TICKS)])
    network = Network(instance)
    gap = TimeGap(network, delay_axis(network), 1, Control())
    gap.close(Control())
    assert gap.lower == gap.upper == least_by_orders(instance, 1, "delay")


def test_a_model_that_cp_sats_presolve_calls_infeasible(steps):
    instance = read(Path(__file__).with_name("data") / "large_times.csv")
    result = solve(instance, time_limit=600)
    assert least_end(instance, 1) is None
    assert (result.processors, result.status) == (2, "optimal")
    assert solve(instance, processors=2, time_limit=600).makespan == least_end(instance, 2)

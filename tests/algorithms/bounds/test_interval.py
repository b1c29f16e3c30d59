"""The interval bound and the plain proofs, against their definitions."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import ceil

from benchmarks.lifelike import customers
from minproc import Instance, Task
from minproc.algorithms.bounds import interval
from minproc.algorithms.bounds.interval import Bound, bound_in, lower_bound
from minproc.algorithms.bounds.proofs import count_proof, plain_proof
from minproc.model.proof_checker import proof_faults
from tests.support.instances import small_instance
from tests.support.oracle import Board

INSTANCES = [one for one in (small_instance(seed, most_tasks=8) for seed in range(150)) if one.work]


def test_the_bound_names_the_densest_interval_then_the_longest_then_the_first():
    for instance in INSTANCES:
        board, starts, ends = Board.after(instance, 1), set(), set()
        for name in board.left:
            duration, first, last = board.tasks.duration[name], board.tasks.earliest[name], board.tasks.latest[name]
            starts |= {first, last, first + duration}
            ends |= {last + duration, last, first + duration}
        density, length, back = max(
            (Fraction(board.work(a, b), b - a), b - a, -a) for a in starts for b in ends if a < b
        )
        lb1 = ceil(board.tasks.work / board.tasks.horizon)
        bound = lower_bound(instance)
        assert bound == Bound(lb1, ceil(density), -back, length - back, density * length)
        proof = count_proof(instance, bound)
        assert (proof.kind, proof_faults(instance, proof)) == ("interval" if density > lb1 else "total-work", [])


def test_an_interval_on_its_own_proves_what_its_forced_work_does():
    for instance in INSTANCES[:8]:
        board = Board.after(instance, 1)
        for start, end in combinations(range(instance.horizon + 1), 2):
            work = board.work(start, end)
            assert bound_in(instance, start, end) == Bound(0, ceil(work / (end - start)), start, end, work)


def test_without_work_nothing_is_forced():
    instance = Instance([Task("A", 0)], deadline=3)
    assert lower_bound(instance) == Bound(0, 0, 0, 3, 0)
    instant = replace(instance, deadline=0)
    assert plain_proof(instant, 0, sweeps=0).kind == "total-work"


def test_a_bound_on_time_rules_out_the_step_before_it():
    assert [plain_proof(Instance([Task("A", time)]), time, 1).horizon for time in (0, 1, 5)] == [0, 0, 0]
    assert plain_proof(Instance([Task("A", 4), Task("B", 6)]), 10, 1).horizon == 8


def test_sweeping_in_batches_rises_to_the_same_bound(monkeypatch):
    instance = customers(100, seed=0)
    (at_once,) = interval.rising_bounds(instance)
    monkeypatch.setattr(interval, "_PAIRS_PER_SWEEP", 1000)
    rising = list(interval.rising_bounds(instance))
    assert len(rising) > 10
    assert [bound.value for bound in rising] == sorted(bound.value for bound in rising)
    assert rising[-1] == at_once


def test_a_plain_proof_is_the_simplest_that_holds_and_there_is_none_of_more():
    for instance in INSTANCES[:40]:
        bound = lower_bound(instance)
        for claimed in range(1, bound.value + 1):
            proof = plain_proof(instance, claimed)
            assert (proof.kind, proof_faults(instance, proof)) == (
                "interval" if claimed > bound.lb1 else "total-work",
                [],
            )
        hint = bound.start, bound.end
        assert plain_proof(instance, bound.value, hint=hint, sweeps=0) == count_proof(instance, bound)
        assert plain_proof(instance, bound.value + 1, hint=hint) is None

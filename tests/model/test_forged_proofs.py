"""For each check of the proof checker, a proof with that one fault; and honest proofs at the edge of each check."""

import random
from dataclasses import replace

import pytest

from minproc import Instance, Task
from minproc.model import proof_checker
from minproc.model.limits import MAX_TICKS
from minproc.model.proof import Proof
from minproc.model.proof_checker import proof_faults
from tests.support.instances import fewest_processors
from tests.support.proofs import most_tick_by_tick

ROOMY = Instance([Task(name, 2) for name in "ABC"], deadline=6)  # one processor will do, and three end at 2
TIGHT = replace(ROOMY, deadline=2)  # it takes three
CHAIN = Instance([Task("A", 1), Task("B", 1, predecessors=("A",)), Task("C", 1, predecessors=("A", "B"))])
INSTANT = Instance([Task("A", 0)])
TOLLS = Proof("tolls", 3, 2, start=1, step=1, tolls=(1, 1), least=6)  # of TIGHT, and true
PRICES = Proof("prices", 3, 2, prices=(1, 1, 1), most=1)  # likewise
RANGE = "Each task needs a price, and the prices and 'most' must lie between"


@pytest.mark.parametrize(
    ("instance", "proof", "fault"),
    [
        (ROOMY, Proof("total-work", 2, 5, work=6), "The proof allows time until 5, but there is until 6."),
        (ROOMY, Proof("search", 2, 5, by="bb"), "The proof allows time until 5"),
        (ROOMY, Proof("total-work", 7, 5, 1, work=6), "Ruling out an end by 5 does not rule out every end before 7."),
        (ROOMY, Proof("search", 0, -1, 1, by="bb"), "Ruling out an end by -1"),
        (INSTANT, Proof("search", 2, 0, 1, by="bb"), "Ruling out an end by 0"),
        (ROOMY, Proof("critical-path", 2, 6, chain=(0,)), "A critical path bounds the time"),
        (ROOMY, Proof("critical-path", 4, 3, 3, chain=(0, 1)), "'B' does not wait for 'A'."),
        (CHAIN, Proof("critical-path", 4, 3, 3, chain=(0, 1, 2)), "The chain can end at 3, before 4."),
        (ROOMY, Proof("interval", 2, 6, start=3, end=2), "The interval ends before it starts."),
        (TIGHT, Proof("total-work", 3, 2, work=7), "The work that must be done is 6, not 7."),
        (ROOMY, Proof("interval", 2, 6, start=0, end=2, work=6), "The work that must be done is 0, not 6."),
        (ROOMY, Proof("total-work", 2, 6, work=6), "The work of 6 is no more than 1 processor can do, which is 6."),
        (ROOMY, Proof("interval", 2, 6, start=2, end=2), "The work of 0 is no more than 1 processor"),
        (TIGHT, replace(PRICES, bound=4, prices=(1, 1, 1, 1)), RANGE),
        (TIGHT, replace(PRICES, prices=(1, 1, -1), bound=1), RANGE),
        (ROOMY, Proof("prices", 2, 6, prices=(0, 0, 0), most=-1), RANGE),
        (TIGHT, replace(PRICES, prices=(MAX_TICKS + 1,) * 3, most=MAX_TICKS + 1), RANGE),
        (INSTANT, Proof("prices", 1, 0, prices=(1,), most=1), "'A' takes no processor, so it can have no price."),
        (TIGHT, replace(PRICES, bound=4), "The prices come to 3, and 3 processors may collect 3."),
        (ROOMY, Proof("prices", 2, 6, prices=(1, 1, 1), most=2), "One processor can collect 3, which is more than 2."),
        (TIGHT, replace(TOLLS, step=0), "The tolls must follow"),
        (TIGHT, replace(TOLLS, start=-1, tolls=(0, 0, 1, 1)), "The tolls must follow"),
        (TIGHT, replace(TOLLS, tolls=(1, 1, 0)), "The tolls must follow"),
        (CHAIN, Proof("tolls", 3, 4, start=3, step=1, tolls=(0, -1), least=-1), "The tolls must be 0 or more"),
        (TIGHT, replace(TOLLS, tolls=(10**12, 1), least=3 * 10**12), "The tolls must be 0 or more"),
        (TIGHT, Proof("tolls", 2, 1, 1, start=1, step=1, tolls=(1,), least=3), "Some task cannot end by the horizon"),
        (TIGHT, replace(TOLLS, arcs=((0, 1),)), "'B' does not wait for 'A'."),
        (CHAIN, Proof("tolls", 1, 3, step=1, tolls=(0, 1), arcs=((0, 1), (0, 2), (1, 2)), least=1), "The arcs must"),
        (TIGHT, replace(TOLLS, bound=4, least=7), "The tasks can pay as little as 6, which is less than 7."),
        (TIGHT, replace(TOLLS, bound=4), "The tasks pay 6, and 3 processors may pay 6."),
        (TIGHT, replace(TOLLS, tolls=(), least=0), "The tasks pay 0, and 2 processors may pay 0."),
    ],
)
def test_each_check_refuses_a_proof_that_has_no_other_fault(instance, proof, fault):
    (found,) = proof_faults(instance, proof)
    assert found.startswith(fault)


@pytest.mark.parametrize(
    "proof",
    [
        TOLLS,
        replace(TOLLS, start=0, tolls=(0, 1, 1)),
        replace(TOLLS, tolls=(10**12, 0), least=3 * 10**12),
        PRICES,
        replace(PRICES, prices=(MAX_TICKS,) * 3, most=MAX_TICKS),
        Proof("total-work", 2, 0, 3, work=6),
        Proof("interval", 3, 2, start=1, end=2, work=3),
    ],
)
def test_an_honest_proof_at_the_edge_of_a_check_holds(proof):
    assert fewest_processors(TIGHT) == 3
    assert proof_faults(TIGHT, proof) == []


def test_the_work_of_checking_is_limited(monkeypatch):
    monkeypatch.setattr(proof_checker, "_MAX_TASKS_TIMES_TOLLS", 6)
    assert proof_faults(TIGHT, TOLLS) == []
    monkeypatch.setattr(proof_checker, "_MAX_TASKS_TIMES_TOLLS", 5)
    assert proof_faults(TIGHT, TOLLS) == ["There are too many tolls to check."]
    monkeypatch.setattr(proof_checker, "MAX_STEPS", 5)
    for rises, faults in ((6, []), (7, ["The prices are too fine to check in 5 steps."])):
        day = Instance([Task("A", 1)], deadline=rises)
        assert proof_faults(day, Proof("prices", 1, rises, prices=(1,), most=rises)) == faults


def test_what_one_processor_collects_is_never_put_too_low():
    for seed in range(150):
        rng = random.Random(seed)
        shapes = [(rng.randint(1, 3), rng.randint(0, 4), rng.randint(0, 3)) for _ in range(5)]
        tasks = [Task(str(at), time, first, first + time + slack) for at, (time, first, slack) in enumerate(shapes)]
        instance, prices = Instance(tasks), tuple(rng.randint(1, 9) for _ in tasks)
        most = most_tick_by_tick(instance, prices)
        for claimed in (most - 1, most):
            proof = Proof("prices", 1, instance.horizon, prices=prices, most=claimed)
            assert bool(proof_faults(instance, proof)) == (claimed < most), seed

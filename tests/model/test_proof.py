import json
import random
from collections import Counter
from dataclasses import replace
from datetime import datetime

import pytest

from minproc import InputError, Instance, NoScheduleError, Task, TimeScale, solve
from minproc.algorithms.solving import ALGORITHMS
from minproc.model import proof_checker
from minproc.model.proof import Proof, read_proof
from minproc.model.proof_checker import checked, proof_faults, windows
from tests.algorithms.best.answers import stretched, true_makespan
from tests.support.instances import fewest_processors, small_instance
from tests.support.oracle import MINUTES
from tests.support.proofs import most_tick_by_tick

THREE = Instance([Task(name, 2) for name in "ABC"], deadline=3)
PRICED = Proof("prices", 3, 3, prices=(1, 1, 1), most=1)


def test_the_checker_derives_the_same_windows_as_the_model():
    for seed in range(200):
        instance = small_instance(seed)
        derived = [(opens, closes - duration) for duration, opens, closes in windows(instance, instance.horizon)]
        assert derived == list(zip(instance.earliest, instance.latest, strict=True))


@pytest.mark.parametrize("factor", [1, 10**12])
def test_most_is_accepted_exactly_from_the_greatest_total_up(factor):
    for seed in range(150):
        instance, rng = small_instance(seed), random.Random(seed)
        prices = tuple(rng.randint(0, 9) if duration else 0 for duration in instance.durations)
        if not any(prices):
            continue
        most = most_tick_by_tick(instance, prices)
        large = stretched(instance, factor)
        proof = Proof("prices", 1, large.horizon, prices=(*prices, 0), most=most)
        assert proof_faults(large, proof) == []
        assert "One processor can collect" in proof_faults(large, replace(proof, most=most - 1))[0]


def test_no_made_up_proof_of_a_false_bound_passes():
    passed = Counter()
    for seed in range(150):
        instance, rng = small_instance(seed), random.Random(seed)
        truths = {None: fewest_processors(instance), 2: true_makespan(instance, 2)}
        for _ in range(30):
            processors = rng.choice([None, 2])
            if truths[processors] is None:
                continue
            bound = truths[processors] + rng.randint(0, 1)
            horizon = (instance.horizon if processors is None else bound - 1) - rng.randint(0, 1)
            start, end = rng.randint(0, 6), rng.randint(0, 12)
            spans = windows(instance, horizon)
            inside = sum(max(0, min(t, end - start, a + t - start, end - b + t)) for t, a, b in spans)
            claim = Proof("total-work", bound, horizon, processors, work=instance.work)
            prices = tuple(rng.randint(0, 2) for _ in spans)
            for proof in (
                claim,
                replace(claim, kind="interval", start=start, end=end, work=inside),
                replace(claim, kind="critical-path", chain=tuple(rng.choices(range(len(spans)), k=2))),
                replace(claim, kind="prices", prices=prices, most=rng.randint(0, 4)),
            ):
                if not proof_faults(instance, proof):
                    assert bound <= truths[processors], (seed, proof)
                    passed[proof.kind] += 1
    assert len(passed) == 4


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_answer_carries_a_proof_that_survives_json(algorithm):
    scale = TimeScale(decimals=3, unit="h", origin=datetime(2000, 1, 1, 8))
    kinds = set()
    for seed in range(60):
        instance = replace(small_instance(seed), scale=scale)
        for processors in (None, 2) if algorithm in ("best", "bb") else (None,):
            try:
                result = solve(instance, algorithm, processors=processors)
            except NoScheduleError:
                continue
            answer = json.loads(json.dumps(result.to_dict()))
            proof = read_proof(answer["proof"], instance)
            assert proof == result.proof
            assert answer["proof"]["bound"] == answer["lower_bound"]
            assert answer["proven_by"] == (proof.kind if answer["proof"]["checkable"] else proof.by)
            assert proof_faults(instance, proof) == []
            kinds.add(proof.kind)
    assert kinds >= {"total-work", "interval"}


def test_a_makespan_may_skip_only_times_at_which_nothing_can_end():
    tens = Instance([Task(name, 10) for name in "ABC"])
    assert proof_faults(tens, Proof("total-work", 20, 10, 2, work=30)) == []
    assert "does not rule out" in proof_faults(tens, Proof("total-work", 21, 10, 2, work=30))[0]


def test_a_false_proof_is_never_reported_range():
    result = solve(THREE)
    with pytest.raises(AssertionError, match="can collect 1"):
        replace(result, evidence=replace(PRICED, most=0)).to_dict()
    with pytest.raises(AssertionError, match="of 3, not 4"):
        checked(THREE, PRICED, 4)


def test_prices_that_would_take_too_long_are_refused(monkeypatch):
    monkeypatch.setattr(proof_checker, "MAX_STEPS", 50)
    long_day = Instance([Task("A", 1)], deadline=10**12)
    assert "too fine" in proof_faults(long_day, Proof("prices", 1, 10**12, prices=(1,), most=10**12))[0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"kind": "magic"}, "'kind' is one of"),
        ({"kind": []}, "'kind' is one of"),
        ({"most": None}, "number for 'most'"),
        ({"most": True}, "number for 'most'"),
        ({"most": float("nan")}, "'most'.*not a number"),
        ({"horizon": 2.5}, "'horizon' is 2.5"),
        ({"prices": [1, 1, 1]}, "an object of task names"),
        ({"prices": {"Z": 1}}, "'Z', which is not a task"),
        ({"prices": {"A": 0.5}}, "whole number"),
        ({"kind": "critical-path", "tasks": [["A"]]}, "not a task"),
    ],
)
def test_a_malformed_proof_is_bad_input(change, message):
    with pytest.raises(InputError, match=message):
        read_proof(PRICED.to_dict(THREE) | change, THREE)


def test_a_malformed_proof_of_another_kind_is_bad_input():
    tolls = Proof("tolls", 1, 3, step=1).to_dict(THREE)
    for data, message in [
        ([], "is an object"),
        (tolls | {"arcs": None}, "list of pairs"),
        (tolls | {"arcs": [["A", "B"], ["A", "B", "C"]]}, "list of pairs"),
        (tolls | {"arcs": ["AB"]}, "list of pairs"),
        (tolls | {"kind": "critical-path", "tasks": "AB"}, "a list of task names"),
    ]:
        with pytest.raises(InputError, match=message):
            read_proof(data, THREE)
    with pytest.raises(InputError, match="at most 1 decimal places"):
        read_proof(tolls | {"step": 0.25}, replace(THREE, scale=TimeScale(decimals=1)))


def test_a_task_without_a_price_has_none():
    assert read_proof(PRICED.to_dict(THREE) | {"prices": {"B": 5}}, THREE).prices == (0, 5, 0)


def test_each_kind_has_only_its_own_keys():
    clocked, common = replace(THREE, scale=MINUTES), {"kind", "checkable", "bound", "horizon"}
    interval = Proof("interval", 3, 3, start=1, end=2, work=3)
    assert set(Proof("total-work", 2, 3, work=6).to_dict(clocked)) == common | {"work"}
    assert set(interval.to_dict(THREE)) == common | {"start", "end", "work"}
    assert interval.to_dict(clocked) == interval.to_dict(THREE) | {"start_clock": "00:01", "end_clock": "00:02"}
    assert read_proof(interval.to_dict(THREE) | {"by": "bb"}, THREE) == interval

"""What a method has left may be meant for another question. It makes a proof only where it proves the claim."""

from collections import Counter
from math import ceil

import numpy as np
import pytest

from minproc import generate
from minproc.algorithms.best import reasons
from minproc.algorithms.best.reasons import BoundSource, best_proof
from minproc.algorithms.bounds.tolls import Tolls
from minproc.model.proof_checker import proof_faults
from minproc.runtime.control import Control
from tests.support.instances import fewest_processors
from tests.support.proofs import crowded_shift, least_paid_tick_by_tick, most_tick_by_tick


@pytest.fixture(autouse=True)
def no_intervals(monkeypatch):
    monkeypatch.setattr(reasons, "_SWEEPS", 0)


def proof_beyond_the_work(instance, reason):
    proof = best_proof(instance, ceil(instance.work / instance.horizon) + 1, None, reason, Control())
    assert proof_faults(instance, proof) == []
    assert proof.method == reason.by
    return proof


def test_tolls_are_cut_off_at_the_horizon_and_paid_again():
    checkable = Counter()
    for seed in range(100):
        instance, rng = generate("windows", 5, seed=seed, spread=2, slack=0.5), np.random.default_rng(seed)
        start, step, amounts = 1 + seed % 4, 1 + seed % 3, rng.integers(0, 2, 30)
        timed = list(zip(range(start, instance.horizon + 1, step), amounts.tolist(), strict=False))
        proof = proof_beyond_the_work(instance, BoundSource("tolls", tolls=Tolls(start, step, amounts, [])))
        least = least_paid_tick_by_tick(instance, timed)
        assert proof.checkable == (least > proof.too_few * sum(toll for _, toll in timed))
        assert not proof.checkable or (proof.least, len(proof.tolls)) == (least, len(timed))
        checkable[proof.checkable] += 1
    assert min(checkable[True], checkable[False]) > 2


def test_prices_are_collected_again():
    checkable = Counter()
    for instance in map(crowded_shift, range(40)):
        prices = np.array(instance.durations) // 3
        proof = proof_beyond_the_work(instance, BoundSource("prices", prices=prices))
        assert proof.checkable == (prices.sum() > proof.too_few * most_tick_by_tick(instance, prices))
        checkable[proof.checkable] += 1
    assert min(checkable[True], checkable[False]) > 3


def test_the_lp_replaces_the_word_of_a_search_where_it_can(monkeypatch):
    monkeypatch.setattr(reasons, "simple_prices", lambda *_: None)
    monkeypatch.setattr(reasons.budgets, "CHECKABLE_PROOF", None)
    for instance in map(crowded_shift, range(12)):
        fewest = fewest_processors(instance)
        true, false = (
            best_proof(instance, bound, None, BoundSource("cp-sat"), Control()) for bound in (fewest, fewest + 1)
        )
        assert (true.checkable, proof_faults(instance, true), false.checkable) == (True, [], False)

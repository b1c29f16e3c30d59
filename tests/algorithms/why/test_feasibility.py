"""Whether a set of tasks fits, by each method on its own, against brute force."""

import random
from itertools import count

import pytest

from minproc.algorithms.best.cpsat import CpSatOutcome
from minproc.algorithms.why import feasibility
from minproc.algorithms.why.sets import members
from minproc.runtime.control import Control
from tests.algorithms.why.answers import assert_plan_holds, bits_fit, subsets_of
from tests.support.why import roomy_instance


@pytest.mark.parametrize("method", ["all", "cp-sat", "best"])
def test_a_set_is_decided_as_by_brute_force(method, monkeypatch):
    if method != "all":
        monkeypatch.setattr(feasibility, "is_overloaded", lambda *_: False)
        monkeypatch.setattr(feasibility, "_LOCAL_SEARCH_ROUNDS", 0)
    if method == "best":
        monkeypatch.setattr(feasibility._SubsetModel, "solve", lambda *_: CpSatOutcome(0, None))
    dice = random.Random(0)
    for seed in range(24):
        instance, processors = roomy_instance(seed, 8), 1 + seed % 2
        subsets = subsets_of(instance, processors)
        for _ in range(3):
            chosen = subsets.timed_tasks & (dice.getrandbits(8) | dice.getrandbits(8))
            fits, looks = bits_fit(instance, chosen, processors), count()
            outcome = subsets.decide(chosen, Control(stop=lambda looks=looks: next(looks) > 2000))
            assert outcome == ("feasible" if fits else "infeasible")
            assert subsets.decide(chosen, Control(0)) in (outcome, "unknown")
            if fits:
                assert_plan_holds(subsets.network, processors, subsets.plan)
                assert subsets.plan.placed[members(chosen)].all()

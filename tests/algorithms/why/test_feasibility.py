"""Whether a set of tasks fits, by each method on its own, against brute force."""

import random

import pytest

from minproc.algorithms.best.cpsat import CpSatOutcome
from minproc.algorithms.why import feasibility
from minproc.algorithms.why.placing import Placer
from minproc.algorithms.why.sets import members
from minproc.runtime.control import Control
from tests.algorithms.why.answers import assert_plan_holds, bits_fit, shift, stopping_after, subsets_of
from tests.support.why import roomy_instance


def leave_only(method, monkeypatch):
    monkeypatch.setattr(feasibility, "is_overloaded", lambda *_: False)
    monkeypatch.setattr(feasibility, "_LOCAL_SEARCH_ROUNDS", 0)
    monkeypatch.setattr(Placer, "most_urgent_first", lambda placer, tasks: placer.in_order(tasks[:0], tasks))
    if method == "best":
        monkeypatch.setattr(feasibility._SubsetModel, "solve", lambda *_: CpSatOutcome(0, None))
    else:
        monkeypatch.setattr(feasibility, "_SubsetGap", None)


@pytest.mark.parametrize("method", ["all", "cp-sat", "best"])
def test_a_set_is_decided_as_by_brute_force(method, monkeypatch):
    if method != "all":
        leave_only(method, monkeypatch)
    dice = random.Random(0)
    for seed in range(14):
        instance, processors = roomy_instance(seed, 8), 1 + seed % 2
        subsets = subsets_of(instance, processors)
        for _ in range(3):
            chosen = subsets.timed_tasks & (dice.getrandbits(8) | dice.getrandbits(8))
            fits, outcome = bits_fit(instance, chosen, processors), subsets.decide(chosen, stopping_after(300))
            assert outcome == ("feasible" if fits else "infeasible")
            assert subsets.decide(chosen, Control(0)) in (outcome, "unknown")
            if fits:
                assert_plan_holds(subsets.network, processors, subsets.plan)
                assert subsets.plan.placed[members(chosen)].all()


@pytest.mark.parametrize(("durations", "outcome"), [((3, 3, 2, 2, 2), "feasible"), ((4, 4, 4), "infeasible")])
def test_a_search_that_is_cut_short_gives_no_wrong_answer(durations, outcome, monkeypatch):
    leave_only("best", monkeypatch)
    subsets = subsets_of(shift(durations, 6), 2)
    outcomes = {subsets.decide(subsets.timed_tasks, stopping_after(looks)) for looks in (*range(12), 300)}
    assert outcomes == {"unknown", outcome}

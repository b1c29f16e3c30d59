"""What the checkers must refuse, and what `check` may conclude from an answer that is partly wrong."""

from dataclasses import replace

import pytest

from minproc import Instance, Schedule, ScheduleError, Task, sample, solve
from minproc.algorithms.bounds.proofs import plain_proof, trusted
from minproc.model.proof import Proof
from minproc.model.proof_checker import proof_faults
from tests.studies.test_checking import checked

FIVE = Instance([Task(name, duration) for name, duration in zip("ABCDE", (3, 3, 2, 2, 2), strict=True)])  # 6 on two


def later(answer, by):
    rows = [row | {"start": row["start"] + by, "end": row["end"] + by} for row in answer["schedule"]]
    return answer | {"schedule": rows}


def claim_faults(instance, answer):
    return " ".join(fault.message for fault in checked(instance, answer).claim_faults)


def test_a_proof_that_does_not_hold_verifies_nothing():
    answer = solve(sample(), "mpels-nd").to_dict()
    found = checked(sample(), answer | {"lower_bound": 3, "proof": answer["proof"] | {"bound": 3}})
    assert (found.bound, found.optimum) == ("false", (2, 2))


def test_each_honest_answer_holds_with_its_own_kind_of_bound():
    found = [checked(sample(), solve(sample(), name).to_dict()) for name in ("best", "mpels-nd", "best-nondelay")]
    assert [(each.faults, each.bound) for each in found] == [((), "verified"), ((), "verified"), ((), "searched")]
    assert {each.optimum for each in found} == {(2, 2)}


def test_a_makespan_is_held_against_the_least():
    slow = later(solve(FIVE, processors=2).to_dict(), 1) | {"makespan": 7, "horizon": 7, "status": "feasible"}
    found = checked(FIVE, slow)
    assert (found.faults, found.optimum, found.to_dict()["above_optimum"]) == ((), (6, 6), [1, 1])
    assert "called optimal" in claim_faults(FIVE, slow | {"status": "optimal"})
    assert "horizon of 9" in claim_faults(FIVE, slow | {"horizon": 9})
    beaten = claim_faults(FIVE, slow | {"lower_bound": 7, "proof": None})
    assert beaten == "The lower bound of 7 is false: there is a schedule that ends at 6."


def test_a_broken_schedule_is_not_blamed_again_for_what_follows_from_it():
    assert not claim_faults(FIVE, later(solve(FIVE, processors=2).to_dict(), -1))
    broken = later(solve(sample(), "best-nondelay").to_dict(), 99)
    assert not claim_faults(sample(), broken)
    assert checked(sample(), broken).to_dict()["above_optimum"] is None
    assert "horizon of 9" in claim_faults(sample(), broken | {"horizon": 9})
    assert "called optimal" in claim_faults(sample(), broken | {"lower_bound": 2, "proof": None})


def test_without_any_schedule_a_bound_on_the_makespan_stays_unverified():
    answer = solve(FIVE, processors=1).to_dict() | {"proof": None}
    found = checked(replace(FIVE, deadline=6), answer)
    assert (found.optimum, found.bound) == (None, "unverified")


@pytest.mark.parametrize(
    "proof",
    [
        Proof("total-work", 0, -1, 1, work=12),
        Proof("tolls", 1, 3, start=1, step=0, tolls=(1, 1), least=1),
        Proof("tolls", 1, 3, start=-1, step=1, tolls=(0, 0, 1), least=1),
    ],
)
def test_a_proof_must_keep_to_the_time_that_there_is(proof):
    assert proof_faults(FIVE, proof)


def test_tasks_of_no_length_have_proofs_too():
    instant = Instance([Task("A", 0)])
    assert proof_faults(instant, Proof("total-work", 0, 0, 1))
    assert proof_faults(instant, plain_proof(instant, 0)) == []


def test_a_bound_on_the_makespan_is_proven_at_the_step_before_it():
    assert trusted(FIVE, 6, 2, "bb").horizon == 5
    late = Instance([Task(name, 2, release=3) for name in "ABCD"], deadline=20)
    proof = plain_proof(late, 7, 2)
    assert (proof.kind, proof.horizon, proof_faults(late, proof)) == ("interval", 6, [])


def test_a_task_that_takes_time_needs_a_processor():
    with pytest.raises(ScheduleError):
        Schedule(Instance([Task("A", 1)]), 1, (0,), (None,))

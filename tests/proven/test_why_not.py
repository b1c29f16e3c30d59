"""What is passed on from a clash and a hand-off: to the record, to JSON, and to the reasons that a reader checks."""

import random
from dataclasses import replace
from itertools import combinations, product

import pytest

from minproc import InputError, Instance, Task, generate, solve
from minproc.algorithms.why.clash import Clash
from minproc.algorithms.why.feasibility import SubsetSolver
from minproc.algorithms.why.hand_off import HandOff
from minproc.model.proof_checker import proof_faults
from minproc.runtime.control import Control
from minproc.studies import why as studied
from minproc.studies.counts import ProvenCounts
from minproc.studies.crowding import crowding
from minproc.studies.why import WhyNot, alone, why_not
from tests.explain.test_crowding import can_share, least_inside, tight_instance
from tests.proven.cases import graph_of_equals
from tests.proven.test_stops import SHIFT
from tests.support.instances import fewest_processors, small_instance
from tests.support.why import fits, least_sizes, roomy_instance

PATIENT = 1000
THREE = Instance([Task(name, 2) for name in "ABC"])


@pytest.mark.parametrize(("least", "bound"), list(product((True, False), (1, 2))))
def test_nothing_is_settled_until_both_sets_are_least(least, bound):
    why = WhyNot(1, "infeasible", solve(THREE).schedule, bound, Clash((0, 1), True, least))
    saved = why.to_dict()
    assert (saved["clash_proven_least"], saved["hand_off_proven_least"]) == (least, bound == 2)
    assert why.settled == (least and bound == 2)
    assert sorted(row["handed_off"] for row in saved["schedule"]) == [False, True, True]


def test_enough_processors_settle_the_question_and_name_no_clash():
    why = why_not(THREE, 3)
    saved = why.to_dict()
    assert why.settled
    assert (saved["clash"], saved["clash_proven_least"], saved["clash_proven_minimal"]) == ([], False, False)


def test_a_refuted_count_raises_the_records_bound_by_one():
    first = ProvenCounts.at_first(THREE.with_deadline(3))
    assert (first.optimum.lower, first.including(*why_not(first.instance, 2).findings).optimum.lower) == (2, 3)


@pytest.mark.parametrize("processors", [-1, 10**6])
def test_a_senseless_count_is_refused(processors):
    with pytest.raises(InputError, match="between 0 and"):
        why_not(THREE, processors)


def test_the_usual_count_is_one_fewer_than_the_optimum_and_its_proof_can_be_checked():
    proofs = 0
    for instance in (Instance([Task("A", 0)]), *map(small_instance, range(15)), *map(roomy_instance, range(15))):
        why = why_not(instance, time_limit=PATIENT)
        assert why.processors == max(0, fewest_processors(instance) - 1)
        if proof := why.clash_proof:
            assert (proof.checkable, proof.bound) == (True, why.processors + 1)
            assert proof_faults(alone(instance, why.clash.tasks), proof) == []
            proofs += 1
    assert proofs > 5


def test_a_clash_that_rests_on_its_arcs_has_no_proof_from_its_windows():
    instance = graph_of_equals(34, 7)
    why = why_not(instance, 1, time_limit=PATIENT)
    assert fewest_processors(alone(instance, why.clash.tasks)) == 1
    assert why.clash_proof is None


@pytest.mark.parametrize("waiting_for", ["kernels_ready", "placing_ready"])
def test_a_stop_while_compiling_claims_only_what_the_caller_has_proven(waiting_for, monkeypatch):
    monkeypatch.setattr(studied, waiting_for, lambda *_: False)
    for instance in map(roomy_instance, range(8)):
        optimum = fewest_processors(instance)
        for processors, proven in product(range(optimum + 3), (0, optimum)):
            why = why_not(instance, processors, proven)
            if processors < max(1, proven):
                assert why.outcome == "infeasible"
                assert not fits(instance, set(why.clash.tasks), processors)
                assert why.clash.minimal == why.clash.least == (processors == 0)
                assert 1 <= why.hand_off_bound <= least_sizes(instance, processors)[1]
            else:
                assert why.outcome == ("unknown" if why.hand_off else "feasible")
                assert (why.clash, why.hand_off_bound) == (None, 0)


def test_the_callers_stop_ends_the_work_and_so_does_the_time_limit():
    heard, instance = [], roomy_instance(3, 6)
    assert why_not(instance, 1, time_limit=PATIENT, control=Control(progress=heard.append)).settled
    assert 0 == heard[0].fraction <= heard[-1].fraction < 1
    assert not why_not(instance, 1, time_limit=PATIENT, control=Control(stop=lambda: True)).settled
    assert not why_not(instance, 1, time_limit=1e-9).settled


def test_the_outcome_is_feasible_exactly_when_every_task_is_placed(monkeypatch):
    monkeypatch.setattr(SubsetSolver, "decide", lambda *_: "unknown")
    monkeypatch.setattr(HandOff, "close", lambda *_: None)
    assert [why_not(SHIFT, count).outcome for count in (2, 3)] == ["unknown", "feasible"]


def test_tasks_that_are_handed_off_move_only_within_their_arcs_and_never_need_more_help():
    saved = 0
    for seed in range(60):
        rng, instance = random.Random(seed), generate("random", 9, seed=seed, density=0.2, max_duration=4)
        instance = instance.with_deadline(instance.horizon + rng.randint(0, 4))
        rows = tuple(rng.sample(range(9), 9))
        ours = WhyNot(3, "unknown", replace(solve(instance).schedule, processors=9, assigned=rows, open_for=()), 0)
        moved = replace(ours, schedule=studied._with_fewer_outside(ours))  # making a schedule checks it
        assert moved.hand_off == ours.hand_off
        assert all(moved.schedule.starts[task] == ours.schedule.starts[task] for task in range(9) if rows[task] < 3)
        saved += 9 - moved.schedule.processors
    assert saved > 3 * 60


def test_a_reason_is_given_only_for_tasks_that_do_not_fit():
    """Any set may be handed in here, so that no reason leans on its being a clash."""
    kinds = set()
    for instance in map(tight_instance, range(12)):
        schedule = solve(instance, "mpels-nd").schedule
        assert crowding(WhyNot(1, "unknown", schedule, 0)) is None
        assert crowding(WhyNot(0, "infeasible", schedule, 0, Clash((0,), True, True))) is None
        for processors, size in product((1, 2), (2, 3, 4)):
            for chosen in combinations(range(6), size):
                tasks = [instance.tasks[task] for task in chosen]
                reason = crowding(WhyNot(processors, "infeasible", schedule, 0, Clash(chosen, False, False)))
                span = max(task.deadline for task in tasks) - min(task.release for task in tasks)
                if sum(task.duration for task in tasks) > processors * span:
                    assert (reason.others, reason.end - reason.start) == (chosen, span)
                elif size > processors and not any(can_share(*pair) for pair in combinations(tasks, 2)):
                    assert reason.loners == chosen
                if reason:
                    assert not fits(instance, set(chosen), processors)
                    others, left = [instance.tasks[task] for task in reason.others], processors - len(reason.loners)
                    assert reason.work == sum(least_inside(task, reason.start, reason.end) for task in others)
                    assert not others or reason.work > left * (reason.end - reason.start) > 0
                    kinds.add((bool(reason.loners), bool(others)))
    assert len(kinds) == 3


def test_no_reason_speaks_of_no_processors_left():
    tasks = Instance([Task("Long", 9, 0, 10), Task("A", 1, 2, 4), Task("B", 1, 6, 8), Task("Wide", 9, 0, 10)])
    assert crowding(WhyNot(2, "infeasible", solve(tasks).schedule, 0, Clash((0, 1, 2, 3), False, False))) is None

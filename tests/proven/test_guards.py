"""The guards behind "proven": each case here gets a false claim if its guard is taken away."""

import json
import random
from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import pytest

from minproc import Instance, Task, generate, sample, solve
from minproc.algorithms.best.cpsat import CpSatModel
from minproc.algorithms.best.least_time import TimeGap, delay_axis
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.processors import ProcessorGap
from minproc.algorithms.nondelay import state, trace_nondelay
from minproc.algorithms.nondelay.count import CountSolver
from minproc.algorithms.why import hand_off
from minproc.algorithms.why.feasibility import SubsetSolver
from minproc.explain.terms import Terms
from minproc.explain.verdicts import result_sentence
from minproc.formats.schedules.reading import read_schedule
from minproc.model.proof import Proof
from minproc.model.proof_checker import proof_faults
from minproc.runtime.control import Control
from minproc.studies import counts, waiting
from minproc.studies.checking import check
from minproc.studies.counts import ProvenCounts, tighten
from minproc.studies.why import why_not
from tests.algorithms.best.answers import leave_only_cp_sat
from tests.support.instances import can_complete, fewest_processors
from tests.support.nondelay import works_without_waiting
from tests.support.why import fits, least_sizes, roomy_instance

PATIENT = 1000


def graph(text, deadline):
    rows = (row.split() for row in text.split(";"))
    return Instance([Task(name, int(duration), predecessors=before) for name, duration, *before in rows], deadline)


@pytest.mark.parametrize(
    ("processors", "instance"),
    [
        (2, graph("a 1; b 3 a; c 1; d 2 c; e 2 c; f 2 a e; g 2 e; h 2 e; i 3 b d e; j 2 h i", 10)),
        (3, graph("a 2; b 2; c 1 b; d 2; e 2 c; f 2 c; g 1; h 2 a c; i 2 d g", 6)),
    ],
)
def test_the_nondelay_search_tells_equal_tasks_apart_by_their_successors(processors, instance):
    assert works_without_waiting(instance, processors)
    for overloads in (False, True):
        assert trace_nondelay(instance, processors, overloads=overloads).outcome == "feasible"


def test_the_nondelay_search_remembers_whether_its_most_urgent_task_is_the_one_that_runs():
    tasks = state.RankedTasks(Network(graph("a 2; b 2; x 1; y 1; z 3 a", 9)))
    keys = set()
    for order in ("axb", "bxa"):  # at 2, the last of the three is still running
        partial = state.NondelayState(tasks, 2)
        for name in order:
            partial.start(tasks.position.index("abxyz".index(name)), 0)
        keys.add(partial.key())
    assert (partial.now, len(keys)) == (2, 2)


def test_a_task_that_is_passed_over_gets_its_next_chance_after_the_shortest_task():
    times = {"U": (4, 0, 5), "L": (3, 0, 4), "S": (1, 0, 2), "M": (5, 0, 20), "Z": (1, 3, 4)}
    instance = Instance([Task(name, *each) for name, each in times.items()])  # U must follow S, so that Z can follow L
    assert works_without_waiting(instance, 2)
    assert trace_nondelay(instance, 2, overloads=False).outcome == "feasible"


def test_a_nondelay_count_that_is_left_open_is_not_ruled_out(monkeypatch):
    tried = []
    monkeypatch.setattr(CountSolver, "try_lists", lambda *_: None)
    monkeypatch.setattr(CountSolver, "work", lambda solver, _: tried.append(solver.processors))
    result = solve(sample("all-heuristics-miss"), "best-nondelay", stop=lambda: len(tried) > 9)
    assert result.bound == fewest_processors(sample("all-heuristics-miss")) < result.processors


def test_cp_sat_alone_proves_the_least_delay(monkeypatch):
    leave_only_cp_sat(monkeypatch, TimeGap, 20)
    network = Network(sample())
    gap = TimeGap(network, delay_axis(network), 1, Control())
    gap.close(Control(20))
    delay = gap.lower * network.unit
    assert [can_complete(sample().postponed(time), 1) for time in (delay - 1, delay)] == [False, True]


def test_a_proof_about_the_makespan_does_not_prove_a_count():
    instance = Instance([Task("A", 2), Task("B", 1)], deadline=3)
    by_makespan = solve(instance, processors=2).to_dict()
    assert (by_makespan["lower_bound"], fewest_processors(instance)) == (2, 1)
    answer = by_makespan | {"objective": "processors"}
    found = check(instance, read_schedule(json.dumps(answer).encode(), instance))
    assert found.bound == "false"
    assert any("another question" in fault.message for fault in found.faults)


@pytest.mark.parametrize(("prices", "most"), [((0, 0), -1), ((1,), 0), ((2**62, 2**62), 2**62)])
def test_prices_out_of_range_prove_nothing(prices, most):
    instance = Instance([Task("A", 1), Task("B", 1)], deadline=2)
    assert "must lie between" in proof_faults(instance, Proof("prices", 2, 2, prices=prices, most=most))[0]


def test_a_question_left_open_proves_no_clash(monkeypatch):
    decide, dice = SubsetSolver.decide, random.Random(0)
    monkeypatch.setattr(SubsetSolver, "decide", lambda *asked: "unknown" if dice.random() < 0.7 else decide(*asked))
    monkeypatch.setattr(hand_off, "_UNCOMPILED_ROUNDS", 0)
    for instance in map(roomy_instance, range(25)):
        why, (clash, handed) = why_not(instance, 1, time_limit=PATIENT), least_sizes(instance, 1)
        assert why.hand_off_bound <= handed <= len(why.hand_off)
        if why.clash:
            tasks = set(why.clash.tasks)
            assert not fits(instance, tasks, 1)
            assert not why.clash.minimal or all(fits(instance, tasks - {task}, 1) for task in tasks)
            assert not why.clash.least or len(tasks) == clash


def test_a_question_left_open_proves_no_hand_off(monkeypatch):
    monkeypatch.setattr(SubsetSolver, "decide", lambda *_: "unknown")
    monkeypatch.setattr(hand_off, "_UNCOMPILED_ROUNDS", 0)
    fits_exactly = graph("a 3; b 3; c 2; d 2; e 2", 6)  # but not with the longest first
    found = hand_off.HandOff(SubsetSolver(Network(fits_exactly), 2, Control()), 0)
    found.close(Control())
    assert (found.lower, found.upper) == (0, 0)


def test_the_hardest_tasks_prove_a_hand_off_only_if_they_are_harder_than_all_others():
    for instance in (roomy_instance(seed, 6) for seed in range(60)):
        handed = least_sizes(instance, 1)[1]
        found = hand_off.HandOff(SubsetSolver(Network(instance), 1, Control()), handed)
        found._try_hardest(Control())
        assert found.lower == handed


def test_a_set_fits_only_if_a_schedule_shows_it():
    five = SubsetSolver(Network(graph("a 2; b 2; c 2; d 2; e 2", 5)), 2, Control())
    looks = count()
    with pytest.MonkeyPatch.context() as patch:  # CP-SAT has no answer, and the other solver only its first schedule
        patch.setattr(CpSatModel, "solve", lambda *_: SimpleNamespace(bound=0, starts=None))
        patch.setattr(ProcessorGap, "answer_quickly", lambda *_: None)
        patch.setattr(ProcessorGap, "close", lambda *_: None)
        assert five.decide(0b11111, Control(stop=lambda: next(looks) > 50)) == "unknown"


def test_a_search_that_runs_out_of_nodes_proves_no_bound(monkeypatch):
    monkeypatch.setattr(counts, "_QUICK_NODES", 1)
    instance = sample("bound-is-not-tight")
    assert tighten(ProvenCounts.at_first(instance), Control(), effort="quick").optimum.range == (2, 3)


def test_a_search_that_runs_out_of_nodes_blames_no_wait(monkeypatch):
    monkeypatch.setattr(waiting, "_BLAME_NODES", 0)
    for seed in range(60):
        instance = generate("windows", 7, seed=seed, spread=6, max_duration=5)
        known = tighten(ProvenCounts.at_first(instance), Control())
        hasty = waiting.wait_is_to_blame(known, Control())
        with monkeypatch.context() as patient:
            patient.setattr(waiting, "_BLAME_NODES", 10**6)
            assert hasty <= waiting.wait_is_to_blame(known, Control())


@pytest.mark.parametrize(
    ("outcomes", "blamed"),
    [(("feasible", "infeasible"), True), (("unknown", "infeasible"), False), (("feasible", "unknown"), False)],
)
def test_a_wait_is_blamed_only_if_both_sides_of_it_are_proven(outcomes, blamed, monkeypatch):
    instance = generate("windows", 7, seed=5, spread=6, max_duration=5)
    known, decide = tighten(ProvenCounts.at_first(instance), Control()), waiting._can_be_finished
    monkeypatch.setattr(waiting, "_can_be_finished", lambda *asked: outcomes[decide(*asked) == "infeasible"])
    assert waiting.wait_is_to_blame(known, Control()) == blamed
    unproven = known._replace(optimum=known.optimum._replace(proof=replace(known.optimum.proof, bound=0)))
    assert not waiting.wait_is_to_blame(unproven, Control())


@pytest.mark.parametrize("algorithm", ["best", "best-nondelay", "bb"])
def test_a_result_above_its_bound_is_not_called_the_fewest(algorithm):
    result = solve(sample(), algorithm)
    for bound, proven in ((result.bound, True), (result.bound - 1, False)):
        sentence = result_sentence(replace(result, bound=bound), Terms(sample()))
        assert ("optimal" in sentence or "fewest" in sentence) == proven

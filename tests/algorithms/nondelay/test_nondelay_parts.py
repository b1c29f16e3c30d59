"""The parts of the nondelay solver that quick lists usually spare their work, against enumeration."""

from dataclasses import replace
from itertools import count

import pytest

from minproc import Instance, Task, sample, solve
from minproc.algorithms import best
from minproc.algorithms.best.network import Network
from minproc.algorithms.nondelay import fewest_nondelay, trace_nondelay
from minproc.algorithms.nondelay.count import CountSolver
from minproc.algorithms.nondelay.overload import OverloadCheck
from minproc.algorithms.nondelay.processors import _CountScan
from minproc.algorithms.nondelay.state import NondelayState, RankedTasks, members
from minproc.model.limits import MAX_TASKS
from minproc.runtime import budgets
from minproc.runtime.control import Control
from tests.proven.cases import graph_of_equals
from tests.support.nondelay import fewest_without_waiting, tempting_instance, works_without_waiting


def patient():
    looks = count()
    return Control(stop=lambda: next(looks) > 3000)


def every_state(state):
    yield state
    for task in members(state.ready):
        state.start(task, 0)
        yield from every_state(state)
        state.undo()


def test_two_states_have_one_key_exactly_if_their_futures_are_alike():
    for seed in range(96, 108):
        instance = tempting_instance(seed, 6) if seed % 2 else graph_of_equals(seed, 6)
        seen = set()
        for state in every_state(NondelayState(RankedTasks(Network(instance)), 2 if seed % 3 else 3)):
            ends = {task: start + instance.durations[task] for task, _, start, _ in state.placements}
            running = [
                (end, task if instance.successors[task] else -1) for task, end in ends.items() if end > state.now
            ]
            seen.add((state.key(), (state.now, frozenset(ends), *sorted(running))))
        keys, futures = zip(*seen, strict=True)
        assert len(set(keys)) == len(set(futures)) == len(seen)


def test_searches_with_restarts_decide_a_count_without_any_list(monkeypatch):
    monkeypatch.setattr(CountSolver, "try_lists", lambda *_: None)
    monkeypatch.setattr("minproc.algorithms.nondelay.count._INITIAL_NODES", 1)
    for instance in map(tempting_instance, range(40)):
        tasks = RankedTasks(Network(instance))
        solver, control = CountSolver(tasks.network, lambda tasks=tasks: tasks, 2), patient()
        for _ in range(6):
            if solver.outcome == "unknown":
                solver.work(control)
        assert not control.should_stop()
        if works_without_waiting(instance, 2):
            assert (solver.outcome, solver.found_by, solver.schedule.is_nondelay) == (
                "feasible",
                "nondelay-search",
                True,
            )
        else:
            assert (solver.outcome, solver.schedule) == ("infeasible", None)


def test_the_scan_ends_at_the_fewest_when_every_count_begins_open(monkeypatch):
    monkeypatch.setattr(_CountScan, "find_upper_bound", lambda _: None)
    for instance in map(tempting_instance, range(30)):
        optimum = solve(instance, "mpels-iit")
        result = fewest_nondelay(instance, patient(), optimum)
        assert result.bound == result.processors == fewest_without_waiting(instance)
        assert (result.proof == optimum.proof) == (result.bound == optimum.bound)


@pytest.mark.parametrize("second_try", ["better", "worse"])
def test_an_open_optimum_is_tried_again_and_its_bound_never_falls(second_try, monkeypatch):
    instance = sample("bound-is-not-tight")
    proven, unproven = solve(instance), solve(instance, "mpels-iit")
    answers = [unproven, proven if second_try == "better" else replace(unproven, bound=1)]
    monkeypatch.setattr(best, "fewest_processors", lambda *_: answers.pop(0))
    monkeypatch.setattr(budgets, "FIRST_OPTIMUM", 1e-9)
    monkeypatch.setattr(CountSolver, "work", lambda *_: None)
    looks = count()
    result = fewest_nondelay(instance, Control(stop=lambda: not answers or next(looks) > 100))
    assert not answers
    assert result.bound == (proven if second_try == "better" else unproven).bound


def test_lemma_5_ends_branches_only_if_it_is_asked_for():
    instance = Instance([Task(name, 2) for name in "ABC"], deadline=3)
    ends = [trace_nondelay(instance, 1, overloads=asked).nodes[-1].prune.rule for asked in (False, True)]
    assert ends == ["lemma-2", "lemma-5"]
    assert trace_nondelay(instance, MAX_TASKS, overloads=False).outcome == "feasible"


def test_an_overload_counts_a_task_that_is_passed_over_from_its_next_chance():
    times = {"P": (4, 1, 7), "X": (2, 1, 30), "F": (5, 2, 7), "G": (1, 2, 7)}
    tasks = RankedTasks(Network(Instance([Task(name, *each) for name, each in times.items()])))
    state, check = NondelayState(tasks, 2), OverloadCheck(tasks, compiled=False)
    assert check.overload(state, 1) is None
    state.start(tasks.position.index(1), passed=1 << tasks.position.index(0))
    found = check.overload(state, 3)
    assert (found.free_at, found.shares[1], found.work, found.free) == ((3, 1), (0, 3, 4), 10, 9)


def test_a_detour_begins_where_two_paths_part():
    times = {"X": (1, 0, 1), "A": (2, 1, 9), "B": (3, 1, 9), "C": (2, 10, 12), "D": (2, 10, 12)}
    tried = trace_nondelay(Instance([Task(name, *each) for name, each in times.items()]), 1, overloads=False)
    last = len(tried.nodes) - 1
    assert [placement.task for placement in tried.path(last)] == [0, 1, 2]
    assert [placement.task for placement in tried.detour(last, tried.nodes[last].prune.node)] == [2, 1]

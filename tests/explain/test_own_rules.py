"""Other priorities and users' functions, run again from their definitions, with what each step must say."""

from collections import Counter

import pytest

from minproc import compare
from minproc.explain.terms import Terms
from minproc.explain.verdicts import not_nondelay_sentence
from minproc.explain.waiting import waiting_statement
from minproc.player import comparison_payload
from tests.explain.test_decisions import delayed, passed_over, steps_of, with_work
from tests.support.counts import made_up_counts
from tests.support.instances import fewest_processors
from tests.support.nondelay import fewest_without_waiting
from tests.support.oracle import at, facts, span
from tests.support.payloads import Reader


def successors(board, name):
    return sum(name in task.predecessors for task in board.tasks.given.values())


def ends_by(board, name):
    return board.tasks.latest[name] + board.tasks.duration[name]


# The measure, whether the least or the greatest wins, how it is written, and the claim.
PRIORITIES = {
    "nd-deadline": (ends_by, min, at, "none must end sooner"),
    "nd-first-come": (lambda board, name: board.tasks.ready(name, board.starts), min, at, "none became ready sooner"),
    "nd-longest": (lambda board, name: board.tasks.duration[name], max, span, "none is longer"),
    "nd-shortest": (lambda board, name: board.tasks.duration[name], min, span, "none is shorter"),
    "nd-most-successors": (successors, max, str, "none has more direct successors"),
}


def ready_tasks(board):
    first = min(board.start[task] for task in board.available)
    return [task for task in board.available if board.start[task] == first]


def defined(pick, value=lambda board, task: ""):
    def choose(board):
        if board.late(board.available[0]) > 0:
            return delayed(board, board.available[0])
        task, ready, row, latest = pick(board), ready_tasks(board), board.first_free, board.tasks.latest
        start, name = board.start[task], f"P{row + 1}"
        if task not in ready:
            said = [task, at(start), name, span(start - board.now), *passed_over(board, task, row)]
            return "wait", task, row, " ".join(said)
        said = f"{name} {at(board.now)} {at(start)} {task}" if start > board.now else f"{name} {task} {at(start)}"
        said += f" {len(ready)} {value(board, task)}" if ready[1:] else ""
        said += f" {ready[0]} {at(latest[ready[0]])}" if latest[ready[0]] < latest[task] else ""
        return "choice" if ready[1:] else "only", task, row, said

    return choose


def told(algorithm, choose):
    """Each step's kind and view, once its facts and its way through the pseudocode have been checked."""
    for instance in with_work(14):
        for restart in (False, True):
            comparison = compare(instance, [algorithm], restart)
            reader = Reader(comparison_payload(comparison, Terms(instance)))
            steps, (run,) = list(steps_of(instance, choose, restart)), comparison.runs.values()
            assert len(steps) == len(run.decisions)
            for index, (board, kind, task, _, said) in enumerate(steps):
                view = reader.comparison(index)
                own = [part for part in view.sentence.split(". ") if " must follow " not in part]
                assert facts(". ".join(own)) == said, view.sentence
                assert view.lit == ("start" if task else "delayed")
                if task:
                    none_ready = board.start[ready_tasks(board)[0]] > board.now
                    assert (view.answers["urgent"], view.answers["none-ready"] == "yes") == (task, none_ready)
                yield kind, view, board
            if restart and isinstance(algorithm, str):
                assert run.schedule.is_nondelay


@pytest.mark.parametrize("name", PRIORITIES)
def test_each_priority_follows_its_definition_and_is_told_truly(name):
    measure, best, written, claim = PRIORITIES[name]
    choose = defined(
        lambda board: best(ready_tasks(board), key=lambda task: measure(board, task)),
        lambda board, task: written(measure(board, task)),
    )
    seen = Counter()
    for kind, view, board in told(name, choose):
        seen[kind] += 1
        assert (claim in view.sentence, "no other task" in view.sentence) == (kind == "choice", kind == "only")
        for chip in (facts(chip).split() for chip in view.chips if ", " in chip):
            assert " ".join(chip[3:]) == written(measure(board, chip[0]))
    assert set(seen) == {"choice", "only", "delayed"}


def test_a_function_is_told_by_what_it_chose():
    def last_in_input(state):
        return max((*state.ready, *state.upcoming), key=lambda task: task.position)

    choose = defined(lambda board: max(board.available, key=board.tasks.names.index))
    assert {kind for kind, *_ in told(last_in_input, choose)} == {"choice", "only", "delayed", "wait"}


def test_another_priority_is_never_called_mpels_nd_and_is_held_against_the_best_nondelay_count():
    seen = Counter()
    for instance in with_work(14):
        comparison, terms = compare(instance, ["nd-longest"]), Terms(instance)
        schedule = comparison.schedules["nd-longest"]
        optimum, nondelay = fewest_processors(instance), fewest_without_waiting(instance)
        summary = comparison.summary()._replace(counts=made_up_counts((optimum, optimum), (nondelay, nondelay)))
        headline = str(waiting_statement(summary, terms))
        warning = not_nondelay_sentence(schedule, terms, "nd-longest")
        assert ("Longest first" in headline) == (schedule.processors != nondelay)
        assert "MPELS" not in f"{headline} {warning}"
        seen[schedule.processors > nondelay, bool(warning)] += 1
    assert {(True, True), (False, False)} <= set(seen)

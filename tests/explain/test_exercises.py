"""A worked solution, checked against the exercise's tasks."""

import re
from dataclasses import replace
from functools import cache

import pytest

from minproc import Instance, Task, sample
from minproc.explain.exercises import conventions, homework_parts, parts
from minproc.explain.terms import Terms
from minproc.runtime.control import Control
from minproc.studies.exercises import Exercise, find_exercise
from tests.algorithms.search.test_rules import tree_below
from tests.explain.test_decisions import mpels_iit, mpels_nd, spels_iit, steps_of
from tests.support.instances import fewest_processors
from tests.support.oracle import MINUTES, Board, at, facts

CHOOSERS = {"MPELS/ND": mpels_nd, "MPELS/IIT": mpels_iit, "SPELS/IIT": spels_iit}


@cache
def clocked_exercise(shows):
    return replace(find_exercise(shows, 1, size=6, control=Control()).instance, scale=MINUTES)


@pytest.mark.parametrize(
    ("shows", "heuristics"), [("iit-wins", 2), ("all-miss", 3), ("bound-not-tight", 1), ("lemma-4", 0), ("lemma-5", 0)]
)
def test_every_answer_is_right(shows, heuristics):
    instance = clocked_exercise(shows)
    windows, bound, *rest = parts(Exercise(instance, shows), Terms(instance))
    board, optimum = Board.after(instance, 1), fewest_processors(instance)
    tasks, horizon = board.tasks, board.tasks.horizon
    assert list(map(facts, windows.working)) == [
        f"{task} {at(tasks.earliest[task])} {at(tasks.latest[task])}" for task in tasks.names
    ]
    assert [blank.answer for blank in windows.blanks] == [*tasks.earliest.values(), *tasks.latest.values()]
    least = max(-(-board.work(start, end) // (end - start)) for end in range(horizon + 1) for start in range(end))
    assert facts(bound.answer) == str(least)
    assert facts(bound.working[0]) == f"{tasks.work} {horizon} {-(-tasks.work // horizon)}"
    assert [blank.answer for blank in bound.blanks] == [-(-tasks.work // horizon), least]
    reached = []
    for part in rest[:heuristics]:
        steps = list(steps_of(instance, CHOOSERS[part.answer.split()[0]]))
        reached.append(len(steps[-1][0].free_at))
        assert part.blanks[0].answer == reached[-1]
        assert (facts(part.answer), list(map(facts, part.working))) == (str(reached[-1]), [step[-1] for step in steps])
    if shows != "iit-wins":
        searched = rest[heuristics]
        rules = {"definition-2", "lemma-2", "lemma-3", "lemma-4", *["lemma-5"] * (shows != "lemma-4")}
        assert "as many processors as the lower bound" in searched.question
        assert facts(searched.answer.split("].")[-1]).startswith(str(least))
        assert ("without Lemma 5" in searched.question) == (shows == "lemma-4")
        assert ("not enough" in searched.answer) == (optimum > least)
        assert searched.blanks[0].answer == ("No" if optimum > least else "Yes")
    if heuristics:
        assert facts(rest[-1].answer) == facts(f"{optimum} {least if optimum > least else ''}")
        assert optimum in reached or shows == "all-miss"
    else:
        _, step, *path = facts(searched.answer.split("].")[0]).split()
        assert searched.blanks[1].answer == path[-1]
        title = f"Lemma {shows[-1]}:"
        assert int(step) == next(number for number, line in enumerate(searched.working, 1) if f"] {title}" in line)
        assert searched.working[int(step) - 1].startswith(f"[{', '.join(path) or 'root'}]")
        assert " > " in searched.working[int(step) - 1]
        root = [[], None]
        assert [path, shows] in [root, *tree_below(Board.after(instance, least), root, rules)]


@pytest.mark.parametrize("shows", ["waiting-needed", "bound-not-tight", "lemma-4"])
def test_no_question_has_a_number_that_answers_another(shows):
    instance = clocked_exercise(shows)
    for part in parts(Exercise(instance, shows), Terms(instance)):
        assert not re.search(r"(?<!Lemma )[1-9]", part.question)


@pytest.mark.parametrize("shows", ["iit-wins", "all-miss", "bound-not-tight", "lemma-4", "waiting-needed"])
def test_homework_shows_the_search_that_its_optimum_rests_on(shows):
    instance = clocked_exercise(shows)
    exercise, optimum = Exercise(instance, shows), fewest_processors(instance)
    _, bound, eager, patient, *rest = homework_parts(exercise, Terms(instance))
    least, reached = int(facts(bound.answer)), min(eager.blanks[0].answer, patient.blanks[0].answer)
    columns = {
        "lemma-4": ["schedule_on_bound", "optimum"],
        "waiting-needed": ["optimum", "nondelay_on_bound", "waiting_needed"],
    }
    assert [part.blanks[0].column for part in rest] == columns.get(shows, ["optimum"])
    (last,) = (part for part in rest if part.blanks[0].column == "optimum")
    assert (last.blanks[0].answer, "rules out" in last.answer) == (optimum, optimum > least)
    assert bool(last.working) == (reached > least and shows not in columns)
    assert not any("Begin again" in line.text for line in patient.method.lines)
    assert (bool(eager.method.note), bool(patient.method.note)) == (False, True)


def test_only_a_duel_is_said_to_be_no_measure_of_waiting():
    for shows in ("iit-wins", "all-miss"):
        instance = clocked_exercise(shows)
        last = parts(Exercise(instance, shows), Terms(instance))[-1]
        assert ("no measure" in last.answer) == (shows == "iit-wins")


def test_the_conventions_speak_of_predecessors_only_for_a_graph():
    for name in ("every-rule-fires", "graph-every-rule-fires"):
        assert ("predecessors" in conventions(Terms(sample(name)))) == name.startswith("graph")


def test_the_optimum_may_rest_on_the_third_heuristic_alone():
    times = (5, 2, 9), (1, 3, 5), (5, 0, 10), (3, 3, 11), (1, 0, 4), (4, 1, 8)
    instance = Instance([Task(name, *each) for name, each in zip("ABCDEF", times, strict=True)])
    _, _, heuristic, _, last = parts(Exercise(instance, "bound-not-tight"), Terms(instance))
    assert (heuristic.answer, last.blanks[0].answer) == ("SPELS/IIT uses 3 processors.", fewest_processors(instance))


def test_only_a_rules_first_prune_is_asked_for():
    instance = sample("every-rule-fires")
    searched = parts(Exercise(instance, "lemma-2"), Terms(instance))[-1]
    assert sum("] Lemma 2:" in line for line in searched.working) > 1
    assert (searched.answer.count("first prunes"), len(searched.blanks)) == (1, 2)
    assert searched.question.endswith("Where does Lemma 2 first prune, and why?")
    assert searched.working[0].startswith("[root] Start.")
    assert not any("()" in line for line in searched.working)


def test_the_schedule_that_is_shown_has_the_count_that_is_said():
    instance = clocked_exercise("waiting-needed")
    last = parts(Exercise(instance, "waiting-needed"), Terms(instance))[-1]
    assert f"The one shown, on {last.schedule.processors}, never waits." in last.working[-1]

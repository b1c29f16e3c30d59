import hashlib
from collections import Counter
from itertools import islice

import pytest

from minproc import InputError, Instance, Task, solve
from minproc.algorithms.heuristics import HEURISTICS, PAPER_HEURISTICS
from minproc.explain.exercises import parts
from minproc.explain.searches import prune_counts
from minproc.explain.terms import Terms
from minproc.lessons.worksheet import worksheet_page
from minproc.runtime.control import Control
from minproc.studies.exercises import PROPERTIES, Exercise, candidates, find_exercise, has_property
from minproc.studies.homework import _Stock
from tests.support.instances import fewest_processors
from tests.support.nondelay import fewest_without_waiting, waits_of


@pytest.mark.parametrize("graph", [False, True])
@pytest.mark.parametrize("shows", PROPERTIES)
def test_an_exercise_has_its_property_and_a_true_answer(shows, graph):
    exercise = find_exercise(shows, 1, graph=graph, size=7, control=Control())
    instance = exercise.instance
    needs = {name: solve(instance, name).processors for name in HEURISTICS}
    optimum = fewest_processors(instance)
    claims = {
        "iit-wins": needs["mpels-iit"] < needs["mpels-nd"],
        "nondelay-wins": needs["mpels-nd"] < needs["mpels-iit"],
        "all-miss": optimum < min(needs.values()),
        "bound-not-tight": exercise.bound.value < optimum,
    }
    assert (len(instance), bool(instance.arc_count)) == (7, graph)
    last = parts(exercise, Terms(instance))[-1]
    if shows.startswith("waiting-"):
        price = fewest_without_waiting(instance) - optimum
        assert (needs["mpels-iit"] < needs["mpels-nd"], price > 0) == (True, shows == "waiting-needed")
        assert [blank.answer for blank in last.blanks] == ["Yes" if price else "No", price]
        assert last.answer.startswith(f"Yes, waiting is needed: it saves {price} " if price else "No,")
        searched = parts(exercise, Terms(instance))[-2]
        assert searched.answer.startswith(f"On {optimum} processor")
        assert searched.blanks[0].answer == ("No" if price else "Yes")
        shown = (last if price else searched).schedule
        assert (shown.processors, waits_of(shown)) == (optimum + price, [])
    elif shows in claims:
        assert last.blanks[0].answer == optimum
        assert claims[shows]
        assert last.answer.startswith(f"{optimum} processor")
    else:
        assert shows in prune_counts(exercise.search)
        assert "first prunes in step" in last.answer


def test_no_candidate_is_credited_with_an_optimum_or_a_property_that_it_lacks():
    seen = Counter()
    for exercise in islice(candidates(3, False, 7), 400):
        instance, bound = exercise.instance, exercise.bound.value
        needs = {name: exercise.needs(name) for name in PAPER_HEURISTICS}
        if max(needs.values()) == bound:
            assert exercise.optimum == bound
            continue
        optimum, eager, patient = fewest_processors(instance), needs["mpels-nd"], needs["mpels-iit"]
        short = exercise.search.outcome != "unknown" and len(exercise.search.nodes) <= 30
        fewest = min(eager, patient)
        provable = fewest == bound or (short and (optimum == bound or fewest == bound + 1))
        assert exercise.optimum == (optimum if provable else None)
        seen["above the bound"] += (exercise.optimum or 0) > bound
        waits = {name: bool(waits_of(run.schedule)) for name, run in exercise.runs.items()}
        duel = waits["mpels-iit"] and not waits["mpels-nd"]
        tempting = patient == optimum < eager and waits["mpels-iit"]
        truths = {
            "iit-wins": duel and patient == optimum < eager,
            "nondelay-wins": duel and eager == optimum < patient,
            "waiting-needed": tempting and fewest_without_waiting(instance) == optimum + 1,
            "waiting-seems-to-help": tempting and fewest_without_waiting(instance) == optimum,
            "all-miss": short and optimum == bound < min(needs.values()),
            "bound-not-tight": short and optimum == bound + 1 == min(needs.values()),
            "lemma-5": short,
        }
        for shows, true in truths.items():
            assert has_property(exercise, shows) <= true, (shows, instance.name)
            seen[shows] += has_property(exercise, shows)
    assert min(seen.values()) > 0, seen


def test_an_optimum_far_above_the_bound_is_left_open():
    packed = Instance([Task(name, 4) for name in "ABCDEFGHIJKLMNOP"], deadline=11)
    assert (Exercise(packed, "").bound.value, Exercise(packed, "").needs("mpels-nd")) == (6, 8)
    assert Exercise(packed, "").optimum is None


def test_a_senseless_wish_is_refused():
    with pytest.raises(InputError, match="no property 'luck'"):
        find_exercise("luck", 1)
    with pytest.raises(InputError, match="between 4 and 10 tasks"):
        find_exercise("iit-wins", 1, size=3)


def test_released_seeds_give_the_same_candidates():
    drawn = (each for graph in (False, True) for size in (4, 10) for each in islice(candidates(1, graph, size), 40))
    tasks = repr([exercise.instance.tasks for exercise in drawn])
    assert hashlib.sha256(tasks.encode()).hexdigest()[:16] == "6aeacdeb197c2562"


def test_a_seed_gives_its_own_exercise_again():
    first, again, other = (find_exercise("iit-wins", seed, control=Control()).instance for seed in (5, 5, 6))
    assert first == again != other


def test_nothing_is_returned_when_the_time_runs_out():
    assert find_exercise("lemma-3", 1, control=Control(stop=lambda: True)) is None


def test_only_the_solution_has_the_answers():
    exercise = find_exercise("iit-wins", 1, control=Control())
    terms = Terms(exercise.instance)
    sheet, solution = (worksheet_page(exercise, terms, "Seed 1", solved) for solved in (False, True))
    answer = parts(exercise, terms)[-1].answer
    assert (answer in sheet, answer in solution) == (False, True)


def test_released_seeds_give_the_same_tasks():
    released = ("iit-wins", "nondelay-wins", "all-miss", "bound-not-tight", "definition-2", "lemma-2", "lemma-3")
    tasks = [
        (task.duration, task.release, task.deadline)
        for shows in (*released, "lemma-4", "lemma-5")
        for task in find_exercise(shows, 1, control=Control()).instance.tasks
    ]
    assert hashlib.sha256(repr(tasks).encode()).hexdigest()[:16] == "1682c751a53d27bb"


def test_homework_takes_no_exercise_twice_and_none_whose_optimum_is_open():
    easy = Exercise(Instance([Task("A", 1)]), "")
    packed = Exercise(Instance([Task(name, 4) for name in "ABCDEFGHIJKLMNOP"], deadline=11), "")
    stock = _Stock(iter([packed, easy, easy]), ["iit-wins"])
    for _ in range(3):
        stock.draw()
    assert stock.take("iit-wins") is easy
    with pytest.raises(IndexError):
        stock.take("iit-wins")

"""What is said of a clash and a hand-off: true by brute force, and hedged wherever a search was cut short."""

import re
from collections import Counter
from dataclasses import replace

import pytest

from minproc import Instance, Schedule, Task
from minproc.algorithms.why.clash import Clash
from minproc.explain.terms import Terms
from minproc.explain.why import (
    clash_reason,
    clash_sentence,
    clash_standing,
    clash_windows_sentence,
    hand_off_sentence,
    hand_off_standing,
    names_sentence,
    outside_help_sentence,
)
from minproc.model.proof import Proof
from minproc.studies.why import WhyNot, why_not
from tests.support.why import fits, least_sizes, roomy_instance

NINE = Instance([Task(name, 2) for name in "ABCDEFGHI"], deadline=3)  # each needs a processor of its own
TERMS, APART = Terms(NINE), Schedule(NINE, 9, (0,) * 9, range(9))


def named(sentence, instance):
    return {instance.names.index(name) for name in re.findall(r"\b[A-L]\b", sentence)}


def made_up(processors, size=None, minimal=False, least=False, bound=1):
    clash = Clash(tuple(range(size)), minimal, least) if size else None
    outcome = "infeasible" if clash else "feasible" if processors == 9 else "unknown"
    return WhyNot(processors, outcome, APART, bound, clash)


def test_the_tasks_that_are_named_do_what_is_said_of_them():
    seen = Counter()
    for seed in range(24):
        instance, count = roomy_instance(seed, 5), 1 + seed % 4 // 3
        why, terms, everything = why_not(instance, count, time_limit=1000), Terms(instance), set(range(5))
        clash_size, hand_off_size = least_sizes(instance, count)
        blame, remedy = clash_sentence(why, terms), hand_off_sentence(why, terms)
        assert ("enough, so no tasks clash" in blame) == (clash_size is None)
        if clash_size is None:
            others = clash_reason, clash_windows_sentence, hand_off_sentence, outside_help_sentence
            assert {clash_standing(why), hand_off_standing(why), *(told(why, terms) for told in others)} == {""}
            seen["enough"] += 1
            continue
        clash, handed = named(blame, instance), named(remedy, instance)
        assert blame.endswith(f"alone need {count + 1} processors.")
        assert (fits(instance, clash, count), fits(instance, clash, count + 1)) == (False, True)
        assert fits(instance, everything - handed, count)
        assert (len(clash), len(handed)) == (clash_size, hand_off_size)
        assert clash_standing(why).startswith("No smaller set")
        assert hand_off_standing(why) == "Handing off fewer tasks will not do."
        another = not any(fits(instance, everything - {task}, count) for task in clash)
        assert ("Other sets" in clash_standing(why)) == another
        arcs = [(before, task) for task in everything for before in instance.predecessors[task]]
        crossing = any((before in clash) != (task in clash) for before, task in arcs)
        assert bool(clash_windows_sentence(why, terms)) == crossing
        seen.update([("another", another), ("crossing", crossing)])
    assert len(seen) == 5


@pytest.mark.parametrize(
    ("why", "sentence"),
    [
        (made_up(1), "Whether 1 processor is enough was not settled in the time allowed, so no clash can be named."),
        (made_up(0, 1, True), "A alone needs 1 processor."),
        (made_up(2, 6), "A, B, C, D, E and F alone need more than 2 processors."),
        (made_up(6, 7, True), "7 of the 9 tasks alone need 7 processors."),
        (made_up(2, 9), "All 9 tasks together need more than 2 processors."),
    ],
)
def test_a_clash_has_an_exact_need_only_if_it_is_minimal(why, sentence):
    assert clash_sentence(why, TERMS) == sentence


def test_a_clash_is_called_minimal_or_smallest_only_if_that_is_proven():
    assert clash_standing(made_up(2)) == ""
    assert clash_standing(made_up(2, 9, bound=2)).endswith("cut short, and some tasks may not be to blame.")
    assert clash_standing(made_up(2, 3, True)).endswith("the others fit, but this may not be the smallest clash.")
    assert clash_standing(made_up(2, 3, True, bound=2)).endswith("smallest clash. Other sets show it too.")


@pytest.mark.parametrize(
    ("processors", "bound", "opening", "standing"),
    [
        (0, 9, "With no processors, every task", ""),
        (2, 0, "Hand off 7 tasks, and 2 processors can", "perhaps none need go."),
        (3, 5, "Hand off D, E, F, G, H and I, and 3 processors can", "it takes at least 5."),
    ],
)
def test_a_hand_off_above_its_bound_is_not_called_least(processors, bound, opening, standing):
    why = made_up(processors, bound=bound)
    assert hand_off_sentence(why, TERMS).startswith(opening)
    assert hand_off_standing(why) == (
        standing and f"The search was cut short, so this may not be the least: {standing}"
    )


def test_outsiders_are_counted_while_they_work_at_once():
    long_day = replace(NINE, deadline=4)
    relay = Schedule(long_day, 9, (0,) * 5 + (2, 2, 2, 0), range(9))
    assert [outside_help_sentence(WhyNot(count, "unknown", relay, 0), Terms(long_day)) for count in (8, 7, 5)] == [
        "In this plan, 1 outside processor is enough for that.",
        "In this plan, 1 outside processor is enough for them.",
        "In this plan, that takes 3 outside processors at once.",
    ]


def test_names_follow_only_where_some_of_the_tasks_were_counted():
    told = [names_sentence(tuple(range(size)), TERMS, 2) for size in (6, 7, 9)]
    assert told == ["", "They are A, B and 5 more.", ""]


def test_without_a_reason_to_draw_only_a_count_of_tasks_is_offered():
    five = Instance([Task(name, 2, 0, 5) for name in "ABCDE"])  # two processors have the time, but no room
    why = WhyNot(2, "infeasible", Schedule(five, 5, (0,) * 5, range(5)), 1, Clash(tuple(range(5)), True, True))
    counting = Proof("prices", 3, 5, prices=(1,) * 5, most=2)
    assert not fits(five, range(5), 2)
    assert "can do only 4 of them" in clash_reason(replace(why, clash_proof=counting), Terms(five))
    for proof in (None, replace(counting, prices=(2, 2, 2, 2, 1), most=4), Proof("tolls", 3, 5)):
        told = clash_reason(replace(why, clash_proof=proof), Terms(five))
        assert told.endswith("ruled out every way to share them among 2 processors.")
    assert clash_reason(made_up(0, 1), TERMS) == clash_reason(made_up(2), TERMS) == ""


def test_tasks_that_cannot_follow_each_other_need_a_processor_each():
    for count, opening in ((1, "Neither can"), (2, "No two of them")):
        tasks = Instance([Task("A", 6, 0, 10), Task("B", 1, 4, 6), Task("C", 6, 0, 10)][: count + 1])
        why = replace(why_not(tasks, count, time_limit=1000), clash_proof=None)
        assert clash_reason(why, Terms(tasks)).startswith(opening)

"""What `check` says of a schedule, of its distance from the optimum, and of the bound that it claims."""

from dataclasses import replace
from fractions import Fraction

import pytest

from minproc import Instance, Task, Words
from minproc.explain.checks import check_lines, distance_sentence, holds_sentence, nondelay_sentence
from minproc.explain.terms import Terms
from minproc.formats.schedules.given import Claims
from minproc.formats.schedules.reading import read_schedule
from minproc.model import Fault
from minproc.studies.checking import Checked
from minproc.studies.counts import Range
from minproc.studies.marking import mark
from tests.support.oracle import MINUTES

TWO = Instance([Task("A", 2), Task("B", 2)], deadline=9)
TERMS = Terms(TWO, Words("nurses"))


def marked(*rows, instance=TWO):
    return mark(instance, read_schedule("\n".join(["task,processor,start", *rows]).encode(), instance))


AT_ONCE, WAITING, BROKEN = marked("A,1,0", "B,2,0"), marked("A,1,0", "B,2,3"), marked("A,1,0", "B,1,1")
HALF_LATE = marked("A,1,0", "B,1,2.5")
BY_TIME = Claims(2, None, None, by_makespan=True)


def lines(schedule, claims=None, optimum=None, faults=(), checkable=True, terms=TERMS, **more):
    found = Checked(TWO, schedule, claims, tuple(map(Fault, faults)), optimum and Range(*optimum), checkable, **more)
    return check_lines(found, terms)


def test_a_schedule_holds_only_without_faults():
    assert lines(AT_ONCE) == [
        "The schedule holds. It uses 2 nurses and ends at 2.",
        "It is nondelay: no nurse is idle while a task is ready.",
    ]
    assert lines(BROKEN) == ["The schedule does not hold: it has 1 fault.", f"  {BROKEN.faults[0]}"]


def test_a_processor_without_a_task_is_not_said_to_be_used():
    assert "is for 3 nurses, uses 2 and" in holds_sentence(replace(AT_ONCE, processors=("1", "2", "3")), TERMS)


def test_a_few_processors_are_named_unless_all_are_numbers():
    assert "uses 2 nurses (7 and Ann) and" in holds_sentence(marked("A,Ann,0", "B,7,0"), TERMS)
    for count in (8, 9):
        many = Instance([Task(f"t{number}", 1) for number in range(count)])
        told = holds_sentence(marked(*(f"{name},by {name},0" for name in many.names), instance=many), Terms(many))
        assert ("by t0" in told) == (count == 8)


@pytest.mark.parametrize(
    ("name", "called"), [("3", "Nurse 3"), ("99999", "Nurse 99999"), ("123456", "123456"), ("Bo", "Bo")]
)
def test_the_first_wait_is_told_with_the_persons_own_name(name, called):
    told = nondelay_sentence(marked("A,1,0", f"B,{name},3"), TERMS)
    assert told == f"It is not nondelay: at 0, {called} is idle while B is ready."


def test_a_wait_between_two_ticks_is_given_no_time():
    assert nondelay_sentence(HALF_LATE, TERMS).startswith("It is not nondelay: a task starts a moment after")


@pytest.mark.parametrize(
    ("count", "optimum", "sentence"),
    [
        (3, (3, 4), "That is optimal: it cannot be done with fewer nurses."),
        (7, (3, 5), "That is 2 to 4 more than the optimum, which is not proven: it lies between 3 and 5."),
        (4, (3, 5), "That is 0 to 1 more than the optimum, which is not proven: it lies between 3 and 4."),
    ],
)
def test_a_count_is_optimal_only_at_the_proven_bound(count, optimum, sentence):
    assert distance_sentence(count, Range(*optimum), TERMS) == sentence


@pytest.mark.parametrize(
    ("schedule", "claims", "optimum", "sentence"),
    [
        (AT_ONCE, None, (1, 1), "That is 1 more than the optimum of 1 nurse."),
        (BROKEN, None, (1, 1), "The optimum is 1 nurse."),
        (BROKEN, None, (1, 2), "The optimum is between 1 and 2 nurses."),
        (BROKEN, BY_TIME, (4, 4), "The least makespan on 1 nurse is 4."),
        (BROKEN, BY_TIME, (3, 4), "The least makespan on 1 nurse is between 3 and 4."),
        (AT_ONCE, BY_TIME, (2, 2), "That is optimal: no schedule on 2 nurses ends sooner."),
        (WAITING, BY_TIME, (2, 2), "That is 3 later than the least makespan on 2 nurses, 2."),
        (
            WAITING,
            BY_TIME,
            (2, 5),
            "That is 0 to 3 later than the least makespan on 2 nurses, which lies between 2 and 5.",
        ),
        (marked("A,1,0", "B,1,2.75"), BY_TIME, (4, 4), "That is about 1 later than the least makespan on 1 nurse, 4."),
    ],
)
def test_the_optimum_is_a_range_until_it_is_proven(schedule, claims, optimum, sentence):
    assert sentence in lines(schedule, claims, optimum)
    trusted = f"{sentence} The optimum's lower bound rests on the solver's search."
    assert trusted in lines(schedule, claims, optimum, checkable=False)


def test_a_false_claim_is_told_first_unless_the_schedule_is_broken_too():
    wrong = ["The answer does not hold: what it claims has 1 fault.", "  Untrue."]
    itself = "The schedule itself holds. It uses 2 nurses and ends at 2."
    assert lines(AT_ONCE, faults=["Untrue."])[:3] == [*wrong, itself]
    assert lines(BROKEN, faults=["Untrue."]) == [*lines(BROKEN), *wrong]


def test_options_are_suggested_only_for_a_fault():
    assert lines(AT_ONCE, hints=("--windows",)) == lines(AT_ONCE)
    assert lines(BROKEN, hints=("--windows",))[-1] == "If it was made with --windows, check it with the same."


@pytest.mark.parametrize(
    ("status", "proof", "ending"),
    [
        ("verified", {"kind": "interval"}, "is verified: its proof passed the proof checker."),
        ("reproved", {"kind": "interval"}, "has a faulty proof, but solving again gave a proof that passed"),
        ("searched", {"kind": "search"}, "rests on a search, so the proof checker cannot confirm it."),
        ("unverified", None, "comes with no proof, and solving again did not reach it"),
    ],
)
def test_a_bound_is_called_verified_only_if_its_own_proof_passed(status, proof, ending):
    claims, clocked = Claims(2, None, None, bound=Fraction(2), proof=proof), Terms(Instance(TWO.tasks, 9, MINUTES))
    for change, bound in (
        ({}, "2"),
        ({"by_makespan": True}, "00:02"),
        ({"nondelay": True}, "2 for nondelay schedules"),
    ):
        told = lines(AT_ONCE, claims._replace(**change), bound=status, terms=clocked)
        assert told[-1].startswith(f"Its lower bound of {bound} {ending}")
    assert lines(AT_ONCE, claims, bound="false") == lines(AT_ONCE, claims._replace(bound=None)) == lines(AT_ONCE)

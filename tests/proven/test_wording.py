"""Sentences that turn on what is proven say so on each side of the line."""

import json

import pytest

from minproc import Instance, Task, Words, sample, solve, trace
from minproc.explain.checks import check_lines, distance_sentence
from minproc.explain.experiments import below_nondelay_sentence
from minproc.explain.searches import search_statement
from minproc.explain.terms import Terms
from minproc.explain.verdicts import assumed_deadline_sentence
from minproc.explain.waiting import waiting_statement
from minproc.formats.schedules.reading import read_schedule
from minproc.studies.checking import check
from minproc.studies.comparison import AlgorithmCount, ComparisonSummary
from minproc.studies.counts import Range
from tests.support.counts import made_up_counts

TERMS = Terms(sample())


def test_a_search_that_is_stopped_before_its_first_node_rules_nothing_out():
    assert "leaves open" in search_statement(trace(sample(), 2, node_limit=0), TERMS).headline
    at_once, searched = (
        search_statement(trace(sample(), 1, without=off), TERMS) for off in ([], ["definition-2", "lemma-5"])
    )
    assert ("at once" in at_once.headline, "at once" in searched.headline) == (True, False)


@pytest.mark.parametrize(
    ("reached", "bound", "wrong_wait", "detail"),
    [
        (AlgorithmCount("mpels-nd", 4), 3, False, ""),
        (AlgorithmCount("mpels-nd", 3), 3, False, "MPELS/ND got by with 3 only by waiting after all."),
        (AlgorithmCount("mpels-nd", 5), 3, True, "MPELS/ND fell short."),
        (AlgorithmCount("mpels-nd", 5, restarted=True), 3, False, "MPELS/ND chose badly."),
        (AlgorithmCount("mpels-iit", 3), 3, False, ""),
        (AlgorithmCount("mpels-iit", 4), 3, False, "MPELS/IIT chose badly."),
        (AlgorithmCount("mpels-iit", 4), 3, True, "MPELS/IIT waited at the wrong moment."),
        (AlgorithmCount("bb", 4), 3, False, ""),
    ],
)
def test_a_heuristic_is_blamed_for_no_more_than_is_proven(reached, bound, wrong_wait, detail):
    summary = ComparisonSummary(bound, made_up_counts((3, 3), (4, 4)), (reached,), wrong_wait)
    headline = "Waiting saves 1 processor: no plan that never waits can do this with 3."
    assert waiting_statement(summary, TERMS) == (headline, detail)


def test_one_unproven_case_is_enough_to_hedge():
    told = below_nondelay_sentence(["mpels-nd"] * 2, [True, False], False, Words())
    assert ("may wait" in told, "may have missed" in told) == (True, True)


def test_the_critical_path_is_said_to_be_assumed_only_without_any_deadline():
    instances = Instance([Task("A", 1)]), Instance([Task("A", 1)], deadline=2), Instance([Task("A", 1, deadline=2)])
    assert [bool(assumed_deadline_sentence(Terms(each))) for each in instances] == [True, False, False]


def test_a_checked_answer_is_called_optimal_only_at_the_optimum():
    def told(instance, answer):
        found = check(instance, read_schedule(json.dumps(answer).encode(), instance))
        return " ".join(check_lines(found, Terms(instance)))

    assert distance_sentence(5, Range(3, 3), TERMS) == "That is 2 more than the optimum of 3 processors."
    one = Instance([Task("A", 2)])
    answer = solve(one, processors=1).to_dict()
    assert "That is optimal" in told(one, answer)
    rows = [answer["schedule"][0] | {"start": 1, "end": 3}]
    late = answer | {"schedule": rows, "makespan": 3, "horizon": 3, "status": "feasible"}
    assert "That is 1 later than the least makespan on 1 processor, 2." in told(one, late)
    assert "has a faulty proof" in told(one, answer | {"proof": answer["proof"] | {"tasks": []}})
    assert "rests on a search" in told(sample(), solve(sample(), "best-nondelay").to_dict())

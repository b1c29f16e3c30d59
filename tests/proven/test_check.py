"""What `check` says of a saved answer: its figures, the end of each range that it quotes, and its hints."""

import json
from dataclasses import replace

import pytest

from minproc import Instance, Task, TimeScale, sample, solve
from minproc.formats import schedule_json
from minproc.runtime.control import Control
from tests.proven.cases import true_counts
from tests.proven.test_checkers import FIVE, later
from tests.studies.test_checking import checked

TENTHS = replace(FIVE, scale=TimeScale(decimals=1))  # 0.6 on two


def stopped():
    return Control(stop=lambda: True)


def messages(found):
    return [fault.message for fault in found.claim_faults]


def figures(found, *keys):
    return json.dumps([found.to_dict()[key] for key in keys])


def test_times_are_given_in_the_users_units_and_counts_as_whole_numbers():
    keys = "objective", "processors", "makespan", "optimum", "above_optimum", "nondelay"
    by_time = solve(TENTHS, processors=1).to_dict()
    assert figures(checked(TENTHS, by_time), *keys) == '["makespan", 1, 1.2, [1.2, 1.2], [0, 0], true]'
    by_count = solve(TENTHS).to_dict()
    assert figures(checked(TENTHS, by_count), *keys) == '["processors", 5, 0.3, [5, 5], [0, 0], true]'
    assert figures(checked(TENTHS, later(by_count, 9)), "nondelay", "above_optimum") == "[null, null]"
    impossible = checked(replace(TENTHS, deadline=6), by_time)
    assert figures(impossible, "optimum", "above_optimum") == "[null, null]"


def test_an_optimum_that_is_left_open_is_a_range_and_only_a_schedule_refutes_a_bound():
    instance = sample("bound-is-not-tight")
    answer = solve(instance).to_dict()
    found = checked(instance, answer | {"lower_bound": 9, "status": "feasible", "proof": None}, control=stopped())
    lower, upper = found.to_dict()["optimum"]
    assert lower < true_counts(instance)[0] == upper
    assert messages(found) == [f"The lower bound of 9 is false: there is a schedule with {upper}."]


def test_a_bound_for_never_waiting_is_refuted_by_a_schedule_that_never_waits():
    answer = solve(sample(), "best-nondelay").to_dict() | {"lower_bound": 4, "status": "feasible", "proof": None}
    fewest = true_counts(sample())[1]
    assert messages(checked(sample(), answer)) == [
        f"The lower bound of 4 is false: there is a nondelay schedule with {fewest}."
    ]


def test_a_bound_without_its_proof_is_proven_afresh():
    assert checked(sample(), solve(sample()).to_dict() | {"proof": None}).bound == "reproved"


def test_a_stopped_check_of_a_makespan_keeps_the_answers_own_schedule_and_proof():
    instance = Instance([Task(name, duration) for name, duration in zip("ABCDE", (5, 5, 4, 4, 4), strict=True)])
    answer = solve(instance, processors=2).to_dict()
    assert (answer["makespan"], answer["proof"]["checkable"]) == (12, True)
    assert checked(instance, answer | {"proof": None}, control=stopped()).optimum.upper == 12
    slow = later(answer, 1) | {"makespan": 13, "horizon": 13, "status": "feasible"}
    assert checked(instance, slow, control=stopped()).optimum == (12, 13)


def test_a_wrong_makespan_is_quoted_beside_the_true_one():
    answer = solve(FIVE).to_dict()
    for said in (0, 7):
        assert messages(checked(FIVE, answer | {"makespan": said})) == [
            f"The makespan is said to be {said}, but the last task ends at 3."
        ]
        assert messages(checked(FIVE, answer | {"horizon": said})) == [
            f"The answer is for a horizon of {said}, but here it is 3."
        ]


def test_a_download_claims_neither_a_bound_nor_a_horizon():
    saved = json.loads(schedule_json(solve(FIVE.with_deadline(6)).schedule))
    found = checked(FIVE.with_deadline(8), saved)
    assert (found.faults, found.bound) == ((), None)


@pytest.mark.parametrize(
    ("made_on", "processors", "checked_on", "hints"),
    [
        (FIVE, None, FIVE, ()),
        (FIVE, 2, FIVE, ()),
        (FIVE.with_deadline(6), None, FIVE, ("--deadline 6",)),
        (FIVE.with_deadline(6), 2, FIVE.with_deadline(5), ("--deadline 6",)),
    ],
)
def test_the_deadline_is_hinted_at_only_if_the_answer_was_for_another(made_on, processors, checked_on, hints):
    answer = solve(made_on, processors=processors).to_dict()
    assert checked(checked_on, answer).hints == hints
    assert checked(checked_on, answer | {"horizon": None}).hints == ()


def test_windows_are_hinted_at_only_if_they_would_mend_the_schedule():
    chain = Instance([Task("A", 1), Task("B", 1, predecessors=["A"])], deadline=4)
    answer = solve(chain).to_dict()

    def hints(*starts):
        rows = [row | {"start": at, "end": at + 1} for row, at in zip(answer["schedule"], starts, strict=True)]
        return checked(chain, answer | {"schedule": rows}).hints

    assert [hints(0, 1), hints(2, 1), hints(2, 0)] == [(), ("--windows",), ()]


def test_an_answer_may_claim_no_bound_and_need_no_time():
    answer = solve(sample(), "best-nondelay").to_dict() | {"lower_bound": None, "status": "feasible", "proof": None}
    assert checked(sample(), answer).bound is None
    instant = Instance([Task("A", 0)])
    answer = solve(instant, processors=1).to_dict() | {"proof": None}
    assert [checked(instant, answer | {"processors": count}).optimum for count in (0, 1)] == [(0, 0), (0, 0)]


def test_a_proof_that_holds_is_kept_where_a_new_search_proves_less(monkeypatch):
    result = solve(FIVE, processors=2)
    monkeypatch.setattr("minproc.studies.checking.solve", lambda *_, **__: replace(result, bound=3))
    slow = later(result.to_dict(), 1) | {"makespan": 7, "horizon": 7, "status": "feasible"}
    assert checked(FIVE, slow).optimum == (6, 6)


def test_a_bound_for_never_waiting_below_the_best_schedule_is_searched_for(monkeypatch):
    monkeypatch.setattr("minproc.algorithms.best.fewest_processors", lambda instance, _: solve(instance, "mpels-nd"))
    assert checked(sample(), solve(sample(), "best-nondelay").to_dict()).bound == "searched"

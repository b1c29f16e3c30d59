"""What `solve` and `trace` refuse, how long they may take, and what a result carries."""

from functools import partial

import pytest

from minproc import InputError, Instance, Task, TimeScale, sample, solve, trace
from minproc.algorithms import solving
from minproc.algorithms.horizons import no_schedule, time_unit
from minproc.model.limits import MAX_TASKS

PAIR = Instance([Task("A", 20), Task("B", 10)], scale=TimeScale(decimals=1))


@pytest.mark.parametrize(
    "ask", [lambda tasks, count: solve(tasks, "bb", processors=count), partial(trace, without="lemma-5")]
)
def test_a_question_needs_an_instance_and_a_count_in_range(ask):
    for count in (0, MAX_TASKS + 1):
        with pytest.raises(InputError, match="between 1 and"):
            ask(PAIR, count)
    for arguments, message in ((("tasks.csv", 1), "Expected an Instance"), ((PAIR, 1.5), "whole number")):
        with pytest.raises(TypeError, match=message):
            ask(*arguments)
    assert [ask(PAIR.with_deadline(3), count).processors for count in (1, MAX_TASKS)] == [1, MAX_TASKS]


def test_a_time_limit_must_be_positive():
    with pytest.raises(InputError, match="positive number of seconds"):
        solve(PAIR, time_limit=0)
    assert solve(PAIR, "mpels-nd", time_limit=0.5).processors == 2


@pytest.mark.parametrize(
    ("algorithm", "given", "expected"), [("best", None, 10), ("best", 500, 500), ("bb", None, None), ("bb", 7, 7)]
)
def test_the_solver_gets_the_time_limit_and_no_more(algorithm, given, expected, monkeypatch):
    limits, answer = [], solve(PAIR, "mpels-nd")
    monkeypatch.setattr(solving.best, "fewest_processors", lambda _, control: limits.append(control) or answer)
    monkeypatch.setattr(solving, "bisect_processors", lambda _, control, **__: limits.append(control))
    solve(PAIR, algorithm, time_limit=given)
    if algorithm == "best":  # it keeps a little for removing waits
        assert 0.5 * expected < limits[0].time_limit < 0.99 * expected
    else:
        assert limits[0].time_limit == expected


@pytest.mark.parametrize(
    ("algorithm", "processors", "bound", "kind"),
    [
        ("mpels-nd", None, 2, "total-work"),
        ("bb", None, 2, "total-work"),
        ("best-nondelay", None, 2, "total-work"),
        ("bb", 1, 3, "total-work"),
        ("bb", 2, 2, "critical-path"),
    ],
)
def test_a_plain_bound_comes_in_the_users_units_with_a_proof_to_check(algorithm, processors, bound, kind):
    result = solve(PAIR, algorithm, processors=processors)
    assert (result.lower_bound, result.proven_by, result.proof.kind) == (bound, kind, kind)


def test_the_bisection_reports_its_gap_and_can_be_stopped():
    instance, heard = sample("bound-is-not-tight"), []
    result = solve(instance, "bb", progress=heard.append)
    assert [(report.lower, report.upper) for report in heard] == [(result.bound - 1, result.processors)]
    stopped = solve(instance, "bb", stop=lambda: True)
    assert (stopped.status, stopped.probes) == ("feasible", ())


def test_the_time_unit_divides_every_time():
    def unit(duration, release, deadline, overall):
        return time_unit(Instance([Task("A", duration, release, deadline)], overall))

    cases = [(12, 12, None, None), (6, 12, 24, 24), (12, 4, 24, 24), (12, 12, 27, 36), (12, 12, 24, 26), (0, 0, 0, 0)]
    assert [unit(*times) for times in cases] == [12, 6, 4, 3, 2, 1]


def test_one_processor_is_named_in_the_singular():
    assert "on 1 processor meets" in str(no_schedule(1, proven=True))

"""What a comparison hands to the verdict, and when a heuristic's wait may be blamed."""

from dataclasses import replace

import pytest

from minproc import Instance, Task, compare, generate, sample, solve
from minproc.algorithms.heuristics import run_heuristic
from minproc.runtime.control import Control
from minproc.studies import waiting
from minproc.studies.comparison import BESTS
from minproc.studies.counts import ProvenCounts, tighten
from tests.proven.cases import true_counts
from tests.studies.test_waiting import a_wait_was_fatal


def shortest_first(state):
    return min(state.ready, key=lambda task: task.duration)


@pytest.mark.parametrize("restart", [False, True])
def test_each_algorithm_is_listed_with_its_own_result(restart):
    instance, others = sample("all-heuristics-miss"), ["mpels-nd", shortest_first, "bb"]
    compared = compare(instance, [*others, *BESTS], restart)
    results = [solve(instance, algorithm, restart=restart) for algorithm in others]
    assert [compared.entries["bb"].probes] == [results[-1].probes] != [()]
    assert list(compared.runs) == ["mpels-nd", "shortest_first"]
    assert compared.summary().algorithms == tuple(
        (result.algorithm, result.processors, restart and result.algorithm != "bb") for result in results
    )


def test_what_the_solver_has_proven_stays_in_the_summary():
    summary = compare(sample(), ["best"]).summary()
    assert summary.counts.ranges == tuple((count, count) for count in true_counts(sample()))


def test_a_stopped_comparison_proves_no_more_than_its_schedules_and_the_bound():
    compared = compare(sample("bound-is-not-tight"), ["best"], control=Control(stop=lambda: True))
    assert not compared.counts.optimum.exact


def test_no_wait_is_blamed_without_a_search_or_without_the_heuristic():
    instance = sample("waiting-costs-a-processor")
    assert compare(instance).summary(Control()).wrong_wait
    assert not compare(instance).summary().wrong_wait
    assert not compare(instance, ["mpels-nd"]).summary(Control()).wrong_wait


def test_a_wait_is_blamed_exactly_when_it_lost_the_optimum():
    verdicts = []
    for seed in range(400):
        instance = generate("windows", 7, seed=seed, spread=6, max_duration=5)
        run = run_heuristic(instance, "mpels-iit")
        if seed < 10 or run.schedule.processors > run.decisions[0].processors:
            optimum = true_counts(instance)[0]
            lost = run.decisions[0].processors == optimum < run.schedule.processors
            verdicts.append(waiting.wait_is_to_blame(tighten(ProvenCounts.at_first(instance), Control()), Control()))
            assert verdicts[-1] == (lost and a_wait_was_fatal(instance, optimum)), seed
    assert 2 < sum(verdicts) < len(verdicts) - 12


def test_no_wait_is_blamed_if_the_heuristic_began_with_too_few(monkeypatch):
    instance = sample("waiting-costs-a-processor")
    counts = tighten(ProvenCounts.at_first(instance), Control())
    run = run_heuristic(instance, "mpels-iit")
    too_few = run.decisions[0]._replace(processors=counts.optimum.upper - 1)
    monkeypatch.setattr(waiting, "run_heuristic", lambda *_: replace(run, decisions=(too_few, *run.decisions[1:])))
    assert not waiting.wait_is_to_blame(counts, Control())


def test_the_search_on_show_is_short_and_plain_or_else_complete(monkeypatch):
    instance = Instance([Task(name, 2) for name in "ABCDE"], deadline=4)  # too much work for two

    def rules():
        trace = waiting.trace_for_display(instance, 2, Control())
        assert trace.outcome == "infeasible"
        return {step.prune.rule for step in trace.nodes if step.prune}

    assert "lemma-5" not in rules()
    monkeypatch.setattr(waiting, "_SHORT_SEARCH_NODES", -len(instance))
    assert rules() == {"lemma-5"}

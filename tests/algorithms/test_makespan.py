from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from benchmarks import data
from benchmarks.lifelike import customers, layers, scaled
from minproc.algorithms.best import kernels, least_makespan
from minproc.algorithms.best.least_time import TimeGap
from minproc.algorithms.search.makespan import bisect_makespan
from minproc.model import InputError, Instance, NoScheduleError, Task
from minproc.runtime import compiled
from minproc.runtime.control import Control
from tests.algorithms.best.answers import leave_only_cp_sat, packing, skip_the_lp, stopping_at, stretched, true_makespan
from tests.support.instances import small_instance


def best(instance, processors):
    return least_makespan(instance, processors, Control())


def bb(instance, processors):
    return bisect_makespan(instance, processors, 20_000, Control())


both = pytest.mark.parametrize("method", [best, bb])
FIVE = Instance(tuple(Task(name, time) for name, time in zip("ABCDE", (3, 3, 2, 2, 2), strict=True)))


@cache
def cases():
    questions = [(small_instance(seed), processors) for seed in range(150) for processors in (1, 2)]
    return [(*question, true_makespan(*question)) for question in questions]


def steps_against_brute_force(method, factor=1):
    steps = Counter()
    for small, processors, makespan in cases():
        instance = stretched(small, factor) if factor > 1 and small.earliest_end else small
        if makespan is None:
            with pytest.raises(NoScheduleError, match="meets the deadlines"):
                method(instance, processors)
            steps["none"] += 1
            continue
        result = method(instance, processors)
        assert result.schedule.makespan == result.bound == makespan * factor, instance.tasks
        assert (result.objective, result.status, result.processors) == ("makespan", "optimal", processors)
        overall = result.bound if instance.deadline is None else instance.deadline
        assert result.schedule.instance == replace(instance, deadline=overall)
        assert result.proof.method == result.proven_by
        assert (result.proven_by == "critical-path") == (result.bound == instance.earliest_end)
        steps.update([f"found by {result.found_by}", f"proven by {result.proven_by}"])
    return set(steps)


def test_best_matches_brute_force():
    expected = {"none", "found by list-scheduling", "proven by total-work", "proven by interval"}
    assert steps_against_brute_force(best) >= expected


def test_bisection_matches_brute_force():
    assert steps_against_brute_force(bb) >= {"none", "found by mpels-iit", "found by bb", "proven by bb"}


@pytest.mark.parametrize("most_assigned", [0, 20], ids=["cumulative", "assigned"])
@pytest.mark.parametrize("factor", [1, 10**12])
def test_cp_sat_alone_matches_brute_force(monkeypatch, most_assigned, factor):
    leave_only_cp_sat(monkeypatch, TimeGap, most_assigned)
    assert steps_against_brute_force(best, factor) >= {"none", "found by cp-sat", "proven by cp-sat"}


def test_the_methods_agree_on_instances_too_large_for_brute_force():
    for seed in range(60):
        instance = small_instance(seed, most_tasks=10)
        loose = instance.postponed(instance.work // 3)
        assert best(loose, 3).bound == bb(loose, 3).bound, seed


def test_reaches_the_published_makespans(shared):
    for row in data.table("makespans.csv")[::7]:
        result = best(data.instance_of(row), int(row["processors"]))
        assert result.makespan == result.bound == int(row["makespan"]), row


@both
def test_the_users_deadline_is_a_cap_but_the_default_horizon_is_not(method):
    assert method(FIVE, 2).makespan == 6 > FIVE.horizon
    assert method(FIVE.with_deadline(9), 2).horizon == 9
    with pytest.raises(NoScheduleError, match=r"No schedule on 2 processors meets.*more processors"):
        method(FIVE.with_deadline(5), 2)


@both
def test_processors_must_be_positive_and_may_be_far_more_than_the_tasks(method):
    with pytest.raises(InputError, match="at least 1"):
        method(FIVE, 0)
    result = method(FIVE, 10**12)
    assert (result.processors, result.makespan) == (10**12, 3)


def test_scaling_changes_no_probe():
    plain, larger = bb(FIVE, 2), bb(scaled(FIVE, 1000), 2)
    assert plain.probes
    assert larger.probes == tuple(probe._replace(horizon=1000 * probe.horizon) for probe in plain.probes)


def test_a_stopped_probe_does_not_raise_the_bound():
    instance = packing(12)
    result = bisect_makespan(instance, 5, 1, Control())
    assert "unknown" in {probe.outcome for probe in result.probes}
    refuted = [probe.horizon + 1 for probe in result.probes if probe.outcome == "infeasible"]
    assert result.bound == max([-(-instance.work // 5), *refuted]) < result.schedule.makespan


def test_giving_up_is_told_apart_from_a_proof():
    tight = FIVE.with_deadline(6)
    for attempt in (
        lambda: least_makespan(tight, 2, Control(0)),
        lambda: bisect_makespan(tight, 2, 1, Control()),
    ):
        with pytest.raises(NoScheduleError, match="within the limits, though one may exist"):
            attempt()


@pytest.mark.parametrize("stage", ["bound", "list-scheduling", "prices", "cp-sat"])
def test_a_stop_in_any_stage_leaves_a_schedule_and_reports_ticks(monkeypatch, stage):
    skip_the_lp(monkeypatch)
    heard, instance = [], scaled(packing(40), 10)
    result = least_makespan(instance, 7, stopping_at(stage, heard))
    assert instance.work / 7 <= heard[-1].lower <= result.bound < result.schedule.makespan
    assert all(report.upper is None or report.upper >= result.schedule.makespan for report in heard)


def test_a_stopped_bisection_keeps_the_heuristics_schedule():
    heard = []
    result = bisect_makespan(packing(40), 7, 20_000, stopping_at("bb", heard))
    assert (result.found_by, result.status) == ("mpels-iit", "feasible")
    assert [(report.lower, report.upper) for report in heard] == [(result.bound, result.schedule.makespan)]


def test_own_deadlines_hold_on_a_large_instance():
    day = customers(300, seed=0)
    assert best(day, 12).status == "optimal"
    with pytest.raises(NoScheduleError, match="meets the deadlines"):
        best(day, 6)


def test_there_is_an_answer_while_the_compiler_is_busy(monkeypatch):
    monkeypatch.setitem(compiled._loading, kernels._run_list_kernels, compiled.Future())  # one that is never done
    result = least_makespan(layers(100, seed=0), 4, Control(0.05))
    assert result.bound <= result.schedule.makespan < 2 * result.bound

"""Work is cut short at every point at which it can be. What it then claims must still be true."""

from dataclasses import replace
from functools import cache
from itertools import count

import pytest

from minproc import Instance, NoScheduleError, Task, sample, solve, trace
from minproc.algorithms.nondelay import trace_nondelay
from minproc.runtime.control import Control
from minproc.studies.counts import ProvenCounts, tighten
from minproc.studies.recommendation import recommend
from minproc.studies.why import why_not
from tests.algorithms.best.answers import true_makespan
from tests.proven.cases import true_counts
from tests.support.instances import can_complete
from tests.support.nondelay import works_without_waiting
from tests.support.why import fits, least_sizes, roomy_instance

PATIENT = 1000
SHIFT = Instance([Task(name, duration) for name, duration in zip("ABCDE", (3, 3, 2, 2, 2), strict=True)], deadline=6)
INSTANCES = [sample(), sample("bound-is-not-tight"), sample("all-heuristics-miss"), SHIFT]
can_complete, fits, true_makespan = cache(can_complete), cache(fits), cache(true_makespan)


@pytest.fixture(params=["all stops", "one step runs out of time"])
def at_every_stop(request, monkeypatch):
    """Gives the results of `work()` cut short at its first look at a control, at its second, and so on to the end."""
    should_stop, points = Control.should_stop, []

    def results(work):
        for point in count():
            looks = count()

            def cut_short(control, point=point, looks=looks):
                look = next(looks)
                if look == point or (look > point and request.param == "all stops"):
                    object.__setattr__(control, "time_limit", 0.0)
                return should_stop(control)

            monkeypatch.setattr(Control, "should_stop", cut_short)
            yield work()
            if next(looks) <= point:
                points.append(point)
                return

    yield results
    assert sum(points), "the work never looked at its control"


def assert_true(counts, instance):
    for proven, true in zip(counts, true_counts(instance), strict=True):
        assert proven.lower <= true <= proven.upper
    assert counts.nondelay.schedule.is_nondelay


@pytest.mark.parametrize("instance", INSTANCES)
def test_the_searches_at_every_node_limit(instance):
    optimum, _ = true_counts(instance)
    for processors in (optimum - 1, optimum):
        for search, possible in (
            (lambda *asked, **limit: trace(*asked, without=["lemma-5"], **limit), processors == optimum),
            (lambda *asked, **limit: trace_nondelay(*asked, overloads=False, **limit), None),
        ):
            possible = works_without_waiting(instance, processors) if possible is None else possible
            whole = search(instance, processors)
            assert whole.outcome == ("feasible" if possible else "infeasible")
            for limit in range(min(whole.placed_nodes, 60)):
                assert search(instance, processors, node_limit=limit).outcome == "unknown"
    for limit in range(1, 30):
        result = solve(instance, "bb", node_limit=limit)
        assert result.bound <= optimum <= result.processors
        result = solve(instance, "bb", processors=optimum + 1, node_limit=limit + len(instance))
        assert result.bound <= true_makespan(instance, optimum + 1) <= result.schedule.makespan


@pytest.mark.parametrize("algorithm", ["bb", "best", "best-nondelay"])
def test_the_fewest_processors(algorithm, at_every_stop):
    for instance in INSTANCES:
        true = true_counts(instance)[algorithm == "best-nondelay"]
        for result in at_every_stop(lambda instance=instance: solve(instance, algorithm)):
            assert result.proof.bound == result.bound <= true <= result.processors
            assert result.schedule.is_nondelay or algorithm != "best-nondelay"
            assert result.bound <= true_counts(instance)[0] or result.proof.method == "nondelay-search"


@pytest.mark.parametrize("algorithm", ["bb", "best"])
def test_the_least_makespan(algorithm, at_every_stop):
    def least(instance, processors):
        try:
            return solve(instance, algorithm, processors=processors)
        except NoScheduleError as error:
            return str(error)

    for instance in (replace(SHIFT, deadline=None), sample("all-heuristics-miss")):
        for result in at_every_stop(lambda instance=instance: least(instance, 2)):
            if isinstance(result, str):
                assert "found" in result  # not that there is none
            else:
                assert result.proof.bound == result.bound <= true_makespan(instance, 2) <= result.schedule.makespan


def test_the_proven_counts(at_every_stop):
    for instance in INSTANCES:
        for counts in at_every_stop(lambda instance=instance: tighten(ProvenCounts.at_first(instance), Control())):
            assert_true(counts, instance)
        assert counts.settled


def test_the_trade_off_and_the_recommendation(at_every_stop):
    for instance in (SHIFT, roomy_instance(0, 6)):
        for found in at_every_stop(lambda instance=instance: recommend(instance, PATIENT)):
            assert_true(found.counts, instance)
            assert found.schedule.processors == found.counts.optimum.upper
            stairs = found.trade_off
            moved = instance.postponed if stairs.axis == "delay" else instance.with_deadline
            start = stairs.points[0].time
            assert not can_complete(moved(start), stairs.least_processors - 1)
            for point in stairs.points:
                assert point.bound <= point.time
                assert point.bound == start or not can_complete(moved(point.bound - 1), point.processors)


def test_why_not_fewer(at_every_stop):
    for instance, processors in ((SHIFT, 2), *((roomy_instance(seed, 6), 1) for seed in (3, 7))):
        clash, handed = least_sizes(instance, processors)
        for why in at_every_stop(lambda asked=(instance, processors): why_not(*asked, time_limit=PATIENT)):
            assert why.hand_off_bound <= handed <= len(why.hand_off)
            assert why.outcome in ("unknown", "infeasible" if handed else "feasible")
            assert_true(ProvenCounts.at_first(instance).including(*why.findings), instance)
            assert not (why.settled and why.outcome == "unknown")
            if why.clash:
                tasks = frozenset(why.clash.tasks)
                assert not fits(instance, tasks, processors)
                assert not why.clash.minimal or all(fits(instance, tasks - {task}, processors) for task in tasks)
                assert not why.clash.least or len(tasks) == clash

"""Each sample against the claim in its name."""

import hashlib

import pytest

from minproc import Instance, Task, lower_bound, sample, solve, trace
from minproc.algorithms.heuristics import HEURISTICS, run_heuristic
from minproc.algorithms.partial import PartialSchedule
from minproc.algorithms.search.misprint import wrong_prune
from minproc.explain.searches import prune_counts
from minproc.instances.samples import samples
from tests.support.instances import can_complete, fewest_processors


def needs(instance):
    return {name: solve(instance, name).processors for name in HEURISTICS}


def some_nondelay_schedule_fits(instance, processors):
    state = PartialSchedule(instance, processors)

    def extend():
        if state.complete:
            return True
        processor, now = state.first_free()
        now = max(now, min(state.earliest[task] for task in state.available))
        for task in [task for task in state.available if state.earliest[task] <= now <= state.latest[task]]:
            state.place(task, processor)
            if extend():
                return True
            state.undo()
        return False

    return extend()


def waiting_saves(instance):
    assert (needs(instance)["mpels-iit"], needs(instance)["mpels-nd"]) == (2, 3)
    assert run_heuristic(instance, "mpels-iit").waits_on_purpose
    assert solve(instance, "mpels-nd").schedule.is_nondelay
    assert [some_nondelay_schedule_fits(instance, count) for count in (2, 3)] == [False, True]


def waiting_costs(instance):
    assert (needs(instance)["mpels-iit"], needs(instance)["mpels-nd"]) == (3, 2)
    assert run_heuristic(instance, "mpels-iit").waits_on_purpose


def all_miss(instance):
    assert (set(needs(instance).values()), fewest_processors(instance)) == ({3}, 2)


def not_tight(instance):
    assert (lower_bound(instance).value, fewest_processors(instance)) == (2, 3)


def every_rule_fires(instance):
    (probe,) = solve(instance, "bb").probes
    searched = trace(instance, probe.processors)
    assert 30 <= len(searched.nodes) <= 100
    assert set(prune_counts(searched)) == {"definition-2", "lemma-2", "lemma-3", "lemma-5"}
    assert "lemma-4" in prune_counts(trace(instance, probe.processors, without=["lemma-5"]))


def crowded(instance):
    assert lower_bound(instance)[:2] == (2, 3)


def printed_lemma_fails(instance):
    path, clash, schedule = wrong_prune(instance, 2)
    assert clash.first.end > clash.second.latest
    assert clash.second.end > clash.first.latest
    assert all(schedule.starts[placement.task] == placement.start for placement in path)
    assert can_complete(instance, 2)
    assert trace(instance, 2, without=["lemma-5"]).outcome == "feasible"


def leaves_idle_time(instance):
    assert [solve(instance, "mpels-nd", restart=restart).schedule.is_nondelay for restart in (False, True)] == [
        False,
        True,
    ]


def nightly_build(instance):
    assert (len(instance), instance.kind, solve(instance).processors, solve(instance).status) == (
        15,
        "MPPC",
        3,
        "optimal",
    )


def clinic_day(instance):
    assert (len(instance), instance.scale.moment(0)) == (12, "08:00")
    assert (needs(instance)["mpels-iit"], needs(instance)["mpels-nd"]) == (2, 3)


def two_probes(instance):
    probes = [(probe.processors, probe.outcome) for probe in solve(instance, "bb").probes]
    assert (probes, fewest_processors(instance)) == ([(2, "feasible"), (1, "infeasible")], 2)


def one_more_fails(instance):
    assert [some_nondelay_schedule_fits(instance, count) for count in (1, 2, 3)] == [True, False, True]


def in_tens(instance):
    """The same tasks with ten minutes to a tick, for brute force that tries every tick."""
    assert not any(time % 10 for task in instance.tasks for time in (task.duration, task.release, task.deadline))
    return Instance(
        [Task(t.name, t.duration // 10, t.release // 10, t.deadline // 10, t.predecessors) for t in instance.tasks]
    )


def bakery_morning(instance):
    assert (needs(instance)["mpels-iit"], fewest_processors(in_tens(instance))) == (3, 3)
    assert [some_nondelay_schedule_fits(instance, count) for count in (3, 4)] == [False, True]
    assert set(prune_counts(trace(instance, 2))) == {"definition-2", "lemma-2", "lemma-3", "lemma-5"}


FOR_BOTH_PROBLEMS = {
    "waiting-saves-a-processor": waiting_saves,
    "waiting-costs-a-processor": waiting_costs,
    "all-heuristics-miss": all_miss,
    "bound-is-not-tight": not_tight,
    "every-rule-fires": every_rule_fires,
}
CLAIMS = {
    **FOR_BOTH_PROBLEMS,
    **{f"graph-{name}": claim for name, claim in FOR_BOTH_PROBLEMS.items()},
    "crowded-interval": crowded,
    "printed-lemma-4-fails": printed_lemma_fails,
    "nondelay-rule-leaves-idle-time": leaves_idle_time,
    "bisection-in-two-probes": two_probes,
    "one-more-makes-nondelay-fail": one_more_fails,
    "nightly-build": nightly_build,
    "clinic-day": clinic_day,
    "bakery-morning": bakery_morning,
}


@pytest.mark.parametrize("name", samples())
def test_a_sample_shows_what_it_claims(name):
    assert (sample(name).kind == "MPPC") == name.startswith(("graph-", "nightly"))
    CLAIMS[name](sample(name))


def digest(names):
    tasks = [
        (task.name, task.duration, task.release, task.deadline, task.predecessors)
        for name in sorted(names)
        for task in sample(name).tasks
    ]
    return hashlib.sha256(repr(tasks).encode()).hexdigest()[:16]


def test_released_samples_never_change_since_links_name_them():
    assert digest(CLAIMS.keys() - {"bakery-morning"}) == "c02193706fce5291"
    assert digest(["bakery-morning"]) == "0101e4766dd8620b"
    assert sample() == sample("waiting-saves-a-processor")

from collections import Counter
from dataclasses import replace

import pytest

from minproc import Instance, Task, TimeScale, Words, generate, sample, trace
from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.nondelay.waits import without_needless_waits
from minproc.explain import recommendations
from minproc.explain.decisions import explain_decision, first_difference
from minproc.explain.searches import prune_counts, steps
from minproc.explain.terms import Terms
from minproc.explain.tradeoffs import one_fewer_sentence
from minproc.explain.verdicts import not_nondelay_sentence
from minproc.lessons import LESSONS
from minproc.runtime.control import Control
from minproc.studies.comparison import compare
from minproc.studies.recommendation import recommend
from tests.support.counts import made_up_counts
from tests.support.instances import can_complete, fewest_processors, small_instance
from tests.support.nondelay import fewest_without_waiting, tempting_instance
from tests.support.replay import long_search

TWO_TASKS = Instance((Task("A", 2, 1, 3), Task("B", 2, 0, 7)))


def test_a_wait_is_explained_with_both_tasks():
    sentence = explain_decision(run_heuristic(TWO_TASKS, "mpels-iit"), 0, Terms(TWO_TASKS))
    assert sentence == "P1 waits 1 for A, which must start by 1; B would hold P1 until 2."


def test_a_wait_past_a_task_that_is_ready_sooner_names_it():
    instance = sample("waiting-costs-a-processor")
    run = run_heuristic(instance, "mpels-iit")
    assert explain_decision(run, 1, Terms(instance)) == (
        "P2 waits 4 for D, which must start by 4. That passes over B, which could have started at 3."
    )
    # The lesson on waiting that backfires blames this decision, so it must be the one that loses the game.
    assert explain_decision(run, 1, Terms(instance)) in LESSONS[3].questions(Terms(instance))[0].introduction
    first, second = (decision.placement for decision in run.decisions[:2])
    assert can_complete(instance, 2, {first.task: first.start}, [4, 0])
    assert not can_complete(instance, 2, {first.task: first.start, second.task: second.start}, [4, 5])


def test_an_opened_processor_names_the_task_that_forced_it():
    terms = Terms(TWO_TASKS, Words("nurses", unit="hours"))
    said = [
        explain_decision(run_heuristic(TWO_TASKS, "mpels-nd", restart=restart), 1, terms) for restart in (False, True)
    ]
    why = "A must start by 1 hour, but no nurse is free before 2 hours, so "
    assert said == [f"{why}Nurse 2 is opened.", f"{why}the schedule is begun again with 2 nurses."]


def test_a_result_that_is_not_nondelay_says_where():
    instance = sample("nondelay-rule-leaves-idle-time")
    late, restarted = (run_heuristic(instance, "mpels-nd", restart=restart).schedule for restart in (False, True))
    assert "P2 stands idle from 0 to 1 while B is ready" in not_nondelay_sentence(late, Terms(instance), "mpels-nd")
    assert not_nondelay_sentence(restarted, Terms(instance), "mpels-nd") is None


def test_the_first_difference():
    runs = list(compare(sample(), ["mpels-nd", "mpels-iit"]).runs.values())
    assert (first_difference(runs), first_difference([runs[0], runs[0]])) == (3, None)


def test_steps_visit_every_node_and_close_every_failed_branch():
    for searched in (
        trace(sample("bound-is-not-tight"), 2, without=["lemma-5"]),
        long_search(),
    ):
        told = list(steps(searched))
        assert {node for step in told for node in (step.node, *step.alike)} == set(range(len(searched.nodes)))
        pruned = Counter(
            searched.nodes[node].pruned_by for step in told if step.kind == "prune" for node in (step.node, *step.alike)
        )
        assert pruned == prune_counts(searched)
        assert (told[-1].node == 0) == (searched.outcome == "infeasible")
    assert any(step.alike for step in told)


@pytest.mark.parametrize(
    ("many", "one"),
    [
        ("nurses", "nurse"),
        ("build agents", "build agent"),
        ("lorries", "lorry"),
        ("benches", "bench"),
        ("people", "person"),
    ],
)
def test_the_singular_is_guessed(many, one):
    assert Words(many).count(1) == f"1 {one}"


def test_a_recommendation_claims_a_proof_only_when_it_has_one():
    instance = sample("bound-is-not-tight")
    terms = Terms(instance)
    finished, stopped = recommend(instance), recommend(instance, control=Control(stop=lambda: True))
    assert recommendations.answer(finished, terms) == (
        "You need 3 processors.",
        "Proven: no plan with 2 meets the deadlines.",
    )
    assert recommendations.proof(finished, terms).endswith("and it takes at least 3.")
    assert recommendations.never_waiting(stopped, terms).endswith("A longer search might settle these figures.")
    assert recommendations.answer(stopped, terms).headline.endswith("are enough, and fewer may do.")


def test_the_report_and_the_staircase_show_the_same_schedule():
    for seed in range(30):
        instance = small_instance(seed)
        recommendation = recommend(instance)
        shown = recommendation.trade_off.current(instance).schedule
        assert (shown.starts, shown.assigned) == (recommendation.schedule.starts, recommendation.schedule.assigned)
        assert recommendation.counts.optimum.lower == shown.processors == fewest_processors(instance)


def test_the_recommended_schedule_waits_only_where_it_must():
    waited = 0
    for instance in [*map(tempting_instance, range(12)), *(generate("windows", 8, seed=seed) for seed in range(8))]:
        found = recommend(instance)
        shown = found.trade_off.current(instance).schedule
        assert without_needless_waits(shown).starts == shown.starts == found.schedule.starts
        if found.trade_off.axis == "delay":
            assert shown.is_nondelay == (found.counts.nondelay.upper == shown.processors)
        waited += not shown.is_nondelay
    assert 0 < waited < 20


def test_an_unproven_saving_is_a_range():
    found = recommend(sample())
    for nondelay, needs, saves in (((4, 9), "4 to 9", "2 to 8"), ((1, 2), "1 to 2", "0 to 1")):
        told = recommendations.never_waiting(replace(found, counts=made_up_counts((1, 2), nondelay)), Terms(sample()))
        assert all(part in told for part in (f"needs {needs} processors", f"saves {saves}.", "longer search"))


def test_long_times_are_also_given_roughly():
    terms = Terms(Instance((Task("A", 1),), scale=TimeScale(unit="s")))
    assert [terms.amount(time) for time in (90, 9000, 436_017)] == [
        "90 s",
        "9000 s (about 2.5 h)",
        "436017 s (about 121 h)",
    ]


def test_what_one_fewer_costs():
    build = sample("nightly-build")
    said = [
        one_fewer_sentence(recommend(instance).trade_off, Terms(instance))
        for instance in (build, build.with_deadline(70), TWO_TASKS)
    ]
    assert said == [
        "3 processors meet the deadline of 45 min. With 2, the work ends 16 min later, at 61 min.",
        "2 processors meet the deadline of 70 min. With 1, the work ends 46 min later, at 116 min.",
        "1 processor meets the deadlines, so there is none to save.",
    ]


def test_waits_that_only_end_the_work_sooner_are_told_as_such():
    tight = sample("graph-waiting-saves-a-processor")
    loose = tight.with_deadline(tight.horizon + 2)
    for instance, only_for_speed in ((tight, False), (loose, True)):
        found = recommend(instance)
        assert not found.schedule.is_nondelay
        assert (fewest_without_waiting(instance) == found.schedule.processors) == only_for_speed
        assert ("can be met without any" in recommendations.workload(found, Terms(instance))) == only_for_speed

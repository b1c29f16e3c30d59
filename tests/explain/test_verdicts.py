"""Sentences about whole results, against brute force."""

import re
from collections import Counter
from dataclasses import replace
from itertools import count

from minproc import Instance, Schedule, Task, lower_bound, sample, solve
from minproc.algorithms.bounds.interval import bound_in
from minproc.algorithms.nondelay.waits import Purpose, Wait
from minproc.explain import recommendations
from minproc.explain.experiments import price_sentence, price_text, score_sentence
from minproc.explain.proofs import proof_sentence
from minproc.explain.terms import Terms, Words
from minproc.explain.tradeoffs import one_fewer_sentence, point_sentence
from minproc.explain.verdicts import (
    bound_sentence,
    describe_instance,
    interval_sentence,
    not_nondelay_sentence,
    own_deadlines_sentence,
    provenance_sentence,
    result_sentence,
)
from minproc.explain.waiting import purpose_sentence, waiting_statement
from minproc.lessons.basics import _who_wins
from minproc.model.proof import Proof
from minproc.studies.comparison import AlgorithmCount, ComparisonSummary, compare
from minproc.studies.counts import ProvenCounts
from minproc.studies.recommendation import recommend
from minproc.studies.tradeoff import Point, TradeOff
from tests.support.counts import made_up_counts
from tests.support.instances import can_complete, fewest_processors
from tests.support.nondelay import fewest_without_waiting
from tests.support.oracle import MINUTES, Board, Tasks, at, clocked_instances, facts, idle_by_tick, span


def test_the_bounds_sentence_is_a_proof():
    for instance in clocked_instances(40):
        bound, board, terms = lower_bound(instance), Board.after(instance, 1), Terms(instance)
        tasks, arcs = board.tasks, sum(len(task.predecessors) for task in instance.tasks)
        assert facts(describe_instance(terms)) == facts(f"{len(tasks.names)} {arcs or ''} {at(tasks.horizon)}")
        assert not describe_instance(terms).count("(mixed)")
        assert arcs or "(MPRD)" in describe_instance(terms)
        if tasks.work:
            sentence = bound_sentence(bound, terms)
            start, end = map(int, re.findall(r"00:(\d\d)", sentence))
            work = board.work(start, end)
            fewer = (work - 1) // (end - start)
            can_do = f"{fewer} {span(fewer * (end - start))}" if fewer else ""
            assert facts(sentence) == facts(f"{at(start)} {at(end)} {span(work)} {can_do} {fewer + 1}")
            assert fewer + 1 == bound.value
            assert (start, end) == (bound.start, bound.end)


def test_a_verdict_gives_each_count_and_says_optimal_only_at_the_bound():
    seen = Counter()
    for instance in clocked_instances(50):
        comparison, terms = compare(instance, ["mpels-nd", "mpels-iit"]), Terms(instance)
        eager, patient = comparison.schedules.values()
        fewest, most = sorted((eager.processors, patient.processors))
        bound, verdict = lower_bound(instance).value, _who_wins(comparison, terms)
        assert facts(verdict) == facts(f"{fewest} {most}")
        assert ("optimal" in verdict) == (fewest == bound)
        assert (verdict.index("MPELS/IIT") < verdict.index("MPELS/ND")) == (patient.processors <= eager.processors)
        result = solve(instance, "mpels-nd")
        assert facts(result_sentence(result, terms)) == facts(
            f"{eager.processors} {bound if eager.processors > bound else ''}"
        )
        assert ("finishes" in result_sentence(result, terms)) == (eager.processors == 1)
        seen.update({"lead": most > fewest, "open": fewest > bound})

        inserted = {place for place, kind in idle_by_tick(instance, eager).items() if kind == "inserted"}
        if warning := not_nondelay_sentence(eager, terms, "mpels-nd"):
            row, start, end, task = re.search(r"P(\d) .* 00:(\d\d) to 00:(\d\d) while (\w)", warning).groups()
            starts = {row["task"]: row["start"] for row in eager.rows() if row["processor"]}
            assert {(int(row) - 1, time) for time in range(int(start), int(end))} <= inserted
            assert Tasks(instance).ready(task, starts) <= int(start) == min(time for _, time in inserted)
            assert int(start) < int(end) <= starts[task]
            seen["warning"] += 1
        assert bool(warning) == bool(inserted)
    assert min(seen["lead"], seen["open"], seen["warning"]) > 0


def test_the_stretch_that_is_named_is_the_first_to_begin():
    instance = Instance([Task("A", 1, 0, 9), Task("B", 1, 0, 9), Task("C", 1, 0, 9)], scale=MINUTES)
    schedule = Schedule(instance, 2, (5, 0, 2), (0, 1, 1))
    assert facts(not_nondelay_sentence(schedule, Terms(instance), "mpels-nd")) == "P1 00:00 00:05 A"


def test_a_makespan_is_told_with_its_bound():
    instance = Instance([Task(name, 2) for name in "ABC"], scale=MINUTES)
    result = solve(instance, "bb", processors=2)
    assert result_sentence(result, Terms(instance)) == "On 2 processors everything ends at 00:04, which is optimal."
    assert facts(result_sentence(replace(result, bound=3), Terms(instance))) == "2 00:04 00:03"


def least_time(instance, processors):
    """The least makespan or, where tasks have deadlines, the least delay of them all."""
    horizon = Tasks(instance).horizon
    for time in count(0 if instance.has_deadlines else Tasks(replace(instance, deadline=None)).horizon):
        moved = [
            replace(task, deadline=task.deadline + time) if task.deadline is not None else task
            for task in instance.tasks
        ]
        if can_complete(Instance(moved, time + horizon * instance.has_deadlines), processors):
            return time


def test_a_recommendation_tells_the_optimum_and_the_price_of_one_fewer():
    axes = Counter()
    for instance in clocked_instances(40)[1::2]:
        if len(instance) > 5 or not instance.work:
            continue
        recommendation, terms, tasks, needed = (
            recommend(instance, 3600),
            Terms(instance),
            Tasks(instance),
            fewest_processors(instance),
        )
        assert (answer := recommendations.answer(recommendation, terms)).headline == f"You need {terms.count(needed)}."
        assert re.findall(r"with (\d+)", answer.detail) == [str(needed - 1)] * (needed > 1)
        last = max(row["end"] for row in recommendation.schedule.rows())
        busy = f"{tasks.work / (needed * tasks.horizon):.0%}"
        assert (
            facts(recommendations.workload(recommendation, terms))
            == f"{span(tasks.work)} {at(last)} 00:00 {at(tasks.horizon)} {busy}"
        )
        nondelay = fewest_without_waiting(instance)
        assert facts(recommendations.never_waiting(recommendation, terms)) == facts(
            f"A {nondelay} {nondelay - needed or ''}"
        )
        proof = recommendations.proof(recommendation, terms)
        assert ("Between" in proof) == (needed == lower_bound(instance).value)
        assert facts(proof).endswith(str(needed - ("ruled out" in proof)))
        said = f"{needed} {'' if instance.has_deadlines else at(tasks.horizon)}"
        if needed > 1:
            time = least_time(instance, needed - 1)
            said += f" {needed - 1} " + (
                span(time) if instance.has_deadlines else f"{span(time - tasks.horizon)} {at(time)}"
            )
            axes[instance.has_deadlines] += 1
        assert facts(one_fewer_sentence(recommendation.trade_off, terms)) == facts(said)
        for point in recommendation.trade_off.points:
            time = least_time(instance, point.processors)
            told = at(time) if not instance.has_deadlines else span(time) if time else ""
            assert facts(point_sentence(recommendation.trade_off, point, terms)) == facts(f"{point.processors} {told}")
    assert len(axes) == 2


def test_what_is_not_proven_is_hedged():
    instance = Instance([Task(name, 2) for name in "ABC"], scale=MINUTES)
    terms = Terms(instance)
    by_deadline = TradeOff("deadline", (Point(3, 2, 2, None), Point(2, 5, 3, None)), 3)
    by_delay = TradeOff("delay", (Point(3, 0, 0, None), Point(2, 5, 3, None), Point(1, 6, 0, None)), 3)
    assert "ends at most 3 min later, at 00:05" in one_fewer_sentence(by_deadline, terms)
    assert "later by 5 min is enough; less may do." in one_fewer_sentence(by_delay, terms)
    proven = replace(by_delay, points=(Point(3, 0, 0, None), Point(2, 5, 5, None)))
    assert one_fewer_sentence(proven, terms).endswith("no less will do.")
    assert point_sentence(proven, proven.points[1], terms).endswith("no less will do.")
    assert "no schedule for fewer was found" in one_fewer_sentence(replace(by_delay, points=by_delay.points[:1]), terms)
    assert [
        point_sentence(stairs, point, terms).split("; ")[-1]
        for stairs in (by_deadline, by_delay)
        for point in stairs.points
    ] == [
        "no schedule ends sooner.",
        "it cannot end before 00:03.",
        "With 3 processors, every deadline is met as it stands.",
        "they must be later by at least 3 min.",
        "less may do.",
    ]
    loose = sample("bound-is-not-tight")
    unproven = replace(
        recommend(loose), counts=ProvenCounts.at_first(loose).including(lower_bound(loose), solve(loose).schedule)
    )
    assert re.findall(r"\d+|fewer may do", str(recommendations.answer(unproven, Terms(loose)))) == [
        "3",
        "fewer may do",
        "2",
    ]


def test_a_score_keeps_wins_ties_and_losses_apart():
    assert facts(score_sentence(5, 3, 1, Words())) == "9 5 3 1"


def test_open_instances_are_counted_and_a_mean_price_is_rounded_outwards():
    told = [price_sentence(5, 3, still_open, Words()).partition(" on 3")[2] for still_open in (0, 1, 2)]
    assert told == [".", "; 1 is still open.", "; 2 are still open."]
    assert [price_text(2, 2, 3), price_text(2, 4, 3), price_text(1, 2)] == ["0.67", "0.66 to 1.34", "1 to 2"]


def test_a_later_overall_deadline_is_said_to_leave_the_tasks_own_in_force():
    seen = Counter()
    for plain in clocked_instances(40):
        assert plain.deadline is not None or own_deadlines_sentence(Terms(plain)) is None
        for later in (0, 5):
            instance = replace(plain, deadline=plain.horizon + later)
            sentence = own_deadlines_sentence(Terms(instance))
            own = [task.deadline for task in instance.tasks if task.deadline is not None]
            earlier = [deadline for deadline in own if deadline < instance.deadline]
            tasks, far_later = Tasks(instance), Tasks(replace(instance, deadline=1000))
            if not earlier:
                assert sentence is None
            elif "changes nothing" in sentence:
                assert tasks.latest == far_later.latest
                assert facts(sentence) == f"{at(instance.deadline)} {at(max(earlier))}"
            else:
                assert facts(sentence) == f"{at(instance.deadline)} {len(earlier)}"
                assert ("still has" in sentence) == (len(earlier) == 1)
            seen[sentence and "changes nothing" in sentence] += 1
    assert len(seen) == 3


def test_an_interval_proves_only_what_is_forced_into_it():
    instance = Instance([Task(name, 2, 0, 4) for name in "ABC"], scale=MINUTES)
    terms = Terms(instance)
    assert interval_sentence(bound_in(instance, 0, 1), terms).endswith("so this proves nothing.")
    assert facts(interval_sentence(bound_in(instance, 0, 3), terms)) == "00:00 00:03 3 min 1"
    weaker_than_the_total = bound_in(instance, 0, 3)._replace(lb1=2)
    assert facts(bound_sentence(weaker_than_the_total, terms)) == "00:00 00:04 6 min 1 4 min 2"


def test_a_result_is_called_the_fewest_only_at_its_bound_and_for_its_kind():
    terms, never_waiting = Terms(sample()), solve(sample(), "best-nondelay")
    assert result_sentence(never_waiting, terms).endswith("which is the fewest for a schedule that never waits.")
    assert result_sentence(replace(never_waiting, bound=2), terms).endswith("never waits needs at least 2.")
    assert provenance_sentence(replace(never_waiting, found_by="cp-sat")) == (
        "The schedule was found by CP-SAT; a complete search of the schedules that never wait proves the bound."
    )
    assert "found by the solver;" in provenance_sentence(replace(never_waiting, found_by="best"))
    assert "found by Longest first;" in provenance_sentence(replace(never_waiting, found_by="nd-longest"))


def test_a_recommendation_says_what_it_assumes_and_what_is_met():
    for instance, answer, notes in (
        (Instance([Task("A", 0)]), "You need no processors. No task takes any time.", 1),
        (Instance([Task("A", 2)], 3), "You need 1 processor. The plan below is done by 3.", 0),
        (Instance([Task("A", 2, 0, 2)], 3), "You need 1 processor. The plan below meets the deadlines.", 1),
    ):
        found, terms = recommend(instance), Terms(instance)
        assert (str(recommendations.answer(found, terms)), len(recommendations.notes(found, terms))) == (answer, notes)


def test_the_total_work_is_said_to_allow_fewer_only_if_it_does():
    instance = Instance([Task(name, 2) for name in "ABC"], 3)
    found = recommend(instance)
    for kind, bound, allows in (("search", 3, True), ("search", 2, False), ("interval", 3, False)):
        optimum = found.counts.optimum._replace(proof=Proof(kind, bound, 3, by="bb"))
        told = recommendations.proof(replace(found, counts=found.counts._replace(optimum=optimum)), Terms(instance))
        assert told.startswith("By total work alone 2 processors would do") == allows == ("alone" in told)


def test_a_wait_is_told_with_the_task_that_would_be_late():
    instance = Instance([Task("A", 5, 0, 20), Task("B", 1, 2, 4)], scale=MINUTES)
    purpose = Purpose(time=0, task=0, delayed=1, start=5, latest=3)
    told = purpose_sentence(Wait(0, 2, purpose), Terms(instance))
    assert facts(told) == "P1 00:00 00:02 A A 00:00 B 00:05 00:03"


def test_no_work_needs_no_interval():
    instance = Instance([Task("A", 0)])
    assert bound_sentence(lower_bound(instance), Terms(instance)).startswith("No task takes any time")
    assert proof_sentence(solve(instance).proof, Terms(instance)).startswith("No task takes any time")


def test_waits_are_called_needless_only_if_there_are_some_and_a_plan_does_without():
    found = recommend(sample())
    for schedule, nondelay, needless in (
        (found.schedule, (2, 2), True),
        (found.schedule, (2, 3), False),
        (found.counts.nondelay.schedule, (3, 3), False),
    ):
        made_up = replace(found, schedule=schedule, counts=made_up_counts((2, 2), nondelay))
        assert ("without any" in recommendations.workload(made_up, Terms(sample()))) == needless


def test_an_open_nondelay_count_is_held_to_its_proven_end():
    def told(nondelay, reached):
        summary = ComparisonSummary(3, made_up_counts((3, 3), nondelay), (reached,))
        return str(waiting_statement(summary, Terms(sample())))

    in_range = told((5, 7), AlgorithmCount("mpels-nd", 6))
    assert "no plan that never waits can do this with 3 or 4." in in_range
    assert "MPELS/ND" not in in_range
    missed = AlgorithmCount("mpels-iit", 4)
    assert told((3, 3), missed).endswith("MPELS/IIT just chose badly.")
    assert told((3, 4), missed).endswith("MPELS/IIT chose badly.")

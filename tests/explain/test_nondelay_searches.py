"""Each sentence and drawing of the nondelay search, recomputed from the instance and the starts made so far."""

from collections import Counter

import pytest

from minproc import sample
from minproc.algorithms.nondelay import trace_nondelay
from minproc.explain import recommendations
from minproc.explain.nondelay_searches import caption, outcome_sentence
from minproc.explain.searches import steps
from minproc.explain.terms import Terms, listed
from minproc.figures.nondelay_evidence import dead_end_evidence
from minproc.player.nondelay_payload import nondelay_payload
from minproc.studies.recommendation import recommend
from tests.support.instances import can_complete, fewest_processors
from tests.support.nondelay import (
    fewest_without_waiting,
    nondelay_schedules,
    ready_time,
    tempting_instance,
    works_without_waiting,
)


def is_ready(instance, starts, task, now):
    try:
        return bool(instance.durations[task]) and task not in starts and ready_time(instance, starts, task) <= now
    except KeyError:  # a predecessor has not started
        return False


def busy_until(instance, starts, now):
    return sorted(end for task, start in starts.items() if (end := start + instance.durations[task]) > now)


def starts_at(trace, node):
    return {placement.task: placement.start for placement in trace.path(node)}


def check_start(trace, node, sentence):
    instance, (task, processor, now, _) = trace.instance, trace.nodes[node].placement
    starts, names = starts_at(trace, trace.nodes[node].parent), instance.names
    ready = [other for other in range(len(instance)) if is_ready(instance, starts, other, now)]
    ready.sort(key=instance.latest.__getitem__)
    free = trace.processors - len(busy_until(instance, starts, now))
    assert f"At {now}, {Terms(instance).tasks(ready)} " in sentence
    assert f" {free} processor" in sentence
    assert f"P{processor + 1} " in sentence
    assert f"until {now + instance.durations[task]}" in sentence
    assert (f"so {names[task]} must start" in sentence) == (len(ready) <= free)
    passed, twins = trace.nodes[node].passed, trace.nodes[node].twins
    if len(ready) > free:
        assert (f"leave {Terms(instance).tasks(passed)} for later" in sentence) == bool(passed)
    if "Nothing is gained" in sentence:
        assert twins
        assert f"taking {listed([names[twin] for twin in twins])} instead" in sentence
        for twin in twins:
            assert instance.durations[twin] == instance.durations[task]
            assert instance.latest[twin] >= instance.latest[task]


def check_dead_end(trace, node, sentence, scene):
    instance, step = trace.instance, trace.nodes[node]
    starts, end, durations = starts_at(trace, node), step.prune, instance.durations
    lines = [mark.start for mark in scene.marks if mark.kind == "line"]
    if end.rule in ("lemma-2", "left-behind"):
        now, latest = step.placement.start, instance.latest[end.delayed]
        free = busy_until(instance, starts, now)
        if end.rule == "left-behind":
            others = (task for task in range(len(instance)) if is_ready(instance, starts, task, now))
            free += [now + durations[task] for task in others if task not in step.passed]
            assert end.delayed in step.passed
        assert len(free) >= trace.processors
        assert end.delayed not in starts
        assert f"{instance.names[end.delayed]} must start by {latest}" in sentence
        assert f"is free before {min(free)}" in sentence
        assert lines == [latest, min(free)]
        assert latest < min(free)
    elif end.rule == "seen-before":
        earlier = starts_at(trace, end.node)
        assert set(earlier) == set(starts)
        assert busy_until(instance, earlier, end.time) == busy_until(instance, starts, end.time)
        assert f"At {end.time} that leaves the same {sum(map(bool, durations)) - len(starts)} task" in sentence
        assert all(earlier[mark.task] == mark.start for mark in scene.marks if mark.kind == "trial")
        assert lines == [end.time]
    else:
        assert (end.work, end.free) == forced_and_free(trace, node, end.start, end.end)
        assert end.work > end.free
        assert f"at least {end.work} unit" in sentence
        assert f"between {end.start} and {end.end}" in sentence
        assert [(mark.start, mark.end) for mark in scene.marks if mark.kind == "band"] == [(end.start, end.end)]


def forced_and_free(trace, node, first, last):
    """Tick by tick, with each task that is left at its earliest and at its latest."""
    instance, step, starts = trace.instance, trace.nodes[node], starts_at(trace, node)
    durations, now = instance.durations, step.placement.start if step.placement else 0
    busy = busy_until(instance, starts, now)
    opens = now if len(busy) < trace.processors else busy[0]
    others = [task for task in range(len(instance)) if is_ready(instance, starts, task, now)]
    again = min([*busy, *(now + durations[task] for task in others if task not in step.passed)], default=now)
    earliest, forced = dict(starts), 0
    for task in (task for task in instance.order if durations[task] and task not in starts):
        earliest[task] = max(ready_time(instance, earliest, task), again if task in step.passed else opens)
        runs = (range(start, start + durations[task]) for start in (earliest[task], instance.latest[task]))
        forced += min(sum(first <= tick < last for tick in run) for run in runs)
    return forced, sum(trace.processors - sum(end > tick for end in busy) for tick in range(first, last))


def test_every_start_and_every_dead_end_is_told_truly():
    seen = Counter()
    for seed in range(240):
        instance, count = tempting_instance(seed), 1 + seed % 3
        trace, terms = trace_nondelay(instance, count, overloads=seed % 4 == 0), Terms(instance)
        in_time = [[found[name] for name in instance.names] for found in nondelay_schedules(instance, count)]
        assert ("there is a schedule" in outcome_sentence(trace, terms)) == bool(in_time)
        for step in steps(trace):
            start, told = trace.nodes[step.node], caption(trace, step, terms)
            if step.kind in ("enter", "prune") and start.placement:
                check_start(trace, step.node, told.sentence)
                seen["twins"] += "Nothing is gained" in told.sentence
            if step.kind == "prune":
                check_dead_end(trace, step.node, told.sentence, dead_end_evidence(trace, step.node, terms))
                seen[start.prune.rule] += 1
            if step.kind in ("prune", "backtrack"):
                made, now = starts_at(trace, step.node), start.placement and start.placement.start
                alike = (found for found in in_time if all(found[task] == time for task, time in made.items()))
                assert not any(all(found[task] > now for task in start.passed) for found in alike), (seed, step)
        if seed % 8 == 0:
            assert nondelay_payload(trace, terms).steps == len(list(steps(trace)))
    assert len(seen) == 5
    assert min(seen.values()) > 2, seen


def visits(trace, number=0):
    """Entering and leaving each node, depth first, as if every branch failed."""
    if trace.nodes[number].prune:
        return [("prune", number)]
    children = [child for child, step in enumerate(trace.nodes) if step.parent == number]
    return [("enter", number), *(visit for child in children for visit in visits(trace, child)), ("backtrack", number)]


def test_the_steps_walk_the_tree_and_end_in_what_it_shows():
    seen = set()
    for seed in range(90):
        instance, count = tempting_instance(seed, 7), 1 + seed % 2
        trace = trace_nondelay(instance, count, overloads=seed % 3 == 0, node_limit=1000 if seed % 5 else 2)
        terms, told, whole = Terms(instance), list(steps(trace)), visits(trace)
        if trace.outcome != "infeasible":
            last = len(trace.nodes) - 1
            ending = "solution" if trace.schedule else "stop"
            whole = [*whole[: [node for _, node in whole].index(last) + 1], (ending, last)]
        assert [step[:2] for step in told] == whole

        outcome, forced = outcome_sentence(trace, terms), [len(step.ready) <= step.free for step in trace.nodes]
        assert ("stopped" in outcome) == (trace.outcome == "unknown")
        if trace.outcome == "infeasible":
            assert not works_without_waiting(instance, count)
            if len(trace.nodes) == 1:
                assert "no schedule at all" in outcome
                assert not can_complete(instance, count)
            elif all(forced):
                assert "no choice at all" in outcome
            else:
                assert f"meets {[kind for kind, _ in whole].count('prune')} dead end" in outcome
        seen.add(outcome.split()[4])

        for step in told:
            title, sentence, _ = caption(trace, step, terms)
            task = step.node and instance.names[trace.nodes[step.node].placement.task]
            if step.kind == "enter":
                choice = f"{task} must start" if forced[step.node] else f"Try {task}"
                assert title == (choice if task else "Start")
            elif step.kind == "backtrack" and task:
                assert (title, "no other choice" in sentence) == ("Backtrack", forced[step.node])
            elif step.kind != "prune":
                titles = {"solution": "Solution", "stop": "Stopped", "backtrack": "No schedule"}
                assert (title, sentence) == (titles[step.kind], outcome)
    assert seen == {"is", "search", "waiting", "way"}


def test_a_stopped_search_claims_nothing():
    trace = trace_nondelay(sample(), 2, overloads=False, node_limit=2)
    assert nondelay_payload(trace, Terms(sample())).headline.endswith("stopped after 2 starts, before its end.")


@pytest.mark.parametrize("instance", [sample(), sample("all-heuristics-miss"), *map(tempting_instance, range(12))])
def test_the_report_tells_what_waiting_saves(instance):
    told = recommendations.never_waiting(recommend(instance), Terms(instance))
    optimum, nondelay = fewest_processors(instance), fewest_without_waiting(instance)
    assert f"The best such plan needs {nondelay} processor" in told
    assert told.endswith(f" saves {nondelay - optimum or 'none'}.")

"""A search's steps, in words and in windows, worked out again from the tasks."""

from collections import Counter

import pytest

from minproc import Instance, Task, lower_bound, sample, solve, trace
from minproc.algorithms.partial import Placement
from minproc.algorithms.result import Probe
from minproc.algorithms.search import PAPER_RULES
from minproc.algorithms.search.by_hand import follow
from minproc.explain.searches import (
    bisection_sentence,
    caption,
    outcome_sentence,
    own_choice_sentence,
    prediction_question,
    search_statement,
    steps,
    trace_to_dict,
    undecided_probe_sentence,
)
from minproc.explain.terms import Terms
from minproc.lessons.pictures import partial_chart
from tests.support.counts import made_up_counts
from tests.support.instances import can_complete, fewest_processors
from tests.support.oracle import MINUTES, Board, at, clocked_instances, facts, path_names, span
from tests.support.replay import long_search


def searches(seeds):
    for number, instance in enumerate(clocked_instances(seeds)):
        yield trace(instance, 1 + number % 3, without=["lemma-5"] if number % 5 else [], node_limit=15)


def visits(nodes, number=0):
    """Entering and leaving each node, depth first, as if every branch failed."""
    children = [child for child, node in enumerate(nodes) if node.parent == number]
    if children or not nodes[number].prune:
        yield "enter", number
    for child in children:
        yield from visits(nodes, child)
    yield "prune" if nodes[number].prune else "backtrack", number


def test_the_steps_walk_the_tree():
    for searched in searches(30):
        told, whole = [step[:2] for step in steps(searched)], list(visits(searched.nodes))
        if searched.outcome != "infeasible":
            last = len(searched.nodes) - 1
            whole = [*whole[: [node for _, node in whole].index(last) + 1], (told[-1][0], last)]
        assert told == whole


def test_each_step_says_what_happens():
    seen = Counter()
    for searched in searches(30):
        instance, count, terms = searched.instance, searched.processors, Terms(searched.instance)
        placed = sum(not node.skipped for node in searched.nodes[1:])
        outcome = outcome_sentence(searched, terms)
        assert facts(outcome) == facts(
            f"{count} {placed or ''}" if searched.outcome != "unknown" else f"{count} {placed}"
        )
        if searched.outcome != "unknown":
            assert ("not enough" not in outcome) == can_complete(instance, count)
        assert ("leaves open" in outcome) == (searched.outcome == "unknown")
        nodes, told = trace_to_dict(searched, terms)["nodes"], list(steps(searched))
        assert told[-1].kind == {"feasible": "solution", "unknown": "stop"}.get(searched.outcome, told[-1].kind)
        for step in told:
            title, sentence, _ = caption(searched, step, terms)
            *before, task = path_names(searched, step.node) or [None]
            board = Board.after(instance, count, before)
            seen[step.kind] += 1
            if task:
                node, row, start = nodes[step.node], board.first_free + 1, board.start[task]
                assert (node["task"], node["processor"], node["start"]) == (task, row, start)
            if step.kind == "enter" and task:
                wait = span(start - board.now) if start > board.now else ""
                said = f"{task} P{row} {at(board.now)} {wait} {task} {at(start)} {at(board.end[task])}"
                assert facts(f"{title} {sentence}") == facts(said)
            elif step.kind == "backtrack":
                assert facts(sentence) == (f"{task} {task}" if task else facts(outcome))
            elif step.kind == "solution":
                assert (facts(sentence), board.left) == (str(count), [task] if task else [])
            elif step.kind == "prune":
                assert (title.split(":")[0].lower().replace(" ", "-"), sentence) == (
                    nodes[step.node]["pruned_by"],
                    nodes[step.node]["reason"],
                )
            else:
                assert facts(sentence) == str(placed) if step.kind == "stop" else title == "Start"
    assert len(seen) == 5


def test_siblings_that_share_a_step_are_named():
    searched = long_search()
    step = next(step for step in steps(searched) if step.alike)
    ending = caption(searched, step, Terms(searched.instance)).sentence.split("The same rule skips")[1]
    names = [path_names(searched, node)[-1] for node in step.alike]
    said = [word.strip("#,.") for word in ending.split() if word not in ("and", "more.")]
    assert said == names[:4] + [str(len(names) - 4)] * (len(names) > 4)


def test_only_skipped_siblings_share_a_step(monkeypatch):
    monkeypatch.setattr("minproc.explain.searches._MAX_NODES_UNGROUPED", 0)
    for number, instance in enumerate(clocked_instances(20)):
        searched = trace(instance, 1 + number % 2, without=["lemma-3", "lemma-4", "lemma-5"], node_limit=15)
        assert all(searched.nodes[node].skipped for step in steps(searched) for node in step.alike)


def windows_in(chart):
    bars = [part for part in chart.data if part.name == "Time window"]
    return [(start, start + length) for part in bars for start, length in zip(part.base, part.x, strict=True)]


@pytest.mark.parametrize(
    ("name", "moves"), [("every-rule-fires", "EAD"), ("every-rule-fires", ""), ("graph-every-rule-fires", "AB")]
)
def test_a_still_picture_draws_the_same_windows(name, moves):
    instance = sample(name)
    board, path = Board.after(instance, 2, moves), []
    for done, task in enumerate(moves):
        before = Board.after(instance, 2, moves[:done])
        path.append(Placement(instance.names.index(task), before.first_free, before.start[task], before.now))
    latest, duration = board.tasks.latest, board.tasks.duration
    chart = partial_chart(Terms(instance), 2, path)
    left = [*board.available, *(task for task in board.left if task not in board.available)][:8]
    assert windows_in(chart) == [
        (board.start[task], latest[task] + duration[task]) for task in left if board.late(task) <= 0
    ]
    assert chart.layout.yaxis2.range[0] > max(chart.layout.yaxis2.tickvals)
    at_latest = [part for part in chart.data if part.name.startswith(("Task, as late", "Task that waits"))]
    assert [bar for part in at_latest for bar in zip(part.base, part.x, strict=True)] == [
        (latest[task], duration[task]) for task in left
    ]


def test_your_turn_and_the_search_agree_on_how_late_a_task_is():
    instance = sample("every-rule-fires")
    searched, terms = trace(instance, 2), Terms(instance)
    number, skipped = next(entry for entry in enumerate(searched.nodes) if entry[1].pruned_by == "lemma-3")
    played = follow(instance, 2, PAPER_RULES, [placement.task for placement in searched.path(number)])
    late = Board.after(instance, 2, path_names(searched, number)).late("G")
    for node in (skipped, played.rejected):
        chart = partial_chart(terms, 2, played.path, node)
        assert f"Too late by {late}" in chart.layout.yaxis2.ticktext
        bars = [part for part in chart.data if part.name == "Task"]
        assert sum(len(part.x) for part in bars) == len(played.path) + (node is played.rejected)


@pytest.mark.parametrize(
    ("optimum", "opening"),
    [
        ((1, 2), "2 processors are enough, but"),
        ((1, 1), "2 processors are enough, but"),
        ((3, 4), "2 processors are not enough, but"),
        ((2, 3), "It is still open whether 2"),
    ],
)
def test_a_stopped_search_is_open_only_if_nothing_else_settles_it(optimum, opening):
    headline, detail = search_statement(trace(sample(), 2, node_limit=1), Terms(sample()), made_up_counts(optimum))
    assert (headline.startswith(opening), len(headline) <= 75) == (True, True)
    assert facts(detail).split() == list(map(str, (1, *dict.fromkeys(optimum), optimum[1])))


def test_the_pages_own_choice_names_the_rules_that_it_switched_off():
    assert [facts(own_choice_sentence(off, Terms(sample()))) for off in ([], ["definition-2", "lemma-5"])] == [
        "",
        "2 5",
    ]


def test_no_rule_is_said_to_be_off_unless_one_is():
    assert " off" not in own_choice_sentence([], Terms(sample()))


def test_the_bisection_is_told_with_its_bound_and_what_it_proves():
    for name in ("waiting-saves-a-processor", "waiting-costs-a-processor", "bound-is-not-tight"):
        instance = sample(name)
        bound, start, optimum = (
            lower_bound(instance),
            solve(instance, "mpels-iit").processors,
            fewest_processors(instance),
        )
        said = bisection_sentence(
            solve(instance, "bb"), bound.value, start, Terms(instance), made_up_counts((optimum, optimum))
        )
        assert facts(said) == (f"{bound.value} {start} {optimum}" if start > bound.value else str(optimum))
    instance = sample("waiting-costs-a-processor")
    stopped = solve(instance, "bb", node_limit=1), 2, 3, Terms(instance)
    assert facts(bisection_sentence(*stopped, made_up_counts((2, 3)))) == "2 3 2 3"
    told = bisection_sentence(*stopped, made_up_counts((2, 2), found_by="mpels-nd"))
    assert told.endswith("The optimum is 2 processors; a schedule with 2 was found by MPELS/ND.")


def test_a_prediction_names_the_try_and_no_rule():
    instance = Instance([Task("A", 2, 1, 9)], scale=MINUTES)
    tried = Placement(0, 1, 3, 0)
    asked = [prediction_question(*case, Terms(instance)) for case in ((None, True), (tried, True), (tried, False))]
    assert list(map(facts, asked)) == ["", "A", "P2 A 00:03 00:05"]
    assert undecided_probe_sentence(Probe(2, 9, "unknown", 7)).endswith("ran for 7 nodes, also without an answer.")

"""Sentences about the graph and the windows, worked out again from the tasks."""

import re

import pytest

from minproc import Instance, Task
from minproc.explain.graphs import (
    TaskGroup,
    folded_sentence,
    group_sentence,
    neighbours_sentence,
    path_sentence,
    share_text,
    slack_sentence,
)
from minproc.explain.terms import Terms
from tests.support.oracle import Tasks, at, clocked_instances, facts, span

FORK = Instance([Task("A", 1), Task("B", 5, predecessors=("A",)), Task("C", 4), Task("D", 4)])


def test_a_share_is_none_or_all_only_if_that_is_exact():
    shares = [share_text(part, 1000) for part in (0, 1, 9, 10, 500, 990, 991, 1000)]
    assert shares == ["0%", "under 1%", "under 1%", "1%", "50%", "99%", "over 99%", "100%"]
    assert (share_text(0, 0), share_text(1, 101)) == ("0%", "under 1%")


def test_the_path_that_is_named_ends_last():
    for instance in clocked_instances(40):
        tasks, told = Tasks(instance), path_sentence(Terms(instance))
        ends = {name: tasks.earliest[name] + tasks.duration[name] for name in tasks.names}
        first, *last = re.findall(r"\b[A-H]\b", told)
        end, release, path = max(ends.values()), tasks.given[first].release, instance.critical_path
        assert ends[(last or [first])[0]] == end
        chain = f"{len(path)} {first} {last[0]}" if len(path) > 1 else first
        assert facts(told) == facts(f"{at(end)} {chain} {at(release) if release else ''} {span(end - release)}")


def test_the_tasks_without_slack_are_named_or_counted():
    for instance in clocked_instances(40):
        tasks, told = Tasks(instance), slack_sentence(Terms(instance))
        slacks = [tasks.latest[name] - tasks.earliest[name] for name in tasks.names]
        fixed = [name for name, slack in zip(tasks.names, slacks, strict=True) if not slack]
        if min(slacks):
            assert told == f"Every task has a slack of at least {span(min(slacks))}."
        elif not max(slacks):
            assert told.startswith("No task has any slack")
        else:
            who = " ".join(fixed) if len(fixed) <= 3 else f"{len(fixed)} {len(slacks)}"
            share = sum(map(tasks.duration.get, fixed)) / (tasks.work or 1)
            assert facts(told) == f"{who} {share:.0%} {span(max(slacks))}"
            assert (" has no slack" in told) == (len(fixed) == 1)


@pytest.mark.parametrize(
    ("groups", "is_kind", "sentence"),
    [
        ([[0, 1], [2, 3]], True, "57% of the work is in y, but the critical path spends 100% of its time in x."),
        ([[0], [1, 2, 3]], True, "93% of the work is in y, and the critical path spends 83% of its time there."),
        (
            [[0, 2, 3], [1]],
            False,
            "64% of the work is in x, and the critical path, 2 tasks one after another, holds 43% of all work.",
        ),
    ],
)
def test_the_heaviest_group_is_set_beside_the_critical_path(groups, is_kind, sentence):
    named = [TaskGroup(name, tasks, is_kind) for name, tasks in zip("xy", groups, strict=True)]
    assert folded_sentence(named, Terms(FORK)) == sentence


def test_a_path_of_one_task_or_no_length_has_no_share():
    for duration, opening in ((0, ""), (2, "100% of the work is in x. ")):
        terms = Terms(Instance([Task("A", duration)]))
        assert folded_sentence([TaskGroup("x", [0], True)], terms) == opening + path_sentence(terms)


def test_a_group_and_a_tasks_neighbours():
    terms = Terms(FORK)
    assert [group_sentence(TaskGroup("x", tasks, True), terms) for tasks in ([0, 1], [2, 3])] == [
        "In x: 2 tasks of 1 to 5, with 43% of the work.",
        "In x: 2 tasks of 4, with 57% of the work.",
    ]
    assert [neighbours_sentence(task, terms) for task in (0, 1)] == [
        "A waits for no task. It must end before B can start.",
        "B waits for A. No task waits for it.",
    ]

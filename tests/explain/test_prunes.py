"""Every task, processor, number and sign in a prune's sentence and drawing, worked out again from the tasks."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from minproc import Words, trace
from minproc.algorithms.search.records import Contender, NeitherOrder, Overload, Share
from minproc.algorithms.search.rules import PRUNING_RULES
from minproc.explain import prunes
from minproc.explain.prunes import explain_prune
from minproc.explain.terms import Terms
from minproc.figures.evidence import evidence
from tests.support.oracle import Board, at, clocked_instances, facts, path_names, span

FIRST, SECOND, THIRD, FOURTH = -1, -2, -3, -4  # the lanes below the processors


@cache
def searches(*without, extra=()):
    return [
        trace(instance, processors, node_limit=12, without=without, extra=extra)
        for instance in clocked_instances(40)
        for processors in (1, 2, 3)
    ]


def trial(board, name, row, start):
    return "trial", row, start, start + board.tasks.duration[name], name, ""


def line(time, name=""):
    return "line", 0, time, time, None, facts(f"{name} {at(time)}")


def bar(kind, row, start, end, name=None):
    return kind, row, start, end, name, ""


def others(board, latest):
    """What the sentence and the inequality say of the other processors."""
    if board.other_free is None:
        return "", ""
    assert board.other_free > latest
    return at(board.other_free), f"{at(board.other_free)} > {at(latest)}"


def definition_2(parent, task, *_):
    tasks, start, budget, row = parent.tasks, parent.start[task], parent.budget, parent.first_free
    wait = start - parent.now
    assert wait > budget
    said = f"{at(start)} P{row + 1} {span(wait)} {span(budget) if budget else ''}" if budget >= 0 else span(-budget)
    return (
        f"{task} {said} {at(tasks.horizon)}",
        f"{span(wait)} > {span(budget)} = {len(parent.free_at)} × {tasks.horizon} − {tasks.work} − {parent.idle}",
        [
            trial(parent, task, row, start),
            bar("wait", row, parent.now, start),
            bar("wait", FIRST, parent.now, start),
            bar("free", SECOND, parent.now, parent.now + max(0, budget)),
            line(start, task),
        ],
        [span(wait), span(budget)],
    )


def missed(board, name):
    """The marks and lanes for a task that can no longer start in time."""
    latest, start = board.tasks.latest[name], board.start[name]
    assert start > latest
    marks = [trial(board, name, FIRST, latest), bar("late", SECOND, latest, start), line(latest, name), line(start)]
    return marks, [name, span(start - latest)]


def lemma_2(parent, task, *_):
    here = parent.then(task)
    delayed = here.left[0]
    latest = at(here.tasks.latest[delayed])
    sentence = f"{task} P{parent.first_free + 1} {at(here.now)} {delayed} {latest}"
    return sentence, f"{at(here.now)} > {delayed} {latest}", *missed(here, delayed)


def lemma_3(parent, task, sentence, tried):
    delayed, sibling, _ = re.findall(r"\b[A-G]\b", sentence)
    latest, end, row = parent.tasks.latest[delayed], parent.end, parent.first_free
    assert sibling in tried
    assert min(parent.then(sibling).late(delayed), end[task] - latest) > 0
    other, next_free = others(parent, latest)
    marks, lanes = missed(parent.then(task), delayed)
    duration = parent.tasks.duration[task]
    return (
        f"{delayed} {at(latest)} P{row + 1} {other} {sibling} {at(end[sibling])} {task} {at(end[task])}",
        f"{task} {at(parent.start[task])} + {span(duration)} = {at(end[task])} > {delayed} {at(latest)} {next_free}",
        [*marks, trial(parent, task, row, parent.start[task]), trial(parent, sibling, THIRD, parent.start[sibling])],
        [*lanes, sibling],
    )


def lemma_4(parent, task, sentence, _):
    here = parent.then(task) if task else parent
    one, two = re.findall(r"\b[A-G]\b", sentence)[:2]
    latest, end = here.tasks.latest, here.end
    other, next_free = others(here, max(latest[one], latest[two]))
    marks, lanes = [], []
    for row, leader, follower in ((FIRST, one, two), (THIRD, two, one)):
        start = here.then(leader).start[follower]
        assert end[leader] >= start > latest[follower]
        marks += [trial(here, leader, row, here.start[leader]), trial(here, follower, row - 1, start)]
        marks += [bar("late", row - 1, latest[follower], start), line(latest[follower], follower)]
        lanes += [leader, span(start - latest[follower])]
    return (
        f"{one} {at(latest[one])} {two} {at(latest[two])} P{here.first_free + 1} {other} "
        f"{one} {at(end[one])} {two} {two} {at(end[two])} {one}",
        f"{one} {at(end[one])} > {two} {at(latest[two])} {two} {at(end[two])} > {one} {at(latest[one])} {next_free}",
        marks,
        lanes,
    )


def lemma_5(parent, task, sentence, _):
    here, tasks = parent.then(task) if task else parent, parent.tasks
    start, end = map(int, re.findall(r"00:(\d\d)", sentence))
    work, free = here.work(start, end), here.free(start, end)
    assert start >= here.now
    assert work > free
    shares = {name: share for name in tasks.names if name in here.left and (share := here.share(name, start, end))}
    named = sorted(shares, key=shares.get, reverse=True)[:4]
    parts = [shares[name] for name in named]
    more, rest = len(shares) - len(named), work - sum(parts)
    marks = [("band", 0, start, end, None, f"{span(work)} > {span(free)}")]
    marks += [bar("free", row, max(time, start), end) for row, time in enumerate(here.free_at) if time < end]
    for row, name in enumerate(named, 1):
        marks.append(bar("window", -row, here.start[name], tasks.latest[name] + tasks.duration[name], name))
        marks.append(bar("forced", -row, first := max(here.start[name], start), first + shares[name], name))
    opening = f"{task} P{parent.first_free + 1}" if task else ""
    summed = " + ".join(map(str, parts + [rest] * bool(more))) + " =" if len(shares) > 1 else ""
    return (
        f"{opening} {span(work)} {' '.join(named)} {more or ''} {at(start)} {at(end)} {span(free) if free else ''}",
        f"{summed} {span(work)} > {span(free)}",
        marks,
        [f"{name} {span(shares[name])}" for name in named] + [f"{more} {span(rest)}"] * bool(more),
    )


def start_order(parent, task, *_):
    previous, before = list(parent.starts.items())[-1]
    start, rank = parent.start[task], parent.tasks.by_urgency.index
    assert (start, rank(task)) < (before, rank(previous))
    marks = [trial(parent, task, parent.first_free, start), line(start, task), line(before, previous)]
    if start == before:
        return f"{task} {at(start)} {previous} {task}", f"{task} {at(start)} = {previous} {at(start)} {task}", marks, []
    return f"{task} {at(start)} {previous} {at(before)}", f"{task} {at(start)} < {previous} {at(before)}", marks, []


@pytest.mark.parametrize("worked_out", [definition_2, lemma_2, lemma_3, lemma_4, lemma_5, start_order])
def test_a_prune_is_told_and_drawn_truly(worked_out):
    rule, seen = worked_out.__name__.replace("_", "-"), Counter()
    extra = (rule,) if rule == "start-order" else ()
    for searched in searches() if rule == "lemma-5" else searches("lemma-5", extra=extra):
        instance, terms = searched.instance, Terms(searched.instance)
        for number, node in [entry for entry in enumerate(searched.nodes) if entry[1].pruned_by == rule][:3]:
            *before, task = path_names(searched, number) or [None]
            siblings = [other for other in searched.nodes[1:number] if other.parent == node.parent]
            tried = [instance.names[other.placement.task] for other in siblings if not other.skipped]
            said = explain_prune(node.prune, node.placement, terms)
            parent = Board.after(instance, searched.processors, before)
            sentence, inequality, marks, lanes = worked_out(parent, task, said.sentence, tried)
            assert (facts(said.sentence), facts(said.inequality)) == (facts(sentence), facts(inequality))
            scene = evidence(node.prune, node.placement, terms)
            names = dict(enumerate(instance.names))
            drawn = [(*mark[:4], names.get(mark.task), facts(mark.label)) for mark in scene.marks]
            assert (Counter(drawn), list(map(facts, scene.lanes))) == (Counter(marks), lanes)
            seen[searched.processors] += 1
    assert seen.total() > 15
    assert len(seen) > 1


def test_a_lone_task_needs_no_sum_and_only_drawn_dots_are_mentioned():
    terms = Terms(clocked_instances(40)[0])

    def overload(free, processors):
        return Overload(0, 3, 3, free, 1, (Share(0, 0, 3),), (3 - free,) + (3,) * (processors - 1))

    assert explain_prune(overload(2, 1), None, terms).inequality == "work needed 3 min > time free 2 min"
    assert explain_prune(overload(0, 1), None, terms).sentence.endswith("have no time free there.")
    rest = [evidence(replace(overload(2, 1), tasks=tasks, work=7), None, terms).lanes[-1] for tasks in (2, 3)]
    assert rest == ["1 more needs 4 min", "2 more need 4 min"]
    for free, processors, dotted in ((2, 40, True), (2, 41, False), (0, 1, False)):
        band, *marks = evidence(overload(free, processors), None, terms).marks
        assert ("dotted" in band.label) == any(mark.kind == "free" for mark in marks) == dotted


def test_in_either_order_the_second_task_waits_for_its_release_and_for_a_processor():
    one, two = Contender(0, 3, 8, 6), Contender(1, 4, 7, 5)
    early, late = NeitherOrder(one, two, 0, 2), NeitherOrder(one, two, 0, 9)
    assert [clash.start_after(leader) for clash in (early, late) for leader in (one, two)] == [4, 3, 8, 7]
    assert explain_prune(late, None, Terms(clocked_instances(40)[0])).inequality.endswith("00:09 > 00:06")


def test_a_rule_without_words_is_told_by_its_name_and_docstring(monkeypatch):
    def too_wide():
        """Skips a {wide} task.

        More."""

    monkeypatch.setitem(PRUNING_RULES, "too-wide", too_wide)
    name, _, summary = prunes._words("too-wide")
    assert (name, Words().fill(summary)) == ("Too wide", "Skips a {wide} task.")
    too_wide.__doc__ = None
    assert prunes._words("too-wide").summary == ""
    assert prunes._words("lemma-2").title == "Lemma 2: a latest start is missed"

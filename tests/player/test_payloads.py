"""All that the player shows at a step, worked out again from the tasks as given."""

import re
from collections import Counter
from functools import cache

import pytest

from minproc import Instance, Task, generate, lower_bound, sample, trace
from minproc.algorithms.partial import Placement
from minproc.explain.pseudocode import MET, PASSED
from minproc.explain.searches import Caption, prune_counts, steps
from minproc.explain.terms import Terms
from minproc.figures import gantt
from minproc.figures.marks import Mark, Scene
from minproc.player import comparison_payload, search_payload
from minproc.player.tree_payload import Event, RuleKey, tree_payload
from minproc.studies.comparison import compare
from tests.support.oracle import Board, at, clocked_instances, idle_by_tick, path_names
from tests.support.payloads import Reader
from tests.support.replay import long_search

HEURISTICS = ("mpels-nd", "mpels-iit", "spels-iit")
RULE_CHOICES = [{}, {"without": ["lemma-5"]}, {"without": ["lemma-5", "lemma-4"], "extra": ["start-order"]}]


@cache
def search_steps():
    """Each step with its search, its node, the board that is drawn, and what the player shows."""
    found = []
    for number, instance in enumerate(clocked_instances(45)):
        processors = max(1, lower_bound(instance).value - number // 2 % 2)
        searched = trace(instance, processors, node_limit=25, **RULE_CHOICES[number % 3])
        reader = Reader(search_payload(searched, Terms(instance)))
        for index, step in enumerate(steps(searched)):
            node = searched.nodes[step.node]
            board = Board.after(instance, processors, path_names(searched, node.parent if node.skipped else step.node))
            found.append((searched, step, node, board, reader.search(index)))
    return found


@cache
def decisions():
    """Each decision with its algorithm, the boards before and after, and what the player shows."""
    found = []
    for number, instance in enumerate(clocked_instances(60)):
        comparison = compare(instance, HEURISTICS, restart=number % 3 == 0)
        reader = Reader(comparison_payload(comparison, Terms(instance)))
        for side, (name, run) in enumerate(comparison.runs.items()):
            before = Board.after(instance, lower_bound(instance).value or 1)
            for index, decision in enumerate(run.decisions):
                if placement := decision.placement:
                    after = before.then(instance.names[placement.task], placement.processor)
                else:
                    after = Board(before.tasks, [*before.free_at, 0], before.starts)
                found.append((name, before, after, reader.comparison(index, side)))
                before = Board.after(instance, len(after.free_at)) if decision.restarts else after
    return found


def boards_and_views():
    return [(board, view) for *_, board, view in search_steps()] + [step[2:] for step in decisions()]


def test_the_bars_are_the_partial_schedule():
    for board, view in boards_and_views():
        assert {board.tasks.names[bar.task]: bar.start for bar in view.of("task")} == board.starts


def test_every_number_in_a_sentence_is_in_view():
    for board, view in boards_and_views():
        if view.sentence.startswith(("Every task is placed", "Every first choice", "The search was stopped")):
            continue  # these count processors and placements
        marks = view.marks + ([] if view.lanes or view.chips else view.windows)
        labels = " ".join([*view.lanes, *view.chips, *(mark.text for mark in marks)])
        times = {at(time) for mark in marks for time in (mark.start, mark.end)} | {at(0), at(board.tasks.horizon)}
        lengths = {f"{mark.end - mark.start} min" for mark in marks}
        bars = view.of("task")  # a wait is the gap before a bar
        lengths |= {f"{last.start - first.end} min" for first in bars for last in bars if first.row == last.row}
        lengths |= {f"{bar.start} min" for bar in bars}
        if "the total work is" in view.sentence:
            labels = labels.replace("-", "")  # the shortfall shows as negative idle time
        for number in re.findall(r"\d\d:\d\d|\d+ min", view.sentence):
            assert number in times | lengths or re.search(rf"(?<!\d){number}", labels), (number, view)


def test_idle_time_so_far_is_inserted_just_while_a_task_is_ready_and_not_started():
    seen = Counter()
    for searched, step, _, board, view in search_steps():
        drawn = {(mark.row, time): mark.kind for mark in view.of("inserted") for time in range(mark.start, mark.end)}
        if step.kind == "solution":
            final = idle_by_tick(searched.instance, searched.schedule)
            assert drawn == {tick: kind for tick, kind in final.items() if kind == "inserted"}
        elif board.left:
            busy = {(bar.row, time) for bar in view.of("task") for time in range(bar.start, bar.end)}
            idle = {(row, time) for row, end in enumerate(board.free_at) for time in range(end)} - busy
            waits = [(board.tasks.ready(name, board.starts), start) for name, start in board.starts.items()]
            waits += [(board.ready[name], board.tasks.horizon) for name in board.available]
            waiting = {time for ready, start in waits for time in range(ready, start)}
            assert drawn == {(row, time): "inserted" for row, time in idle if time in waiting}
            seen.update(inserted=len(drawn), idle=len(idle) - len(drawn))
    assert min(seen["idle"], seen["inserted"]) > 50


def test_a_searchs_windows_are_the_candidates_by_urgency_and_then_the_other_tasks():
    for *_, board, view in search_steps():
        names, latest = board.tasks.names, board.tasks.latest
        order = board.available + [name for name in board.left if name not in board.available]
        shown = [names[mark.task] for mark in view.windows if mark.kind != "window"]
        assert shown == order[: len(shown)]
        assert len(shown) >= min(5, len(order))
        labels = [f"{'start' if name in board.available else 'later:'} {name} by {at(latest[name])}" for name in shown]
        rest = [f"and {len(order) - len(shown)} more"] if order[len(shown) :] else []
        assert view.window_lanes == (labels + rest or ["no task is left"])
        assert {names[mark.task]: (mark.start, mark.end) for mark in view.windows if mark.kind == "window"} == {
            name: (board.start[name], latest[name] + board.tasks.duration[name])
            for name in shown
            if board.late(name) <= 0
        }


def test_a_decisions_windows_are_those_that_it_chose_from():
    for _, before, after, view in decisions():
        names = before.tasks.names
        shown = [names[mark.task] for mark in view.windows if mark.kind == "latest"]
        assert shown == [name for name in before.available if name in shown]
        assert len(shown) == min(6, len(before.available))
        starts = {names[mark.task]: mark.start for mark in view.windows if mark.kind == "window"}
        assert all(starts[name] == before.ready[name] for name in shown)
        ticked = [label.split()[2] for label in view.window_lanes if label.startswith("✓")]
        assert ticked == [name for name in after.starts if name not in before.starts]


def test_the_graph_tells_placed_ready_and_waiting_tasks_apart():
    graphs = [pair for pair in boards_and_views() if any(task.predecessors for task in pair[0].tasks.given.values())]
    assert len(graphs) > 500
    for board, view in graphs:
        for task, name in enumerate(board.tasks.names):
            held = board.tasks.holding_up(name, board.starts)
            state = "waiting" if held else "ready" if name in board.available else "placed"
            assert view.graph.get(task, "waiting") == state


def test_a_task_that_waits_for_a_predecessor_has_it_named_and_lit():
    def ancestors(tasks, name):
        """The predecessors that take time, looking through those that take none."""
        before = tasks.given[name].predecessors
        return [far for near in before for far in ([near] if tasks.duration[near] else ancestors(tasks, near))]

    named = 0
    for board, view in boards_and_views():
        tasks = board.tasks
        claim = re.search(r"(\w) must follow (\w), which ends at (\S+)\.", view.sentence)
        cited = re.search(r"(\w) (?:\(.*\) )?(?:cannot start|is not ready)", view.sentence)
        cited = cited or re.search(r"waits? \d+ min (?:for|and then runs) (\w)", view.sentence)
        if cited and not claim:
            name = cited[1]
            ends = [board.starts[other] + tasks.duration[other] for other in ancestors(tasks, name)]
            assert tasks.ready(name, board.starts) not in ends
        if claim:
            name, holder, end = claim.groups()
            assert holder in ancestors(tasks, name)
            assert end == at(board.starts[holder] + tasks.duration[holder]) == at(tasks.ready(name, board.starts))
            named += 1
        lit = [tasks.names[mark.task] for mark in view.of("holder")]
        assert lit == ([claim[2]] if claim else [])
        assert view.rings.get("holder") == (tasks.names.index(claim[2]) if claim else None)
    assert named > 30


def answer(met):
    return MET if met else PASSED


def trail_of(algorithm, board):
    """The lines that the algorithm goes through on this board, each with its answer. The last of them acts."""
    now, ready, latest, duration = board.now, board.ready, board.tasks.latest, board.tasks.duration
    if algorithm == "spels-iit":
        yield "urgent", board.available[0]
        yield "delayed", answer(now > latest[board.available[0]])
        yield "start", None
    yield "first-free", f"P{board.first_free + 1} at {at(now)}"
    first_ready = next((name for name in board.available if ready[name] <= now), None)
    if algorithm == "mpels-nd":
        yield "none-ready", answer(first_ready is None)
        now = max(now, min(map(ready.get, board.available)))
        yield "urgent", (urgent := next(name for name in board.available if ready[name] <= now))
        yield "delayed", answer(now > latest[urgent])
        yield "start", None
    affordable = [name for name in board.available if ready[name] - now <= board.budget]
    yield "no-idle", answer(not affordable)
    yield "urgent", (target := affordable[0])
    yield "delayed", answer(now > latest[target])
    yield "ready", answer(ready[target] <= now)
    if first_ready:
        yield "fits", answer(now + duration[first_ready] <= latest[target])
        yield "too-long", answer(latest[first_ready] - latest[target] < ready[target] - now)
    yield "fill", answer(any(board.end[name] <= ready[target] for name in board.available))
    yield "wait", None


def test_a_heuristics_lit_line_and_answers_follow_from_the_board():
    lit = set()
    for algorithm, before, _, view in decisions():
        answers = {}
        for key, given in trail_of(algorithm, before):
            answers |= {key: given} if given else {}
            if given is None or (given == MET and key != "none-ready"):
                break
        assert (view.lit, view.answers) == (key, answers)
        lit.add(key)
    assert lit >= {"start", "delayed", "ready", "fits", "too-long", "fill", "wait"}


def checks_of(searched, number):
    """Whether each rule applies to this child of its parent."""
    node, names = searched.nodes[number], searched.instance.names
    path = path_names(searched, number)
    parent, name = Board.after(searched.instance, searched.processors, path[:-1]), path[-1]
    latest, order = parent.tasks.latest, parent.tasks.by_urgency.index

    def delayed_by(task):
        board = parent.then(task)
        return next((other for other in board.left if latest[other] < board.now), None)

    siblings = [one for one in searched.nodes[:number] if one.parent == node.parent]
    tried = [names[one.placement.task] for one in siblings if not one.skipped]
    delayed = {delayed_by(task) for task in tried} - {None, name}
    yield "definition-2", parent.start[name] - parent.now > parent.budget
    yield "lemma-3", any(parent.end[name] > latest[other] for other in delayed)
    yield "start-order", path[1:] and (parent.start[name], order(name)) < (parent.starts[path[-2]], order(path[-2]))
    yield "lemma-2", delayed_by(name)
    yield "lemma-5", "lemma-5" in searched.rules and parent.then(name).overloaded()


def test_a_searchs_lit_line_and_passed_checks_follow_from_the_board():
    lit = set()
    for searched, step, node, board, view in search_steps():
        lit.add(view.lit)
        if step.kind in ("enter", "prune") and node.placement and view.lit != "lemma-4":
            answers, acting = {"solution": PASSED, "try": searched.instance.names[node.placement.task]}, "deeper"
            for rule, met in checks_of(searched, step.node):
                if rule in searched.rules:
                    answers[rule] = answer(met)
                    if met:
                        acting = rule
                        break
            assert (view.lit, view.answers) == (acting, answers)
        elif view.lit == "lemma-4":
            assert any(
                board.then(one).late(other) > 0 and board.then(other).late(one) > 0
                for one in board.available
                for other in board.available
                if one != other
            )
        elif view.lit == "lemma-5":
            assert board.overloaded()
        else:
            first = "try" if board.left else "solution"
            assert view.lit == {"enter": first, "stop": ""}.get(step.kind, step.kind)
            assert view.lit != "solution" or not board.left
    assert lit >= {"definition-2", "lemma-2", "lemma-3", "lemma-4", "lemma-5", "start-order", "deeper", "backtrack"}


def test_a_question_before_a_prune_gives_no_rule_away():
    instance = sample("every-rule-fires")
    searched = trace(instance, 2, without=["lemma-5"])
    content = search_payload(searched, Terms(instance)).unpacked()
    for step, (kind, *_, question) in zip(steps(searched), content["steps"], strict=True):
        assert (question is not None) == (kind == "prune")
        if question is not None:
            text, path = content["questions"][question], path_names(searched, step.node)
            assert not re.search("Lemma|Definition", text)
            if "would run" in text:
                board, name = Board.after(instance, 2, path[:-1]), path[-1]
                run = f"{name} from {board.start[name]} to {board.end[name]}."
                assert text.startswith(f"P{board.first_free + 1} would run {run}")


def test_the_markers_count_every_prune():
    searched = long_search()
    counts = Counter()
    nodes = search_payload(searched, Terms(searched.instance)).unpacked()["nodes"]
    for _, _, rule, count, *_ in nodes:
        counts[rule] += count
    assert len(nodes) < len(searched.nodes) == counts.total()
    assert counts - Counter({None: counts[None]}) == prune_counts(searched)


@pytest.mark.parametrize("instance", [sample("all-heuristics-miss"), sample("clinic-day"), *clocked_instances(6)])
def test_a_comparisons_last_step_has_the_points_of_the_still_figures(instance):
    comparison = compare(instance, ["mpels-nd", "mpels-iit", "bb"], restart=True)
    payload = comparison_payload(comparison, Terms(instance))
    content = payload.unpacked()
    for side, schedule in zip(content["sides"], comparison.schedules.values(), strict=True):
        shown = {mark for mark, _, last in side["marks"] if last == payload.steps - 1}
        played = {
            (layer["style"]["name"], *(layer["columns"][name][point] for name in ("base", "x", "y")))
            for layer in content["sheet"]["layers"]
            for point, mark in enumerate(layer["members"])
            if mark in shown and layer["style"].get("type") == "bar"
        }
        bars = [part for part in gantt(schedule).data if part.type == "bar"]
        assert played == {(part.name, *point) for part in bars for point in zip(part.base, part.x, part.y, strict=True)}


@pytest.mark.parametrize("algorithms", [["best"], ["best", "mpels-nd"]])
def test_the_reasons_for_waits_are_promised_just_where_there_are_steps_for_them(algorithms):
    content = comparison_payload(compare(sample(), algorithms), Terms(sample())).unpacked()
    *waits, finished = content["sides"][0]["steps"]
    assert ("Step back" in finished["sentence"]) == bool(waits) == (algorithms == ["best"])


def test_a_task_of_no_duration_shows_once_its_predecessors_are_placed():
    instance = Instance((Task("A", 2), Task("M", 0, predecessors=("A",)), Task("B", 1, predecessors=("M",))))
    reader = Reader(search_payload(trace(instance, 1), Terms(instance)))
    assert [[mark[2:5] for mark in reader.search(step).of("instant")] for step in (0, 1)] == [[], [(2, 2, 1)]]
    (flag,) = [part for part in gantt(trace(instance, 1).schedule).data if part.name == "Task that takes no time"]
    assert flag.hovertext == ("M takes no time, at 2",)


def test_attempts_that_were_given_up_are_shortened_in_a_long_comparison(monkeypatch):
    monkeypatch.setitem(comparison_payload.__globals__, "_MAX_DECISIONS", 3)
    instance = generate("layered", 30, seed=3)
    comparison = compare(instance, ["spels-iit"], restart=True)
    run = comparison.runs["spels-iit"]
    given_up = sum(decision.restarts for decision in run.decisions)
    payload = comparison_payload(comparison, Terms(instance))
    assert given_up
    assert payload.steps == given_up + len(instance) + 1
    assert [len(Reader(payload).comparison(step).of("task")) for step in (0, given_up, payload.steps - 1)] == [0, 1, 30]


def test_another_search_brings_its_own_rules():
    instance = Instance((Task("A", 2, deadline=4), Task("B", 2, deadline=2)))
    evidence = Scene([Mark("late", -1, 0, 2)], ["B is late"])
    events = [
        Event("enter", 7, None, None, Caption("Start", "")),
        Event("prune", 9, 7, Placement(0, 0, 0, 0), Caption("Stuck", "B is left out."), "stuck", evidence),
    ]
    rules = {"stuck": RuleKey("Stuck", "", "#000000", "x", "✖")}
    reader = Reader(tree_payload("", Terms(instance), 1, events, rules))
    view = reader.search(1)
    assert (view.sentence, view.lanes, reader.content["nodes"][1][2]) == ("B is left out.", ["B is late"], "stuck")
    assert {mark.kind for mark in view.marks} == {"task", "newest", "late"}
    assert instance.names[view.of("task")[0].task] == "A"

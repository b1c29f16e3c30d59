"""Every answer that a student could give, marked and explained again from the methods' definitions."""

import re
from collections import Counter
from itertools import combinations

import pytest

from minproc import lower_bound
from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.search import choose_rules, search
from minproc.explain import practice as told
from minproc.explain.mistakes import explain_mistake, other_method
from minproc.explain.terms import Terms
from minproc.runtime.control import Control
from minproc.studies.practice import GO_ON, METHODS, SKILLS, Practice, PracticeAttempt, find_practice
from minproc.studies.practice.heuristics import Slip
from tests.explain.test_decisions import NO_TIME_TO_WAIT, mpels_iit, mpels_nd, spels_iit, steps_of, with_work
from tests.support.instances import can_complete
from tests.support.oracle import Board, at, facts, span

CHOOSERS = {"mpels-iit": mpels_iit, "mpels-nd": mpels_nd, "spels-iit": spels_iit}
TITLES = {"mpels-iit": "MPELS/IIT", "mpels-nd": "nondelay choice", "spels-iit": "SPELS/IIT"}


def outranked(board, line, choice, right):
    latest, order = board.tasks.latest, board.tasks.names.index
    if latest[choice] == latest[right]:
        assert order(right) < order(choice)
        return line, f"{choice} {right} {at(latest[right])} {right}"
    assert latest[right] < latest[choice]
    return line, f"{choice} {at(latest[choice])} {right} {at(latest[right])}"


def broken_line(method, board, kind, right, choice):
    """The first line that `choice` departs from, and the facts that show it. None opens a processor."""
    latest, start, now, urgent = board.tasks.latest, board.start, board.now, board.available[0]
    if kind == "no idle":
        first = min(board.available, key=start.get)
        return "no-idle", f"{first} {span(start[first] - now)} {span(board.budget)}"
    if right is None:
        assert latest[urgent] < now
        return "delayed", f"{urgent} {at(latest[urgent])} {at(now)}"
    affordable = [task for task in board.available if start[task] - now <= board.budget]
    target = affordable[0] if method == "mpels-iit" else right
    if choice is None:
        assert latest[urgent] >= now
        return "delayed", f"{target} {at(latest[target])} P{board.first_free + 1} {at(now)}"
    if method == "mpels-nd" and start[choice] > start[right]:
        return "none-ready" if start[
            right
        ] > now else "urgent", f"{choice} {at(start[choice])} {right} {at(start[right])}"
    if method == "mpels-iit" and choice not in affordable:
        return "urgent", f"{choice} {at(start[choice])} {span(start[choice] - now)} {span(board.budget)}"
    if method == "mpels-iit" and start[target] > now:
        return broken_before_the_target(board, target, right, choice)
    return outranked(board, "urgent", choice, right)


def broken_before_the_target(board, target, right, choice):
    latest, start, end = board.tasks.latest, board.start, board.end
    ready = [task for task in board.available if start[task] == board.now]
    wait, by, gap = start[target] - board.now, at(latest[target]), f"{target} {at(start[target])}"
    if ready:
        rival = ready[0]
        ahead = latest[rival] - latest[target]
        if end[rival] <= latest[target]:
            said = f"{rival} {at(end[rival])} {target} {by}"
            return outranked(board, "fits", choice, rival) if choice in ready else ("fits", said)
        if ahead < wait:
            said = f"{rival} {target} {at(latest[rival])} − {by} = {span(ahead)} {span(wait)}"
            return outranked(board, "too-long", choice, rival) if choice in ready else ("too-long", said)
        if choice == rival:
            return "fits", f"{rival} {at(end[rival])} {target} {by} {span(ahead)} {span(wait)}"
    if choice == target:
        assert end[right] <= start[target]
        return "fill", f"{right} {at(start[right])} {at(end[right])} {gap}"
    if end[choice] <= start[target]:
        return outranked(board, "fill", choice, right)
    if right == target and choice not in ready:
        return outranked(board, "urgent", choice, right)
    return "fill", f"{choice} {at(end[choice])} {gap}"


def check_task_step(step, method, board, kind, right, terms):
    names = [terms.instance.names[option] if option != "open" else None for option in step.options]
    assert names == [*(name for name in board.tasks.names if name in board.available), None]
    budget = span(board.budget) if method == "mpels-iit" else ""
    assert facts(told.question(step, terms)[0]) == facts(f"P{board.first_free + 1} {at(board.now)} {budget}")
    for option, name in zip(step.options, names, strict=True):
        if name and method != "spels-iit":
            verb = "Wait for" if board.start[name] > board.now else "Start"
            assert told.option_label(step, option, terms) == f"{verb} {name}"
        assert step.is_right(option) == (name == right)
        if name != right:
            mistake = explain_mistake(step, option, terms)
            assert (mistake.line, facts(mistake.numbers)) == broken_line(method, board, kind, right, name)
            assert right is None or right not in facts(mistake.hint).split()
            usable = [other for other in CHOOSERS if other != "mpels-iit" or board.budget >= 0]
            agreeing = [TITLES[other] for other in usable if CHOOSERS[other](board)[1] == name]
            said = other_method(step, option, terms)
            assert any(title in said for title in agreeing) if agreeing else not said
            yield step.slip(option)


def check_processor_step(step, board, task, row, terms):
    free, latest = board.free_at, board.tasks.latest[task]
    for option in step.options:
        assert step.is_right(option) == (option == row)
        if option != row:
            chosen, right = f"P{option + 1}", f"P{row + 1}"
            if free[option] > latest:
                said = f"{chosen} {at(free[option])} {task} {at(latest)}"
            elif free[option] == free[row]:
                said = f"{chosen} {right} {at(free[row])} {right}"
            else:
                said = f"{chosen} {at(free[option])} {right} {at(free[row])} {at(latest)}"
            assert facts(explain_mistake(step, option, terms).numbers) == said
            assert bool(other_method(step, option, terms)) == (option == board.first_free)
            yield step.slip(option)


def test_every_choice_in_a_heuristic_is_marked_and_explained_by_its_definition():
    seen = Counter()
    for method, choose in CHOOSERS.items():
        for instance in (NO_TIME_TO_WAIT, *with_work(100 if method == "mpels-iit" else 30)):
            few, terms = lower_bound(instance).lb1, Terms(instance)  # so that idle time can run out
            steps = iter(Practice(method, run_heuristic(instance, method, processors=few)).steps)
            for board, kind, task, row, _ in steps_of(instance, choose, processors=few):
                seen.update((method, slip) for slip in check_task_step(next(steps), method, board, kind, task, terms))
                if method == "spels-iit" and task and board.free_at[1:]:
                    seen.update((method, slip) for slip in check_processor_step(next(steps), board, task, row, terms))
            assert next(steps, None) is None
    assert {slip for _, slip in seen} == set(Slip)
    assert all(seen[method, Slip.TIE] for method in CHOOSERS)


def forced(board, start, end):
    """Lemma 5's formula, which also has a value where a task is late already."""
    tasks = board.tasks
    limits = (
        (tasks.duration[name], end - start, board.end[name] - start, end - tasks.latest[name]) for name in board.left
    )
    return sum(max(0, min(limit)) for limit in limits)


def true_rules(board, task, delayed):
    after, latest = board.then(task), board.tasks.latest
    missed = after.left[0] if after.left and after.late(after.left[0]) > 0 else None
    intervals = combinations(range(after.now, board.tasks.horizon + 1), 2)
    holds = {
        "definition-2": board.start[task] - board.now > board.budget,
        "lemma-2": missed,
        "lemma-3": any(board.end[task] > latest[other] for other in delayed if other != task),
        "lemma-4": missed and board.then(missed).late(task) > 0,
        "lemma-5": any(forced(after, *each) > after.free(*each) for each in intervals)
        if missed
        else after.overloaded(),
    }
    return {rule for rule in holds if holds[rule]}, missed


def why_not(rule, board, task, delayed, missed, said):
    """The facts that show that `rule` does not apply."""
    after, latest = board.then(task), board.tasks.latest
    if rule == "definition-2":
        return f"{task} {span(board.start[task] - board.now)} {span(board.budget)}"
    if rule == "lemma-3":
        late = min((other for other in delayed if other != task), key=latest.get, default=None)
        return f"{task} {at(board.end[task])} {late} {at(latest[late])}" if late else task * bool(delayed)
    if rule == "lemma-4" and missed:
        return f"{missed} {task} {at(board.then(missed).start[task])} {at(latest[task])}"
    if not after.left:
        return ""
    if rule != "lemma-5":
        return f"{at(after.now)} {after.left[0]} {at(latest[after.left[0]])}"
    intervals = [each for each in combinations(range(after.now, board.tasks.horizon + 1), 2) if forced(after, *each)]
    if not intervals:
        return ""
    spare = {each: after.free(*each) - forced(after, *each) for each in intervals}
    start, end = map(int, re.findall(r"00:(\d\d)", said))
    assert spare[start, end] == min(spare.values())
    return f"{at(start)} {at(end)} {span(forced(after, start, end))} {span(after.free(start, end))}"


@pytest.mark.parametrize("without", [[], ["lemma-5"]])
def test_any_rule_that_applies_to_a_node_is_right_and_no_other(without):
    rules, seen = choose_rules(without), Counter()
    for instance in with_work(30):
        processors, terms, delayed = lower_bound(instance).value, Terms(instance), {}
        for step in Practice("search", search(instance, processors, rules=rules, node_limit=12)).steps:
            *path, task = (instance.names[placement.task] for placement in (*step.path, step.child))
            board, late = Board.after(instance, processors, path), delayed.setdefault(tuple(path), [])
            true, missed = true_rules(board, task, late)
            true &= rules
            assert {option for option in step.options if step.is_right(option)} == (true or {"survives"})
            tried = f"{task} P{board.first_free + 1} {at(board.start[task])} {at(board.end[task])} {span(board.budget)}"
            asked = facts(told.question(step, terms)[0])
            assert (asked.startswith(tried), asked.removeprefix(tried).split()[1::2]) == (True, late)
            for rule in rules - true:
                mistake = explain_mistake(step, rule, terms)
                assert mistake.line == rule
                assert facts(mistake.numbers) == why_not(rule, board, task, late, missed, mistake.numbers)
            if true:
                after = board.then(task)
                placed = {instance.names.index(name): start for name, start in after.starts.items()}
                assert not can_complete(instance, processors, placed, after.free_at)
                assert explain_mistake(step, "survives", terms).line in true
            if overload := step.applying.get("lemma-5"):
                interval = overload.start, overload.end
                assert (overload.work, overload.free) == (forced(after, *interval), after.free(*interval))
            if missed and missed not in late and true.isdisjoint({"definition-2", "lemma-3"}):
                late.append(missed)
            seen.update([*true, len(true)])
    assert set(seen) >= {0, 1, 2, *(rules - {"lemma-4"} if "lemma-5" in rules else rules)}


@pytest.mark.parametrize("method", METHODS)
def test_a_hint_comes_first_and_the_next_tasks_call_for_what_was_missed(method):
    for skill in SKILLS[method]:
        practice = find_practice(method, [skill], 1, False, 6, Control())
        terms, moves, slipped = Terms(practice.instance), [], []
        for number, step in enumerate(practice.steps, 1):
            wrong = [option for option in step.options if not step.is_right(option)]
            telling = [option for option in wrong if skill == step.skill_missed(option)]
            if telling and not slipped:
                slipped, mistake = [number], explain_mistake(step, telling[0], terms)
                hint = told.feedback(PracticeAttempt(practice, [*moves, telling[0]]), terms)
                assert (hint.text.endswith(mistake.hint), hint.line) == (True, "")
                other = next((option for option in wrong if option != telling[0]), None)
                if other is not None:
                    second = told.feedback(PracticeAttempt(practice, [*moves, other, telling[0]]), terms)
                    (line,) = (line for line in told.method_of(practice, terms).lines if line.key == mistake.line)
                    assert (line.text in second.lead, mistake.numbers in second.text) == (True, True)
                moves.append(telling[0])
                assert mistake.numbers in told.feedback(PracticeAttempt(practice, [*moves, step.answer]), terms).text
            moves += [step.answer, GO_ON]
        attempt = PracticeAttempt(practice, moves)
        assert (attempt.step, skill in practice.skills) == (None, True)
        if skill != "survives":  # who misses that has seen a rule, and practises that rule
            assert attempt.next_focus() == [skill]
            right = [number for number in range(1, len(practice.steps) + 1) if number not in slipped]
            lead, text, _ = told.summary(attempt, terms)
            assert facts(f"{lead} {text.partition('Practise')[0]}").split() == list(
                map(str, [len(right), number, *right])
            )


def test_moves_that_do_not_apply_are_left_out():
    practice = find_practice("mpels-nd", [], 1, False, 6, Control())
    first = practice.steps[0].answer
    assert PracticeAttempt(practice, [99, "lemma-2", "open", "open", GO_ON, first, first]).moves == ["open", first]
    assert find_practice("search", [], 1, False, 6, Control(stop=lambda: True)) is None

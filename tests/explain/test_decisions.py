"""The heuristics run again from their definitions, with what each step's sentence and bars must say."""

from collections import Counter

import pytest

from minproc import Instance, Task, lower_bound
from minproc.algorithms.heuristics import run_heuristic
from minproc.explain.decisions import explain_decision, explain_first_opening, explain_first_wait
from minproc.explain.terms import Terms
from minproc.player import comparison_payload
from minproc.studies.comparison import compare
from tests.support.oracle import MINUTES, Board, at, clocked_instances, facts, idle_by_tick, span
from tests.support.payloads import Reader

NO_TIME_TO_WAIT = Instance([Task("A", 2, 0, 2), Task("B", 2, 5, 7), Task("C", 2, 5, 7)], scale=MINUTES)


def delayed(board, task):
    return "delayed", None, None, f"{task} {at(board.tasks.latest[task])} {at(board.now)}"


def mpels_nd(board):
    """The kind of step, the task or None for one more processor, its processor, and the facts to tell."""
    start, row = min(board.start[task] for task in board.available), board.first_free
    task = next(task for task in board.available if board.start[task] == start)
    if board.late(task) > 0:
        return delayed(board, task)
    if start > board.now:
        return "release", task, row, f"P{row + 1} {at(board.now)} {at(start)} {task}"
    return "urgent", task, row, f"P{row + 1} {task} {at(start)} {at(board.tasks.latest[task])}"


def mpels_iit(board):
    wait = {task: board.start[task] - board.now for task in board.available}
    urgent = next((task for task in wait if wait[task] <= board.budget), None)
    if urgent is None:
        task = min(wait, key=wait.get)
        return "no idle", None, None, f"{task} {at(board.start[task])} {span(wait[task])} {span(board.budget)}"
    if board.late(urgent) > 0:
        return delayed(board, urgent)
    kind, task, said = _with_urgent(board, urgent, wait)
    if not (kind == "wait for rival" and passed_over(board, task, board.first_free)[0] == said.split()[5]):
        said += " ".join(["", *passed_over(board, task, board.first_free)])
    if (first := board.available[0]) != urgent:
        kind, said = "over budget", f"{said} {first} {at(board.start[first])} {span(board.budget)}"
    return kind, task, board.first_free, said


def _with_urgent(board, urgent, wait):
    latest, start, end, row = board.tasks.latest, board.start, board.end, f"P{board.first_free + 1}"
    by, waited = at(latest[urgent]), span(wait[urgent])
    if not wait[urgent]:
        return "urgent", urgent, f"{row} {urgent} {at(board.now)} {by}"
    rival = next((task for task in wait if not wait[task]), None)
    if rival and end[rival] <= latest[urgent]:
        return "fits", rival, f"{urgent} {at(start[urgent])} {row} {rival} {at(end[rival])} {urgent} {by}"
    if rival and wait[urgent] > latest[rival] - latest[urgent]:
        return "too long", rival, f"{row} {rival} {waited} {urgent} {at(latest[rival])} {by}"
    if filler := next((task for task in wait if end[task] <= start[urgent]), None):
        return "fill", filler, f"{urgent} {by} {at(start[urgent])} {filler} {row} {at(start[filler])} {at(end[filler])}"
    if rival:
        return "wait for rival", urgent, f"{row} {waited} {urgent} {by} {rival} {row} {at(end[rival])}"
    return "wait", urgent, f"{row} {waited} {urgent} {by}"


def spels_iit(board):
    task = board.available[0]
    if board.late(task) > 0:
        return delayed(board, task)
    latest = board.tasks.latest[task]
    row = board.free_at.index(max(time for time in board.free_at if time <= latest))
    start = board.then(task, row).starts[task]
    return (
        "last free",
        task,
        row,
        " ".join([f"{task} {at(latest)} P{row + 1} {task} {at(start)}", *passed_over(board, task, row)]),
    )


def passed_over(board, task, row):
    starts = {other: max(board.ready[other], board.free_at[row]) for other in board.available}
    return next(([other, at(start)] for other, start in starts.items() if start < starts[task]), [])


def steps_of(instance, choose, restart=False, processors=None):
    """Each step with the board before it, and the facts of its sentence."""
    board = Board.after(instance, processors or lower_bound(instance).value)
    while board.left:
        kind, task, row, said = choose(board)
        count = len(board.free_at) + 1
        ending = "" if task else count if restart else f"P{count}"
        yield board, kind, task, row, facts(f"{said} {ending}")
        if task:
            board = board.then(task, row)
        else:
            board = Board.after(instance, count) if restart else Board(board.tasks, [*board.free_at, 0], board.starts)


def with_work(seeds):
    return [instance for instance in clocked_instances(seeds) if instance.work]


@pytest.mark.parametrize(
    ("choose", "kinds"), [(mpels_nd, 3), (mpels_iit, 9), (spels_iit, 2)], ids=["mpels-nd", "mpels-iit", "spels-iit"]
)
def test_each_decision_is_the_definitions_and_is_told_truly(choose, kinds):
    seen = Counter()
    for instance in (NO_TIME_TO_WAIT, *with_work(100 if choose is mpels_iit else 25)):
        for restart in (False, True):
            name, few = choose.__name__.replace("_", "-"), lower_bound(instance).lb1  # so that idle time can run out
            run, terms = run_heuristic(instance, name, restart=restart, processors=few), Terms(instance)
            steps = list(steps_of(instance, choose, restart, few))
            sentences = [explain_decision(run, index, terms) for index in range(len(run.decisions))]
            assert list(map(facts, sentences)) == [said for *_, said in steps]
            waits, openings = [], []
            for sentence, (board, kind, task, row, _) in zip(sentences, steps, strict=True):
                seen[kind] += 1
                if sentence.startswith("No remaining task is ready"):
                    assert min(board.start[other] for other in board.available) > board.now
                waits += [sentence] if task and passed_over(board, task, row) else []
                openings += [] if task else [sentence]
            assert not waits or explain_first_wait(run, terms) == waits[0]
            assert not openings or explain_first_opening(run, terms) == openings[0]
            if not openings:
                break
    assert len(seen) == kinds, seen


@pytest.mark.parametrize("choose", [mpels_nd, mpels_iit, spels_iit])
def test_idle_time_that_comes_of_opening_late_is_blank(choose):
    seen = Counter()
    for instance in with_work(30):
        name, terms, steps = choose.__name__.replace("_", "-"), Terms(instance), list(steps_of(instance, choose))
        comparison = compare(instance, [name])
        schedule, reader = comparison.schedules[name], Reader(comparison_payload(comparison, terms))
        expected = idle_by_tick(instance, schedule, {task: len(board.free_at) for board, _, task, *_ in steps if task})
        drawn = [
            ((row, time), kind)
            for kind, row, start, end, *_ in reader.comparison(len(steps)).of("inserted")
            for time in range(start, end)
        ]
        assert sorted(drawn) == sorted(tick for tick in expected.items() if tick[1] == "inserted")
        # The flag stands where the processor is free from, and so before all of its tasks.
        opened = [
            [len(board.free_at), 0, said[0], step] for step, (board, _, task, _, said) in enumerate(steps) if not task
        ]
        stays = [(reader.drawn[mark], step) for mark, step, _ in reader.content["sides"][0]["marks"]]
        flags = [(mark, step) for mark, step in stays if mark.kind == "opened"]
        assert [[flag.row, flag.start, instance.names[flag.task], step] for flag, step in flags] == opened
        # What is public keeps its meaning: any idle time while a task is ready counts, whatever its cause.
        public = {(idle.processor, time) for idle in schedule.idle if idle.inserted for time in range(*idle[1:3])}
        assert public == {place for place, kind in idle_by_tick(instance, schedule).items() if kind == "inserted"}
        assert schedule.is_nondelay == (not public)
        seen.update(expected.values())
    assert seen["opened-late"]
    assert bool(seen["inserted"]) == (choose is not mpels_nd)

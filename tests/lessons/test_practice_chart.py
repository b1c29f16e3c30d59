"""The picture of each step of practice, against the tasks as given."""

import pytest

from minproc.explain.terms import Terms
from minproc.lessons.practice_chart import attempt_payload
from minproc.runtime.control import Control
from minproc.studies.practice import GO_ON, METHODS, PracticeAttempt, find_practice
from tests.support.oracle import Board, Tasks


def drawn(payload):
    """Each stretch in the picture as its row, start and end, and the lanes' labels. Lanes count down from -1."""
    content = payload.unpacked()
    sheet, first = content["sheet"], content["frame"]["firstWindow"]
    marks, labels = sheet["scenes"][content["picture"]["windows"]]
    stretches = ((sheet["rows"][mark], sheet["starts"][mark], sheet["ends"][mark]) for mark in marks)
    placed = {(row + first * (row < 0), start, end) for row, start, end in stretches if row is not None}
    return placed, [sheet["labels"][label] for label in labels]


@pytest.mark.parametrize("graph", [False, True])
@pytest.mark.parametrize("method", METHODS)
def test_each_task_keeps_its_lane_and_shows_its_window(method, graph):
    practice = find_practice(method, ["urgent", "lemma-5"], 1, graph, 8, Control())
    instance, moves = practice.instance, []
    tasks, terms = Tasks(instance), Terms(instance)
    for step in practice.steps:
        board, expected = Board(tasks, [0] * step.processors), set()
        for task, processor, *_ in step.path:
            board = board.then(name := tasks.names[task], processor)
            expected.add((processor, board.starts[name], board.starts[name] + tasks.duration[name]))
        if method == "search":
            name = tasks.names[step.child.task]
            expected.add((board.first_free, board.start[name], board.end[name]))
        stretches, labels = drawn(attempt_payload(PracticeAttempt(practice, moves), terms))
        for lane, (name, label) in enumerate(zip(tasks.names, labels, strict=True), 1):
            latest, duration = tasks.latest[name], tasks.duration[name]
            if name in board.starts:
                assert label == f"{name} is placed"
                continue
            if name in board.available:
                assert label == f"{name} ({duration}) start {board.ready[name]}–{latest}"
            else:
                assert set(label.split()[-1].split(",")) == set(tasks.given[name].predecessors) - set(board.starts)
            expected |= {(-lane, start, latest + duration) for start in (min(board.ready[name], latest), latest)}
        assert stretches == expected
        for choice in filter(step.is_right, step.options):  # whichever rule is named has its evidence drawn
            assert attempt_payload(PracticeAttempt(practice, [*moves, choice]), terms).unpacked()["picture"]
        moves += [step.answer, GO_ON]

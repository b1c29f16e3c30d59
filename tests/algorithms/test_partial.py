"""A partial schedule, as tasks are placed and taken back, against one that is worked out afresh."""

import random

from minproc import Instance, Task
from minproc.algorithms.partial import PartialSchedule, Placement
from minproc.algorithms.replay import Replay
from tests.support.instances import small_instance
from tests.support.oracle import Board


def assert_alike(state, board):
    names, latest = state.instance.names, board.tasks.latest
    assert (state.free_at, state.idle_budget) == (board.free_at, board.budget)
    available = [(names[task], state.earliest[task]) for task in state.available]
    assert available == [(name, board.ready[name]) for name in board.available]
    for limit in (2, len(names)):
        windows = [(names[task], *window) for task, *window in state.windows(limit)]
        assert windows == [(name, board.start[name], latest[name]) for name in board.left[:limit]]


def test_placing_and_undoing_keep_every_figure_true():
    dice = random.Random(0)
    chain = [Task("A", 2), Task("B", 0, predecessors="A"), Task("C", 1, predecessors="B"), Task("D", 3), Task("E", 3)]
    for instance in (*(small_instance(seed, 8) for seed in range(40)), *[Instance(chain, 9)] * 5):
        state, boards = Replay(instance, 2), [Board.after(instance, 2)]
        for _ in range(12):
            if state.left > 1 and dice.random() < 0.7:  # a finished schedule would have to be in time
                task, processor = dice.choice(state.available), dice.randrange(2)
                now = state.free_at[processor]
                state.advance(Placement(task, processor, max(state.earliest[task], now), now))
                boards.append(boards[-1].then(instance.names[task], processor))
            elif state.placements:
                state.retreat()
                boards.pop()
            assert_alike(state, boards[-1])
        assert_alike(Replay(instance, 2, state.placements), boards[-1])


def test_a_schedule_says_how_many_processors_each_task_could_choose_from():
    state = PartialSchedule(Instance([Task("A", 1), Task("B", 1)], deadline=2), 1)
    state.place(0, 0)
    state.place(1, 0)
    assert state.to_schedule().open_for == ()
    state.undo()
    state.open_processor()
    state.place(1, 1)
    assert state.to_schedule().open_for == (1, 2)

import math
import random
from collections import Counter

import pytest

from minproc import Instance, Schedule, ScheduleError, Task
from minproc.algorithms.heuristics import HEURISTICS, run_heuristic
from minproc.model.checker import violations
from tests.support.instances import small_instance
from tests.support.oracle import MINUTES

INSTANCE = Instance(
    (Task("A", 2, 1, 5), Task("gate", 0, predecessors=("A",)), Task("B", 2, predecessors=("gate",)), Task("C", 1)), 8
)


@pytest.mark.parametrize(
    ("starts", "assigned", "message"),
    [
        ((0, 3, 3, 5), (0, None, 0, 0), "'A' starts at 0, before its release"),
        ((4, 6, 6, 0), (0, None, 0, 0), "'A' ends at 6, after its deadline"),
        ((1, 3, 7, 0), (0, None, 0, 0), "'B' ends at 9, after the horizon"),
        ((1, 4, 3, 0), (0, None, 0, 0), "'B' starts at 3, before its predecessor 'gate'"),
        ((1, 2, 3, 0), (0, None, 0, 0), "'gate' starts at 2, before its predecessor 'A'"),
        ((1, 3, 3, 2), (0, None, 0, 0), "'A' and 'C' overlap on processor 1"),
        ((1, 3, 3, 0), (0, None, 1, 0), "'B' is on none of the 1 processors"),
        ((1, 3, 3, 0), (0, 0, 0, 0), "'gate' takes no time"),
        ((1, 3, 3), (0, None, 0), "each of the 4 tasks"),
    ],
)
def test_the_checker_rejects_each_kind_of_fault(starts, assigned, message):
    with pytest.raises(ScheduleError, match=message):
        Schedule(INSTANCE, 1, starts, assigned)


def test_idle_time_is_inserted_only_while_a_task_is_ready():
    assert Schedule(INSTANCE, 1, (1, 3, 3, 0), (0, None, 0, 0)).is_nondelay
    dawdling = Schedule(INSTANCE, 1, (1, 4, 4, 0), (0, None, 0, 0))
    assert dawdling.idle == ((0, 3, 4, 2), (0, 6, 8, None))
    assert (dawdling.is_nondelay, dawdling.utilisation) == (False, 5 / 8)


def test_idle_time_matches_a_count_tick_by_tick():
    inserted_ticks = 0
    for seed in range(150):
        instance = small_instance(seed)
        for name in HEURISTICS:
            schedule = run_heuristic(instance, name).schedule
            tasks = [task for task, duration in enumerate(instance.durations) if duration]
            ready = {
                task: max(
                    [instance.tasks[task].release, *(schedule.ends[before] for before in instance.predecessors[task])]
                )
                for task in tasks
            }
            expected = {
                (processor, tick): any(ready[task] <= tick < schedule.starts[task] for task in tasks)
                for processor in range(schedule.processors)
                for tick in range(instance.horizon)
                if not any(
                    schedule.assigned[task] == processor and schedule.starts[task] <= tick < schedule.ends[task]
                    for task in tasks
                )
            }
            assert {
                (idle.processor, tick): idle.inserted for idle in schedule.idle for tick in range(idle.start, idle.end)
            } == expected
            for idle in schedule.idle:
                assert (
                    not idle.inserted
                    or ready[idle.ready_task] <= idle.start < idle.end <= schedule.starts[idle.ready_task]
                )
            inserted_ticks += sum(expected.values())
    assert inserted_ticks > 100


def test_the_checker_accepts_just_the_schedules_that_keep_every_rule():
    verdicts = Counter()
    for seed in range(100):
        instance, rng = small_instance(seed), random.Random(seed)
        good = run_heuristic(instance, "mpels-nd").schedule
        for moved in range(len(instance)):
            starts = list(good.starts)
            starts[moved] += rng.choice([-2, -1, 1, 2])
            start_of = dict(zip(instance.tasks, starts, strict=True))
            end_of = {task.name: start + task.duration for task, start in start_of.items()}
            ticks = [
                (processor, tick)
                for (task, start), processor in zip(start_of.items(), good.assigned, strict=True)
                for tick in range(start, end_of[task.name])
            ]
            holds = len(set(ticks)) == len(ticks) and all(
                start >= max([task.release, *map(end_of.get, task.predecessors)])
                and end_of[task.name] <= min(instance.horizon, math.inf if task.deadline is None else task.deadline)
                for task, start in start_of.items()
            )
            assert (not violations(instance, good.processors, starts, good.assigned)) == holds, seed
            verdicts[holds] += 1
    assert min(verdicts[True], verdicts[False]) > 50


def test_a_checked_schedule_cannot_be_changed_through_its_arguments():
    starts, assigned = [1, 3, 3, 0], [0, None, 0, 0]
    schedule = Schedule(INSTANCE, 2, starts, assigned)
    starts[0] = assigned[0] = 9
    assert (schedule.starts, schedule.assigned) == ((1, 3, 3, 0), (0, None, 0, 0))
    assert schedule.tasks_by_processor() == {0: [3, 0, 2], None: [1]}


def test_no_processors_are_not_busy():
    assert Schedule(Instance([Task("A", 0)]), 0, (0,), (None,)).utilisation == 0


def test_rows_have_clock_times_and_labels_where_the_tasks_do():
    instance = Instance([Task("A", 2), Task("B", 1, label="\u05d0")], scale=MINUTES)
    row = {"task": "B", "processor": 2, "start": 1, "end": 2}
    clocked = row | {"start_clock": "00:01", "end_clock": "00:02", "label": "\u05d0"}
    assert Schedule(instance, 2, (0, 1), (0, 1)).rows()[1] == clocked
    assert Schedule(Instance([Task("A", 2), Task("B", 1)]), 2, (0, 1), (0, 1)).rows()[1] == row

from collections import Counter
from itertools import count

from benchmarks.lifelike import scaled
from minproc import Instance, Schedule, Task, generate, solve
from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.nondelay.waits import explained_waits, without_needless_waits
from minproc.model.usage import idle_stretches
from minproc.runtime.control import Control
from tests.support.nondelay import first_late_if_started, tempting_instance, waits_of


def lazy_schedule(instance):
    """Every task at its latest start, on a processor of its own."""
    assigned = [task if duration else None for task, duration in enumerate(instance.durations)]
    return Schedule(instance, len(instance), instance.latest, assigned)


def waits_with_a_purpose(schedule):
    return [
        (processor, end, (time, task, *late, schedule.instance.latest[late[0]]))
        for _, processor, time, end, task in sorted(idle_stretches(schedule), key=lambda stretch: stretch.start)
        if task is not None and (late := first_late_if_started(schedule, time, task))
    ]


def test_every_wait_that_is_left_has_its_purpose():
    seen = Counter()
    for seed in range(250):
        instance = tempting_instance(seed) if seed % 10 else generate("windows", 16, seed=seed, spread=15)
        given = run_heuristic(instance, "spels-iit").schedule
        tidy = without_needless_waits(given)
        assert tidy.processors == given.processors
        for schedule in (tidy, solve(instance).schedule):
            waits = waits_of(schedule)
            assert all(first_late_if_started(schedule, *wait) for wait in waits), seed
            seen["kept"] += bool(waits)
        for schedule in (given, tidy):
            assert explained_waits(schedule) == waits_with_a_purpose(schedule)
        seen["removed"] += any(not first_late_if_started(given, *wait) for wait in waits_of(given))
    assert min(seen.values()) > 30, seen


def test_with_processors_to_spare_no_wait_has_a_purpose():
    for seed in range(30):
        lazy = lazy_schedule(tempting_instance(seed))
        assert not explained_waits(lazy)
        assert without_needless_waits(lazy).starts == lazy.instance.earliest


def test_a_stop_leaves_the_schedule_as_it_is():
    lazy = lazy_schedule(tempting_instance(0))
    assert without_needless_waits(lazy, Control(stop=lambda: True)) is lazy


def test_a_task_of_no_length_is_no_reason_to_wait():
    instance = Instance([Task("Gate", 0), Task("A", 1, predecessors="Gate")], deadline=9)
    assert without_needless_waits(Schedule(instance, 1, (3, 3), (None, 0))).starts == (0, 0)


def test_the_size_of_the_times_changes_nothing():
    for instance in map(tempting_instance, range(10)):
        large, looks = lazy_schedule(scaled(instance, 10)), count()
        tidy = without_needless_waits(large, Control(stop=lambda looks=looks: next(looks) > 500))
        assert tidy.starts == large.instance.earliest


def test_a_purpose_follows_a_delay_along_arcs():
    schedule = run_heuristic(tempting_instance(1191), "spels-iit").schedule
    assert explained_waits(schedule) == waits_with_a_purpose(schedule)
    tidy = without_needless_waits(schedule)
    assert all(first_late_if_started(tidy, *wait) for wait in waits_of(tidy))

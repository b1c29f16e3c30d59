"""Brute-force answers about time, and instances that the cheap steps cannot settle."""

import random
from dataclasses import replace
from math import inf

from benchmarks.lifelike import scaled
from minproc.model import Instance, Task
from minproc.runtime.control import Control
from tests.support.instances import can_complete


def true_makespan(instance, processors):
    """None if the deadlines cannot be met."""
    last = max(task.release for task in instance.tasks) + instance.work
    if instance.deadline is not None:
        last = min(last, instance.deadline)
    if instance.has_deadlines and not can_complete(replace(instance, deadline=last), processors):
        return None
    times = range(instance.earliest_end, last + 1)
    return next((time for time in times if can_complete(replace(instance, deadline=time), processors)), None)


def least_by_orders(instance, processors, question):
    """The least "makespan" within the deadlines, or None; or the least "delay" of them all.

    It tries the tasks in every order of start, each on the first free processor, so large times cost it nothing.
    """
    overall = instance.horizon if question == "delay" else instance.deadline
    due = {task.name: min({task.deadline, overall} - {None}, default=inf) for task in instance.tasks}
    best = inf

    def extend(ends, free_at, now, value):
        nonlocal best
        if len(ends) == len(instance):
            best = value
        for task in instance.tasks:
            if task.name in ends or not all(name in ends for name in task.predecessors):
                continue
            start = max(task.release, free_at[0] if task.duration else 0, *map(ends.get, task.predecessors))
            end = start + task.duration
            reached = max(value, end - due[task.name] if question == "delay" else end)
            if reached >= best or (question == "makespan" and end > due[task.name]):
                return  # later, it could only end later
            if start >= now:
                extend(
                    ends | {task.name: end}, sorted([end, *free_at[1:]]) if task.duration else free_at, start, reached
                )

    extend({}, [0] * processors, 0, 0)
    return None if best == inf else best


def staged(seed):
    """Two or three stages, sometimes with a release time, a deadline or a task of no duration."""
    rng, tasks, before = random.Random(seed), [], ()
    for size in rng.choice([(3, 3), (3, 1, 3), (4, 2)]):
        names = tuple(f"t{len(tasks) + number}" for number in range(size))
        tasks += [Task(name, rng.randint(0, 4), rng.choice([0, 0, 0, 0, 3]), None, before) for name in names]
        before = names
    loose = Instance(tasks)
    if rng.random() < 0.3:
        tasks[2] = replace(tasks[2], deadline=loose.earliest[2] + tasks[2].duration + 1)
    return Instance(tasks, loose.horizon + rng.randint(1, 4))


def packing(tasks, seed=0):
    """Independent tasks with long, unrelated durations: from 40 up, no optimum can be proven in a test."""
    rng = random.Random(seed)
    return Instance(tuple(Task(f"t{number}", rng.randint(10**9, 2 * 10**9)) for number in range(tasks)))


def undecided(tasks):
    """No time to spare on 7 processors: whether they suffice cannot be settled in a test."""
    instance = packing(tasks)
    return replace(instance, deadline=-(-instance.work // 7))


def stretched(instance, factor):
    """Every time multiplied, and a task of no duration that leaves the times no common divisor."""
    larger = scaled(instance, factor)
    return replace(larger, tasks=(*larger.tasks, Task("odd", 0, release=1)))


def stopping_at(stage, heard):
    """A control without a time limit that stops once it hears of `stage`."""
    return Control(stop=lambda: any(report.stage == stage for report in heard), progress=heard.append)


def leave_only(monkeypatch, gap, *kept):
    """Switch off the other steps, which settle nearly every small instance first."""
    monkeypatch.setattr("minproc.algorithms.best.least_time.MAX_TASKS_SEARCHED", 0)
    steps = {"answer_quickly", "_finish_bound", "_schedule_lists", "_add_up_stages", "_pack", "_level", "_ask_cp_sat"}
    for step in steps.difference(kept):
        monkeypatch.setattr(gap, step, lambda *_: None)


def leave_only_cp_sat(monkeypatch, gap, most_assigned):
    monkeypatch.setattr("minproc.algorithms.best.cpsat.MAX_TASKS_ASSIGNED", most_assigned)
    monkeypatch.setattr("minproc.algorithms.best.reasons.prices_ready", lambda *_: False)
    monkeypatch.setattr("minproc.algorithms.best.reasons._SWEEPS", 0)
    leave_only(monkeypatch, gap, "_ask_cp_sat")


def skip_the_lp(monkeypatch):
    """Its first turn takes seconds on an instance that it cannot settle."""
    monkeypatch.setattr("minproc.algorithms.best.gap._LEADER_WEIGHT", 0)

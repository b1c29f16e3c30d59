"""Instances on which the quick steps fall short, and their true counts by brute force."""

import random
from functools import cache

from minproc import Instance, Task
from tests.support.instances import fewest_processors
from tests.support.nondelay import fewest_without_waiting


def graph_of_equals(seed, size=9):
    """Few different durations, so that many tasks differ only in their arcs; and little time to spare."""
    rng = random.Random(seed)
    durations, chance = rng.choice([(2,), (1, 2, 2), (2, 2, 3), (1, 2, 2, 2, 3)]), rng.choice([0.15, 0.25, 0.35])
    tasks = []
    for name in "abcdefghijkl"[:size]:
        before = [task.name for task in tasks if rng.random() < chance]
        tasks.append(Task(name, rng.choice(durations), predecessors=before))
    rng.shuffle(tasks)
    return Instance(tasks, Instance(tasks).horizon + rng.randint(0, 2))


@cache
def true_counts(instance):
    """The optimum and the best nondelay count."""
    return fewest_processors(instance), fewest_without_waiting(instance)

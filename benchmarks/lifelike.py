"""Seeded instances of any size, for tests and for measuring growth: long horizons, fine ticks, many processors."""

import random
from bisect import bisect_left
from dataclasses import replace

from minproc.model import Instance, Task


def mosaic(images: int, seed: int) -> Instance:
    """A workflow in ms like Montage: wide stages of similar tasks, joined by short serial ones."""
    rng = random.Random(seed)
    tasks: list[Task] = []

    def add(typical: int, spread: float, *before: str) -> str:
        tasks.append(Task(f"t{len(tasks)}", round(typical * rng.lognormvariate(0, spread)), 0, None, before))
        return tasks[-1].name

    projected = [add(3_000_000, 0.4) for _ in range(images)]
    overlaps = [add(500_000, 0.6, projected[at], projected[at - step]) for at in range(images) for step in (1, 7)]
    model = add(900_000, 0.1, add(400_000, 0.1, *overlaps))
    corrected = [add(1_500_000, 0.4, model, image) for image in projected]
    add(1_200_000, 0.1, *corrected)
    return Instance(tuple(tasks), name=f"mosaic {seed}")


def layers(size: int, seed: int) -> Instance:
    """An irregular workflow in ms: eight layers of uneven width, each task after up to three earlier ones."""
    rng = random.Random(seed)
    widths = [rng.uniform(0.3, 1.0) for _ in range(8)]
    levels = sorted(rng.choices(range(8), widths, k=size))
    tasks = []
    for task, level in enumerate(levels):
        above = range(bisect_left(levels, level - 1), bisect_left(levels, level))
        before = rng.sample(above, min(len(above), rng.randint(1, 3)))
        tasks.append(Task(str(task), rng.randint(200_000, 3_000_000), predecessors=tuple(map(str, before))))
    return Instance(tuple(tasks), name=f"layers {seed}")


def customers(count: int, seed: int, patience: int = 900) -> Instance:
    """Ten hours in seconds, with two rushes. Customers will wait from a third of `patience` to all of it."""
    rng = random.Random(seed)
    tasks = []
    for number in range(count):
        arrival = rng.choice([rng.uniform(0, 36_000), rng.gauss(14_400, 3_000), rng.gauss(30_600, 2_400)])
        release = round(arrival) % 36_000
        service = max(30, round(rng.lognormvariate(6, 0.6)))
        deadline = release + service + rng.randint(patience // 3, patience)
        tasks.append(Task(f"c{number}", service, release, deadline))
    return Instance(tuple(tasks), name=f"customers {seed}")


def scaled(instance: Instance, factor: int, jitter: int = 0) -> Instance:
    """Every time multiplied. Up to `jitter` ticks off each duration leave the times no common divisor."""
    rng = random.Random(0)
    tasks = (
        replace(
            task,
            duration=task.duration and task.duration * factor - rng.randint(0, jitter),
            release=task.release * factor,
            deadline=task.deadline and task.deadline * factor,
        )
        for task in instance.tasks
    )
    deadline = instance.horizon * factor if jitter else instance.deadline and instance.deadline * factor
    return replace(instance, tasks=tuple(tasks), deadline=deadline)

"""What a stranger would write to check prices, and instances that call for them."""

import random

from minproc import Instance, Task


def most_tick_by_tick(instance, prices):
    """The greatest total that one processor can collect inside the windows, repeating tasks if it likes."""
    tasks = list(zip(instance.durations, instance.earliest, instance.latest, prices, strict=True))
    best = [0]
    for end in range(1, instance.horizon + 1):
        ending = (
            best[end - time] + price for time, first, last, price in tasks if time and first <= end - time <= last
        )
        best.append(max([best[-1], *ending]))
    return best[-1]


def crowded_shift(seed, tasks=6):
    """Tasks that take a quarter of the shift or more. For an odd seed their windows differ a little."""
    rng, blur = random.Random(seed), seed % 2 * 2
    drawn = ((rng.randint(3, 8), rng.randint(0, blur), 12 - rng.randint(0, blur)) for _ in range(tasks))
    return Instance([Task(f"t{number}", *times) for number, times in enumerate(drawn)])


def least_paid_tick_by_tick(instance, tolls):
    """The least that any schedule pays, on any number of processors and with every arc, by trying all whole starts."""

    def cheapest(ends):
        if len(ends) == len(instance):
            return 0
        task = instance.order[len(ends)]
        duration = instance.durations[task]
        first = max([instance.earliest[task], *(ends[other] for other in instance.predecessors[task])])
        starts = range(first, instance.latest[task] + 1)
        costs = {start: sum(toll for time, toll in tolls if start < time <= start + duration) for start in starts}
        if not instance.successors[task]:
            return min(costs.values()) + cheapest(ends | {task: 0})
        return min(cost + cheapest(ends | {task: start + duration}) for start, cost in costs.items())

    return cheapest({})


def chains(seed, lanes=4):
    """Chains of two tasks with a little slack, which must dodge crowded moments together."""
    rng = random.Random(seed)
    tasks = []
    for lane in range(lanes):
        tasks.append(Task(f"a{lane}", rng.randint(1, 5), rng.randint(0, 2)))
        tasks.append(Task(f"b{lane}", rng.randint(1, 5), predecessors=(f"a{lane}",)))
    return Instance(tasks, Instance(tasks).horizon + rng.randint(0, 2))

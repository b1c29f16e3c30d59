"""A plan is the only evidence that a set of tasks fits, and no schedule checker sees those behind "minimal"."""

import numpy as np

from minproc import Instance, Task, generate
from minproc.algorithms.best.network import Network
from minproc.algorithms.why.placing import Placer
from minproc.runtime.control import Control
from tests.algorithms.why.answers import assert_plan_holds
from tests.support.why import roomy_instance

INSTANCES = [*map(roomy_instance, range(15)), *(generate("random", 14, seed=seed, density=0.3) for seed in range(10))]


def first_gaps(network, processors, order, backward):
    """Try every start for each task in turn. After each that is placed, narrow the others' windows along the arcs."""
    duration = network.duration.tolist()
    first, last = network.earliest.tolist(), (network.due - network.duration).tolist()
    arcs = [(before, task) for task in network.instance.order for before in network.instance.predecessors[task]]
    busy, placed = np.zeros(network.due.max(), int), set()
    for task in order:
        starts = [at for at in range(first[task], last[task] + 1) if all(busy[at : at + duration[task]] < processors)]
        if starts:
            first[task] = last[task] = start = max(starts) if backward else min(starts)
            busy[start : start + duration[task]] += 1
            placed.add(task)
        for before, after in arcs:
            first[after] = max(first[after], first[before] + duration[before])
        for before, after in reversed(arcs):
            last[before] = min(last[before], last[after] - duration[before])
    return last if backward else first, placed


def test_each_task_takes_the_first_gap_that_holds_it():
    dice = np.random.default_rng(0)
    for instance in INSTANCES:
        network = Network(instance)
        for processors, backward in ((1, False), (1, True), (2, False), (3, True)):
            tasks, priority = network.duration.nonzero()[0][1:], dice.random(network.size)
            plan = Placer(network, processors).in_order(tasks, priority, backward)
            expected = first_gaps(network, processors, sorted(tasks, key=priority.__getitem__), backward)
            assert (plan.starts.tolist(), set(plan.placed.nonzero()[0])) == expected


def test_a_task_that_is_delayed_twice_passes_both_delays_on():
    """X holds A up. That reaches D through S, and later by more through B, C and F."""
    before = {"A": "", "B": "A", "C": "B", "F": "C", "S": "A", "D": "SF", "E": "D"}
    tasks = [Task("X", 5), *(Task(name, 1, predecessors=tuple(names)) for name, names in before.items())]
    network = Network(Instance(tasks, deadline=20))
    assert Placer(network, 1).in_order(np.arange(2), np.arange(8)).starts.tolist() == [0, 5, 6, 7, 8, 6, 9, 10]


def test_no_delay_is_lost_where_there_are_more_arcs_than_tasks():
    middle = [Task(f"M{length}", length, predecessors="A") for length in range(1, 7)]
    last = [Task(f"L{number}", 1, predecessors=[task.name for task in middle]) for number in range(6)]
    aside = [Task("Y", 1, predecessors="M1"), Task("Z", 1, predecessors="Y")]
    network = Network(Instance([Task("X", 5), Task("A", 1), *middle, *last, *aside], deadline=30))
    starts = Placer(network, 1).in_order(np.arange(2), np.arange(network.size)).starts
    assert (starts[1:] == network.earliest[1:] + 5).all()


def test_the_local_search_keeps_a_true_plan_and_never_loses_weight():
    gains = 0
    for instance in INSTANCES:
        network = Network(instance)
        placer, weight = Placer(network, 2), network.duration.astype(float)
        first = placer.most_urgent_first(weight.nonzero()[0])
        plan = placer.improved(first, weight, 10, Control())
        assert_plan_holds(network, 2, plan)
        assert weight[plan.placed].sum() >= weight[first.placed].sum()
        assert placer.improved(first, weight, 10, Control(0)) is first
        gains += weight[plan.placed].sum() > weight[first.placed].sum()
    assert gains

"""The arrays and graph walks that the bounds rest on, against their definitions."""

import networkx as nx
import numpy as np

from benchmarks.lifelike import scaled
from minproc import Instance, Task, generate
from minproc.algorithms.best.network import Network
from tests.algorithms.best.answers import staged
from tests.support.instances import small_instance

INSTANCES = [
    Instance([Task("A", 0), Task("B", 0)]),
    *map(small_instance, range(40)),
    *(scaled(staged(seed), 3) for seed in range(6)),
    *(generate("series-parallel", 8, seed=seed) for seed in range(20)),
]


def closure(size, arcs):
    graph = nx.DiGraph(map(tuple, arcs))
    graph.add_nodes_from(range(size))
    return set(nx.transitive_closure_dag(graph).edges)


def precedes(instance):
    return closure(
        len(instance), [(other, task) for task, before in enumerate(instance.predecessors) for other in before]
    )


def test_stages_are_cut_wherever_all_tasks_so_far_precede_the_rest_and_nowhere_else():
    for instance in INSTANCES:
        order, arcs = instance.order, precedes(instance)
        cuts = [cut for cut in range(1, len(order)) if all((a, b) in arcs for a in order[:cut] for b in order[cut:])]
        stages = Network(instance).stages
        assert [stage.tasks for stage in stages] == ([part.tolist() for part in np.split(order, cuts)] if cuts else [])
        for tasks, inner in stages:
            assert (inner is None) == (len(tasks) == 1)
            if inner:
                assert inner.instance.durations == tuple(instance.durations[task] for task in tasks)
                inside = {(a, b) for a, b in arcs if a in tasks and b in tasks}
                assert {(tasks[a], tasks[b]) for a, b in precedes(inner.instance)} == inside


def test_windows_are_the_instances_and_drop_only_arcs_that_they_enforce():
    for instance in INSTANCES:
        network = Network(instance)
        ends = [latest + duration for latest, duration in zip(instance.latest, instance.durations, strict=True)]
        assert (network.due * network.unit).tolist() == ends
        deadlines = [min({task.deadline, instance.horizon} - {None}) // network.unit for task in instance.tasks]
        assert network.latest_ends(deadlines).tolist() == network.due.tolist()
        assert closure(len(instance), network.arcs.tolist()) == precedes(instance)
        needed = [[a, b] for a, b in network.arcs.tolist() if ends[a] > instance.earliest[b]]
        assert network.windows(network.due).arcs.tolist() == needed


def test_start_times_use_as_many_processors_as_tasks_run_at_once():
    for instance in INSTANCES:
        network = Network(instance)
        runs = list(zip(instance.earliest, instance.durations, strict=True))
        most = max(sum(start <= now < start + duration for start, duration in runs) for now in instance.earliest)
        assert network.processors_used(network.earliest) == most
        assert network.schedule(network.earliest, most, instance).starts == instance.earliest

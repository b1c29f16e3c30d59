from itertools import permutations

from minproc import Instance, Task
from minproc.algorithms.best.network import Network
from minproc.algorithms.why.sets import Dominance, bits_of, members
from tests.proven.cases import graph_of_equals
from tests.support.why import roomy_instance


def runs_inside(instance, arcs, hard, easy):
    """Wherever `hard` starts, `easy` has a start that lies inside it; and `easy` has no arc that `hard` has not."""
    room = instance.durations[hard] - instance.durations[easy]
    starts = range(instance.earliest[easy], instance.latest[easy] + 1)
    return arcs[easy] <= arcs[hard] and all(
        any(time <= start <= time + room for start in starts)
        for time in range(instance.earliest[hard], instance.latest[hard] + 1)
    )


def test_a_task_is_harder_exactly_if_the_other_can_always_run_inside_it():
    for instance in (make(seed) for seed in range(25) for make in (roomy_instance, graph_of_equals)):
        network = Network(instance)
        dominance, arcs = Dominance(network), [set() for _ in instance.tasks]
        for before, after in network.arcs.tolist():
            arcs[before].add(("before", after))
            arcs[after].add(("after", before))
        for hard, easy in permutations(range(len(instance)), 2):
            equal = runs_inside(instance, arcs, easy, hard)
            expected = runs_inside(instance, arcs, hard, easy) and (hard < easy or not equal)
            assert (hard in members(dominance.harder(easy))) == expected == (easy in members(dominance.easier(hard)))


def test_a_task_counts_among_those_harder_and_easier_than_itself():
    dominance = Dominance(Network(Instance([Task("A", 1), Task("B", 2)])))
    assert [dominance.harder(0), dominance.easier(0)] == [0b11, 0b01]


def test_sets_are_the_bits_of_numbers_of_any_size():
    for tasks in ([], [0], [7], [8], [0, 63, 64, 200]):
        assert members(bits_of(tasks)).tolist() == tasks

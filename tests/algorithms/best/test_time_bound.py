import random

import numpy as np
import pytest
from networkx import ancestors

from minproc import Instance, Task, generate, to_networkx
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.time_bound import _pigeonhole_load, earliest_starts, least_delay
from minproc.algorithms.bounds.interval import lower_bound
from minproc.runtime.control import Control
from tests.algorithms.best.answers import least_by_orders
from tests.support.instances import small_instance


def delay_in_ticks(instance, processors):
    network = Network(instance)
    return network.unit * least_delay(network.duration, network.earliest, network.due, processors, Control()).time


@pytest.mark.parametrize("processors", [1, 2, 3])
def test_no_smaller_delay_suffices(processors):
    delayed = 0
    for seed in range(200):
        instance = small_instance(seed)
        delay = delay_in_ticks(instance, processors)
        assert bool(delay) == (lower_bound(instance).lb2 > processors), seed
        if delay:
            delayed += 1
            assert 0 < delay <= least_by_orders(instance, processors, "delay"), seed
    assert delayed


def test_two_of_eleven_long_tasks_must_share_one_of_ten_processors():
    instance = Instance(tuple(Task(f"t{number}", 100 + number) for number in range(11)))
    assert instance.horizon + delay_in_ticks(instance, 10) == 100 + 101


def test_the_queues_of_successive_stages_add_up():
    first, second = (tuple(f"{stage}{number}" for number in range(4)) for stage in "ab")
    tasks = (
        *(Task(name, 3) for name in first),
        Task("join", 1, predecessors=first),
        *(Task(name, 5, predecessors=("join",)) for name in second),
        Task("end", 1, predecessors=second),
    )
    starts = earliest_starts(Network(Instance(tasks)), 2, Control())
    assert (starts[4], starts[-1]) == (6, 6 + 1 + 10)


def test_no_task_can_start_before_its_queue_allows():
    raised = 0
    for seed in range(60):
        instance = generate(("layered", "fork-join", "in-tree")[seed % 3], 7, seed=seed, min_duration=0, max_duration=4)
        network, processors = Network(instance), 1 + seed % 2
        starts, graph = earliest_starts(network, processors, Control()) * network.unit, to_networkx(instance)
        for task, start, unlimited in zip(instance.tasks, starts, instance.earliest, strict=True):
            assert start >= unlimited
            if start > unlimited:
                raised += 1
                ahead = Instance([one for one in instance.tasks if one.name in ancestors(graph, task.name)])
                assert start <= least_by_orders(ahead, processors, "makespan"), seed
    assert raised > 40


def test_no_sharing_of_whole_pieces_beats_the_pigeonhole_bound():
    for seed in range(100):
        rng, processors = random.Random(seed), 1 + seed % 3
        pieces = sorted((rng.randint(0, 9) for _ in range(rng.randint(1, 7))), reverse=True)
        least = least_by_orders(Instance([Task(str(n), time) for n, time in enumerate(pieces)]), processors, "makespan")
        shared_by_two = sum(pieces[processors - 1 : processors + 1])
        assert max(pieces[0], shared_by_two) <= _pigeonhole_load(np.array(pieces), processors) <= least, seed

import random
from dataclasses import replace
from math import ceil

import numpy as np
import pytest
from networkx import ancestors

from minproc import Instance, Task, generate, to_networkx
from minproc.algorithms.best.least_time import TimeGap, makespan_axis
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.time_bound import _pigeonhole_load, earliest_starts, least_delay
from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.bounds.proofs import plain_proof
from minproc.runtime.control import Control
from tests.algorithms.best.answers import least_by_orders
from tests.support.instances import small_instance

TWO_QUEUES = Instance(
    [
        *(Task(name, 3) for name in "abcd"),
        Task("join", 1, predecessors=tuple("abcd")),
        *(Task(name, 5, predecessors=("join",)) for name in "efgh"),
        Task("end", 1, predecessors=tuple("efgh")),
    ]
)


def delay_in_ticks(instance, processors):
    network = Network(instance)
    return network.unit * least_delay(network.duration, network.earliest, network.due, processors, Control()).time


@pytest.mark.parametrize("processors", [1, 2, 3])
def test_no_smaller_delay_suffices(processors):
    delayed = 0
    for seed in range(100):
        instance = small_instance(seed)
        delay = delay_in_ticks(instance, processors)
        assert bool(delay) == (lower_bound(instance).lb2 > processors), seed
        if delay:
            delayed += 1
            assert 0 < delay <= least_by_orders(instance, processors, "delay"), seed
    assert delayed


def test_a_long_task_counts_only_for_its_part_inside_the_interval():
    instance = Instance([Task("long", 20, 0, 20), Task("A", 2, 9, 11), Task("B", 1, 10, 11)])
    assert delay_in_ticks(instance, 2) == least_by_orders(instance, 2, "delay") == 1


def test_two_of_eleven_long_tasks_must_share_one_of_ten_processors():
    instance = Instance(tuple(Task(f"t{number}", 100 + number) for number in range(11)))
    assert instance.horizon + delay_in_ticks(instance, 10) == 100 + 101


def test_the_queues_of_successive_stages_add_up():
    starts = earliest_starts(Network(TWO_QUEUES), 2, Control())
    assert (starts[4], starts[-1]) == (6, 6 + 1 + 10)


def bounded(instance, processors):
    network = Network(instance)
    gap = TimeGap(network, makespan_axis(network), processors, Control())
    gap._finish_bound(Control())
    return gap


def test_a_bound_on_time_names_the_argument_behind_it():
    three = Instance([Task(name, 5, release=1) for name in "ABC"])
    queued_three = Instance([*TWO_QUEUES.tasks, *(Task(name, 5, predecessors=("end",)) for name in "ABC")])
    for instance, *expected in [(three, 11, "pigeonhole"), (TWO_QUEUES, 18, "stages"), (queued_three, 28, "stages")]:
        gap = bounded(instance, 2)
        assert [gap.lower, gap.reason.by] == expected


def test_queues_alone_bound_the_end_and_rule_out_every_time_if_they_miss_a_deadline(monkeypatch):
    monkeypatch.setattr(TimeGap, "_raise_bound", lambda *_: False)
    assert bounded(TWO_QUEUES, 2).lower == 18
    late = Instance([*TWO_QUEUES.tasks[:-1], replace(TWO_QUEUES.tasks[-1], deadline=17), Task("free", 1)])
    gap = bounded(late, 2)
    assert (gap.closed, gap.starts, gap.reason.by) == (True, None, "stages")


def test_the_interval_that_raised_a_bound_on_time_proves_it_with_no_more_sweeps():
    instance = Instance([Task("early", 3), *(Task(name, 6, release=30) for name in "ABCD")])
    gap = bounded(instance, 2)
    proof = plain_proof(instance, 3 * gap.lower, 2, hint=gap.reason.interval, sweeps=0)
    assert (proof.bound, proof.start, proof.end) == (42, 30, 39)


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
    for seed in range(60):
        rng, processors = random.Random(seed), 1 + seed % 3
        pieces = sorted((rng.randint(0, 9) for _ in range(rng.randint(1, 7))), reverse=True)
        least = least_by_orders(Instance([Task(str(n), time) for n, time in enumerate(pieces)]), processors, "makespan")
        shares = [
            ceil(sum(pieces[: k * processors + r][-r * (k + 1) :]) / r)
            for k in range(len(pieces))
            for r in range(1, processors + 1)
            if k * processors + r <= len(pieces)
        ]
        assert _pigeonhole_load(np.array(pieces), processors) == max(shares) <= least, seed

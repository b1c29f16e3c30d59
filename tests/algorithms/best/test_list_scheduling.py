import numpy as np
import pytest

from benchmarks.lifelike import customers, layers
from minproc.algorithms.best import network as network_module
from minproc.algorithms.best.list_scheduling import ListScheduler
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.passes import NONDELAY, SERIAL, run_pass
from minproc.algorithms.bounds.interval import lower_bound
from minproc.runtime.control import Control
from tests.support.instances import small_instance


def checked(network, starts, processors):
    """The schedule, with its deadlines put out of reach."""
    instance = network.instance
    return network.schedule(starts, processors, instance.postponed(instance.work + instance.horizon))


def random_pass(rule, network, processors, seed):
    priority = np.random.default_rng(seed).integers(20, size=network.size)
    return run_pass(rule, priority, processors, network.duration, network.earliest, network.forward)


@pytest.mark.parametrize("kernel", [NONDELAY, SERIAL], ids=["nondelay", "serial"])
def test_any_priorities_give_a_schedule_and_compiling_changes_nothing(kernel):
    for seed in range(300):
        network, processors = Network(small_instance(seed, most_tasks=14)), 1 + seed % 3
        starts = random_pass(kernel.plain, network, processors, seed)
        schedule = checked(network, starts, processors)
        assert schedule.is_nondelay or kernel is SERIAL
        assert starts.tolist() == random_pass(kernel.compiled(), network, processors, seed).tolist()


def test_a_serial_pass_in_order_of_start_delays_no_task():
    for seed in range(300):
        network = Network(small_instance(seed, most_tasks=14))
        slow = 2 * random_pass(NONDELAY.plain, network, 2, seed) + 1
        starts = run_pass(SERIAL.plain, slow, 2, network.duration, network.earliest, network.forward)
        assert (starts <= slow).all(), seed


def test_every_way_of_making_a_list_keeps_the_rules_and_the_best_never_worsens():
    network = Network(layers(60, seed=1))
    scheduler = ListScheduler(network, 3, network.due)
    scores = []
    for _ in range(20):
        scheduler.improve(1, Control())
        assert not scheduler.in_time
        assert checked(network, scheduler.best.starts, 3).processors == 3
        scores.append(scheduler.best.score)
    assert scores == sorted(scores, reverse=True)
    assert scores[-1] < scores[0]


def test_more_lists_reach_a_bound_that_the_first_misses():
    instance = customers(900, seed=10)
    network, bound = Network(instance), lower_bound(instance).value
    scheduler = ListScheduler(network, bound, network.due)
    scheduler.improve(1, Control())
    assert not scheduler.in_time
    scheduler.improve(2000, Control())
    assert network.schedule(scheduler.best.starts, bound, instance).processors == bound


def test_keeping_the_implied_arcs_changes_no_schedule(monkeypatch):
    instances = [small_instance(seed, most_tasks=14) for seed in range(50)]
    reduced = [random_pass(SERIAL.plain, Network(one), 2, 0).tolist() for one in instances]
    monkeypatch.setattr(network_module, "_MAX_ARCS_REDUCED", -1)
    assert [random_pass(SERIAL.plain, Network(one), 2, 0).tolist() for one in instances] == reduced

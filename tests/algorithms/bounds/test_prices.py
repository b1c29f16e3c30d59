import random
from itertools import combinations

import numpy as np
import pytest

from minproc import Instance, Task, generate
from minproc.algorithms.best.network import Network
from minproc.algorithms.bounds.covering import Covering, Pricing
from minproc.algorithms.bounds.prices import simple_prices, smallest_prices
from minproc.algorithms.bounds.routes import Kinds
from tests.support.proofs import most_tick_by_tick


def kinds_of(instance, factor=1):
    network = Network(instance)
    return Kinds(*(times * network.unit * factor for times in (network.duration, network.earliest, network.due)))


def shift(length, *durations):
    return Instance([Task(f"t{number}", duration) for number, duration in enumerate(durations)], deadline=length)


@pytest.mark.parametrize("size", [6, 20], ids=["plain", "compiled"])
@pytest.mark.parametrize("factor", [1, 10**12])
def test_the_richest_route_is_the_longest_path_over_time(size, factor):
    for seed in range(60):
        instance = generate("windows", size, seed=seed, spread=12)
        kinds = kinds_of(instance, factor)
        prices = np.random.default_rng(seed).integers(0, 9, len(kinds))
        most, route = kinds.best_route(prices, 1000)
        assert most == prices[list(route)].sum() == most_tick_by_tick(instance, kinds.by_task(prices))
        assert kinds.fitted(route) == route
        assert not most or kinds.best_route(prices, most - 1).total == most


@pytest.mark.parametrize("factor", [1, 10**12])
def test_the_richest_route_in_an_order_is_the_best_of_all_subsets(factor):
    for seed in range(60):
        kinds, rng = kinds_of(generate("windows", 7, seed=seed, spread=2, max_duration=3), factor), random.Random(seed)
        prices = np.array([rng.randint(0, 9) for _ in range(len(kinds))])
        order = np.array(rng.sample(range(len(kinds)), len(kinds)))
        items = np.repeat(order, kinds.demand[order]).tolist()
        subsets = (subset for size in range(8) for subset in combinations(items, size))
        total, route = kinds.best_route_in_order(prices, kinds.demand, order, 1000)
        assert total == prices[list(route)].sum()
        assert total == max(prices[list(subset)].sum() for subset in subsets if kinds.fitted(subset) == subset)
        assert kinds.fitted(route, kinds.demand.tolist()) == route


def test_long_tasks_are_counted_without_an_lp():
    kinds = kinds_of(shift(100, *range(34, 41), 5, 6))
    assert kinds.by_task(simple_prices(kinds, 3)).tolist() == [1] * 7 + [0, 0]
    assert simple_prices(kinds, 4) is None


def test_fine_prices_give_way_to_the_simplest():
    kinds = kinds_of(shift(100, 5, 40, 41, 42, 70))
    assert smallest_prices(kinds, 2, np.array([11, 480, 490, 495, 1000])).tolist() == [0, 1, 1, 1, 2]


def test_an_lp_that_fails_proves_no_more_than_the_work(monkeypatch):
    kinds = kinds_of(shift(100, *range(34, 41)))
    working = Pricing(kinds, ())
    list(working.steps(0, 7))
    monkeypatch.setattr(Covering, "solve", lambda _: False)
    failing = Pricing(kinds, ())
    before = failing.prices.tolist()
    list(failing.steps(0, 7))
    assert working.bound == 4
    assert failing.prices.tolist() == before

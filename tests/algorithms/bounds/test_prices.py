import random
from collections import Counter
from itertools import combinations
from math import ceil, gcd

import numpy as np
import pytest

from minproc import Instance, Task, generate
from minproc.algorithms.best.network import Network
from minproc.algorithms.bounds.covering import Covering, Pricing
from minproc.algorithms.bounds.prices import (
    _by_duration,
    most_if_refuted,
    perceptron_prices,
    simple_prices,
    smallest_prices,
)
from minproc.algorithms.bounds.routes import Kinds
from minproc.model.proof_checker import MAX_STEPS
from tests.algorithms.best.answers import least_by_orders
from tests.support.proofs import crowded_shift, most_tick_by_tick

IN_A_ROW = Instance([Task(f"t{time}", 1, time, time + 1) for time in range(8)])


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


def test_a_route_may_set_a_record_at_every_tick():
    kinds = kinds_of(IN_A_ROW)
    prices = 3 ** np.arange(8)
    assert kinds.best_route(prices, 10**6) == (prices.sum(), tuple(range(8)))


@pytest.mark.parametrize(("limit", "max_nodes"), [(3, 1000), (2, 10), (1000, 5)])
def test_a_route_in_an_order_is_a_route_however_little_room_its_search_has(monkeypatch, limit, max_nodes):
    monkeypatch.setattr("minproc.algorithms.bounds.routes._MAX_NODES", max_nodes)
    for rng in map(np.random.default_rng, range(140)):
        size = rng.integers(3, 14)
        duration, opens = rng.integers(1, 6, size), rng.integers(0, rng.integers(1, 20), size)
        kinds = Kinds(duration, opens, opens + duration + rng.integers(0, 25, size))
        prices = kinds.duration * rng.integers(1, 3) + rng.integers(0, 2, len(kinds))
        total, route = kinds.best_route_in_order(prices, kinds.demand, rng.permutation(len(kinds)), limit)
        assert 0 < total == prices[list(route)].sum()
        assert kinds.fitted(route, kinds.demand.tolist()) == route


def refutes(instance, prices, processors):
    return sum(prices) > processors * most_tick_by_tick(instance, prices)


def test_prices_refute_just_the_counts_that_cannot_collect_them():
    for seed in range(30):
        instance = crowded_shift(seed)
        kinds = kinds_of(instance)
        prices = np.random.default_rng(seed).integers(0, 4, len(kinds))
        most = most_tick_by_tick(instance, kinds.by_task(prices))
        for processors in (1, 2, 3):
            refuted = refutes(instance, kinds.by_task(prices), processors)
            assert most_if_refuted(kinds, prices, processors) == (most if refuted else None)


def test_prices_too_fine_for_the_checker_refute_nothing():
    three = shift(3, 2, 2, 2)
    assert most_if_refuted(kinds_of(three), np.array([MAX_STEPS + 1]), 2) == MAX_STEPS + 1
    assert most_if_refuted(kinds_of(three, MAX_STEPS), np.array([MAX_STEPS]), 2) == MAX_STEPS
    assert most_if_refuted(kinds_of(three, MAX_STEPS), np.array([MAX_STEPS + 1]), 2) is None


def test_every_way_to_find_prices_proves_its_claim_and_they_shrink_to_small_ones():
    found = Counter()
    for seed in range(20):
        instance = crowded_shift(seed)
        kinds = kinds_of(instance)
        fewest = next(count for count in range(1, 7) if least_by_orders(instance, count, "delay") == 0)
        pricing = Pricing(kinds, ())
        list(pricing.steps(0, fewest + 1))
        assert pricing.bound == fewest == ceil(pricing.covering.value - 1e-6)
        assert refutes(instance, kinds.by_task(pricing.prices), fewest - 1)
        for method in (simple_prices, perceptron_prices):
            assert method(kinds, fewest) is None
            if (prices := method(kinds, fewest - 1)) is not None:
                found[method] += 1
                assert refutes(instance, kinds.by_task(prices), fewest - 1)
        small = smallest_prices(kinds, fewest - 1, pricing.prices)
        assert refutes(instance, kinds.by_task(small), fewest - 1)
        assert (small.min() >= 0, small.max() <= 8, gcd(*small)) == (True, True, 1)
    assert found[simple_prices] > 12
    assert found[perceptron_prices] > 17


def test_a_route_is_fitted_to_the_tasks_that_are_left():
    assert kinds_of(shift(9, 1, 1, 1, 2)).fitted((0, 1, 0, 1, 0), [2, 1]) == (0, 1, 0)


def test_long_tasks_are_counted_without_an_lp():
    kinds = kinds_of(shift(100, *range(34, 41), 5, 6))
    assert kinds.by_task(simple_prices(kinds, 3)).tolist() == [1] * 7 + [0, 0]
    assert simple_prices(kinds, 4) is None


def test_fine_prices_give_way_to_the_simplest():
    kinds = kinds_of(shift(100, 5, 40, 41, 42, 70))
    assert smallest_prices(kinds, 2, np.array([11, 480, 490, 495, 1000])).tolist() == [0, 1, 1, 1, 2]


def test_prices_shrink_even_where_no_rule_of_thumb_helps(monkeypatch):
    monkeypatch.setattr("minproc.algorithms.bounds.prices.simple_prices", lambda *_: None)
    kinds = kinds_of(shift(100, 5, 40, 41, 42, 70))
    assert smallest_prices(kinds, 2, np.array([11, 480, 490, 495, 1000])).tolist() == [0, 1, 1, 1, 2]


def test_no_rule_of_thumb_gives_a_price_below_zero():
    for seed in range(10):
        assert all(prices.min() >= 0 for prices in _by_duration(kinds_of(crowded_shift(seed))))


@pytest.mark.parametrize("share", [0, 1])
def test_prices_of_nothing_or_too_high_to_add_up_raise_no_bound(share):
    pricing = Pricing(kinds_of(IN_A_ROW), ())
    pricing._try(np.full(8, share))
    assert pricing.bound == 1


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

"""Whole prices that rule out a number of processors, and the simplest prices that do."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import product

import numpy as np

from minproc.algorithms.bounds.routes import Kinds
from minproc.model.proof_checker import MAX_STEPS

_MAX_SHARING = 8  # rules of thumb are tried for up to this many tasks on a processor
_TOP_PRICES = (*range(1, 13), 15, 20, 25, 30, 40, 50, 75, 100, 200, 500, 1_000, 2_000, 5_000, 10_000)
_ROUNDINGS = (0.5, 0.01, 0.25, 0.75)  # added to scaled prices before they are rounded down
_MAX_KINDS_THINNED = 40
_PERCEPTRON_STEPS = 150


def most_if_refuted(kinds: Kinds, prices: np.ndarray, processors: int) -> int | None:
    """The most that one processor collects, if so many of them cannot collect all the prices."""
    limit = (int(prices @ kinds.demand) - 1) // processors
    if kinds.span > MAX_STEPS:  # the checker would refuse more
        limit = min(limit, MAX_STEPS)
    if limit < prices.max():
        return None
    most = kinds.best_route(prices, limit).total
    return most if most <= limit else None


def simple_prices(kinds: Kinds, processors: int) -> np.ndarray | None:
    """Prices by duration alone that rule out `processors`, if a rule of thumb finds any. It needs no LP."""
    return next((prices for prices in _by_duration(kinds) if most_if_refuted(kinds, prices, processors)), None)


def perceptron_prices(kinds: Kinds, processors: int) -> np.ndarray | None:
    """The perceptron rule: raise every price, and cut those on the best route, until that route collects too little.

    On a few tasks it does the LP's work sooner than OR-Tools loads.
    """
    prices = kinds.demand
    for _ in range(_PERCEPTRON_STEPS):
        total = int(prices @ kinds.demand)
        most, route = kinds.best_route(prices, total)
        if processors * most < total:
            return prices
        taken = np.bincount(np.array(route, dtype=np.int64), minlength=len(kinds))
        prices = np.maximum(0, prices + kinds.demand - processors * taken)
    return None


def smallest_prices(kinds: Kinds, processors: int, known: np.ndarray) -> np.ndarray:
    """Prices that rule out `processors` as `known` does, with as low a top price as can be found."""
    simple = simple_prices(kinds, processors)
    best = known if simple is None or simple.max() > known.max() else simple
    for top, up in product(_TOP_PRICES, _ROUNDINGS):
        if top >= best.max():
            break
        rounded = (known * top / known.max() + up).astype(np.int64)
        if most_if_refuted(kinds, rounded, processors):
            best = rounded
            break
    if best is not simple and np.count_nonzero(best) <= _MAX_KINDS_THINNED:
        for kind in np.flatnonzero(best):
            without = np.where(np.arange(len(kinds)) == kind, 0, best)
            if most_if_refuted(kinds, without, processors):
                best = without
    return best // np.gcd.reduce(best)


def _by_duration(kinds: Kinds) -> Iterator[np.ndarray]:
    """Dual feasible functions: 1 for each long task, then 1 for each time that some length goes into a task."""
    duration, lengths = kinds.duration, np.unique(kinds.duration).tolist()
    shortest = []
    for most in range(1, _MAX_SHARING + 1):

        def few_enough(length: int, most: int = most) -> bool:
            return kinds.best_route((duration >= length).astype(np.int64), most).total <= most

        if (index := bisect_left(lengths, True, key=few_enough)) < len(lengths):
            shortest.append(lengths[index])
            yield (duration >= lengths[index]).astype(np.int64)
        if not index:
            break
    for length in shortest:
        yield duration // length
        # A task that takes over half the time is worth all that it leaves no room for.
        crowded_out = kinds.span // length - (kinds.span - duration) // length
        yield np.where(2 * duration > kinds.span, crowded_out, duration // length)

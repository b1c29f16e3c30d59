"""A diving heuristic on the covering LP: fix its heaviest routes, solve for the tasks that are left, and so on.

Arcs are ignored. Unlike the routes behind a bound, these never hold a task more often than it is needed.
"""

from collections.abc import Generator, Iterable, Iterator

import numpy as np

from minproc.algorithms.bounds.covering import TOLERANCE, Covering, resolution
from minproc.algorithms.bounds.routes import Kinds, Route

_ROUTES_PER_SOLVE = 8
_ORDERS_TRIED = 3
_SMOOTHING = 0.5
_LONG_FIRST = 1.1  # a price of the duration to this power makes a greedy route prefer long tasks


class Diver:
    """Looks for routes that run every task. It is seeded, and keeps the routes that it has found useful."""

    def __init__(self, kinds: Kinds, routes: Iterable[Route] = (), seed: int = 0) -> None:
        self._kinds, self._whole = kinds, resolution(kinds)
        self._random = np.random.default_rng(seed)
        self.pool = list(routes)
        self._one_window = len(set(kinds.opens.tolist())) == 1 or len(set(kinds.closes.tolist())) == 1

    def greedy(self) -> Generator[None, None, list[Route]]:
        """Routes for all tasks with no LP: again and again the best among the tasks that are left."""
        kinds, routes = self._kinds, []
        for route in self._best_routes((kinds.duration / kinds.span) ** _LONG_FIRST, kinds.demand):
            routes.append(route)
            yield
        return routes

    def dive(self, processors: int, backtracks: int) -> Generator[None, None, list[Route] | None]:
        """At most this many routes for all tasks, or None after that many backtracks. A step is one solve of the LP."""
        fixed: list[Route] = []
        recent: list[Route] = []
        failures = 0
        while (demand := self._left_by(fixed)).any():
            left = demand.tolist()
            covering = Covering(demand, (self._kinds.fitted(route, left) for route in (*recent, *self.pool)))
            fits = yield from self._cover(covering, demand, processors - len(fixed))
            recent = covering.useful_routes()
            if not fixed:
                self.pool = recent
            if fits:
                fixed += self._heaviest(covering, left, processors - len(fixed), shaken=failures > 0)
                continue
            failures += 1
            if not fixed or failures > backtracks:
                return None
            # Undo the last choice, and some others, since any of them may be to blame.
            recent += fixed
            undone = self._random.integers(2, 6 + failures)
            fixed = [fixed[index] for index in sorted(self._random.permutation(len(fixed) - 1)[undone:])]
        return fixed

    def _left_by(self, routes: list[Route]) -> np.ndarray:
        taken = np.array([kind for route in routes for kind in route], dtype=np.int64)
        return self._kinds.demand - np.bincount(taken, minlength=len(self._kinds))

    def _cover(self, covering: Covering, demand: np.ndarray, processors: int) -> Generator[None, None, bool]:
        """Add routes until the LP needs no more than `processors`. Returns whether it came to that."""
        kinds = self._kinds
        centre = kinds.duration / kinds.span
        while processors > 0 and covering.solve():
            yield
            if covering.value <= processors + TOLERANCE:
                return True
            centre = _SMOOTHING * centre + (1 - _SMOOTHING) * covering.duals
            tries = (centre, *[covering.duals] * (1 if self._one_window else _ORDERS_TRIED))
            if not any(self._add_routes(covering, shares, demand) for shares in tries):
                break
        return False

    def _add_routes(self, covering: Covering, shares: np.ndarray, demand: np.ndarray) -> bool:
        added = 0
        for route in self._best_routes(shares, demand):
            if added == _ROUTES_PER_SOLVE or not covering.add_if_useful(route):
                break
            added += 1
        return added > 0

    def _best_routes(self, shares: np.ndarray, demand: np.ndarray) -> Iterator[Route]:
        prices, left, order = (shares * self._whole).astype(np.int64) + 1, demand.copy(), self._order()
        while left.any():
            route = self._kinds.best_route_in_order(prices, left, order, 4 * self._whole).route
            kinds, counts = np.unique(route, return_counts=True)
            times = (left[kinds] // counts).min()
            left[kinds] -= times * counts
            yield from [route] * times

    def _order(self) -> np.ndarray:
        """An order for the tasks of a route. With one release time or one deadline, it misses no route."""
        kinds = self._kinds
        if self._one_window:
            return np.lexsort((-kinds.duration, kinds.opens, kinds.closes))
        slack = kinds.closes - kinds.opens - kinds.duration
        lean = self._random.uniform(0.3, 1) * self._random.uniform(0.6, 1, len(kinds))
        return np.argsort(kinds.opens + kinds.duration / 2 + lean * slack, kind="stable")

    def _heaviest(self, covering: Covering, left: list[int], room: int, shaken: bool) -> list[Route]:
        """The routes that the LP uses whole, or else the one that it uses most."""
        weights = covering.weights
        chosen = [index for index, times in enumerate((weights + TOLERANCE).astype(int)) for _ in range(times)]
        if not chosen:
            chosen = [int(np.argmax(weights * self._random.uniform(0.5 if shaken else 1, 1, len(weights))))]
        routes = []
        for index in chosen[:room]:
            if route := self._kinds.fitted(covering.routes[index], left):
                routes.append(route)
                for kind in route:
                    left[kind] -= 1
        return routes

"""The covering LP: the fewest routes, fractions allowed, that run every task. Its duals are the best prices.

It is the LP of Gilmore and Gomory (Operations Research, 1961), solved by adding routes as the prices call for them.
Its floating point only suggests prices and routes; both are then worked out in whole numbers.
"""

from collections.abc import Iterable, Iterator
from math import ceil
from typing import Any

import numpy as np

from minproc.algorithms.bounds.routes import Kinds, Route
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small

MAX_KINDS = 1_000  # beyond this, one solve of the LP would hold up a stop
TOLERANCE = 1e-6
# Without preprocessing and scaling, the solver keeps its basis from one solve to the next.
_SETTINGS = f"use_preprocessing: false use_scaling: false max_time_in_seconds: {budgets.ONE_LP}"
# Wentges smoothing: duals swing wildly, so they are drawn towards the best prices so far while that finds a route.
_PULLS = (0.8, 0.4, 0)
_ROUTES_PER_SOLVE = 8
_SHORT_SPAN = 20_000


class Covering:
    """The LP over the routes added so far. After `solve` it has a `value`, `duals` and `weights`."""

    def __init__(self, demand: np.ndarray, routes: Iterable[Route]) -> None:
        from ortools.linear_solver import pywraplp

        self._needed = np.flatnonzero(demand)
        self.value, self.duals, self.weights = float("inf"), np.zeros(len(demand)), np.zeros(0)
        self._solver: Any = pywraplp.Solver.CreateSolver("GLOP")
        self._solver.SetSolverSpecificParametersAsString(_SETTINGS)
        self._rows = {kind: self._solver.Constraint(int(demand[kind]), np.inf) for kind in self._needed.tolist()}
        self._objective = self._solver.Objective()
        self._known: set[Route] = set()
        self.routes: list[Route] = []
        for route in routes:
            self.add(route)
        for kind in self._rows:
            self.add((kind,))

    def add(self, route: Route) -> bool:
        """Whether the route is new."""
        key = tuple(sorted(route))
        if not route or key in self._known:
            return False
        self._known.add(key)
        self.routes.append(route)
        weight = self._solver.NumVar(0, np.inf, "")
        self._objective.SetCoefficient(weight, 1)
        for kind in set(route):
            self._rows[kind].SetCoefficient(weight, route.count(kind))
        return True

    def solve(self) -> bool:
        """Whether the solver reached the optimum."""
        from ortools.linear_solver import linear_solver_pb2

        if self._solver.Solve() != self._solver.OPTIMAL:
            return False
        answer = linear_solver_pb2.MPSolutionResponse()
        self._solver.FillSolutionResponseProto(answer)
        self.value, self.weights = answer.objective_value, np.array(answer.variable_value)
        self.duals[self._needed] = np.clip(answer.dual_value, 0, 1)
        return True

    def add_if_useful(self, route: Route) -> bool:
        """Whether the route has a negative reduced cost and is new."""
        return self.duals[list(route)].sum() > 1 + TOLERANCE and self.add(route)

    def useful_routes(self) -> list[Route]:
        """The routes in use, and those closest to being of use."""
        duals = self.duals.tolist()
        worth = np.array([sum(map(duals.__getitem__, route)) for route in self.routes])
        worth[np.flatnonzero(self.weights > TOLERANCE)] += 1
        return [self.routes[index] for index in np.argsort(-worth, kind="stable")[: 3 * len(self._needed) + 50]]


def resolution(kinds: Kinds) -> int:
    """The whole price that stands for one processor. It caps the cost of a route where the span does not."""
    if is_small(kinds.tasks):
        return 2**10
    return 2**20 if kinds.span <= _SHORT_SPAN else 2**14


class Pricing:
    """Looks for prices that prove a bound on the processors. `bound` and its `prices` are the best so far."""

    def __init__(self, kinds: Kinds, routes: Iterable[Route]) -> None:
        self._kinds, self._whole = kinds, resolution(kinds)
        self.covering = Covering(kinds.demand, routes)
        self.bound, self.prices = 0, np.zeros(len(kinds), dtype=np.int64)
        self._ratio, self._centre = 0.0, np.zeros(len(kinds))
        self._try(kinds.duration / kinds.span)

    def steps(self, known: int, wanted: int) -> Iterator[None]:
        """Go on, one solve of the LP a step, until the bound is `wanted` or cannot pass `known` or rise at all."""
        covering = self.covering
        gained = True
        while gained and self.bound < wanted and covering.solve():
            can_rise = ceil(covering.value - TOLERANCE) > max(known, self.bound)
            gained = can_rise and any(self._try(pull * self._centre + (1 - pull) * covering.duals) for pull in _PULLS)
            yield
        yield  # the first prices may have sufficed, and the caller must hear of them too

    def _try(self, shares: np.ndarray) -> bool:
        """Take the bound that these prices prove. Returns whether they lead to a route that the LP gains from."""
        kinds, limit = self._kinds, 4 * self._whole
        prices = np.minimum((shares * self._whole + TOLERANCE).astype(np.int64), self._whole // kinds.repeats)
        most, route = kinds.best_route(prices, limit)
        total = int(prices @ kinds.demand)
        if 0 < most <= limit and total / most > self._ratio:
            self._ratio, self._centre = total / most, prices / most
            self.bound, self.prices = -(-total // most), prices.copy()
        gained = False
        for _ in range(_ROUTES_PER_SOLVE):
            if not self.covering.add_if_useful(route):
                break
            gained = True
            prices[list(route)] = 0  # routes with no task in common serve the LP best
            route = kinds.best_route(prices, limit).route
        return gained

"""The hand-off: the fewest tasks without which the rest fit on the processors."""

from heapq import heappop, heappush
from typing import Any

import numpy as np

from minproc.algorithms.best.cpsat import CpSatModel
from minproc.algorithms.why.capacity import fewest_to_exceed
from minproc.algorithms.why.feasibility import SubsetSolver
from minproc.algorithms.why.placing import PartialPlan
from minproc.algorithms.why.sets import bits_of, members
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control

_INITIAL_ROUNDS = 600
_UNCOMPILED_ROUNDS = 40
_GROWTH = 3
_LISTS = 8
_MAX_COEFFICIENTS = 60_000  # in the LP
_MAX_TASKS_WITH_DOMINANCE = 60  # dominance between tasks takes a constraint for each pair
_DUAL_SCALE = 2**40


class HandOff:
    """At least `lower` tasks must be handed off, and `plan` hands off `upper`."""

    def __init__(self, subsets: SubsetSolver, lower: int) -> None:
        self._subsets, self._busy = subsets, members(subsets.timed_tasks)
        self.plan = subsets.placer.most_urgent_first(self._busy)
        self._rounds = _UNCOMPILED_ROUNDS if is_small(subsets.network.size) else _INITIAL_ROUNDS
        self._seconds = budgets.FIRST_HAND_OFF
        shares, capacity = map(np.concatenate, zip(subsets.groups, subsets.intervals, strict=True))
        # Covering constraints: in each row, the shares of the tasks handed off must add up to its need at least.
        self._needs = shares.sum(axis=1) - capacity
        self._shares = np.minimum(shares, self._needs[:, None])
        self._counts = fewest_to_exceed(shares, self._needs - 1)
        self.lower = max(lower, int(self._counts.max(initial=0)))
        self._cuts: list[tuple[np.ndarray, int]] | None = None
        self._likeliest = [task for task in subsets.dominance.order.tolist() if subsets.timed_tasks >> task & 1]

    @property
    def upper(self) -> int:
        return len(self._busy) - int(self.plan.placed.sum())

    def close(self, control: Control) -> None:
        """Go on until the two meet or `control` stops."""
        subsets = self._subsets
        ones = (subsets.network.duration > 0).astype(float)
        self._try_likeliest_last(control)
        while self._is_open(control):
            turn = control.share(0.6)
            self.plan = subsets.placer.improved(self.plan, ones, self._rounds, turn, enough=self.lower)
            if self._cuts is None and self._is_open(control):
                self._surrogate_bound(control.share(0.5))
                self._try_likeliest_last(control)
            self._try_hardest(control.part(self._seconds))
            if self._is_open(control):
                self._ask_cp_sat(control.part(self._seconds))
            self._rounds, self._seconds = _GROWTH * self._rounds, _GROWTH * self._seconds

    def _is_open(self, control: Control) -> bool:
        return self.lower < self.upper and not control.should_stop()

    def _keep_if_better(self, plan: PartialPlan) -> None:
        if plan.placed.sum() > self.plan.placed.sum():
            self.plan = plan

    def _try_likeliest_last(self, control: Control) -> None:
        """Where many must go, lists that hold back the likeliest are a far better start than the most urgent first."""
        network = self._subsets.network
        latest = network.due - network.duration
        for count in np.unique(np.linspace(self.lower, self.upper, _LISTS, dtype=int)).tolist():
            if not self._is_open(control):
                return
            priority = latest.copy()
            priority[self._likeliest[:count]] = latest.max() + np.arange(count, 0, -1)
            self._keep_if_better(self._subsets.placer.in_order(self._busy, priority))

    def _surrogate_bound(self, control: Control) -> None:
        """Surrogate bound: add up the covering constraints, weighted by their LP duals.

        The LP takes in the most violated constraint, one at a time. The sum is in whole numbers, so it is exact.
        """
        from ortools.linear_solver import pywraplp

        self._cuts = []
        rows = list(zip(self._shares, self._needs.tolist(), strict=True))
        rows += zip(np.sign(self._shares), self._counts.tolist(), strict=True)
        if not rows:
            return
        scaled = np.array([shares / need for shares, need in rows])
        solver = pywraplp.Solver.CreateSolver("GLOP")
        handed = [solver.NumVar(0, 1, "") for _ in range(scaled.shape[1])]
        solver.Minimize(solver.Sum(handed))
        added, values, duals = dict[int, Any](), np.zeros(len(handed)), {}
        while (covered := scaled @ values).min() < 1 - 1e-6 and not control.should_stop():
            if (row := int(covered.argmin())) in added or np.count_nonzero(scaled[list(added)]) > _MAX_COEFFICIENTS:
                break
            added[row] = solver.Constraint(1, solver.infinity())
            for task in scaled[row].nonzero()[0]:
                added[row].SetCoefficient(handed[task], scaled[row, task])
            if solver.Solve() != solver.OPTIMAL:
                break
            values = np.array([variable.solution_value() for variable in handed])
            duals = {row: constraint.dual_value() for row, constraint in added.items()}
        self._cuts = [rows[row] for row in added]
        greatest = max(need for _, need in rows)
        weights = {row: max(0, int(dual * _DUAL_SCALE)) * greatest // rows[row][1] for row, dual in duals.items()}
        if need := sum(weight * rows[row][1] for row, weight in weights.items()):
            shares = sum(weight * rows[row][0].astype(object) for row, weight in weights.items())
            self.lower = max(self.lower, int((np.sort(shares)[::-1].cumsum() < need).sum()) + 1)
            self._likeliest.sort(key=lambda task: -round(float(values[task]), 6))

    def _try_hardest(self, control: Control) -> None:
        """Hand off the likeliest tasks. Where they are harder than all the rest, as in one shift, no others can do."""
        subsets, order = self._subsets, self._subsets.dominance.order[: len(self._busy)].tolist()
        while self._is_open(control):
            hardest = order[: self.lower]
            rest = subsets.timed_tasks & ~bits_of(hardest)
            dominates = not any(rest & ~subsets.dominance.easier(task) for task in hardest)
            if not dominates:
                rest = subsets.timed_tasks & ~bits_of(self._likeliest[: self.lower])
            outcome = subsets.decide(rest, control)
            if outcome == "feasible":
                self._keep_if_better(subsets.plan)
            if outcome != "infeasible" or not dominates:
                return
            self.lower += 1

    def _ask_cp_sat(self, control: Control) -> None:
        model = _HandOffModel(self._subsets, range(self.lower, self.upper), self._cuts or [])
        verdict = model.solve(self.plan.starts, control, lambda: None)
        self.lower = max(self.lower, verdict.bound)
        if verdict.starts is not None:
            self._keep_if_better(self._subsets.placer.in_order(self._most_that_fit(verdict.starts), verdict.starts))

    def _most_that_fit(self, starts: np.ndarray) -> np.ndarray:
        """Greedy interval scheduling, with all starts fixed: whenever too many run, hand off the one that ends last."""
        ends = (starts + self._subsets.network.duration).tolist()
        kept, running = set(), list[tuple[int, int]]()
        for task in sorted(self._busy.tolist(), key=starts.__getitem__):
            while running and running[0][0] <= starts[task]:
                heappop(running)
            heappush(running, (ends[task], task))
            kept.add(task)
            if len(running) > self._subsets.processors:
                running.sort()
                kept.remove(running.pop()[1])
        return np.array(sorted(kept), dtype=np.int64)


class _HandOffModel(CpSatModel):
    """The value is the number of tasks handed off."""

    def __init__(self, subsets: SubsetSolver, values: range, needs: list[tuple[np.ndarray, int]]) -> None:
        network = subsets.network
        super().__init__(network, network.earliest, network.due, values)
        model, timed_tasks = self._model, [int(task) for task in self._busy]
        handed = {task: model.new_bool_var("") for task in timed_tasks}
        interval = model.new_optional_fixed_size_interval_var
        runs = [interval(self._starts[task], self._duration[task], ~handed[task], "") for task in timed_tasks]
        model.add_cumulative(runs, [1] * len(runs), subsets.processors)
        model.add(sum(handed.values()) == self._value)
        for shares, need in needs:
            model.add(sum(int(shares[task]) * handed[task] for task in shares.nonzero()[0].tolist()) >= need)
        if len(timed_tasks) <= _MAX_TASKS_WITH_DOMINANCE:
            for task in timed_tasks:
                for harder in members(subsets.dominance.harder(task) & ~(1 << task)).tolist():
                    model.add_implication(handed[task], handed[harder])

"""The hand-off: the fewest tasks without which the rest fit on the processors."""

from heapq import heappop, heappush
from typing import Any

import numpy as np

from minproc.algorithms.best.cpsat import CpSatModel
from minproc.algorithms.best.gap import share_of
from minproc.algorithms.why.crowds import Crowds
from minproc.algorithms.why.fitting import Fitting
from minproc.algorithms.why.placing import Plan
from minproc.algorithms.why.sets import bits_of, members
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control

_FIRST_ROUNDS = 600
_UNCOMPILED_ROUNDS = 40
_GROWTH = 3
_LISTS = 8
_MOST_SHARES = 60_000  # in the LP
_MOST_TASKS_ORDERED = 60  # CP-SAT is told which of so many tasks are harder than which
_FINENESS = 2**40


class HandOff:
    """At least `lower` tasks must be handed off, and `plan` hands off `upper`."""

    def __init__(self, fitting: Fitting, lower: int) -> None:
        self._fitting, self._busy = fitting, members(fitting.busy)
        self.plan, self.lower = fitting.placer.most_urgent_first(self._busy), lower
        self._rounds = _UNCOMPILED_ROUNDS if is_small(fitting.network.size) else _FIRST_ROUNDS
        self._seconds = budgets.FIRST_HAND_OFF
        shares, room = map(np.concatenate, zip(fitting.groups, fitting.intervals, strict=True))
        crowds = Crowds(shares, room)
        # Each row now says that the shares of the tasks handed off come to its need at least.
        self._needs = crowds.excess
        self._shares = np.minimum(shares, self._needs[:, None])
        self._counts = crowds.fewest_to_exceed(self._needs - 1)
        self.lower = max(lower, int(self._counts.max(initial=0)))
        self._binding: list[tuple[np.ndarray, int]] | None = None
        self._guess = [task for task in fitting.hardness.order.tolist() if fitting.busy >> task & 1]

    @property
    def upper(self) -> int:
        return len(self._busy) - int(self.plan.placed.sum())

    def close(self, control: Control) -> None:
        """Go on until the two meet or `control` stops."""
        fitting = self._fitting
        ones = (fitting.network.duration > 0).astype(float)
        self._put_the_likeliest_last(control)
        while self._goes_on(control):
            turn = share_of(control, 0.6)
            self.plan = fitting.placer.improved(self.plan, ones, self._rounds, turn, enough=self.lower)
            if self._binding is None and self._goes_on(control):
                self._add_up_crowds(share_of(control, 0.5))
                self._put_the_likeliest_last(control)
            self._try_the_hardest(control.part(self._seconds))
            if self._goes_on(control):
                self._ask_cp_sat(control.part(self._seconds))
            self._rounds, self._seconds = _GROWTH * self._rounds, _GROWTH * self._seconds

    def _goes_on(self, control: Control) -> bool:
        return self.lower < self.upper and not control.should_stop()

    def _offer(self, plan: Plan) -> None:
        if plan.placed.sum() > self.plan.placed.sum():
            self.plan = plan

    def _put_the_likeliest_last(self, control: Control) -> None:
        """Where many must go, lists that hold back the likeliest are a far better start than the most urgent first."""
        network = self._fitting.network
        latest = network.due - network.duration
        for count in np.unique(np.linspace(self.lower, self.upper, _LISTS, dtype=int)).tolist():
            if not self._goes_on(control):
                return
            priority = latest.copy()
            priority[self._guess[:count]] = latest.max() + np.arange(count, 0, -1)
            self._offer(self._fitting.placer.in_order(self._busy, priority))

    def _add_up_crowds(self, control: Control) -> None:
        """A weighted sum of the crowds' needs is a need too. An LP chooses the weights; the sum is in whole numbers."""
        from ortools.linear_solver import pywraplp

        self._binding = []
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
            if (row := int(covered.argmin())) in added or np.count_nonzero(scaled[list(added)]) > _MOST_SHARES:
                break
            added[row] = solver.Constraint(1, solver.infinity())
            for task in scaled[row].nonzero()[0]:
                added[row].SetCoefficient(handed[task], scaled[row, task])
            if solver.Solve() != solver.OPTIMAL:
                break
            values = np.array([variable.solution_value() for variable in handed])
            duals = {row: constraint.dual_value() for row, constraint in added.items()}
        self._binding = [rows[row] for row in added]
        greatest = max(need for _, need in rows)
        weights = {row: max(0, int(dual * _FINENESS)) * greatest // rows[row][1] for row, dual in duals.items()}
        if need := sum(weight * rows[row][1] for row, weight in weights.items()):
            shares = sum(weight * rows[row][0].astype(object) for row, weight in weights.items())
            self.lower = max(self.lower, int((np.sort(shares)[::-1].cumsum() < need).sum()) + 1)
            self._guess.sort(key=lambda task: -round(float(values[task]), 6))

    def _try_the_hardest(self, control: Control) -> None:
        """Hand off the likeliest tasks. Where they are harder than all the rest, as in one shift, no others can do."""
        fitting, order = self._fitting, self._fitting.hardness.order[: len(self._busy)].tolist()
        while self._goes_on(control):
            hardest = order[: self.lower]
            rest = fitting.busy & ~bits_of(hardest)
            is_only = not any(rest & ~fitting.hardness.easier(task) for task in hardest)
            if not is_only:
                rest = fitting.busy & ~bits_of(self._guess[: self.lower])
            outcome = fitting.decide(rest, control)
            if outcome == "feasible":
                self._offer(fitting.plan)
            if outcome != "infeasible" or not is_only:
                return
            self.lower += 1

    def _ask_cp_sat(self, control: Control) -> None:
        question = _Question(self._fitting, range(self.lower, self.upper), self._binding or [])
        verdict = question.solve(self.plan.starts, control, lambda: None)
        self.lower = max(self.lower, verdict.bound)
        if verdict.starts is not None:
            self._offer(self._fitting.placer.in_order(self._most_that_fit(verdict.starts), verdict.starts))

    def _most_that_fit(self, starts: np.ndarray) -> np.ndarray:
        """With all starts fixed: whenever too many run, hand off the one that ends last."""
        ends = (starts + self._fitting.network.duration).tolist()
        kept, running = set(), list[tuple[int, int]]()
        for task in sorted(self._busy.tolist(), key=starts.__getitem__):
            while running and running[0][0] <= starts[task]:
                heappop(running)
            heappush(running, (ends[task], task))
            kept.add(task)
            if len(running) > self._fitting.processors:
                running.sort()
                kept.remove(running.pop()[1])
        return np.array(sorted(kept), dtype=np.int64)


class _Question(CpSatModel):
    """The value is the number of tasks handed off."""

    def __init__(self, fitting: Fitting, values: range, needs: list[tuple[np.ndarray, int]]) -> None:
        network = fitting.network
        super().__init__(network, network.earliest, network.due, values)
        model, busy = self._model, [int(task) for task in self._busy]
        handed = {task: model.new_bool_var("") for task in busy}
        interval = model.new_optional_fixed_size_interval_var
        runs = [interval(self._starts[task], self._duration[task], ~handed[task], "") for task in busy]
        model.add_cumulative(runs, [1] * len(runs), fitting.processors)
        model.add(sum(handed.values()) == self._value)
        for shares, need in needs:
            model.add(sum(int(shares[task]) * handed[task] for task in shares.nonzero()[0].tolist()) >= need)
        for task in busy if len(busy) <= _MOST_TASKS_ORDERED else ():
            for harder in members(fitting.hardness.harder(task) & ~(1 << task)).tolist():
                model.add_implication(handed[task], handed[harder])

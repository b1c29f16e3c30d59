"""The last gap, handed to OR-Tools CP-SAT."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

import numpy as np

from minproc.algorithms.best.network import Network
from minproc.runtime import budgets
from minproc.runtime.control import Control

# Naming each task's processor proves packing arguments that a cumulative constraint cannot, but grows fast.
MAX_TASKS_ASSIGNED = 20
_SETTINGS = {
    "num_workers": 1,  # repeatable, and as quick here as two
    "catch_sigint_signal": False,
    # With times in the billions this step of presolve calls feasible models infeasible (google/or-tools 5293).
    "presolve_inclusion_work_limit": 0,
    # Gaps that get this far are settled by reasoning about work; the general techniques only cost time.
    "use_overload_checker_in_cumulative": True,
    "use_timetable_edge_finding_in_cumulative": True,
    "linearization_level": 0,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
}


class CpSatOutcome(NamedTuple):
    """What CP-SAT made of a range of values. If none of them is possible, `bound` is one past the range."""

    bound: int
    starts: np.ndarray | None


class CpSatModel:
    """Start times that keep tasks between `earliest` and `due`, and a value in a range to be made least."""

    def __init__(self, network: Network, earliest: np.ndarray, due: np.ndarray, values: range) -> None:
        from ortools.sat.python import cp_model

        self._network, self._earliest, self._due, self._values = network, earliest, due, values
        self._model: Any = cp_model.CpModel()
        self._value = self._model.new_int_var(values[0], values[-1], "")
        self._duration = network.duration.tolist()
        windows = zip(earliest.tolist(), (due - network.duration).tolist(), strict=True)
        self._starts = [self._model.new_int_var(first, last, "") for first, last in windows]
        self._busy = [task for task in np.argsort(-network.duration, kind="stable") if self._duration[task]]

    def count_processors(self) -> None:
        """The value is the number of processors."""
        if len(self._busy) > MAX_TASKS_ASSIGNED:
            self._share(self._value)
            return
        for number, tasks in enumerate(self._assign(self._values[-1], self._due, 0), start=1):
            for chosen in tasks.values():
                self._model.add(self._value >= number).only_enforce_if(chosen)

    def count_time(self, processors: int, moving: np.ndarray) -> None:
        """The value is a time: on these processors, every task ends by its entry in `moving` plus that."""
        for start, latest in zip(self._starts, (moving - self._network.duration).tolist(), strict=True):
            self._model.add(start <= self._value + latest)
        if len(self._busy) > MAX_TASKS_ASSIGNED:
            self._share(processors)
        else:
            self._assign(processors, moving, self._value)

    def _share(self, capacity: Any) -> None:
        interval = self._model.new_fixed_size_interval_var
        runs = [interval(self._starts[task], self._duration[task], "") for task in self._busy]
        self._model.add_cumulative(runs, [1] * len(runs), capacity)

    def _assign(self, processors: int, due: np.ndarray, delay: Any) -> list[dict[int, Any]]:
        """For each processor, whether each task is on it. They are numbered by their longest tasks."""
        model, busy, duration = self._model, self._busy, self._duration
        on = [{task: model.new_bool_var("") for task in busy[number:]} for number in range(processors)]
        for task in busy:
            model.add_exactly_one(tasks[task] for tasks in on if task in tasks)
        interval = model.new_optional_fixed_size_interval_var
        previous: list[Any] = []
        for tasks in on:
            model.add_no_overlap(interval(self._starts[u], duration[u], tasks[u], "") for u in tasks)
            for members, length in self._window_groups(due):
                model.add(sum(duration[u] * tasks[u] for u in members if u in tasks) <= length + delay)
            # Symmetry breaking: a task may be here only if the processor before has one that comes earlier in `busy`.
            for place, chosen in enumerate(tasks.values()):
                if previous:
                    model.add_bool_or([~chosen, *previous[: place + 1]])
            previous = list(tasks.values())
        return on

    def _window_groups(self, due: np.ndarray) -> list[tuple[list[int], int]]:
        """Tasks whose windows lie in one stretch of time, and its length, for the widest few stretches."""
        earliest, busy = self._earliest, self._busy
        stretches = [(first, last) for first in np.unique(earliest[busy])[:2] for last in np.unique(due[busy])[-2:]]
        groups = [
            ([task for task in busy if first <= earliest[task] and due[task] <= last], int(last - first))
            for first, last in stretches
        ]
        return [group for group in groups if group[0]]

    def solve(self, hint: np.ndarray | None, control: Control, tick: Callable[[], None]) -> CpSatOutcome:
        """Search from the start times `hint` until there is a proof or `control` stops, calling `tick` now and then."""
        from ortools.sat.python import cp_model

        model, starts = self._model, self._starts
        for before, after in self._network.arcs:
            if control.should_stop():
                return CpSatOutcome(self._values[0], None)
            model.add(starts[before] + self._duration[before] <= starts[after])
        hint = self._earliest if hint is None else hint
        for start, time in zip(starts, hint.tolist(), strict=True):
            model.add_hint(start, time)
        model.minimize(self._value)

        solver = cp_model.CpSolver()
        for name, setting in {**_SETTINGS, "max_time_in_seconds": control.remaining}.items():
            setattr(solver.parameters, name, setting)
        status = _solve_in_thread(solver, model, control, tick)
        if status == cp_model.INFEASIBLE:
            return CpSatOutcome(self._values.stop, None)
        if status == cp_model.MODEL_INVALID:
            raise AssertionError(f"minproc made a model that CP-SAT rejects: {solver.solution_info()}")
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return CpSatOutcome(self._values[0], None)
        found = np.array([solver.value(start) for start in starts], dtype=np.int64)
        return CpSatOutcome(max(self._values[0], round(solver.best_objective_bound)), found)


def _solve_in_thread(solver: Any, model: Any, control: Control, tick: Callable[[], None]) -> Any:
    """Solve in another thread, so that the caller's own thread hears of progress, stops and Ctrl-C."""
    with ThreadPoolExecutor(1, "minproc-cp-sat") as executor:
        solving = executor.submit(solver.solve, model)
        try:
            while wait([solving], 5 * budgets.POLL_STOP).not_done and not control.should_stop():
                tick()
        finally:
            while not solving.done():  # a request that comes before the search has begun is lost
                solver.stop_search()
                wait([solving], budgets.POLL_STOP)
        return solving.result()

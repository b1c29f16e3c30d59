"""`best` against CP-SAT alone, side by side on every k-th instance of 100 and 300 tasks."""

import argparse
import time
from collections import Counter, defaultdict

from ortools.sat.python import cp_model

from benchmarks.data import instance_of, size_of, table
from minproc.algorithms.best import fewest_processors, warm_up
from minproc.model import Instance
from minproc.runtime.control import Control

SECONDS = 10


def cp_sat_alone(instance: Instance) -> bool:
    """Whether it proves the optimum."""
    bound, count = cp_sat_range(instance)
    return bound == count


def cp_sat_range(instance: Instance) -> tuple[int, int | None]:
    """The bound and the count from one cumulative constraint with a variable capacity of at least LB1."""
    model = cp_model.CpModel()
    capacity = model.new_int_var(-(-instance.work // instance.horizon), len(instance), "")
    starts = [model.new_int_var(*window, "") for window in zip(instance.earliest, instance.latest, strict=True)]
    runs = []
    for task, duration in enumerate(instance.durations):
        runs.append(model.new_fixed_size_interval_var(starts[task], duration, ""))
        for successor in instance.successors[task]:
            model.add(starts[task] + duration <= starts[successor])
    model.add_cumulative(runs, [1] * len(runs), capacity)
    model.minimize(capacity)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = SECONDS
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.best_objective_bound), solver.value(capacity) if found else None


def best(instance: Instance) -> bool:
    return fewest_processors(instance, Control(SECONDS)).status == "optimal"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=10, metavar="K")
    rows = [row for row in table("reference.csv") if size_of(row) >= 100][:: parser.parse_args().every]
    warm_up()
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for row in rows:
        for solver in (best, cp_sat_alone):
            instance = instance_of(row)  # a fresh one, so that neither gains from what the other derived
            began = time.perf_counter()
            proven = solver(instance)
            microseconds = round(1e6 * (time.perf_counter() - began))
            for group in (str(size_of(row)), "all"):
                name = solver.__name__
                totals[group].update({"runs": 1, name: microseconds, f"{name} proven": int(proven)})
    print("| tasks | instances | best proven | best s | CP-SAT proven | CP-SAT s | ratio |\n" + "|---" * 7 + "|")
    for group, total in sorted(totals.items()):
        ours, theirs = total["best"] / 1e6, total["cp_sat_alone"] / 1e6
        print(
            f"| {group} | {total['runs'] // 2} | {total['best proven']} | {ours:.2f} "
            f"| {total['cp_sat_alone proven']} | {theirs:.1f} | {ours / theirs:.4f} |"
        )


if __name__ == "__main__":
    main()

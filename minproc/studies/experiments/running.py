"""Runs algorithms on many instances, on any executor."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import pandas as pd

from minproc.algorithms import nondelay
from minproc.algorithms.best.kernels import kernels_ready
from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.heuristics.own_rules import Rule, RuleError
from minproc.algorithms.result import Result
from minproc.algorithms.search import NODE_LIMIT
from minproc.algorithms.solving import solve
from minproc.formats import ReadOptions, read_bytes, read_path
from minproc.instances.generators import Recipe
from minproc.model import InputError, Instance
from minproc.runtime import budgets
from minproc.runtime.control import Control, Progress
from minproc.runtime.workers import WorkerLostError

FAILED, RULE_FAILED = "failed", "rule-failed"
COLUMNS = {
    "source": "int64",
    "instance": "string",
    "windows": "bool",
    "problem": "string",
    "tasks": "Int64",
    "arcs": "Int64",
    "slack": "float64",
    "spread": "float64",
    "lb1": "Int64",
    "lower_bound": "Int64",
    "algorithm": "string",
    "processors": "Int64",
    "proven_bound": "Int64",
    "status": "string",
    "seconds": "float64",
    "error": "string",
    "nondelay_bound": "Int64",  # apart from proven_bound, which holds for all schedules
}


class Upload(NamedTuple):
    name: str
    data: bytes


Source = Recipe | Path | Upload | Instance


class Coverage(NamedTuple):
    """How many sources have results, were bad input, failed through our fault, and were not reached."""

    solved: int
    bad: int
    failed: int
    not_run: int

    def shortfall(self) -> str:
        """A sentence on what the results leave out; empty if nothing.

        >>> Coverage(18, 0, 1, 381).shortfall()
        'Incomplete: results for 18 of 400; 1 failed, 381 not run.'
        """
        causes = {"with bad input": self.bad, "failed": self.failed, "not run": self.not_run}
        missing = ", ".join(f"{count:,} {cause}" for cause, count in causes.items() if count)
        return missing and f"Incomplete: results for {self.solved:,} of {sum(self):,}; {missing}."


@dataclass(frozen=True)
class Plan:
    """What to do with each instance."""

    algorithms: tuple[str | Rule, ...] = ("mpels-iit", "spels-iit", "mpels-nd", "bb")
    versions: str = "both"  # of a graph: as given, its windows version, or both
    restart: bool = False
    node_limit: int = NODE_LIMIT
    time_limit: float | None = None
    options: ReadOptions | None = None
    solver_seconds: float = budgets.DEFAULT_LIMIT  # for best and best-nondelay, unless `time_limit` is set for all

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(map(str, self.algorithms))


def family_grid(recipe: Recipe, count: int, slacks: Sequence[float] = (), spreads: Sequence[int] = ()) -> list[Recipe]:
    """`count` recipes for each pair of slack and spread, all with seeds of their own."""
    pairs = list(product(slacks or [recipe.slack], spreads or [recipe.spread]))
    if recipe.family != "windows":
        pairs = [(recipe.slack, recipe.spread)]
    # Round by round, so that a stopped run has covered the whole grid.
    return [
        replace(recipe, slack=slack, spread=spread, seed=recipe.seed + number)
        for number, (slack, spread) in enumerate(pairs * count)
    ]


def load(source: Source, options: ReadOptions | None = None) -> Instance:
    if isinstance(source, Instance):
        return source
    if isinstance(source, Recipe):
        return source.build()
    if isinstance(source, Upload):
        return read_bytes(source.data, source.name, options).instance
    return read_path(source, options or ReadOptions()).instance


def run_experiment(
    sources: Sequence[Source], plan: Plan, executor: Executor, workers: int, control: Control | None = None
) -> pd.DataFrame:
    """One row for each instance and algorithm; a source that fails has one row with its `error`.

    That row's `status` is `FAILED` if the fault is not the input's. It is `RULE_FAILED` if it is a user's rule's,
    and no further source is then begun. A stop keeps what has finished, and `coverage` says how much that is.
    At most `workers` sources are with the executor at a time, so that it can serve others in
    between. `control.stop` goes to the workers too, so with processes it must pickle. The `item` of each report of
    progress is the list of rows so far, for `as_table`.

    >>> from concurrent.futures import ThreadPoolExecutor
    >>> rows = run_experiment([Recipe(size=5)], Plan(("mpels-nd",)), ThreadPoolExecutor(1), 1)
    >>> coverage(rows, 1)
    Coverage(solved=1, bad=0, failed=0, not_run=0)
    """
    control = control or Control()
    rows: list[dict[str, Any]] = []
    running: dict[Future[list[dict[str, Any]]], int] = {}
    submitted, wanted = 0, len(sources)
    while (submitted < wanted or running) and not control.should_stop():
        while submitted < wanted and len(running) < workers:
            running[executor.submit(_run_source, sources[submitted], plan, control.stop)] = submitted
            submitted += 1
        for future in wait(running, timeout=budgets.POLL_EXPERIMENT, return_when=FIRST_COMPLETED).done:
            number = running.pop(future)
            failure = future.exception()
            if isinstance(failure, RuleError):
                wanted = submitted
            found = [_describe(failure)] if failure else future.result()
            rows += [{"source": number, "instance": _label(sources[number]), "windows": False} | row for row in found]
        control.report(Progress("experiment", (submitted - len(running)) / len(sources), item=rows))
    for future in running:
        future.cancel()
    return as_table(rows)


def as_table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    """An experiment's rows in the order of their sources, with the `COLUMNS`."""
    return pd.DataFrame(sorted(rows, key=lambda row: row["source"]), columns=list(COLUMNS)).astype(COLUMNS)


def coverage(rows: pd.DataFrame, sources: int) -> Coverage:
    """What became of an experiment's `sources`, by its `rows`."""
    seen, errors = rows["source"].nunique(), int(rows["error"].notna().sum())
    failed = int(rows["status"].isin([FAILED, RULE_FAILED]).sum())
    return Coverage(seen - errors, errors - failed, failed, sources - seen)


def rule_failure(rows: pd.DataFrame) -> RuleError | None:
    """The error of the user's rule that ended the experiment, with the instance's name; None if none did."""
    failed = rows[rows["status"].isin([RULE_FAILED])]
    return RuleError("{instance}: {error}".format(**failed.iloc[0])) if len(failed) else None


def _label(source: Source) -> str:
    return str(source) if isinstance(source, Path) else source.name or "unnamed instance"


def _describe(failure: BaseException) -> dict[str, str]:
    if isinstance(failure, RuleError):
        return {"status": RULE_FAILED, "error": str(failure)}
    if isinstance(failure, InputError):
        return {"error": str(failure)}
    cause = str(failure) if isinstance(failure, WorkerLostError) else type(failure).__name__
    return {"status": FAILED, "error": f"The run failed, through no fault of the input: {cause}."}


def _run_source(source: Source, plan: Plan, stop: Callable[[], bool] | None) -> list[dict[str, Any]]:
    given = load(source, plan.options)
    versions = {"given": [False], "windows": [True], "both": [False, True]}[plan.versions]
    rows = []
    for windows in versions if given.arc_count else [False]:
        instance = given.windows_version() if windows else given
        facts = {"windows": windows, **_features(instance)}
        results: dict[str, Result] = {}
        for algorithm in sorted(plan.algorithms, key=lambda each: each == nondelay.NAME):  # it builds on best
            results[str(algorithm)] = _solved(instance, algorithm, plan, results.get("best"), stop)
            if stop and stop():
                return []  # a result that was cut short would count against its algorithm
        rows += [facts | _outcome(results[name]) for name in plan.names]
    return rows


def _solved(
    instance: Instance, algorithm: str | Rule, plan: Plan, optimum: Result | None, stop: Callable[[], bool] | None
) -> Result:
    seconds = plan.time_limit
    if algorithm in ("best", nondelay.NAME):
        seconds = seconds or plan.solver_seconds
        kernels_ready(len(instance), Control(stop=stop))  # or the compiler would use up the first instances' time
    if algorithm == nondelay.NAME:
        return nondelay.fewest_nondelay(instance, Control(seconds, stop), optimum)
    return solve(instance, algorithm, restart=plan.restart, node_limit=plan.node_limit, time_limit=seconds, stop=stop)


def _outcome(result: Result) -> dict[str, Any]:
    return {
        "algorithm": result.algorithm,
        "processors": result.processors,
        "nondelay_bound" if result.algorithm == nondelay.NAME else "proven_bound": result.bound,
        "status": result.status,
        "seconds": round(result.seconds, 4),
    }


def _features(instance: Instance) -> dict[str, Any]:
    """Slack and spread are measured in mean durations, so that any two instances compare."""
    bound, duration = lower_bound(instance), fmean(instance.durations) or 1
    return {
        "problem": instance.kind,
        "tasks": len(instance),
        "arcs": instance.arc_count,
        "slack": round((fmean(instance.latest) - fmean(instance.earliest)) / duration, 3),
        "spread": round((max(instance.earliest) - min(instance.earliest)) / duration, 3),
        "lb1": bound.lb1,
        "lower_bound": bound.value,
    }

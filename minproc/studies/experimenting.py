"""Experiments from Python. They need pandas, which is loaded only when one is run."""

import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from minproc.algorithms.search import NODE_LIMIT
from minproc.algorithms.solving import Algorithm, checked_algorithms
from minproc.model import InputError, Instance
from minproc.runtime.control import Control

if TYPE_CHECKING:
    import pandas as pd


def experiment(
    instances: Iterable[Instance | str | os.PathLike[str]],
    algorithms: Iterable[Algorithm] = ("mpels-iit", "spels-iit", "mpels-nd", "bb"),
    *,
    restart: bool = False,
    time_limit: float | None = None,
    node_limit: int = NODE_LIMIT,
    workers: int = 1,
) -> "pd.DataFrame":
    """Run `algorithms`, names or functions as for `solve`, on each of `instances`, which may be paths of files.

    Returns a table with a row for each instance and algorithm, and the columns of `minproc experiment --csv`. A file
    that cannot be read has one row, with its `error`. `restart`, `time_limit` and `node_limit` are those of `solve`,
    for each run. More `workers` than one are other processes, which get copies of your functions.
    Raises `RuleError` if a function fails, `InputError` for senseless arguments, and `TypeError` for a wrong type.

    >>> from minproc import sample
    >>> rows = experiment([sample()], ["best", lambda state: state.ready[0]])
    >>> dict(zip(rows["algorithm"], rows["processors"].tolist()))
    {'best': 2, 'rule': 3}
    """
    from minproc.runtime.channel import Channel
    from minproc.runtime.workers import process_pool
    from minproc.studies.experiments.running import Plan, Source, rule_failure, run_experiment

    if isinstance(instances, Instance | str | os.PathLike):
        instances = [instances]
    sources: list[Source] = [each if isinstance(each, Instance) else Path(each) for each in instances]
    plan = Plan(checked_algorithms(algorithms), "given", restart, node_limit, time_limit)
    if not (sources and plan.algorithms):
        raise InputError("There is nothing to run. Give at least one instance and one algorithm.")
    if workers < 1 or node_limit < 1 or (time_limit is not None and not time_limit > 0):
        raise InputError("The number of workers, the node limit and the time limit must be positive.")
    if workers > 1:
        _check_portable(plan.algorithms)
    channel = Channel()
    with process_pool(workers) if workers > 1 else ThreadPoolExecutor(1) as executor:
        try:
            rows = run_experiment(sources, plan, executor, workers, Control(stop=channel.should_stop))
        finally:
            channel.close()  # so that an interrupt ends the runs under way
    if failure := rule_failure(rows):
        raise failure
    return rows


def _check_portable(algorithms: Iterable[Algorithm]) -> None:
    from minproc.runtime.loky_internals import pickle_for_worker

    for algorithm in algorithms:
        try:
            pickle_for_worker(algorithm)
        except Exception as error:
            raise InputError(f"The rule '{algorithm}' cannot go to other processes ({error}). Use workers=1.") from None

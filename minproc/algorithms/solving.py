"""The two questions that the library answers: how few processors, and why not fewer."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain, count
from numbers import Integral

from minproc.algorithms import best, nondelay
from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.bounds.proofs import count_proof
from minproc.algorithms.heuristics import LIST_RULES, run_heuristic
from minproc.algorithms.heuristics.own_rules import Rule, RuleFunction, as_rule
from minproc.algorithms.nondelay.waits import without_needless_waits
from minproc.algorithms.result import Result
from minproc.algorithms.search import NODE_LIMIT, Trace, bisect_processors, choose_rules, search
from minproc.algorithms.search.makespan import bisect_makespan
from minproc.model import InputError, Instance
from minproc.model.limits import MAX_TASKS
from minproc.runtime import budgets
from minproc.runtime.control import Control, Progress

ALGORITHMS = ("best", nondelay.NAME, "bb", *LIST_RULES)
Algorithm = str | Rule | RuleFunction
_SHARE_FOR_REMOVING_WAITS = 0.03


def solve(
    instance: Instance,
    algorithm: Algorithm = "best",
    *,
    restart: bool = False,
    processors: int | None = None,
    time_limit: float | None = None,
    node_limit: int = NODE_LIMIT,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """The fewest processors that finish `instance` in time or, if `processors` is given, the least makespan on those.

    - `algorithm` says how. "best" proves the optimum where it can. "best-nondelay" does the same among schedules that
      never wait, and its bound and status speak of those alone. "bb" is the paper's branch and bound, and "mpels-iit",
      "mpels-nd" and "spels-iit" are its heuristics; docs/interface.md lists the nondelay rule's other priorities. A
      function from a `State` to one of its tasks is a rule of your own. Only "best" and "bb" take `processors`.
    - `restart`: a heuristic that needs another processor begins again with it, instead of opening it part-way as the
      paper does. Only then is the schedule of "mpels-nd" sure to be nondelay.
    - `time_limit` is in seconds: by default 10 for "best" and "best-nondelay", and none for the others. `node_limit`
      is for each probe of "bb".
    - `stop` is called now and then. Once it returns true, or time runs out, the result is the best schedule so far.
    - `progress` is called with an object that has the `stage` in words, the `fraction` done, the proven `lower` bound
      and the best `upper` value so far. The last three may be None.

    Returns a `Result` with a checked `schedule`, the `lower_bound` and its `proof`, and the `status`: "optimal" if the
    schedule meets the bound, else "feasible".

    Raises `NoScheduleError` if no schedule on `processors` is found that meets the deadlines, `RuleError` if your rule
    raises or returns nonsense, `InputError` for arguments that make no sense, and `TypeError` for a wrong type.

    >>> from minproc import Task
    >>> instance = Instance([Task("A", 2, release=1, deadline=3), Task("B", 2, deadline=7)])
    >>> result = solve(instance)
    >>> result.processors, result.status
    (1, 'optimal')
    >>> solve(instance, lambda state: state.ready[0]).processors  # it never waits
    2
    >>> solve(instance, processors=2).makespan
    3
    """
    _check_types(instance, processors)
    algorithm = checked_algorithm(algorithm)
    if time_limit is not None and not time_limit > 0:
        raise InputError("The time limit must be a positive number of seconds.")
    if time_limit is None and algorithm in ("best", nondelay.NAME):
        time_limit = budgets.DEFAULT_LIMIT
    control = Control(time_limit, stop, progress)
    if processors is not None:
        return _least_makespan(instance, str(algorithm), processors, node_limit, control)
    if algorithm == "best":
        return _best(instance, control)
    if algorithm == nondelay.NAME:
        return nondelay.fewest_nondelay(instance, control)
    if algorithm == "bb":
        return bisect_processors(instance, restart=restart, node_limit=node_limit, control=control)
    bound = lower_bound(instance)
    run = run_heuristic(instance, algorithm, restart=restart, processors=bound.value, record=False, control=control)
    proof = count_proof(instance, bound)
    return Result(run.algorithm, run.schedule, bound.value, run.algorithm, bound.proof, control.elapsed, evidence=proof)


def checked_algorithm(algorithm: Algorithm) -> str | Rule:
    """One of our names as it is, and a function as a `Rule`. Anything else raises `InputError`.

    >>> checked_algorithm("bb"), checked_algorithm(lambda state: state.ready[0]).name
    ('bb', 'rule')
    """
    if isinstance(algorithm, Rule) or callable(algorithm):
        return as_rule(algorithm)
    if algorithm not in ALGORITHMS:
        raise InputError(f"There is no algorithm '{algorithm}'. The algorithms are {', '.join(ALGORITHMS)}.")
    return algorithm


def checked_algorithms(algorithms: Iterable[Algorithm] | Algorithm) -> tuple[str | Rule, ...]:
    """`checked_algorithm` of each, once. Different functions of one name are told apart by numbers.

    >>> [str(each) for each in checked_algorithms(["bb", "bb", lambda state: 1, lambda state: 2])]
    ['bb', 'rule', 'rule_2']
    >>> checked_algorithms("best")
    ('best',)
    """
    if isinstance(algorithms, str) or not isinstance(algorithms, Iterable):
        algorithms = [algorithms]
    named: dict[str, str | Rule] = {}
    for algorithm in dict.fromkeys(map(checked_algorithm, algorithms)):
        names = chain([str(algorithm)], (f"{algorithm}_{number}" for number in count(2)))
        name = next(name for name in names if name not in named)
        named[name] = replace(algorithm, name=name) if isinstance(algorithm, Rule) else algorithm
    return tuple(named.values())


def trace(
    instance: Instance,
    processors: int,
    *,
    without: Iterable[str] = (),
    extra: Iterable[str] = (),
    node_limit: int = NODE_LIMIT,
) -> Trace:
    """Search with BB/IIT for a schedule of `instance` on `processors`, and record every node.

    `without` names rules to switch off, of "definition-2", "lemma-3", "lemma-4" and "lemma-5". `extra` may name our
    "start-order". The search gives up after `node_limit` placed nodes.

    Returns an object with the `outcome` ("feasible", "infeasible" or "unknown"), the `schedule` if there is one, and
    the `nodes` in the order visited; in Jupyter it shows the player. An unknown rule or a senseless count raises
    `InputError`, and a wrong type `TypeError`.

    >>> from minproc import Task
    >>> searched = trace(Instance([Task("A", 2, deadline=2), Task("B", 2, deadline=3)]), 1)
    >>> searched.outcome, [node.pruned_by for node in searched.nodes]
    ('infeasible', ['lemma-5'])
    """
    _check_types(instance, processors)
    return search(instance, processors, rules=choose_rules(without, extra), node_limit=node_limit)


def _check_types(instance: Instance, processors: int | None) -> None:
    if not isinstance(instance, Instance):
        raise TypeError(f"Expected an Instance, not {type(instance).__name__}. minproc.read makes one from a file.")
    if not isinstance(processors, Integral | None):
        raise TypeError(f"The number of processors must be a whole number, not {processors!r}.")


def _best(instance: Instance, control: Control) -> Result:
    """The fewest processors, with a little of the time kept to take out the waits that have no purpose."""
    result = best.fewest_processors(instance, control.within((1 - _SHARE_FOR_REMOVING_WAITS) * control.remaining))
    schedule = without_needless_waits(result.schedule, control.part(budgets.REMOVE_WAITS))
    return replace(result, schedule=schedule, seconds=control.elapsed)


def _least_makespan(instance: Instance, algorithm: str, processors: int, node_limit: int, control: Control) -> Result:
    if not 1 <= processors <= MAX_TASKS:
        raise InputError(f"The number of processors must be between 1 and {MAX_TASKS:,}.")
    if algorithm == "best":
        return best.least_makespan(instance, processors, control)
    if algorithm == "bb":
        return bisect_makespan(instance, processors, node_limit, control)
    raise InputError(f"{algorithm} chooses its own number of processors. For a given number use best or bb.")

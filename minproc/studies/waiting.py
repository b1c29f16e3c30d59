"""Why wait? The best schedule's waits, the search of all that never wait, and a heuristic's wait that was wrong."""

from bisect import bisect_left
from dataclasses import replace
from itertools import takewhile

from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.heuristics.records import Decision
from minproc.algorithms.nondelay import NondelayTrace, trace_nondelay
from minproc.algorithms.nondelay.waits import without_needless_waits
from minproc.algorithms.result import Outcome
from minproc.algorithms.search import PAPER_RULES
from minproc.algorithms.search.branch_and_bound import Search
from minproc.model import Instance
from minproc.runtime import budgets
from minproc.runtime.control import Control
from minproc.studies.counts import ProvenCounts, can_search_quickly, quick_step_seconds

_SHORT_SEARCH_NODES = 150
_BLAME_NODES = 500


def with_needed_waits_only(counts: ProvenCounts, control: Control) -> ProvenCounts:
    """`counts`, in whose best schedule every wait has a purpose."""
    # The paper's way of opening processors means nothing for a best schedule, and would hide some of its waits.
    schedule = replace(counts.optimum.schedule, open_for=())
    schedule = without_needless_waits(schedule, Control(budgets.REMOVE_WAITS, control.stop))
    optimum = counts.optimum._replace(schedule=schedule)
    nondelay = optimum._replace(proof=counts.nondelay.proof) if schedule.is_nondelay else counts.nondelay
    return ProvenCounts(optimum, nondelay)


def wait_is_to_blame(counts: ProvenCounts, control: Control) -> bool:
    """Whether short searches prove that one of its waits lost MPELS/IIT the optimum.

    A wait is to blame if the schedule could be finished on the optimum before it, and cannot after it.

    >>> from minproc import compare, sample
    >>> wait_is_to_blame(compare(sample("waiting-costs-a-processor")).counts, Control())
    True
    """
    instance, optimum = counts.instance, counts.optimum.upper
    control = control.part(quick_step_seconds(instance))
    if not (counts.optimum.exact and optimum and can_search_quickly(instance, control)):
        return False
    run = run_heuristic(instance, "mpels-iit")
    if run.decisions[0].processors != optimum or run.schedule.processors == optimum:
        return False
    decisions = list(takewhile(lambda decision: decision.placement, run.decisions))
    outcomes: dict[int, Outcome] = {}

    def is_lost(made: int) -> bool:
        outcomes[made] = _can_be_finished(instance, optimum, decisions[:made], control)
        return outcomes[made] != "feasible"

    # Bisection has seen that the decisions before this one can be finished.
    fatal = 1 + bisect_left(range(1, len(decisions) + 1), True, key=is_lost)
    return outcomes.get(fatal) == "infeasible" and decisions[fatal - 1].passed_over is not None


def trace_for_display(instance: Instance, processors: int, control: Control) -> NondelayTrace:
    """The nondelay search to show. A late task says more than a sum of work, so Lemma 5 serves only in long ones.

    >>> from minproc.instances.samples import sample
    >>> trace_for_display(sample(), 2, Control()).nodes[-1].prune.rule
    'lemma-2'
    """
    short = trace_nondelay(instance, processors, overloads=False, node_limit=_SHORT_SEARCH_NODES + len(instance))
    return short if short.outcome != "unknown" else trace_nondelay(instance, processors, control=control)


def _can_be_finished(instance: Instance, processors: int, decisions: list[Decision], control: Control) -> Outcome:
    finish = Search(instance, processors, PAPER_RULES, record=False)
    for decision in decisions:
        assert decision.placement
        if finish.forks:
            depth = len(finish.forks)
            finish.enter(decision.placement.task)
            if len(finish.forks) <= depth:
                return "infeasible"
    del finish.forks[:-1]  # the decisions stand
    return finish.explore(finish.placed + _BLAME_NODES, control)

"""What waiting is worth: the optimum beside the best nondelay count, apart from how clever any rule is."""

from bisect import bisect_left
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from minproc.algorithms import best
from minproc.algorithms.best.kernels import kernels_ready
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.processors import ProcessorGap
from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.heuristics.records import Decision
from minproc.algorithms.nondelay import NAME, NondelayTrace, fewest_nondelay, trace_nondelay
from minproc.algorithms.nondelay.overload import check_compiled
from minproc.algorithms.nondelay.waits import without_needless_waits
from minproc.algorithms.result import Outcome, Result
from minproc.algorithms.search import PAPER_RULES, search
from minproc.algorithms.search.branch_and_bound import Search
from minproc.model import Instance
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control

_GLANCE_NODES = 200
_SHORT_SEARCH = 150  # nodes
_BLAME_NODES = 500
_MOST_TASKS_SEARCHED = 100
_EVERY_RULE = PAPER_RULES | {"start-order"}


class Span(NamedTuple):
    """A count that is proven to lie between `low` and `high`."""

    low: int
    high: int

    @property
    def exact(self) -> bool:
        return self.low == self.high


class Worth(NamedTuple):
    """What is proven about the fewest processors with waiting allowed, and without.

    >>> Worth(Span(2, 2), Span(3, 4)).price
    Span(low=1, high=2)
    """

    optimum: Span
    nondelay: Span
    wrong_wait: bool = False  # one of MPELS/IIT's waits is proven to be the decision that lost it the optimum

    @property
    def price(self) -> Span:
        """The processors that never waiting costs. It is never negative."""
        return Span(max(0, self.nondelay.low - self.optimum.high), self.nondelay.high - self.optimum.low)

    @property
    def settled(self) -> bool:
        return self.optimum.exact and self.nondelay.exact

    def joined(self, other: "Worth") -> "Worth":
        """All that follows from both, which are about the same instance."""
        low, high = max(self.optimum.low, other.optimum.low), min(self.nondelay.high, other.nondelay.high)
        optimum = Span(low, min(self.optimum.high, other.optimum.high, high))
        nondelay = Span(max(self.nondelay.low, other.nondelay.low, low), high)
        return Worth(optimum, nondelay, self.wrong_wait or other.wrong_wait)


class Bests(NamedTuple):
    """The best schedule and the best nondelay one. They are the same unless waiting was found to help."""

    optimum: Result
    nondelay: Result

    @property
    def worth(self) -> Worth:
        optimum, nondelay = (Span(result.bound, result.processors) for result in self)
        return Worth(optimum, nondelay)


def both_bests(instance: Instance, control: Control, seconds: float = budgets.DEFAULT_LIMIT) -> Bests:
    """Both results for `instance`, by the time they are proven, `seconds` have passed or `control` stops.

    Each has a glance first, so that an early stop leaves a fair answer for both.

    >>> from minproc.instances.samples import sample
    >>> both_bests(sample(), Control()).worth.price
    Span(low=1, high=1)
    """
    kernels_ready(len(instance), control)  # the compiler must not use up the time
    control = _heard(control, seconds)
    bests = _glance(instance, control)
    if not bests.worth.optimum.exact and not control.should_stop():
        share = 1.0 if bests.worth.nondelay.exact else 0.5
        optimum = best.fewest_processors(instance, _heard(control, share * control.remaining))
        bests = _agreeing(_better(bests.optimum, optimum), bests.nondelay)
    if not bests.worth.nondelay.exact and not control.should_stop():
        nondelay = fewest_nondelay(instance, control, bests.optimum)
        bests = _agreeing(bests.optimum, _better(bests.nondelay, nondelay))
    # The paper's way of opening processors means nothing for a best schedule, and would hide some of its waits.
    schedule = replace(bests.optimum.schedule, open_for=())
    schedule = without_needless_waits(schedule, Control(budgets.REMOVE_WAITS, control.stop))
    return _agreeing(replace(bests.optimum, schedule=schedule), bests.nondelay)


def worth_at_a_glance(instance: Instance, control: Control) -> Worth | None:
    """What a fraction of a second proves about `instance`; None if that would mean waiting for the compiler.

    >>> from minproc.instances.samples import sample
    >>> worth_at_a_glance(sample("waiting-costs-a-processor"), Control())
    Worth(optimum=Span(low=2, high=2), nondelay=Span(low=2, high=2), wrong_wait=True)
    """
    if not kernels_ready(len(instance), control.part(0)):
        return None
    return with_blame(instance, _glance(instance, control).worth, control.part(_glance_seconds(instance)))


def with_blame(instance: Instance, worth: Worth, control: Control) -> Worth:
    """`worth`, with `wrong_wait` set if short searches prove it before `control` stops.

    A wait is to blame if MPELS/IIT's schedule could be finished on the optimum before it, and cannot after it.

    >>> from minproc.instances.samples import sample
    >>> with_blame(sample("waiting-costs-a-processor"), Worth(Span(2, 2), Span(2, 2)), Control()).wrong_wait
    True
    """
    if not (worth.optimum.exact and worth.optimum.low and len(instance) <= _MOST_TASKS_SEARCHED):
        return worth
    run, count = run_heuristic(instance, "mpels-iit"), worth.optimum.low
    if run.decisions[0].processors != count or run.schedule.processors == count or not _can_search(instance, control):
        return worth
    decisions = list(takewhile(lambda decision: decision.placement, run.decisions))
    outcomes: dict[int, Outcome] = {0: "feasible"}

    def is_lost(made: int) -> bool:
        outcomes[made] = _can_be_finished(instance, count, decisions[:made], control)
        return outcomes[made] != "feasible"

    fatal = 1 + bisect_left(range(1, len(decisions) + 1), True, key=is_lost)
    proven = outcomes.get(fatal) == "infeasible" and outcomes.get(fatal - 1) == "feasible"
    return worth._replace(wrong_wait=proven and decisions[fatal - 1].passed_over is not None)


def telling_search(instance: Instance, processors: int, control: Control) -> NondelayTrace:
    """The nondelay search to show. A late task says more than a sum of work, so Lemma 5 serves only in long ones.

    >>> from minproc.instances.samples import sample
    >>> telling_search(sample(), 2, Control()).steps[-1].dead_end.rule
    'lemma-2'
    """
    short = trace_nondelay(instance, processors, overloads=False, node_limit=_SHORT_SEARCH + len(instance))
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


def _glance(instance: Instance, control: Control) -> Bests:
    """The steps that need neither CP-SAT nor much time."""
    seconds = _glance_seconds(instance)
    gap = ProcessorGap(Network(instance), control.part())
    gap.answer_quickly(control.part(seconds * max(1, len(instance) / 100)))
    proof = gap.proof(control)
    optimum = Result("best", gap.schedule(), gap.lower, gap.found_by, proof.method, control.elapsed, evidence=proof)
    searching = control.part(seconds / 2)
    while optimum.status != "optimal" and len(instance) <= _MOST_TASKS_SEARCHED and _can_search(instance, searching):
        count = optimum.processors - 1
        tried = search(instance, count, rules=_EVERY_RULE, node_limit=_GLANCE_NODES, record=False, control=searching)
        if tried.outcome == "infeasible":
            optimum = replace(optimum, bound=count + 1, proven_by="bb", evidence=None)
        elif tried.schedule:
            optimum = replace(optimum, schedule=tried.schedule, found_by="bb")
        else:
            break
    return _agreeing(optimum, fewest_nondelay(instance, control.part(seconds), optimum))


def _glance_seconds(instance: Instance) -> float:
    return budgets.FIRST_ANSWER_STEP_IF_SMALL if is_small(len(instance)) else budgets.FIRST_ANSWER_STEP


def _can_search(instance: Instance, control: Control) -> bool:
    """Whether BB/IIT can run without waiting for the compiler."""
    return is_small(len(instance)) or check_compiled(control.part(0))


def _heard(control: Control, seconds: float) -> Control:
    """A part of the work whose progress is passed on."""
    return replace(control.part(seconds), progress=control.progress)


def _better(one: Result, other: Result) -> Result:
    """`one`'s answer, with `other`'s schedule or bound where that is better."""
    found = other if other.processors < one.processors else one
    proven = other if other.bound > one.bound else one
    return replace(proven, algorithm=one.algorithm, schedule=found.schedule, found_by=found.found_by)


def _agreeing(optimum: Result, nondelay: Result) -> Bests:
    """A nondelay schedule is a schedule, and a bound for all schedules holds for those that never wait."""
    if optimum.processors < nondelay.processors and optimum.schedule.is_nondelay:
        nondelay = replace(nondelay, schedule=optimum.schedule, found_by=optimum.found_by)
    if nondelay.processors <= optimum.processors:
        optimum = replace(optimum, schedule=nondelay.schedule, found_by=nondelay.found_by)
    if optimum.bound > nondelay.bound:
        nondelay = replace(optimum, algorithm=NAME, schedule=nondelay.schedule, found_by=nondelay.found_by)
    return Bests(optimum, nondelay)

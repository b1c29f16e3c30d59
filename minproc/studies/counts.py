"""What is proven of an instance: the optimum and the best nondelay count, each between a proof and a schedule.

`ProvenCounts.including` is the one way to add a finding, and `tighten` the one way to look for more.
"""

from typing import Literal, NamedTuple, get_args

from minproc.algorithms import best
from minproc.algorithms.best.kernels import kernels_ready
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.processors import ProcessorGap
from minproc.algorithms.bounds.interval import Bound
from minproc.algorithms.bounds.proofs import count_proof, trusted
from minproc.algorithms.heuristics.records import Run
from minproc.algorithms.nondelay import NondelayTrace, fewest_nondelay
from minproc.algorithms.nondelay.overload import check_compiled
from minproc.algorithms.result import Finder, Result
from minproc.algorithms.search import PAPER_RULES, Trace, search
from minproc.model import Instance, Schedule
from minproc.model.proof import Kind, Proof
from minproc.model.proof_checker import checked
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control

_NONDELAY_SEARCH = "nondelay-search"  # the one method whose bound holds only for schedules that never wait
_QUICK_NODES = 200
_MAX_TASKS_SEARCHED = 100


class Range(NamedTuple):
    """A number that is proven to lie from `lower` to `upper`."""

    lower: int
    upper: int

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


class ProvenCount(NamedTuple):
    """The fewest processors for one kind of schedule: `proof` rules out fewer than `lower`, `schedule` has `upper`."""

    proof: Proof
    schedule: Schedule
    found_by: Finder

    @property
    def lower(self) -> int:
        return self.proof.bound

    @property
    def upper(self) -> int:
        return self.schedule.processors

    @property
    def range(self) -> Range:
        return Range(self.lower, self.upper)

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def as_result(self, algorithm: str) -> Result:
        return Result(algorithm, self.schedule, self.lower, self.found_by, self.proof.method, 0, evidence=self.proof)


class ProvenCounts(NamedTuple):
    """The fewest processors with waiting allowed, and without. Both have one schedule unless waiting helps.

    >>> from minproc import sample, solve
    >>> counts = ProvenCounts.at_first(sample()).including(solve(sample()))
    >>> counts.optimum.exact, counts.nondelay.exact
    (True, False)
    >>> tighten(counts, Control()).saving
    Range(lower=1, upper=1)
    """

    optimum: ProvenCount
    nondelay: ProvenCount

    @classmethod
    def at_first(cls, instance: Instance) -> "ProvenCounts":
        """What needs no search: the total work, and the schedule that starts every task as early as it can."""
        network = Network(instance)
        schedule = network.schedule(network.earliest, network.processors_used(network.earliest), instance)
        proof = Proof("total-work", -(-instance.work // (instance.horizon or 1)), instance.horizon, work=instance.work)
        count = ProvenCount(proof, schedule, "list-scheduling")
        return cls(count, count)

    @property
    def instance(self) -> Instance:
        return self.optimum.schedule.instance

    @property
    def saving(self) -> Range:
        """The processors that waiting saves. It is never negative."""
        return Range(max(0, self.nondelay.lower - self.optimum.upper), self.nondelay.upper - self.optimum.lower)

    @property
    def settled(self) -> bool:
        return self.optimum.exact and self.nondelay.exact

    @property
    def ranges(self) -> tuple[Range, Range]:
        return self.optimum.range, self.nondelay.range

    def including(self, *findings: "Finding", found_by: Finder = "best") -> "ProvenCounts":
        """All that follows from this and the `findings` about the same tasks. `found_by` is for a bare schedule.

        A bare proof must have passed the proof checker, or be that of a search of our own.
        """
        counts = self
        for finding in findings:
            match finding:
                case Schedule():
                    counts = counts._with_schedule(finding, found_by)
                case Proof():
                    counts = counts._with_proof(finding)
                case Bound():
                    proof = count_proof(self.instance, finding)
                    counts = counts._with_proof(checked(self.instance, proof, finding.value))
                case Run():
                    counts = counts.including(finding.schedule, found_by=finding.algorithm)
                case Result() | ProvenCount():
                    counts = counts.including(finding.schedule, finding.proof, found_by=finding.found_by)
                case ProvenCounts():
                    counts = counts.including(finding.optimum, finding.nondelay)
                case Trace() | NondelayTrace():
                    counts = counts._with_search(finding)
        if any(count.lower > count.upper for count in counts):
            raise AssertionError(f"minproc has a schedule that beats its own proof: {counts.ranges}.")
        return counts

    def _with_schedule(self, schedule: Schedule, found_by: Finder) -> "ProvenCounts":
        if schedule.instance != self.instance:
            raise ValueError("The schedule is of other tasks or deadlines.")
        optimum, nondelay = self
        if schedule.processors < optimum.upper:
            optimum = ProvenCount(optimum.proof, schedule, found_by)
        if schedule.processors < nondelay.upper and schedule.is_nondelay:
            nondelay = ProvenCount(nondelay.proof, schedule, found_by)
        if nondelay.upper == optimum.upper:
            optimum = nondelay._replace(proof=optimum.proof)
        return ProvenCounts(optimum, nondelay)

    def _with_proof(self, proof: Proof) -> "ProvenCounts":
        if proof.processors is not None or proof.horizon < self.instance.horizon:
            raise ValueError("The proof is about another question.")
        optimum, nondelay = self
        if proof.method != _NONDELAY_SEARCH:
            optimum = optimum._replace(proof=max(optimum.proof, proof, key=_strength))
        return ProvenCounts(optimum, nondelay._replace(proof=max(nondelay.proof, proof, key=_strength)))

    def _with_search(self, trace: Trace | NondelayTrace) -> "ProvenCounts":
        method = "bb" if isinstance(trace, Trace) else _NONDELAY_SEARCH
        if trace.schedule:
            return self._with_schedule(trace.schedule, method)
        # Never waiting may fail on one count and work on fewer, so its counts are ruled out one by one from below.
        if trace.outcome == "infeasible" and (method == "bb" or trace.processors == self.nondelay.lower):
            return self._with_proof(trusted(trace.instance, trace.processors + 1, None, method))
        return self


Finding = Schedule | Proof | Bound | Run | Result | Trace | NondelayTrace | ProvenCount | ProvenCounts | None


def _strength(proof: Proof) -> tuple[int, int]:
    """The higher bound, and then the plainer proof: `Kind` runs from the total work to a search."""
    return proof.bound, -get_args(Kind).index(proof.kind)


def tighten(
    counts: ProvenCounts,
    control: Control,
    seconds: float = budgets.DEFAULT_LIMIT,
    effort: Literal["quick", "optimum", "nondelay", "both"] = "both",
) -> ProvenCounts:
    """`counts` with all that is found until they are proven, `seconds` have passed or `control` stops.

    The `effort` goes to one count or both, or is only the quick steps. Work on both begins with those, so that an
    early stop leaves a fair answer for each. The seconds count after any compiling.
    """
    if counts.settled or (effort == "optimum" and counts.optimum.exact):
        return counts
    kernels_ready(len(counts.instance), control)
    control = control.within(seconds)
    if effort in ("quick", "both"):
        counts = _after_quick_steps(counts, control)
    if effort == "optimum" or (effort == "both" and not counts.optimum.exact and not control.should_stop()):
        share = 1.0 if effort == "optimum" or counts.nondelay.exact else 0.5
        counts = counts.including(best.fewest_processors(counts.instance, control.within(share * control.remaining)))
    if effort in ("nondelay", "both") and not control.should_stop():
        counts = _after_nondelay_search(counts, control)
    return counts


def quick_step_seconds(instance: Instance) -> float:
    return budgets.FIRST_ANSWER_STEP_IF_SMALL if is_small(len(instance)) else budgets.FIRST_ANSWER_STEP


def can_search_quickly(instance: Instance, control: Control) -> bool:
    """Whether a short run of BB/IIT is worth trying, and need not wait for the compiler."""
    return is_small(len(instance)) or (len(instance) <= _MAX_TASKS_SEARCHED and check_compiled(control.part(0)))


def _after_quick_steps(counts: ProvenCounts, control: Control) -> ProvenCounts:
    """The steps that need neither CP-SAT nor much time."""
    instance, seconds = counts.instance, quick_step_seconds(counts.instance)
    gap = ProcessorGap(Network(instance), control.part())
    gap.answer_quickly(control.part(seconds * max(1, len(instance) / 100)))
    proof = checked(instance, gap.proof(control), gap.lower)
    counts = counts.including(gap.schedule(), proof, found_by=gap.found_by)
    searching, rules = control.part(seconds / 2), PAPER_RULES | {"start-order"}
    while not counts.optimum.exact and can_search_quickly(instance, searching):
        fewer = counts.optimum.upper - 1
        tried = search(instance, fewer, rules=rules, node_limit=_QUICK_NODES, record=False, control=searching)
        if tried.outcome == "unknown":
            break
        counts = counts.including(tried)
    return _after_nondelay_search(counts, control.part(seconds))


def _after_nondelay_search(counts: ProvenCounts, control: Control) -> ProvenCounts:
    if counts.nondelay.exact:
        return counts
    return counts.including(fewest_nondelay(counts.instance, control, counts.optimum.as_result("best")))

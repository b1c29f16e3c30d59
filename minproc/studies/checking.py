"""Checking a schedule with all that is claimed for it, and how far it is from the optimum."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil
from typing import Any, Literal

from minproc.algorithms.nondelay import fewest_nondelay
from minproc.algorithms.result import Result
from minproc.algorithms.solving import solve
from minproc.formats.schedules.given import Claims, Given
from minproc.model import Fault, InputError, Instance, NoScheduleError
from minproc.model.proof import read_proof
from minproc.model.proof_checker import proof_faults
from minproc.runtime import budgets
from minproc.runtime.control import Control
from minproc.studies.marking import Marked, exact_moment, mark
from minproc.studies.waiting import Span

# "verified": its own proof passed the proof checker. "reproved": it has no such proof, but a new one passed.
# "searched": a new search agrees, which leaves nothing to check. "false": a schedule beats it.
BoundStatus = Literal["verified", "reproved", "searched", "unverified", "false"]


@dataclass(frozen=True)
class Checked:
    """`optimum` counts processors, or ticks if the claims are about the makespan; None if no schedule is known."""

    instance: Instance
    marked: Marked
    claims: Claims | None
    claim_faults: tuple[Fault, ...]
    optimum: Span | None
    optimum_is_checkable: bool  # the proof of its lower end passed the proof checker
    bound: BoundStatus | None = None  # of the claimed bound, if there is one
    hints: tuple[str, ...] = ()  # options under which it may have been made

    @property
    def faults(self) -> tuple[Fault, ...]:
        return self.marked.faults + self.claim_faults

    @property
    def by_makespan(self) -> bool:
        return self.claims is not None and self.claims.by_makespan

    @property
    def value(self) -> Fraction | int:
        return self.marked.makespan if self.by_makespan else len(self.marked.processors)

    def to_dict(self) -> dict[str, Any]:
        """The object that `minproc check --json` prints, less the files' names."""
        marked, optimum, value = self.marked, self.optimum, self.value
        per_unit = 10**self.instance.scale.decimals

        def number(amount: Fraction | int, is_time: bool = self.by_makespan) -> int | float:
            exact = Fraction(amount, per_unit if is_time else 1)
            return int(exact) if exact.denominator == 1 else float(exact)

        valid = marked.schedule is not None
        return {
            "holds": not self.faults,
            "faults": [{"place": fault.place, "message": fault.message} for fault in self.faults],
            "processors": len(marked.processors),
            "makespan": number(marked.makespan, True),
            "nondelay": marked.is_nondelay if valid else None,
            "objective": "makespan" if self.by_makespan else "processors",
            "optimum": optimum and [number(optimum.low), number(optimum.high)],
            "above_optimum": [number(value - optimum.high), number(value - optimum.low)] if valid and optimum else None,
            "claimed_bound": self.bound,
        }


def check(
    instance: Instance, given: Given, time_limit: float = budgets.DEFAULT_LIMIT, control: Control | None = None
) -> Checked:
    """Mark `given`, test what it claims, and solve `instance` for `time_limit` seconds unless its proof settles that.

    A claim that is false is a fault. One that can be neither confirmed nor refuted is not, and `bound` says so.

    >>> from minproc import Task
    >>> from minproc.formats.schedules.reading import read_schedule
    >>> two = Instance([Task("A", 2), Task("B", 2)], deadline=4)
    >>> checked = check(two, read_schedule(b"task,processor,start\\nA,Ann,0\\nB,Bo,0\\n", two))
    >>> checked.faults, checked.value, checked.optimum
    ((), 2, Span(low=1, high=1))
    """
    control, claims = control or Control(), given.claims
    marked = mark(instance, given, open_ended=claims is not None and claims.by_makespan)
    checked = Checked(instance, marked, claims, (), None, True, hints=tuple(_hints(instance, given, marked)))
    faults = list(_figure_faults(checked, claims)) if claims else []
    verified = False
    if claims and claims.proof is not None:
        flaws, verified = _proof_faults(instance, claims)
        faults += flaws
    reached = [ceil(checked.value)] if marked.schedule else []
    if checked.by_makespan and marked.schedule:
        reached = [marked.schedule.makespan]  # rounding its starts down gave a schedule too
    proven = int(claims.bound or 0) if claims and verified else 0
    best = None if reached == [proven] and verified else _solved(checked, time_limit, control)
    low, high = max(proven, best.bound if best else 0), min(reached + _value_of(best), default=None)
    checkable = low == proven or best is None or best.proof.checkable
    checked = replace(checked, optimum=None if high is None else Span(low, high), optimum_is_checkable=checkable)
    if claims is None or claims.bound is None:
        return replace(checked, claim_faults=tuple(map(Fault, faults)))
    status: BoundStatus = "verified"
    if not verified:
        if claims.nondelay and best and claims.bound > best.bound:
            best = fewest_nondelay(instance, control.part(time_limit), best)
            high = min([best.processors, *(reached if marked.is_nondelay else ())])
        status = _status(claims.bound, best, high)
    if status == "false":
        shown = [exact_moment(instance, value) if claims.by_makespan else value for value in (claims.bound, high or 0)]
        kind = "nondelay schedule" if claims.nondelay else "schedule"
        beats = "that ends at" if claims.by_makespan else "with"
        faults.append(f"The lower bound of {shown[0]} is false: there is a {kind} {beats} {shown[1]}.")
    return replace(checked, claim_faults=tuple(map(Fault, faults)), bound=status)


def _solved(checked: Checked, time_limit: float, control: Control) -> Result | None:
    processors = len(checked.marked.processors) if checked.by_makespan else None
    if processors == 0:
        return None
    try:
        watching: dict[str, Any] = {"stop": control.should_stop, "progress": control.progress}
        return solve(checked.instance, processors=processors, time_limit=time_limit, **watching)
    except NoScheduleError:
        return None


def _value_of(result: Result | None) -> list[int]:
    if result is None:
        return []
    return [result.schedule.makespan if result.objective == "makespan" else result.processors]


def _status(bound: Fraction, best: Result | None, high: int | None) -> BoundStatus:
    if high is not None and high < bound:
        return "false"
    if best is None or best.bound < bound:
        return "unverified"
    return "reproved" if best.proof.checkable else "searched"


def _figure_faults(checked: Checked, claims: Claims) -> Iterator[str]:
    instance, marked = checked.instance, checked.marked

    def at(ticks: Fraction | int) -> str:
        return exact_moment(instance, ticks)

    if marked.schedule and claims.makespan not in (None, marked.makespan):
        yield f"The makespan is said to be {at(claims.makespan or 0)}, but the last task ends at {at(marked.makespan)}."
    # Without a deadline, a least makespan is its own horizon. A download claims nothing about the time allowed.
    horizon = marked.makespan if claims.by_makespan and instance.deadline is None else instance.horizon
    if (
        claims.bound is not None
        and claims.horizon not in (None, horizon)
        and (marked.schedule or not claims.by_makespan)
    ):
        yield f"The answer is for a horizon of {at(claims.horizon or 0)}, but here it is {at(horizon)}."
    if claims.optimal and claims.bound != checked.value and (marked.schedule or not claims.by_makespan):
        yield "The answer is called optimal, but its schedule does not meet its lower bound."
    if claims.nondelay and marked.schedule and not marked.is_nondelay:
        yield "The answer is that of best-nondelay, but its schedule is not nondelay."


def _proof_faults(instance: Instance, claims: Claims) -> tuple[list[str], bool]:
    """What is wrong with the proof, and whether it has been seen to prove the claimed bound."""
    try:
        proof = read_proof(claims.proof, instance)
    except InputError as error:
        return [str(error)], False
    if proof.processors != (claims.processors if claims.by_makespan else None):
        return ["The proof is about another question than the answer: its 'processors' do not agree."], False
    if proof.bound != claims.bound:
        return ["The proof is of another bound than the answer's 'lower_bound'."], False
    faults = [f"The proof does not hold. {fault}" for fault in proof_faults(instance, proof)]
    return faults, proof.checkable and not faults


def _hints(instance: Instance, given: Given, marked: Marked) -> Iterator[str]:
    """Neither option is saved with an answer, and a file's own word for them cannot be taken."""
    claims = given.claims
    if claims is None:
        return
    ends = (instance.horizon, claims.makespan if claims.by_makespan and instance.deadline is None else None)
    if claims.horizon is not None and claims.horizon not in ends:
        in_numbers = replace(instance, scale=replace(instance.scale, origin=None))
        yield f"--deadline {exact_moment(in_numbers, claims.horizon)}"
    if marked.faults and instance.arc_count and not mark(instance.windows_version(), given, claims.by_makespan).faults:
        yield "--windows"

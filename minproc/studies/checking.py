"""Checking a schedule with all that is claimed for it, and how far it is from the optimum."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple

from minproc.algorithms.solving import solve
from minproc.formats.schedules.given import Claims, Given
from minproc.model import Fault, InputError, Instance, NoScheduleError
from minproc.model.proof import Proof, read_proof
from minproc.model.proof_checker import proof_faults
from minproc.runtime import budgets
from minproc.runtime.control import Control
from minproc.studies.counts import ProvenCounts, Range, tighten
from minproc.studies.marking import Marked, exact_moment, mark

# "verified": its own proof passed the proof checker. "reproved": it has no such proof, but a new one passed.
# "searched": a new search agrees, which leaves nothing to check. "false": a schedule beats it.
BoundStatus = Literal["verified", "reproved", "searched", "unverified", "false"]


class _Found(NamedTuple):
    range: Range | None  # of an optimum; None without a schedule
    checkable: bool  # the proof of its lower end


@dataclass(frozen=True)
class Checked:
    """`optimum` counts processors, or ticks if the claims are about the makespan; None if no schedule is known."""

    instance: Instance
    marked: Marked
    claims: Claims | None
    claim_faults: tuple[Fault, ...]
    optimum: Range | None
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
            "optimum": optimum and [number(optimum.lower), number(optimum.upper)],
            "above_optimum": [number(value - end) for end in reversed(optimum)] if valid and optimum else None,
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
    ((), 2, Range(lower=1, upper=1))
    """
    control, claims = control or Control(), given.claims
    marked = mark(instance, given, open_ended=claims is not None and claims.by_makespan)
    checked = Checked(instance, marked, claims, (), None, True, hints=tuple(_hints(instance, given, marked)))
    faults = list(_figure_faults(checked, claims)) if claims else []
    proof = None
    if claims and claims.proof is not None:
        flaws, proof = _verified_proof(instance, claims)
        faults += flaws
    if checked.by_makespan:
        optimum = claimed = _least_makespan(checked, proof, time_limit, control)
    else:
        counts = ProvenCounts.at_first(instance).including(marked.schedule, proof)
        counts = tighten(counts, control, time_limit, "optimum")
        if claims and claims.nondelay and (claims.bound or 0) > counts.optimum.lower:
            counts = tighten(counts, control, time_limit, "nondelay")
        optimum, nondelay = (_Found(count.range, count.proof.checkable) for count in counts)
        claimed = nondelay if claims and claims.nondelay else optimum
    checked = replace(checked, optimum=optimum.range, optimum_is_checkable=optimum.checkable)
    if claims and claims.bound is not None:
        checked = replace(checked, bound="verified" if proof else _status(claims.bound, claimed))
        if claimed.range and checked.bound == "false":
            faults.append(_false_bound(instance, claims, claimed.range.upper))
    return replace(checked, claim_faults=tuple(map(Fault, faults)))


def _least_makespan(checked: Checked, proof: Proof | None, time_limit: float, control: Control) -> _Found:
    """On the answer's processors."""
    schedule, processors = checked.marked.schedule, len(checked.marked.processors)
    lower, checkable = proof.bound if proof else 0, True
    reached = [schedule.makespan] if schedule else []  # rounding its starts down gave a schedule too
    if processors and not (proof and reached == [lower]):
        watching: dict[str, Any] = {"stop": control.should_stop, "progress": control.progress}
        with suppress(NoScheduleError):
            best = solve(checked.instance, processors=processors, time_limit=time_limit, **watching)
            reached.append(best.schedule.makespan)
            if best.bound > lower:
                lower, checkable = best.bound, best.proof.checkable
    return _Found(Range(lower, min(reached)) if reached else None, checkable)


def _status(bound: Fraction, found: _Found) -> BoundStatus:
    if found.range and found.range.upper < bound:
        return "false"
    if found.range is None or found.range.lower < bound:
        return "unverified"
    return "reproved" if found.checkable else "searched"


def _false_bound(instance: Instance, claims: Claims, reached: int) -> str:
    kind = "nondelay schedule" if claims.nondelay else "schedule"
    if claims.by_makespan:
        bound, end = exact_moment(instance, claims.bound or 0), exact_moment(instance, reached)
        return f"The lower bound of {bound} is false: there is a {kind} that ends at {end}."
    return f"The lower bound of {claims.bound} is false: there is a {kind} with {reached}."


def _figure_faults(checked: Checked, claims: Claims) -> Iterator[str]:
    instance, marked = checked.instance, checked.marked
    at = partial(exact_moment, instance)
    if marked.schedule and claims.makespan not in (None, marked.makespan):
        yield f"The makespan is said to be {at(claims.makespan or 0)}, but the last task ends at {at(marked.makespan)}."
    # Without a deadline, a least makespan is its own horizon. A download claims nothing about the time allowed.
    horizon = marked.makespan if claims.by_makespan and instance.deadline is None else instance.horizon
    comparable = marked.schedule or not claims.by_makespan  # a broken schedule has no true makespan
    if comparable and claims.bound is not None and claims.horizon not in (None, horizon):
        yield f"The answer is for a horizon of {at(claims.horizon or 0)}, but here it is {at(horizon)}."
    if comparable and claims.optimal and claims.bound != checked.value:
        yield "The answer is called optimal, but its schedule does not meet its lower bound."
    if claims.nondelay and marked.schedule and not marked.is_nondelay:
        yield "The answer is that of best-nondelay, but its schedule is not nondelay."


def _verified_proof(instance: Instance, claims: Claims) -> tuple[list[str], Proof | None]:
    """What is wrong with the proof, and the proof itself if it has been seen to prove the claimed bound."""
    try:
        proof = read_proof(claims.proof, instance)
    except InputError as error:
        return [str(error)], None
    if proof.processors != (claims.processors if claims.by_makespan else None):
        return ["The proof is about another question than the answer: its 'processors' do not agree."], None
    if proof.bound != claims.bound:
        return ["The proof is of another bound than the answer's 'lower_bound'."], None
    faults = [f"The proof does not hold. {fault}" for fault in proof_faults(instance, proof)]
    return faults, proof if proof.checkable and not faults else None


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

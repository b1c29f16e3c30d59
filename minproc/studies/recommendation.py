"""What a decision needs: the fewest processors, the simple rule's count, and what fewer would cost."""

from dataclasses import dataclass, replace

from minproc.algorithms.best.kernels import kernels_ready
from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.bounds.proofs import count_proof
from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.nondelay import fewest_nondelay
from minproc.algorithms.nondelay.waits import without_needless_waits
from minproc.algorithms.solving import solve
from minproc.model import Instance, Schedule
from minproc.model.proof import Proof
from minproc.model.proof_checker import checked
from minproc.runtime import budgets
from minproc.runtime.control import Control, Progress
from minproc.studies.tradeoff import Point, TradeOff, trade_off
from minproc.studies.waiting import Bests, Span, Worth


@dataclass(frozen=True)
class Recommendation:
    schedule: Schedule  # the best found
    proof: Proof  # of the best bound on the processors
    simple: int | None  # the processors of MPELS/ND with the restart; None if the time ran out
    trade_off: TradeOff
    worth: Worth  # of waiting, apart from that of a better plan

    @property
    def proven(self) -> int:
        """No schedule has fewer processors."""
        return self.proof.bound


def recommend(
    instance: Instance, time_limit: float = budgets.DEFAULT_LIMIT, control: Control | None = None
) -> Recommendation:
    """`time_limit` seconds go to the fewest processors, and as many each to the trade-off and to never waiting."""
    control = control or Control()
    kernels_ready(len(instance), control)  # the compiler must not use up the time
    best = solve(instance, time_limit=time_limit, stop=control.should_stop, progress=control.progress)
    stairs = trade_off(instance, Control(time_limit, control.should_stop, control.progress))
    control.report(Progress("heuristics"))
    bound = lower_bound(instance)
    limited = control.part(time_limit)
    simple = run_heuristic(instance, "mpels-nd", restart=True, processors=bound.value, record=False, control=limited)
    nondelay = fewest_nondelay(instance, limited, best)
    known = (best.schedule, simple.schedule, nondelay.schedule, stairs.current(instance).schedule)
    found = min(known, key=lambda one: one.processors)
    proofs = (checked(instance, count_proof(instance, bound), bound.value), best.proof, stairs.proof or best.proof)
    proof = max(proofs, key=lambda one: (one.bound, one.checkable))
    # How a heuristic came by its processors means nothing to a recommendation's readers.
    stairs = _including(stairs, replace(found, instance=instance, open_for=()))
    stairs = _tidied(stairs, instance, known, control.part(budgets.REMOVE_WAITS))
    # The staircase's own schedule, so that the page and the report show the same one.
    schedule = replace(stairs.current(instance).schedule, instance=instance)
    by_rule = simple.schedule.processors if simple.restart else None
    never_waiting = Span(proof.bound, nondelay.processors if by_rule is None else by_rule)
    worth = Worth(Span(proof.bound, schedule.processors), never_waiting).joined(Bests(best, nondelay).worth)
    return Recommendation(schedule, proof, by_rule, stairs, worth)


def _tidied(stairs: TradeOff, instance: Instance, known: tuple[Schedule, ...], control: Control) -> TradeOff:
    """The staircase with no needless wait at today's point: none at all, if one of the `known` does as well without."""
    point = stairs.current(instance)
    timed = point.schedule.instance
    if stairs.axis == "deadline" and point.time:  # the point promises this end, which may be before the deadline
        timed = replace(instance, deadline=point.time)
    alike = (one for one in known if one.processors == point.processors and one.makespan <= timed.horizon)
    chosen = next((one for one in alike if one.is_nondelay), point.schedule)
    schedule = without_needless_waits(replace(chosen, instance=timed, open_for=()), control)
    points = tuple(each._replace(schedule=schedule) if each is point else each for each in stairs.points)
    return _including(replace(stairs, points=points), schedule)  # it may now end sooner


def _including(stairs: TradeOff, schedule: Schedule) -> TradeOff:
    """The staircase with this schedule on it, if it has nothing as good: the two must tell one story."""
    count, time = schedule.processors, schedule.makespan if stairs.axis == "deadline" else 0
    if any(point.processors <= count and point.time <= time for point in stairs.points):
        return stairs
    bound = max(point.bound for point in stairs.points if point.processors >= count)
    more = [point for point in stairs.points if point.processors > count and point.time < time]
    fewer = [point for point in stairs.points if point.processors < count]
    return replace(stairs, points=(*more, Point(count, time, bound, schedule), *fewer))

"""What a decision needs: the fewest processors, what never waiting takes, and what fewer would cost."""

from dataclasses import dataclass, replace

from minproc.algorithms.nondelay.waits import without_needless_waits
from minproc.model import Instance, Schedule
from minproc.runtime import budgets
from minproc.runtime.control import Control
from minproc.studies.counts import Finding, ProvenCounts, tighten
from minproc.studies.tradeoff import Point, TradeOff, trade_off


@dataclass(frozen=True)
class Recommendation:
    schedule: Schedule  # the best found; it is also the staircase's, so that a page and the report show the same one
    counts: ProvenCounts
    trade_off: TradeOff

    def including(self, *findings: Finding) -> "Recommendation":
        """The same, improved by what else is proven of the tasks."""
        counts = self.counts.including(*findings)
        if counts.optimum.upper == self.schedule.processors and counts.nondelay.upper == self.counts.nondelay.upper:
            return replace(self, counts=counts)
        return _recommendation(counts, self.trade_off, Control())


def recommend(
    instance: Instance, time_limit: float = budgets.DEFAULT_LIMIT, control: Control | None = None
) -> Recommendation:
    """`time_limit` seconds go to the fewest processors, and as many each to the trade-off and to never waiting."""
    control = control or Control()
    counts = tighten(ProvenCounts.at_first(instance), control, time_limit, "optimum")
    stairs = trade_off(instance, control.within(time_limit))
    counts = counts.including(replace(stairs.current(instance).schedule, instance=instance), stairs.proof)
    return _recommendation(tighten(counts, control, time_limit, "nondelay"), stairs, control)


def _recommendation(counts: ProvenCounts, stairs: TradeOff, control: Control) -> Recommendation:
    """The plan has no needless wait, and none at all if a nondelay schedule does as well."""
    instance, nondelay = counts.instance, counts.nondelay.schedule
    today = stairs.current(instance)
    best = today.schedule if today.processors == counts.optimum.upper else counts.optimum.schedule
    # A point on the deadline's axis promises its end, which may be before the deadline.
    timed = replace(instance, deadline=best.makespan) if stairs.axis == "deadline" else instance
    if nondelay.processors == best.processors and nondelay.makespan <= timed.horizon:
        best = nondelay
    # How a heuristic came by its processors means nothing to a recommendation's readers.
    best = without_needless_waits(replace(best, instance=timed, open_for=()), control.part(budgets.REMOVE_WAITS))
    plan = replace(best, instance=instance)
    return Recommendation(plan, counts.including(plan), _with_todays_point(stairs, best))


def _with_todays_point(stairs: TradeOff, schedule: Schedule) -> TradeOff:
    count, time = schedule.processors, schedule.makespan if stairs.axis == "deadline" else 0
    bound = max(point.bound for point in stairs.points if point.processors >= count)
    more = [point for point in stairs.points if point.processors > count and point.time <= time]
    if time == stairs.points[0].time:  # the start of the axis has one point only
        more = []
    fewer = [point for point in stairs.points if point.processors < count]
    return replace(stairs, points=(*more, Point(count, time, bound, schedule), *fewer))

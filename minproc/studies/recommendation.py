"""What a decision needs: the fewest processors, what never waiting takes, and what fewer would cost."""

from dataclasses import dataclass, replace

from minproc.algorithms.nondelay.waits import without_needless_waits
from minproc.model import Instance, Schedule
from minproc.runtime import budgets
from minproc.runtime.control import Control
from minproc.studies.counts import ProvenCounts, tighten
from minproc.studies.tradeoff import Point, TradeOff, trade_off


@dataclass(frozen=True)
class Recommendation:
    schedule: Schedule  # the best found; it is also the staircase's, so that a page and the report show the same one
    counts: ProvenCounts
    trade_off: TradeOff

    def including(self, counts: ProvenCounts) -> "Recommendation":
        """The same, improved by what else is proven of the tasks."""
        counts = self.counts.including(counts)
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
    instance = counts.instance
    # How a heuristic came by its processors means nothing to a recommendation's readers.
    stairs = _with_point(stairs, replace(counts.optimum.schedule, open_for=()))
    stairs = _without_needless_waits(stairs, instance, counts.nondelay.schedule, control.part(budgets.REMOVE_WAITS))
    schedule = replace(stairs.current(instance).schedule, instance=instance)
    return Recommendation(schedule, counts.including(schedule), stairs)


def _without_needless_waits(stairs: TradeOff, instance: Instance, nondelay: Schedule, control: Control) -> TradeOff:
    """The staircase with no needless wait at today's point: none at all, if the `nondelay` schedule does as well."""
    point = stairs.current(instance)
    timed = point.schedule.instance
    if stairs.axis == "deadline" and point.time:  # the point promises this end, which may be before the deadline
        timed = replace(instance, deadline=point.time)
    as_good = nondelay.processors == point.processors and nondelay.makespan <= timed.horizon
    chosen = nondelay if as_good else point.schedule
    schedule = without_needless_waits(replace(chosen, instance=timed, open_for=()), control)
    points = tuple(each._replace(schedule=schedule) if each is point else each for each in stairs.points)
    return _with_point(replace(stairs, points=points), schedule)  # it may now end sooner


def _with_point(stairs: TradeOff, schedule: Schedule) -> TradeOff:
    """The staircase with this schedule on it, if it has nothing as good: the two must tell one story."""
    count, time = schedule.processors, schedule.makespan if stairs.axis == "deadline" else 0
    if any(point.processors <= count and point.time <= time for point in stairs.points):
        return stairs
    bound = max(point.bound for point in stairs.points if point.processors >= count)
    more = [point for point in stairs.points if point.processors > count and point.time < time]
    fewer = [point for point in stairs.points if point.processors < count]
    return replace(stairs, points=(*more, Point(count, time, bound, schedule), *fewer))

"""The question turned round: the least makespan on given processors, by the paper's bisection over T."""

from dataclasses import replace

from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.horizons import latest_makespan, makespan_instance, no_schedule, time_unit, usable_processors
from minproc.algorithms.result import Finder, Probe, Prover, Result
from minproc.algorithms.search import search
from minproc.model import Instance, Schedule
from minproc.runtime.control import Control, Progress


def bisect_makespan(instance: Instance, processors: int, node_limit: int, control: Control) -> Result:
    """Bisect between the bound and MPELS/IIT's makespan, asking BB/IIT whether each horizon suffices.

    A probe that reaches `node_limit` is unknown: bisection goes on above it, but the bound does not rise.
    Raises `NoScheduleError` if there is no schedule, or if none is found within the limits.
    """
    usable, unit = usable_processors(instance, processors), time_unit(instance)
    last = latest_makespan(instance)
    bound = max(instance.earliest_end, _divide_up(instance.work, usable, unit))
    proven_by: Prover = "critical-path" if bound == instance.earliest_end else "total-work"
    if bound > last:
        raise no_schedule(processors, proven=True)

    first = run_heuristic(replace(instance, deadline=last), "mpels-iit", processors=usable, record=False)
    best = first.schedule if first.schedule.processors == usable else None
    found_by: Finder = "mpels-iit"
    probes = []
    too_soon = bound - unit
    while too_soon + unit < (best.makespan if best else last + unit) and not control.should_stop():
        control.report(Progress("bb", None, bound, best.makespan if best else None))
        horizon = _divide_up(too_soon + best.makespan, 2, unit) if best else last
        question = replace(instance, deadline=horizon)
        found = search(question, usable, node_limit=node_limit, record=False, control=control.part())
        probes.append(Probe(processors, horizon, found.outcome, found.placed_nodes))
        if found.schedule is not None:
            best, found_by = found.schedule, "bb"
        else:
            too_soon = horizon
        if found.outcome == "infeasible":
            bound, proven_by = horizon + unit, "bb"
    if best is None:
        raise no_schedule(processors, proven=bound > last)
    schedule = Schedule(makespan_instance(instance, best.makespan), processors, best.starts, best.assigned)
    return Result("bb", schedule, bound, found_by, proven_by, control.elapsed, "makespan", tuple(probes))


def _divide_up(ticks: int, parts: int, unit: int) -> int:
    """`ticks / parts`, rounded up to a multiple of `unit`."""
    return -(-ticks // (parts * unit)) * unit

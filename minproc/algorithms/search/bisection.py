"""The paper's search over the number of processors."""

from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.result import Probe, Result
from minproc.algorithms.search.branch_and_bound import NODE_LIMIT, search
from minproc.model import Instance
from minproc.runtime.control import Control, Progress


def bisect_processors(
    instance: Instance, *, restart: bool = False, node_limit: int = NODE_LIMIT, control: Control | None = None
) -> Result:
    """Bisect between the lower bound and MPELS/IIT's count, with one BB/IIT probe for each guess.

    A probe that hits its limit is unknown: the bisection goes on above it, but the proven bound stays.
    """
    control = control or Control()
    bound = lower_bound(instance)
    proven, proof = bound.value, bound.proof
    start = run_heuristic(instance, "mpels-iit", restart=restart, processors=proven, record=False, control=control)
    best, finder = start.schedule, "mpels-iit"
    too_few = proven - 1
    probes = []
    while best.processors - too_few > 1 and not control.should_stop():
        control.report(Progress("bb", None, proven, best.processors))
        guess = (too_few + best.processors + 1) // 2
        trace = search(instance, guess, node_limit=node_limit, record=False, control=control.part())
        probes.append(Probe(guess, instance.horizon, trace.outcome, trace.placed_nodes))
        if trace.schedule is not None:
            best, finder = trace.schedule, "bb"
        else:
            too_few = guess
            if trace.outcome == "infeasible":
                proven, proof = guess + 1, "bb"
    return Result("bb", best, proven, finder, proof, control.elapsed, probes=tuple(probes))

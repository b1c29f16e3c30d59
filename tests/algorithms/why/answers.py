"""What the searches for clashes and hand-offs are checked against."""

from functools import cache
from itertools import count

from minproc import Instance, Task
from minproc.algorithms.best.network import Network
from minproc.algorithms.why.feasibility import SubsetSolver
from minproc.runtime.control import Control
from tests.support.why import fits


def shift(durations, length):
    return Instance([Task(str(number), duration) for number, duration in enumerate(durations)], deadline=length)


def subsets_of(instance, processors):
    return SubsetSolver(Network(instance), processors, Control())


def stopping_after(looks):
    """A control that stops once it has been looked at so often."""
    taken = count()
    return Control(stop=lambda: next(taken) >= looks)


@cache
def bits_fit(instance, bits, processors):
    return fits(instance, {task for task in range(len(instance)) if bits >> task & 1}, processors)


def assert_plan_holds(network, processors, plan):
    instance, starts = network.instance, (plan.starts * network.unit).tolist()
    ends = [start + duration for start, duration in zip(starts, instance.durations, strict=True)]
    for task, start in enumerate(starts):
        assert instance.earliest[task] <= start <= instance.latest[task]
        assert all(ends[before] <= start for before in instance.predecessors[task])
        assert sum(starts[other] <= start < ends[other] for other in plan.placed.nonzero()[0]) <= processors

"""What is known of an instance beyond the one algorithm that a page describes."""

from typing import NamedTuple

from minproc.algorithms.best.network import Network
from minproc.algorithms.best.processors import ProcessorGap
from minproc.algorithms.heuristics import HEURISTICS
from minproc.algorithms.search import bisect_processors
from minproc.model import Instance
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control

_NODES = 200


class Known(NamedTuple):
    """`algorithm` has a checked schedule on `processors`, and none has fewer than `bound`."""

    processors: int
    algorithm: str
    bound: int


def quickly_known(instance: Instance, control: Control) -> Known:
    """Best's quick part: the bound, the heuristics and some list scheduling. A small instance is searched.

    >>> from minproc.instances.samples import sample
    >>> quickly_known(sample("waiting-costs-a-processor"), Control())
    Known(processors=2, algorithm='mpels-nd', bound=2)
    """
    gap = ProcessorGap(Network(instance), control)
    gap.answer_quickly(control)
    if not gap.closed and is_small(len(instance)):
        searched = bisect_processors(instance, node_limit=_NODES, control=control.part())
        if searched.processors < gap.upper:
            return Known(searched.processors, "bb", searched.bound)
    return Known(gap.schedule().processors, gap.found_by if gap.found_by in HEURISTICS else "best", gap.lower)

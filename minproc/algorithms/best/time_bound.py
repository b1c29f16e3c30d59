"""The interval bound (energetic reasoning) turned round: how much later must the deadlines be on these processors?

Putting every deadline back by d stretches an interval by d and leaves at least the same work inside it.
So d is at least the time by which the busiest processor's share of that work overruns the interval.
"""

from typing import NamedTuple

import numpy as np

from minproc.algorithms.best.network import Network
from minproc.algorithms.best.passes import NONDELAY, Arcs, run_pass
from minproc.algorithms.bounds.interval import sweeps, work_by_end
from minproc.runtime.compiled import Kernel
from minproc.runtime.control import Control

_MAX_JOINS = 6
_LONG_AGO = -(1 << 60)


class Delay(NamedTuple):
    """Deadlines must move by at least `time`, and the interval from `start` to `end` is the most overfull."""

    time: int
    start: int = 0
    end: int = 0


def least_delay(
    duration: np.ndarray, earliest: np.ndarray, due: np.ndarray, processors: int, control: Control
) -> Delay:
    """A lower bound on how far `due` must move. Once stopped it is weaker, having tried fewer intervals."""
    latest = due - duration
    excess, start, end = 0, 0, 0
    for sweep in sweeps(np.stack((duration, earliest, latest))):
        found = GREATEST_EXCESS.for_size(len(duration))(processors, *sweep)
        excess, start, end = max((excess, start, end), found)
        if control.should_stop():
            break
    if not excess:
        return Delay(0)
    pieces = np.minimum.reduce([duration, earliest + duration - start, end - latest]).clip(0, end - start)
    long = 2 * pieces >= pieces.max()
    first, last = earliest[long].min(), due[long].max()
    whole = duration[(first <= earliest) & (due <= last)]
    overruns = (
        _pigeonhole_load(pieces, processors) - (end - start),
        _pigeonhole_load(whole, processors) - (last - first),
    )
    return Delay(int(max(-(-excess // processors), *overruns)), int(start), int(end))


def _pigeonhole_load(pieces: np.ndarray, processors: int) -> int:
    """A lower bound on the greatest load, when pieces of work are shared out and none can be split.

    Of the k * processors + r longest pieces, some r processors get at least k + 1 each on average.
    """
    total = np.concatenate(([0], np.cumsum(np.sort(pieces)[::-1])))
    count = np.arange(1, len(total))
    k, r = (count - 1) // processors, (count - 1) % processors + 1
    return int((-((total[count - r * (k + 1)] - total[count]) // r)).max())


def earliest_starts(network: Network, processors: int, control: Control) -> np.ndarray:
    """Earliest starts that allow for the queue of work ahead of the tasks where most arcs join.

    One interval sees only one crowded stage of a workflow. This adds up the delays of successive stages.
    """
    earliest, duration, entering = network.earliest, network.duration, network.forward.entering
    joins = np.argsort(-entering, kind="stable")[:_MAX_JOINS]
    stage_start = 0
    for join in sorted(joins[entering[joins] > 1], key=network.earliest.__getitem__):
        if control.should_stop():
            break
        # Backward from the join, with time negated: when must each task end, for the join to start on time?
        mirrored = np.full(network.size, _LONG_AGO)
        mirrored[join] = -earliest[join] - duration[join]
        due = -_propagated(network, mirrored, network.backward)
        ahead = due <= earliest[join]
        # A quick sweep surely tries only the first start, so the stage since the last join gets its own.
        stage = ahead & (earliest >= stage_start)
        delayed = earliest.copy()
        delayed[join] += max(
            least_delay(duration[tasks], earliest[tasks], due[tasks], processors, control.part(0)).time
            for tasks in (ahead, stage)
        )
        stage_start = delayed[join] + duration[join]
        earliest = _propagated(network, delayed, network.forward)
    return earliest


def _propagated(network: Network, release: np.ndarray, arcs: Arcs) -> np.ndarray:
    """The earliest starts along `arcs`: the list schedule with a processor for every task."""
    return run_pass(NONDELAY.for_size(network.size), release, network.size, network.duration, release, arcs)


def _greatest_excess(
    processors: int,
    starts: np.ndarray,
    ends: np.ndarray,
    windows: np.ndarray,
    orders: np.ndarray,
    scratch: np.ndarray,
) -> tuple[int, int, int]:
    """The most by which an interval's forced work exceeds its room, and that interval."""
    best_excess, best_start, best_end = 0, 0, 0
    for start in starts:
        for slot in range(work_by_end(start, ends, windows, orders, scratch), len(ends)):
            excess = scratch[0, slot] - processors * (ends[slot] - start)
            if excess > best_excess:
                best_excess, best_start, best_end = excess, start, ends[slot]
    return best_excess, best_start, best_end


GREATEST_EXCESS = Kernel(_greatest_excess, work_by_end)

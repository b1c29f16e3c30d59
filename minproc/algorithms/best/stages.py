"""A graph stage by stage. Each stage waits for all of the one before, so their least makespans add up."""

from collections.abc import Callable, Iterator

import numpy as np

from minproc.algorithms.best.gap import Gap
from minproc.algorithms.best.network import Network
from minproc.runtime.control import Control


class Stages:
    """A gap in time for each stage of several tasks, on a given number of processors.

    A stage is solved without release times and deadlines, which only weakens its bound.
    """

    def __init__(self, network: Network, processors: int, gap_of: Callable[[Network], Gap]) -> None:
        self._network, self._processors, self._gap_of = network, processors, gap_of
        self._gaps: dict[int, Gap] = {}

    def steps(self, control: Control) -> Iterator[None]:
        """Answer every stage quickly, then give each open one a turn. It yields whenever more may be known."""
        for index, stage in enumerate(self._network.stages):
            if stage.network is not None and index not in self._gaps and not control.should_stop():
                self._gaps[index] = self._gap_of(stage.network)
                self._gaps[index].answer_quickly(control)
        yield
        still_open = [gap for gap in self._gaps.values() if not gap.closed]
        for done, gap in enumerate(still_open):
            gap.close(control.share(1 / (len(still_open) - done)))
            yield

    def overrun(self, due: np.ndarray) -> int:
        """A lower bound on the most by which some task ends after it is `due`; negative if there may be time over."""
        network, end, overruns = self._network, 0, []
        for index, stage in enumerate(network.stages):
            gap = self._gaps.get(index)
            length = network.duration[stage.tasks].max() if gap is None else self._in_units(gap, gap.lower)
            end = max(end, network.earliest[stage.tasks].min()) + length
            overruns.append(end - due[stage.tasks].max())
        return int(max(overruns))

    def starts(self) -> np.ndarray:
        """The stages' best schedules one after another, with release times kept but not deadlines."""
        order, end = self._network.earliest.copy(), 0
        for index, stage in enumerate(self._network.stages):
            gap = self._gaps.get(index)
            order[stage.tasks] = end if gap is None or gap.starts is None else end + self._in_units(gap, gap.starts)
            end = (order[stage.tasks] + self._network.duration[stage.tasks]).max()
        return self._network.in_order(order, self._processors)

    def _in_units(self, gap: Gap, time: int | np.ndarray) -> int | np.ndarray:
        return time * gap.network.unit // self._network.unit

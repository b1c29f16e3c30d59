"""Serial list scheduling that hands off what does not fit, and a local search over its priorities."""

from typing import NamedTuple

import numpy as np

from minproc.algorithms.best.network import Network
from minproc.model import Instance, Task
from minproc.runtime.compiled import Kernel, is_small, wait_until_compiled
from minproc.runtime.control import Control


class PartialPlan(NamedTuple):
    """Starts for all tasks that keep every window and arc. Those that are `placed` fit on the processors."""

    starts: np.ndarray
    placed: np.ndarray


class Placer:
    """Makes plans for one or more processors. It is seeded."""

    def __init__(self, network: Network, processors: int) -> None:
        self._network, self._processors = network, processors
        self._random = np.random.default_rng(processors)
        self._mean_duration = float(network.duration.mean())
        # Negating time turns ends into starts and successors into predecessors.
        self._forward, self._backward = (network.earliest, network.forward), (-network.due, network.backward)
        self._rounds = 0
        self._place = PLACE.plain

    def in_order(self, tasks: np.ndarray, priority: np.ndarray, backward: bool = False) -> PartialPlan:
        """Each of `tasks`, least priority first, in the first gap that holds it; if `backward`, in the last."""
        network = self._network
        if self._place is PLACE.plain and not is_small(network.size) and placing_ready(network.size, Control(0)):
            self._place = PLACE.compiled()
        opens, after = self._backward if backward else self._forward
        closes, before = self._forward if backward else self._backward
        starts, placed = opens.copy(), np.zeros(network.size, np.bool_)
        order = tasks[priority[tasks].argsort(kind="stable")]
        self._place(order, self._processors, network.duration, starts, closes.copy(), placed, *after[:2], *before[:2])
        return PartialPlan(-starts - network.duration if backward else starts, placed)

    def most_urgent_first(self, tasks: np.ndarray) -> PartialPlan:
        return self.in_order(tasks, self._network.due - self._network.duration)

    def improved(
        self, plan: PartialPlan, weight: np.ndarray, rounds: int, control: Control, enough: float = 0
    ) -> PartialPlan:
        """A plan that leaves out no more `weight` than this one, after so many lists or once it is down to `enough`.

        Tasks without weight are never placed.
        """
        tasks, loss = weight.nonzero()[0], weight[~plan.placed].sum()
        for _ in range(rounds):
            if loss <= enough or control.should_stop():
                break
            self._rounds += 1
            backward = bool(self._rounds % 2)
            other = self.in_order(tasks, self._next_priority(plan, tasks, weight, backward), backward)
            if (other_loss := weight[~other.placed].sum()) <= loss:  # accepting ties lets the search cross plateaus
                plan, loss = other, other_loss
        return plan

    def _next_priority(self, plan: PartialPlan, tasks: np.ndarray, weight: np.ndarray, backward: bool) -> np.ndarray:
        network, duration, random = self._network, self._network.duration, self._random
        earliest, due = (-network.due, -network.earliest) if backward else (network.earliest, network.due)
        latest = due - duration
        kind, one, two, three, four = random.random(5).tolist()
        noise = random.random(len(duration)) - 0.5
        if kind < 0.12:  # afresh, by an urgency between the earliest start and the latest end
            return (
                latest + (2 * one - 0.5) * duration - two**3 * (latest - earliest) + noise * self._mean_duration * three
            )
        starts = -plan.starts - duration if backward else plan.starts
        last = latest.max() + 4 * self._mean_duration * (3 + noise - weight / weight.max())
        priority = np.where(plan.placed, starts, last)
        if kind < 0.25:  # the same order from the other end, which closes gaps
            return priority
        left_out = tasks[~plan.placed[tasks]]
        task = left_out[int(one * len(left_out))]
        priority[task] = time = earliest[task] + two * (latest[task] - earliest[task]) - 0.5 * three * duration[task]
        near = plan.placed & (starts < time + duration[task] + self._mean_duration) & (starts + duration > time)
        if kind < 0.65:
            return priority + near * noise * self._mean_duration * 2 ** (5 * four - 3)
        # A neighbour makes way: one that is long for its weight, as a rule.
        other = np.argmax(near * duration * (noise + 0.5) ** 2 / np.maximum(weight, 1e-9))
        priority[other] = last[other]
        return priority


def placing_ready(tasks: int, control: Control) -> bool:
    """Wait for the loop that this many tasks need. If `control` stops first, compiling carries on."""
    return is_small(tasks) or wait_until_compiled(_compile, control)


def _compile() -> None:
    network = Network(Instance((Task("A", 1),)))
    times, arcs = network.earliest.copy(), network.forward[:2]
    PLACE.compiled()(times[:0], 1, network.duration, times, times, np.zeros(1, np.bool_), *arcs, *arcs)


def _place(
    order: np.ndarray,
    processors: int,
    duration: np.ndarray,
    starts: np.ndarray,
    mirrored: np.ndarray,
    placed: np.ndarray,
    first: np.ndarray,
    heads: np.ndarray,
    back_first: np.ndarray,
    back_heads: np.ndarray,
) -> None:
    """`starts` comes in holding the earliest starts, and `mirrored` the latest ends, negated."""
    begins, ends = np.empty(len(order), np.int64), np.empty(len(order), np.int64)  # each in rising order
    queue, queued = np.empty(len(duration), np.int64), np.zeros(len(duration), np.bool_)
    count = 0
    for task in order:
        start = starts[task]
        for index in range(processors - 1, count):
            if begins[index] >= start + duration[task]:
                break
            full_until = ends[index - processors + 1]
            if full_until > begins[index] and full_until > start:
                start = full_until
        end = start + duration[task]
        if end <= -mirrored[task]:
            _insert(begins, count, start)
            _insert(ends, count, end)
            count += 1
            placed[task], starts[task], mirrored[task] = True, start, -end
            _push(task, duration, starts, first, heads, queue, queued)
            _push(task, duration, mirrored, back_first, back_heads, queue, queued)


def _insert(rising: np.ndarray, count: int, time: int) -> None:
    while count and rising[count - 1] > time:
        rising[count] = rising[count - 1]
        count -= 1
    rising[count] = time


def _push(
    task: int,
    duration: np.ndarray,
    starts: np.ndarray,
    first: np.ndarray,
    heads: np.ndarray,
    queue: np.ndarray,
    queued: np.ndarray,
) -> None:
    """Delay all that follows `task`, as far as its start demands."""
    queue[0], taken, added = task, 0, 1
    while taken < added:
        task = queue[taken % len(queue)]
        queued[task] = False
        taken += 1
        for arc in range(first[task], first[task + 1]):
            successor = heads[arc]
            if starts[successor] < starts[task] + duration[task]:
                starts[successor] = starts[task] + duration[task]
                if not queued[successor]:
                    queue[added % len(queue)], queued[successor] = successor, True
                    added += 1


PLACE = Kernel(_place, _insert, _push)

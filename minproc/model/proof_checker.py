"""The proof checker. It works in whole numbers from the tasks as given, and shares no code with the solvers."""

from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from itertools import pairwise
from math import gcd
from typing import NamedTuple

import numpy as np

from minproc.model.instance import Instance
from minproc.model.limits import MAX_TICKS
from minproc.model.proof import Proof

MAX_STEPS = 200_000  # in checking prices, which takes at most `most` + 1 steps
_MAX_TOLL_SUM = 10**12  # so that what all tasks pay fits in 64 bits
_MAX_TASKS_TIMES_TOLLS = 10**8


class Window(NamedTuple):
    """A task runs for `duration`, somewhere between `opens` and `closes`."""

    duration: int
    opens: int
    closes: int


def proof_faults(instance: Instance, proof: Proof) -> list[str]:
    """Every reason why `proof` does not prove its bound for `instance`; none if it holds. It raises nothing.

    A proof that rests on a search has nothing to check but its horizon: see `proof.checkable`.

    >>> from minproc.model import Task
    >>> three = Instance([Task(name, 2) for name in "ABC"], deadline=3)
    >>> proof_faults(three, Proof("prices", bound=3, horizon=3, prices=(1, 1, 1), most=1))
    []
    >>> proof_faults(three, Proof("total-work", bound=3, horizon=3, work=6))
    ['The work of 6 is no more than 2 processors can do, which is 6.']
    """
    if proof.kind == "critical-path":
        return list(_chain_faults(instance, proof))
    if faults := list(_horizon_faults(instance, proof)):
        return faults
    if proof.kind == "search" or proof.too_few < 0:
        return []
    check = {"prices": _price_faults, "tolls": _toll_faults}.get(proof.kind, _work_faults)
    return list(check(instance, proof))


def checked(instance: Instance, proof: Proof, bound: int) -> Proof:
    """`proof`, fit to be shown. Raises `AssertionError`, which means a fault in a solver, unless it proves `bound`."""
    faults = proof_faults(instance, proof) if proof.bound == bound else [f"It is of {proof.bound}, not {bound}."]
    if faults:
        raise AssertionError(f"minproc made a proof that does not hold. {' '.join(faults)}")
    return proof


def windows(instance: Instance, horizon: int) -> list[Window]:
    """Each task's window if all must end by `horizon`, narrowed along the arcs."""
    tasks = {task.name: task for task in instance.tasks}
    opens = {task.name: task.release for task in instance.tasks}
    closes = {task.name: horizon if task.deadline is None else min(horizon, task.deadline) for task in instance.tasks}
    order = list(TopologicalSorter({task.name: task.predecessors for task in instance.tasks}).static_order())
    for name in order:
        opens[name] = max([opens[name], *(opens[other] + tasks[other].duration for other in tasks[name].predecessors)])
    for name in reversed(order):
        latest_start = closes[name] - tasks[name].duration
        for other in tasks[name].predecessors:
            if latest_start < closes[other]:
                closes[other] = latest_start
    return [Window(task.duration, opens[task.name], closes[task.name]) for task in instance.tasks]


def _horizon_faults(instance: Instance, proof: Proof) -> Iterator[str]:
    moment = instance.scale.text
    if proof.processors is None:
        if proof.horizon < instance.horizon:
            yield f"The proof allows time until {moment(proof.horizon)}, but there is until {moment(instance.horizon)}."
        return
    # Started as early as can be, every task ends at a release plus some durations.
    step = gcd(*(time for task in instance.tasks for time in (task.duration, task.release))) or 1
    if proof.horizon < 0 or proof.bound > (proof.horizon // step + 1) * step:
        yield f"Ruling out an end by {moment(proof.horizon)} does not rule out every end before {moment(proof.bound)}."


def _chain_faults(instance: Instance, proof: Proof) -> Iterator[str]:
    if proof.processors is None:
        yield "A critical path bounds the time, not the number of processors."
        return
    chain = [instance.tasks[task] for task in proof.chain]
    for before, after in pairwise(chain):
        if before.name not in after.predecessors:
            yield f"'{after.name}' does not wait for '{before.name}'."
    end = 0
    for task in chain:
        end = max(end, task.release) + task.duration
    if end < proof.bound:
        yield f"The chain can end at {instance.scale.text(end)}, before {instance.scale.text(proof.bound)}."


def _work_faults(instance: Instance, proof: Proof) -> Iterator[str]:
    text = instance.scale.text
    if proof.kind == "total-work":
        length, work = proof.horizon, sum(task.duration for task in instance.tasks)
    else:
        length = proof.end - proof.start
        work = sum(
            max(0, min(duration, length, opens + duration - proof.start, proof.end - closes + duration))
            for duration, opens, closes in windows(instance, proof.horizon)
        )
    if length < 0:
        yield "The interval ends before it starts."
    elif work != proof.work:
        yield f"The work that must be done is {text(work)}, not {text(proof.work)}."
    elif work <= (room := proof.too_few * length):
        yield f"The work of {text(work)} is no more than {_counted(proof.too_few)} can do, which is {text(room)}."


def _price_faults(instance: Instance, proof: Proof) -> Iterator[str]:
    prices, most = proof.prices, proof.most
    if len(prices) != len(instance.tasks) or not all(0 <= price <= MAX_TICKS for price in (*prices, most)):
        yield f"Each task needs a price, and the prices and 'most' must lie between 0 and {MAX_TICKS:,}."
        return
    for task, price in zip(instance.tasks, prices, strict=True):
        if price and not task.duration:
            yield f"'{task.name}' takes no processor, so it can have no price."
            return
    if sum(prices) <= proof.too_few * most:
        yield f"The prices come to {sum(prices):,}, and {_counted(proof.too_few)} may collect {proof.too_few * most:,}."
    for step, total in enumerate(_rising_totals(windows(instance, proof.horizon), prices)):
        if total > most:
            yield f"One processor can collect {total:,}, which is more than {most:,}."
            return
        if step > MAX_STEPS:
            yield f"The prices are too fine to check in {MAX_STEPS:,} steps."
            return


def _rising_totals(spans: Sequence[Window], prices: Sequence[int]) -> Iterator[int]:
    """The most that one processor can collect, repeating tasks if it likes, at each time when that rises.

    It goes from rise to rise and never tick by tick, so the size of the times costs nothing.
    """
    priced = {(*window, price) for window, price in zip(spans, prices, strict=True) if price}
    duration, opens, closes, price = np.array(list(priced), dtype=np.int64).reshape(-1, 4).T
    times, totals = np.zeros((2, MAX_STEPS + 3), dtype=np.int64)
    for known in range(1, len(times)):
        # The soonest that each task can end with more collected than ever before.
        enough = np.searchsorted(totals[:known], totals[known - 1] - price, side="right")
        ends = np.maximum(times[enough], opens) + duration
        if not (in_time := ends <= closes).any():
            return
        times[known] = ends[in_time].min()
        last = in_time & (ends == times[known])
        before = np.searchsorted(times[:known], times[known] - duration[last], side="right") - 1
        totals[known] = (totals[before] + price[last]).max()
        yield int(totals[known])


def _toll_faults(instance: Instance, proof: Proof) -> Iterator[str]:
    total, spans = sum(proof.tolls), windows(instance, proof.horizon)
    if proof.step <= 0 or proof.start < 0 or proof.start + (len(proof.tolls) - 1) * proof.step > proof.horizon:
        yield "The tolls must follow one another inside the horizon."
    elif total > _MAX_TOLL_SUM or min(proof.tolls, default=0) < 0:
        yield f"The tolls must be 0 or more, and come to at most {_MAX_TOLL_SUM:,}."
    elif len(spans) * len(proof.tolls) > _MAX_TASKS_TIMES_TOLLS:
        yield "There are too many tolls to check."
    elif any(opens + duration > closes for duration, opens, closes in spans):
        yield "Some task cannot end by the horizon at all, so tolls say nothing."
    elif strange := [arc for arc in proof.arcs if arc[0] not in instance.predecessors[arc[1]]]:
        yield f"'{instance.names[strange[0][1]]}' does not wait for '{instance.names[strange[0][0]]}'."
    elif (least := _least_paid(spans, proof)) is None:
        yield "The arcs must form a forest, but they hold a cycle when their directions are ignored."
    elif least < proof.least:
        yield f"The tasks can pay as little as {least:,}, which is less than {proof.least:,}."
    elif proof.least <= proof.too_few * total:
        yield f"The tasks pay {proof.least:,}, and {_counted(proof.too_few)} may pay {proof.too_few * total:,}."


def _least_paid(spans: Sequence[Window], proof: Proof) -> int | None:
    """A lower bound on what the tasks pay, each at the times with start < time <= end. None if the arcs are no forest.

    A task is tried at the opening of its window and at each toll's time. Moving a start back to the last of those
    passes no toll and adds none. Arcs compare only how many tolls have passed, so every schedule is among those tried.
    """
    times, arcs = proof.start + proof.step * np.arange(len(proof.tolls)), set(proof.arcs)
    paid = np.cumsum([0, *proof.tolls])

    def choices(task: int) -> np.ndarray:
        """Rows of the tolls passed at the start, those passed at the end, and the cost."""
        duration, opens, closes = spans[task]
        starts = np.append(opens, times[(opens < times) & (times <= closes - duration)])
        at_start, at_end = np.searchsorted(times, (starts, starts + duration), side="right")
        return np.stack((at_start, at_end, paid[at_end] - paid[at_start]))

    neighbours: dict[int, set[int]] = {task: set() for task in range(len(spans))}
    for before, after in arcs:
        neighbours[before].add(after)
        neighbours[after].add(before)
    # Take off one leaf after another, and add its least cost to each choice of the task that it hung from.
    leaves = [task for task, others in neighbours.items() if len(others) <= 1]
    begun: dict[int, np.ndarray] = {}
    least = 0
    while leaves:
        leaf = leaves.pop()
        at_start, at_end, cost = begun.pop(leaf) if leaf in begun else choices(leaf)
        if not (others := neighbours.pop(leaf)):
            least += int(cost.min())
            continue
        (task,) = others
        rows = begun[task] = begun[task] if task in begun else choices(task)
        if (leaf, task) in arcs:
            rows[2] += np.minimum.accumulate(cost)[np.searchsorted(at_end, rows[0], side="right") - 1]
        else:
            rows[2] += np.minimum.accumulate(cost[::-1])[::-1][np.searchsorted(at_start, rows[1])]
        neighbours[task].remove(leaf)
        if len(neighbours[task]) == 1:
            leaves.append(task)
    return None if neighbours else least


def _counted(processors: int) -> str:
    return f"{processors:,} processor{'' if processors == 1 else 's'}"

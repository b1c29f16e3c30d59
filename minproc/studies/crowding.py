"""Reasons for a clash that a reader can check from a picture of its tasks in their windows."""

from typing import NamedTuple

from minproc.algorithms.bounds.interval import lower_bound
from minproc.model import Instance
from minproc.runtime.compiled import is_small
from minproc.studies.why import WhyNot, alone


class Crowding(NamedTuple):
    """Each of the `loners` keeps a processor from all other tasks of the clash.

    The `others` must do `work` between `start` and `end`, which is too much for the processors that are left.
    """

    loners: tuple[int, ...]
    others: tuple[int, ...]
    start: int = 0
    end: int = 0
    work: int = 0


def crowding(why: WhyNot) -> Crowding | None:
    """The plainest reason for the clash of `why`; None if there is no clash, or no reason of this kind.

    >>> from minproc import sample
    >>> from minproc.studies.why import why_not
    >>> crowding(why_not(sample("bakery-morning"), 2))
    Crowding(loners=(2,), others=(1, 4, 6), start=0, end=80, work=90)
    """
    if why.clash is None or not why.processors:
        return None
    instance, tasks, proof = why.schedule.instance, why.clash.tasks, why.clash_proof
    if _overloads(whole := _whole_span(instance, (), tasks), why.processors):
        return whole
    if proof and proof.kind == "interval" and len(tasks) > 2:  # of two, it is plainer that neither can go first
        return Crowding((), tasks, proof.start, proof.end, proof.work)
    if not is_small(len(tasks)):  # nobody checks a longer argument by eye
        return None
    loners = tuple(task for task in tasks if _overlaps_all(instance, task, tasks))
    others = tuple(task for task in tasks if task not in loners)
    if not others:
        return Crowding(loners, ()) if len(loners) > why.processors else None
    bound = lower_bound(alone(instance, others))
    reasons = _whole_span(instance, loners, others), Crowding(loners, others, bound.start, bound.end, bound.work)
    left = why.processors - len(loners)
    return next((reason for reason in reasons if left > 0 and _overloads(reason, left)), None)


def _whole_span(instance: Instance, loners: tuple[int, ...], others: tuple[int, ...]) -> Crowding:
    start = min(instance.earliest[task] for task in others)
    end = max(instance.latest[task] + instance.durations[task] for task in others)
    return Crowding(loners, others, start, end, sum(instance.durations[task] for task in others))


def _overloads(reason: Crowding, processors: int) -> bool:
    return reason.work > processors * (reason.end - reason.start)


def _overlaps_all(instance: Instance, task: int, others: tuple[int, ...]) -> bool:
    return not any(_can_follow(instance, task, other) or _can_follow(instance, other, task) for other in others)


def _can_follow(instance: Instance, first: int, second: int) -> bool:
    return first != second and instance.earliest[first] + instance.durations[first] <= instance.latest[second]

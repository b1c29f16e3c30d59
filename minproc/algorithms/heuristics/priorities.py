"""The nondelay rule with other priorities than MPELS/ND's least latest start."""

from collections.abc import Callable
from typing import NamedTuple

from minproc.algorithms.heuristics.records import ChoicePoint, Pick, Reason
from minproc.algorithms.partial import PartialSchedule

Key = Callable[[PartialSchedule, int], int]


class Priority(NamedTuple):
    """The ready task with the least `key` goes first; of equals, the most urgent."""

    title: str
    key: Key


OTHER_PRIORITIES = {
    "nd-deadline": Priority("Earliest deadline", lambda state, task: state.latest[task] + state.duration[task]),
    "nd-first-come": Priority("First come", lambda state, task: state.earliest[task]),
    "nd-longest": Priority("Longest first", lambda state, task: -state.duration[task]),
    "nd-shortest": Priority("Shortest first", lambda state, task: state.duration[task]),
    "nd-most-successors": Priority("Most successors", lambda state, task: -len(state.instance.successors[task])),
}
PRIORITIES = {"latest-start": "mpels-nd"} | {name.removeprefix("nd-"): name for name in OTHER_PRIORITIES}


def choose(key: Key, state: PartialSchedule) -> Pick:
    """The first by `key` of the tasks that are ready when the first processor is free."""
    if late := delayed(state):
        return late
    now, ready = next_ready(state)
    task = min(ready, key=lambda task: key(state, task))
    return chosen(Reason.PRIORITY, state, task, now, ready)


def delayed(state: PartialSchedule) -> Pick | None:
    """A call for one more processor, if the most urgent task can no longer start in time whatever is chosen."""
    urgent = state.available[0]
    return Pick(Reason.DELAYED, urgent) if min(state.free_at) > state.latest[urgent] else None


def next_ready(state: PartialSchedule) -> tuple[int, list[int]]:
    """The first time at which a processor is free and a task is ready, and those tasks, most urgent first."""
    earliest = state.earliest
    now = max(min(state.free_at), min(map(earliest.__getitem__, state.available)))
    return now, [task for task in state.available if earliest[task] <= now]


def chosen(reason: Reason, state: PartialSchedule, task: int, now: int, ready: list[int]) -> Pick:
    """The pick of `task`. Its rival is the most urgent of the `ready` tasks, if that is more urgent."""
    rival = ready[0] if state.latest[ready[0]] < state.latest[task] else None
    return Pick(reason, task, task=task, rival=rival, offer=ChoicePoint(now, len(ready)))

"""A user's function as a heuristic: what it sees, and the checks on what it returns.

A rule only chooses tasks. A processor is opened when a task is late, and the next step then always places a task,
so no rule can go on opening them.
"""

import reprlib
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from minproc.algorithms.heuristics import priorities
from minproc.algorithms.heuristics.records import Pick, Reason
from minproc.algorithms.partial import PartialSchedule
from minproc.model import Fault, InputError

# A result under one of these would pass for one of ours. Our other names have a hyphen, which no function's has.
RESERVED_NAMES = frozenset({"best", "bb", "lp", "stages", "Yours"})


class RuleError(InputError):
    """A user's rule raised an error, or returned no task that it was offered."""


@dataclass(frozen=True, slots=True, eq=False)
class TaskView:
    """A task whose predecessors are all placed. Times are ticks."""

    name: str
    duration: int
    ready_at: int  # it is released, and its predecessors have ended
    latest_start: int  # that leaves time for the task and for all that follows it
    deadline: int  # latest_start + duration
    successors: int  # how many tasks name it as a predecessor
    position: int  # in the input, from 0


@dataclass(frozen=True, slots=True)
class State:
    """What a rule sees when a processor is free. It returns one of `ready` to start, or of `upcoming` to wait for."""

    now: int
    ready: tuple[TaskView, ...]  # never empty; least latest start first, then input order
    upcoming: tuple[TaskView, ...]  # ready after `now`; in the same order
    free_at: tuple[int, ...]  # when each open processor is free, soonest first; the first is the one to decide for


RuleFunction = Callable[[State], TaskView]


@dataclass(frozen=True)
class Rule:
    """A user's function under the name that its results carry."""

    name: str
    function: RuleFunction

    def __str__(self) -> str:
        return self.name

    def chooser(self) -> Callable[[PartialSchedule], Pick]:
        """A `choose` function for one instance. It raises `RuleError`."""
        views: dict[int, TaskView] = {}

        def view(partial: PartialSchedule, task: int) -> TaskView:
            if task not in views or views[task].ready_at != partial.earliest[task]:  # a restart may have moved it
                views[task] = _view(partial, task)
            return views[task]

        def choose(partial: PartialSchedule) -> Pick:
            if late := priorities.delayed(partial):
                return late
            now, ready = priorities.next_ready(partial)
            upcoming = tuple(view(partial, task) for task in partial.available if partial.earliest[task] > now)
            state = State(now, tuple(view(partial, task) for task in ready), upcoming, tuple(sorted(partial.free_at)))
            task = self._ask(state, partial)
            reason = Reason.RULE_WAITS if task.ready_at > now else Reason.RULE_STARTS
            return priorities.chosen(reason, partial, task.position, now, ready)

        return choose

    def _ask(self, state: State, partial: PartialSchedule) -> TaskView:
        try:
            answer = self.function(state)
        except (Exception, SystemExit) as error:
            raise self._error(f"raised {described(error)}", state, partial, error) from error
        if not isinstance(answer, TaskView):
            what = reprlib.repr(answer)
        elif answer not in state.ready and answer not in state.upcoming:
            what = f"the task {answer.name}, which was not on offer"
        else:
            return answer
        raise self._error(f"must return a task of state.ready or state.upcoming, but returned {what}", state, partial)

    def _error(self, did: str, state: State, partial: PartialSchedule, cause: BaseException | None = None) -> RuleError:
        code = getattr(self.function, "__code__", None)
        place = place_in(code.co_filename, cause, code.co_firstlineno) if code else ""
        time = partial.instance.scale.moment(state.now)
        message = f"The rule '{self.name}' {did}. It was choosing task {len(partial.placements) + 1:,}, at time {time}."
        return RuleError([Fault(message, place)])


def as_rule(function: Rule | RuleFunction) -> Rule:
    """`function` under its own name; one without a name of its own is called `rule`.

    >>> as_rule(lambda state: state.ready[0]).name
    'rule'
    """
    if isinstance(function, Rule):
        return function
    name = getattr(function, "__name__", "")
    if name in RESERVED_NAMES:
        name += "_rule"
    return Rule(name if name.isidentifier() else "rule", function)


def described(error: BaseException) -> str:
    """An error's kind and text on one line."""
    text = " ".join(str(error).split())[:200].rstrip(".")
    return f"{type(error).__name__}: {text}" if text else type(error).__name__


def place_in(file: str, error: BaseException | None, line: int | None = None) -> str:
    """The last line of `file` that `error` passed, or else `line`. The folder is left out, since visitors read it."""
    frames = traceback.walk_tb(error.__traceback__ if error else None)
    line = [line, *(number for frame, number in frames if frame.f_code.co_filename == file)][-1]
    return f"{Path(file).name}, line {line}" if line else Path(file).name


def _view(partial: PartialSchedule, task: int) -> TaskView:
    instance, latest, duration = partial.instance, partial.latest[task], partial.duration[task]
    successors = len(instance.successors[task])
    return TaskView(instance.names[task], duration, partial.earliest[task], latest, latest + duration, successors, task)

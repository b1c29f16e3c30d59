"""What a heuristic decided, and the record of it."""

from dataclasses import dataclass
from enum import Enum, auto
from itertools import takewhile
from typing import NamedTuple

from minproc.algorithms.partial import Placement, StartWindow
from minproc.model import Schedule
from minproc.model.usage import idle_stretches

CANDIDATES_KEPT = 6


class Reason(Enum):
    MOST_URGENT = auto()  # the most urgent candidate can start at once
    NEXT_RELEASE = auto()  # nothing is ready, so the first task to become ready starts then
    WAIT = auto()  # the processor waits for `urgent`, passing over `rival` if there is one
    FITS_BEFORE = auto()  # a ready task ends before `urgent` must start
    WAIT_TOO_LONG = auto()  # waiting for `urgent` costs more than a ready task has in hand over it
    FILL = auto()  # a task fits in the gap before `urgent` is ready
    LAST_FREE = auto()  # the most urgent task takes the last processor that is free in time
    PRIORITY = auto()  # the first ready task by another priority than urgency
    RULE_STARTS = auto()  # a user's function chose a ready task
    RULE_WAITS = auto()  # a user's function chose a task that is not ready yet
    DELAYED = auto()  # `urgent` can no longer start in time (Lemma 1), so a processor is opened
    NO_IDLE_LEFT = auto()  # every task would mean a wait beyond the idle budget, so a processor is opened


class ChoicePoint(NamedTuple):
    """When a priority or a user's function chose, and how many tasks were ready then."""

    time: int
    ready: int


class Pick(NamedTuple):
    """One step of a heuristic. Without a `task`, it asks for one more processor."""

    reason: Reason
    urgent: int  # the paper's u0
    task: int | None = None
    processor: int | None = None  # None: the one that is free first
    rival: int | None = None  # the paper's u1: the most urgent task that is ready now
    offer: ChoicePoint | None = None  # with one, `urgent` is the chosen task


class Decision(NamedTuple):
    """A choice, with the facts that it rested on."""

    reason: Reason
    placement: Placement | None  # None: one more processor is needed
    urgent: StartWindow
    rival: StartWindow | None
    processors: int  # open before this decision
    now: int  # when the first of them is free, the paper's tmin
    idle_budget: int
    candidates: tuple[StartWindow, ...]  # the most urgent available tasks, and every one named above
    available: int
    restarts: bool  # the attempt is given up, and begun again with one more processor
    passed_over: StartWindow | None  # the most urgent task that could have started sooner than the chosen one
    offer: ChoicePoint | None = None


@dataclass(frozen=True)
class Run:
    """A heuristic's schedule and every decision on the way, those of abandoned attempts included."""

    algorithm: str
    restart: bool
    schedule: Schedule
    decisions: tuple[Decision, ...]

    @property
    def waits_on_purpose(self) -> bool:
        """Whether the schedule has inserted idle time that was chosen, not merely left by opening a processor late."""
        kept = takewhile(lambda decision: not decision.restarts, reversed(self.decisions))
        waits = (decision.placement for decision in kept if decision.passed_over and decision.placement)
        # A task that was passed over may have started elsewhere at once, and then no idle time was inserted.
        inserted = [idle for idle in idle_stretches(self.schedule) if idle.kind == "inserted"]
        return any(
            idle.processor == processor and free_from <= idle.start < start
            for _, processor, start, free_from in waits
            for idle in inserted
        )

"""A heuristic's recorded decisions as questions, and what is wrong with any other answer."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto

from minproc.algorithms.heuristics import HEURISTICS, PAPER_HEURISTICS, keeps_idle_budget
from minproc.algorithms.heuristics.records import Decision, Reason, Run
from minproc.algorithms.partial import PartialSchedule, Placement, StartWindow

Choice = int | str  # a task or a processor by its number, or a word
OPEN = "open"  # the choice of one more processor
_SKILLS = {
    Reason.NEXT_RELEASE: "none-ready",
    Reason.DELAYED: "open",
    Reason.NO_IDLE_LEFT: "open",
    Reason.FITS_BEFORE: "fits",
    Reason.WAIT_TOO_LONG: "too-long",
    Reason.FILL: "fill",
}


class Slip(Enum):
    """The first point at which a choice parts from the method."""

    MISSED_DELAY = auto()  # a latest start is past, and no processor was opened
    MISSED_NO_IDLE = auto()  # no wait is within the idle budget, and no processor was opened
    NEEDLESS_OPENING = auto()
    NOT_READY = auto()  # a heuristic that never waits had a task that is ready sooner
    OVER_BUDGET = auto()
    LESS_URGENT = auto()  # the right task qualifies in the same way, and its latest start is sooner
    TIE = auto()  # the same, but it has the same latest start and comes first in the table
    MISSED_FIT = auto()  # the most urgent ready task ends in time for the target
    WAIT_TOO_LONG = auto()
    RIVAL_BLOCKS = auto()  # the most urgent ready task was started, though it makes the target late
    MISSED_FILLER = auto()
    DOES_NOT_FIT = auto()  # it is not the target, and overruns the gap before it
    BUSY = auto()  # the processor is not free by the task's latest start
    NOT_LAST_FREE = auto()
    PROCESSOR_TIE = auto()


@dataclass(frozen=True)
class _Situation:
    run: Run
    index: int  # of the decision
    path: tuple[Placement, ...]
    free_at: tuple[int, ...]

    @property
    def decision(self) -> Decision:
        return self.run.decisions[self.index]

    @property
    def processors(self) -> int:
        return len(self.free_at)

    @property
    def first_free(self) -> int:
        return self.free_at.index(min(self.free_at))


@dataclass(frozen=True)
class TaskStep(_Situation):
    """Which task goes next, or is a processor opened?"""

    available: Mapping[int, StartWindow]  # by task, in the order of the table
    others: Mapping[str, Choice]  # what each other heuristic would choose here

    @property
    def options(self) -> tuple[Choice, ...]:
        return (*self.available, OPEN)

    @property
    def answer(self) -> Choice:
        return self.decision.placement.task if self.decision.placement else OPEN

    @property
    def skill(self) -> str:
        if self.decision.reason is Reason.WAIT:
            return "wait" if self.decision.passed_over else "none-ready"
        return _SKILLS.get(self.decision.reason, "urgent")

    def is_right(self, choice: Choice) -> bool:
        return choice == self.answer

    def skill_missed(self, choice: Choice) -> str:
        """What a student who makes this wrong choice should practise."""
        return {Slip.TIE: "tie", Slip.NEEDLESS_OPENING: "open"}.get(self.slip(choice), self.skill)

    def start(self, task: int) -> int:
        """On the processor that is free first."""
        return max(self.decision.now, self.available[task].earliest)

    def end(self, task: int) -> int:
        return self.start(task) + self.run.schedule.instance.durations[task]

    def slip(self, choice: Choice) -> Slip:
        """What is wrong with an option other than the answer."""
        decision = self.decision
        if decision.placement is None:
            return Slip.MISSED_DELAY if decision.reason is Reason.DELAYED else Slip.MISSED_NO_IDLE
        if isinstance(choice, str):
            return Slip.NEEDLESS_OPENING
        right, algorithm = decision.placement.task, self.run.algorithm
        if HEURISTICS[algorithm].waits == "never" and self.start(choice) > self.start(right):
            return Slip.NOT_READY
        if keeps_idle_budget(algorithm):
            if self.start(choice) - decision.now > decision.idle_budget:
                return Slip.OVER_BUDGET
            if decision.reason is not Reason.MOST_URGENT and (slip := self._slip_before_target(choice, right)):
                return slip
        return Slip.TIE if self.available[choice].latest == self.available[right].latest else Slip.LESS_URGENT

    def _slip_before_target(self, choice: int, right: int) -> Slip | None:
        """For MPELS/IIT while its target is not ready. None if the choice differs from the right one only in rank."""
        decision, target = self.decision, self.decision.urgent
        ready = self.start(choice) == decision.now
        if decision.reason is Reason.FITS_BEFORE:
            return None if ready else Slip.MISSED_FIT
        if decision.reason is Reason.WAIT_TOO_LONG:
            return None if ready else Slip.WAIT_TOO_LONG
        if decision.rival and choice == decision.rival.task:
            return Slip.RIVAL_BLOCKS
        if choice == target.task:
            return Slip.MISSED_FILLER
        if self.end(choice) <= target.earliest or (right == target.task and not ready):
            return None
        return Slip.DOES_NOT_FIT


@dataclass(frozen=True)
class ProcessorStep(_Situation):
    """On which processor does the chosen task go?"""

    answer: int
    skill = "processor"

    @property
    def options(self) -> tuple[Choice, ...]:
        return tuple(range(self.processors))

    def is_right(self, choice: Choice) -> bool:
        return choice == self.answer

    def skill_missed(self, choice: Choice) -> str:
        return self.skill

    def slip(self, choice: Choice) -> Slip:
        """What is wrong with an option other than the answer."""
        free = self.free_at[int(choice)]
        if free > self.decision.urgent.latest:
            return Slip.BUSY
        return Slip.PROCESSOR_TIE if free == self.free_at[self.answer] else Slip.NOT_LAST_FREE


def heuristic_steps(run: Run) -> Iterator[TaskStep | ProcessorStep]:
    """The decisions of a recorded run without restarts. Where the processor is chosen too, that is a step more."""
    state = PartialSchedule(run.schedule.instance, run.decisions[0].processors)
    for index, decision in enumerate(run.decisions):
        situation = run, index, tuple(state.placements), tuple(state.free_at)
        available = {
            task: StartWindow(task, state.earliest[task], state.latest[task]) for task in sorted(state.available)
        }
        yield TaskStep(*situation, available, _other_choices(state, run.algorithm))
        if decision.placement is None:
            state.open_processor()
            continue
        if decision.reason is Reason.LAST_FREE and len(state.free_at) > 1:
            yield ProcessorStep(*situation, decision.placement.processor)
        state.place(decision.placement.task, decision.placement.processor)


def _other_choices(state: PartialSchedule, algorithm: str) -> dict[str, Choice]:
    choices: dict[str, Choice] = {}
    for name in PAPER_HEURISTICS:
        overspent = keeps_idle_budget(name) and state.idle_budget < 0  # it would never have come here
        if name != algorithm and not overspent:
            task = HEURISTICS[name].choose(state).task
            choices[name] = OPEN if task is None else task
    return choices

"""Tasks to practise a method on, chosen for the skills that they call for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from minproc.algorithms.heuristics.records import Run
from minproc.algorithms.search import Trace
from minproc.model import Instance, Schedule
from minproc.runtime.control import Control
from minproc.studies.exercises import Exercise, candidates
from minproc.studies.practice.heuristics import ProcessorStep, TaskStep, heuristic_steps
from minproc.studies.practice.nodes import SURVIVES, NodeStep, node_steps

PracticeStep = TaskStep | ProcessorStep | NodeStep

# The kinds of decision that each method has. Links name them.
SKILLS = {
    "mpels-nd": ("urgent", "none-ready", "open", "tie"),
    "mpels-iit": ("wait", "fits", "urgent", "open", "too-long", "fill", "none-ready", "tie"),
    "spels-iit": ("processor", "urgent", "open", "tie"),
    "search": ("lemma-2", "definition-2", "lemma-5", SURVIVES, "lemma-3", "lemma-4"),
}
METHODS = tuple(SKILLS)
HIDDEN_BY_LEMMA_5 = {"lemma-3", "lemma-4"}  # it always comes before Lemma 4, and nearly always before Lemma 3
_FIRST_SKILLS = 3  # how many of them a first practice calls for
_MAX_SEARCH_STEPS = 14
_DRAWS_FOR_ALL_SKILLS, _MAX_DRAWS = 300, 1_500


@dataclass(frozen=True)
class Practice:
    method: str
    record: Run | Trace

    @property
    def schedule(self) -> Schedule | None:
        return self.record.schedule

    @property
    def instance(self) -> Instance:
        return self.record.instance if isinstance(self.record, Trace) else self.record.schedule.instance

    @cached_property
    def steps(self) -> tuple[PracticeStep, ...]:
        return tuple(node_steps(self.record) if isinstance(self.record, Trace) else heuristic_steps(self.record))

    @cached_property
    def skills(self) -> frozenset[str]:
        """Those that some step calls for."""
        tasks = [step for step in self.steps if isinstance(step, TaskStep)]
        tied = any(step.skill_missed(task) == "tie" for step in tasks for task in step.available if task != step.answer)
        return frozenset(step.skill for step in self.steps) | ({"tie"} if tied else set())


def practice_on(exercise: Exercise, method: str) -> Practice:
    """The method on an exercise's tasks, beginning with as many processors as the lower bound."""
    return Practice(method, exercise.search if method == "search" else exercise.runs[method])


def find_practice(
    method: str, focus: Sequence[str], seed: int, graph: bool, size: int, control: Control
) -> Practice | None:
    """The seed's first tasks that call for all the skills in `focus`; where those are rare, for most of them.

    The first skill counts most. With no `focus`, it is the method's first few. None only if `control` stops the work.

    >>> "fill" in find_practice("mpels-iit", ["fill"], 1, False, 6, Control()).skills
    True
    """
    wanted = [skill for skill in focus if skill in SKILLS[method]] or SKILLS[method][:_FIRST_SKILLS]
    shows = "lemma-4" if set(wanted) & HIDDEN_BY_LEMMA_5 else ""  # that property's search has Lemma 5 off
    best, best_score = None, (False, -1)
    for drawn, candidate in enumerate(islice(candidates(seed, graph, size), _MAX_DRAWS)):
        if control.should_stop():
            return None
        exercise = Exercise(replace(candidate.instance, name=f"practice-{seed}"), shows)
        if min(exercise.instance.earliest) > 0:  # it would begin with a wait on every processor
            continue
        if method == "search" and not _is_worth_stepping(exercise, size):
            continue
        practice = practice_on(exercise, method)
        score = wanted[0] in practice.skills, len(practice.skills.intersection(wanted))
        if score > best_score:
            best, best_score = practice, score
        if best_score[0] and (best_score[1] == len(wanted) or drawn >= _DRAWS_FOR_ALL_SKILLS):
            break
    return best


def _is_worth_stepping(exercise: Exercise, size: int) -> bool:
    """Short, on several processors, and with a node that survives."""
    if exercise.bound.value == 1 or not exercise.search_is_short:
        return False
    nodes = exercise.search.nodes[1:]
    return len(nodes) <= max(_MAX_SEARCH_STEPS, size + 4) and any(node.parent for node in nodes)

"""Small instances that show a chosen property, found by seed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

from minproc.algorithms.bounds.interval import Bound, lower_bound
from minproc.algorithms.heuristics import PAPER_HEURISTICS, run_heuristic
from minproc.algorithms.heuristics.records import Run
from minproc.algorithms.nondelay import NondelayTrace, trace_nondelay
from minproc.algorithms.search import PAPER_RULES, Trace, choose_rules, search
from minproc.instances.generators import Dice, Recipe
from minproc.model import InputError, Instance
from minproc.runtime import budgets
from minproc.runtime.control import Control, Progress

SIZES = range(4, 11)
_MAX_SEARCH_NODES = 30  # nodes that a student can be asked to draw
_MAX_PROCESSORS = 4


@dataclass(frozen=True)
class Exercise:
    """An instance and what is known of it; each fact is worked out when it is first asked for."""

    instance: Instance
    shows: str

    @cached_property
    def bound(self) -> Bound:
        return lower_bound(self.instance)

    @cached_property
    def runs(self) -> dict[str, Run]:
        return {name: run_heuristic(self.instance, name, processors=self.bound.value) for name in PAPER_HEURISTICS}

    def needs(self, heuristic: str) -> int:
        return self.runs[heuristic].schedule.processors

    @cached_property
    def search(self) -> Trace:
        """The search on as many processors as the bound. Lemma 4 can only show with Lemma 5 off."""
        rules = choose_rules(["lemma-5"] if self.shows == "lemma-4" else [])
        return search(self.instance, self.bound.value, rules=rules, node_limit=_MAX_SEARCH_NODES)

    @cached_property
    def never_waiting(self) -> NondelayTrace:
        """Every way of never waiting on as many processors as the bound, with no sums of work to do by hand."""
        return trace_nondelay(self.instance, self.bound.value, overloads=False, node_limit=_MAX_SEARCH_NODES - 1)

    @cached_property
    def never_waiting_on_one_more(self) -> NondelayTrace:
        return trace_nondelay(self.instance, self.bound.value + 1, overloads=False, node_limit=_MAX_SEARCH_NODES - 1)

    @property
    def search_is_short(self) -> bool:
        return self.search.outcome != "unknown" and len(self.search.nodes) <= _MAX_SEARCH_NODES

    @cached_property
    def optimum(self) -> int | None:
        """The optimum, if the bound, MPELS/ND, MPELS/IIT and a short search on the bound prove it."""
        bound, fewest = self.bound.value, min(self.needs("mpels-nd"), self.needs("mpels-iit"))
        if fewest == bound:
            return bound
        if not self.search_is_short:
            return None
        if self.search.outcome == "feasible":
            return bound
        return fewest if fewest == bound + 1 else None


def _wins_the_duel(exercise: Exercise, winner: str, loser: str) -> bool:
    return (
        exercise.needs(winner) == exercise.bound.value < exercise.needs(loser)
        and exercise.runs["mpels-iit"].waits_on_purpose
        and exercise.runs["mpels-nd"].schedule.is_nondelay
    )


def _looks_like_waiting_helps(exercise: Exercise) -> bool:
    """Only a search of the nondelay schedules can tell whether it really does."""
    won = exercise.needs("mpels-iit") == exercise.bound.value < exercise.needs("mpels-nd")
    return won and exercise.runs["mpels-iit"].waits_on_purpose


def _waiting_needed(exercise: Exercise) -> bool:
    needed = _looks_like_waiting_helps(exercise) and exercise.never_waiting.outcome == "infeasible"
    return needed and exercise.never_waiting_on_one_more.outcome == "feasible"


def _waiting_seems_to_help(exercise: Exercise) -> bool:
    return _looks_like_waiting_helps(exercise) and exercise.never_waiting.outcome == "feasible"


def _all_miss(exercise: Exercise) -> bool:
    missed = min(map(exercise.needs, PAPER_HEURISTICS)) > exercise.bound.value
    return missed and exercise.search_is_short and exercise.search.outcome == "feasible"


def _bound_not_tight(exercise: Exercise) -> bool:
    one_more = min(map(exercise.needs, PAPER_HEURISTICS)) == exercise.bound.value + 1
    return one_more and exercise.search_is_short and exercise.search.outcome == "infeasible"


def _fires(exercise: Exercise, rule: str) -> bool:
    return exercise.search_is_short and any(node.pruned_by == rule for node in exercise.search.nodes[1:])


PROPERTIES: dict[str, Callable[[Exercise], bool]] = {
    "iit-wins": partial(_wins_the_duel, winner="mpels-iit", loser="mpels-nd"),
    "nondelay-wins": partial(_wins_the_duel, winner="mpels-nd", loser="mpels-iit"),
    "waiting-needed": _waiting_needed,
    "waiting-seems-to-help": _waiting_seems_to_help,
    "all-miss": _all_miss,
    "bound-not-tight": _bound_not_tight,
    **{rule: partial(_fires, rule=rule) for rule in sorted(PAPER_RULES)},
}


def check_request(shows: str, size: int) -> None:
    """Raises `InputError` unless there is such a property and size."""
    if shows not in PROPERTIES:
        raise InputError(f"There is no property '{shows}'. The properties are {', '.join(PROPERTIES)}.")
    if size not in SIZES:
        raise InputError(f"An exercise has between {SIZES[0]} and {SIZES[-1]} tasks.")


def candidates(seed: int, graph: bool, size: int) -> Iterator[Exercise]:
    """The seed's endless sequence of instances that are small enough to schedule by hand. They show nothing yet."""
    dice = Dice(seed)
    family = "random" if graph else "windows"
    while True:
        recipe = Recipe(family, size, dice.between(0, 2**40), 1, 6, spread=size, slack=1.5, density=1.4 / size)
        exercise = Exercise(recipe.build(), "")
        if (exercise.instance.arc_count or not graph) and exercise.bound.value <= _MAX_PROCESSORS:
            yield exercise


def has_property(exercise: Exercise, shows: str) -> bool:
    # What is worked out already serves every property but Lemma 4's, whose search has other rules.
    return PROPERTIES[shows](Exercise(exercise.instance, shows) if shows == "lemma-4" else exercise)


def find_exercise(
    shows: str, seed: int, *, graph: bool = False, size: int = 6, control: Control | None = None
) -> Exercise | None:
    """The first instance in the seed's sequence that has the property; None if the time runs out first."""
    check_request(shows, size)
    control = control or Control(budgets.EXERCISE)
    for exercise in candidates(seed, graph, size):
        if control.should_stop():
            break
        if control.time_limit:
            control.report(Progress("exercise", control.elapsed / control.time_limit))
        if has_property(exercise, shows):
            return Exercise(replace(exercise.instance, name=f"exercise-{shows}-{seed}"), shows)
    return None

"""Whole results in a sentence each."""

from typing import NamedTuple

from minproc.algorithms.bounds.interval import Bound
from minproc.algorithms.result import Result
from minproc.explain.own_rules import WORDINGS, algorithm_name
from minproc.explain.terms import ALGORITHM_NAMES, Terms, counted
from minproc.model import Schedule
from minproc.studies.counts import ProvenCounts, Range
from minproc.studies.marking import YOURS

_FINDERS = ALGORITHM_NAMES | {
    "best": "the solver",
    YOURS: "you",
    "list-scheduling": "randomised list scheduling",
    "cp-sat": "CP-SAT",
    "lp": "linear programming",
    "local-search": "simulated annealing",
    "stages": "solving stage by stage",
    "nondelay-search": "the nondelay search",
}
_KINDS = {"MPRD": "time windows", "MPPC": "precedence", "mixed": "time windows and precedence"}


class Statement(NamedTuple):
    """A `headline` that fits one line of a page, and the `detail` to go below it, which may be empty."""

    headline: str
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.headline} {self.detail}".strip()


def range_text(numbers: Range) -> str:
    """A proven count as a number, and an unproven one as a range.

    >>> range_text(Range(2, 2)), range_text(Range(2, 3))
    ('2', '2 to 3')
    """
    return f"{numbers.lower:,}" if numbers.exact else f"{numbers.lower:,} to {numbers.upper:,}"


def range_count(numbers: Range, terms: Terms) -> str:
    """`range_text` with the user's word for a processor."""
    return terms.count(numbers.lower) if numbers.exact else f"{range_text(numbers)} {terms.many}"


def describe_instance(terms: Terms) -> str:
    instance = terms.instance
    parts = [counted(len(instance), "task")]
    if instance.arc_count:
        parts.append(counted(instance.arc_count, "arc"))
    kind = _KINDS[instance.kind] + ("" if instance.kind == "mixed" else f" ({instance.kind})")
    return " · ".join([*parts, kind, f"finish by {terms.at(instance.horizon)}"])


def assumed_deadline_sentence(terms: Terms) -> str | None:
    """That the soonest possible end stands in for the deadline, if it does."""
    instance = terms.instance
    if instance.deadline is not None or instance.has_deadlines:
        return None
    return (
        f"No deadline is given, so everything must end by {terms.at(instance.horizon)}, "
        f"the soonest possible. With more time, fewer {terms.many} may do."
    )


def own_deadlines_sentence(terms: Terms) -> str | None:
    """That the tasks' own deadlines hold some of them to less than the overall deadline, if they do."""
    instance = terms.instance
    if instance.deadline is None:
        return None
    own = [task.deadline for task in instance.tasks if task.deadline is not None and task.deadline < instance.deadline]
    if not own:
        return None
    overall = f"overall deadline of {terms.at(instance.deadline)}"
    ends = (start + duration for start, duration in zip(instance.latest, instance.durations, strict=True))
    if max(ends) < instance.deadline:
        return f"The {overall} changes nothing: the tasks' own deadlines still apply, the last at {terms.at(max(own))}."
    earlier = "has an earlier deadline of its own" if len(own) == 1 else "have earlier deadlines of their own"
    return f"The {overall} moves no task's deadline: {counted(len(own), 'task')} still {earlier}."


def bound_sentence(bound: Bound, terms: Terms) -> str:
    """Why there is no schedule on fewer than the bound."""
    if not bound.value:
        return f"No task takes any time, so no {terms.one} is needed."
    start, end, work = bound.start, bound.end, bound.work
    if bound.lb1 > bound.lb2:
        start, end, work = 0, terms.instance.horizon, terms.instance.work
    forced = f"Between {terms.at(start)} and {terms.at(end)} the tasks must do {terms.amount(work)} of work"
    if bound.value == 1:
        return f"{forced}, so it takes at least {terms.count(1)}."
    fewer = bound.value - 1
    room = terms.amount(fewer * (end - start), in_hours=False)
    return f"{forced}; {terms.count(fewer)} can do only {room} in that time, so it takes at least {bound.value:,}."


def interval_sentence(bound: Bound, terms: Terms) -> str:
    """What an interval of the user's choice proves."""
    if bound.work:
        return bound_sentence(bound, terms)
    return f"Between {terms.at(bound.start)} and {terms.at(bound.end)} no task has to work, so this proves nothing."


def not_nondelay_sentence(schedule: Schedule, terms: Terms, algorithm: str) -> str | None:
    """Where a nondelay rule's schedule first breaks that rule, if it does."""
    inserted = [period for period in schedule.idle if period.inserted]
    if not inserted:
        return None
    processor, start, end, task = min(inserted, key=lambda period: period.start)
    assert task is not None
    name = algorithm_name(algorithm)
    result = f"The result of {name}" if algorithm in WORDINGS else f"{name}'s result"
    return (
        f"{result} is not really nondelay: {terms.processor(processor)} stands idle from "
        f"{terms.at(start)} to {terms.at(end)} while {terms.task(task)} is ready. That comes of opening "
        f"{terms.many} part-way through."
    )


def result_sentence(result: Result, terms: Terms) -> str:
    count = terms.count(result.processors)
    if result.objective == "makespan":
        answer = f"On {count} everything ends at {terms.at(result.schedule.makespan)}"
        gap = f"no schedule ends before {terms.at(result.bound)}"
    else:
        answer = f"{count} finish{'es' if result.processors == 1 else ''} everything in time"
        gap = f"the proven lower bound is {result.bound:,}"
    if result.algorithm == "best-nondelay":
        if result.status == "optimal":
            return f"{answer}, which is the fewest for a schedule that never waits."
        return f"{answer} without waiting; a schedule that never waits needs at least {result.bound:,}."
    return f"{answer}, which is optimal." if result.status == "optimal" else f"{answer}; {gap}."


def provenance_sentence(result: Result) -> str:
    proof = {
        "total-work": "the total work",
        "interval": "the work forced into crowded intervals",
        "critical-path": "the critical path",
        "prices": "a price in points on each task",
        "tolls": "a toll on the crowded moments",
        "stages": "the time that successive stages need",
        "pigeonhole": "a count of the tasks that must run one after another",
        "bb": "BB/IIT's complete search",
        "cp-sat": "CP-SAT",
        "nondelay-search": "a complete search of the schedules that never wait",
    }[result.proven_by]
    return f"The schedule was found by {_finder(result.found_by)}; {proof} proves the bound."


def optimum_sentence(counts: ProvenCounts, terms: Terms) -> str:
    """Where the optimum lies, and who has the best schedule."""
    optimum = counts.optimum
    found = f"a schedule with {optimum.upper:,} was found by {_finder(optimum.found_by)}"
    return f"The optimum is {range_count(optimum.range, terms)}; {found}."


def _finder(name: str) -> str:
    return _FINDERS.get(name) or algorithm_name(name)

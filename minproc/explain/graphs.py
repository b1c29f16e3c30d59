"""What the graph of the tasks shows, in a sentence: whole, folded into groups, or with one group open."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from minproc.explain.terms import Terms, capital, counted
from minproc.model import Instance
from minproc.model.bidi import isolated


class TaskGroup(NamedTuple):
    """The tasks of one kind, or else those of some levels. A task's level is one more than its predecessors' last."""

    name: str  # "mProject", or "levels 1 to 4"
    tasks: list[int]
    is_kind: bool


def work_of(tasks: Iterable[int], instance: Instance) -> int:
    return sum(instance.durations[task] for task in tasks)


def share_text(part: int, whole: int) -> str:
    """A percentage that is 0 or 100 only if that is exact.

    >>> share_text(1, 3), share_text(1, 1000), share_text(999, 1000), share_text(0, 0)
    ('33%', 'under 1%', 'over 99%', '0%')
    """
    if 0 < 100 * part < whole:
        return "under 1%"
    return "over 99%" if 99 * whole < 100 * part < 100 * whole else f"{part / (whole or 1):.0%}"


def path_sentence(terms: Terms) -> str:
    """What keeps the work from ending sooner."""
    instance = terms.instance
    path, end = instance.critical_path, terms.at(instance.earliest_end)
    first, release = terms.task(path[0]), instance.earliest[path[0]]
    late = f"may not start before {terms.at(release)} and " if release else ""
    limit = f"However many {isolated(terms.many)} there are, the work cannot end before {end}"
    subject = first
    if len(path) > 1:
        subject = f"the critical path, {counted(len(path), 'task')} from {first} to {terms.task(path[-1])},"
    return f"{limit}: {subject} {late}takes {terms.span(work_of(path, instance))}."


def folded_sentence(groups: Sequence[TaskGroup], terms: Terms) -> str:
    """Where the work is, and how the critical path compares."""
    instance = terms.instance
    path = set(instance.critical_path)
    length = work_of(path, instance)
    if not length:
        return path_sentence(terms)
    heaviest = max(groups, key=lambda group: work_of(group.tasks, instance))
    work = f"{share_text(work_of(heaviest.tasks, instance), instance.work)} of the work is in {heaviest.name}"
    if len(path) == 1:
        return f"{capital(work)}. {path_sentence(terms)}"
    if not heaviest.is_kind:
        return (
            f"{capital(work)}, and the critical path, {counted(len(path), 'task')} one after another, "
            f"holds {share_text(length, instance.work)} of all work."
        )
    longest = max(groups, key=lambda group: work_of(path.intersection(group.tasks), instance))
    share = share_text(work_of(path.intersection(longest.tasks), instance), length)
    if longest is heaviest:
        return f"{capital(work)}, and the critical path spends {share} of its time there."
    return f"{capital(work)}, but the critical path spends {share} of its time in {longest.name}."


def group_sentence(group: TaskGroup, terms: Terms) -> str:
    instance = terms.instance
    durations = [instance.durations[task] for task in group.tasks]
    shortest, longest = terms.span(min(durations)), terms.span(max(durations))
    each = longest if shortest == longest else f"{shortest} to {longest}"
    return (
        f"In {group.name}: {counted(len(durations), 'task')} of {each}, "
        f"with {share_text(sum(durations), instance.work)} of the work."
    )


def neighbours_sentence(task: int, terms: Terms) -> str:
    before, after = terms.instance.predecessors[task], terms.instance.successors[task]
    waits = f"{terms.task(task)} waits for {terms.tasks(before) or 'no task'}."
    return f"{waits} It must end before {terms.tasks(after)} can start." if after else f"{waits} No task waits for it."


def slack_sentence(terms: Terms) -> str:
    """How freely the tasks can move in their windows."""
    instance = terms.instance
    slacks = [latest - earliest for earliest, latest in zip(instance.earliest, instance.latest, strict=True)]
    fixed = [task for task, slack in enumerate(slacks) if not slack]
    if not fixed:
        return f"Every task has a slack of at least {terms.span(min(slacks))}."
    if len(fixed) == len(slacks):
        return "No task has any slack: each can run at just one time."
    who = terms.tasks(fixed) if len(fixed) <= 3 and len(slacks) <= 24 else f"{len(fixed):,} of {len(slacks):,} tasks"
    return (
        f"{who} {'has' if len(fixed) == 1 else 'have'} no slack; that is "
        f"{share_text(work_of(fixed, instance), instance.work)} of the work. "
        f"The greatest slack is {terms.span(max(slacks))}."
    )

"""The search with a person choosing each task."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from minproc.algorithms.partial import Placement
from minproc.algorithms.search.branch_and_bound import Search
from minproc.algorithms.search.records import Node
from minproc.algorithms.search.rules import PRUNE_PARENT
from minproc.model import Instance, Schedule

Choices = tuple[int, ...]  # tasks, in the order in which they are placed
EXHAUSTED = "exhausted"  # in place of a rule: every continuation has failed


class Position(NamedTuple):
    """Where some choices lead."""

    path: tuple[Placement, ...]  # the choices that stand
    rejected: Node | None  # the last choice, or the root, if a rule pruned it
    options: tuple[Placement, ...]  # what could go next, most urgent first
    schedule: Schedule | None  # once every task is placed


def follow(instance: Instance, processors: int, rules: frozenset[str], choices: Sequence[int]) -> Position:
    """Place `choices` in turn on `processors`, up to the first that one of `rules` prunes. Each must be available.

    Lemmas 3 and 4 speak of siblings that were tried before; here each choice is judged on its own.

    >>> from minproc.model import Task
    >>> follow(Instance((Task("A", 2, 0, 4), Task("B", 1, 0, 1))), 1, frozenset(), [0]).rejected.pruned_by
    'lemma-2'
    """
    search = _search(instance, processors, rules)
    for task in choices:
        if search.nodes[-1].prune:
            break
        _try(search, task)
    state, last = search.state, search.nodes[-1]
    options = tuple(state.child(search.forks[-1], task) for task in state.available) if search.forks else ()
    schedule = state.to_schedule() if state.complete else None
    return Position(tuple(state.placements), last if last.prune else None, options, schedule)


def failures(
    instance: Instance, processors: int, rules: frozenset[str], tried: Iterable[Choices]
) -> dict[Choices, str]:
    """The choices that the sequences `tried` show to fail, each with its rule or `EXHAUSTED`.

    Every sequence is judged afresh, as `follow` would. The empty sequence is in the result only if the proof is
    complete: there is no schedule on `processors`.

    >>> from minproc.model import Task
    >>> clash = Instance((Task("A", 2, 0, 3), Task("B", 2, 0, 3)))
    >>> failures(clash, 1, frozenset(), [(0,)])
    {(0,): 'lemma-2'}
    >>> failures(clash, 1, frozenset(), [(0,), (1,)])[()]
    'exhausted'
    """
    search = _search(instance, processors, rules)
    if rule := search.nodes[0].pruned_by:
        return {(): rule}
    failed: dict[Choices, str] = {}
    here: Choices = ()
    open_choices = {here: len(search.state.available)}
    for choices in sorted(tried):  # so that a shared beginning is placed once
        while choices[: len(here)] != here:
            search.back_up()
            here = here[:-1]
        for task in choices[len(here) :]:
            if (*here, task) in failed:
                break
            if rule := _try(search, task):
                _mark((*here, task), rule, failed, open_choices)
                break
            here = (*here, task)
            open_choices[here] = len(search.state.available)
    return failed


def _mark(choices: Choices, rule: str, failed: dict[Choices, str], open_choices: dict[Choices, int]) -> None:
    failed[choices] = rule
    while choices:
        choices = choices[:-1]
        open_choices[choices] -= 1
        if open_choices[choices]:
            return
        failed[choices] = EXHAUSTED


def _search(instance: Instance, processors: int, rules: frozenset[str]) -> Search:
    return Search(instance, processors, rules - {"lemma-3", *PRUNE_PARENT}, record=True)


def _try(search: Search, task: int) -> str | None:
    """Place `task`, or name the rule that prunes it."""
    if not search.skips(task):
        search.enter(task)
    return search.nodes[-1].pruned_by

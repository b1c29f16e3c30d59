"""Names and sentences for the nondelay rule with another priority, and for a user's own function."""

from typing import NamedTuple

from minproc.algorithms.heuristics import LIST_RULES
from minproc.algorithms.heuristics.records import Decision, Reason
from minproc.algorithms.partial import Placement, StartWindow
from minproc.explain.terms import ALGORITHM_NAMES, Terms, counted


class PriorityWords(NamedTuple):
    takes: str  # "Take the ready task ..."
    none: str  # "none ...", which stays true in a tie
    value: str  # what a task is ranked by


WORDINGS = {
    "nd-deadline": PriorityWords("that must end first", "must end sooner", "end by {deadline}"),
    "nd-first-come": PriorityWords("that became ready first", "became ready sooner", "ready at {ready}"),
    "nd-longest": PriorityWords("that is longest", "is longer", "takes {duration}"),
    "nd-shortest": PriorityWords("that is shortest", "is shorter", "takes {duration}"),
    "nd-most-successors": PriorityWords(
        "with the most direct successors", "has more direct successors", "{successors}"
    ),
}

_SOLVER_STYLES = {"bb": "branch and bound", "best": "strongest solver", "best-nondelay": "never waits"}


def algorithm_name(algorithm: str) -> str:
    """What people read for any algorithm. A user's rule has its function's name.

    >>> [algorithm_name(name) for name in ("mpels-nd", "nd-shortest", "patient")]
    ['MPELS/ND', 'Shortest first', 'patient']
    """
    return LIST_RULES[algorithm].title if algorithm in LIST_RULES else ALGORITHM_NAMES.get(algorithm, algorithm)


def algorithm_style(algorithm: str) -> str:
    """Its kind, in a few words."""
    if algorithm in LIST_RULES:
        return LIST_RULES[algorithm].summary
    return _SOLVER_STYLES.get(algorithm, "a rule in Python")


def choice_sentence(decision: Decision, placement: Placement, algorithm: str, terms: Terms) -> str:
    """Why the task was placed. A function's reasons are unknown, so only what it chose is told."""
    at, rival, offer = terms.at, decision.rival, decision.offer
    assert offer
    processor, task, start = terms.processor(placement.processor), terms.task(placement.task), at(placement.start)
    if decision.reason is Reason.RULE_WAITS:
        wait = terms.span(placement.start - placement.free_from)
        return f"The rule chooses {task}, which is not ready until {start}, so {processor} waits {wait}."
    sentence = f"{processor} starts {task} at {start}: "
    if placement.start > placement.free_from:
        sentence = (
            f"No remaining task is ready when {processor} is free at {at(placement.free_from)}; "
            f"at {start} it starts {task}: "
        )
    if offer.ready == 1:
        sentence += "no other task is ready."
    elif algorithm not in WORDINGS:
        sentence += f"the rule chooses it from {offer.ready:,} ready tasks."
    else:
        value = priority_value(algorithm, decision.urgent, terms)
        sentence += f"of the {offer.ready:,} ready tasks, none {WORDINGS[algorithm].none} ({value})."
    if rival:
        sentence += f" That leaves {terms.task(rival.task)}, which is more urgent (start by {at(rival.latest)})."
    return sentence


def priority_value(algorithm: str, candidate: StartWindow, terms: Terms) -> str:
    """What one of the `WORDINGS` ranks this task by."""
    duration = terms.instance.durations[candidate.task]
    return WORDINGS[algorithm].value.format(
        deadline=terms.at(candidate.latest + duration),
        ready=terms.at(candidate.earliest),
        duration=terms.span(duration),
        successors=counted(len(terms.instance.successors[candidate.task]), "successor"),
    )

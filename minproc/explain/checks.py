"""What checking a schedule found, in plain words."""

from fractions import Fraction

from minproc.explain.terms import Terms, counted, listed
from minproc.studies.checking import Checked
from minproc.studies.counts import Range
from minproc.studies.marking import Marked, exact_moment

_MAX_NAMED = 8


def processor_name(name: str, terms: Terms) -> str:
    """A person's name for a processor; a bare number gets the word for one."""
    return terms.processor(int(name) - 1) if name.isdecimal() and len(name) < 6 else name


def holds_sentence(marked: Marked, terms: Terms) -> str:
    """Whether the schedule keeps the rules and, if so, on which processors."""
    if marked.faults:
        return f"The schedule does not hold: it has {counted(len(marked.faults), 'fault')}."
    names = marked.processors
    named = f" ({listed(names)})" if len(names) <= _MAX_NAMED and not all(map(str.isdigit, names)) else ""
    end = exact_moment(terms.instance, marked.makespan)
    # A saved answer names its own count, and may leave some of them without a task.
    busy = len(set(marked.schedule.assigned) - {None}) if marked.schedule else len(names)
    uses = f"uses {terms.count(busy)}" if busy == len(names) else f"is for {terms.count(len(names))}, uses {busy:,}"
    return f"The schedule holds. It {uses}{named} and ends at {end}."


def nondelay_sentence(marked: Marked, terms: Terms) -> str:
    """Whether a schedule that holds is nondelay, with the first wait if it is not."""
    if marked.is_nondelay:
        return f"It is nondelay: no {terms.one} is idle while a task is ready."
    wait = marked.first_wait
    if wait is None or wait.ready_task is None:
        return f"It is not nondelay: a task starts a moment after it is ready and its {terms.one} is free."
    who = processor_name(marked.processors[wait.processor], terms)
    return f"It is not nondelay: at {terms.at(wait.start)}, {who} is idle while {terms.task(wait.ready_task)} is ready."


def distance_sentence(count: int, optimum: Range, terms: Terms) -> str:
    """How far a schedule on `count` processors is from an optimum that is known to lie in a range.

    >>> from minproc import sample
    >>> distance_sentence(5, Range(3, 4), Terms(sample()))
    'That is 1 to 2 more than the optimum, which is not proven: it lies between 3 and 4.'
    """
    low, high = optimum.lower, min(optimum.upper, count)
    if count == low:
        return f"That is optimal: it cannot be done with fewer {terms.many}."
    if low == high:
        return f"That is {count - low:,} more than the optimum of {terms.count(low)}."
    extra = f"{count - high:,} to {count - low:,}"
    return f"That is {extra} more than the optimum, which is not proven: it lies between {low:,} and {high:,}."


def check_lines(checked: Checked, terms: Terms) -> list[str]:
    """The whole verdict, a line for each thing found."""
    marked = checked.marked
    lines = [holds_sentence(marked, terms), *(f"  {fault}" for fault in marked.faults)]
    if checked.claim_faults:
        wrong = f"The answer does not hold: what it claims has {counted(len(checked.claim_faults), 'fault')}."
        claim_lines = [wrong, *(f"  {fault}" for fault in checked.claim_faults)]
        lines = (
            [*lines, *claim_lines]
            if marked.faults
            else [*claim_lines, lines[0].replace("schedule", "schedule itself", 1)]
        )
    if checked.optimum:
        lines.append(_optimum_sentence(checked, checked.optimum, terms))
    if marked.schedule:
        lines.append(nondelay_sentence(marked, terms))
    if checked.claims and checked.claims.bound is not None and checked.bound != "false":
        lines.append(_bound_sentence(checked, checked.claims.bound, terms))
    if checked.faults and checked.hints:
        lines.append(f"If it was made with {' '.join(checked.hints)}, check it with the same.")
    return lines


def _optimum_sentence(checked: Checked, optimum: Range, terms: Terms) -> str:
    trust = "" if checked.optimum_is_checkable else " The optimum's lower bound rests on the solver's search."
    (low, high), value, at = optimum, checked.value, terms.at
    if not checked.by_makespan:
        if checked.marked.schedule:
            return distance_sentence(int(value), optimum, terms) + trust
        return f"The optimum is {f'between {low:,} and ' * (low < high)}{terms.count(high)}.{trust}"
    on = f"on {terms.count(len(checked.marked.processors))}"
    least = f"the least makespan {on}, " + (at(low) if low == high else f"which lies between {at(low)} and {at(high)}")
    if not checked.marked.schedule:
        return f"The least makespan {on} is {f'between {at(low)} and ' * (low < high)}{at(high)}.{trust}"
    if value == low:
        return f"That is optimal: no schedule {on} ends sooner.{trust}"
    extra = " to ".join(dict.fromkeys(_length(value - end, terms) for end in (high, low)))
    return f"That is {extra} later than {least}.{trust}"


def _length(ticks: Fraction | int, terms: Terms) -> str:
    return terms.span(int(ticks)) if ticks.denominator == 1 else f"about {terms.span(round(ticks))}"


def _bound_sentence(checked: Checked, bound: Fraction, terms: Terms) -> str:
    assert checked.claims
    claims = checked.claims
    value = exact_moment(terms.instance, bound) if claims.by_makespan else str(bound)
    claim = f"Its lower bound of {value}{' for nondelay schedules' * claims.nondelay}"
    if checked.bound == "verified":
        return f"{claim} is verified: its proof passed the proof checker."
    is_search = isinstance(claims.proof, dict) and claims.proof.get("kind") == "search"
    lack = "comes with no proof" if claims.proof is None else "rests on a search" if is_search else "has a faulty proof"
    outcome = {
        "reproved": "but solving again gave a proof that passed the proof checker",
        "searched": "so the proof checker cannot confirm it. A new search reached it too",
        "unverified": "and solving again did not reach it in the time allowed: it is unconfirmed",
    }
    return f"{claim} {lack}, {outcome[checked.bound or 'unverified']}."

"""What checking a schedule found, in plain words."""

from fractions import Fraction

from minproc.explain.terms import Terms, counted, listed
from minproc.formats.schedules.given import Claims
from minproc.studies.checking import BoundStatus, Checked
from minproc.studies.counts import Range
from minproc.studies.marking import Marked, exact_moment

_MAX_NAMED = 8
_SOLVING_AGAIN = {
    "reproved": "but solving again gave a proof that passed the proof checker",
    "searched": "so the proof checker cannot confirm it. A new search reached it too",
    "unverified": "and solving again did not reach it in the time allowed: it is unconfirmed",
}


def processor_name(name: str, terms: Terms) -> str:
    """A person's name for a processor; a bare number gets the word for one."""
    return terms.processor(int(name) - 1) if name.isdecimal() and len(name) < 6 else name


def holds_sentence(marked: Marked, terms: Terms) -> str:
    """Whether the schedule keeps the rules and, if so, on which processors."""
    if marked.schedule is None:
        return f"The schedule does not hold: it has {counted(len(marked.faults), 'fault')}."
    names = marked.processors
    named = f" ({listed(names)})" if len(names) <= _MAX_NAMED and not all(map(str.isdigit, names)) else ""
    end = exact_moment(terms.instance, marked.makespan)
    # A saved answer names its own count, and may leave some of them without a task.
    busy = len(set(marked.schedule.assigned) - {None})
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
        if marked.faults:
            lines += claim_lines
        else:
            lines = [*claim_lines, lines[0].replace("The schedule", "The schedule itself", 1)]
    if checked.optimum:
        sentence = _makespan_sentence if checked.by_makespan else _optimum_sentence
        trust = "" if checked.optimum_is_checkable else " The optimum's lower bound rests on the solver's search."
        lines.append(sentence(marked, checked.optimum, terms) + trust)
    if marked.schedule:
        lines.append(nondelay_sentence(marked, terms))
    if checked.claims and checked.bound and checked.bound != "false":
        lines.append(_bound_sentence(checked.claims, checked.bound, terms))
    if checked.faults and checked.hints:
        lines.append(f"If it was made with {' '.join(checked.hints)}, check it with the same.")
    return lines


def _optimum_sentence(marked: Marked, optimum: Range, terms: Terms) -> str:
    if marked.schedule:
        return distance_sentence(len(marked.processors), optimum, terms)
    between = "" if optimum.exact else f"between {optimum.lower:,} and "
    return f"The optimum is {between}{terms.count(optimum.upper)}."


def _makespan_sentence(marked: Marked, optimum: Range, terms: Terms) -> str:
    on = f"on {terms.count(len(marked.processors))}"
    low, high = map(terms.at, optimum)
    least = low if optimum.exact else f"between {low} and {high}"
    if not marked.schedule:
        return f"The least makespan {on} is {least}."
    if marked.makespan == optimum.lower:
        return f"That is optimal: no schedule {on} ends sooner."
    extra = " to ".join(dict.fromkeys(_length(marked.makespan - end, terms) for end in reversed(optimum)))
    return f"That is {extra} later than the least makespan {on}, {'' if optimum.exact else 'which lies '}{least}."


def _length(ticks: Fraction, terms: Terms) -> str:
    return terms.span(int(ticks)) if ticks.denominator == 1 else f"about {terms.span(round(ticks))}"


def _bound_sentence(claims: Claims, status: BoundStatus, terms: Terms) -> str:
    assert claims.bound is not None
    value = exact_moment(terms.instance, claims.bound) if claims.by_makespan else str(claims.bound)
    claim = f"Its lower bound of {value}{' for nondelay schedules' if claims.nondelay else ''}"
    if status == "verified":
        return f"{claim} is verified: its proof passed the proof checker."
    match claims.proof:
        case None:
            lack = "comes with no proof"
        case {"kind": "search"}:
            lack = "rests on a search"
        case _:
            lack = "has a faulty proof"
    return f"{claim} {lack}, {_SOLVING_AGAIN[status]}."

"""What waiting is worth, told apart from how well a rule does. Waiting is never said to cost a processor."""

from minproc.algorithms.heuristics import NONDELAY_RULES
from minproc.algorithms.nondelay.waits import Wait
from minproc.explain.own_rules import algorithm_name
from minproc.explain.terms import Terms, listed
from minproc.studies.comparison import Standing
from minproc.studies.marking import YOURS
from minproc.studies.waiting import Span, Worth


def span_text(span: Span) -> str:
    """A proven count as a number, and an unproven one as a range.

    >>> span_text(Span(2, 2)), span_text(Span(2, 3))
    ('2', '2 to 3')
    """
    return f"{span.low:,}" if span.exact else f"{span.low:,} to {span.high:,}"


def span_count(span: Span, terms: Terms) -> str:
    """`span_text` with the user's word for a processor."""
    return terms.count(span.low) if span.exact else f"{span_text(span)} {terms.many}"


def standing_sentence(standing: Standing, terms: Terms) -> str:
    """Whether waiting is needed, and then which heuristics fall short of what their kind of schedule can do.

    >>> from minproc.instances.samples import sample
    >>> standing_sentence(Standing(2, Worth(Span(2, 2), Span(3, 3)), ()), Terms(sample()))
    'Waiting saves 1 processor here: no schedule that never waits can do this on 2.'
    """
    if not standing.worth.nondelay.high:
        return f"No task takes any time, so no {terms.one} is needed."
    return "; ".join([_worth_clause(standing.worth, terms), *_shortfalls(standing)]) + "."


def _worth_clause(worth: Worth, terms: Terms) -> str:
    optimum, nondelay, _ = worth
    if worth.price.low:
        saved = span_count(worth.price, terms)
        also = "" if worth.price.low == 1 else f" {'or' if worth.price.low == 2 else 'to'} {nondelay.low - 1:,}"
        return f"Waiting saves {saved} here: no schedule that never waits can do this on {optimum.high:,}{also}"
    if not worth.price.high:
        return f"Waiting is not needed here: the optimum is {terms.count(optimum.low)}, with it or without"
    return (
        f"It is still open whether waiting is needed: the optimum is {span_count(optimum, terms)}, and never "
        f"waiting takes {span_text(nondelay)}"
    )


def _shortfalls(standing: Standing) -> list[str]:
    worth = standing.worth
    names: dict[str, list[str]] = {}
    for algorithm, processors, _, restarted in standing.landings:
        enough = (worth.nondelay if algorithm in NONDELAY_RULES else worth.optimum).high
        if algorithm in NONDELAY_RULES and processors < worth.nondelay.low:
            fault = f"fits on {processors:,} only by breaking its rule"
        elif algorithm in ("bb", YOURS) or processors <= enough:
            continue
        elif algorithm == "mpels-iit" and worth.wrong_wait:
            fault = "waited at the wrong moment"
        elif restarted or standing.bound == enough:
            fault = "chose badly" if worth.price.high else "just chose badly"
        else:  # it began with too few, so its choices may not be to blame
            fault = "fell short"
        names.setdefault(fault, []).append(algorithm_name(algorithm))
    return [f"{listed(alike)} {fault}" for fault, alike in names.items()]


def purpose_sentence(wait: Wait, terms: Terms) -> str:
    """Why a processor waits: what would go wrong otherwise."""
    processor, until, purpose = wait
    task, delayed, at = terms.task(purpose.task), terms.task(purpose.delayed), terms.at
    return (
        f"{terms.processor(processor)} waits from {at(purpose.time)} to {at(until)} although {task} is ready. If "
        f"{task} started at {at(purpose.time)} and the rest followed in order of their starts, each on the "
        f"{terms.one} that is free first, {delayed} would start at {at(purpose.start)}, "
        f"but it must start by {at(purpose.latest)}."
    )

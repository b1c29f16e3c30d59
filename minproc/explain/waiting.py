"""What waiting is worth, told apart from how well a heuristic does. Waiting is never said to cost a processor."""

from minproc.algorithms.heuristics import NONDELAY_RULES
from minproc.algorithms.nondelay.waits import Wait
from minproc.explain.own_rules import algorithm_name
from minproc.explain.terms import Terms, listed
from minproc.explain.verdicts import Statement, range_count, range_text
from minproc.studies.comparison import ComparisonSummary
from minproc.studies.counts import ProvenCounts
from minproc.studies.marking import YOURS


def waiting_statement(summary: ComparisonSummary, terms: Terms) -> Statement:
    """Whether waiting is needed. The detail names the heuristics that fall short of their kind of schedule.

    >>> from minproc import compare, sample
    >>> waiting_statement(compare(sample(), ["best"]).summary(), Terms(sample())).headline
    'Waiting saves 1 processor: no plan that never waits can do this with 2.'
    """
    if not summary.counts.optimum.upper:
        return Statement(f"No task takes any time, so no {terms.one} is needed.")
    headline, ranges = _what_waiting_saves(summary.counts, terms)
    return Statement(headline, " ".join([ranges, *_shortfalls(summary)]).strip())


def _what_waiting_saves(counts: ProvenCounts, terms: Terms) -> Statement:
    (optimum, nondelay), saving = counts.ranges, counts.saving
    ranges = f"The optimum is {range_count(optimum, terms)}, and never waiting takes {range_text(nondelay)}."
    if saving.lower:
        too_few = f"{optimum.upper:,}"
        if saving.lower > 1:
            too_few += f" {'or' if saving.lower == 2 else 'to'} {nondelay.lower - 1:,}"
        headline = f"Waiting saves {range_count(saving, terms)}: no plan that never waits can do this with {too_few}."
        return Statement(headline, "" if counts.settled else ranges)
    if not saving.upper:
        return Statement(f"Waiting is not needed: the optimum is {terms.count(optimum.lower)}, with it or without.")
    return Statement(f"It is still open whether waiting saves any {terms.many}.", ranges)


def _shortfalls(summary: ComparisonSummary) -> list[str]:
    counts = summary.counts
    names: dict[str, list[str]] = {}
    for algorithm, processors, restarted in summary.algorithms:
        enough = (counts.nondelay if algorithm in NONDELAY_RULES else counts.optimum).upper
        if algorithm in NONDELAY_RULES and processors < counts.nondelay.lower:
            fault = f"got by with {processors:,} only by waiting after all"
        elif algorithm in ("bb", YOURS) or processors <= enough:
            continue
        elif algorithm == "mpels-iit" and summary.wrong_wait:
            fault = "waited at the wrong moment"
        elif restarted or summary.bound == enough:
            fault = "chose badly" if counts.saving.upper else "just chose badly"
        else:  # it began with too few, so its choices may not be to blame
            fault = "fell short"
        names.setdefault(fault, []).append(algorithm_name(algorithm))
    return [f"{listed(alike)} {fault}." for fault, alike in names.items()]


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

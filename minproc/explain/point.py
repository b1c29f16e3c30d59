"""The point of the whole product, made on one small instance."""

from functools import lru_cache
from math import inf
from typing import NamedTuple

from minproc.explain.decisions import explain_first_opening, explain_first_wait
from minproc.explain.nondelay_searches import outcome_sentence
from minproc.explain.terms import Terms
from minproc.model import Schedule
from minproc.runtime.control import Control
from minproc.studies.comparison import compare
from minproc.studies.counts import ProvenCounts, tighten
from minproc.studies.waiting import trace_for_display


class Side(NamedTuple):
    title: str
    schedule: Schedule
    reason: str


class Point(NamedTuple):
    headline: str
    sides: tuple[Side, Side]


@lru_cache(maxsize=32)
def the_point(terms: Terms) -> Point:
    """For an instance that needs waiting. The counts are the proven ones; the heuristics only illustrate them.

    >>> from minproc.instances.samples import sample
    >>> the_point(Terms(sample())).headline
    'Never waiting needs 3 processors here. Waiting on purpose needs only 2.'
    """
    instance = terms.instance
    optimum, nondelay = (count.upper for count in tighten(ProvenCounts.at_first(instance), Control(), inf))
    eager, patient = compare(instance, ["mpels-nd", "mpels-iit"]).runs.values()
    proof = outcome_sentence(trace_for_display(instance, optimum, Control()), terms)
    return Point(
        f"Never waiting needs {terms.count(nondelay)} here. Waiting on purpose needs only {optimum:,}.",
        (
            Side(
                "Start whatever is ready (nondelay)", eager.schedule, f"{explain_first_opening(eager, terms)} {proof}"
            ),
            Side("Wait for what is urgent (inserted idle time)", patient.schedule, explain_first_wait(patient, terms)),
        ),
    )

"""What the Search page has computed for it. It may run in a worker, so this module needs no Streamlit."""

from dataclasses import replace
from typing import NamedTuple

from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.result import Result
from minproc.algorithms.search import Trace, bisect_processors, choose_rules, search
from minproc.algorithms.search.savings import saved_nodes
from minproc.explain.savings import other_search_sentence
from minproc.explain.searches import prune_counts
from minproc.explain.terms import Terms
from minproc.model import Instance
from minproc.player import Payload, search_payload
from minproc.player.search_payload import saving_payload
from minproc.runtime.control import Control
from minproc.studies.counts import ProvenCounts

_PREVIEW_NODES = 500
_BY_HAND_NODES = 300  # as many as a visitor might go through


class BisectionResult(NamedTuple):
    result: Result
    counts: ProvenCounts
    bound: int
    heuristic: int  # MPELS/IIT's count
    processors: int  # of the search to show first
    without: list[str]  # the rules to switch off for it
    lowered: bool = False  # to one fewer than needed, only so that there is something to show


def bisection(instance: Instance, node_limit: int, control: Control) -> BisectionResult:
    bound = lower_bound(instance)
    heuristic = run_heuristic(instance, "mpels-iit", processors=bound.value, record=False).schedule.processors
    result = bisect_processors(instance, node_limit=node_limit, control=control)
    found = result, ProvenCounts.at_first(instance).including(bound, result), bound.value, heuristic
    if result.probes:
        return BisectionResult(*found, result.probes[-1].processors, [])
    if heuristic == bound.value:  # no probe was needed, so look for a search in which something is placed and pruned
        fewer = bound.value - 1
        for processors, without in ((bound.value, []), (fewer, ["lemma-5"]), (fewer, ["definition-2", "lemma-5"])):
            if processors >= 1:
                rules = choose_rules(without)
                preview = search(instance, processors, rules=rules, node_limit=_PREVIEW_NODES, control=control)
                if preview.placed_nodes and prune_counts(preview):
                    return BisectionResult(*found, processors, without, processors == fewer)
    return BisectionResult(*found, max(1, bound.value), [])


class SearchResult(NamedTuple):
    payload: Payload
    trace: Trace  # without its nodes
    prunes: dict[str, int]


def recorded_search(
    terms: Terms, processors: int, rules: frozenset[str], node_limit: int, control: Control
) -> SearchResult:
    trace = search(terms.instance, processors, rules=rules, node_limit=node_limit, control=control)
    return SearchResult(search_payload(trace, terms), replace(trace, nodes=()), dict(prune_counts(trace)))


def short_search(instance: Instance, processors: int, control: Control) -> Trace:
    """A search that is stopped unless a visitor could make it by hand."""
    return search(instance, processors, node_limit=_BY_HAND_NODES, record=False, control=control)


class RuleSavingResult(NamedTuple):
    payload: Payload
    other_search: str  # a sentence on the search with the rule


def recorded_saving(
    terms: Terms, processors: int, rules: frozenset[str], rule: str, node_limit: int, control: Control
) -> RuleSavingResult:
    saving = saved_nodes(terms.instance, processors, rules, rule, node_limit, control)
    return RuleSavingResult(saving_payload(saving, terms), other_search_sentence(saving))

"""What Your turn has computed for it. It may run in a worker, so this module needs no Streamlit."""

from typing import NamedTuple

from minproc.algorithms import best
from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.search import search
from minproc.explain.proofs import proof_sentence
from minproc.explain.searches import outcome_sentence
from minproc.explain.terms import Terms
from minproc.explain.verdicts import bound_sentence
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control

_NODES = 300


class Judgement(NamedTuple):
    optimal: bool  # true only with a proof
    reason: str
    searched: bool = False  # the proof is a short search on one fewer, which a visitor could make too


def judge(terms: Terms, processors: int, control: Control) -> Judgement:
    """Whether a schedule on `processors` is optimal, by the plainest proof found before `control` stops.

    >>> from minproc.instances.samples import sample
    >>> judge(Terms(sample("bound-is-not-tight")), 4, Control()).reason
    'It can be done on fewer: there is a schedule on 3 processors.'
    """
    instance, bound = terms.instance, lower_bound(terms.instance)
    if processors == bound.value or not bound.value:
        return Judgement(processors == bound.value, bound_sentence(bound, terms, plain=True))
    if is_small(len(instance)):
        fewer = search(instance, processors - 1, node_limit=_NODES, record=False, control=control.part())
        if fewer.outcome == "infeasible":
            return Judgement(True, outcome_sentence(fewer, terms), searched=True)
        if fewer.schedule:
            return _beaten(fewer.processors, terms)
    result = best.fewest_processors(instance, Control(budgets.DEFAULT_LIMIT, control.should_stop, control.progress))
    if result.bound == processors:
        return Judgement(True, proof_sentence(result.proof, terms))
    if result.processors < processors:
        return _beaten(result.processors, terms)
    return Judgement(False, f"Whether fewer would do is open: the proven bound is {result.bound:,}.")


def _beaten(processors: int, terms: Terms) -> Judgement:
    return Judgement(False, f"It can be done on fewer: there is a schedule on {terms.count(processors)}.")

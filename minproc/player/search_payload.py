"""BB/IIT's search, told as the events that the player's tree is packed from."""

from collections.abc import Iterator
from typing import Any

from minproc.algorithms.search import OUR_RULES, Trace
from minproc.algorithms.search.savings import Saving
from minproc.explain.prunes import RULES, RuleWords
from minproc.explain.pseudocode import Trail, search_code, search_trail
from minproc.explain.savings import saving_sentence
from minproc.explain.searches import Caption, caption, outcome_sentence, steps
from minproc.explain.terms import Terms
from minproc.figures.evidence import evidence
from minproc.figures.marks import Scene
from minproc.figures.style import RULE_STYLES
from minproc.player.payload import Payload
from minproc.player.tree_payload import DisabledRule, Event, RuleKey, tree_payload


def search_payload(trace: Trace, terms: Terms) -> Payload:
    """A recorded search for the player."""
    return _payload(outcome_sentence(trace, terms), trace, terms)


def saving_payload(saving: Saving, terms: Terms) -> Payload:
    """The search without a rule, with the nodes marked that the rule saves and those at which it prunes.

    >>> from minproc import sample
    >>> from minproc.algorithms.search import PAPER_RULES
    >>> from minproc.algorithms.search.savings import saved_nodes
    >>> instance = sample("every-rule-fires")
    >>> payload = saving_payload(saved_nodes(instance, 2, PAPER_RULES, "lemma-5"), Terms(instance))
    >>> payload.unpacked()["switched"]["rule"]["name"]
    'Lemma 5'
    """
    switched = DisabledRule(rule_key(saving.rule, RULES[saving.rule], terms), saving.saved.nodes, saving.cuts)
    return _payload(saving_sentence(saving, terms), saving.off, terms, switched)


def _payload(headline: str, trace: Trace, terms: Terms, switched: DisabledRule | None = None) -> Payload:
    rules = {name: rule_key(name, words, terms) for name, words in RULES.items() if name in trace.rules}
    code = search_code(trace.rules, terms)
    return tree_payload(headline, terms, trace.processors, _events(trace, terms), rules, code, switched)


def rule_key(rule: str, words: RuleWords, terms: Terms) -> RuleKey:
    name = f"{words.name} (ours)" if rule in OUR_RULES else words.name
    return RuleKey(name, f"{words.title}. {terms.words.fill(words.summary)}", *RULE_STYLES[rule])


def _events(trace: Trace, terms: Terms) -> Iterator[Event]:
    # A long search meets the same few situations over and over, and wording them is most of the work.
    cache: dict[tuple[Any, ...], tuple[Caption, Scene | None, Trail]] = {}
    nodes = trace.nodes
    for step in steps(trace):
        node = nodes[step.node]
        prune = node.prune if step.kind == "prune" else None
        facts = prune and (prune.rule, *map(prune.__getattribute__, prune.__match_args__))
        situation = (step.kind, node.placement, facts, *(nodes[other].placement for other in step.alike))
        if (cached := cache.get(situation)) is None:
            scene = evidence(prune, node.placement, terms) if prune else None
            trail = search_trail(step.kind, node, trace.rules, terms)
            cached = cache[situation] = caption(trace, step, terms), scene, trail
        words, scene, trail = cached
        rule, count = prune.rule if prune else None, 1 + len(step.alike)
        yield Event(step.kind, step.node, node.parent, node.placement, words, rule, scene, node.skipped, count, trail)

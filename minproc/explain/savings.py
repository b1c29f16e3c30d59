"""What one rule saves, in words that claim nothing about nodes that a stopped search did not reach."""

from minproc.algorithms.search.savings import Saving
from minproc.explain.prunes import RULES
from minproc.explain.terms import Terms, counted


def saving_sentence(saving: Saving, terms: Terms) -> str:
    """How many nodes of the search without the rule it saves.

    >>> from minproc import sample
    >>> from minproc.algorithms.search import PAPER_RULES
    >>> from minproc.algorithms.search.savings import saved_nodes
    >>> instance = sample("every-rule-fires")
    >>> saving_sentence(saved_nodes(instance, 2, PAPER_RULES, "lemma-4"), Terms(instance))
    'Without Lemma 4, the search on 2 processors places 17 nodes. The rule saves none of them.'
    """
    off, (saved, unknown) = saving.off, saving.saved
    stopped = " and is stopped" if off.outcome == "unknown" else ""
    opening = f"Without {RULES[saving.rule].name}, the search on {terms.count(off.processors)}"
    opening += f" places {counted(off.placed_nodes, 'node')}{stopped}."
    if not off.placed_nodes:
        return f"{opening} There is nothing to save."
    if saved:
        return f"{opening} The rule saves {'at least ' if unknown else ''}{len(saved):,} of them."
    return f"{opening} {'What the rule saves is unknown' if unknown else 'The rule saves none of them'}."


def other_search_sentence(saving: Saving) -> str:
    """What the tree without the rule cannot show of the search with it.

    >>> from minproc import sample
    >>> from minproc.algorithms.search import PAPER_RULES
    >>> from minproc.algorithms.search.savings import saved_nodes
    >>> other_search_sentence(saved_nodes(sample("every-rule-fires"), 2, PAPER_RULES, "lemma-4"))
    'With the rule, the search places 17 nodes.'
    """
    on, unknown, added = saving.on, saving.saved.unknown, len(saving.added.nodes)
    said = f"With the rule, the search places {counted(on.placed_nodes, 'node')}"
    if on.outcome == "unknown":
        said += " and is stopped" + (f" before it can judge {unknown:,} of this tree's" if unknown else "")
    sentences = [f"{said}."]
    if added:
        sentences.append(f"The search without it passes over {added:,} of those.")
    if saving.added.unknown:
        sentences.append(f"The search shown was stopped before it came to {saving.added.unknown:,} of those.")
    return " ".join(sentences)

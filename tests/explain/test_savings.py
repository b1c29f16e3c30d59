"""What a rule is said to save, against the two whole searches."""

import re
from collections import Counter

from minproc.algorithms.search import PAPER_RULES
from minproc.algorithms.search.savings import Avoided, saved_nodes
from minproc.explain.savings import other_search_sentence, saving_sentence
from minproc.explain.terms import Terms
from tests.support.replay import crowded_instance


def placed(trace):
    return {tuple(trace.path(at)) for at, node in enumerate(trace.nodes) if at and not node.skipped}


def test_a_stopped_search_claims_no_more_than_the_whole_search_bears_out():
    seen = Counter()
    for seed in range(30):
        instance, count, rule = crowded_instance(seed), 2, ("lemma-3", "lemma-5", "definition-2")[seed % 3]
        rules = PAPER_RULES - {"lemma-5"} if seed % 5 else PAPER_RULES
        with_rule = placed(saved_nodes(instance, count, rules, rule).on)
        for limit in (3, 8, 60):
            saving = saved_nodes(instance, count, rules, rule, limit)
            told, shown = saving_sentence(saving, Terms(instance)), placed(saving.off)
            saved, ending = len(shown - with_rule), told.rpartition(". ")[2]
            assert f"on {count} processors places {len(shown)} node" in told
            assert ("is stopped" in told) == (saving.off.outcome == "unknown")
            if "at least" in ending:
                assert saving.on.outcome == "unknown"
                assert 0 < int(re.search(r"\d+", ending)[0]) <= saved
            elif "unknown" in ending:
                assert saving.on.outcome == "unknown"
            else:
                assert ending == (
                    f"The rule saves {saved or 'none'} of them." if shown else "There is nothing to save."
                )
            seen[re.sub(r"\d+", "", ending)] += 1
    assert min(seen.values()) > 2
    assert len(seen) == 3


def test_what_a_stopped_search_could_not_judge_is_told_apart():
    instance = crowded_instance(0)
    whole, stopped = (saved_nodes(instance, 3, PAPER_RULES, "lemma-3", limit) for limit in (1000, 2))
    nothing, some = Avoided(frozenset(), 0), Avoided(frozenset({1}), 3)
    assert saving_sentence(stopped._replace(saved=some), Terms(instance)).endswith("saves at least 1 of them.")
    assert saving_sentence(stopped._replace(saved=Avoided(frozenset(), 3)), Terms(instance)).endswith("is unknown.")
    assert other_search_sentence(whole) == f"With the rule, the search places {len(placed(whole.on))} nodes."
    assert other_search_sentence(stopped._replace(saved=nothing, added=nothing)).endswith("2 nodes and is stopped.")
    assert other_search_sentence(stopped._replace(saved=Avoided(frozenset(), 2), added=some)) == (
        "With the rule, the search places 2 nodes and is stopped before it can judge 2 of this tree's. The search "
        "without it passes over 1 of those. The search shown was stopped before it came to 3 of those."
    )

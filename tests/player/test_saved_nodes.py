"""The nodes that are marked as saved, and the numbers that are said, against two searches compared path by path."""

import re

import pytest

from minproc import InputError, generate, lower_bound, sample
from minproc.algorithms.search import PAPER_RULES, search
from minproc.algorithms.search.savings import SWITCHABLE_RULES, saved_nodes
from minproc.explain.savings import other_search_sentence
from minproc.explain.searches import steps
from minproc.explain.terms import Terms
from minproc.player.search_payload import saving_payload

INSTANCES = [
    sample("every-rule-fires"),
    sample("graph-every-rule-fires"),
    *(generate("windows", 7, seed=seed) for seed in range(6)),
]


def placed(trace):
    """The path to each placed node, and the rule that prunes it."""
    return {tuple(trace.path(at)): node.pruned_by for at, node in enumerate(trace.nodes) if at and not node.skipped}


def numbers(sentence):
    return [int(number) for number in re.findall(r"(?:places|saves|least|over|of|judge|came to) (\d+)", sentence)]


@pytest.mark.parametrize("rule", SWITCHABLE_RULES)
def test_the_marked_nodes_are_those_that_only_the_search_without_the_rule_places(rule):
    marked = 0
    for instance in INSTANCES:
        processors, others = lower_bound(instance).value, PAPER_RULES - {"lemma-5", rule}
        off, on = (placed(search(instance, processors, rules=rules)) for rules in (others, others | {rule}))
        saving = saved_nodes(instance, processors, others, rule)
        payload = saving_payload(saving, Terms(instance))
        content = payload.unpacked()
        paths = {
            packed[1]: tuple(saving.off.path(step.node))
            for packed, step in zip(content["steps"], steps(saving.off), strict=True)
        }
        saved, cuts = ({paths[node] for node in content["switched"][part]} - {()} for part in ("saved", "cuts"))
        assert saved == off.keys() - on.keys()
        assert {path for path in off if on.get(path) == rule} <= cuts <= off.keys()
        added = len(on.keys() - off.keys())
        assert numbers(payload.headline) == [len(off)] + [len(saved)] * bool(saved)
        assert numbers(other_search_sentence(saving)) == [len(on)] + [added] * bool(added)
        marked += len(saved)
    assert marked


@pytest.mark.parametrize("rule", ["lemma-3", "lemma-5"])
def test_stopped_searches_claim_only_what_the_finished_ones_confirm_and_their_numbers_add_up(rule):
    instance = sample("every-rule-fires")
    finished = placed(search(instance, 2, rules=PAPER_RULES))
    for limit in range(1, 47):
        saving = saved_nodes(instance, 2, PAPER_RULES, rule, limit)
        off, on, saved, added = placed(saving.off), placed(saving.on), saving.saved, saving.added
        assert not {tuple(saving.off.path(node)) for node in saved.nodes} & finished.keys()
        shared = len(off.keys() & on.keys())
        assert len(off) - len(saved.nodes) - saved.unknown == shared == len(on) - len(added.nodes) - added.unknown
        said = [count for count in (saved.unknown, len(added.nodes), added.unknown) if count]
        assert numbers(other_search_sentence(saving)) == [len(on), *said]


def test_the_test_of_being_in_time_cannot_be_switched():
    with pytest.raises(InputError, match="'lemma-2' cannot be switched"):
        saved_nodes(sample(), 2, PAPER_RULES, "lemma-2")

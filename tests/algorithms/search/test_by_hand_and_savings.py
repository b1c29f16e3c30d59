import random

import pytest

from minproc import lower_bound, sample, trace
from minproc.algorithms.search import PAPER_RULES, search
from minproc.algorithms.search.by_hand import EXHAUSTED, failures, follow
from minproc.algorithms.search.misprint import wrong_prune
from minproc.algorithms.search.savings import rule_savings, saved_nodes
from minproc.runtime.control import Control
from tests.support.instances import can_complete, small_instance
from tests.support.nondelay import tempting_instance

INSTANCE = sample("every-rule-fires")


def test_a_choice_by_hand_meets_the_same_rule_as_in_the_search():
    searched = trace(INSTANCE, 2, without=["lemma-3"])
    for number, node in enumerate(searched.nodes):
        path = searched.path(number)
        position = follow(INSTANCE, 2, PAPER_RULES, [placement.task for placement in path])
        assert (position.rejected and position.rejected.prune) == node.prune
        assert list(position.path) == (path[:-1] if node.prune else path)
    assert position.schedule == searched.schedule


def test_each_saving_is_a_search_with_one_rule_switched():
    efforts = {effort.rule: effort.placed for effort in rule_savings(INSTANCE, 2, PAPER_RULES, 1000, Control())}
    assert efforts[None] == trace(INSTANCE, 2).placed_nodes
    assert efforts["lemma-5"] == trace(INSTANCE, 2, without=["lemma-5"]).placed_nodes > efforts[None]
    assert efforts["start-order"] == trace(INSTANCE, 2, extra=["start-order"]).placed_nodes < efforts[None]


def test_a_search_that_hits_its_limit_is_marked_as_unfinished():
    limit = trace(INSTANCE, 2).placed_nodes
    unfinished = {each.rule: each.unfinished for each in rule_savings(INSTANCE, 2, PAPER_RULES, limit, Control())}
    assert (unfinished[None], unfinished["lemma-5"]) == (False, True)


def placed_paths(searched):
    return {at: tuple(searched.path(at)) for at, node in enumerate(searched.nodes) if not node.skipped}


@pytest.mark.parametrize("rule", ["definition-2", "lemma-3", "lemma-5", "start-order"])
def test_a_node_counts_as_avoided_only_if_the_other_search_would_never_place_it(rule):
    for rules, limit in ((rules, limit) for rules in (PAPER_RULES, frozenset()) for limit in (2, 3, 5, 8, 13, 40)):
        saving = saved_nodes(INSTANCE, 2, rules, rule, limit)
        for avoided, one, other in ((saving.saved, saving.off, saving.on), (saving.added, saving.on, saving.off)):
            paths, so_far = placed_paths(one), set(placed_paths(other).values())
            ever = set(placed_paths(search(INSTANCE, 2, rules=other.rules, node_limit=3 * limit)).values())
            assert ever.isdisjoint(paths[at] for at in avoided.nodes)
            assert len(avoided.nodes) + avoided.unknown == len(set(paths.values()) - so_far)
            assert other.outcome == "unknown" or not avoided.unknown
        pruned = {tuple(saving.on.path(at)) for at, node in enumerate(saving.on.nodes) if node.pruned_by == rule}
        assert saving.cuts == {at for at, path in placed_paths(saving.off).items() if path in pruned}


def test_a_search_that_ends_with_a_schedule_leaves_no_node_unknown():
    for instance in (tempting_instance(seed, 6) for seed in range(40)):
        saving = saved_nodes(instance, 2, frozenset(), "start-order")
        assert saving.saved.unknown == saving.added.unknown == 0


def test_the_printed_lemma_is_blamed_only_for_a_child_that_the_search_tries_before_its_schedule():
    for instance in map(tempting_instance, range(40)):
        assert wrong_prune(instance, 1) is None  # on one processor it is true
        if wrong := wrong_prune(instance, 2):
            searched = search(instance, 2)
            following = searched.path(len(searched.nodes) - 1)[len(wrong.path)].task
            tried = wrong.evidence.first.task
            assert (instance.latest[tried], tried) < (instance.latest[following], following)


def test_the_printed_lemma_is_not_blamed_where_there_is_no_schedule():
    instance = small_instance(1050, 7)  # it prunes a node on the search's last path
    assert not can_complete(instance, 2)
    assert wrong_prune(instance, 2) is None


def test_choices_after_a_rejected_one_are_left_out():
    first, second = (INSTANCE.names.index(name) for name in "CA")
    assert follow(INSTANCE, 2, PAPER_RULES, [first, second]) == follow(INSTANCE, 2, PAPER_RULES, [first])


def every_ending(instance, processors, rules, choices=()):
    """Each sequence that a rule rejects or that places every task, and whether it does the latter."""
    position = follow(instance, processors, rules, choices)
    if position.rejected or position.schedule:
        yield choices, position.schedule is not None
    else:
        for option in position.options:
            yield from every_ending(instance, processors, rules, (*choices, option.task))


@pytest.mark.parametrize("rules", [frozenset(), PAPER_RULES, frozenset({"definition-2", "start-order"})])
def test_a_proof_by_hand_is_complete_exactly_when_brute_force_agrees_and_nothing_is_left_out(rules):
    rng, proofs = random.Random(0), 0
    cases = [(tempting_instance(seed, 5), less) for seed in range(25) for less in (0, 1)]
    for instance, less in [*cases, (sample("bisection-in-two-probes"), 0)]:
        processors = max(1, lower_bound(instance).value - less)
        endings = dict(every_ending(instance, processors, rules))
        tried = [*endings, *endings]  # one that is met twice counts once
        rng.shuffle(tried)
        failed = failures(instance, processors, rules, tried)
        assert (() in failed) == (not can_complete(instance, processors))
        proofs += failed.get(()) == EXHAUSTED

        played = set(rng.sample(sorted(endings), rng.choice([len(endings) - 1, len(endings) // 2])))
        beginnings = {choices[:length] for choices in endings for length in range(len(choices) + 1)}
        still_open = {
            choices[:length]
            for choices, finished in endings.items()
            if finished or (choices and choices not in played)
            for length in range(len(choices) + 1)
        }
        assert set(failures(instance, processors, rules, played)) == beginnings - still_open
    assert proofs


def test_a_choice_that_only_a_rule_now_off_rejected_is_open_again():
    too_long_a_wait = (INSTANCE.names.index("C"),)
    assert failures(INSTANCE, 2, PAPER_RULES, [too_long_a_wait]) == {too_long_a_wait: "definition-2"}
    assert failures(INSTANCE, 2, frozenset(), [too_long_a_wait]) == {}

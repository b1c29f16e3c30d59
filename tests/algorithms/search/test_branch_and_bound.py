from collections import Counter
from itertools import combinations

import pytest

from minproc import sample
from minproc.algorithms.bounds.interval import forced_work
from minproc.algorithms.search import ALL_RULES, PAPER_RULES, bisect_processors, choose_rules, search
from minproc.algorithms.search.energy_kernel import FIND_OVERLOAD
from minproc.model import InputError, Instance, Task
from minproc.runtime.control import Control
from tests.support.instances import can_complete, fewest_processors, small_instance
from tests.support.replay import Replay, crowded_instance

OPTIONAL = [rule for rule in ALL_RULES if rule != "lemma-2"]
EVERY_CHOICE = [
    frozenset({"lemma-2", *chosen}) for size in range(len(OPTIONAL) + 1) for chosen in combinations(OPTIONAL, size)
]


# Duration, release and deadline.
MIRRORED_ONLY, MIRRORED_ON = [(6, 3, 16), (6, 3, 16), (11, 2, 14), (2, 7, 13)], 2


def instances(count):
    return [make(seed) for seed in range(count) for make in (small_instance, crowded_instance)]


def test_every_choice_of_rules_gives_the_brute_force_answer():
    for instance in instances(60):
        optimum = fewest_processors(instance)
        for rules in EVERY_CHOICE:
            assert search(instance, max(optimum, 1), rules=rules).outcome == "feasible", (
                instance.tasks,
                rules,
            )
            if optimum > 1:
                assert search(instance, optimum - 1, rules=rules).outcome == "infeasible"


def test_bisection_proves_the_brute_force_optimum():
    proofs = Counter()
    for instance in instances(300):
        optimum = fewest_processors(instance)
        result = bisect_processors(instance)
        assert (result.processors, result.status) == (optimum, "optimal")
        proofs[result.proven_by] += 1
    assert set(proofs) == {"total-work", "interval", "bb"}


def test_no_node_pruned_by_a_rule_of_the_paper_can_be_completed():
    fired = Counter()
    for instance in instances(120):
        optimum = max(1, fewest_processors(instance))
        for processors in {optimum, max(1, optimum - 1)}:
            for without in ([], ["lemma-5"], ["lemma-5", "lemma-4", "definition-2"]):
                trace = search(instance, processors, rules=choose_rules(without), node_limit=60)
                for number, node in enumerate(trace.nodes):
                    if node.prune:
                        replay = Replay(trace, number)
                        assert not can_complete(instance, processors, replay.starts, replay.free_at)
                        fired[node.pruned_by] += 1
    assert all(fired[rule] > 20 for rule in PAPER_RULES), fired


def test_lemma_5_prunes_exactly_the_nodes_with_an_overloaded_interval():
    checked = 0
    for instance in instances(150):
        for processors in (1, 2, 3):
            trace = search(instance, processors, node_limit=25)
            for number, node in enumerate(trace.nodes):
                if node.pruned_by in (None, "lemma-5"):
                    replay = Replay(trace, number)
                    spans = combinations(range(replay.now, instance.horizon + 1), 2)
                    overloaded = any(replay.work(a, b) > replay.free(a, b) for a, b in spans)
                    assert overloaded == (node.prune is not None), (instance.tasks, processors, number)
                    checked += overloaded
    assert checked > 300


def test_lemma_5_finds_an_overload_that_starts_at_no_earliest_or_latest_start():
    instance = Instance(tuple(Task(str(number), *times) for number, times in enumerate(MIRRORED_ONLY)))
    windows = list(zip(instance.durations, instance.earliest, instance.latest, strict=True))
    for start in {0, *instance.earliest, *instance.latest}:
        for end in range(start + 1, instance.horizon + 1):
            assert sum(forced_work(*window, start, end) for window in windows) <= MIRRORED_ON * (end - start)
    assert search(instance, MIRRORED_ON).nodes[0].pruned_by == "lemma-5"


def test_the_compiled_inner_loop_agrees_with_the_plain_one(monkeypatch):
    plain = [search(instance, 2).nodes for instance in instances(60)]
    monkeypatch.setattr(FIND_OVERLOAD, "plain", FIND_OVERLOAD.compiled())
    assert [search(instance, 2).nodes for instance in instances(60)] == plain


def test_lemma_4_prunes_nothing_while_lemma_5_is_on():
    for instance in instances(200):
        for processors in (1, 2, 3):
            assert all(node.pruned_by != "lemma-4" for node in search(instance, processors).nodes)


def test_our_rule_keeps_starts_in_order_and_is_off_by_default():
    skipped = 0
    for instance in instances(80):
        assert all(node.pruned_by != "start-order" for node in search(instance, 2).nodes)
        trace = search(instance, 2, rules=choose_rules(["lemma-5"], ["start-order"]))
        for number, node in enumerate(trace.nodes):
            skipped += node.pruned_by == "start-order"
            if not node.skipped:
                starts = [placement.start for placement in trace.path(number)]
                assert starts == sorted(starts)
    assert skipped > 50


NOT_TIGHT = Instance((Task("A", 1, 3, 4), Task("B", 1, 5, 6), Task("C", 2, 2, 7)))


def test_a_probe_that_hits_its_limit_is_unknown_and_proves_nothing():
    result = bisect_processors(NOT_TIGHT, node_limit=1)
    assert [(probe.outcome, probe.placed_nodes) for probe in result.probes] == [("unknown", 1)]
    assert (result.processors, result.lower_bound, result.status) == (2, 1, "feasible")
    assert bisect_processors(NOT_TIGHT).status == "optimal"


def test_a_search_keeps_no_more_nodes_than_it_may(monkeypatch):
    instance, rules = sample("every-rule-fires"), choose_rules("lemma-5")
    monkeypatch.setattr("minproc.algorithms.search.branch_and_bound.RECORD_LIMIT", 3)
    assert search(instance, 2, rules=rules).outcome == "unknown"
    unrecorded = search(instance, 2, rules=rules, record=False)
    assert (unrecorded.outcome, unrecorded.nodes) == ("feasible", ())


def test_a_stopped_search_is_unknown():
    assert search(NOT_TIGHT, 2, control=Control(stop=lambda: True)).outcome == "unknown"


@pytest.mark.parametrize(("without", "message"), [("lemma-2", "cannot be switched off"), ("x", "no rule 'x'")])
def test_a_rule_that_cannot_be_left_out_is_refused(without, message):
    with pytest.raises(InputError, match=message):
        choose_rules([without])

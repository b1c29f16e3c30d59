"""Each rule prunes exactly where its definition says: no less, and no more."""

from collections import Counter

import pytest

from minproc.algorithms.search import choose_rules, search
from tests.support.oracle import Board, clocked_instances, path_names


def skipping_rule(board, task, delayed, rules):
    latest, rank = board.tasks.latest, board.tasks.by_urgency.index
    applies = {
        "definition-2": board.start[task] - board.now > board.budget,
        "lemma-3": any(board.end[task] > latest[other] for other in delayed if other != task),
        "start-order": any((board.start[task], rank(task)) < (at, rank(name)) for name, at in board.starts.items()),
    }
    return next((rule for rule in applies if rule in rules and applies[rule]), None)


def tree_below(board, node, rules):
    """The nodes below `node` in the order visited, each as [path, rule]. Returns whether a schedule was found."""
    delayed, latest = [], board.tasks.latest
    for task in board.available:
        child = [[*node[0], task], skipping_rule(board, task, delayed, rules)]
        yield child
        if child[1]:
            continue
        after = board.then(task)
        if after.left and after.now > latest[missed := after.left[0]]:
            child[1] = "lemma-2"
            delayed.append(missed)
            if "lemma-4" in rules and board.then(missed).late(task) > 0:
                node[1] = "lemma-4"
                return False
        elif "lemma-5" in rules and after.overloaded():
            child[1] = "lemma-5"
        elif (yield from tree_below(after, child, rules)):
            return True
    return not board.left


@pytest.mark.parametrize(
    ("without", "extra"),
    [(["lemma-5"], []), (["lemma-5", "lemma-4", "definition-2"], []), (["lemma-5"], ["start-order"]), ([], [])],
)
def test_the_search_visits_the_tree_that_the_definitions_give(without, extra):
    rules, fired = choose_rules(without, extra), Counter()
    for instance in clocked_instances(40):
        for processors in (1, 2, 3):
            trace = search(instance, processors, rules=rules, node_limit=40)
            if trace.outcome != "unknown":
                board = Board.after(instance, processors)
                root = [[], "lemma-5" if "lemma-5" in rules and board.overloaded() else None]
                expected = [root] if root[1] else [root, *tree_below(board, root, rules)]
                assert [[path_names(trace, at), node.pruned_by] for at, node in enumerate(trace.nodes)] == expected
                fired.update(rule for _, rule in expected)
    assert set(fired) >= (rules if without else {"lemma-5"})


def test_the_evidence_of_lemma_3_is_that_of_the_parent():
    checked = 0
    for instance in clocked_instances(40):
        trace = search(instance, 2, rules=choose_rules(["lemma-5", "lemma-4"]), node_limit=20)
        for node in (node for node in trace.nodes if node.pruned_by == "lemma-3"):
            board, miss = Board.after(instance, 2, path_names(trace, node.parent)), node.prune
            ends = [board.end[instance.names[task]] for task in (miss.sibling, node.placement.task)]
            assert [miss.sibling_end, miss.end, miss.other_free] == [*ends, board.other_free]
            checked += 1
    assert checked

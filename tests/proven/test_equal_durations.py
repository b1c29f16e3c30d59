"""Graphs whose tasks look alike, where a search is most tempted to skip one, against brute force."""

from minproc import solve, trace
from minproc.algorithms.nondelay import trace_nondelay
from tests.proven.cases import graph_of_equals, true_counts
from tests.support.nondelay import works_without_waiting

SEEDS = range(30)


def test_every_search_decides_as_brute_force_does():
    searched = 0
    for seed in SEEDS:
        instance = graph_of_equals(seed)
        optimum, nondelay = true_counts(instance)
        for count in range(max(1, optimum - 1), nondelay + 2):
            for rules in ({}, {"extra": ["start-order"], "without": ["lemma-5"]}):
                assert trace(instance, count, **rules).outcome == ("feasible" if count >= optimum else "infeasible")
            tried = trace_nondelay(instance, count, overloads=bool(seed % 2))
            assert tried.outcome == ("feasible" if works_without_waiting(instance, count) else "infeasible"), seed
            searched += tried.placed_nodes > len(instance)
        results = solve(instance), solve(instance, "best-nondelay")
        assert [(result.bound, result.processors) for result in results] == [(optimum, optimum), (nondelay, nondelay)]
    assert searched > 2

import json
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from minproc import InputError, Instance, Task, generate, sample, solve
from minproc.algorithms.best.network import Network
from minproc.algorithms.nondelay import trace_nondelay
from minproc.algorithms.nondelay.search import NondelaySearch
from minproc.algorithms.nondelay.state import RankedTasks
from minproc.runtime.control import Control
from tests.support.instances import small_instance
from tests.support.nondelay import tempting_instance, works_without_waiting

CASES = [json.loads(line) for line in Path(__file__).with_name("nondelay_cases.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["shows"])
def test_the_known_cases_work_on_exactly_their_counts(case):
    instance = Instance([Task(row["task"], row["duration"], row["release"], row["deadline"]) for row in case["tasks"]])
    counts = range(1, len(instance) + 1)
    assert [count for count in counts if trace_nondelay(instance, count).schedule] == case["nondelay_works_on"]
    assert solve(instance, "best-nondelay").processors == case["nondelay_works_on"][0]
    assert solve(instance).processors == case["optimum"]


def test_every_count_is_decided_as_by_enumeration():
    seen = Counter()
    for seed in range(500):
        instance = small_instance(seed) if seed % 4 == 0 else tempting_instance(seed)
        for count in range(1, 4):
            expected = "feasible" if works_without_waiting(instance, count) else "infeasible"
            seen[expected] += 1
            for overloads in (False, True) if seed % 3 == 0 else (False,):
                tried = trace_nondelay(instance, count, overloads=overloads)
                assert tried.outcome == expected, (seed, count)
                assert tried.schedule.is_nondelay if expected == "feasible" else tried.schedule is None
                seen.update(step.prune.rule for step in tried.nodes if step.prune)
    assert len(seen) == 6
    assert min(seen.values()) > 10, seen


def test_searches_in_other_orders_may_share_their_dead_states():
    for seed in range(150):
        instance = tempting_instance(seed)
        search = NondelaySearch(RankedTasks(Network(instance)), 2)
        for turn in range(2, 6):
            search.explore(2 * turn, Control(), priority=[task * turn % 7 for task in range(len(instance))])
        outcome = search.explore(10**6, Control(), priority=range(len(instance), 0, -1))
        assert (outcome == "feasible") == works_without_waiting(instance, 2), seed


def test_the_size_of_the_times_changes_nothing():
    for seed in range(30):
        instance = tempting_instance(seed)
        large = Instance(
            replace(
                task, duration=task.duration * 10**11, release=task.release * 10**11, deadline=task.deadline * 10**11
            )
            for task in instance.tasks
        )
        small_trace, large_trace = trace_nondelay(instance, 2), trace_nondelay(large, 2)
        assert (small_trace.outcome, small_trace.placed_nodes) == (large_trace.outcome, large_trace.placed_nodes)


def test_a_search_cut_short_is_unknown():
    instance = generate("windows", 12, seed=1)
    assert trace_nondelay(instance, 12, node_limit=3).outcome == "unknown"
    assert trace_nondelay(instance, 12, control=Control(stop=lambda: True)).outcome == "unknown"


def test_a_count_out_of_range_is_refused():
    with pytest.raises(InputError, match="between 1 and"):
        trace_nondelay(sample(), 0)

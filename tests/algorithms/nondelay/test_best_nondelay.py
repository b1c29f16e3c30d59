import csv
import json
from collections import Counter

import pytest
from click.testing import CliRunner

from minproc import InputError, Instance, Task, generate, read, sample, solve, write
from minproc.algorithms.nondelay import fewest_nondelay
from minproc.algorithms.nondelay.count import CountSolver
from minproc.cli.solve import solve as solve_command
from minproc.runtime.control import Control
from tests.support.instances import small_instance
from tests.support.nondelay import fewest_without_waiting, tempting_instance


def test_the_count_equals_enumeration_and_says_what_proves_it():
    prices = Counter()
    for seed in range(200):
        instance = small_instance(seed) if seed % 3 == 0 else tempting_instance(seed)
        optimum = solve(instance)
        result = fewest_nondelay(instance, Control(), optimum if seed % 2 else None)
        assert result.processors == result.bound == fewest_without_waiting(instance), seed
        assert result.schedule.is_nondelay
        price = result.processors - optimum.processors
        prices[price] += 1
        if price:
            assert result.proven_by == "nondelay-search"
    assert min(prices) == 0
    assert min(prices[1], prices[2]) > 0, prices


def test_a_count_far_above_the_optimum_is_reached_in_few_lists(monkeypatch):
    # Never waiting, each of 200 long tasks takes a processor just before the short one needs it.
    long = [Task(f"long {number}", 2, 0, 999) for number in range(200)]
    instance = Instance([*long, Task("short", 1, 1, 2), *(Task(f"late {number}", 1, 9, 999) for number in range(300))])
    tried = []
    monkeypatch.setattr(
        "minproc.algorithms.nondelay.processors.CountSolver", lambda *given: tried.append(0) or CountSolver(*given)
    )
    result = fewest_nondelay(instance, Control(stop=lambda: len(tried) > 45), solve(instance))
    assert (result.processors, result.schedule.is_nondelay) == (201, True)


def test_tasks_of_no_length_need_no_processor():
    result = solve(Instance([Task("A", 0), Task("B", 0, 2, predecessors="A")]), "best-nondelay")
    assert (result.processors, result.status, result.schedule.starts) == (0, "optimal", (0, 2))


def test_the_reference_counts_of_the_graphs_are_met(shared):
    with (shared / "stg" / "nondelay.csv").open() as file:
        proven = [row for row in csv.DictReader(file) if row["proven"] == "yes"]
    costly = [row for row in proven if row["best_nondelay"] != row["optimum"]]
    for row in costly[::2] + proven[::15]:
        graph = read(shared / "stg" / row["file"])
        result = fewest_nondelay(graph.windows_version() if row["problem"] == "MPRD" else graph, Control())
        assert result.processors == result.bound == int(row["best_nondelay"]), row
        assert result.schedule.is_nondelay


def test_a_stop_at_any_moment_leaves_a_nondelay_schedule_and_a_true_bound():
    instance = generate("windows", 16, seed=3, spread=15)
    exact, statuses = solve(instance, "best-nondelay"), set()
    assert exact.status == "optimal"
    for first_round_with_check in (0, 1, 3, 10, 30, 100, 10**6):
        asked = iter(range(10**9))
        result = solve(
            instance,
            "best-nondelay",
            stop=lambda asked=asked, first_round_with_check=first_round_with_check: (
                next(asked) >= first_round_with_check
            ),
        )
        assert result.schedule.is_nondelay
        assert result.bound <= exact.processors <= result.processors
        statuses.add(result.status)
    assert statuses == {"feasible", "optimal"}


def test_progress_reports_the_gap():
    heard = []
    solve(sample(), "best-nondelay", progress=heard.append)
    assert [(report.lower, report.upper) for report in heard] == [(2, 3)]


def test_it_chooses_its_own_count():
    with pytest.raises(InputError, match="chooses its own number"):
        solve(sample(), "best-nondelay", processors=2)


def test_the_command_speaks_of_nondelay_schedules_only(tmp_path):
    write(sample(), file := tmp_path / "tasks.json")
    arguments = [str(file), "--algorithm", "best-nondelay"]
    answer = json.loads(CliRunner().invoke(solve_command, [*arguments, "--json"]).output)
    assert (answer["algorithm"], answer["processors"], answer["lower_bound"]) == ("best-nondelay", 3, 3)
    assert (answer["status"], answer["proven_by"]) == ("optimal", "nondelay-search")
    assert (answer["proof"]["kind"], answer["proof"]["by"]) == ("search", "nondelay-search")
    text = CliRunner().invoke(solve_command, arguments).output
    assert "the fewest for a schedule that never waits" in text
    assert "optimal" not in text

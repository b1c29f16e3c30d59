import os
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import psutil
import pytest
from click.testing import CliRunner

from minproc import Instance, RuleError, Task, experiment, generate, sample, solve
from minproc.cli import main
from minproc.formats import ReadOptions, dumps
from minproc.instances.generators import Recipe
from minproc.runtime.control import Control
from minproc.studies.experiments import running, tables
from minproc.studies.experiments.running import COLUMNS, Plan, Upload, coverage, family_grid, run_experiment

PAIR = Plan(("mpels-iit", "mpels-nd"))


def run(sources, plan=PAIR, control=None, workers=2):
    with ThreadPoolExecutor(workers) as executor:
        return run_experiment(sources, plan, executor, workers, control)


def test_rows_hold_what_solve_gives_and_a_bad_file_does_not_end_the_run(tmp_path):
    graph = generate("random", 12, seed=2)
    rows = run(
        [Upload("bad.csv", b"task,duration\nA,-1\n"), Upload("graph.json", dumps(graph, "json")), tmp_path / "gone.stg"]
    )
    assert "negative duration" in rows["error"][0]
    assert rows["error"].notna().tolist() == [True, False, False, False, False, True]
    assert rows["problem"].dropna().tolist() == ["MPPC", "MPPC", "MPRD", "MPRD"]
    expected = [
        solve(version, name).processors for version in (graph, graph.windows_version()) for name in PAIR.algorithms
    ]
    assert rows["processors"].dropna().tolist() == expected


def test_a_stop_keeps_what_has_finished():
    recipes, seen = family_grid(Recipe(size=8), 30), [0]
    control = Control(stop=lambda: seen[-1] >= 0.2, progress=lambda progress: seen.append(progress.fraction))
    rows = run(recipes, control=control, workers=1)
    assert rows["source"].unique().tolist() == list(range(6))
    assert len(rows) == 12
    assert coverage(rows, 30).shortfall() == "Incomplete: results for 6 of 30; 24 not run."


def test_the_command_outlives_killed_workers_and_owns_up_to_what_it_lost(tmp_path, monkeypatch):
    def killing(source, *rest):
        """The worker is killed once at the second source, and every time at the fourth."""
        if source.seed == 13 or (source.seed == 11 and not (tmp_path / "killed").exists()):
            (tmp_path / "killed").touch()
            psutil.Process(os.getpid()).kill()
        return whole(source, *rest)

    whole = running._run_source
    monkeypatch.setattr(running, "_run_source", killing)
    command = f"experiment --family windows --size 5 --seed 10 --count 6 --workers 1 --csv {tmp_path / 'out.csv'}"
    result = CliRunner().invoke(main, command.split())
    assert (result.exit_code, result.stdout.splitlines()[0]) == (1, "Incomplete: results for 5 of 6; 1 failed.")
    assert "worker process ended 3 times" in result.stderr
    rows = pd.read_csv(tmp_path / "out.csv")
    assert rows.groupby("source")["processors"].count().tolist() == [4, 4, 4, 0, 4, 4]
    assert rows.loc[rows["error"].notna(), "status"].tolist() == ["failed"]


def test_the_grid_covers_every_pair_before_it_repeats_one():
    grid = family_grid(Recipe(), 2, [1.0, 2.0], [10, 20, 30])
    assert len({(recipe.slack, recipe.spread) for recipe in grid[:6]}) == 6
    assert len({recipe.seed for recipe in grid}) == 12


def results(*entries):
    """Rows from (algorithm, lower bound, processors, status), one instance for each two."""
    rows = [
        {"source": number // 2, "windows": False, "problem": "MPRD", "tasks": 100, "slack": 0.7, "spread": 30.0}
        | dict(zip(("algorithm", "lower_bound", "processors", "status"), entry, strict=True))
        for number, entry in enumerate(entries)
    ]
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)


def test_the_classes_are_taken_in_order():
    rows = results(
        ("bb", 2, 3, "optimal"),
        ("bb", 2, 4, "feasible"),
        ("bb", 10, 11, "feasible"),
        ("bb", 10, 13, "feasible"),
        ("bb", 10, 14, "feasible"),
    )
    table = tables.quality_classes(rows, "bb").set_index(["From", "Tasks"])[list(tables.CLASSES)]
    assert table.loc["this run", "100"].tolist() == [20, 40, 20, 20]
    assert table.loc["the paper", "all"].tolist() == pytest.approx([68.6, 13.2, 14.35, 3.9], abs=0.06)


def test_errors_and_duels():
    rows = results(
        ("mpels-iit", 4, 4, "optimal"),
        ("mpels-nd", 4, 6, "feasible"),
        ("mpels-iit", 2, 3, "feasible"),
        ("mpels-nd", 2, 2, "optimal"),
    )
    errors = tables.relative_errors(rows).iloc[0]
    assert (errors["Instances"], errors["MPELS/IIT MPRD"], errors["MPELS/ND MPRD"]) == (2, 0.25, 0.25)
    duels = tables.duels(rows)
    assert (duels["advantage"].tolist(), tables.score(duels)) == ([2, -1], (1, 0, 1))
    assert duels[["slack_band", "spread_band"]].iloc[0].tolist() == [1, 4]
    assert tables.typical(duels)["source"] == 0


def test_a_run_that_is_cut_short_leaves_no_row():
    assert running._run_source(sample(), PAIR, lambda: True) == []


def test_rows_name_their_instance_and_version_and_measure_it(tmp_path):
    graph = Instance([Task("A", 2, release=4), Task("B", 6, predecessors=["A"])], deadline=14)
    (file := tmp_path / "tasks.csv").write_text("task,Travel\nA,3\n")
    plan = Plan(("mpels-nd",), "both", options=ReadOptions(columns={"duration": "Travel"}))
    rows = run([graph, file, Instance([Task("A", 0)], name="instant")], plan)
    assert rows[["instance", "windows", "slack", "spread"]].to_numpy().tolist() == [
        ["unnamed instance", False, 0.5, 0.5],
        ["unnamed instance", True, 0.5, 0.5],
        [str(file), False, 0, 0],
        ["instant", False, 0, 0],
    ]
    for versions in ("given", "windows"):
        assert run([graph], Plan(("mpels-nd",), versions))["windows"].tolist() == [versions == "windows"]
    assert coverage(rows, 3).shortfall() == ""


def test_bad_input_our_failure_and_a_rules_failure_are_told_apart(monkeypatch):
    def load(source, options, load=running.load):
        return load(source, options) if source else 1 / 0

    monkeypatch.setattr(running, "load", load)
    monkeypatch.setattr(running, "_label", lambda _: "some")
    rows = run([sample(), Upload("bad.csv", b""), None])
    assert coverage(rows, 4) == (1, 1, 1, 1)
    assert not rows["windows"].any()
    assert rows["error"].iloc[-1] == "The run failed, through no fault of the input: ZeroDivisionError."
    asked = []
    with pytest.raises(RuleError, match="some: "):
        experiment([sample()] * 3, [asked.append])
    assert len(asked) == 1


def test_each_solver_gets_the_runs_time_limit_or_else_its_own(monkeypatch):
    limits = []
    monkeypatch.setattr(running, "solve", lambda *_, time_limit, **__: limits.append(time_limit))
    for plan in (Plan(solver_seconds=3), Plan(time_limit=5)):
        for algorithm in ("best", "bb"):
            running._solved(sample(), algorithm, plan, None, None)
    assert limits == [3, None, 5, 5]


@pytest.mark.parametrize(("sizes", "listed"), [(1, ["1"]), (2, ["1", "2", "all"]), (4, [*"1234", "all"]), (5, ["all"])])
def test_a_table_has_a_row_for_each_of_a_few_sizes(sizes, listed):
    rows = results(*[("best", 1, 1, "optimal"), ("best", 1, 4, "feasible")] * sizes)
    table = tables.quality_classes(rows.assign(tasks=rows["source"] + 1), "best")
    assert table["Tasks"].tolist() == listed
    assert table[list(tables.CLASSES)].to_numpy().tolist() == [[50, 0, 0, 50]] * len(listed)


def test_the_classes_keep_their_order_and_mixed_instances_their_own_columns():
    rows = results(("mpels-nd", 1, 2, "feasible"), ("mpels-nd", 1, 1, "optimal"))
    assert tables.quality_classes(rows, "mpels-nd")[list(tables.CLASSES)].to_numpy().tolist() == [[50, 50, 0, 0]]
    assert "MPELS/ND mixed" not in tables.relative_errors(rows)
    errors = tables.relative_errors(rows.assign(problem=["mixed", "MPRD"])).iloc[0]
    assert (errors["MPELS/ND mixed"], errors["MPELS/ND MPRD"]) == (1, 0)
    assert tables.duels(rows[:1]) is None


def test_the_standings_count_where_each_needs_the_fewest():
    rows = results(
        *(
            (name, 2, count, "feasible")
            for counts in ((3, 2), (4, 2), (2, 2))
            for name, count in zip(("mpels-nd", "mine"), counts, strict=True)
        )
    )
    assert tables.standings(rows)[["Algorithm", "Fewest on"]].to_numpy().tolist() == [["mine", 3], ["mpels-nd", 1]]
    ours = ("mpels-iit", "spels-iit", "mpels-nd", "bb", "best", "best-nondelay")
    assert tables.standings(results(*((name, 2, 2, "optimal") for name in ours))) is None


def test_the_score_and_the_typical_duel():
    duels = pd.DataFrame({"advantage": [9, 1, 3, 0, 0, -1, 2]})
    assert tables.score(duels) == (4, 2, 1)
    assert tables.typical(duels)["advantage"] == 2
    assert tables.typical(pd.DataFrame({"advantage": [0, 0, 0, 4]}))["advantage"] == 4
    assert tables.typical(pd.DataFrame({"advantage": [1, -1]}))["advantage"] == 1
    assert tables.band_names((0, 1, 2)) == ["0 to 1", "1 to 2", "2 or more"]

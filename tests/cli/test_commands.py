import json
import signal
import subprocess
import sys
import time

import pandas as pd
import psutil
import pytest
from click.testing import CliRunner

import minproc
from minproc.cli import main
from minproc.instances.samples import DASHBOARD

SAMPLES = DASHBOARD / "sample_instances"
RULES = str(SAMPLES / "every-rule-fires.json")


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def printed(*arguments):
    result = run(*arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "tasks.csv").write_text(text)
        return tmp_path / "tasks.csv"

    return write


def test_solve_prints_the_users_names_and_units(table):
    file = table("task,duration,predecessors\nmix,1.5,\ngate,0,mix\nbake,0.25,gate\n")
    result = printed("solve", file)
    assert result.pop("seconds") >= 0
    assert (
        result.items()
        >= {
            "file": str(file),
            "algorithm": "best",
            "processors": 1,
            "lower_bound": 1,
            "status": "optimal",
            "horizon": 1.75,
            "makespan": 1.75,
        }.items()
    )
    assert result["schedule"] == [
        {"task": "mix", "processor": 1, "start": 0, "end": 1.5},
        {"task": "gate", "processor": None, "start": 1.5, "end": 1.5},
        {"task": "bake", "processor": 1, "start": 1.5, "end": 1.75},
    ]


def test_solve_options():
    build = SAMPLES / "nightly-build.json"
    assert [printed("solve", RULES, "--algorithm", name)["status"] for name in ("mpels-iit", "bb")] == [
        "feasible",
        "optimal",
    ]
    assert printed("solve", RULES, "--algorithm", "bb", "--node-limit", 2)["processors"] == 3
    assert printed("solve", build, "--deadline", 116)["processors"] == 1
    assert printed("solve", build, "--windows")["horizon"] == 45
    least = printed("solve", build, "--processors", 2)
    assert (least["makespan"], least["lower_bound"], least["status"]) == (61, 61, "optimal")
    assert printed("solve", build, "--processors", 2, "--algorithm", "bb")["makespan"] == 61
    assert "2 nurses finish" in run("solve", SAMPLES / "clinic-day.json", "--call", "nurses").stdout


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("task,duration,predecessors\nA,1,B\nB,1,A\n", "A -> B -> A"),
        ("task,duration,predecessors\nA,1,Z\n", "row 2: Task 'A' has an unknown predecessor: 'Z'"),
        ("task,duration\nA,1\nA,2\n", "row 3: The name 'A' is repeated"),
        ("task,duration\nA,-1\n", "row 2: Task 'A' has a negative duration"),
        ("task,duration,release,deadline\nA,5,2,6\n", "row 2: Task 'A' cannot meet its deadline"),
        ("", "empty"),
        ("what,how\nA,1\n", "--column"),
    ],
)
def test_bad_input_is_one_message_and_status_2(table, text, words):
    result = run("solve", table(text), "--json")
    assert (result.exit_code, result.stdout, result.stderr.count("Error:")) == (2, "", 1)
    assert "tasks.csv" in result.stderr
    assert words in result.stderr


def test_columns_can_be_assigned_by_flag(table):
    assert (
        printed("solve", table("what,how\nA,3\n"), "--column", "task=what", "--column", "duration=2")["makespan"] == 3
    )


def test_one_bad_file_does_not_hide_the_others(tmp_path):
    result = run("solve", tmp_path / "gone.csv", RULES, "--json")
    assert (result.exit_code, json.loads(result.stdout)["file"]) == (2, RULES)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", RULES, "--processors", 1], "deadline"),
        (["solve", RULES, "--processors", 2, "--algorithm", "mpels-nd"], "use best or bb"),
        (["solve", RULES, "--deadline", "soon"], "not a number"),
        (["trace", RULES, "--processors", 2, "--without", "lemma-2"], "cannot be switched off"),
        (["trace", RULES, "--processors", 2, "--html", SAMPLES], "cannot be written"),
        (["generate", "--size", 0], "size must be between"),
        (["experiment"], "nothing to run"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(arguments, words):
    result = run(*arguments)
    assert result.exit_code == 2
    assert words in result.stderr


@pytest.mark.parametrize(
    "command", [["report", "--html"], ["trace", "--processors", 1, "--html"], ["experiment", "--csv"]]
)
def test_an_input_is_never_overwritten(table, command):
    file = table("task,duration\nA,3\n")
    result = run(*command, file, file)
    assert (result.exit_code, file.read_text()) == (2, "task,duration\nA,3\n")
    assert "would be overwritten" in result.stderr


def test_trace_prints_every_node():
    traced = printed("trace", RULES, "--processors", 2)
    root, *others = traced["nodes"]
    assert traced["outcome"] == "feasible"
    assert root.items() >= dict.fromkeys(("parent", "task", "processor", "start", "pruned_by", "reason")).items()
    assert all(node["parent"] < node["id"] and node["processor"] in (1, 2) for node in others)
    assert all(bool(node["reason"]) == bool(node["pruned_by"]) for node in others)
    assert {node["pruned_by"] for node in others} == {None, "definition-2", "lemma-2", "lemma-3", "lemma-5"}
    switched = printed("trace", RULES, "--processors", 2, "--without", "lemma-5", "--with", "start-order")
    assert {"lemma-4", "start-order"} <= {node["pruned_by"] for node in switched["nodes"]}
    assert "Lemma 3" in run("trace", RULES, "--processors", 2).stdout


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_generate_writes_what_the_library_generates(tmp_path, ending):
    assert run("generate", "layered", "--size", 12, "--seed", 3, "-o", tmp_path / f"made.{ending}").exit_code == 0
    assert minproc.read(tmp_path / f"made.{ending}") == minproc.generate("layered", 12, seed=3)


def test_an_experiment_prints_no_table_without_its_own_figures():
    told = run("experiment", SAMPLES / "clinic-day.json", "--algorithm", "best-nondelay", "--workers", 1).stdout
    assert told.startswith("Of 1 instance, waiting saves")


def test_experiment_on_a_folder_with_a_bad_file(tmp_path):
    (folder := tmp_path / "set").mkdir()
    minproc.write(minproc.sample(), folder / "good.json")
    (folder / "bad.stg").write_text("3\n0 0 0\n")
    result = run("experiment", folder, "--csv", tmp_path / "out.csv")
    assert (result.exit_code, "bad.stg" in result.stderr, "the paper" in result.stdout) == (0, True, True)
    rows = pd.read_csv(tmp_path / "out.csv").dropna(subset="algorithm")
    assert dict(zip(rows["algorithm"], rows["processors"], strict=True)) == {
        "mpels-iit": 2,
        "spels-iit": 2,
        "mpels-nd": 3,
        "bb": 2,
    }


def test_ctrl_c_keeps_an_experiments_finished_rows(tmp_path):
    command = ["experiment", "--family", "windows", "--size", "12", "--count", "100000", "--csv", tmp_path / "out.csv"]
    with psutil.Popen(
        [sys.executable, "-m", "minproc", *command], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        while process.poll() is None and sum(child.cpu_times().user for child in process.children()) < 5:
            time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        assert b"Stopped after" in process.communicate()[1]
    assert 0 < len(pd.read_csv(tmp_path / "out.csv")) < 400_000


def test_report_speaks_the_users_words(tmp_path):
    result = run("report", SAMPLES / "clinic-day.json", "--call", "nurses", "--html", tmp_path / "report.html")
    assert "You need 2 nurses." in result.stdout
    assert "Nurse 2, busy" in (tmp_path / "report.html").read_text()


def test_a_deadline_that_is_only_assumed_is_said_to_be(tmp_path):
    (plan := tmp_path / "plan.csv").write_text("task,duration,predecessors\nA,2,\nB,3,A\nC,4,\n")
    assumed = "No deadline is given, so everything must end by 5,"
    run("report", plan, "--html", tmp_path / "report.html")
    assert assumed in (tmp_path / "report.html").read_text()
    assert assumed in run("solve", plan).stdout
    assert "No deadline is given" not in run("solve", plan, "--deadline", 5).stdout

"""A command and the report claim what is proven and no more."""

import html
import json
import re
import signal
import sys
from dataclasses import replace
from unittest.mock import Mock

import pytest

from minproc import Instance, Task, sample, solve, write
from minproc.algorithms import solving
from minproc.cli import shared
from minproc.documents import report as report_module
from minproc.documents.report import report_page
from minproc.explain.terms import Terms
from minproc.runtime.control import Control
from minproc.studies.recommendation import recommend
from minproc.studies.why import why_not
from tests.cli.test_commands import SAMPLES, printed, run
from tests.support.instances import fewest_processors
from tests.support.why import least_sizes


def prose(page):
    return html.unescape(" ".join(re.findall(r"^<(?:p|h1|h2)>(.*)</\w+>$", page, re.MULTILINE)))


def pictures(page):
    return re.findall(r'role="img" aria-label="(.*?)"', page)


def report(folder, file, *options):
    told = run("report", file, "--html", folder / "report.html", *options).stdout
    return told, prose((folder / "report.html").read_text())


def runs(told):
    """The tasks and times on each line of a printed schedule."""
    lines = re.findall(r"^  (P\d+|No time|Handed off): (.*)$", told, re.MULTILINE)
    return {who: re.findall(r"(\w+) \((\d+) to (\d+)\)", tasks) for who, tasks in lines}


def runs_in_json(rows):
    by_line = {}
    for row in sorted(rows, key=lambda row: row["start"]):
        who = f"P{row['processor']}" if row["processor"] else "Handed off" if row.get("handed_off") else "No time"
        by_line.setdefault(who, []).append((row["task"], str(row["start"]), str(row["end"])))
    return by_line


@pytest.fixture
def crowded(tmp_path):
    """Tasks that need 3 processors by their crowded interval, and one of no length."""
    instance = sample("crowded-interval")
    write(replace(instance, tasks=[*instance.tasks, Task("Gate", 0, deadline=1)]), tmp_path / "crowded.json")
    return tmp_path / "crowded.json"


@pytest.mark.parametrize("command", [["solve"], ["why"], ["why", "--processors", 1]])
def test_the_printed_schedule_is_that_of_the_json(command, crowded):
    assert runs(run(*command, crowded).stdout) == runs_in_json(printed(*command, crowded)["schedule"])


def test_solve_tells_a_proof_that_can_be_checked_and_owns_up_to_one_that_cannot(crowded, tmp_path):
    told = run("solve", crowded)
    assert ("it takes at least 3" in told.stdout, "cannot confirm" in told.stdout, told.stderr) == (True, False, "")
    assert "cannot confirm it" in run("solve", SAMPLES / "bound-is-not-tight.json", "--algorithm", "bb").stdout
    write(Instance([Task("A", 2), Task("B", 3)]), free := tmp_path / "free.json")
    assert "No deadline is given" not in run("solve", free, "--processors", 1).stdout
    assert "--deadline" not in told.stdout


def test_solve_goes_through_its_files_until_ctrl_c(crowded, monkeypatch):
    assert len(run("solve", crowded, crowded, "--json").stdout.splitlines()) == 2

    def interrupted(*arguments, **options):
        signal.raise_signal(signal.SIGINT)
        return solve(*arguments, **options)

    monkeypatch.setattr(solving, "solve", interrupted)
    stopped = run("solve", crowded, crowded, "--json")
    assert (stopped.exit_code, len(stopped.stdout.splitlines())) == (0, 1)


def test_solve_says_that_it_runs_best_only_if_it_does(crowded):
    rules = "--rules", SAMPLES.parent / "examples" / "rules.py"
    assert "this runs best" in run("solve", crowded, *rules).stderr
    assert "this runs best" not in run("solve", crowded, *rules, "--algorithm", "patient").stderr


def test_why_gives_each_clashing_task_its_window_and_blames_none_if_all_fit(crowded):
    told, tasks = run("why", crowded).stdout, {task.name: task for task in sample("crowded-interval").tasks}
    listed = re.findall(r"^  (\w+): (\d+), between (\d+) and (\d+)$", told, re.MULTILINE)
    assert len(listed) == least_sizes(sample("crowded-interval"), 2)[0]
    for name, *times in listed:
        assert list(map(int, times)) == [tasks[name].duration, tasks[name].release, tasks[name].deadline]
    assert "Handing off fewer tasks will not do." in told
    assert "A longer --time-limit" not in told
    enough = run("why", crowded, "--processors", 3).stdout
    assert ("3 processors are enough" in enough, "Handed off" in enough) == (True, False)


def test_why_proves_nothing_without_time():
    file = SAMPLES / "all-heuristics-miss.json"
    assert fewest_processors(sample("all-heuristics-miss")) == 2
    assert "A longer --time-limit" in run("why", file, "--processors", 2, "--time-limit", 1e-9).stdout
    assert printed("why", file, "--processors", 2, "--time-limit", 1e-9)["outcome"] == "unknown"


def test_check_exits_with_1_only_for_a_fault(crowded, tmp_path):
    (saved := tmp_path / "answer.json").write_text(json.dumps(answer := printed("solve", crowded)))
    assert printed("check", crowded, saved)["claimed_bound"] == "verified"
    assert "That is optimal" in run("check", crowded, saved).stdout
    saved.write_text(json.dumps(answer | {"lower_bound": 4}))
    assert run("check", crowded, saved).exit_code == 1


def test_check_says_what_it_left_out_of_either_file_even_on_a_terminal(tmp_path, monkeypatch):
    monkeypatch.setattr(shared, "sys", Mock(**{"stderr.isatty.return_value": True}))
    (tasks := tmp_path / "tasks.csv").write_text("task,duration,mood\nmix,2,in good spirits\nbake,3,rather tired\n")
    (plan := tmp_path / "plan.csv").write_text("task,who,start\nmix,Zoë,0\nbake,Bo,0\n", encoding="cp1252")
    notes = run("check", tasks, plan).stderr
    assert ("mood" in notes, "plan.csv" in notes) == (True, True)


def test_a_report_asks_about_one_fewer_than_it_found_unless_it_is_told_a_count(tmp_path):
    told, page = report(tmp_path, SAMPLES / "waiting-saves-a-processor.json")
    assert (told.startswith("You need 2 processors."), "Why not 1 processor?" in page) == (True, True)
    assert "Why not 1 processor?" in report(tmp_path, SAMPLES / "crowded-interval.json", "--processors", 1)[1]
    assert "Why not fewer?" in report(tmp_path, SAMPLES / "one-more-makes-nondelay-fail.json")[1]
    assert "Why not 0 " in report(tmp_path, SAMPLES / "one-more-makes-nondelay-fail.json", "--processors", 0)[1]


@pytest.mark.parametrize("name", ["all-heuristics-miss", "bound-is-not-tight"])
def test_a_report_takes_in_what_the_search_for_a_clash_finds(name, tmp_path, monkeypatch):
    hasty, needed = recommend(sample(name), control=Control(stop=lambda: True)), fewest_processors(sample(name))
    assert hasty.counts.optimum.upper > needed + 1
    monkeypatch.setattr(sys.modules["minproc.cli.report"], "recommend", lambda *_: hasty)
    told, page = report(tmp_path, SAMPLES / f"{name}.json")
    assert (told.startswith(f"You need {needed} "), f"Why not {needed - 1} " in page) == (True, True)
    told, page = report(tmp_path, SAMPLES / f"{name}.json", "--processors", needed + 1)
    assert f"{needed + 1} processors are enough, so no tasks clash" in page


def test_a_report_without_time_blames_no_tasks_for_a_count_that_is_enough(tmp_path):
    told, page = report(tmp_path, SAMPLES / "all-heuristics-miss.json", "--processors", 2, "--time-limit", 1e-9)
    assert "fewer may do" in told
    assert "Whether 2 processors are enough was not settled" in page


@pytest.mark.parametrize(
    ("name", "count", "reason", "shows_clash"),
    [
        ("waiting-saves-a-processor", 1, "Neither can end in time for the other", True),
        ("waiting-saves-a-processor", 0, "it takes at least 2", False),
        ("bound-is-not-tight", 2, "By total work alone 2 processors would do", True),
        ("bound-is-not-tight", 0, "By total work alone 2 processors would do", False),
        ("bound-is-not-tight", 3, "so no tasks clash", False),
    ],
)
def test_a_report_gives_one_reason_and_only_pictures_that_show_it(name, count, reason, shows_clash):
    instance = sample(name)
    page = report_page(recommend(instance), Terms(instance), why_not(instance, count))
    assert reason in prose(page)
    assert ("it takes at least" in prose(page)) != reason.startswith("Neither")
    assert ("The tasks that clash, in their time windows" in pictures(page)) == shows_clash
    assert any("handed off" in picture for picture in pictures(page)) == (0 < count < solve(instance).processors)


def test_a_clash_is_not_drawn_under_an_argument_about_all_the_tasks():
    instance = sample("graph-bound-is-not-tight")
    by_total_work = recommend(instance, control=Control(stop=lambda: True))
    page = report_page(by_total_work, Terms(instance), why_not(instance, 2))
    assert by_total_work.counts.optimum.proof.kind == "total-work"
    assert "The tasks that clash, in their time windows" not in pictures(page)


def test_a_report_names_the_tasks_of_a_clash_that_is_too_large_to_draw(monkeypatch):
    monkeypatch.setattr(report_module, "_MAX_ROWS_DRAWN", 6)
    instance = Instance([*(Task(name, 1, deadline=1) for name in "ABCDEFG"), Task("H", 1, 1, 2)])
    page = report_page(recommend(instance), Terms(instance), why_not(instance, 6))
    assert "They are A, B, C, D, E, F and G." in prose(page)
    assert not re.search("clash|handed off", " ".join(pictures(page)))
    assert "<td>7 processors</td>" in page


def test_a_report_lists_the_steps_around_todays_with_what_is_proven_of_each():
    instance = Instance([Task(f"t{number}", 1) for number in range(14)], deadline=2)
    found = recommend(instance)
    page = report_page(found, Terms(instance))
    rows = re.findall(r"<td>(\d+) processors?</td>\n<td>(\d+)</td>\n<td>\n(.*)\n", page)
    counts = [point.processors for point in found.trade_off.points]
    around = counts[: counts.index(7)][-2:] + counts[counts.index(7) :][:6]
    assert rows == [(str(count), str(-(-14 // count)), "No, this is proven") for count in around]
    assert "<th>The work ends at</th>" in page

"""The clash and the hand-off against brute force, and what is said when the work is cut short."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from itertools import count

import pytest
from click.testing import CliRunner

from minproc import InputError, Instance, Task, Words, generate, sample, solve, write
from minproc.algorithms.why import hand_off
from minproc.cli import main
from minproc.explain import why as told
from minproc.explain.terms import Terms
from minproc.figures.why import clash_windows, hand_off_gantt
from minproc.runtime.control import Control
from minproc.studies.recommendation import recommend
from minproc.studies.why import why_not
from tests.support.instances import fewest_processors, small_instance
from tests.support.why import fits, least_sizes, roomy_instance

PATIENT = 1000


def assert_least(instance, processors):
    why, (clash, handed) = why_not(instance, processors, time_limit=PATIENT), least_sizes(instance, processors)
    assert (len(why.hand_off), why.hand_off_is_least) == (handed, True)
    assert fits(instance, set(range(len(instance))) - set(why.hand_off), processors)
    assert why.schedule.instance == instance
    if clash is None:
        assert (why.outcome, why.clash) == ("feasible", None)
    else:
        assert (why.outcome, len(why.clash.tasks), why.clash.least) == ("infeasible", clash, True)
        assert not fits(instance, set(why.clash.tasks), processors)
    return why


def test_both_equal_brute_force():
    beyond_overlaps = 0
    for seed in range(30):
        for instance in (small_instance(seed), roomy_instance(seed)):
            for processors in count():
                if (clash := assert_least(instance, processors).clash) is None:
                    break
                beyond_overlaps += len(clash.tasks) > processors + 2
    assert beyond_overlaps > 5


def test_the_hand_off_is_least_without_the_help_of_the_local_search(monkeypatch):
    monkeypatch.setattr(hand_off, "_UNCOMPILED_ROUNDS", 0)
    for seed in range(30, 45):
        assert_least(roomy_instance(seed), 1)


def test_a_task_that_is_handed_off_still_takes_its_time():
    """Four tasks of 2 would fill the 8 units, but X stands between them."""
    before = {"A": "", "B": "", "X": "AB", "C": "X", "D": "X"}
    instance = Instance([Task(name, 2, predecessors=tuple(names)) for name, names in before.items()], deadline=8)
    assert [instance.names[task] for task in assert_least(instance, 1).clash.tasks] == list("ABCD")


def test_times_in_the_billions_change_nothing():
    for seed in range(8):
        small, factor = roomy_instance(seed), 10**10
        tasks = [
            replace(
                task,
                duration=task.duration * factor,
                release=task.release * factor,
                deadline=task.deadline * factor + 1,
            )
            for task in small.tasks
        ]
        why = why_not(Instance(tasks), 1, time_limit=PATIENT)
        assert (why.clash and len(why.clash.tasks), len(why.hand_off)) == least_sizes(small, 1)


def test_in_one_shift_the_longest_tasks_are_to_blame():
    shift = Instance([Task(str(length), length) for length in range(20, 50)], deadline=100)
    why = why_not(shift, 3, time_limit=PATIENT)
    assert (why.clash.tasks, why.clash.least) == (tuple(range(23, 30)), True)  # seven of over a third of the shift
    assert (len(why.hand_off), why.hand_off_is_least) == (30 - 11, True)  # twelve take 306 at least


@pytest.mark.parametrize("steps", [0, 3, 10, 40, 150])
def test_work_that_is_cut_short_says_no_more_than_is_true(steps):
    for seed in range(12):
        instance, asked = roomy_instance(seed), count()
        why = why_not(instance, 1, 0, PATIENT, Control(stop=lambda asked=asked: next(asked) >= steps))
        clash, handed = least_sizes(instance, 1)
        assert why.hand_off_bound <= handed <= len(why.hand_off)
        assert why.outcome in ("unknown", "infeasible" if handed else "feasible")
        assert ("may not be the least" in told.hand_off_standing(why)) == (not why.hand_off_is_least)
        if why.clash:
            tasks = set(why.clash.tasks)
            assert not fits(instance, tasks, 1)
            assert not why.clash.minimal or all(fits(instance, tasks - {task}, 1) for task in tasks)
            assert not why.clash.least or len(tasks) == clash
            assert ("may not be the smallest" in told.clash_standing(why)) == (not why.clash.least)


def test_the_sentences_are_true():
    for seed in range(20):
        instance = roomy_instance(seed)
        why, terms = why_not(instance, 1, time_limit=PATIENT), Terms(instance)
        if why.clash and len(why.clash.tasks) <= told.MAX_NAMED:
            names, needed = told.clash_sentence(why, terms).split(" alone need ")
            named = {instance.names.index(name) for name in names.replace(" and", ",").split(", ")}
            assert needed == f"{next(m for m in count() if fits(instance, named, m))} processors."
            others = any(not fits(instance, set(range(7)) - {task}, 1) for task in named)
            assert others or "Other sets" not in told.clash_standing(why)


def test_the_clinics_pictures_show_the_clash_and_who_does_the_rest():
    clinic = sample("clinic-day")
    why, terms = why_not(clinic, time_limit=PATIENT), Terms(clinic, Words("nurses"))
    assert told.clash_sentence(why, terms) == "Home visit and Baby clinic alone need 2 nurses."
    windows, tasks = clash_windows(why, terms).data
    assert [start[11:16] for start in windows.base] == ["13:15", "14:15"]
    assert [length / 60_000 for length in (*windows.x, *tasks.x)] == [165, 90, 105, 90]
    assert hand_off_gantt(why, terms).layout.yaxis.ticktext == ("Nurse 1", "Outside help")


def test_the_command(tmp_path):
    write(instance := generate("layered", 9, seed=3), file := tmp_path / "tasks.json")
    needed = solve(instance).processors

    def run(*arguments):
        return CliRunner().invoke(main, ["why", str(file), "--time-limit", str(PATIENT), *arguments])

    answer = json.loads(run("--json").stdout)
    assert (answer["processors"], answer["clash_proven_least"], answer["hand_off_proven_least"]) == (
        needed - 1,
        True,
        True,
    )
    assert (len(answer["clash"]), len(answer["hand_off"])) == least_sizes(instance, needed - 1)
    assert [row["task"] for row in answer["schedule"] if row["processor"] is None] == answer["hand_off"]
    assert json.loads(run("--json", "--processors", "0").stdout)["hand_off"] == list(instance.names)
    assert f"{needed} processors are enough" in run("--processors", str(needed)).stdout
    assert "Handed off: " in run().stdout
    assert run("--processors", "-1").exit_code == 2
    with pytest.raises(InputError, match="between 0 and"):
        why_not(instance, -1)


def test_the_usual_count_goes_down_when_it_turns_out_to_be_enough(monkeypatch):
    clinic = sample("clinic-day")
    cut_short = solve(clinic, "nd-shortest")
    assert cut_short.processors > 2
    monkeypatch.setattr("minproc.studies.why.fewest_processors", lambda *_: cut_short)
    why = why_not(clinic, time_limit=PATIENT)
    assert (why.processors, why.outcome, why.settled) == (1, "infeasible", True)


def test_no_sample_waits_for_the_compiler():
    script = (
        "import sys, minproc; from minproc.instances.samples import samples; from minproc.studies.why import why_not;"
        "print(all(why_not(minproc.sample(name), time_limit=1000).clash.least for name in samples()),"
        "'numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["True", "False"]


def test_the_report_answers_both_questions_in_few_words(tmp_path):
    write(sample("clinic-day"), file := tmp_path / "clinic.json")

    def paragraphs(*arguments):
        command = ["report", str(file), "--call", "nurses", "--html", str(tmp_path / "report.html"), *arguments]
        assert CliRunner().invoke(main, [*command, "--time-limit", str(PATIENT)]).exit_code == 0
        return " ".join(re.findall(r"^<p>(.*)</p>$", (tmp_path / "report.html").read_text(), re.MULTILINE))

    prose = paragraphs()
    assert "Home visit and Baby clinic alone need 2 nurses." in prose
    assert "1 nurse can do the rest in time." in prose
    assert "Handing off fewer tasks will not do." in prose
    assert len(prose.split()) < 300
    assert "With no nurses" in paragraphs("--processors", "0")


@pytest.mark.parametrize(("name", "needed"), [("all-heuristics-miss", 2), ("bound-is-not-tight", 3)])
def test_the_reports_answer_takes_in_what_the_search_for_a_clash_finds(name, needed, tmp_path, monkeypatch):
    hasty = recommend(sample(name), control=Control(stop=lambda: True))
    assert not hasty.counts.optimum.exact
    monkeypatch.setattr(sys.modules["minproc.cli.report"], "recommend", lambda *_: hasty)
    write(sample(name), file := tmp_path / "tasks.json")
    command = ["report", str(file), "--html", str(tmp_path / "report.html"), "--time-limit", str(PATIENT)]
    assert fewest_processors(sample(name)) == needed
    assert CliRunner().invoke(main, command).stdout.startswith(f"You need {needed} processors. Proven")
    assert f"Why not {needed - 1} processor" in (tmp_path / "report.html").read_text()

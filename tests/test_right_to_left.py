"""A right-to-left name is isolated wherever people read it, and is as typed wherever a program does."""

import json
import re

import pytest
from click.testing import CliRunner

import minproc
from minproc import Instance, Task
from minproc.cli import main
from minproc.formats import WRITE_FORMATS, dumps, schedule_csv

RIGHT_TO_LEFT = "[\u0590-\u06ff]"
TASKS = Instance(
    [Task("בדיקה", 2, deadline=3), Task("2", 2, deadline=3, label="فحص"), Task("Plain", 1, predecessors=("2",))],
    deadline=5,
)


@pytest.fixture
def run(tmp_path):
    minproc.write(TASKS, file := tmp_path / "tasks.json")
    return lambda command, *more: CliRunner().invoke(main, [command, str(file), *map(str, more)]).stdout


@pytest.mark.parametrize("command", ["solve", "why", "trace --processors 1 --without lemma-5"])
def test_no_right_to_left_letter_stands_bare_in_a_sentence(run, command):
    text = run(*command.split())
    assert "\u2068בדיקה\u2069" in text
    assert not re.search(RIGHT_TO_LEFT, re.sub("\u2068.*?\u2069", "", text))
    assert "\u2068Plain" not in text


def test_the_word_for_a_processor_is_isolated_beside_its_number(run):
    assert "2 \u2068אחיות\u2069" in (text := run("solve", "--call", "אחיות", "--call-one", "אחות"))
    assert "\u2068אחות\u2069 1:" in text


def test_files_have_the_names_as_typed(run):
    written = [str(json.loads(run(command, "--json"))) for command in ("solve", "why")]
    written.append(schedule_csv(minproc.solve(TASKS).schedule).decode())
    written += [text for name in WRITE_FORMATS if isinstance(text := dumps(TASKS, name), str)]
    assert "فحص" in written[0]
    assert not [text for text in written if re.search(r"\u2068|\\u2068", text)]


def test_a_name_copied_from_a_page_is_found_in_a_schedule(run, tmp_path):
    rows = "task,processor,start\n\u2068בדיקה\u2069,1,0\nفحص,2,0\nPlain,1,2\n"
    (plan := tmp_path / "plan.csv").write_text(rows, encoding="utf-8")
    assert json.loads(run("check", plan, "--json"))["holds"]

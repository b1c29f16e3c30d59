"""Whole files: what each one means, what is asked about it, and that every answer works."""

import shlex

import click
import pytest

from minproc import formats
from minproc.cli.shared import about, read_options, reading_options
from minproc.formats import QuestionError, ReadOptions, TableError
from minproc.model import InputError
from tests.formats.helpers import TABLES, counts, endings, instance, question, reading, refusal

READ_AT_ONCE = {
    "aligned_markdown.md": "5 / 15 weeks / 5",
    "day_and_hours.csv": "5 / 104 h / 4",
    "gantt_grid.xlsx": "5 / 10 / 0",
    "id_header_unknown.csv": "5 / 8 / 5",
    "intervals.csv": "6 / 375 min / 0",
    "jira_dates.csv": "5 / 6 d / 0",
    "jira_links.csv": "5 / 36000 s / 5",
    "joined_letters.csv": "6 / 17 / 7",
    "no_name_column.csv": "5 / 16 / 0",
    "pid.csv": "5 / 16 / 0",
    "text_above.txt": "5 / 18 / 2",
    "wbs_summary.csv": "4 / 9 d / 3",
    "bakery.csv": "15 / 510 min / 11",
    "calendar.ics": "2 / 150 min / 0",
    "code_column_de.csv": "5 / 14 / 5",
    "code_column_ru.csv": "5 / 14 / 5",
    "handover.csv": "4 / 43 d / 0",
    "list.json": "3 / 9 / 2",
    "overnight.csv": "2 / 24 h / 0",
    "page.md": "3 / 9 / 2",
    "ranges.txt": "4 / 310 min / 0",
    "typed_list.txt": "3 / 195 min / 0",
}
ASKED = {
    "aperiodic.csv": {"--periods first": "3 / 6 / 0", "--periods cycle": "4 / 7 / 0"},
    "count_line.txt": {
        '--column "duration=column 1" --column "release=column 2" --column "deadline=column 3"': "4 / 14 / 0"
    },
    "due_date_only.csv": {
        '--column deadline= --column "start=Start Date" --column "end=Due Date" '
        "--times plan --skip-blank": "2 / 5 d / 1"
    },
    "planner.xlsx": {"--times window": "3 / 9 / 0"},
    "ragged.txt": {'--column "duration=column 2" --column "predecessors=column 3+column 4"': "5 / 16 / 4"},
    "several_nodes.csv": {"--column start=starting_time --column end=finish_time": "3 / 21 / 0"},
    "arrival_min_max.csv": {'--column "duration=Cost min"': "5 / 7 / 0", '--column "duration=Cost max"': "5 / 15 / 0"},
    "duration_words.csv": {"--week-days 5": "5 / 21 d / 4", "--week-days 7": "5 / 27 d / 4"},
    "finish_inclusive.csv": {"--times window": "5 / 10 d / 5", "--times plan": "5 / 10 d / 5"},
    "link_types.csv": {"--links plain": "5 / 10 d / 5", "--links drop": "5 / 10 d / 4"},
    "on_arrows.csv": {"--arrows": "5 / 17 / 4", "--no-arrows": "5 / 17 / 0"},
    "pert_three.csv": {"--estimate likely": "5 / 14 / 5", "--estimate mean": "5 / 17 / 5"},
    "rt_ctd.csv": {"--periods first": "5 / 9 / 0", "--periods cycle": "10 / 15 / 0"},
    "rt_period.csv": {"--periods first": "5 / 17 / 0", "--periods cycle": "23 / 65 / 0"},
    "two_column_clock.csv": {"--column release=Horas+Minutos --unit s": "5 / 1740 s / 0"},
    "unknown_pred_header.csv": {'--column "predecessors=Must follow"': "5 / 12 / 5"},
}


def options_from(flags):
    command = click.command()(reading_options(lambda **given: read_options(given)))
    return command.main(shlex.split(flags), standalone_mode=False)


@pytest.mark.parametrize("name", READ_AT_ONCE)
def test_a_table_that_can_mean_only_one_thing_is_read_at_once(name):
    assert counts(formats.read(TABLES / name)) == READ_AT_ONCE[name]


@pytest.mark.parametrize("name", ASKED)
def test_every_answer_works_by_flag_and_in_python(name):
    results = {}
    for answers, found in endings((TABLES / name).read_bytes()):
        flags = " ".join(answer.flags for answer in answers)
        assert formats.read(TABLES / name, **vars(options_from(flags))) == found
        results[flags] = counts(found)
    assert ASKED[name].items() <= results.items()


def test_the_command_line_spells_out_each_answer():
    with pytest.raises(InputError) as caught, about("plan.csv"):
        formats.read(TABLES / "unknown_pred_header.csv")
    assert all(f'--column "{role}=Must follow"' in str(caught.value) for role in ("predecessors", "successors"))


def test_flags_survive_any_header():
    header = 'Wait\'s "$x" + more'
    text = f"task\tduration\t{header}\tDone by $1\nA\t1\t\t9:00\nB\t1\tA\t9:00\n"
    for answers, found in endings(text.encode()):
        assert instance(text, **vars(options_from(" ".join(answer.flags for answer in answers)))) == found


def test_an_answer_that_cannot_work_is_not_offered_and_the_question_says_why():
    asked = question("task,wcet,period\na,1,9973\nb,1,9967\n")
    assert [choice.value for choice in asked.choices] == ["first"]
    assert "19,940 jobs" in str(asked)


def test_faults_that_no_answer_settles_are_told_in_place_of_the_question():
    error = refusal("task,o,m,p,pred\nA,1,2,3,Z\n")
    assert not isinstance(error, QuestionError)
    assert "unknown predecessor" in str(error)


def test_a_question_and_a_fault_both_show_the_rows_and_their_roles():
    for text in ("Job,Notes,p,Must follow\nA,,1,\nB,,2,A\n", "Job,Notes,p,Kind\nA,,1,\nB,,x,A\n"):
        error = refusal(text)
        assert isinstance(error, TableError)
        assert error.preview.roles == ("task", "", "duration", "ignore")
        assert error.preview.rows[0] == ("A", "", "1", "")


def test_a_list_of_arcs_is_refused_by_name_unless_its_rows_are_activities():
    data = (TABLES / "edge_list.csv").read_bytes()
    assert "list of arcs" in str(refusal(data))
    assert counts(instance(data, columns={"duration": "weight"}, arrows=True)) == "5 / 12 / 4"


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Priority", "2 3 1"),
        ("Rank", "- 1 2"),
        ("x", "2 3 1"),
        ("x", "0 1 1"),
        ("Level", "2 1 3"),
        ("Period", "Q1 Q1 Q2"),
        ("Period", "1 1 2"),
        ("Estimate", "9 9 9"),
        ("Timeout", "60 60 90"),
        ("Season", "2020-2025 2020-2025 2025-2035"),
        ("Week", "1-2 2-3 3-4"),
        ("Last updated", "2026-03-01 2026-03-02 2026-03-02"),
    ],
)
def test_a_column_that_cannot_change_the_answer_brings_no_question(header, cells):
    rows = (f"{task},{task + 2},{cell}\n" for task, cell in enumerate(cells.split(), 1))
    assert instance(f"id,duration,{header}\n{''.join(rows)}") == instance("id,duration\n1,3\n2,4\n3,5\n")


@pytest.mark.parametrize("wrong", [{"times": "soon"}, {"day_hours": 0}, {"week_days": "five"}, {"columns": {"x": 1}}])
def test_an_option_that_makes_no_sense_is_an_input_error(wrong):
    with pytest.raises(InputError):
        ReadOptions(**wrong)


@pytest.mark.parametrize("name", ["days_it.csv", "days_no_header.csv", "days_ru.csv", "days_zh.csv"])
def test_lessons_are_on_their_days_in_any_language(name):
    found = formats.read(TABLES / name)
    assert [start // (24 * 60) for start in found.earliest] == [0, 2, 1, 0, 3]


def test_a_spreadsheets_numbers_for_dates_are_dates():
    found = formats.read(TABLES / "serial_dates.csv")
    assert [found.scale.moment(start)[:10] for start in found.earliest] == [
        f"2031-03-{day:02}" for day in (3, 3, 14, 4)
    ]


def test_a_reading_that_misses_a_deadline_is_offered_and_is_then_the_answer():
    data = (TABLES / "late_task.csv").read_bytes()
    answer = question(data).answers[0]
    assert (answer.flags, "cannot be met" in answer.label) == ("--column duration=cost", True)
    assert "'J3' cannot meet its deadline of 8" in str(refusal(data, **answer.options))


def test_beside_a_mere_plan_a_column_of_dates_may_be_the_release():
    data = (TABLES / "earliest_begin.csv").read_bytes()
    assert instance(data, times="plan", **question(data, times="plan").answers[0].options).horizon == 5


def test_a_job_log_is_read_by_the_positions_of_its_columns():
    data = b"; Computer: ours\n; MaxJobs: 3\n" + (TABLES / "job_log.swf").read_bytes()
    assert counts(instance(data, columns={"task": 1, "release": 2, "duration": 4})) == "3 / 72.75 / 0"


def test_a_count_above_a_single_column_is_asked_about():
    results = {answers[0].flags: found.durations for answers, found in endings(b"3\n5\n2\n7\n")}
    assert results == {"--skip-rows 1": (5, 2, 7), "--skip-rows 0": (3, 5, 2, 7)}


def test_what_is_left_out_unasked_is_a_caveat_and_what_the_user_left_out_is_not():
    data = (TABLES / "several_nodes.csv").read_bytes()
    left_out, one_processor = reading(data, columns={"ignore": "finish_time"}).caveats
    assert ("starting_time" in left_out, "finish_time" in left_out) == (True, False)
    assert one_processor == "A row takes one processor, whatever 'requested_number_of_resources' says."


@pytest.mark.parametrize(("name", "kind"), [("list.yaml", "YAML"), ("painted.csv", "Gantt chart painted in cells")])
def test_what_is_not_read_is_refused_by_name(name, kind):
    assert kind in str(refusal((TABLES / name).read_bytes()))

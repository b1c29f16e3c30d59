from datetime import datetime

import pytest

from minproc.model import Task, TimeScale
from tests.formats.helpers import instance, notes, places, question, refusal

CLINIC = "task;duration (min);release;deadline\nA;90;{};{}\n"


def durations(*cells, header="duration", **options):
    read = instance(f"task;{header}\n" + "".join(f"t{n};{cell}\n" for n, cell in enumerate(cells)), **options)
    return " ".join([*map(read.scale.text, read.durations), read.scale.unit]).strip()


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["0.1", "2.50"], "0.1 2.5"),
        (["0,1", "1,234"], "0.1 1.234"),
        (["0,1", "1.234"], "0.1 1234"),
        (["1.234,5", "1 234,5"], "1234.5 1234.5"),
        (["1,234.5", "1'234", "1,234,567"], "1234.5 1234 1234567"),
        (["0,125", "1e3", "３"], "0.125 1000 3"),
        (["0.30000000000000004", "0.09999999999999432"], "0.3 0.1"),
        (["1:30", "25:00"], "90 1500 min"),
        (["0:01:30", "0:00:00.5"], "90 0.5 s"),
        (["90 min", "1,5h", "1h 30m", "1h30", "PT1H30M", "1:30"], "90 90 90 90 90 90 min"),
        (["2 days", "1 day"], "2 1 d"),
    ],
)
def test_durations_are_read_exactly(cells, expected):
    assert durations(*cells) == expected


@pytest.mark.parametrize(
    "cell",
    ["1.2.3", "1,23,4", "NaN", "inf", "1e999", "0.3333333333333333", "1:75", "5 apples", "1_0", "9" * 5000],
)
def test_what_is_no_duration_is_a_fault(cell):
    assert places(refusal(f"task;duration\nA;{cell}\n")) == ["row 2"]


@pytest.mark.parametrize(("cell", "point", "comma"), [("1,234", "1234", "1.234"), ("1.234", "1.234", "1234")])
def test_a_mark_that_could_group_thousands_is_asked_about(cell, point, comma):
    asked = question(f"task;duration\nA;{cell}\n")
    assert (asked.option, places(asked)) == ("decimal", ["row 2"])
    assert [durations(cell, decimal=choice.value) for choice in asked.choices] == [point, comma]


def test_between_commas_a_point_is_a_decimal_point():
    assert instance("task,duration\nA,1.234\n").scale.decimals == 3
    assert question('task,duration\nA,"1,234"\n').option == "decimal"


def test_trailing_zeros_do_not_change_the_instance():
    assert instance("task,duration\nA,2.00\n") == instance("task,duration\nA,2\n")


@pytest.mark.parametrize("header", ["duration (min)", "Duration [minutes]", "duration_min", "time in mins", "Minutes"])
def test_the_header_gives_the_unit(header):
    assert durations("5", header=header) == "5 min"


def test_a_row_under_the_header_gives_the_units():
    assert instance("task,duration,deadline\n,min,[h]\nA,30,2\n").horizon == 120


def test_colons_mean_hours_and_minutes_unless_the_header_casts_doubt():
    assert "hours and minutes" in notes("task,duration\nA,1:30\n")
    assert durations("1:30", header="duration (mm:ss)") == "90 s"
    assert "minutes and seconds" in str(refusal("task,duration (min)\nA,1:30\n"))


def test_columns_in_different_units_are_converted():
    read = instance("task,duration (min),release (h),deadline (days)\nA,30,1.5,1\n")
    assert (read.tasks, read.scale.unit) == ((Task("A", 30, 90, 1440),), "min")
    assert "no fixed length" in str(refusal("task,duration (d),deadline (months)\nA,3,1\n"))


@pytest.mark.parametrize(
    "text",
    [
        "task,duration,release\nA,30,08:00\n",
        "task,duration\nA,30\nB,1:30\n",
        "task,duration (turns),deadline (min)\nA,30,600\n",
        "task,duration (min),release,deadline\nA,30,46083.5,46084\n",
    ],
)
def test_numbers_beside_other_units_need_their_own(text):
    assert question(text).option == "unit"
    assert instance(text.replace("46084", "46184"), unit="minutes").scale.unit == "min"


@pytest.mark.parametrize("cells", [("08:30", "13:00"), ("8:30 AM", "1pm"), ("08:30:00", "1:00 p.m.")])
def test_times_of_day_count_from_the_earliest_release(cells):
    read = instance(CLINIC.format(*cells))
    assert read.tasks == (Task("A", 90, 0, 270),)
    assert (read.scale.moment(270), read.scale.dated) == ("13:00", False)


@pytest.mark.parametrize(
    "cells",
    [
        ("2026-03-02 08:30", "2026-03-14T00:00:00"),
        ("02/03/2026 08:30", "14/03/2026"),
        ("3/2/26 8:30 AM", "3/14/26 12:00 AM"),
        ("02.03.2026 08:30", "13.03.2026 24:00"),
        ("Mon, 2 Mar 2026 08:30", "March 14, 2026"),
        ("2026-03-02T08:30+01:00", "2026-03-13T23:00Z"),
    ],
)
def test_dates_in_any_usual_spelling(cells):
    read = instance(CLINIC.format(*cells))
    assert read.scale == TimeScale(0, "min", datetime(2026, 3, 2, 8, 30), dated=True)
    assert read.scale.moment(read.horizon) == "2026-03-14 00:00"


def test_day_and_month_are_asked_about_when_nothing_shows_their_order():
    text = CLINIC.format("01/02/2026 08:00", "02/02/2026 09:00")
    assert question(text).option == "day_first"
    assert instance(text, day_first=True).scale.origin == datetime(2026, 2, 1, 8)
    assert instance(text, day_first=False).scale.origin == datetime(2026, 1, 2, 8)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (("13/02/2026 08:00", "02/14/2026 08:00"), "not a date with the day first"),
        (("2026-03-02 08:00", "17:00"), "in one way"),
        (("08:00", "17.30"), "in one way"),
        (("2026-03-02 08:00Z", "2026-03-02 17:00"), "time zone"),
        (("08:00", "13:00 PM"), "nor a clock time"),
        (("08:00-12:00", ""), "looks like a range"),
        (("08:00", "noon"), "neither a number nor a clock time"),
    ],
)
def test_times_that_cannot_be_compared_are_faults(cells, cause):
    assert cause in str(refusal(CLINIC.format(*cells)))


def test_work_past_midnight_needs_a_start_or_hours_that_run_on():
    text = CLINIC.format("22:00", "02:00") + "B;30;01:00;03:00\n"
    assert (question(text).option, places(question(text))) == ("start", ["row 2"])
    assert instance(text, start="22:00") == instance(CLINIC.format("22:00", "26:00") + "B;30;25:00;27:00\n")


def test_clock_deadlines_alone_need_a_start():
    text = CLINIC.format("", "12:00")
    assert question(text).option == question(text, start="soon").option == "start"
    assert instance(text, start="9:00").tasks == (Task("A", 90, 0, 180),)


def test_the_unit_gets_smaller_when_a_clock_time_is_not_exact_in_it():
    text = "task,duration (h),release,deadline\nA,1.5,08:00,{}\n"
    assert instance(text.format("10:15")).scale.unit == "h"
    assert instance(text.format("10:20")).tasks == (Task("A", 90, 0, 140),)


def test_days_in_a_column_of_their_own_are_not_merged_into_one():
    text = "task,date,duration,release\nA,{},1:00,08:00\nB,{},1:00,08:00\n"
    for days in (("Mon", "Tuesday"), ("1", "2"), ("2026-03-02", "2026-03-03")):
        assert instance(text.format(*days)).earliest == (0, 1440)
    assert instance(text.format("Mon", "Mon/Wed")).earliest == (0, 0, 2880)
    assert "several days" in str(refusal(text.format("Mon", "Mondy")))


def test_the_chosen_unit_labels_a_graph():
    assert instance("1\n1 5 0\n", unit="seconds").scale.unit == "s"


@pytest.mark.parametrize("deadline", ["9am", "10am", "10:30"])
def test_a_blank_release_that_makes_a_task_late_asks_when_the_day_starts(deadline):
    text = f"task,duration,release,deadline\nLobby,1h,,{deadline}\nRooms,2h,10am,3pm\n"
    asked = question(text)
    assert asked.option == "start"
    assert "row 2" in str(asked)
    assert str(asked).endswith("When does the day start? For example, 08:00.")
    found = instance(text, start="8am")
    assert [found.scale.moment(task.release) for task in found.tasks] == ["08:00", "10:00"]


def test_a_task_that_is_late_by_its_own_release_is_told_with_its_unit():
    text = "task,duration,release,deadline\nLobby,1h,,3pm\nRooms,90 min,10am,11am\n"
    assert str(refusal(text)).endswith("takes 90 min.")

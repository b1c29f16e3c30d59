"""Spans, project plans, textbook tables and real-time task sets."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minproc import formats
from minproc.model import Task
from tests.formats.helpers import TABLES, counts, endings, instance, notes, places, question, refusal


def table(text):
    return text.replace(" / ", "\n") + "\n"


def windows(found):
    return [f"{found.scale.moment(task.release)}>{found.scale.moment(task.deadline)}" for task in found.tasks]


FIXED_TIMES = [
    ("Shift,Start,End / Day,07:00,15:15 / Night,23:00,07:15", "07:00>15:15 23:00>31:15"),
    ("Train,Arrival,Departure / a,0900,0910 / b,0940,1200", "09:00>09:10 09:40>12:00"),
    ("trip,From,To,departure_time,arrival_time / 1,A,B,6:00,6:45 / 2,B,A,7:00,8:00", "06:00>06:45 07:00>08:00"),
    ("Course,Day,Time / Logic,Mon,09:00-10:30 / Logic,Tue,9am - 10am", "09:00>10:30 33:00>34:00"),
    (
        "Course,Days,Time / Logic,MW,1-2:30 pm / Art,Tue-Wed,11-1pm",
        "13:00>14:30 61:00>62:30 35:00>37:00 59:00>61:00",
    ),
    ("Day,Talk,Start,End / Day 1,A,9h,9h30 / ,B,9h,10h / Day 2,C,9h,10h", "09:00>09:30 09:00>10:00 33:00>34:00"),
    ("Talk,Start,End / Monday,, / A,9.00,9.45 / Wednesday,, / B,9.00,10.30", "09:00>09:45 57:00>58:30"),
    ("Talk,Day,Start,End / A,Mo,9,11 / B,Di,9,10", "09:00>11:00 33:00>34:00"),
    ("Flight,Day,Departure,Arrival / A,1,517,830 / B,2,2350,35", "05:17>08:30 47:50>48:35"),
    ("Nurse,Mon,Tue / Ann,9:00-17:00,OFF / Bo,,22:00-06:00", "09:00>17:00 46:00>54:00"),
    ("Train,Arrival,Departure / a,900,910 / b,940,1200", "09:00>09:10 09:40>12:00"),
    ("Job,Start,End / A,Mon 3/1/27,Tue 3/2/27", "2027-03-01_00:00>2027-03-03_00:00"),
    ("Nurse,Time in,Time out,Hours / Ann,9:00 AM,5:00 PM,8", "09:00>17:00"),
    ("start,finish,weight / 1,4,3 / 3,5.5,2", "1>4 3>5.5"),
    ("Who,Start date,Start time,End time / A,2027-03-01,22:00,06:00", "2027-03-01_22:00>2027-03-02_06:00"),
    ("Guest,Check-in,Check-out / Ann,2027-03-01,2027-03-03", "2027-03-01_00:00>2027-03-03_00:00"),
    ("Ora,Lunedì,Martedì / 9.00-10.00,Arte,Storia / 10.00-11.00,,Arte", "09:00>10:00 33:00>34:00 34:00>35:00"),
    ("Vak,Wanneer / Kunst,ma 09:00-10:00 / Taal,wo 9:00 - 9:30", "09:00>10:00 57:00>57:30"),
    ("Shift,Start,End / A,Mon 22:00,Tue 06:00 / B,Tue 05:00,Tue 07:00", "22:00>30:00 29:00>31:00"),
    ("Etap,Start,End / A,3 listopada 2031,5 grudnia 2031", "2031-11-03_00:00>2031-12-06_00:00"),
    ("任务,开始,结束 / 挖土,2031年3月3日,2031年3月5日", "2031-03-03_00:00>2031-03-06_00:00"),
    ("Leave,Start,End / Ann,2027-03-01,2027-03-03", "2027-03-01_00:00>2027-03-04_00:00"),
]


@pytest.mark.parametrize(("text", "expected"), FIXED_TIMES)
def test_a_start_and_an_end_are_fixed_times(text, expected):
    found = instance(table(text))
    assert windows(found) == [window.replace("_", " ") for window in expected.split()]
    assert found.earliest == found.latest


def test_a_start_and_an_end_with_room_between_them_are_asked_about():
    text = table("Job,Start,End,Duration (min) / A,09:00,12:00,30")
    assert [choice.value for choice in question(text).choices] == ["window", "fixed", "plan"]
    assert instance(text, times="window").tasks == (Task("A", 30, 0, 180),)
    assert instance(text, times="fixed").tasks == (Task("A", 180, 0, 180),)
    assert instance(text, times="plan").tasks == (Task("A", 30),)


def test_a_span_that_is_no_span_is_a_fault_in_its_row():
    rows = "A,2027-03-02 09:00,2027-03-01 10:00 / B,2027-03-02 09:00, / C,2027-03-02 09:00,soon"
    assert places(refusal(table(f"Job,Start,End / {rows} / D,2027-03-02 09:00,2027-03-02 10:00"))) == [
        "row 2",
        "row 3",
        "row 4",
    ]


def test_a_departure_on_the_right_that_is_earlier_is_asked_about():
    asked = question(table("Trip,Arrival,Departure / 1,14:40,14:05"))
    assert asked.answers[0].flags == "--column start=Departure --column end=Arrival"


def test_a_date_without_times_among_meetings_is_the_whole_day():
    text = table("Subject,Start,End / A,2027-03-01,2027-03-01 / B,2027-03-01 09:00,2027-03-01 10:00")
    assert instance(text).durations == (1440, 60)


def test_weeks_are_not_merged_unasked():
    assert "fall together" in str(question(table("Week,Class,Start,End / 1,A,09:00,10:00 / 2,B,09:00,10:00")))


def test_an_afternoon_without_pm_is_not_taken_for_a_night():
    assert places(refusal(table("Talk,Start,End / A,9:00,10:30 / B,11:30,1:00"))) == ["row 3"]


@pytest.mark.parametrize("text", ["i,s,f / 9,1,4", "id,start_ts,end_ts / a,1,4", "Task,Start,Due / A,1,4"])
def test_two_columns_that_may_be_a_span_are_offered_as_one(text):
    assert windows(next(endings(table(text).encode()))[1]) == ["1>4"]


def test_times_of_day_on_several_days_are_not_merged():
    text = table("Ann,2026-06-07,08:30,09:30 / Ann,2026-06-08,08:30,09:30")
    _, found = next(endings(text.encode()))
    assert (found.names, found.earliest) == (("Ann (1)", "Ann (2)"), (0, 1440))


def test_a_finish_date_includes_its_day_and_weekends_are_spoken_of():
    data = (TABLES / "finish_inclusive.csv").read_bytes()
    assert windows(instance(data, times="window"))[-1] == "2027-03-10 00:00>2027-03-11 00:00"
    assert instance(data, times="plan").horizon == 8
    assert "weekends" in notes(data, times="window")


def test_a_due_date_includes_its_day_only_if_the_user_says_so():
    text = table("task,duration (h),release,due / A,4,2027-03-01,2027-03-01")
    assert question(text).option == "inclusive"
    assert instance(text, inclusive=True).horizon == 24


def test_a_gantt_project_export():
    text = table(
        "ID,Name,Begin date,End date,Duration,Completion,Predecessors,Outline number"
        " / 0,Design,5/27/24,6/7/24,10,75,,1 / 9,  Draft,5/27/24,5/31/24,5,100,,1.1"
        " / 10,  Review,6/3/24,6/7/24,5,50,9,1.2 / 11,Build,6/10/24,6/18/24,7,0,0,2"
        " / 12,Wire,6/12/24,6/13/24,2,0,11-SS=P2D,3 /  /  / ID,Name,Default role,e-mail / 1,Kim,Default:1,"
    )
    found = instance(text, links="drop", times="window")
    assert (counts(found), found.labels) == ("4 / 19 d / 2", ("Draft", "Review", "Build", "Wire"))
    assert len(list(endings(text.encode()))) > 2


def test_cells_copied_from_ms_project_use_row_numbers():
    text = "Task Name\tDuration\tPredecessors\nDig\t2 days\t\nPour\t4 hrs\t1FS+0 days\n"
    ((_, found),) = endings(text.encode())
    assert (found.labels, found.predecessors) == (("Dig", "Pour"), ((), (0,)))


def test_a_jira_export_with_epics_gaps_and_links_that_lead_out_of_it():
    text = table(
        "Summary,Issue key,Project name,Updated,Original estimate,Σ Original Estimate,Inward issue link (Blocks),"
        "Outward issue link (Relates),Parent key / Shop,B-9,Bake,18/Oct/26 6:57 PM,,90,,, / "
        "Flour,B-1,Bake,18/Oct/26 6:57 PM,60,60,X-4,B-3,B-9 / Loaf,B-2,Bake,18/Oct/26 6:57 PM,30,30,B-1,,B-9 / "
        "Menu,B-3,Bake,18/Oct/26 6:57 PM,,,,,"
    )
    answers, found = next(endings(text.encode()))
    assert [answer.flags for answer in answers] == ['--column "parent=Parent key"', "--links drop", "--skip-blank"]
    assert (counts(found), found.labels) == ("2 / 90 s / 1", ("Flour", "Loaf"))


def test_each_link_that_is_no_arc_is_named():
    asked = question((TABLES / "link_types.csv").read_bytes())
    assert [str(fault) for fault in asked.faults[1:]] == [
        "row 4: '2FS+2 days' has a lag.",
        "row 5: '3SS+1d' lets the two tasks overlap.",
    ]


@pytest.mark.parametrize(
    ("link", "arcs"), [("1FS-1d", 0), ("1FF", 0), ("1SF+50%", 0), ("1+3d", 1), ("1-FS=P2D", 1), ("1: FS 2", 1)]
)
def test_dropping_keeps_a_link_only_if_one_task_still_follows_the_other(link, arcs):
    text = table(f"id,duration,pred / 1,2, / 2,2,{link}")
    assert (question(text).option, instance(text, links="drop").arc_count) == ("links", arcs)


def test_kinds_and_lags_in_columns_of_their_own():
    text = table("id,duration,pred,Type,Lag / 1,2,,, / 2,2,1,FS,0 / 3,2,2,FS,2 / 4,2,3,SS,")
    assert places(question(text))[1:] == ["row 4", "row 5"]
    assert instance(text, links="drop").predecessors == ((), (0,), (1,), ())


def test_the_hours_in_a_day():
    assert counts(instance((TABLES / "day_and_hours.csv").read_bytes(), day_hours=8)) == "5 / 40 h / 4"
    assert counts(instance(table("task,duration / A,1w 1d 1h"), day_hours=7.5, week_days=5)) == "1 / 46 h / 0"
    assert counts(instance(table("task,duration / A,2 days"), day_hours=8)) == "1 / 2 d / 0"
    assert question(table("task,duration,release,due / A,1 day,08:00,17:00")).option == "day_hours"


OUTLINES = [
    "WBS,Task,Duration,After / 1,Base,5, / 1.1,Dig,2, / 1.2,Pour,3,1.1 / 2,Roof,1,1",
    "ID,Name,Duration,After / 1.0,Base,, / 1.1,Dig,2, / 1.2,Pour,3,1.1 / 2.0,Roof,1,1.0",
    "Level,Task,Duration,After / 1,Base,5, / 2,Dig,2, / 2,Pour,3,Dig / 1,Roof,1,Base",
    "Task,Duration,Parent,After / Base,5,, / Dig,2,Base, / Pour,3,Base,Dig / Roof,1,,Base",
    "Task,Duration,After / Base,5, /   Dig,2, /   Pour,3,Dig / Roof,1,Base",
    "Task,Duration,After / BASE,5, / Dig,2, / Pour,3,Dig / SHELL,1,BASE / Roof,1,",
    "WBS,Task,Duration,After / 1,Base,5, / 1.1.1,Dig,2, / 1.1.2,Pour,3,Dig / 2,Roof,1,Base",
    "Ref,Task,Duration,After / 1,Base,5, / 1.1,Dig,2, / 1.2,Pour,3,Dig / 2,Roof,1,Base",
    "Task,Duration,Summary,After / Base,5,Yes, / Dig,2,No, / Pour,3,No,Dig / Top,1,Yes,Base / Roof,1,No,",
    "Issue key,Issue id,Summary,Duration,Parent,After / B-1,71,Base,,, / B-2,72,Dig,2,71, / B-3,73,Pour,3,71,B-2"
    " / B-4,74,Roof,1,,B-1",
]


@pytest.mark.parametrize("text", OUTLINES)
def test_headings_in_any_spelling(text):
    _, found = next(endings(table(text).encode()))
    assert (found.labels, found.predecessors) == (("Dig", "Pour", "Roof"), ((), (0,), (1,)))


@pytest.mark.parametrize("level", ["", "n/a", "about 1", "1E+00"])
def test_a_damaged_outline_level_does_not_turn_a_heading_into_a_task(level):
    text = table(f"Task,Duration,Outline level / Base,5,{level} / Dig,2,2 / Pour,3,2")
    assert places(refusal(text)) == ["row 2"]


def test_a_headings_deadline_binds_its_tasks():
    text = table("Task,Outline level,Duration,Deadline / Base,1,5,7 / Dig,2,2,9 / Pour,2,3,6")
    assert [task.deadline for task in instance(text).tasks] == [7, 6]


@settings(max_examples=60, derandomize=True)
@given(st.lists(st.integers(0, 3), min_size=2, max_size=9), st.randoms(use_true_random=False))
def test_a_headings_arc_orders_exactly_the_tasks_under_it(wishes, random):
    levels = [1]
    for wish in wishes:
        levels.append(min(wish + 1, levels[-1] + 1))
    rows = range(len(levels))
    ends = [next((later for later in rows[row + 1 :] if levels[later] <= levels[row]), len(rows)) for row in rows]
    tasks = [{task for task in rows[row : ends[row]] if ends[task] == task + 1} for row in rows]
    before = [[other for other in rows[:row] if ends[other] <= row and random.random() < 0.4] for row in rows]
    lines = [f"t{row},1,{levels[row]},{';'.join(f't{other}' for other in before[row])}" for row in rows]
    found = instance("\n".join(["task,duration,outline level,pred", *lines]))

    def closed(arcs):
        for middle, first, last in product(rows, repeat=3):
            arcs |= {(first, last)} if {(first, middle), (middle, last)} <= arcs else set()
        return arcs

    read = {(int(name[1:]), int(task.name[1:])) for task in found.tasks for name in task.predecessors}
    meant = {arc for row in rows for other in before[row] for arc in product(tasks[other], tasks[row])}
    assert closed(read) == closed(meant)


ARROWS = [
    "Activity,Duration / (1-2),4 / (2-3),0 / (1-3),2 / (3-4),1",
    "From,To,Time / 1,2,4 / 2,3,0 / 1,3,2 / 3,4,1",
    "Activity,i,j,Duration / A,1,2,4 / dummy,2,3,0 / B,1,3,2 / C,3,4,1",
    "Activity,Start node,End node,Duration / A,1,2,4 / D,2,3,0 / B,1,3,2 / C,3,4,1",
    "Activity,Arrow,Duration / A,1->2,4 / D,2->3,0 / B,1->3,2 / C,3->4,1",
    "Activity,Path,Duration / A,1-2,4 / D,2-3,0 / B,1-3,2 / C,3-4,1",
    "Activity,Duration / A (1-2),4 / 2-3 (dummy),0 / B (1-3),2 / C (3-4),1",
]


@pytest.mark.parametrize("text", ARROWS)
def test_activities_on_arrows(text):
    assert question(table(text)).option == "arrows"
    assert instance(table(text), arrows=True).predecessors == ((), (0,), (), (1, 2))


@pytest.mark.parametrize(
    "text",
    [
        "| Activity | A | B | D | / |--|--|--|--| / | Predecessor | - | A | A,B | / | Duration | 3 | 4 | 2 |",
        "Task,Time,After,Task,Time,After / A,3,,D,2,AB / B,4,A,,,",
        "Task,A,B,D / After,,A,AB / a,1,1,1 / m,3,4,2 / b,9,9,9",
        "Task,Duration,A,B,D / A,3,,, / B,4,x,, / D,2,x,x,",
        "No,Activity,Duration,Follows / 1,A,3,0 / 2,B,4,1 / 3,D,2,1 2",
        "Activity,After,Time,, / ,,Optimistic,Most likely,Pessimistic / A,,1,3,9 / B,A,1,4,9 / D,AB,1,2,9",
    ],
)
def test_textbook_tables_in_other_arrangements(text):
    _, found = next(endings(table(text).encode()))
    assert (found.labels, found.durations, found.predecessors) == (("A", "B", "D"), (3, 4, 2), ((), (0,), (0, 1)))


def test_a_fault_in_a_turned_table_names_its_column():
    assert places(refusal(table("Job,J1,J2 / Duration,3,soon"))) == ["column 3"]


def test_where_only_leaving_a_column_out_works_the_question_says_why():
    assert "unknown predecessor: 'X'" in str(question(table("Task,Duration,Must follow / A,3, / B,2,A / C,4,X")))


@pytest.mark.parametrize("cell", ["AB", "A and B", "A+B", "A & B"])
def test_textbooks_join_predecessors_in_many_ways(cell):
    assert instance(table(f"task,p,pred / A,1, / B,1,0 / C,1,{cell}")).predecessors == ((), (), (0, 1))


@pytest.mark.parametrize(
    "three",
    [
        "O,M,P",
        "a,m,b",
        "to,tm,tp",
        "Min,Likely,Max",
        "Best,Expected,Worst",
        "Optimistic (a),Most likely (m),Pessimistic (b)",
    ],
)
def test_three_estimates(three):
    text = table(f"Activity,{three} / A,1,2,9 / B,1,2,4")
    assert counts(instance(text, estimate="likely")) == "2 / 4 / 0"
    assert counts(instance(text, estimate="mean")) == "2 / 5.17 / 0"
    assert "rounded" in notes(text, estimate="mean")
    assert instance(table(f"Activity,{three},Expected time / A,1,2,9,3")).durations == (3,)


def test_three_estimates_in_one_cell():
    text = table('Activity,"Time (a, m, b)" / A,1-2-9 / B,"2, 4, 6" / C,1')
    assert instance(text, estimate="mean").durations == (3, 4, 1)


def test_a_table_inside_a_markdown_page():
    text = table(
        "# FCFS /  / Take two processes. /  / | Process | Arrival time (AT) | CPU burst | / |:-:|--|-| / "
        "| **P1** | 0 | 8 | / | `P2` | 1 | 4 | /  / They wait. /  / | Process | Waiting | Total | / | P1 | 0 | 8 |"
    )
    assert instance(text).tasks == (Task("P1", 8), Task("P2", 4, 1))


@pytest.mark.parametrize("header", ["PID AT BT", "Process    Arrival Time    Burst Time"])
def test_process_tables_lined_up_with_spaces(header):
    assert instance(table(f"{header} / P1   0   5 / P2   1   3")).tasks == (Task("P1", 5), Task("P2", 3, 1))


@pytest.mark.parametrize(
    ("line", "deadline"),
    [
        ("Deadline: 20", 20),
        ("# deadline = 20", 20),
        ("Project deadline,3 weeks", 21),
        ("Deadline (days): 20", 20),
        ("Oven plan, deadline 20", 20),
        ("The project must be completed in 20 days.", 20),
        ("T = 20", 20),
        ("Homework 2, deadline 14.03", None),
        ("Due: 2026-03-01", None),
        ("Deadline to be agreed", None),
    ],
)
def test_a_deadline_line_above_the_table(line, deadline):
    assert instance(table(f"{line} / task,duration (d) / A,4")).deadline == deadline


def test_the_jobs_of_a_cycle_have_their_own_windows_and_arcs():
    text = table("task,C,T,D,Offset,pred / a,0.5,2,1.5,, / b,0.5,2,,1,a / c,1,3,,,")
    found = instance(text, periods="cycle")
    assert found.names == ("a#1", "a#2", "a#3", "b#1", "b#2", "b#3", "c#1", "c#2")
    assert windows(found) == ["0>1.5", "2>3.5", "4>5.5", "1>3", "3>5", "5>7", "0>3", "3>6"]
    assert found.tasks[4].predecessors == ("a#2",)
    assert windows(instance(text, periods="first")) == ["0>1.5", "1>3", "0>3"]
    assert "different periods" in str(refusal(text + "d,1,3,,,a\n", periods="cycle"))


@pytest.mark.parametrize("column", ["Rate (Hz) / a,1,250", "Cycle time (ms) / a,1,4", "Min inter-arrival / a,1,4"])
def test_periods_under_other_headers(column):
    assert windows(next(endings(table(f"Task,WCET (ms),{column}").encode()))[1]) == ["0>4"]


@pytest.mark.parametrize("text", ["Task,Exec,T / a,1,4", "Task,Cost,T,D / a,1,4,4", "# name period wcet / a 4 1"])
def test_a_period_is_not_taken_for_the_duration(text):
    assert instance(table(text), periods="first").tasks == (Task("a", 1, 0, 4),)


def test_times_between_arrivals_add_up():
    text = table("Customer,Interarrival time,Service time / 1,2,4 / 2,8,1 / 3,1,4")
    assert instance(text, columns={"release": 2}).earliest == (2, 10, 11)


def test_jobs_that_share_their_tasks_id_can_be_numbered():
    ((_, found),) = endings(table("Task ID,Duration / 7,1 / 7,2").encode())
    assert (found.names, found.durations) == (("1", "2"), (1, 2))


def test_hours_and_minutes_in_two_columns_are_one_time():
    found = formats.read(TABLES / "two_column_clock.csv", columns={"release": "Horas+Minutos"}, unit="s")
    assert [found.scale.moment(task.release) for task in found.tasks] == ["09:00", "09:20", "09:45", "10:05", "10:30"]


TABLES_OF_EVERY_SHAPE = [*(text for text, _ in FIXED_TIMES), *OUTLINES, *ARROWS]

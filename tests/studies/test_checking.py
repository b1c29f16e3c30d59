"""`minproc check`: people's tables, saved answers, and answers that were tampered with."""

import io
import json
import random
from dataclasses import replace
from datetime import time
from fractions import Fraction

import pytest
from click.testing import CliRunner
from openpyxl import Workbook

from minproc import InputError, Instance, Task, TimeScale, sample, solve, write
from minproc.cli import main
from minproc.explain.checks import check_lines
from minproc.explain.terms import Terms
from minproc.formats import ReadOptions, read_bytes, schedule_csv, schedule_json
from minproc.formats.schedules.reading import read_schedule
from minproc.model.checker import violations
from minproc.runtime.control import Control
from minproc.studies.checking import check
from minproc.studies.marking import exact_moment, mark
from tests.support.instances import awkward_instance, fewest_processors, small_instance

MORNING = read_bytes(
    b"task,label,duration (min),release,deadline,predecessors\n"
    b"1,Blood tests,45,08:00,09:00,\n2,ECG,30,08:00,10:00,1\n3,Dressing,30,08:30,10:00,\n"
).instance
ROTA = "Who;Job;From;To\nAnn;Blood tests;08:00;08:45\nann;ecg;8:45;\nBo;3;09:00;09:30\n"


def marked(text, instance=MORNING, **options):
    return mark(
        instance, read_schedule(text if isinstance(text, bytes) else text.encode(), instance, ReadOptions(**options))
    )


def checked(instance, answer, **more):
    return check(instance, read_schedule(json.dumps(answer).encode(), instance), **more)


@pytest.mark.parametrize(
    "text",
    [
        ROTA,
        "Rota for Monday\n\nTask,Nurse,Start,Room\n1,Ann,8:00 am,A\n2,Ann,8:45 am,B\n3,Bo,9 am,A\nTotal,,,\n",
        "task\tprocessor\tstart (h)\n#1\tP1\t0\n#2\tP1\t0.75\n#3\tP2\t1\n",
        "Time,What,Midwife\n08:00-08:45,Blood tests,Ann\n08:45-09:15,ECG,Ann\n09:00-09:30,Dressing,Bo\n",
        "Date,Task,Name,Start\n2026-03-02,1,Ann,0800\n2026-03-02,2,Ann,0845\n2026-03-02,3,Bo,0900\n",
        "1,1.0,0\n2,1,45\n3,2,60\n",
    ],
)
def test_tables_as_people_write_them(text):
    schedule = marked(text).schedule
    assert (schedule.starts, schedule.assigned) == ((0, 45, 60), (0, 0, 1))


def test_a_workbook_that_holds_the_tasks_too():
    book = Workbook()
    book.active.append(["task", "duration", "release"])
    sheet = book.create_sheet("rota")
    for row in (["Task", "Staff", "Start"], [1, "Ann", time(8)], [2, "Ann", time(8, 45)], ["Dressing", "Bo", time(9)]):
        sheet.append(row)
    book.save(file := io.BytesIO())
    assert marked(file.getvalue()).schedule.starts == (0, 45, 60)


def test_every_fault_is_listed_with_its_row():
    rows = "ECG,Ann,08:30,09:15\nBlood tests,Ann,08:20,\nLunch,Bo,12:00,\nECG,,07:30,\n"
    assert list(map(str, marked("task,processor,start,end\n" + rows).faults)) == [
        "row 2: 'ECG' is said to end at 09:15, but from 08:30 it takes until 09:00.",
        "row 2: 'ECG' starts at 08:30, before its predecessor 'Blood tests' (row 3) ends at 09:05.",
        "row 2: 'ECG' starts at 08:30 on 'Ann', before 'Blood tests' (row 3) ends at 09:05.",
        "row 3: 'Blood tests' ends at 09:05, after its deadline of 09:00.",
        "row 4: There is no task 'Lunch'.",
        "row 5: 'ECG' is in row 2 already. A task runs once, without a break.",
        "row 5: 'ECG' has no processor.",
        "row 5: 'ECG' starts at 07:30, before its release at 08:00.",
        "row 5: 'ECG' starts at 07:30, before its predecessor 'Blood tests' (row 3) ends at 09:05.",
        "'Dressing' is missing from the schedule.",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("task,start\n1,0\n", "clearly the processor"),
        ("task,processor\n1,Ann\n", "clearly the start"),
        ("task,processor,start\n1,Ann,soon\n", "row 2: The start 'soon' is not a number"),
        ("task,processor,start\n1,Ann,0,5\n", "row 2: The row has more cells"),
        ('{"format": "minproc"}', 'no "schedule"'),
        ('{"schedule": [], "processors": true}', "whole number"),
        ('{"schedule": [{"task": "1", "start": []}]}', "row 1: The start"),
        ('{"schedule": []}\n{"schedule": []}', "2 answers"),
        ('{"format": "minproc-schedule", "version": 2, "schedule": []}', "version '2'"),
    ],
)
def test_what_cannot_be_read_is_bad_input(text, cause):
    with pytest.raises(InputError, match=cause):
        marked(text)


def test_clock_times_past_midnight_and_for_tasks_without_a_clock():
    night = read_bytes(b"task,duration (min),release,deadline\nA,120,23:00,26:00\nB,60,23:00,27:00\n").instance
    assert marked("task,who,start,end\nA,Ann,23:00,01:00\nB,Ann,01:00,02:00\n", night).schedule.starts == (0, 120)
    shift, rota = (
        Instance([Task("A", 60), Task("B", 30)], 480, TimeScale(unit="min")),
        "task,who,start\nA,Ann,09:00\nB,Ann,10:00\n",
    )
    assert marked(rota, shift).schedule.starts == (0, 60)
    assert marked(rota, shift, start="08:00").schedule.starts == (60, 120)
    with pytest.raises(InputError, match="no unit"):
        marked(rota, Instance(shift.tasks))


def test_starts_between_ticks_are_checked_exactly():
    two = Instance([Task("A", 2), Task("B", 2)], deadline=5)
    late = marked("task,processor,start\nA,1,0.5\nB,1,2.5\n", two)
    assert (late.faults, late.makespan, late.is_nondelay) == ((), Fraction(9, 2), False)
    assert "before 'A' (row 2) ends at 2.5" in str(marked("task,processor,start\nA,1,0.5\nB,1,2.4\n", two).faults[0])


def messages(rows, instance):
    return [fault.message for fault in marked("task,processor,start\n" + rows, instance).faults]


def test_a_task_of_no_length_needs_no_row_and_happens_once_it_is_ready():
    gate = Instance([Task("A", 2), Task("Gate", 0, 1, 3, ["A"]), Task("B", 1, predecessors=["Gate"])], deadline=9)
    for own_row in ("", "Gate,,\n"):
        assert marked(f"task,processor,start\nA,1,0\nB,1,2\n{own_row}", gate).schedule.starts == (0, 2, 2)
        assert messages(f"A,1,2\nB,1,4\n{own_row}", gate) == ["'Gate' ends at 4, after its deadline of 3."]
    assert messages("A,1,0\nB,1,4\nGate,,4\n", gate) == ["'Gate' ends at 4, after its deadline of 3."]
    assert messages("A,1,0\nB,2,1\n", gate) == ["'B' starts at 1, before its predecessor 'Gate' ends at 2."]
    assert messages("B,1,1\n", gate) == ["'A' is missing from the schedule."]


def test_rows_that_lack_something_are_faulted_once_and_overlap_nothing():
    tasks = Instance([Task(name, 2) for name in "ABC"], deadline=9)
    found = marked("task,processor,start\nA,,0\nB,,0\nC,Ann,\nX,Ann,5\n", tasks)
    assert [fault.message for fault in found.faults] == [
        "'A' has no processor.",
        "'B' has no processor.",
        "'C' has no start.",
        "There is no task 'X'.",
    ]
    assert (found.processors, found.is_nondelay, found.first_wait) == (("Ann",), False, None)


def test_a_name_that_fits_two_tasks_is_not_guessed_and_a_crowd_is_counted():
    twins = Instance([Task("1", 1, label="Mix"), Task("2", 1, label="Mix")], deadline=9)
    assert "could be any of 2 tasks" in messages("Mix,Ann,0\n", twins)[0]
    crowd = messages("".join(f"{name},Ann,0\n" for name in "ABCDE"), Instance([Task(name, 2) for name in "ABCDE"]))
    assert [message.endswith("and before 1 more end.") for message in crowd] == [False, False, False, True]
    assert "more" not in crowd[2]


def test_the_first_wait_is_named_only_if_no_start_was_rounded():
    tasks = Instance([Task("A", 1), Task("B", 1), Task("Now", 0)], deadline=9)
    assert marked("task,processor,start\nA,1,1\nB,1,4\nNow,,0.5\n", tasks).first_wait.start == 0
    assert marked("task,processor,start\nA,1,0\nB,1,4.5\n", tasks).first_wait is None


def test_marking_agrees_with_the_schedule_checker_and_brute_force():
    held = 0
    for seed in range(150):
        instance, rng = small_instance(seed, 4), random.Random(seed)
        starts = [start + rng.choice([0, 0, 0, 0, 1, 2, -1]) for start in instance.earliest]
        assigned = [rng.randrange(3) if duration else None for duration in instance.durations]
        rows = (f"{name},P{on},{start}\n" for name, on, start in zip(instance.names, assigned, starts, strict=True))
        found = check(instance, read_schedule(("task,processor,start\n" + "".join(rows)).encode(), instance))
        assert bool(found.faults) == bool(violations(instance, 3, starts, assigned))
        if not found.faults:
            held += 1
            above = len(set(assigned) - {None}) - fewest_processors(instance)
            assert found.to_dict()["above_optimum"] == [above, above]
    assert 20 < held < 130


@pytest.mark.parametrize(
    "instance", [*map(small_instance, range(12)), sample("clinic-day"), awkward_instance(), MORNING]
)
def test_all_that_minproc_saves_holds(instance):
    results = [solve(instance, name) for name in ("best", "best-nondelay", "mpels-nd", "bb")]
    for result in (*results, solve(instance, processors=max(1, results[0].processors))):
        found = checked(instance, result.to_dict())
        assert (found.faults, found.marked.is_nondelay) == ((), result.schedule.is_nondelay)
        assert (found.bound == "verified") == result.proof.checkable
        released = checked(instance, {key: value for key, value in result.to_dict().items() if key != "proof"})
        assert (released.faults, released.bound in ("reproved", "searched")) == ((), True)
    for download in (schedule_csv, schedule_json):
        assert marked(download(results[0].schedule), instance).schedule.starts == results[0].schedule.starts


def test_a_makespan_may_pass_the_critical_path():
    graph = sample("nightly-build")
    answer = solve(graph, processors=1).to_dict()
    assert answer["makespan"] > graph.horizon
    assert checked(graph, answer).to_dict()["above_optimum"] == [0, 0]
    assert checked(graph.with_deadline(graph.horizon), answer).marked.faults


@pytest.mark.parametrize(
    ("algorithm", "change", "cause"),
    [
        ("best", {"makespan": 1}, "makespan is said"),
        ("best", {"horizon": 99}, "horizon of 99"),
        ("best", {"processors": 1}, "only processor 1"),
        ("best", {"algorithm": "best-nondelay"}, "not nondelay"),
        ("best", {"proof": {"kind": "magic"}}, "A proof is an object"),
        ("best", {"proof": {"kind": "prices", "bound": 2, "horizon": 99, "prices": {}, "most": 0}}, "does not hold"),
        ("mpels-nd", {"status": "optimal"}, "called optimal"),
        ("mpels-nd", {"status": "optimal", "lower_bound": 3}, "another bound"),
        ("mpels-nd", {"status": "optimal", "lower_bound": 3, "proof": None}, "bound of 3 is false"),
        ("mpels-nd", {"lower_bound": 3, "proof": {"kind": "search", "bound": 3, "horizon": 99}}, "bound of 3 is false"),
        ("best-nondelay", {"algorithm": "best"}, "bound of 3 is false"),
    ],
)
def test_a_false_claim_is_a_fault(algorithm, change, cause):
    found = checked(sample(), solve(sample(), algorithm).to_dict() | change)
    assert any(cause in fault.message for fault in found.faults)


def test_a_bound_that_is_not_confirmed_is_not_called_verified():
    instance = sample("bound-is-not-tight")
    found = checked(instance, solve(instance).to_dict() | {"proof": None}, control=Control(stop=lambda: True))
    text = " ".join(check_lines(found, Terms(instance)))
    assert (found.faults, found.bound) == ((), "unverified")
    assert [word in text for word in ("unconfirmed", "not proven", "verified", "optimal")] == [True, True, False, False]


def test_an_answers_idle_and_surplus_processors_are_told_as_such():
    instance = Instance([Task("A", 2), Task("B", 3, predecessors=["A"])])
    answer, terms = solve(instance, processors=4).to_dict(), Terms(instance)
    for row in answer["schedule"]:
        row["processor"] = 1
    assert "It is for 4 processors, uses 1 and ends at 5." in check_lines(checked(instance, answer), terms)[0]
    answer["schedule"][1]["processor"] = 5
    assert check_lines(checked(instance, answer), terms)[1:3] == [
        "  row 2: 'B' is on processor '5', but the answer has processors 1 to 4.",
        "The least makespan on 4 processors is 5.",
    ]


def test_the_command(tmp_path):
    write(MORNING, tasks := tmp_path / "tasks.json")
    write(sample("nightly-build"), graph := tmp_path / "graph.json")

    def run(*arguments, text=None):
        return CliRunner().invoke(main, list(map(str, arguments)), input=text)

    told = run("check", tasks, "-", "--call", "nurses", text=ROTA)
    assert (told.exit_code, told.stdout.splitlines()) == (
        0,
        [
            "-: The schedule holds. It uses 2 nurses (Ann and Bo) and ends at 09:30.",
            "That is 1 more than the optimum of 1 nurse.",
            "It is not nondelay: at 08:30, Bo is idle while Dressing is ready.",
        ],
    )
    assert run("check", tasks, "-", text=ROTA.replace("Bo", "Ann")).exit_code == 1
    assert run("check", tasks, tmp_path / "none.csv").exit_code == 2
    options = "--windows", "--deadline", "500.5"
    (saved := tmp_path / "saved.jsonl").write_text(run("solve", graph, tasks, "--json", *options).stdout)
    assert json.loads(run("check", graph, saved, "--json", *options).stdout)["claimed_bound"] == "verified"
    forgotten = run("check", graph, saved)
    assert (forgotten.exit_code, "--deadline 500.5" in forgotten.stdout) == (1, True)


def test_a_start_and_its_clock_time_must_agree():
    answer = solve(MORNING).to_dict()
    answer["schedule"][0]["start_clock"] = "08:05"
    assert "by its number, but at 08:05 by its clock time" in checked(MORNING, answer).faults[0].message


def test_a_time_beyond_the_calendar_is_told_as_a_number():
    last, dated = MORNING.scale.last_tick, replace(MORNING, scale=replace(MORNING.scale, dated=True))
    assert [":" in exact_moment(MORNING, ticks) for ticks in (-2000, -60, last, last + 1)] == [False, True, True, False]
    assert exact_moment(dated, -60) == dated.scale.moment(0).replace("08:00", "07:00")

"""Rows, columns and cells that look like one thing and are another."""

import pytest

from minproc.formats import dumps
from minproc.model import Instance, Task
from tests.formats.files.test_xlsx import workbook
from tests.formats.helpers import instance, notes, places, question, refusal


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ("A,3 / B,5 / Total,8 / Average,4", "AB"),
        ("A,3 / B,5 / Total hours,8", "AB"),
        ("Total,8 / A,3 / B,5", "AB"),
        ("A,3 / B,5 / Subtotal,8 / C,4 / Total,12", "ABC"),
        ("A,3 / B,5 / Monday total,8 / C,4 / Subtotal,4 / Grand total,12", "ABC"),
        ("A,3 / B,5 / C,5 / Mean,4.33 / Min,3 / Max,5 / Count,3", "ABC"),
        ("A,1:30 / B,45 min / Total,2:15", "AB"),
    ],
)
def test_summary_rows_are_left_out_with_a_note(rows, names):
    text = "task,duration\n" + rows.replace(" / ", "\n")
    assert instance(text).names == tuple(names)
    assert "sum up the others" in notes(text)


@pytest.mark.parametrize("rows", ["A,3 / B,5 / Total recall,8", "A,3 / B,5 / Total,9", "Ann,5 / Max,5 / Zoe,5"])
def test_a_doubtful_summary_stays_with_a_note(rows):
    text = "task,duration\n" + rows.replace(" / ", "\n")
    assert len(instance(text)) == 3
    assert "may be summaries" in notes(text)


def test_a_predecessor_is_no_summary():
    assert len(instance("task,duration,pred\nA,3,Total\nB,5,\nTotal,8,\n")) == 3


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@pytest.mark.parametrize("first", ["A", "None"])
def test_tasks_named_like_summaries_read_back(format, first):
    plan = Instance((Task(first, 3), Task("B", 5), Task("Total", 8), Task("Average", 4)))
    assert instance(dumps(plan, format)) == plan


@pytest.mark.parametrize(
    "header",
    [
        "task,duration,Not before,Needed by",
        "Patient,duration,release,Must be done by",
        "Order no,duration,release,Complete by",
        "Vorgang,Dauer,Ankunft,Frist",
        "Tâche,Durée,Arrivée,Échéance",
        "Tarea,Duración,Llegada,Fecha límite",
    ],
)
def test_usual_headers(header):
    assert instance(f"{header}\nA,3,1,5\n").tasks == (Task("A", 3, 1, 5),)


def test_a_customer_names_the_task_only_as_a_last_resort():
    assert instance("Customer,ID,duration\nKim,7,3\n").names == ("7",)
    assert "repeated" in str(refusal("Customer,task,duration\nKim,A,3\nLee,A,2\n"))


def test_people_are_no_deadlines():
    text = "task,duration,Completed by\nA,3,Kim\n"
    assert "holds no times" in str(question(text))
    assert instance(text, columns={"deadline": None}).tasks == (Task("A", 3),)


def test_a_column_of_clock_times_is_not_dropped_unasked():
    text = "task,duration (min),arrival,Promised\nA,30,08:00,09:00\n"
    assert "when a task must be done" in str(question(text))
    assert instance(text, columns={"deadline": "Promised"}).tasks == (Task("A", 30, 0, 60),)
    assert instance(text, columns={"deadline": None}).tasks == (Task("A", 30),)


def test_clock_times_without_a_colon_are_not_guessed():
    text = "task,duration (min),arrival{0},deadline{0}\nA,30,0830,0900\nB,50,0850,1030\n"
    error = refusal(text.format(""))
    assert places(error) == ["row 2", "row 2"]
    assert "(hhmm)" in str(error)
    assert instance(text.format(" (hhmm)")).tasks == (Task("A", 30, 0, 30), Task("B", 50, 20, 120))
    assert instance(text.format(" (min)")).tasks[0] == Task("A", 30, 830, 900)


def test_numbers_that_look_like_clock_times_get_a_note():
    assert "decimal numbers" in notes("task,duration,release\nA,1,8.30\nB,1,9.45\n")
    assert "plain numbers" in notes("task,duration,release\nA,1,830\nB,1,1045\n")
    assert "with a colon" in str(refusal("task,duration,release,deadline\nA,30,8.30,9.45\n"))
    assert not notes("task,duration,release\nA,1,8.30\nB,1,9.75\n")


@pytest.mark.parametrize("header", ["successors", "Followed by", "Blocks", "children"])
@pytest.mark.parametrize("cell", ["B;C", "B,C"])
def test_successors_keep_their_direction(header, cell):
    tasks = instance(f"task,duration,{header}\nA,3,{cell}\nB,2,\nC,1,\n").tasks
    assert [task.predecessors for task in tasks] == [(), ("A",), ("A",)]


def test_successors_beside_predecessors_and_at_fault():
    tasks = instance("task,duration,pred,succ\nA,3,,B\nB,2,A,C\nC,1,,\n").tasks
    assert [task.predecessors for task in tasks] == [(), ("A",), ("B",)]
    text = "task,duration,successors\nA,3,B\nB,2,\n"
    assert "reversed" in notes(text, columns={"predecessors": "successors"})
    assert "unknown successor: 'Z'" in str(refusal(text + "C,1,Z\n"))
    assert instance("task,duration,children\nA,3,2\n").arc_count == 0


def test_hidden_rows_are_read_with_a_note():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    data = workbook(hide, plan=[["task", "duration"], ["A", 1], ["B", 2]])
    assert instance(data).names == ("A", "B")
    assert "hidden or filtered out were read too: 'row 3'" in notes(data)

import pytest

from minproc.model import Task
from tests.formats.helpers import instance, notes, places, question, reading, refusal

EXPECTED = (Task("2", 3), Task("3", 5), Task("4", 2, predecessors=("2", "3")))
PATTERSON = "5 2\n4 4\n0 0 0 2 2 3\n3 1 0 1 4\n5 2 1 1 4\n2 1 1 1 5\n0 0 0 0\n"
PSPLIB = """****
jobs (incl. supersource/sink ):  5
****
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      3      0       9       26       7
****
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          1           5
   5        1          0
****
REQUESTS/DURATIONS:
jobnr. mode duration  R 1
----
  1      1     0       0
  2      1     3       1
  3      1     5       2
  4      1     2       1
  5      1     0       0
****
RESOURCEAVAILABILITIES:
  R 1
    4
****
"""
MODES = PSPLIB.replace("   2        1 ", "   2        2 ").replace("3       1\n", "3       1\n   2  8  0\n")


@pytest.mark.parametrize(
    "text",
    [
        PSPLIB,
        PSPLIB.replace("   ", "\t").replace("RESOURCEA", " RESOURCE A"),
        PSPLIB.replace("0       9       26", "na na na"),
        PATTERSON,
        "\n" + PATTERSON.replace(" ", "\t").replace("\n", "\t\r\n\r\n"),
        PATTERSON.replace("2 2 3", "2\n2\n3"),
        "5 0\n0 2 2 3\n3 1 4\n5 1 4\n2 1 5\n0 0\n",
        "5 1 1\n4 9\n0 0 7 7 2 2 3\n3 1 0 0 1 4\n5 2 1 1 1 4\n2 1 1 1 1 5\n0 0 0 0 0\n",
    ],
)
def test_projects_are_told_by_their_content_and_lose_their_dummies(text):
    assert instance(text).tasks == EXPECTED
    assert ("Resources were left out" in notes(text)) != text.startswith("5 0")


def test_a_project_without_dummies_keeps_every_job():
    assert instance("2 1\n4\n3 1 1 2\n5 1 0\n").tasks == (Task("1", 3), Task("2", 5, predecessors="1"))


@pytest.mark.parametrize("text", ["2 3\n0 0 0\n1 3 1 0\n2 4 1 1\n3 0 1 2\n", "2 3\n1 3 0\n2 4 1 1\n"])
def test_an_stg_file_with_two_numbers_in_its_header_is_no_project(text):
    assert reading(text).format == "STG"


def test_the_release_date_binds_and_the_due_date_does_not():
    found = instance(PSPLIB.replace("0       9", "4       9"))
    assert ([task.release for task in found.tasks], found.deadline) == ([4, 4, 4], None)
    assert "due date, 9" in notes(PSPLIB)


def test_several_modes_bring_a_question_whose_answers_work():
    answers = [instance(MODES, columns={"duration": choice.value}) for choice in question(MODES).choices]
    assert [answer.durations for answer in answers] == [(3, 5, 2), (8, 5, 2)]


@pytest.mark.parametrize(("text", "name"), [(PATTERSON, "a.rcp"), (PSPLIB.partition("\n****\nRESOURCEA")[0], "a.sm")])
def test_a_file_cut_anywhere_is_refused(text, name):
    for length in range(len(text.rstrip())):
        assert refusal(text[:length], name).faults


def test_faults_name_their_lines():
    assert places(refusal(PATTERSON.replace("1 1 1 5", "1 1 1 9"), "a.rcp")) == ["line 6"]
    assert places(refusal(PATTERSON.replace("5 2 1", "x 2 1"), "a.rcp")) == ["line 5"]
    assert places(refusal(PATTERSON + "1 1 1 0\n", "a.rcp")) == ["line 8"]
    assert places(refusal(PSPLIB.replace("2   3", "2"))) == ["line 10"]

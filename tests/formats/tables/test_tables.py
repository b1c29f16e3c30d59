import pickle

import pytest

from minproc.model import Instance, Task
from tests.formats.helpers import instance, notes, places, question, reading, refusal

CLEAN = """task,duration,release,deadline,predecessors
Café au lait,2,0,9,
007,3,1,9,
NA,1,0,12,Café au lait;007
"""
EXPECTED = Instance(
    (Task("Café au lait", 2, 0, 9), Task("007", 3, 1, 9), Task("NA", 1, 0, 12, ("Café au lait", "007")))
)
HEADER, BODY = CLEAN.split("\n", 1)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_change_nothing(encoding, line_end):
    assert instance(CLEAN.replace("\n", line_end).encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";"),  # the list runs on into a further cell
        CLEAN.replace(",", " | "),
        CLEAN.replace(",", " , "),
        CLEAN.replace(";", ","),
        CLEAN.replace(";", " "),
        CLEAN.replace("Café au lait;007", '"Café au lait, 007"'),
        CLEAN.replace("Café au lait;007", "\"['Café au lait', '007']\""),
        CLEAN.replace("Café au lait;", "CAFE\u0301  au\xa0lait;"),
        CLEAN.replace("9,\n", "9\n"),
        CLEAN.replace("9,\n", "9,-\n"),
        CLEAN.replace("\n", "\n\n,,,,\n"),
        CLEAN.replace("\n", ",remark\n"),
        CLEAN.rstrip(),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Plan for March; draft, second\nAuthor:,Kim\n\n" + CLEAN,
        "2026\n" + CLEAN,
        "# exported\n" + CLEAN + "# end\n",
        f"```csv\n{CLEAN}```\n",
        CLEAN + "Total,6,,,\n",
        CLEAN + "Total,6,1,30,\n",
        CLEAN + HEADER,
        HEADER.upper() + "\n" + BODY,
        "Job,Processing time,Arrival,Due date,Depends on\n" + BODY,
        "id,p,r,d,pred\n" + BODY,
        "Task name,p_j,r_j,d_j,Predecessor(s)\n" + BODY,
        "taskId,runTime,readyTime,dueDate,dependsOn\n" + BODY,
    ],
)
def test_an_ordinary_table_reads_like_the_clean_one(text):
    assert instance(text, "plan.csv") == EXPECTED


def test_a_table_lined_up_with_spaces_must_have_no_gaps():
    assert instance("task  duration  pred\nA  2\nB  3  A\n").tasks[1] == Task("B", 3, predecessors="A")
    assert places(refusal("task duration release deadline\nA 2 0 9\nB 3 9\n")) == ["row 3"]


def test_the_reading_tells_what_was_used_and_left_out():
    result = reading("My plan\nJob,Owner,p\nA,Kim,2\n", "march.csv")
    assert (result.instance.name, result.format) == ("march", "CSV")
    assert result.columns == {"task": "Job", "duration": "p"}
    assert result.headers == ("Job", "Owner", "p")
    assert "'My plan'" in result.notes[0]
    assert "'Owner'" in result.notes[1]


def test_a_task_named_total_is_kept_unless_it_is_the_sum():
    assert instance("task,duration\nA,1\nB,2\nTotal,4\n").names == ("A", "B", "Total")
    assert len(instance("task,duration,pred\nA,1,\nB,2,\nTotal,3,B\n")) == 3


def test_a_name_may_start_with_a_hash():
    assert instance("task,duration\n#1,1\n#2,2\n").names == ("#1", "#2")


def test_a_guessed_code_page_is_noted_and_an_unclear_one_asked():
    assert "cp1252" in notes(CLEAN.encode("cp1252"))
    russian = "task,duration\nСборка,1\nПроверка,2\nОтчёт,3\n"
    assert instance(russian.encode("cp1251")) == instance(russian)
    japanese = "task,duration\n検査,1\n出荷,2\n".encode("cp932")
    assert ("cp932", "Japanese (cp932): 検査") in question(japanese).choices
    assert instance(japanese, encoding="cp932").names == ("検査", "出荷")
    assert question("task,duration\nTaşıma,1\n".encode("cp1254")).option == "encoding"
    assert question(japanese, encoding="no such").option == "encoding"


def test_unknown_columns_are_asked_for_and_the_answer_is_taken():
    text = "Wochenplan\nPosten;Menge;deadline\nA;2;5\n"
    asked = question(text)
    assert (asked.option, asked.headers) == ("columns", ("Posten", "Menge", "deadline"))
    assert asked.columns == {"task": "Posten", "deadline": "deadline"}
    assert "--column" in asked.flag
    assert "--" not in str(asked)
    for columns in ({"task": "posten", "duration": "Menge"}, {"task": 1, "duration": "2"}):
        assert instance(text, columns=columns).tasks == (Task("A", 2, 0, 5),)
    assert "no column 'Zeit'" in str(question(text, columns={"task": 1, "duration": "Zeit"}))
    assert "twice" in str(question(text, columns={"task": 1, "duration": 1}))


def test_a_question_survives_pickling():
    asked = question("a,b,due\nA,2,3\n")
    copy = pickle.loads(pickle.dumps(asked))
    assert (str(copy), vars(copy)) == (str(asked), vars(asked))


def test_a_table_without_a_header_keeps_its_first_row():
    text = "A,2\nB,3,A\n"
    assert question(text).headers == ("column 1", "column 2", "column 3")
    columns = {"task": "column 1", "duration": 2, "predecessors": 3}
    assert instance(text, columns=columns).tasks == (Task("A", 2), Task("B", 3, predecessors="A"))


def test_a_first_row_is_a_header_only_if_it_holds_no_time():
    columns = {"task": 1, "duration": 2}
    assert instance("A,1h 30m\nB,2h\n", columns=columns).durations == (90, 120)
    assert "Row 1 was read as the header" in notes("A,x\nB,2\n", columns=columns)


def test_two_columns_for_one_purpose_are_asked_about():
    text = "task,duration,duration\nA,1,2\n"
    assert question(text).headers[2] == "duration (column 3)"
    assert instance(text, columns={"duration": "duration (column 3)"}).work == 2


def test_a_column_that_looks_like_a_constraint_is_not_dropped_unasked():
    text = "task,duration,Must finish before\nA,1,5\n"
    assert "when a task must be done" in str(question(text))
    assert instance(text, columns={"deadline": 3}).horizon == 5
    assert instance(text, columns={"deadline": None}).horizon == 1


@pytest.mark.parametrize(("reference", "names"), [("1", ("1", "2")), ("Dig", ("Dig", "Pour"))])
def test_of_id_and_name_the_one_that_predecessors_use_is_taken(reference, names):
    assert instance(f"ID,Name,Duration,Predecessors\n1,Dig,2,\n2,Pour,3,{reference}\n").names == names


def test_a_list_that_splits_in_two_ways_is_a_fault():
    error = refusal("task,duration,pred\na,1,\nb,1,\nc,1,\na b,1,\nz,1,a b c\n")
    assert places(error) == ["row 6"]
    assert "more than one way" in str(error)


def test_predecessors_that_pandas_saved_as_floats_are_found():
    assert instance("id,p,pred\n2,1,1.0\n1,1,\n").tasks[0].predecessors == ("1",)


@pytest.mark.parametrize(
    "text",
    [
        "task,duration\nA,1\nB,2,5\n",
        "task,duration,release\nA,1,\nB,2,5,\n",
        "task,pred,duration\n1,,1\n2,1,1,4\n",
        'task,duration\nA,1\n"B,2\n"C,3\n',
    ],
)
def test_cells_that_slipped_out_of_their_columns_are_a_fault(text):
    assert places(refusal(text)) == ["row 3"]


@pytest.mark.parametrize("end", ['C,3,0,9,"A; B', "C,3,0"])
def test_a_file_that_stops_inside_a_row_is_refused(end):
    assert "cut short" in str(refusal(f"{HEADER}\nA,1,0,9,\nB,1,0,9,\n{end}", "plan.csv"))


def test_all_faults_come_at_once_with_their_rows():
    error = refusal(
        f"Title\n\n{HEADER}\nA,x,,,\nB,-1,,,\n\nC,5,2,4,\nD,1,,,Z\nE,1,,,F\nF,1,,,E\nA,1,,,\n,4,,,\nG,,,,\n"
    )
    expected = {
        "row 4": "'x' is not a number",
        "row 5": "negative duration",
        "row 7": "cannot meet its deadline",
        "row 8": "unknown predecessor: 'Z'",
        "row 9": "E -> F -> E",
        "row 11": "'A' is repeated",
        "row 12": "no name",
        "row 13": "no duration",
    }
    assert places(error) == list(expected)
    assert all(expected[fault.place] in fault.message for fault in error.faults)

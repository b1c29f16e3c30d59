import re
import subprocess
import sys
from pathlib import Path

import pytest

from minproc.formats import read, read_path
from minproc.formats.schedules.reading import read_schedule
from minproc.model import InputError
from tests.formats.helpers import instance, question, refusal

MANUAL = Path(__file__).parents[2] / "docs" / "formats.md"


@pytest.mark.parametrize(
    ("file", "tasks", "work", "critical_path"),
    [
        ("proto151.stg", 80, "775", "119"),
        ("robot.stg", 88, "2483", "569"),
        ("fork-join-10.dot", 10, "871", "257"),
        ("montage-chameleon-2mass-01d-001.json", 103, "362.633", "21.122"),
    ],
)
def test_public_files_give_their_known_figures(shared, file, tasks, work, critical_path):
    path = shared / "formats" / file
    found = read(path)
    assert (len(found), found.scale.text(found.work), found.scale.text(found.earliest_end)) == (
        tasks,
        work,
        critical_path,
    )
    assert found.name == path.stem
    assert instance(path.read_bytes()) == found
    assert refusal(path.read_bytes()[: path.stat().st_size * 9 // 10], file).faults


def test_every_example_in_the_manual_holds_the_same_three_tasks():
    manual = MANUAL.read_text(encoding="utf-8")
    examples = re.findall(r"```(?:csv|list|stg|dot|json|xml|gml|patterson|psplib)\n(.*?)```", manual, re.DOTALL)
    assert len(examples) >= 11
    for example in examples:
        found = instance(example)
        assert found.durations == (30, 45, 15)
        assert found.predecessors == ((), (), (0, 1))


def test_a_missing_file_a_folder_and_an_oversized_file_are_input_errors(tmp_path):
    large = tmp_path / "large.csv"
    with large.open("wb") as stream:
        stream.truncate(50_000_001)
    for path, cause in ((tmp_path / "none.csv", "no file"), (tmp_path, "folder"), (large, "50 MB")):
        with pytest.raises(InputError, match=cause):
            read_path(path)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "'a.csv' is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        (b",,\n,,\n", "no tasks"),
        (b"task,duration\n", "no tasks"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", "not a text file"),
        ("task,duration\nA,1\n".encode("utf-16")[:-1], "cut short"),
    ],
)
def test_a_file_without_tasks_says_why(data, cause):
    assert cause in str(refusal(data, "a.csv"))


def test_a_chosen_format_overrules_the_content():
    assert "STG file starts" in str(refusal("task,duration\nA,1\n", format="stg"))
    assert question("task,duration\nA,1\n", format="mpp").option == "format"


def test_reading_text_imports_no_heavy_library():
    code = "import sys, minproc.formats as f; f.read_bytes(f.template()); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"pandas", "networkx", "openpyxl", "charset_normalizer", "babel", "icalendar"} & set(modules.split())


def test_a_total_under_a_schedule_is_no_booking():
    given = read_schedule(b"Task,Worker,Start,End\nA,Ann,0,2\nTotal,,0,2\n", instance("task,duration\nA,2\n"))
    assert [booking.name for booking in given.bookings] == ["A"]
    assert "'row 3'" in given.notes[0]

"""A new file format is one entry in `FORMATS`."""

import pytest

from minproc import formats
from minproc.formats.draft import Draft, Entry
from minproc.formats.registry import FORMATS, Format
from minproc.model import Instance, Task
from tests.formats.helpers import instance, reading, refusal

PLAN = Instance((Task("a", 2), Task("b", 3)))


def read_tally(text, name, options):
    draft = Draft()
    for number, line in enumerate(text.splitlines()[1:], 2):
        task, _, strokes = line.partition(" ")
        if set(strokes) != {"I"}:
            draft.fault(f"line {number}", "Expected strokes.")
        draft.add(Entry(f"line {number}", task, len(strokes)))
    return draft.reading("tally", name)


def write_tally(plan):
    return "\n".join(["TALLY", *(f"{task.name} {'I' * task.duration}" for task in plan.tasks)]).encode()


@pytest.fixture(autouse=True)
def tally(monkeypatch):
    format = Format("tally marks", read_tally, lambda text: text.startswith("TALLY"), write_tally, endings=("tl",))
    monkeypatch.setitem(FORMATS, "tally", format)


def test_it_is_found_by_its_content_its_ending_or_its_name():
    assert reading("TALLY\r\na II\r\nb III".encode("utf-16")).format == "tally"
    assert instance("?\na II\nb III", "plan.tl") == instance("?\na II\nb III", format="tally") == PLAN
    assert str(refusal("TALLY\na 2")) == "line 2: Expected strokes."


def test_it_is_written_and_its_losses_are_known(tmp_path):
    formats.write(PLAN, tmp_path / "plan.tally")
    assert formats.read(tmp_path / "plan.tally") == PLAN
    assert formats.losses(PLAN.with_deadline(9), "tally") == ["TALLY does not keep the overall deadline of 9."]

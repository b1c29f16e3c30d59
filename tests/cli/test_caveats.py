"""What the answer leaves out is said beside it."""

import json

import pytest
from click.testing import CliRunner

from minproc.cli import main

TASKS = """task,duration (h),release,deadline,Owner
Sand,16,2031-03-03 08:00,2031-03-04 17:00,Kim
Paint,16,2031-03-03 08:00,2031-03-04 17:00,Lee
"""


@pytest.mark.parametrize("command", ["solve", "why"])
def test_in_text_and_in_json(command, tmp_path):
    (file := tmp_path / "hall.csv").write_text(TASKS)
    left_out, no_calendar = json.loads(CliRunner().invoke(main, [command, str(file), "--json"]).stdout)["caveats"]
    assert "'Owner'" in left_out
    assert no_calendar.startswith("There is no calendar")
    assert {left_out, no_calendar} <= set(CliRunner().invoke(main, [command, str(file)]).stdout.splitlines())

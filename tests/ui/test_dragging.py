import re
from unittest.mock import Mock

from minproc import Instance, Task, sample
from minproc.explain.terms import Terms
from minproc.player.draggable import draggable_tasks
from minproc.ui import components
from minproc.ui.state import links
from minproc.ui.state.visitor import from_link
from minproc.ui.views.dragging import move_tasks
from tests.ui.test_pages import open_page, text


def test_a_drag_keeps_the_deadline_from_settings_and_can_be_undone():
    visitor = from_link({"sample": "nightly-build", "deadline": "70"})
    before = visitor.instance
    move_tasks(visitor, [[0, "duration", before.durations[0] + 1]])
    assert (visitor.instance.work, visitor.instance.horizon, visitor["deadline"]) == (before.work + 1, 70, "70")
    assert visitor.loaded.instance.deadline is None
    visitor.undo()
    assert visitor.instance == before


def test_a_drag_on_the_windows_version_changes_what_is_on_screen():
    visitor = from_link({"sample": "nightly-build", "windows": "1"})
    before = visitor.instance
    move_tasks(visitor, [[0, "duration", 1]])
    assert (visitor.instance.durations[0], visitor.instance.tasks[1:]) == (1, before.tasks[1:])


def test_changes_that_leave_a_task_no_time_are_refused_with_the_reason():
    visitor = from_link({"sample": "waiting-saves-a-processor"})
    move_tasks(visitor, [[1, "release", 7], [1, "deadline", 6]])
    assert (visitor.instance, visitor.history) == (sample(), [])
    assert "'B'" in visitor.notice


def test_handles_stand_at_the_tasks_times_and_say_them_as_the_user_would():
    instance = sample("clinic-day")
    chart = draggable_tasks(Terms(instance))
    labels = {scale: dict(stops) for scale, stops in chart["scales"].items()}
    for handle in chart["handles"]:
        value = getattr(instance.tasks[handle["row"]], handle["kind"])
        clock = f"{8 + value // 60:02}:{value % 60:02}"
        assert handle["value"] == value
        assert labels[handle["scale"]][value] == (f"{value} min" if handle["kind"] == "duration" else clock)


def test_only_a_drag_that_leaves_an_interval_moves_it(monkeypatch):
    monkeypatch.setattr(components, "draggable", draggable := Mock())
    app = open_page("instance", sample="crowded-interval", show="bound")
    move = draggable.call_args.args[-1]
    for start, end in [(0, 9), (3, 3), (-1, 4), (0.5, 4), (2, "9")]:
        move([[0, "start", start], [0, "end", end]])
        assert (app.session_state["visitor"]["from"], app.session_state["visitor"]["to"]) == (0, 9)


def test_tasks_that_take_no_time_have_no_interval_to_drag():
    app = open_page("instance", **links.from_instance(Instance([Task("A", 0)])).link, show="bound")
    assert (len(app.markdown), "Drag" in text(app.caption)) == (1, False)


def test_a_chosen_interval_is_told_with_the_least_work_of_any_placement():
    tasks = sample("crowded-interval").tasks
    for start, end in [(5, 8), (0, 21), (3, 12), (13, 14)]:
        app = open_page("instance", sample="crowded-interval", show="bound", **{"from": str(start), "to": str(end)})
        work = sum(
            min(
                max(0, min(end, first + task.duration) - max(start, first))
                for first in range(task.release, task.deadline - task.duration + 1)
            )
            for task in tasks
        )
        said = re.search(rf"Between {start} and {end} (.*?)\.", text(app.markdown))[1]
        if work:
            assert re.match(rf"the tasks must do {work} units? of work.* at least {-(-work // (end - start))}\b", said)
        else:
            assert said == "no task has to work, so this proves nothing"

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from minproc.formats import from_networkx, from_pandas, from_text_frame, to_text_frame
from minproc.formats.options import COLUMNS
from minproc.model import InputError, Task
from tests.formats.helpers import instance, places

CLINIC = instance("task,duration (h),release,deadline\nA,0.5,08:00,09:00\nB,1,08:30,\n", "day.csv").with_deadline(4)


def edited(row, column, value):
    frame = to_text_frame(CLINIC)
    frame.loc[row, column] = value
    return from_text_frame(frame, CLINIC)


def test_a_frame_may_hold_numbers_gaps_and_lists():
    frame = pd.DataFrame(
        {
            "Job": [1, 2, 3],
            "p": [0.1 + 0.2, 1.25, 2],
            "due": [np.nan, 9, None],
            "deps": [None, 1.0, np.array([1, 2])],
        }
    )
    assert from_pandas(frame).tasks == (
        Task("1", 30),
        Task("2", 125, 0, 900, ("1",)),
        Task("3", 200, predecessors=("1", "2")),
    )


def test_a_frame_may_hold_timestamps_and_have_its_names_as_the_index():
    times = pd.to_datetime(["2026-03-02 08:00", "2026-03-02 09:00"]).tz_localize("UTC")
    frame = pd.DataFrame({"duration": pd.to_timedelta([30, 90], "min"), "release": times}, index=["A", "B"])
    assert from_pandas(frame).tasks == (Task("A", 30), Task("B", 90, 60))


def test_a_frame_takes_options():
    frame = pd.DataFrame([["A", 2]])
    found = from_pandas(frame, columns={"task": 1, "duration": 2}, unit="h", name="plan")
    assert (found.tasks, found.scale.unit, found.name) == ((Task("A", 2),), "h", "plan")


def test_the_editor_shows_five_columns_of_text():
    frame = to_text_frame(CLINIC)
    assert tuple(frame.columns) == COLUMNS
    assert frame.to_numpy().tolist() == [["A", "0.5", "08:00", "09:00", ""], ["B", "1", "08:30", "", ""]]


def test_an_edit_keeps_the_name_unit_clock_and_overall_deadline():
    found = edited(0, "release", "08:30")
    assert (found.name, found.scale, found.deadline) == ("day", CLINIC.scale, CLINIC.deadline)
    assert edited(1, "duration", "1:30").durations == edited(1, "duration", "1,5").durations == (5, 15)


@pytest.mark.parametrize("release", ["07:00", "07:40"])
def test_an_earlier_release_leaves_the_overall_deadline_at_its_clock_time(release):
    found = edited(1, "release", release)
    assert (found.scale.moment(0), found.scale.moment(found.deadline)) == (release, "12:00")


def test_the_editor_allows_empty_rows_and_counts_them_in_faults():
    frame = to_text_frame(CLINIC)
    frame.loc[7] = [None, np.nan, "", None, None]
    assert from_text_frame(frame, CLINIC) == CLINIC
    frame.loc[9] = ["Total", "soon", None, None, None]
    with pytest.raises(InputError) as caught:
        from_text_frame(frame, CLINIC)
    assert places(caught.value) == ["row 4"]


def test_the_editor_takes_every_row_for_a_task():
    frame = to_text_frame(CLINIC)
    frame.loc[2] = ["Total", "1.5", None, None, None]
    assert from_text_frame(frame, CLINIC).names == ("A", "B", "Total")


def test_a_graph_may_name_its_own_attributes():
    graph = nx.DiGraph([(1, 2)])
    nx.set_node_attributes(graph, {1: 1.5, 2: np.int64(2)}, "effort")
    assert from_networkx(graph, duration="effort").tasks == (Task("1", 15), Task("2", 20, predecessors="1"))
    with pytest.raises(InputError, match="'effort'"):
        from_networkx(graph)
    with pytest.raises(InputError, match="undirected"):
        from_networkx(graph.to_undirected(), duration="effort")

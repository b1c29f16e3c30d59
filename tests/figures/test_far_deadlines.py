"""A deadline that stands for "none" leaves every picture on the time that is used."""

from dataclasses import replace
from datetime import datetime

import pytest

from minproc import Instance, Task, TimeScale, read, solve, trace
from minproc.algorithms.partial import Placement
from minproc.documents.report import report_page
from minproc.explain.terms import Terms
from minproc.figures import crowded_interval, gantt, time_windows
from minproc.figures.staircase import staircase
from minproc.lessons.pictures import partial_chart
from minproc.player import comparison_payload, offline_page, search_payload
from minproc.studies.comparison import compare
from minproc.studies.recommendation import recommend

NO_DEADLINE = """task,duration (h),release,deadline
A,2,2026-03-02 08:00,2026-03-02 12:00
B,2,2026-03-02 08:00,9999-12-31
"""
DAYS = TimeScale(unit="d", origin=datetime(2026, 3, 2), dated=True)
CLASH = Task("A", 3, 0, 3), Task("B", 3, 0, 4)
FAR = {
    "a number": Instance((*CLASH, Task("C", 2, 0, 10**14))),
    "the last day": Instance((*CLASH, Task("C", 2, 0, DAYS.last_tick)), scale=DAYS),
    "overall": Instance((Task("A", 3), Task("B", 3), Task("C", 2)), DAYS.last_tick, DAYS),
}


def ticks(value, instance):
    if instance.scale.origin is None:
        return value
    return (datetime.fromisoformat(value) - instance.scale.origin) / (instance.scale.clock(1) - instance.scale.origin)


@pytest.mark.parametrize("name", FAR)
def test_every_picture_and_page_is_drawn_on_the_time_that_is_used(name):
    instance = FAR[name]
    terms, recommendation = Terms(instance), recommend(instance, 3600)
    charts = [
        gantt(recommendation.schedule),
        time_windows(instance),
        crowded_interval(instance),
        partial_chart(terms, 2, []),
    ]
    shows = [
        search_payload(trace(instance, 2), terms),
        comparison_payload(compare(instance, ["spels-iit", "best"]), terms),
    ]
    ends = [chart.layout.xaxis.range[1] for chart in charts]
    ends += [show.unpacked()["frame"]["layout"]["xaxis"]["range"][1] for show in shows]
    assert all(5 <= ticks(end, instance) < 12 for end in ends)
    assert all("Far-off" in chart.layout.xaxis.title.text for chart in charts)
    tick = 1 if instance.scale.origin is None else 86_400_000
    assert max(length or 0 for part in charts[1].data for length in part.x) < 24 * tick
    assert recommendation.trade_off.points[-1].processors == 1
    assert ", 0% of" not in report_page(recommendation, terms)
    assert all(offline_page(show, terms) for show in shows)


def test_sums_leave_out_the_time_until_a_far_deadline(tmp_path):
    (tmp_path / "tasks.csv").write_text(NO_DEADLINE)
    instance = read(tmp_path / "tasks.csv")
    assert "P1, busy 100% of the time" in report_page(recommend(instance), Terms(instance))


@pytest.mark.parametrize(("own", "overall", "end"), [(9, 40, 40), (9, 41, 9), (40, 99, 40), (41, 99, 9)])
def test_deadlines_within_ten_times_the_time_used_stay_in_view(own, overall, end):
    instance = Instance((Task("A", 2, 0, 9), Task("B", 2, 0, own)), overall)
    assert gantt(solve(instance).schedule).layout.xaxis.range[1] == pytest.approx(end, rel=0.02)


def test_a_partial_schedules_axis_has_room_for_all_the_work_and_for_a_long_wait():
    instance = Instance([Task("A", 2, 6), *(Task(name, 2) for name in "BCD")], 10**6)
    wasteful = [Placement(task, 0, 6 + 2 * task, 0) for task in range(4)]
    ends = [partial_chart(Terms(instance), 2, path).layout.xaxis.range[1] for path in ([], wasteful[:1], wasteful)]
    assert ends == pytest.approx([8 + 4, 8 + 4, 14], rel=0.02)


@pytest.mark.parametrize("origin", [datetime(1, 1, 1), datetime(9999, 12, 31, 17, 59)])
def test_an_axis_stops_at_either_end_of_the_calendar(origin):
    instance = Instance(CLASH, scale=replace(DAYS, unit="h", origin=origin))
    for chart in (gantt(solve(instance).schedule), staircase(recommend(instance).trade_off, Terms(instance))):
        assert chart.layout.xaxis.range[0] < chart.layout.xaxis.range[1]
    alone = replace(instance, tasks=(Task("A", 6),))
    assert gantt(solve(alone).schedule).layout.xaxis.range[1][:4] == f"{origin.year:04d}"

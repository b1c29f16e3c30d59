import html
import json
from itertools import pairwise

import pytest

from minproc import Instance, Task, generate, sample, solve, trace
from minproc.documents.report import report_page
from minproc.explain.terms import Terms, Words
from minproc.figures import crowded_interval, dag, gantt, time_windows
from minproc.figures.graph_layout import lay_out
from minproc.figures.staircase import lower_staircase, staircase
from minproc.instances.generators import GRAPHS
from minproc.player import comparison_payload, offline_page, search_payload
from minproc.studies.comparison import compare
from minproc.studies.recommendation import recommend
from minproc.studies.tradeoff import Point, TradeOff
from tests.support.instances import AWKWARD_NAMES, awkward_instance, small_instance


def bars(figure, name):
    (found,) = [part for part in figure.data if part.name and part.name.startswith(name)]
    return [(start, start + length) for start, length in zip(found.base, found.x, strict=True) if length is not None]


def test_a_gantt_chart_shows_the_schedule_and_only_its_inserted_idle_time():
    schedule = solve(sample(), "mpels-iit").schedule
    chart = gantt(schedule)
    assert bars(chart, "Task") == list(zip(schedule.starts, schedule.ends, strict=True))
    assert bars(chart, "Inserted") == [(6, 7)]
    assert [part.name for part in chart.data if part.showlegend] == ["Inserted idle time"]
    assert not gantt(solve(sample(), "mpels-nd").schedule).layout.showlegend


def test_clock_times_are_on_the_axis():
    chart = gantt(solve(sample("clinic-day")).schedule)
    (tasks,) = [part for part in chart.data if part.name == "Task"]
    assert (chart.layout.xaxis.type, tasks.base[0][11:16], tasks.x[0]) == ("date", "08:00", 45 * 60_000)


def test_a_window_is_one_box_with_its_task_at_the_earliest():
    chart = time_windows(Instance((Task("A", 4, 1, 7), Task("B", 1, 2, 7))))
    assert (bars(chart, "Window"), bars(chart, "Task")) == ([(1, 7), (2, 7)], [(1, 5), (2, 3)])


def test_the_bounds_picture_adds_up_to_the_forced_work():
    chart = crowded_interval(sample("crowded-interval"))
    assert sum(end - start for start, end in bars(chart, "Work")) == 19
    assert (chart.data[-1].y, chart.layout.shapes[0].x0, chart.layout.shapes[0].x1) == ((18, 19, 27), 4, 13)


@pytest.mark.parametrize("size", [2, 12, 120])
@pytest.mark.parametrize("family", GRAPHS)
def test_arcs_run_left_to_right_and_no_two_tasks_share_a_place(family, size):
    instance = generate(family, size, seed=1)
    placed = lay_out(instance)
    assert len(set(placed.points)) == size
    assert all(one[0] < other[0] for route in placed.routes.values() for one, other in pairwise(route))
    assert len(dag(instance, selected=0, implied=True).data[-1].y) == size


def test_implied_arcs_are_hidden_until_asked_for():
    names = [[part.name for part in dag(sample("nightly-build"), implied=implied).data] for implied in (False, True)]
    assert set(names[1]) - set(names[0]) == {"Implied by other arcs"}


def test_large_instances_are_summarised():
    instance = generate("layered", 3000, density=0.05)
    assert not lay_out(instance).routes
    assert 300 <= len(time_windows(instance).data[0].y) <= 600
    assert {part.type for part in gantt(solve(instance, "mpels-nd").schedule).data} == {"scatter"}


def test_odd_instances_can_all_be_drawn():
    for instance in [Instance((Task("A", 0),)), Instance((Task("A", 1),)), *map(small_instance, range(8))]:
        terms, recommendation = Terms(instance), recommend(instance)
        figures = [
            dag(instance),
            time_windows(instance),
            crowded_interval(instance),
            gantt(recommendation.schedule),
            staircase(recommendation.trade_off, terms),
        ]
        assert all(json.loads(figure.to_json())["data"] for figure in figures)
        assert search_payload(trace(instance, 1), terms).steps
        assert comparison_payload(compare(instance, ["mpels-nd", "spels-iit", "best"], restart=True), terms).steps


def test_the_lower_staircase_claims_only_what_is_proven():
    points = (Point(9, 10, 10, None), Point(8, 12, 10, None), Point(4, 30, 25, None), Point(1, 90, 90, None))
    assert lower_staircase(TradeOff("deadline", points, 7), 99) == [(10, 7), (10, 5), (25, 2), (90, 1), (99, 1)]


def test_names_cannot_become_markup_in_a_chart():
    instance = awkward_instance()
    for figure in (gantt(solve(instance).schedule), time_windows(instance), crowded_interval(instance), dag(instance)):
        tips = " ".join(tip for part in figure.data for tip in getattr(part, "hovertext", None) or ())
        assert all(name in html.unescape(tips) for name in AWKWARD_NAMES)
        assert not any(markup in tips for markup in ("<b>x", "</script>", "$", "%{"))


def test_names_cannot_become_markup_in_an_exported_page():
    terms = Terms(awkward_instance(), Words("<u>crews</u>"))
    for page in (
        report_page(recommend(terms.instance), terms),
        offline_page(search_payload(trace(terms.instance, 2), terms), terms),
    ):
        body = page[page.rindex("</head>") :]
        assert body.count("</script>") == body.count("<script")
        assert not any(markup in body for markup in ("<b>x", "<i>plan", "<u>"))

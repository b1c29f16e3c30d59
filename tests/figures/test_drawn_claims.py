"""Pictures that say what is proven, against brute force."""

import re
from bisect import bisect_right
from dataclasses import replace
from itertools import product

import pandas as pd
import pytest

from minproc import Instance, Task, Words, sample, trace
from minproc.algorithms.result import Probe
from minproc.algorithms.search import PAPER_RULES
from minproc.algorithms.search.savings import Effort, rule_savings
from minproc.explain.terms import Terms
from minproc.figures.advantage import price_map
from minproc.figures.bisection import bisection_html
from minproc.figures.number_line import counts_html
from minproc.figures.savings import savings_chart
from minproc.figures.staircase import staircase
from minproc.runtime.control import Control
from minproc.studies.comparison import ComparisonSummary
from minproc.studies.tradeoff import Point, TradeOff, trade_off
from tests.support.counts import made_up_counts
from tests.support.instances import fewest_processors, small_instance
from tests.support.replay import crowded_instance

STAIRS = [
    Instance([Task(name, duration) for name, duration in zip("ABCDE", (4, 3, 3, 2, 2), strict=True)]),
    Instance([Task("A", 0)]),
    *map(small_instance, range(6)),
]


def needed_at(time, axis, instance):
    moved = instance.postponed(time) if axis == "delay" else replace(instance, deadline=time)
    return fewest_processors(moved) if instance.work else 0


def height(line, time):
    return line.y[bisect_right(line.x, time) - 1]


def less_proven(stairs):
    """The staircase, and as it would be with a weaker proof of its first count or of one point's time."""
    yield stairs, set()
    first, *others = stairs.points
    if first.processors > 1:
        yield replace(stairs, least_processors=first.processors - 1), set()
    for index, point in enumerate(others, 1):
        if point.bound > stairs.points[index - 1].bound:
            points = (*stairs.points[:index], point._replace(bound=point.bound - 1), *stairs.points[index + 1 :])
            yield replace(stairs, points=points), {point.processors}


@pytest.mark.parametrize("instance", STAIRS)
def test_the_staircase_brackets_the_optimum_and_marks_only_what_is_proven(instance):
    proven = trade_off(instance, Control())
    times = range(proven.points[0].time, proven.points[-1].time + 1)
    needed = {time: needed_at(time, proven.axis, instance) for time in times}
    counts = [point.processors for point in proven.points]
    soonest = {count: next(time for time in times if needed[time] <= count) for count in counts}
    for stairs, still_open in less_proven(proven):
        chart = staircase(stairs, Terms(instance), selected=counts[-1])
        drawn = {part.name: part for part in chart.data}
        enough, lower = drawn["Enough"], drawn["Lower bound"]
        assert all(height(lower, time) <= needed[time] == height(enough, time) for time in times)
        assert (list(enough.x), list(lower.x)) == (sorted(enough.x), sorted(lower.x))
        assert enough.y[-1] == lower.y[-1] == counts[-1]
        for name, marked in (
            ("Proven soonest", set(counts) - still_open),
            ("Sooner may do", still_open),
            ("Shown", counts[-1:]),
        ):
            assert dict(zip(drawn[name].y, drawn[name].x, strict=True)) == {count: soonest[count] for count in marked}
        ruled_out = [point for point in stairs.points if point.bound > times[0]]
        assert all(height(lower, point.bound - 1) > point.processors for point in ruled_out)
        assert lower.visible == chart.layout.showlegend == (stairs is not proven)
        across, up = chart.layout.xaxis, chart.layout.yaxis
        assert across.range[0] < times[0] <= times[-1] < across.range[1]
        assert up.range[0] <= counts[-1] <= counts[0] < up.range[1]
        assert across.title.text == ("Every deadline later by" if instance.has_deadlines else "Deadline")


@pytest.mark.parametrize(("deadline", "kind"), [(None, "date"), (5, "linear")])
def test_a_deadline_is_a_time_of_day_and_a_delay_is_not(deadline, kind):
    instance = Instance([Task("A", 2, deadline=deadline)], scale=sample("clinic-day").scale)
    assert staircase(trade_off(instance, Control()), Terms(instance)).layout.xaxis.type == kind


def test_only_a_near_view_leaves_points_out():
    points = tuple(Point(count, time, time, None) for count, time in ((20, 10), (19, 11), (1, 90)))
    stairs, terms = TradeOff("deadline", points, 20), Terms(Instance([Task("A", 10)]))
    whole, near = (staircase(stairs, terms, near=near).layout for near in (False, True))
    assert 11 < near.xaxis.range[1] < 90 < whole.xaxis.range[1]
    assert whole.yaxis.range[0] < 1 < 20 < whole.yaxis.range[1]


def test_a_staircase_that_was_stopped_rules_nothing_out_beyond_its_last_bound():
    stairs = TradeOff("deadline", (Point(5, 10, 10, None), Point(4, 14, 12, None)), 5)
    (lower,) = staircase(stairs, Terms(Instance([Task("A", 10)]))).select_traces({"name": "Lower bound"})
    assert [height(lower, time) for time in (11, 12, 14)] == [5, 1, 1]


def test_the_number_line_shows_the_lower_bound_only_while_it_is_below_what_is_proven():
    def stops(bound, optimum):
        line = counts_html(ComparisonSummary(bound, made_up_counts(optimum), ()), Terms(sample()))
        return re.findall(r"<b>(.*?)</b>", line)

    assert (stops(3, (3, 5)), stops(3, (4, 5))) == (["3 to 5"], ["3", "4 to 5"])


def test_the_map_of_prices_colours_and_counts_only_what_is_proven():
    rows = [(0, 0, 0), (0, 0, 0), (1, 0, 2), (1, 3, 3), (2, 4, 4)]
    prices = pd.DataFrame(rows, columns=["slack_band", "low", "high"]).assign(spread_band=0)
    colours, cells = price_map(prices, Words()).data
    assert [row[0] for row in colours.z[:3]] == [0, 1.5, 4]
    assert (colours.zmin, colours.zmax) == (0, 4)
    counted = [label.split("<br>")[1] for label in cells.text]
    assert counted == ["needed on 0 of 2", "needed on 1 of 2, 1 open", "needed on 1 of 1"]


@pytest.mark.parametrize("instance", [sample("every-rule-fires"), *map(crowded_instance, range(4))])
def test_a_rules_saving_is_that_of_the_whole_searches_or_a_bound_on_it(instance):
    def placed(rules):
        return trace(instance, 2, without=PAPER_RULES - rules, extra=rules - PAPER_RULES).placed_nodes

    for rules, limit in product((PAPER_RULES, PAPER_RULES - {"lemma-5"}), (3, 12, 10_000)):
        efforts = rule_savings(instance, 2, rules, limit, Control())
        (bars,) = savings_chart(efforts).data
        for effort, text in zip(efforts[1:], bars.text[1:], strict=True):
            on, off = placed(rules | {effort.rule}), placed(rules - {effort.rule})
            claim = text.split(": ")[1]
            if not effort.unfinished and not efforts[0].unfinished:
                assert claim == (f"the rule saves {off - on}" if off >= on else f"the rule costs {on - off} more")
            elif claim != "its saving is unknown":
                assert 0 < int(claim.removeprefix("the rule saves at least ")) <= off - on


def test_a_saving_is_known_only_as_far_as_both_searches_are_finished():
    def claim(on, on_unfinished, off, off_unfinished):
        efforts = [Effort(None, False, on, on_unfinished), Effort("lemma-3", False, off, off_unfinished)]
        return savings_chart(efforts).data[0].text[1].split(": ")[1]

    assert claim(8, False, 9, True) == "the rule saves at least 1"
    assert claim(9, False, 8, False) == "the rule costs 1 more"
    assert {claim(9, False, 9, True), claim(5, True, 9, False), claim(5, True, 9, True)} == {"its saving is unknown"}


def test_the_bisections_line_says_of_each_count_only_what_its_probe_found():
    def stops(heuristic, probes, chosen=None):
        made = [Probe(count, 9, outcome, 1) for count, outcome in probes]
        line = bisection_html(3, heuristic, made, Terms(sample()), chosen)
        pressed = re.findall(r'data-count="(\d+)" aria-pressed="true"', line)
        assert pressed == ([str(chosen)] if chosen else [])
        assert ("<button" in line) == bool(chosen)
        return [" ".join(stop).strip() for stop in re.findall(r"<b>(.*?)</b> <small>(.*?)</small>", line)]

    assert stops(3, []) == ["3 ✓ lower bound<br>MPELS/IIT&#x27;s count"]
    assert stops(7, [], chosen=3) == ["3 lower bound", "4", "5", "6", "7 ✓ MPELS/IIT&#x27;s count"]
    assert stops(8, []) == ["3 lower bound", "…", "8 ✓ MPELS/IIT&#x27;s count"]
    assert stops(12, [(7, "feasible"), (5, "infeasible"), (6, "unknown")], chosen=2) == [
        "2",
        "3 lower bound",
        "4",
        "5 ✗ probe 2: too few",
        "6 ? probe 3: stopped",
        "7 ✓ probe 1: enough",
        "…",
        "12 ✓ MPELS/IIT&#x27;s count",
    ]

"""The questions that follow the answer: why not fewer, more time, outside help, and one's own plan."""

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.algorithms.bounds.interval import Bound
from minproc.explain import recommendations
from minproc.explain import why as why_text
from minproc.explain.proofs import proof_sentence
from minproc.explain.terms import capital
from minproc.explain.tradeoffs import one_fewer_sentence, point_sentence
from minproc.figures.bound import interval_on_page
from minproc.figures.schedules import plan_chart
from minproc.figures.staircase import crowded_points, staircase
from minproc.figures.why import clash_windows, hand_off_gantt
from minproc.formats.exports import csv_bytes
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.studies.crowding import crowding
from minproc.studies.recommendation import Recommendation
from minproc.studies.why import FEW_TASKS, WhyNot, why_not
from minproc.ui import components, layout, navigation, widgets
from minproc.ui.background import proven, runner
from minproc.ui.state.settings import SETTINGS
from minproc.ui.state.visitor import Visitor, bound_to
from minproc.ui.views import own_plan
from minproc.ui.widgets import as_typed

_MAX_LISTED = 30
_TASKS_FOR_FULL_TIME = 300
_MAX_CHART_PIXELS = 440
_ROW_PIXELS, _AXIS_PIXELS = 44, 64


def follow_ups(recommendation: Recommendation, visitor: Visitor) -> WhyNot | None:
    """The tabs under the plan. Returns what is known of the count that the visitor asks about, for the report."""
    needed, fewer = recommendation.schedule.processors, _count_in_question(recommendation, visitor)
    has_fewer = needed > 1 or visitor["fewer"] is not None  # a manager who needs one has not asked about none
    titles = {"why": f"Why not {fewer:,}?", "time": "With more time", "help": "With outside help"} if has_fewer else {}
    tabs = _tabs(titles | {"check": "Check my own plan"}, visitor)
    options = tabs.options()
    if needed:
        options.number_input("Ask about another number", 0, needed - 1, **bound_to("fewer", fewer))
    about = "More time may improve or prove what is not proven."
    options.number_input("Seconds to search", 1, budgets.MAX_ON_PAGE, step=5, help=about, **bound_to("seconds"))

    with st.container(gap="xsmall"):
        if tabs.chosen == "check":
            own_plan.check(visitor, recommendation.counts.optimum.range)
        elif tabs.chosen == "time":
            _more_time(recommendation, visitor, options)
    if not has_fewer:
        return None
    why = _why_not(fewer, recommendation, visitor)
    if tabs.chosen == "why":
        _clash(why, recommendation, visitor)
        options.caption(as_typed(f"The proof in full: {recommendations.proof(recommendation, visitor.terms)}"))
    elif tabs.chosen == "help":
        _outside_help(why, visitor)
    return why


def _count_in_question(recommendation: Recommendation, visitor: Visitor) -> int:
    """The visitor's count, or else the chosen point's, or else one fewer. A choice that does not fit is dropped."""
    needed = recommendation.schedule.processors
    if visitor["point"] not in [point.processors for point in recommendation.trade_off.points]:
        visitor["point"] = None
    if (visitor["fewer"] or 0) >= needed:
        visitor["fewer"] = None
    if visitor["fewer"] is not None:
        return int(visitor["fewer"])
    return min(visitor["point"] or needed, needed - 1)


def _tabs(titles: dict[str, str], visitor: Visitor) -> layout.Tabs:
    if visitor["ask"] not in titles:
        visitor["ask"] = None
    links_to_a_point = visitor["fewer"] is None and (visitor["point"] is not None or visitor["whole"])
    return layout.Tabs("ask", titles, "time" if links_to_a_point and "time" in titles else next(iter(titles)))


def _why_not(count: int, recommendation: Recommendation, visitor: Visitor) -> WhyNot:
    instance, asked = visitor.instance, visitor["seconds"]
    seconds = asked if asked > SETTINGS["seconds"].default else _first_look(len(instance))
    # Only whether the count is ruled out goes into the job, so that visitors who know more still share it.
    bound = count + 1 if count < recommendation.counts.optimum.lower else 0
    quick = is_small(len(instance))
    why = runner.compute("Finding the tasks to blame", why_not, instance, count, bound, seconds, quick=quick)
    if proven.add(instance, *why.findings).optimum.upper < recommendation.schedule.processors:
        runner.draw_again()  # this search has found a better plan than the one above
    return why


def _first_look(tasks: int) -> float | None:
    """Seconds, or None for the usual. A class shares the workers, and middling instances settle soon or seldom."""
    if not FEW_TASKS < tasks < _TASKS_FOR_FULL_TIME:
        return None
    return max(budgets.WHY_MIN_ON_PAGE, budgets.WHY_MANY_TASKS * (tasks / _TASKS_FOR_FULL_TIME) ** 2)


def _words_and_picture() -> list[DeltaGenerator]:
    return [column.container(gap="xsmall") for column in st.columns([2, 3], gap="medium")]


def _fitted(chart: go.Figure, rows: int) -> go.Figure:
    return chart.update_layout(height=min(_MAX_CHART_PIXELS, _AXIS_PIXELS + _ROW_PIXELS * max(rows, 2)))


def _clash(why: WhyNot, recommendation: Recommendation, visitor: Visitor) -> None:
    terms, proof = visitor.terms, recommendation.counts.optimum.proof
    words, picture = _words_and_picture()
    # Where no picture explains the clash, one crowded stretch of all the tasks may still explain the answer.
    by_interval = not crowding(why) and proof.kind in ("interval", "total-work") and proof.bound > why.processors > 0
    small_print = f"{why_text.clash_windows_sentence(why, terms)} {why_text.clash_standing(why)}".strip()
    with words:
        if by_interval:
            widgets.say("", "There is more work than time.")
            widgets.say(proof_sentence(proof, terms))
            widgets.note(f"{why_text.clash_sentence(why, terms)} {small_print}")
        else:
            widgets.say("", why_text.clash_sentence(why, terms))
            widgets.say(why_text.clash_reason(why, terms))
            widgets.note(small_print)
        with st.container(horizontal=True):
            if why.processors and st.button("Step through the search →", type="tertiary"):
                navigation.go_to("search", processors=why.processors, mode="watch")
            _search_longer(why, visitor)
    with picture:
        if by_interval:
            start, end = (proof.start, proof.end) if proof.kind == "interval" else (0, proof.horizon)
            chart = _fitted(interval_on_page(terms, Bound(0, proof.bound, start, end, proof.work)), len(terms.instance))
            components.chart(chart, "crowded", "The work that must be done in the shaded time")
        elif why.clash:
            chart = _fitted(clash_windows(why, terms), len(why.clash.tasks))
            components.chart(chart, "clash", "The tasks that clash, in their time windows")


def _search_longer(why: WhyNot, visitor: Visitor) -> None:
    asked = visitor["seconds"]
    if not why.settled and runner.is_final() and asked < budgets.MAX_ON_PAGE:
        longer = min(budgets.MAX_ON_PAGE, max(2 * asked, budgets.WHY_LONGER_ON_PAGE))
        st.button(f"Search for {longer} s", type="tertiary", on_click=lambda: visitor.settings.update(seconds=longer))


def _outside_help(why: WhyNot, visitor: Visitor) -> None:
    terms = visitor.terms
    words, picture = _words_and_picture()
    with words:
        widgets.say("", why_text.hand_off_sentence(why, terms) or why_text.clash_sentence(why, terms))
        names = why_text.names_sentence(why.hand_off, terms, _MAX_LISTED)
        widgets.say(f"{why_text.outside_help_sentence(why, terms)} {names}")
        widgets.note(why_text.hand_off_standing(why))
        _search_longer(why, visitor)
    with picture:
        chart = _fitted(hand_off_gantt(why, terms), why.schedule.processors + 1)
        components.chart(chart, "outside-help", f"The plan with {terms.count(why.processors)} and outside help")
    rows = why.to_dict()["schedule"]
    table = [rows[0], *(row.values() for row in rows)]
    layout.export("The plan with outside help, as CSV", "-hand-off.csv", lambda: csv_bytes(table))


def _more_time(recommendation: Recommendation, visitor: Visitor, options: DeltaGenerator) -> None:
    terms, stairs = visitor.terms, recommendation.trade_off
    points = {point.processors: point for point in stairs.points}
    now = stairs.current(terms.instance).processors
    usual = max((count for count in points if count < now), default=now)
    point = points[usual if visitor["point"] is None else visitor["point"]]
    is_crowded = any(found.processors == point.processors for found in crowded_points(stairs, terms))
    near = is_crowded and not visitor["whole"]
    visitor["ask"] = "time"  # so that choosing a point does not depend on a default

    options.selectbox("Show the plan with", points, format_func=terms.count, **bound_to("point", usual))
    if is_crowded:
        options.toggle("Show every number in the chart", **bound_to("whole"))
    left, right = _words_and_picture()
    with left:
        has_no_fewer = point.processors == usual == now
        lead = one_fewer_sentence(stairs, terms) if has_no_fewer else point_sentence(stairs, point, terms)
        widgets.say("Click another point to see its plan.", lead)
        chart = staircase(stairs, terms, point.processors, near).update_layout(height=220)
        about = f"{capital(terms.many)} against time"
        components.chart(chart, "trade-off", about, clicked=lambda count: visitor.settings.update(point=count))
    label = f"The plan with {terms.count(point.processors)}"
    with right:
        plan = _fitted(plan_chart(point.schedule, terms), point.schedule.processors + 1)
        components.chart(plan, "plan-with-more-time", f"{label} and more time")
    if point.processors != now:
        layout.export_schedule(point.schedule, label)

"""The Trade-off page's schedule, and its lower half: which tasks are to blame, and what it would take."""

import plotly.graph_objects as go
import streamlit as st

from minproc.explain import why as told
from minproc.explain.terms import Terms
from minproc.figures import gantt
from minproc.figures.scrolling import SCROLLED_ROWS, tall_clash, tall_gantt, tall_hand_off
from minproc.figures.why import clash_windows, hand_off_gantt
from minproc.formats.exports import csv_bytes
from minproc.model import Schedule
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.studies.recommendation import Recommendation
from minproc.studies.why import FEW_TASKS, WhyNot, why_not
from minproc.ui import widgets
from minproc.ui.background import proven, runner
from minproc.ui.state.settings import SETTINGS
from minproc.ui.state.visitor import Visitor, bound_to
from minproc.ui.widgets import as_typed

_MOST_PIXELS = 400
_MOST_LISTED = 30
_TASKS_FOR_FULL_TIME = 300


def chosen_schedule(schedule: Schedule, terms: Terms) -> None:
    tall = schedule.processors in SCROLLED_ROWS
    chart = tall_gantt(schedule, terms) if tall else gantt(schedule, terms.words)
    _chart(chart, "schedule", "The chosen point's schedule", tall)


def _chart(chart: go.Figure, name: str, alt: str, tall: bool, from_the_end: bool = False) -> None:
    if tall:
        with st.container(height=_MOST_PIXELS + 40, autoscroll=from_the_end):
            widgets.chart(chart, name, alt)
    else:
        widgets.chart(chart.update_layout(height=min(_MOST_PIXELS, chart.layout.height + 30)), name, alt)


def why_not_fewer(recommendation: Recommendation, chosen: int, visitor: Visitor) -> WhyNot | None:
    """Answer for the visitor's count, or else for the `chosen` point if that is too few, or else for one fewer."""
    terms, needed = visitor.terms, recommendation.schedule.processors
    if not needed:
        return None
    if visitor["fewer"] is not None and visitor["fewer"] >= needed:
        visitor["fewer"] = None
    usual = min(chosen, needed - 1)
    count = usual if visitor["fewer"] is None else visitor["fewer"]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header(as_typed(f"Why not {terms.count(count)}?"), anchor="why")
        st.number_input("Ask about another number", 0, needed - 1, width=200, **bound_to("fewer", usual))
    asked = visitor["seconds"]
    seconds = asked if asked > SETTINGS["seconds"].default else _first_look(len(terms.instance))
    small = is_small(len(terms.instance))
    # Only whether the count is ruled out goes into the job, so that visitors who know more still share it.
    arguments = terms.instance, count, count + 1 if count < recommendation.counts.optimum.lower else 0, seconds
    why = runner.compute("Finding the tasks to blame", why_not, *arguments, quick=small)
    proven.add(terms.instance, *why.findings)
    left, right = st.columns([5, 6], gap="medium")
    with left:
        outdone = told.outdone_sentence(why, recommendation.trade_off, terms)
        _lead(told.clash_sentence(why, terms), outdone, told.clash_reason(why, terms), told.clash_standing(why))
        if not why.settled and runner.is_final() and asked < budgets.MAX_ON_PAGE:
            longer = min(budgets.MAX_ON_PAGE, max(2 * asked, budgets.WHY_LONGER_ON_PAGE))
            st.button(f"Search for {longer} s", on_click=lambda: visitor.settings.update(seconds=longer))
        if why.clash:
            tall = len(why.clash.tasks) >= SCROLLED_ROWS.start
            chart = tall_clash(why, terms) if tall else clash_windows(why, terms)
            _chart(chart, "clash", "The tasks that clash, in their time windows", tall)
    with right:
        _what_it_would_take(why, recommendation, terms)
    return why


def _first_look(tasks: int) -> float | None:
    """Seconds, or None for the usual. A class shares the workers, and middling instances settle soon or seldom."""
    if not FEW_TASKS < tasks < _TASKS_FOR_FULL_TIME:
        return None
    return max(budgets.WHY_MIN_ON_PAGE, budgets.WHY_MANY_TASKS * (tasks / _TASKS_FOR_FULL_TIME) ** 2)


def _lead(answer: str, *more: str) -> None:
    st.markdown(f"**{as_typed(answer)}** {as_typed(' '.join(filter(None, more)))}")


def _what_it_would_take(why: WhyNot, recommendation: Recommendation, terms: Terms) -> None:
    if why.hand_off:
        names = told.names_sentence(why.hand_off, terms, _MOST_LISTED)
        _lead(told.hand_off_sentence(why, terms), names, told.hand_off_standing(why))
    if delay := told.delay_sentence(why, recommendation.trade_off, terms):
        widgets.say(delay)
    tall = why.schedule.processors in SCROLLED_ROWS
    chart = tall_hand_off(why, terms) if tall else hand_off_gantt(why, terms)
    _chart(chart, "hand-off", "The schedule of the rest, and the tasks that are handed off", tall, from_the_end=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        about = "A task that is handed off is done by someone else, at the time shown."
        st.caption(about if why.hand_off else "Nothing is handed off.", width="stretch")
        rows = why.to_dict()["schedule"]
        widgets.download("This plan", "-hand-off.csv", lambda: csv_bytes([rows[0], *(row.values() for row in rows)]))

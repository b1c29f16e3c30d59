"""Trade-off: what one processor fewer costs in time, and the report."""

import streamlit as st

from minproc.documents.report import report_page
from minproc.explain.recommendations import proof
from minproc.explain.terms import capital
from minproc.explain.tradeoffs import one_fewer_sentence, point_sentence
from minproc.figures.staircase import crowded_points, staircase
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.studies.recommendation import recommend
from minproc.ui import shell, widgets
from minproc.ui.background import proven, runner
from minproc.ui.state.visitor import bound_to
from minproc.ui.views.why_views import chosen_schedule, why_not_fewer
from minproc.ui.widgets import as_typed

with shell.page("trade_off") as visitor:
    terms = visitor.terms
    small = is_small(len(terms.instance))
    recommendation = runner.compute(
        "Working out the trade-off", recommend, terms.instance, visitor["seconds"], quick=small
    )
    recommendation = recommendation.including(proven.add(terms.instance, recommendation.counts))
    stairs = recommendation.trade_off
    points = {point.processors: point for point in stairs.points}
    if visitor["point"] not in points:
        visitor["point"] = None
    now = stairs.current(terms.instance).processors
    point = points[now if visitor["point"] is None else visitor["point"]]

    crowded = [found.processors for found in crowded_points(stairs, terms)]
    near = point.processors in crowded and not visitor["whole"]

    widgets.headline(one_fewer_sentence(stairs, terms))
    reason, report = st.columns([5, 1], vertical_alignment="center")
    reason.markdown(as_typed(proof(recommendation, terms)) + " [Which tasks are to blame?](#why)" * bool(now))
    left, right = st.columns([5, 6], gap="medium")
    with left:
        click = widgets.on_click("trade-off", lambda count: visitor.settings.update(point=count))
        widgets.chart(
            staircase(stairs, terms, point.processors, near),
            "trade-off",
            f"{capital(terms.many)} against time",
            **click,
        )
        with (controls := st.container(horizontal=True, vertical_alignment="bottom")):
            st.selectbox("Click a point, or choose one", points, format_func=terms.count, **bound_to("point", now))
            if crowded:
                st.toggle("Whole staircase", disabled=point.processors not in crowded, **bound_to("whole"))
    with right:
        st.header(as_typed(point_sentence(stairs, point, terms)), anchor=False)
        chosen_schedule(point.schedule, terms)
        widgets.schedule_downloads(point.schedule, f"Schedule on {terms.count(point.processors)}")
    why = None
    try:
        why = why_not_fewer(recommendation, point.processors, visitor)
        if why and not why.processors and visitor["fewer"] is None:
            why = None  # a manager who needs one has not asked about none
    finally:  # a stop ends the page, but must not take the report with it
        with report, st.container(horizontal_alignment="right"):
            widgets.download("Report to print", "-report.html", lambda: report_page(recommendation, terms, why))
        if not all(found.proven for found in stairs.points) or (why and not why.settled) or visitor["seconds"] != 5:
            about = "More time may improve or prove what is not proven."
            controls.number_input(
                "Seconds to search", 1, budgets.MAX_ON_PAGE, step=5, help=about, **bound_to("seconds")
            )

"""Answer: how many you need and the plan; then why not fewer, more time, outside help, and one's own plan."""

import streamlit as st

from minproc.documents.report import report_page
from minproc.explain import recommendations
from minproc.figures.schedules import plan_chart
from minproc.runtime.compiled import is_small
from minproc.studies.recommendation import recommend
from minproc.ui import components, layout, shell, widgets
from minproc.ui.background import proven, runner
from minproc.ui.background.cache import shared
from minproc.ui.views import answer_views

MIN_PLAN_PIXELS = 280

with shell.page("trade_off") as visitor:
    terms, instance, heading = visitor.terms, visitor.instance, layout.Heading()
    quick = is_small(len(instance))
    recommendation = runner.compute("Finding the answer", recommend, instance, visitor["seconds"], quick=quick)
    recommendation = recommendation.including(proven.add(instance, recommendation.counts))
    caveats = visitor.caveats
    notes = [*recommendations.notes(recommendation, terms), *caveats]
    heading.show(*recommendations.answer(recommendation, terms), *notes)
    with heading.beside:
        widgets.offer_deadline()
        printing = st.button("Print the report", type="primary")
    plan = shared(plan_chart, recommendation.schedule, terms, MIN_PLAN_PIXELS)
    components.chart(plan, "plan", f"The plan with {terms.count(recommendation.schedule.processors)}")

    why = None
    try:
        why = answer_views.follow_ups(recommendation, visitor)
        known = proven.so_far(instance)
        if known.optimum.lower > recommendation.counts.optimum.lower:  # a clash has raised the bound
            recommendation = recommendation.including(known)
            heading.show(*recommendations.answer(recommendation, terms), *notes)
    finally:  # a stop ends the page, but must not take the report with it
        layout.export("The report, as a page", "-report.html", lambda: report_page(recommendation, terms, why, caveats))
        layout.export_schedule(recommendation.schedule, "The plan")
        if printing:
            with st.container(key="printing"):
                components.print_page(report_page(recommendation, terms, why, caveats))

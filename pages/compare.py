"""Compare: what waiting is worth, and the heuristics side by side, decision by decision."""

import streamlit as st

from minproc.studies.comparison import BESTS
from minproc.ui import layout, shell
from minproc.ui.views import algorithm_picker, compare_views, dragging, own_plan

VIEWS = {"rules": "Heuristics", "best": "Best schedules", "why": "Why wait?", "table": "In numbers"}

with shell.page("compare") as visitor:
    terms = visitor.terms
    verdict = compare_views.Verdict(terms)
    tabs = layout.Tabs("view", VIEWS)
    view, options = tabs.chosen, tabs.options(440)
    with options:
        if view in ("rules", "table"):
            algorithm_picker.controls(terms)
        by_hand = view in ("rules", "best") and dragging.task_switch(visitor)
        own = own_plan.beside_others(visitor)
    algorithms = algorithm_picker.for_compare(visitor)
    first = algorithms if view in ("rules", "table") else algorithms or BESTS
    shown = compare_views.compared(terms, first, visitor["restart"], own=own)
    if view == "rules" and shown.not_nondelay:
        verdict.aside = f"An added {terms.one} (▼) is there from the start, and so may look idle at first."
    verdict.show(shown.summary)
    if view == "best":
        shown = compare_views.compared(terms, BESTS, label="Finding the best schedules", own=own)
        verdict.show(verdict.summary)
    if view == "why":
        compare_views.why_wait(shown, verdict, options)
    elif view == "table":
        compare_views.table(shown, verdict)
    else:
        with dragging.tasks_beside(visitor) if by_hand else st.container(gap="xsmall"):
            compare_views.side_by_side(shown, verdict)
    compare_views.anomaly(verdict, tabs, visitor)

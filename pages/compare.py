"""Compare: what waiting is worth, and the algorithms side by side, decision by decision."""

import streamlit as st

from minproc.studies.comparison import BESTS
from minproc.ui import shell, widgets
from minproc.ui.views import algorithm_picker, compare_views, dragging
from minproc.ui.views.yours import Yours

with shell.page("compare") as visitor:
    terms = visitor.terms
    verdict = compare_views.Verdict(terms)
    with (controls := st.container(horizontal=True, vertical_alignment="center")):
        view = widgets.switch("View", "view", compare_views.VIEWS)
        if view == "rules":
            algorithm_picker.menu(terms)
        by_hand = view != "why" and dragging.task_switch(visitor)
        yours = Yours(visitor)
    yours.tell()
    # The chosen algorithms keep their places on the number line in every view.
    algorithms = algorithm_picker.for_compare(visitor)
    first = algorithms if view == "rules" else algorithms or BESTS
    shown = compare_views.compared(terms, first, visitor["restart"], yours=yours.valid_schedule)
    verdict.show(shown.summary)
    if view == "best":
        shown = compare_views.compared(terms, BESTS, label="Finding the best schedules", yours=yours.valid_schedule)
        verdict.show(verdict.summary)
    yours.judge(verdict.summary.counts.optimum.range)
    if view == "why":
        if not shown.solved:
            verdict.sharpen()
        compare_views.why_wait(verdict, controls)
    else:
        with dragging.tasks_beside(visitor) if by_hand else st.container(gap="xsmall"):
            compare_views.side_by_side(shown, verdict, controls, visitor)
    yours.judge(verdict.summary.counts.optimum.range)  # which may have sharpened

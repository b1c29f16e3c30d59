"""Search: the bisection on a number line, and the branch and bound step by step."""

import streamlit as st

from minproc.ui import shell, widgets
from minproc.ui.background import proven, runner, search_work
from minproc.ui.views import search_views, your_turn

MODES = {"watch": "Watch", "play": "Your turn", "savings": "What each rule saves"}

with shell.page("search") as visitor:
    top = st.container(horizontal=True, vertical_alignment="center", key="verdict")
    with top.container(key="sentence"):
        heading, note = st.container(), st.empty()
    with (controls := st.container(horizontal=True, vertical_alignment="center", key="search_controls")):
        mode = widgets.switch("Mode", "mode", MODES)
        st.space("stretch")
    if mode == "play":
        your_turn.play(visitor, heading, controls)
    else:
        small = search_views.is_small(visitor)
        limit = search_views.node_limit(visitor)
        bisected = runner.compute("Bisecting", search_work.bisection, visitor.instance, limit, quick=small)
        proven.add(visitor.instance, bisected.counts)
        shown = search_views.settle(visitor, bisected)
        search_views.tell_bisection(visitor, bisected, shown, note)
        with top:
            search_views.number_line(visitor, bisected, shown)
        with controls:
            widgets.count_field("processors", shown.processors)
            search_views.rules_menu(visitor, shown)
        if mode == "watch":
            search_views.watch(visitor, shown, heading, controls)
        else:
            search_views.savings(visitor, shown, heading, controls)
        search_views.tell_bisection(visitor, bisected, shown, note)  # more may be proven by now

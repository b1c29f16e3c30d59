"""The Tasks page for the tasks that are loaded: their graph, windows, lower bound and table."""

import streamlit as st

from minproc.explain.graphs import slack_sentence
from minproc.explain.tasks import tasks_detail, tasks_headline
from minproc.explain.terms import Terms
from minproc.figures.room import LAPTOP, LOW_LAPTOP, PHONE, TABLET, for_rooms
from minproc.figures.windows import MAX_NAMED_ROWS, MAX_ROWS, windows_chart
from minproc.ui import components, layout, navigation, widgets
from minproc.ui.state.visitor import Visitor
from minproc.ui.views import dragging, editor, graph_view, uploads

_VIEWS = {"graph": "Graph", "windows": "Time windows", "bound": "Lower bound", "table": "Edit"}


def loaded_tasks(visitor: Visitor) -> None:
    terms, instance = visitor.terms, visitor.instance
    heading = layout.Heading()
    heading.show(tasks_headline(terms), tasks_detail(terms))
    with heading.beside:
        widgets.offer_deadline()
        st.button("Use my own tasks", on_click=visitor.settings.update, kwargs={"bring": "upload"})
        if st.button("Get the answer", type="primary"):
            navigation.go_to("trade_off")
    with st.container(gap="xsmall"):
        uploads.reading_status()
    views = {view: title for view, title in _VIEWS.items() if view != "graph" or instance.arc_count}
    if visitor["show"] not in views:
        visitor["show"] = None
    tabs = layout.Tabs("show", views, next(iter(views)))
    editor.export_tasks(instance)
    if tabs.chosen == "graph":
        graph_view.graph(visitor, tabs)
    elif tabs.chosen == "windows":
        _windows(terms)
    elif tabs.chosen == "bound":
        dragging.interval(visitor, tabs)
    else:
        with tabs.beside:
            widgets.undo_button()
        editor.edit_table(visitor)


def _windows(terms: Terms) -> None:
    laptop = LAPTOP if len(terms.instance) <= MAX_NAMED_ROWS else LOW_LAPTOP
    chart = for_rooms(lambda room: windows_chart(terms, room), laptop._replace(width=TABLET.width), PHONE)
    components.chart(chart, "windows", "Each task in its time window")
    some = " Of a very large group, an even sample is drawn." if len(terms.instance) > MAX_ROWS else ""
    with st.container(gap=None):
        widgets.say(slack_sentence(terms))
        widgets.note(f"A task may run anywhere in its grey box. The room that it has there is its slack.{some}")

"""The Tasks page for the tasks that are loaded: their graph, windows, lower bound and table."""

import streamlit as st

from minproc.explain.tasks import tasks_detail, tasks_headline
from minproc.explain.terms import Terms
from minproc.figures import time_windows
from minproc.figures.windows import MAX_ROWS
from minproc.ui import layout, navigation, widgets
from minproc.ui.state.visitor import Visitor
from minproc.ui.views import dragging, editor, graph_view, uploads

_VIEWS = {"graph": "Graph", "windows": "Time windows", "bound": "Lower bound", "table": "Edit"}


def loaded_tasks(visitor: Visitor) -> None:
    terms, instance = visitor.terms, visitor.instance
    heading = layout.Heading()
    heading.show(tasks_headline(terms), tasks_detail(terms))
    with heading.beside:
        st.button("Use my own tasks", on_click=visitor.settings.update, kwargs={"bring": "upload"})
        if st.button("Get the answer", type="primary"):
            navigation.go_to("trade_off")
    with st.container(gap="xsmall"):
        uploads.loose_ends()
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
    widgets.chart(time_windows(terms.instance, terms.words), "windows", "Each task in its time window")
    some = f" These are the {MAX_ROWS} tasks with the least slack." if len(terms.instance) > MAX_ROWS else ""
    widgets.note(f"A task may run anywhere in its grey box. The room that it has there is its slack.{some}")

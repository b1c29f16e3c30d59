"""The graph of the tasks: which must wait for which."""

import streamlit as st

from minproc.explain.terms import Terms, counted
from minproc.figures import dag
from minproc.figures.graph import MOST_IMPLIED_ARCS
from minproc.ui import layout, widgets
from minproc.ui.background import computations, runner
from minproc.ui.state.visitor import Visitor, bound_to

_QUICK_ARCS = 50_000


def graph(visitor: Visitor, tabs: layout.Tabs) -> None:
    terms, instance = visitor.terms, visitor.instance
    quick = instance.arc_count < _QUICK_ARCS
    placed = runner.compute("Laying out the graph", computations.layout_of, instance, quick=quick)
    if (visitor["task"] or 0) > len(instance):
        visitor["task"] = None
    implied = instance.arc_count - placed.essential
    with tabs.options():
        numbers = range(1, len(instance) + 1)
        st.selectbox("Find a task", numbers, None, lambda number: instance.labels[number - 1], **bound_to("task"))
        if implied:
            about = "An arc is implied when a longer path already puts its two tasks in that order."
            st.toggle(f"Show {counted(implied, 'implied arc')}", help=about, **bound_to("implied"))
    selected = visitor["task"] and visitor["task"] - 1
    figure = dag(instance, terms.words, selected=selected, implied=visitor["implied"], placed=placed)
    click = widgets.on_click("graph", lambda task: visitor.settings.update(task=None if task is None else task + 1))
    widgets.chart(figure, "graph", "Which task waits for which, with the critical path", **click)
    notes = [_about(terms, selected)]
    if not placed.routes:
        notes.append("Of a graph this large, only the critical path's arcs and the chosen task's are drawn.")
    if visitor["implied"] and implied > MOST_IMPLIED_ARCS:
        notes.append(f"Only the first {MOST_IMPLIED_ARCS:,} implied arcs are drawn.")
    widgets.note(" ".join(notes))


def _about(terms: Terms, task: int | None) -> str:
    instance = terms.instance
    if task is None:
        path = counted(len(instance.critical_path), "task")
        return (
            "An arrow leads to a task that must wait. "
            f"The critical path has {path} and ends at {terms.at(instance.earliest_end)}."
        )
    before, after = (terms.tasks(arcs[task], 6) or "none" for arcs in (instance.predecessors, instance.successors))
    return f"Predecessors of {terms.task(task)}: {before}. Successors: {after}."

"""Trying things by hand: a task's times on Compare, and the interval of the lower bound."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.algorithms.bounds.interval import bound_in
from minproc.explain.verdicts import bound_sentence, interval_sentence
from minproc.figures.windows import MAX_ROWS, windows_axis
from minproc.instances.adjusting import Change, adjusted
from minproc.model import InputError
from minproc.player.draggable import MAX_TASKS_DRAGGED, draggable_interval, draggable_tasks
from minproc.ui import components, layout, widgets
from minproc.ui.background import computations, runner
from minproc.ui.state.visitor import Visitor, bound_to

_SHORT_INTERVAL = 1 / 8  # of the time axis
_QUICK_TASKS = 1000


def task_switch(visitor: Visitor) -> bool:
    """Whether the tasks are to be shown with their handles."""
    small = len(visitor.instance) <= MAX_TASKS_DRAGGED
    about = "Change a release, a deadline or a length, and see what follows."
    limit = "" if small else f" For up to {MAX_TASKS_DRAGGED} tasks; edit more on the Tasks page."
    return st.toggle("Drag tasks", help=about + limit, disabled=not small, **bound_to("drag")) and small


def tasks_beside(visitor: Visitor) -> DeltaGenerator:
    """Draw the tasks with their handles, and return the column that is left for what follows from them."""
    tasks, rest = st.columns([3, 7], gap="small")
    with tasks, st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Drag a window's ends, or a task's length.", width="stretch")
            widgets.undo_button()
        about = "Each task's release, length and deadline"
        components.draggable(draggable_tasks(visitor.terms), "drag_tasks", about, partial(move_tasks, visitor))
    return rest


def move_tasks(visitor: Visitor, moved: Any) -> None:
    """Load the instance on screen with the changes that the browser sent, or say why not."""
    before = visitor.instance
    try:
        instance = adjusted(before, [Change(*change) for change in moved])
    except (InputError, TypeError) as error:
        visitor.notice = f"{error} The tasks stay as they were."
        return
    if instance != before:
        # A deadline from Settings stays a setting, so that it can still be taken away there.
        deadline = "" if visitor["windows"] else visitor["deadline"]
        visitor.load_edited(replace(instance, deadline=None) if deadline else instance, deadline=deadline)


def interval(visitor: Visitor, tabs: layout.Tabs) -> None:
    """The lower bound's picture, on the most crowded interval or on the one that the visitor has dragged it to."""
    terms, instance = visitor.terms, visitor.instance
    quick = len(instance) <= _QUICK_TASKS
    crowded = runner.compute("Finding the lower bound", computations.bound_of, instance, quick=quick)
    if not crowded.value:
        layout.reason(bound_sentence(crowded, terms))
        return
    start, end = visitor["from"] or 0, visitor["to"] or 0
    own = (start, end) != (crowded.start, crowded.end) and start < end <= instance.horizon
    shown = bound_in(instance, start, end) if own else crowded
    if own:
        tabs.beside.button("Most crowded", on_click=visitor.settings.update, args=({"from": None, "to": None},))
    is_short = crowded.end - crowded.start < _SHORT_INTERVAL * windows_axis(terms).end
    zoomed = tabs.options().toggle("Zoom to the interval", **bound_to("zoom", is_short))

    def move(moved: Any) -> None:
        ends = {"start": shown.start, "end": shown.end} | {kind: ticks for _, kind, ticks in moved}
        if type(ends["start"]) is type(ends["end"]) is int and 0 <= ends["start"] < ends["end"]:
            visitor.settings.update({"from": ends["start"], "to": ends["end"]})

    chart = draggable_interval(terms, shown, zoomed)
    components.draggable(chart, "drag_interval", "The work forced into an interval", move)
    layout.reason("", interval_sentence(shown, terms) if own else bound_sentence(crowded, terms))
    some = " Of a very large group, an even sample is drawn." if len(instance) > MAX_ROWS else ""
    widgets.note(
        "Drag the ends of the shaded interval to try another. A task counts with the least that it has inside. "
        f"The total work alone needs {crowded.lb1:,} (LB1), and the most crowded interval {crowded.lb2:,} (LB2).{some}"
    )

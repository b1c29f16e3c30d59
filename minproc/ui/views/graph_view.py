"""The graph of the tasks: which must wait for which. A large one is folded into groups that open on a click."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.explain.graphs import folded_sentence, group_sentence, neighbours_sentence, path_sentence
from minproc.explain.terms import counted
from minproc.figures.folding import MAX_UNFOLDED, Folding
from minproc.figures.graph import MAX_IMPLIED_ARCS, FoldedGraph, TaskGraph, opened_group
from minproc.figures.room import LAPTOP, LOW_LAPTOP, PHONE, TABLET, for_rooms
from minproc.ui import components, layout, widgets
from minproc.ui.background import computations, runner
from minproc.ui.state.visitor import Visitor, bound_to

_QUICK_ARCS = 50_000
_TALL_PHONE = PHONE._replace(height=760)  # to scroll is better than to lose the names
_MAX_NODES_REDRAWN = 600  # more are a cloud of dots at every width
_NO_ARCS = "Of a graph this large, only the critical path's arcs and the chosen task's are drawn."


def graph(visitor: Visitor, tabs: layout.Tabs) -> None:
    instance = visitor.instance
    if (visitor["task"] or 0) > len(instance):
        visitor["task"] = None
    selected = visitor["task"] and visitor["task"] - 1
    large = len(instance) > MAX_UNFOLDED
    folded = large and not visitor["unfold"] and not visitor["implied"]
    way_back = tabs.beside.container(width="content") if folded and (visitor["task"] or visitor["group"]) else None
    with (options := tabs.options()):
        numbers = range(1, len(instance) + 1)
        st.selectbox("Find a task", numbers, None, lambda number: instance.labels[number - 1], **bound_to("task"))
        if large:
            visitor["unfold"] = not folded
            st.toggle("Show the whole graph", disabled=visitor["implied"], **bound_to("unfold"))
    quick = instance.arc_count < _QUICK_ARCS
    if folded:
        _folded_graph(visitor, way_back, selected, quick)
    else:
        _whole_graph(visitor, options, selected, quick)


def _folded_graph(visitor: Visitor, way_back: DeltaGenerator | None, selected: int | None, quick: bool) -> None:
    folding = runner.compute("Folding the graph", computations.folding_of, visitor.instance, quick=quick)
    number = (visitor["group"] or 0) if selected is None else folding.group_of[selected] + 1
    visitor["group"] = number if 0 < number <= len(folding.groups) else None
    if way_back and visitor["group"]:
        way_back.button("← All groups", on_click=visitor.settings.update, args=({"group": None, "task": None},))
        _one_group(visitor, folding, selected)
    else:
        _all_groups(visitor, folding)


def _whole_graph(visitor: Visitor, options: DeltaGenerator, selected: int | None, quick: bool) -> None:
    instance = visitor.instance
    placed = runner.compute("Laying out the graph", computations.layout_of, instance, quick=quick)
    implied = instance.arc_count - placed.essential
    if implied or (len(instance) > MAX_UNFOLDED and visitor["implied"]):
        about = "An arc is implied when a longer path already puts its two tasks in that order."
        options.toggle(f"Show {counted(implied, 'implied arc')}", help=about, **bound_to("implied"))
    terms = visitor.terms
    picture = TaskGraph(terms, range(len(instance)), placed, selected, visitor["implied"])
    _show(picture, "graph", "Which task waits for which, with the critical path", _choose_task(visitor))
    notes = [path_sentence(terms) if selected is None else neighbours_sentence(selected, terms)]
    if not placed.routes:
        notes.append(_NO_ARCS)
    if visitor["implied"] and implied > MAX_IMPLIED_ARCS:
        notes.append(f"Only the first {MAX_IMPLIED_ARCS:,} implied arcs are drawn.")
    widgets.say(" ".join(notes))


def _all_groups(visitor: Visitor, folding: Folding) -> None:
    def open_group(position: object) -> None:
        if isinstance(position, int) and 0 <= position < len(folding.groups):
            first, *others = folding.groups[position].tasks
            visitor.settings.update(group=position + 1, task=None if others else first + 1)

    about = "Which group of tasks waits for which, with the critical path"
    _show(FoldedGraph(visitor.terms, folding), "groups", about, open_group)
    levels = "" if folding.groups[0].is_kind else " A task's level is one after the last that it waits for."
    with st.container(gap=None):
        widgets.say(folded_sentence(folding.groups, visitor.terms))
        widgets.note(f"Click a box to see its tasks. A larger box holds more work.{levels}")


def _one_group(visitor: Visitor, folding: Folding, selected: int | None) -> None:
    terms, group = visitor.terms, folding.groups[visitor["group"] - 1]
    picture = opened_group(terms, group, selected)
    _show(picture, "group", f"The tasks in {group.name}", _choose_task(visitor))
    hint = "Click a task to see what it waits for." + ("" if picture.placed else " The longest come first.")
    if picture.placed and not picture.placed.routes:
        hint += f" {_NO_ARCS}"
    with st.container(gap=None):
        widgets.say(group_sentence(group, terms))
        widgets.note(hint if selected is None else neighbours_sentence(selected, terms))


def _choose_task(visitor: Visitor) -> Callable[[object], None]:
    return lambda task: visitor.settings.update(task=task + 1 if isinstance(task, int) and task >= 0 else None)


def _show(picture: TaskGraph | FoldedGraph, key: str, about: str, clicked: Callable[[object], None]) -> None:
    narrower = (TABLET, _TALL_PHONE) if len(picture.nodes) <= _MAX_NODES_REDRAWN else ()
    laptop = LAPTOP if key == "graph" and len(picture.nodes) <= MAX_UNFOLDED else LOW_LAPTOP
    components.chart(for_rooms(picture.draw, laptop, *narrower), "graph", about, key, clicked)

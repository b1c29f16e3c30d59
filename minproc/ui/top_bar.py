"""The three menus at the top right of a page: which tasks are loaded, Export and Settings."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.explain.terms import counted
from minproc.figures.style import short
from minproc.instances.samples import samples
from minproc.ui import layout, navigation, widgets
from minproc.ui.state.settings import MAX_WORD_CHARS
from minproc.ui.state.visitor import Visitor, bound_to, keep_notice
from minproc.ui.views import share
from minproc.ui.widgets import as_typed

_MAX_TITLE_CHARS = 28


def show(visitor: Visitor) -> None:
    """A menu is filled only while it is open, or every page would pay for all three."""
    with st.container(key="top_bar", horizontal=True, width="content", gap="xsmall", wrap=False):
        if visitor.sees_own_tasks:
            title = as_typed(short(visitor.title, _MAX_TITLE_CHARS))
            if menu := _menu(f"{title} :gray[{counted(len(visitor.instance), 'task')}]", "loaded"):
                with menu:
                    _tasks(visitor)
        if menu := _menu("Export", "export", ":material/download:"):
            with menu:
                st.session_state[layout.EXPORT_PLACE] = st.container(key="files", gap=None)
                share.show(visitor)
        if menu := _menu("Settings", "settings", ":material/tune:"):
            with menu:
                if visitor.sees_own_tasks:
                    _deadline(visitor)
                _words(visitor)


def _menu(label: str, key: str, icon: str | None = None) -> DeltaGenerator | None:
    # The click that ends an entry also closes the menu, and must not wipe what the page said about the entry.
    menu = st.popover(label, icon=icon, key=key, on_change=keep_notice)
    return menu.container(width=340, gap="xsmall") if menu.open else None


def _tasks(visitor: Visitor) -> None:
    def load_sample() -> None:
        visitor.load_sample(st.session_state["sample"])
        st.session_state["loaded"] = False

    if sample := samples().get(visitor.loaded.link.get("sample", "")):
        widgets.say(sample.description, f"{sample.title}.")
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Use my own tasks", key="own_tasks", type="primary"):
            navigation.go_to("instance", bring="upload")
        widgets.undo_button("undo_load")
    st.session_state["sample"] = visitor.loaded.link.get("sample")
    titles = {name: sample.title for name, sample in samples().items()}
    st.radio("Or take a sample", titles, None, titles.__getitem__, key="sample", on_change=load_sample)


def _deadline(visitor: Visitor) -> None:
    widgets.deadline_field("setting_deadline")
    if visitor.loaded.instance.arc_count:
        about = "Drop the order of the tasks, and give each the time window that this order implies."
        st.toggle("Time windows only", help=about, **bound_to("windows"))


def _words(visitor: Visitor) -> None:
    st.text_input(
        "Who does the work?", placeholder="nurses, build agents, …", max_chars=MAX_WORD_CHARS, **bound_to("call")
    )
    if visitor["call"]:
        st.text_input(
            "One of them is a", placeholder=visitor.words.one, max_chars=MAX_WORD_CHARS, **bound_to("call_one")
        )
    if not (visitor.sees_own_tasks and visitor.loaded.instance.scale.unit):
        st.text_input("Time unit", placeholder="minutes, days, …", max_chars=MAX_WORD_CHARS, **bound_to("unit"))
    st.caption("The light and dark themes are in the ⋮ menu.")

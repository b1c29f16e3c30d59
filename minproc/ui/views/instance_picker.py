"""Bringing one's own tasks: a file, pasted text, a list to type into, or a generator."""

from dataclasses import fields
from typing import Any

import pandas as pd
import streamlit as st

from minproc.instances.generators import FAMILIES, MAX_GENERATED_TIME, Recipe
from minproc.model import InputError
from minproc.model.limits import MAX_TASKS
from minproc.ui import layout, widgets
from minproc.ui.state import links
from minproc.ui.state.settings import MAX_SEED, MAX_WORD_CHARS
from minproc.ui.state.visitor import Visitor
from minproc.ui.views import editor, uploads

_WAYS = {"upload": "Upload", "paste": "Paste", "type": "Type", "generate": "Generate"}
_EMPTY_ROWS = 8


def bring_tasks(visitor: Visitor) -> None:
    heading = layout.Heading()
    heading.show("Bring your tasks.", "Each needs a name and how long it takes. Times and an order are optional.")
    st.session_state["who_works"] = visitor["call"]
    heading.beside.text_input(
        "Who does the work?",
        key="who_works",
        on_change=lambda: visitor.settings.update(call=st.session_state["who_works"]),
        placeholder="Who works? nurses, ovens, …",
        max_chars=MAX_WORD_CHARS,
        label_visibility="collapsed",
        width=260,
    )
    heading.beside.button("Cancel", on_click=visitor.settings.update, kwargs={"bring": None})
    way = layout.Tabs("bring", _WAYS).chosen
    with st.container(key="sources", width=860, gap="xsmall"):
        if way == "upload":
            uploads.file_field()
        elif way == "paste":
            uploads.paste_field()
        elif way == "type":
            _empty_list()
        else:
            _generator(visitor)
    uploads.reading_status()


def _empty_list() -> None:
    columns = [name for name in editor.COLUMNS if name != "label"]
    empty = pd.DataFrame("", index=range(_EMPTY_ROWS), columns=columns)
    # The editor forgets its cells when it leaves the screen, so it then begins again from the last that it gave.
    if "new_tasks" not in st.session_state:
        st.session_state["typed_before"] = st.session_state.get("typed", empty).reset_index(drop=True)
    widgets.note("Write how long a task takes as 2h or 45 min, and a time of day as 09:30.")
    typed = st.session_state["typed"] = editor.table(st.session_state["typed_before"], "new_tasks")
    text = typed.to_csv(index=False, sep="\t")
    st.button("Read it", type="primary", on_click=uploads.take, args=("", text.encode()))


def _generator(visitor: Visitor) -> None:
    def number(name: str, label: str, low: Any, high: Any, about: str | None = None, step: Any = None) -> None:
        default = getattr(Recipe, name)
        st.number_input(label, low, high, default, step, key=f"recipe_{name}", help=about, persist_state="session")

    family = st.selectbox("Family", FAMILIES, format_func=family_name, key="recipe_family", persist_state="session")
    with st.container(horizontal=True):
        number("size", "Tasks", 1, MAX_TASKS)
        number("seed", "Seed", 0, MAX_SEED)
    with st.container(horizontal=True):
        number("min_duration", "Shortest duration", 0, MAX_GENERATED_TIME)
        number("max_duration", "Longest duration", 0, MAX_GENERATED_TIME)
    if family == "windows":
        with st.container(horizontal=True):
            number("spread", "Spread of releases", 0, MAX_GENERATED_TIME, "Releases lie between 0 and this.")
            about = "A task may start up to this many of its own durations after its release."
            number("slack", "Slack", 0.0, 1000.0, about, step=0.5)
    else:
        st.slider("Density", 0.0, 1.0, Recipe.density, key="recipe_density", persist_state="session")
    st.button("Generate and load", type="primary", on_click=_generate, args=(visitor,))


def _generate(visitor: Visitor) -> None:
    given = {field.name: st.session_state.get(f"recipe_{field.name}", field.default) for field in fields(Recipe)}
    try:
        visitor.load(links.from_recipe(Recipe(**given)))
    except InputError as error:
        visitor.notice = f"{error} The tasks stay as they were."


def family_name(family: str) -> str:
    return "Release times and deadlines" if family == "windows" else f"Graph: {family}"

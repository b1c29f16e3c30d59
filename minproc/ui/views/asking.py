"""What lessons, practice and exercises have in common: a row of choices, and the lines of a method."""

from collections.abc import Callable, Collection, Mapping
from html import escape
from typing import TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.explain.exercises import Method
from minproc.ui import widgets
from minproc.ui.widgets import as_typed

Option = TypeVar("Option")
PICTURE_AND_TEXT = [3, 2]


def button_row() -> DeltaGenerator:
    """The place of the choices, and then of the next step. The keyboard's focus returns to it."""
    return st.container(key="choices", horizontal=True, vertical_alignment="center", gap="xsmall")


def choices(
    labels: Mapping[Option, str],
    choose: Callable[[Option], None],
    wrong: Collection[Option],
    shown: Option | None = None,
) -> None:
    """A button for each option. The `wrong` ones are struck out, and an answer that is `shown` stands out."""
    with button_row():
        for place, (option, label) in enumerate(labels.items()):
            st.button(
                f":red[✗] ~~{as_typed(label)}~~" if option in wrong else as_typed(label),
                key=f"choice_{place}",  # by place, so that the keyboard's focus stays in the row
                type="primary" if option == shown else "secondary",
                on_click=choose,
                args=(option,),
            )


def method_lines(method: Method, broken: str = "") -> None:
    """The numbered lines, with the one whose key is `broken` in bold."""
    items = []
    for line in method.lines:
        text = f"<strong>{escape(line.text)}</strong>" if broken and line.key == broken else escape(line.text)
        items.append(f'<li style="margin-left: {line.depth}em">{text}</li>')
    if method.title:
        widgets.note(f"The lines of {method.title}:")
    if items:
        st.html(f'<ol class="mp-method">{"".join(items)}</ol>')
    if method.note:
        widgets.note(method.note)

"""Small pieces that many pages use. The user's text goes through `as_typed` wherever Markdown is read."""

import re
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from minproc.formats import schedule_csv, schedule_json
from minproc.model import InputError, Schedule
from minproc.model.limits import MAX_TASKS
from minproc.ui import components, navigation
from minproc.ui.state.links import Loaded
from minproc.ui.state.visitor import bound_to, current

_FAULTS_IN_VIEW = 8
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into icons, arrows, dashes and links even when they are escaped, unless they are split.
_REWRITTEN = re.compile(r":(?=[\w+/-]+:|//)|<(?=[-=])|-(?=[->])|[>~](?==)|(?<=www)(?=\.)|(?=@)", re.IGNORECASE)
_NOTHING = ":gray[]"


def as_typed(text: str) -> str:
    """Markdown that shows `text` letter for letter."""
    cuts = [0, *(match.end() for match in _REWRITTEN.finditer(text)), len(text)]
    pieces = (_PUNCTUATION.sub(r"\\\g<0>", text[start:end]) for start, end in pairwise(cuts))
    return _NOTHING.join(pieces).replace("\n", " ")


def headline(text: str) -> None:
    st.title(as_typed(text), anchor=False)


def say(text: str) -> None:
    st.markdown(as_typed(text))


def show_error(error: InputError, lead: str = "") -> None:
    """Every fault at once; a long list scrolls."""
    bullet = "- " if lead or len(error.faults) > 1 else ""
    lines = [bullet + as_typed(str(fault)) for fault in error.faults[:_FAULTS_IN_VIEW]]
    if len(error.faults) > _FAULTS_IN_VIEW:
        lines.append(f"- All {len(error.faults):,} faults are listed below.")
    st.error("\n".join([as_typed(lead), "", *lines]), icon=":material/error:")
    if len(error.faults) > _FAULTS_IN_VIEW:
        faults = {
            "Where": [fault.place for fault in error.faults],
            "What": [fault.message for fault in error.faults],
        }
        st.dataframe(faults, hide_index=True, height=220, alt="Every fault")


def chart(figure: go.Figure, name: str, alt: str, **selection: Any) -> None:
    components.chart(figure, name, alt, **selection)


def on_click(key: str, handle: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments for `chart` that hand a clicked point's `customdata` to `handle`; None when it is let go."""
    return {"key": key, "clicked": handle}


def switch(label: str, setting: str, options: Mapping[Any, str], shown: Any = None) -> Any:
    """A row of buttons, one of them down."""
    return st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **bound_to(setting, shown),
    )


def undo_button() -> None:
    visitor, about = current(), "Go back to the instance as it was before the last edit or load."
    st.button("Undo", icon=":material/undo:", help=about, on_click=visitor.undo, disabled=not visitor.history)


def download(label: str, ending: str, content: Callable[[], str | bytes], stem: str | None = None) -> None:
    """The file is made when it is asked for."""
    stem = re.sub(r"[^\w.-]+", "-", stem or current().instance.name).strip("-.")[:80] or "minproc"
    name = stem + ending
    st.download_button(label, content, name, on_click="ignore", icon=":material/download:", key=f"get_{label}{ending}")


def schedule_downloads(schedule: Schedule, label: str) -> None:
    tag = re.sub(r"\W+", "-", label.lower())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(label, width="stretch")
        download("CSV", f"-{tag}.csv", lambda: schedule_csv(schedule))
        download("JSON", f"-{tag}.json", lambda: schedule_json(schedule))


def open_on(page: str, loaded: Loaded, step: int | None = None, **settings: Any) -> None:
    current().load(loaded, **settings)
    current().link_step = step
    st.switch_page(navigation.script(page))


def count_field(setting: str, shown: int | None = None) -> int:
    label = as_typed(f"Number of {current().words.many}")
    row = st.container(horizontal=True, vertical_alignment="center", width="content", wrap=False)
    row.markdown(label, width="content")
    count: int = row.number_input(
        label, 1, MAX_TASKS, label_visibility="collapsed", width=130, **bound_to(setting, shown)
    )
    return count

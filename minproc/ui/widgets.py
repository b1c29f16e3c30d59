"""Small pieces that many pages use. The user's text goes through `as_typed` wherever Markdown is read."""

import re
from collections.abc import Callable
from html import escape
from itertools import pairwise
from typing import Any, Literal

import streamlit as st

from minproc.explain import glossary
from minproc.model import InputError
from minproc.model.limits import MAX_TASKS
from minproc.ui import navigation
from minproc.ui.state.links import Loaded
from minproc.ui.state.settings import MAX_WORD_CHARS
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


def say(text: str, lead: str = "") -> None:
    """A paragraph, with its `lead` in bold. A term of the glossary is explained on hover or tap."""
    bold = f"**{as_typed(lead)}** " if lead else ""
    st.markdown(bold + _with_terms(text), unsafe_allow_html=True)


def note(text: str) -> None:
    """Like `say`, but quiet."""
    st.caption(_with_terms(text), unsafe_allow_html=True)


def _with_terms(text: str) -> str:
    pieces = []
    for piece, meaning in glossary.parts(text, current().words):
        if meaning:
            pieces.append(f'<span class="mp-defined" tabindex="0" data-meaning="{escape(meaning)}">{piece}</span>')
        else:
            pieces.append(as_typed(piece))
    return "".join(pieces)


def show_error(error: InputError, lead: str = "") -> None:
    """Every fault at once; a long list scrolls."""
    bullet = "- " if lead or len(error.faults) > 1 else ""
    lines = [bullet + as_typed(str(fault)) for fault in error.faults[:_FAULTS_IN_VIEW]]
    if len(error.faults) > _FAULTS_IN_VIEW:
        lines.append(f"- All {len(error.faults):,} faults are listed below.")
    st.error("\n".join([as_typed(lead), "", *lines]), icon=":material/error:")
    if len(error.faults) > _FAULTS_IN_VIEW:
        faults = [{"Where": fault.place, "What": fault.message} for fault in error.faults]
        st.dataframe(faults, hide_index=True, height=220, alt="Every fault")


def undo_button(key: str = "undo") -> None:
    if (visitor := current()).history:
        st.button("Undo", key, "Go back to the tasks as they were before the last edit or load.", visitor.undo)


def deadline_field(key: str, visible: bool = True) -> None:
    """The overall deadline. Without a `visible` label, the field names itself inside."""
    visitor = current()
    instance, label = visitor.loaded.instance, "Overall deadline"
    if visitor.terms.unit and not instance.scale.origin:
        label += f" ({visitor.terms.unit})"
    st.session_state[key] = visitor["deadline"]
    st.text_input(
        as_typed(label),
        key=key,
        on_change=lambda: visitor.set_deadline(st.session_state[key]),
        placeholder=instance.scale.moment(instance.horizon) if visible else label,
        help="The time by which all must end. If empty, it is the last deadline, or else the soonest possible.",
        max_chars=MAX_WORD_CHARS,
        label_visibility="visible" if visible else "collapsed",
        width="stretch" if visible else 180,
    )


def offer_deadline() -> None:
    """For tasks that came with no deadline at all, since the answer hangs on it."""
    instance = current().loaded.instance
    if instance.deadline is None and not instance.has_deadlines:
        deadline_field("offered_deadline", visible=False)


def download(
    label: str,
    ending: str,
    content: Callable[[], str | bytes],
    stem: str | None = None,
    look: Literal["primary", "secondary", "tertiary"] = "secondary",
) -> None:
    """The file is made when it is asked for."""
    name = file_stem(stem or current().instance.name) + ending
    st.download_button(label, content, name, on_click="ignore", type=look, key=f"get_{label}{ending}")


def file_stem(name: str) -> str:
    return re.sub(r"[^\w.-]+", "-", name).strip("-.")[:80] or "minproc"


def open_on(page: str, loaded: Loaded, step: int | None = None, **settings: Any) -> None:
    current().load(loaded, **settings)
    current().link_step = step
    navigation.go_to(page)


def count_field(setting: str, shown: int | None = None) -> int:
    label = as_typed(f"Number of {current().words.many}")
    return int(st.number_input(label, 1, MAX_TASKS, **bound_to(setting, shown)))

"""Reading a visitor's file: what was understood, what is wrong, and the questions that it leaves open."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from minproc.explain.terms import Terms
from minproc.explain.verdicts import describe_instance
from minproc.formats import Answer, QuestionError, template
from minproc.formats.reading import ACCEPTED
from minproc.ui import widgets
from minproc.ui.state import links
from minproc.ui.state.file_import import AskedQuestion, FileImport
from minproc.ui.state.settings import MAX_WORD_CHARS
from minproc.ui.state.visitor import CAVEATS, current
from minproc.ui.views import table_preview
from minproc.ui.widgets import as_typed

_QUESTION = re.compile(r"\b(?:When|What|Which|How) [^.?]*\?")
_MAX_FAULTS_SHOWN = 6
_MAX_CHARS_OF_ANSWERS_IN_A_ROW = 90


def file_field() -> None:
    def uploaded() -> None:
        if file := st.session_state["file"]:
            take(file.name, file.getvalue())

    st.file_uploader("A spreadsheet, a calendar or a task graph", key="file", on_change=uploaded, help=ACCEPTED)
    widgets.download("Get a table to fill in", ".csv", template, "template", "tertiary")


def paste_field() -> None:
    with st.form("paste", border=False):
        st.text_area("Paste cells from a spreadsheet, or a list such as Clean rooms 2h", key="pasted", height=170)
        st.form_submit_button("Read it", type="primary", on_click=lambda: take("", st.session_state["pasted"].encode()))


def take(name: str, data: bytes) -> None:
    upload = st.session_state["file_import"] = FileImport(name, data, revision=current().revision)
    _load(upload)


def _load(upload: FileImport) -> None:
    if (reading := upload.reading) is None:
        return
    instance = reading.instance if reading.instance.name else replace(reading.instance, name="My tasks")
    unit = instance.scale.unit or "none in the file"
    clock = ", with clock times" if instance.scale.origin else ""
    summary = f"Read as {reading.format}: {describe_instance(Terms(instance))}. Time unit: {unit}{clock}."
    visitor = current()
    visitor.load(links.from_instance(instance, (summary, *reading.notes)))
    visitor.keep(CAVEATS, list(reading.caveats) or None)
    upload.revision, upload.is_loaded = visitor.revision, True


def _latest_import() -> FileImport | None:
    upload: FileImport | None = st.session_state.get("file_import")
    if upload is not None and upload.revision != current().revision:
        del st.session_state["file_import"]
        return None
    return upload


def _change(upload: FileImport, change: Callable[..., None], *arguments: Any, **options: Any) -> None:
    """A file that is loaded is loaded anew at once, unless the change leaves a question or a fault."""
    was_loaded = upload.is_loaded
    change(*arguments, **options)
    if was_loaded:
        _load(upload)


def reading_status() -> None:
    """The last file's questions or faults. Once it is loaded, how it was read."""
    upload, visitor = _latest_import(), current()
    if upload and not upload.is_loaded:
        _not_loaded(upload)
    elif not visitor["bring"]:
        if upload:
            _how_it_was_read(upload)
        if visitor.caveats:
            widgets.note(" ".join(visitor.caveats))


def _how_it_was_read(upload: FileImport) -> None:
    loaded = current().loaded
    with st.expander("How it was read", key="how_it_was_read", on_change="rerun") as details:
        if not details.open:
            return
        _questions(upload, "")
        _columns(upload)
        large = () if loaded.fits_in_link else ("It is too large for a link: to share it, send its file.",)
        st.caption("  \n".join(map(as_typed, (*loaded.understood, *large))))
        with st.container(horizontal=True, vertical_alignment="center"):
            _assumptions(upload)


def _not_loaded(upload: FileImport) -> None:
    what = upload.name or "The pasted text"
    with st.container(border=True, gap="xsmall", key="offer"):
        _questions(upload, f"{what} needs an answer before it is loaded. ")
        if upload.error and not isinstance(upload.error, QuestionError):
            widgets.show_error(upload.error, f"{what} was not loaded; the tasks stay as they were.")
        _columns(upload)
        with st.container(horizontal=True, vertical_alignment="center"):
            if upload.reading or upload.asked or upload.preview:
                unread = upload.reading is None
                st.button("Use these tasks", type="primary", on_click=_load, args=(upload,), disabled=unread)
            st.button("Dismiss", type="tertiary", on_click=st.session_state.pop, args=("file_import", None))
            _assumptions(upload)
        if upload.reading:
            table_preview.resulting_tasks(upload.reading)


def _columns(upload: FileImport) -> None:
    if upload.preview:
        table_preview.roles_over_rows(upload, upload.preview, partial(_change, upload, upload.assign))


def _questions(upload: FileImport, lead: str) -> None:
    for number, asked in enumerate(upload.asked):
        _ask(upload, number, asked, "" if number else lead)


def _ask(upload: FileImport, number: int, asked: AskedQuestion, lead: str) -> None:
    question, answers, key = asked.question, asked.answers, f"answer_{number}"
    lines = [str(fault) for fault in question.faults[:_MAX_FAULTS_SHOWN]]
    if (more := len(question.faults) - len(lines)) > 0:
        lines.append(f"… and {more:,} more.")
    if asked.answer:  # only the open question calls for attention
        st.markdown("  \n".join(map(as_typed, lines)))
    else:
        st.warning(as_typed(lead) + "  \n".join(map(as_typed, lines)), icon=":material/help:")
    if answers:
        st.session_state[key] = answers.index(asked.answer) if asked.answer in answers else None
        labels = [as_typed(answer.label) for answer in answers]
        st.radio(
            "Your answer",
            range(len(answers)),
            None,
            format_func=labels.__getitem__,
            key=key,
            on_change=lambda: _change(upload, upload.answer, number, answers[st.session_state[key]]),
            horizontal=sum(len(answer.label) for answer in answers) <= _MAX_CHARS_OF_ANSWERS_IN_A_ROW,
            label_visibility="collapsed",
        )
    elif question.option != "columns":
        _ask_in_words(upload, number, asked)


def _ask_in_words(upload: FileImport, number: int, asked: AskedQuestion) -> None:
    key, option = f"words_{number}", asked.question.option
    st.session_state[key] = asked.answer.label if asked.answer else ""

    def answer() -> None:
        if text := st.session_state[key].strip():
            _change(upload, upload.answer, number, Answer({option: text}, text))

    asking = _QUESTION.search(str(asked.question))
    label = as_typed(asking[0]) if asking else f"What is the {option.replace('_', ' ')}?"
    st.text_input(label, key=key, on_change=answer, max_chars=MAX_WORD_CHARS, width=260)


def _assumptions(upload: FileImport) -> None:
    """What the reader took for granted."""

    def choose(option: str) -> None:
        _change(upload, upload.choose, **{option: st.session_state[option]})

    assumed = upload.reading.assumed if upload.reading else {}
    if (hours := assumed.get("day_hours", upload.chosen.day_hours)) is not None:
        key, label = "day_hours", "Hours in a day"
        st.session_state[key] = float(hours)
        st.markdown(label, width="content")
        look: dict[str, Any] = {"label_visibility": "collapsed", "width": 90, "format": "%g"}
        st.number_input(label, 0.5, 24.0, step=1.0, key=key, on_change=choose, args=(key,), **look)
    if (inclusive := assumed.get("inclusive", upload.chosen.inclusive)) is not None:
        st.session_state["inclusive"] = inclusive
        st.toggle("An end date includes its day", key="inclusive", on_change=choose, args=("inclusive",))

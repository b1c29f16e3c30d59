"""Reading a visitor's file: what was understood, what is wrong, and the questions that it leaves open."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from minproc.explain.terms import Terms
from minproc.explain.verdicts import describe_instance
from minproc.formats import Answer, QuestionError, template
from minproc.formats.reading import ACCEPTED
from minproc.ui import widgets
from minproc.ui.state import links
from minproc.ui.state.offer import AskedQuestion, Offer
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
    offer = st.session_state["offer"] = Offer(name, data, revision=current().revision)
    _load(offer)


def _load(offer: Offer) -> None:
    if (reading := offer.reading) is None:
        return
    instance = reading.instance if reading.instance.name else replace(reading.instance, name="My tasks")
    unit = instance.scale.unit or "none in the file"
    clock = ", with clock times" if instance.scale.origin else ""
    summary = f"Read as {reading.format}: {describe_instance(Terms(instance))}. Time unit: {unit}{clock}."
    visitor = current()
    visitor.load(links.from_instance(instance, (summary, *reading.notes)))
    visitor.keep(CAVEATS, list(reading.caveats) or None)
    offer.revision, offer.is_loaded = visitor.revision, True


def _latest_offer() -> Offer | None:
    offer: Offer | None = st.session_state.get("offer")
    if offer is not None and offer.revision != current().revision:
        del st.session_state["offer"]
        return None
    return offer


def _change(offer: Offer, change: Callable[[], None]) -> None:
    """A file that is loaded is loaded anew at once, unless the change leaves a question or a fault."""
    was_loaded = offer.is_loaded
    change()
    if was_loaded:
        _load(offer)


def loose_ends() -> None:
    """The last file's questions or faults. Once it is loaded, how it was read."""
    offer, visitor = _latest_offer(), current()
    if offer and not offer.is_loaded:
        _not_loaded(offer)
    elif not visitor["bring"]:
        if offer:
            _how_it_was_read(offer)
        if visitor.caveats:
            widgets.note(" ".join(visitor.caveats))


def _how_it_was_read(offer: Offer) -> None:
    loaded = current().loaded
    with st.expander("How it was read", key="how_it_was_read", on_change="rerun") as details:
        if not details.open:
            return
        _questions(offer, "")
        _columns(offer)
        large = () if loaded.fits_in_link else ("It is too large for a link: to share it, send its file.",)
        st.caption("  \n".join(map(as_typed, (*loaded.understood, *large))))
        with st.container(horizontal=True, vertical_alignment="center"):
            _assumptions(offer)


def _not_loaded(offer: Offer) -> None:
    what = offer.name or "The pasted text"
    with st.container(border=True, gap="xsmall", key="offer"):
        _questions(offer, f"{what} needs an answer before it is loaded. ")
        if offer.error and not isinstance(offer.error, QuestionError):
            widgets.show_error(offer.error, f"{what} was not loaded; the tasks stay as they were.")
        _columns(offer)
        with st.container(horizontal=True, vertical_alignment="center"):
            if offer.reading or offer.asked or offer.preview:
                st.button("Use these tasks", type="primary", on_click=_load, args=(offer,), disabled=not offer.reading)
            st.button("Dismiss", type="tertiary", on_click=st.session_state.pop, args=("offer", None))
            _assumptions(offer)
        if offer.reading:
            table_preview.resulting_tasks(offer.reading)


def _columns(offer: Offer) -> None:
    if offer.preview:
        table_preview.roles_over_rows(offer, offer.preview, lambda *role: _change(offer, lambda: offer.assign(*role)))


def _questions(offer: Offer, lead: str) -> None:
    for number, asked in enumerate(offer.asked):
        _ask(offer, number, asked, "" if number else lead)


def _ask(offer: Offer, number: int, asked: AskedQuestion, lead: str) -> None:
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
            on_change=lambda: _change(offer, lambda: offer.answer(number, answers[st.session_state[key]])),
            horizontal=sum(len(answer.label) for answer in answers) <= _MAX_CHARS_OF_ANSWERS_IN_A_ROW,
            label_visibility="collapsed",
        )
    elif question.option != "columns":
        _ask_in_words(offer, number, asked)


def _ask_in_words(offer: Offer, number: int, asked: AskedQuestion) -> None:
    key, option = f"words_{number}", asked.question.option
    st.session_state[key] = asked.answer.label if asked.answer else ""

    def answer() -> None:
        if text := st.session_state[key].strip():
            _change(offer, lambda: offer.answer(number, Answer({option: text}, text)))

    asking = _QUESTION.search(str(asked.question))
    label = as_typed(asking[0]) if asking else f"What is the {option.replace('_', ' ')}?"
    st.text_input(label, key=key, on_change=answer, max_chars=MAX_WORD_CHARS, width=260)


def _assumptions(offer: Offer) -> None:
    """What the reader took for granted."""

    def choose(option: str) -> None:
        _change(offer, lambda: offer.choose(**{option: st.session_state[option]}))

    assumed = offer.reading.assumed if offer.reading else {}
    for option in ("day_hours", "inclusive"):
        value = assumed.get(option, getattr(offer.chosen, option))
        if value is None:
            continue
        if option == "day_hours":
            st.session_state[option] = float(value)
            st.markdown("Hours in a day", width="content")
            field: dict[str, Any] = {"label_visibility": "collapsed", "width": 90, "format": "%g"}
            st.number_input(
                "Hours in a day", 0.5, 24.0, step=1.0, key=option, on_change=choose, args=(option,), **field
            )
        else:
            st.session_state[option] = value
            st.toggle("An end date includes its day", key=option, on_change=choose, args=(option,))

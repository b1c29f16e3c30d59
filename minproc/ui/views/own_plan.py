"""The visitor's own plan. Answer checks it, Compare draws it, and its file is kept with the tasks."""

from base64 import b64decode, b64encode
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from minproc.explain.checks import distance_sentence, holds_sentence, nondelay_sentence
from minproc.explain.terms import counted
from minproc.formats import QuestionError, ReadOptions
from minproc.formats.schedules.reading import read_schedule
from minproc.model import InputError
from minproc.studies.counts import Range
from minproc.studies.marking import Marked, mark
from minproc.ui import navigation, widgets
from minproc.ui.state.visitor import Visitor
from minproc.ui.widgets import as_typed

_KEPT = "schedule"
_ANSWERED = {"encoding": str, "sheet": str, "decimal": str, "day_first": bool}
_ABOUT = "A plan is a table with three columns: the task, who does it, and its start. A plan from Export will do too."
_UNCHECKED = "Only its schedule was checked, not its bound."
_ROUNDED = "Its starts are finer than the tasks' times, and are rounded down in the chart and the table."


@dataclass(frozen=True)
class _PlanFile:
    name: str
    data: bytes
    answers: dict[str, Any]

    def keep(self, visitor: Visitor, **answers: Any) -> None:
        try:
            kept = {"name": self.name, "data": b64encode(self.data).decode(), "answers": self.answers | answers}
            visitor.keep(_KEPT, kept)
        except InputError as error:
            visitor.notice = f"{self.name} was not taken. {error}"


def _file(kept: Any) -> _PlanFile:
    answers = dict(kept["answers"])
    if not all(isinstance(value, _ANSWERED[option]) for option, value in answers.items()):
        raise TypeError(answers)
    ReadOptions(**answers)
    return _PlanFile(str(kept["name"]), b64decode(kept["data"], validate=True), answers)


class _MarkedFile(NamedTuple):
    result: Marked | InputError
    notes: tuple[str, ...] = ()


def check(visitor: Visitor, optimum: Range) -> None:
    """Take the visitor's plan, and say whether it holds and how it stands to the `optimum`."""
    if (file := visitor.kept(_KEPT, _file)) is None:
        _ask_for_file(visitor)
        return
    terms, (result, notes) = visitor.terms, _marked(file, visitor)
    holds = isinstance(result, Marked) and result.schedule is not None
    if isinstance(result, InputError):
        widgets.show_error(result, f"{file.name} could not be read.")
        _offer_answers(file, result, visitor)
    elif result.schedule is None:
        widgets.show_error(InputError(result.faults), f"{file.name} has {counted(len(result.faults), 'fault')}.")
    else:
        distance = distance_sentence(len(result.processors), optimum, terms)
        widgets.say(f"{distance} {nondelay_sentence(result, terms)}", holds_sentence(result, terms))
        if result.rounded:
            notes += (_ROUNDED,)
    if notes:
        widgets.note(" ".join(notes))
    with st.container(horizontal=True, gap="xsmall"):
        if holds and st.button("See it beside the best plans"):
            navigation.go_to("compare", view="best")
        st.button("Remove my plan", on_click=visitor.keep, args=(_KEPT, None))
    if not holds:
        _ask_for_file(visitor)  # what was pasted is still there to correct


def beside_others(visitor: Visitor) -> Marked | None:
    """The visitor's plan if it holds, with a button that takes it away."""
    if (file := visitor.kept(_KEPT, _file)) is None:
        return None
    st.button("Remove my plan", on_click=visitor.keep, args=(_KEPT, None))
    result = _marked(file, visitor).result
    if isinstance(result, Marked) and result.schedule:
        return result
    st.caption("Your own plan does not hold, so it is not drawn. The Answer page lists its faults.")
    return None


def _ask_for_file(visitor: Visitor) -> None:
    def take() -> None:
        if upload := st.session_state["own_plan"]:
            _PlanFile(upload.name, upload.getvalue(), {}).keep(visitor)

    def take_text() -> None:
        _PlanFile("Your plan", st.session_state["own_plan_text"].encode(), {}).keep(visitor)

    widgets.say(_ABOUT)
    file, text = st.columns(2, gap="medium")
    file.file_uploader("Upload it as CSV or Excel", key="own_plan", on_change=take, max_upload_size=2)
    with text, st.form("own_plan_form", border=False):
        st.text_area("Or paste it", key="own_plan_text", placeholder="task,who,start", height=70)
        st.form_submit_button("Check it", on_click=take_text)


def _marked(file: _PlanFile, visitor: Visitor) -> _MarkedFile:
    """Marked again whenever the tasks or their deadline have changed."""
    terms = visitor.terms
    marked: _MarkedFile
    asked, marked = st.session_state.get("own_plan_marked", (None, None))
    question = file, terms, terms.instance.labels
    if asked != question:
        try:
            options = ReadOptions(**file.answers, unit=terms.unit or None)
            given = read_schedule(file.data, terms.instance, options, called=terms.one)
            has_bound = given.claims is not None and given.claims.bound is not None
            marked = _MarkedFile(mark(terms.instance, given), given.notes + ((_UNCHECKED,) if has_bound else ()))
        except InputError as error:
            marked = _MarkedFile(error)
        st.session_state["own_plan_marked"] = question, marked
    return marked


def _offer_answers(file: _PlanFile, error: InputError, visitor: Visitor) -> None:
    if isinstance(error, QuestionError) and error.option in _ANSWERED:
        with st.container(horizontal=True):
            for number, answer in enumerate(error.answers):
                choose = partial(file.keep, visitor, **answer.options)
                st.button(as_typed(answer.label), key=f"own_plan_answer_{number}", on_click=choose)

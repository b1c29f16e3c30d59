"""The visitor's own schedule on Compare. The file is kept with the instance, and marked afresh as that is shaped."""

from base64 import b64decode, b64encode
from dataclasses import dataclass
from typing import Any

import streamlit as st

from minproc.explain.checks import distance_sentence, holds_sentence, nondelay_sentence
from minproc.explain.terms import counted
from minproc.formats import QuestionError, ReadOptions
from minproc.formats.schedules.reading import read_schedule
from minproc.model import InputError
from minproc.studies.counts import Range
from minproc.studies.marking import Marked, mark
from minproc.ui import widgets
from minproc.ui.state.visitor import Visitor
from minproc.ui.widgets import as_typed

_KEPT = "schedule"
_ANSWERED = {"encoding": str, "sheet": str, "decimal": str, "day_first": bool}
_ABOUT = (
    "A table of task, processor and start in CSV or Excel, or a schedule that minproc saved. "
    "Processors can have any names, starts can be clock times, and an end column is checked too."
)
_ROUNDED = "Its starts are finer than the tasks' times, and are rounded down in the chart and the table."


@dataclass(frozen=True)
class _File:
    name: str
    data: bytes
    answers: dict[str, Any]

    def keep(self, visitor: Visitor, **answers: Any) -> None:
        try:
            kept = {"name": self.name, "data": b64encode(self.data).decode(), "answers": self.answers | answers}
            visitor.keep(_KEPT, kept)
        except InputError as error:
            visitor.notice = f"{self.name} was not taken. {error}"


def _file(kept: Any) -> _File:
    answers = dict(kept["answers"])
    if not all(isinstance(value, _ANSWERED[option]) for option, value in answers.items()):
        raise TypeError(answers)
    ReadOptions(**answers)
    return _File(str(kept["name"]), b64decode(kept["data"], validate=True), answers)


class Yours:
    """Make it among the page's controls, where it puts its own. Then `tell` and, with the verdict, `judge`."""

    def __init__(self, visitor: Visitor) -> None:
        self._visitor, self._file = visitor, visitor.kept(_KEPT, _file)
        self._line: Any = None
        self._found: Marked | InputError | None
        self._notes: tuple[str, ...]
        self._found, self._notes = self._marked(self._file) if self._file else (None, ())
        key = f"yours_{st.session_state.get('yours_taken', 0)}"

        def take() -> None:
            if upload := st.session_state[key]:
                _File(upload.name, upload.getvalue(), {}).keep(visitor)
                st.session_state["yours_taken"] = st.session_state.get("yours_taken", 0) + 1  # empties the field

        with st.popover("Yours", icon=":material/upload:"):
            st.file_uploader(
                "Check your own schedule, and see it beside these", key=key, on_change=take, max_upload_size=2
            )
            st.caption(_ABOUT, width=380)

    @property
    def valid_schedule(self) -> Marked | None:
        """The visitor's schedule, if there is one and it has no fault."""
        return self._found if isinstance(self._found, Marked) and self._found.schedule else None

    def _marked(self, file: _File) -> tuple[Marked | InputError, tuple[str, ...]]:
        terms = self._visitor.terms
        answer: tuple[Marked | InputError, tuple[str, ...]]
        asked, answer = st.session_state.get("yours_marked", (None, None))
        question = file, terms, terms.instance.labels
        if asked != question:
            try:
                options = ReadOptions(**file.answers, unit=terms.unit or None)
                given = read_schedule(file.data, terms.instance, options, called=terms.one)
                unchecked = ("Only its schedule was checked, not its bound.",)
                has_bound = given.claims is not None and given.claims.bound is not None
                answer = mark(terms.instance, given), given.notes + unchecked * has_bound
            except InputError as error:
                answer = error, ()
            st.session_state["yours_marked"] = question, answer
        return answer

    def tell(self) -> None:
        """Its faults by row, or a line for `judge` to fill."""
        with st.container():  # always there, so that the player keeps its place in the page
            if self._file is None or self._found is None:
                return
            with st.container(horizontal=True, vertical_alignment="center"):
                self._line = st.container().empty()
                st.button("Remove yours", on_click=self._visitor.keep, args=(_KEPT, None))
            if isinstance(self._found, InputError):
                self._line.markdown(f"**Yours**, {as_typed(self._file.name)}, could not be read.")
                widgets.show_error(self._found)
                self._offer_answers(self._file, self._found)
            elif self._found.faults:
                faults = counted(len(self._found.faults), "fault")
                self._line.markdown(f"**Yours**, {as_typed(self._file.name)}, has {faults}, so it is not drawn.")
                widgets.show_error(InputError(self._found.faults))
            if notes := (*self._notes, *[_ROUNDED] * bool(self.valid_schedule and self.valid_schedule.rounded)):
                st.caption(as_typed(" ".join(notes)))

    def judge(self, optimum: Range) -> None:
        """Say how a schedule that holds stands to the `optimum`."""
        if marked := self.valid_schedule:
            terms = self._visitor.terms
            distance = distance_sentence(len(marked.processors), optimum, terms)
            told = f"{holds_sentence(marked, terms)} {distance} {nondelay_sentence(marked, terms)}"
            self._line.markdown(f"**Yours:** {as_typed(told)}")

    def _offer_answers(self, file: _File, error: InputError) -> None:
        if isinstance(error, QuestionError) and error.option in _ANSWERED:
            with st.container(horizontal=True):
                for number, answer in enumerate(error.answers):
                    answering: dict[str, Any] = {
                        "on_click": file.keep,
                        "args": (self._visitor,),
                        "kwargs": dict(answer.options),
                    }
                    st.button(as_typed(answer.label), key=f"yours_answer_{number}", **answering)

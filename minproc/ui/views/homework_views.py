"""Homework: the pack of `minproc homework`, as one download."""

import streamlit as st

from minproc.explain.exercises import PROPERTY_NAMES
from minproc.explain.terms import Terms, counted
from minproc.formats.class_list import MAX_LIST_BYTES, MAX_STUDENTS, read_class_list
from minproc.lessons.homework import homework_files, new_secret, numbered_students, zipped
from minproc.lessons.pictures import windows_chart
from minproc.lessons.worksheet import given_graph
from minproc.model import InputError
from minproc.studies.homework import set_homework
from minproc.ui import components, layout, widgets
from minproc.ui.background import runner
from minproc.ui.state.visitor import Visitor
from minproc.ui.views import asking, practice_views

_FIRST_COUNT = 20
_MAX_SECRET_LENGTH = 100
_CONTENTS = (
    "The pack has sheets and worked solutions to print, a key, each student's tasks as a file, and a Moodle question "
    "bank that marks itself. A sheet asks for the latest starts, the lower bound, MPELS/ND, MPELS/IIT and the optimum."
)


def homework(visitor: Visitor, heading: layout.Heading, tabs: layout.Tabs) -> None:
    """The names and the secret stay in the session: a link must not carry them."""
    heading.show("A different exercise for each student.")
    components.learner("homework", 0)  # its script holds an early click on the download
    with tabs.options():
        properties = st.multiselect(
            "What the exercises show",
            PROPERTY_NAMES,
            format_func=PROPERTY_NAMES.__getitem__,
            placeholder="A mix",
            key="homework_properties",
            persist_state="session",
        )
        practice_views.choose_tasks(seeded=False)
        secret = _secret()
        st.file_uploader("A class list, as text or CSV", key="homework_file", on_change=_take_file, max_upload_size=1)
    picture, text = st.columns(asking.PICTURE_AND_TEXT, gap="small")
    with text, st.container(gap="xsmall"):
        try:
            students = _students()
        except InputError as error:
            widgets.show_error(error, "The class list cannot be used.")
            return
        request = len(students), secret, tuple(properties), visitor["graph"], visitor["tasks"]
        exercises = runner.compute("Finding an exercise for each student", set_homework, *request)
        if exercises is None:
            return

        def pack() -> bytes:
            return zipped(homework_files(students, exercises, secret))

        with st.container(key="pack"):
            label = f"Download homework for {counted(len(students), 'student')}"
            widgets.download(label, ".zip", pack, "homework", "primary")
        layout.reason(f"The secret is {secret}.", "It gives the same pack again.", _CONTENTS)
    with picture:
        terms, caption = Terms(exercises[0].instance), f"The tasks of {students[0]}"
        widgets.note(caption)
        components.chart(given_graph(terms) if visitor["graph"] else windows_chart(terms), "first-exercise", caption)


def _secret() -> str:
    made = st.session_state.setdefault("homework_made_secret", new_secret())
    about = "The same secret gives the same pack, here and with minproc homework."
    typed = st.text_input(
        "Secret",
        placeholder=made,
        help=about,
        max_chars=_MAX_SECRET_LENGTH,
        key="homework_secret",
        persist_state="session",
    )
    return str(typed.strip() or made)


def _take_file() -> None:
    """Its names go into the field, where they can be seen and mended."""
    if file := st.session_state["homework_file"]:
        try:
            st.session_state["homework_names"] = "\n".join(read_class_list(file.getvalue())[0])
        except InputError as error:
            st.session_state["homework_refusal"] = error


def _students() -> list[str]:
    """Raises `InputError` if the names are no class list."""
    count_place = st.container()
    typed = st.text_area(
        "Or their names, one on each line",
        height=100,
        max_chars=MAX_LIST_BYTES,
        key="homework_names",
        persist_state="session",
    ).strip()
    count = count_place.number_input(
        "Students", 1, MAX_STUDENTS, _FIRST_COUNT, disabled=bool(typed), key="homework_count", persist_state="session"
    )
    if refusal := st.session_state.pop("homework_refusal", None):
        widgets.show_error(refusal, "The file was not taken.")
    if not typed:
        return numbered_students(count)
    return read_class_list(st.session_state["homework_names"].encode(errors="replace"))[0]

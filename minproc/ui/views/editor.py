"""The tasks as a table to edit, and as files to keep."""

from dataclasses import dataclass, replace

import pandas as pd
import streamlit as st

from minproc.formats import WRITE_FORMATS, dumps, from_text_frame, losses, to_text_frame
from minproc.model import InputError, Instance
from minproc.ui import layout, widgets
from minproc.ui.state.visitor import Visitor
from minproc.ui.widgets import as_typed

_MAX_ARCS_EDITED = 200_000
COLUMNS = {
    "task": ("Task", "Its name."),
    "duration": ("Takes", "Its duration, such as 2h or 45 min."),
    "release": ("Not before", "Its release time. May be empty."),
    "deadline": ("Done by", "Its deadline. May be empty."),
    "predecessors": ("After", "The tasks that must end before it starts, parted by semicolons."),
    "label": ("Shown as", "The name that charts and sentences show. May be empty."),
}


@dataclass
class TableEdits:
    """The editor is always given `base`: feeding it its own output would lose edits."""

    revision: int
    base: pd.DataFrame
    edited: pd.DataFrame
    number: int
    error: InputError | None = None


def table(cells: pd.DataFrame, key: str) -> pd.DataFrame:
    """A table of tasks to type into. Returns it with the visitor's edits."""
    st.space("small")  # for the toolbar that floats above the table
    columns = {name: st.column_config.TextColumn(title, help=about) for name, (title, about) in COLUMNS.items()}
    return st.data_editor(
        cells,
        key=key,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        height=min(460, 35 * (len(cells) + 2) + 3),
        column_config=columns,
        alt="The tasks, to edit",
    )


def edit_table(visitor: Visitor) -> None:
    if visitor.loaded.instance.arc_count > _MAX_ARCS_EDITED:
        st.info("These tasks have too many arcs to edit here. Export them as CSV, edit that, and upload it again.")
        return
    draft: TableEdits | None = st.session_state.get("draft")
    number = draft.number + 1 if draft else 0
    if draft is None or draft.revision != visitor.revision:
        frame = to_text_frame(visitor.loaded.instance)
        draft = TableEdits(visitor.revision, frame, frame, number)
    elif f"editor_{draft.number}" not in st.session_state:  # the editor left the screen and forgot its edits
        draft = replace(draft, base=draft.edited.reset_index(drop=True), number=number)
    st.session_state["draft"] = draft
    edited = table(draft.base, f"editor_{draft.number}")
    if not edited.reset_index(drop=True).equals(draft.edited.reset_index(drop=True)):
        draft.edited = edited
        apply_edits(visitor, draft)
        st.rerun()
    if draft.error:
        widgets.show_error(draft.error, "Your edits are kept here, but the tasks stay as they were until they fit.")
        st.button("Discard these edits", on_click=setattr, args=(draft, "revision", -1))
    else:
        st.caption("Each edit applies at once. Add a task in the last row; select a row and press Delete to remove it.")


def apply_edits(visitor: Visitor, draft: TableEdits) -> None:
    before = visitor.loaded.instance
    try:
        instance = from_text_frame(draft.edited, before)
        if visitor["deadline"]:
            instance.with_deadline(visitor["deadline"])  # raises if the edit puts it out of reach
    except InputError as error:
        draft.error = error
        return
    draft.error = None
    if instance != before or instance.labels != before.labels:
        kept = {name: visitor[name] for name in ("deadline", "windows")}
        visitor.load_edited(instance, show="table", **kept)
        draft.revision = visitor.revision


def export_tasks(instance: Instance) -> None:
    if place := layout.export_menu():  # finding what a format loses means writing it and reading it back
        with place, st.container(gap="xsmall"):
            format = st.radio(
                "These tasks as", WRITE_FORMATS, format_func=str.upper, horizontal=True, key="save_format"
            )
            st.caption(as_typed(" ".join(losses(instance, format)) or "This format holds all that there is of them."))
            widgets.download(f"Export {format.upper()}", f".{format}", lambda: dumps(instance, format))

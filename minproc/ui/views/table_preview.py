"""A file's first rows with a role above each column, and the tasks that come of them."""

from collections.abc import Callable
from html import escape

import streamlit as st

from minproc.explain.terms import Terms
from minproc.explain.verdicts import describe_instance
from minproc.formats import ROLES, Preview, Reading
from minproc.ui.state.file_import import COLUMNS_IN_VIEW, FileImport
from minproc.ui.widgets import as_typed

_COLUMN_WIDTH = 148
_MAX_COLUMNS = 120
_TASKS_SHOWN = 200
_PREDECESSORS_SHOWN = 12
_ROW_HEIGHT = 28


def roles_over_rows(upload: FileImport, preview: Preview, assign: Callable[[int, str], None]) -> None:
    """Choosing a role calls `assign` with it, after the column's position."""
    positions = upload.order
    meanings = "  \n".join(f"**{role}**: {ROLES[role]}" for role in upload.roles if role != "ignore")
    st.caption("What each column is. You can change any of them.", help=meanings, width="content")
    with st.container(horizontal=True, wrap=False, gap="xxsmall"):
        for position in positions[:_MAX_COLUMNS]:
            with st.container(width=_COLUMN_WIDTH, gap=None):
                _column(upload, preview, position, assign)
    if len(positions) > COLUMNS_IN_VIEW:
        cut = f", of which the first {_MAX_COLUMNS} are shown" if len(positions) > _MAX_COLUMNS else ""
        st.caption(f"There are {len(positions):,} columns{cut}: scroll sideways.")


def _column(upload: FileImport, preview: Preview, position: int, assign: Callable[[int, str], None]) -> None:
    key, header, role = f"role_{position}", preview.headers[position], preview.roles[position]
    st.session_state[key] = role if role in upload.roles else "ignore"
    st.selectbox(
        as_typed(f"Role of {header}"),
        upload.roles,
        format_func=lambda one: ROLES[one] if one == "ignore" else one,
        key=key,
        on_change=lambda: assign(position, st.session_state[key]),
        label_visibility="collapsed",
    )
    texts = [escape(header), *(escape(row[position]) for row in preview.rows)]
    cells = "".join(f'<div title="{text}">{text}</div>' for text in texts)
    style = "mp-column mp-left-out" if role == "ignore" else "mp-column"
    st.html(f'<div class="{style}">{cells}</div>')


def resulting_tasks(reading: Reading) -> None:
    """The first tasks with their arcs, under the names that the charts will show, and the reader's notes."""
    instance, scale = reading.instance, reading.instance.scale
    st.markdown(f"That gives **{as_typed(describe_instance(Terms(instance)))}**:")
    tasks = instance.tasks[:_TASKS_SHOWN]
    table = {
        "task": instance.labels[:_TASKS_SHOWN],
        f"duration ({scale.unit})" if scale.unit else "duration": [scale.text(task.duration) for task in tasks],
    }
    if scale.origin or any(task.release for task in instance.tasks):
        table["release"] = [scale.moment(task.release) for task in tasks]
    if instance.has_deadlines:
        table["deadline"] = ["" if task.deadline is None else scale.moment(task.deadline) for task in tasks]
    if instance.arc_count:
        table["comes after"] = [
            "; ".join(instance.labels[one] for one in before[:_PREDECESSORS_SHOWN])
            + ("; …" if len(before) > _PREDECESSORS_SHOWN else "")
            for before in instance.predecessors[:_TASKS_SHOWN]
        ]
    height = _ROW_HEIGHT * min(len(tasks), 6) + 38
    st.dataframe(table, hide_index=True, height=height, row_height=_ROW_HEIGHT, alt="The tasks as they would be read")
    cut = [f"The first {_TASKS_SHOWN} tasks are shown."] if len(instance) > _TASKS_SHOWN else []
    if notes := [*cut, *reading.notes]:
        st.caption(as_typed(" ".join(notes)))

"""Instances from and to pandas, for notebooks and for the dashboard's table editor."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from minproc.formats.draft import Draft
from minproc.formats.interop import attributes
from minproc.formats.limits import check_tasks
from minproc.formats.options import COLUMNS, ReadOptions
from minproc.formats.tables.cells import Row, from_value, numbered_rows
from minproc.formats.tables.headers import understand
from minproc.formats.tables.layout import layout_under
from minproc.formats.tables.lists import in_quotes
from minproc.formats.tables.reading import read_table
from minproc.formats.tables.vocabulary import LAST_RESORT
from minproc.formats.tables.writing import column_names, text_rows
from minproc.model import Instance

if TYPE_CHECKING:
    import pandas as pd


def from_pandas(frame: "pd.DataFrame", *, name: str | None = None, **options: Any) -> Instance:
    """The instance called `name` in `frame`, a table with a row a task. The `options` are the keywords of `read`.

    Cells may be text, numbers, timestamps or timedeltas, and predecessors may be lists. The names may be the index. Bad
    input raises `InputError`, whose faults count the rows from 1, and a table in doubt `QuestionError`.

    >>> import pandas
    >>> from_pandas(pandas.DataFrame({"task": ["A", "B"], "duration": [2, 3], "after": [[], ["A"]]})).horizon
    5
    """
    given, draft = ReadOptions(**options), Draft(usual_mark=".")
    attributes.read_attributes(frame.attrs, draft)
    has_names = "task" in (given.columns or {}) or any(
        header.role == "task" and header.rank < LAST_RESORT for header in map(understand, map(str, frame.columns))
    )
    if frame.index.name is not None or not (has_names or frame.index.dtype.kind in "iu"):
        frame = frame.reset_index(names=frame.index.name or "task", allow_duplicates=True)
    if name is None:
        name = str(frame.attrs.get("name", ""))
    return _read(frame, name, given, draft)


def to_pandas(instance: Instance) -> "pd.DataFrame":
    """`instance` as a data frame with a row a task, in the user's units or clock times. Nothing is raised.

    The frame's `attrs` holds the rest, so that `from_pandas` gives the instance back.

    >>> import minproc
    >>> list(to_pandas(minproc.sample()).columns)
    ['task', 'duration', 'release', 'deadline', 'predecessors']
    """
    import pandas as pd

    scale = instance.scale
    on_clock = scale.clock if scale.dated else scale.moment
    point = scale.number if scale.origin is None else on_clock
    rows = []
    for task in instance.tasks:
        deadline = None if task.deadline is None else point(task.deadline)
        rows.append((task.name, scale.number(task.duration), point(task.release), deadline, list(task.predecessors)))
    frame = pd.DataFrame(rows, columns=list(COLUMNS))
    if instance.has_labels:
        frame["label"] = [task.label for task in instance.tasks]
    frame.attrs.update(attributes.attributes_of(instance))
    return frame


def to_text_frame(instance: Instance) -> "pd.DataFrame":
    """The five columns, and any labels, as text for a person to edit."""
    import pandas as pd

    return pd.DataFrame(text_rows(instance), columns=column_names(instance), dtype=str)


def from_text_frame(frame: "pd.DataFrame", like: Instance | None = None, **options: Any) -> Instance:
    """The instance in a table of typed text, such as `2h` and `09:30`, under any of the headers in `COLUMNS`.

    If it is an edited `to_text_frame(like)`, it keeps the name, unit, clock and overall deadline of `like`. The clock
    starts earlier if a release does, and the unit gets smaller if a time is not exact in it. The `options` are the
    keywords of `read`, and answer a `QuestionError`.
    """
    given = ReadOptions(**options)
    if like is None:
        return _read(frame, "", given, Draft(usual_mark="."))
    if list(frame.itertuples(index=False, name=None)) == [tuple(row) for row in text_rows(like)]:
        return like
    deadline = None if like.deadline is None else Fraction(like.deadline, 10**like.scale.decimals)
    return _read(frame, like.name, given, Draft(like.scale, deadline, usual_mark="."))


def _read(frame: "pd.DataFrame", name: str, options: ReadOptions, draft: Draft) -> Instance:
    check_tasks(int(frame.notna().any(axis=1).sum()) // 2)  # loosely: rows of empty text are no tasks
    values = frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None)
    rows = list(numbered_rows([*map(_cell, row)] for row in values))
    header = Row(0, [from_value(header) for header in frame.columns])
    layout = layout_under(header, rows)._replace(has_only_tasks=True)
    return read_table(layout, "data frame", name, options, draft).instance


def _cell(value: Any) -> str:
    if isinstance(value, list | tuple | set) or getattr(value, "ndim", False):
        names = [from_value(name) for name in value]
        names = sorted(names) if isinstance(value, set) else names
        return "; ".join(map(in_quotes, names))
    return from_value(value)

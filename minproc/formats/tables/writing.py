"""An instance as rows of text, for files and for the editor."""

from minproc.formats.options import COLUMNS
from minproc.formats.tables.lists import joined
from minproc.formats.tables.summaries import task_mark
from minproc.formats.times.timeline import TIME_NAMES
from minproc.model import Instance


def column_names(instance: Instance) -> list[str]:
    return [*COLUMNS, "label"] if instance.has_labels else list(COLUMNS)


def text_rows(instance: Instance) -> list[list[str]]:
    """The cells of each task, in the user's units and clock times, under `column_names`."""
    scale, names = instance.scale, set(instance.names)
    has_releases = scale.origin is not None or any(task.release for task in instance.tasks)
    return [
        [
            task.name,
            scale.text(task.duration),
            scale.moment(task.release) if has_releases else "",
            "" if task.deadline is None else scale.moment(task.deadline),
            joined(task.predecessors, names),
            *([task.label] if instance.has_labels else []),
        ]
        for task in instance.tasks
    ]


def file_rows(instance: Instance) -> list[list[str]]:
    """A header with the unit, then `text_rows`, in which a task named Total must not pass for a summary."""
    unit, names = instance.scale.unit, instance.names
    in_unit = ("duration",) if instance.scale.origin else TIME_NAMES
    header = [f"{column} ({unit})" if unit and column in in_unit else column for column in column_names(instance)]
    return [header, *([*row[:4], row[4] or task_mark(row[0], names), *row[5:]] for row in text_rows(instance))]

"""An instance to bytes, and what is lost on the way."""

import os
import warnings
from collections.abc import Iterator
from pathlib import Path

from minproc.formats.files import delimited
from minproc.formats.options import ReadOptions
from minproc.formats.reading import read_bytes
from minproc.formats.registry import FORMATS, WRITE_FORMATS
from minproc.model import InputError, Instance, Task


def dumps(instance: Instance, format: str) -> bytes:
    """The file for `instance` in one of `WRITE_FORMATS`. `losses` tells what it leaves out."""
    found = FORMATS.get(format.lower())
    if not found or not found.write:
        raise InputError(f"minproc writes {', '.join(WRITE_FORMATS)}, not '{format}'.")
    return found.write(instance)


def write(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Save `instance` at `path`, in the format that its ending names: .json, .csv, .xlsx or .stg.

    Each thing that the format cannot hold brings a warning; JSON holds all. An ending or an instance that cannot be
    written raises `InputError`, and a place that cannot be written to `OSError`.

    >>> import tempfile, minproc
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write(minproc.sample(), Path(folder, "tasks.json"))
    ...     minproc.read(Path(folder, "tasks.json")) == minproc.sample()
    True
    """
    file = Path(path)
    format = file.suffix.removeprefix(".")
    if not format:
        raise InputError(f"End the name '{file.name}' in one of .{', .'.join(WRITE_FORMATS)}.")
    data = dumps(instance, format)
    for loss in _losses_in(data, instance, format):
        warnings.warn(loss, stacklevel=2)
    file.write_bytes(data)


def losses(instance: Instance, format: str) -> list[str]:
    """Sentences on what `format` cannot hold of `instance`. With none, the file reads back equal.

    A format that minproc does not write raises `InputError`.

    >>> import minproc
    >>> losses(minproc.sample(), "json"), bool(losses(minproc.sample(), "stg"))
    ([], True)
    """
    return _losses_in(dumps(instance, format), instance, format)


def _losses_in(data: bytes, instance: Instance, format: str) -> list[str]:
    # Reading the file back is the one test that cannot drift away from what the readers do.
    label = format.upper()
    try:
        back = read_bytes(data, options=ReadOptions(format=format)).instance
    except InputError as error:
        return [f"minproc could not read this {label} file back. {error.faults[0].message}"]
    lost = []
    if back != instance:
        lost = [f"{label} does not keep {what}." for what in _differences(instance, back)]
        lost = lost or [f"{label} keeps every time, but not how finely time is counted."]
    if [task.label for task in back.tasks if task.label] != [task.label for task in instance.tasks if task.label]:
        lost.append(f"{label} does not keep {'spaces and unusual signs in' if back.has_labels else 'the'} labels.")
    return lost


def _differences(instance: Instance, back: Instance) -> Iterator[str]:
    scale = instance.scale
    if len(back) != len(instance):
        yield "every task: some names read as something else"
    elif back.names != instance.names:
        numbered = all(name.isdigit() for name in back.names)
        yield "the names: tasks are numbered from 1" if numbered else "spaces and unusual signs in names"
    if back.arc_count != instance.arc_count:
        yield "every arc"
    if any(task.release for task in instance.tasks) and not any(task.release for task in back.tasks):
        yield "release times" if back.scale.origin is None else "the wait before the first release"
    if instance.has_deadlines and not back.has_deadlines:
        yield "the tasks' deadlines"
    if instance.deadline is not None and back.deadline is None:
        yield f"the overall deadline of {scale.moment(instance.deadline)}"
    if back.scale.unit != scale.unit:
        yield f"the unit, '{scale.unit}'"
    if scale.origin is not None and back.scale.origin is None:
        yield "clock times"
    elif back.scale.moment(0) != scale.moment(0):
        yield f"the start at {scale.moment(0)}: time will count from the first release"


def template() -> bytes:
    """A small CSV table to fill in."""
    tasks = (
        Task("Fetch", 2, 0, 4),
        Task("Build", 4, 0, 9, ("Fetch",)),
        Task("Write notes", 3, 1, 8),
        Task("Publish", 1, 0, 10, ("Build", "Write notes")),
    )
    return delimited.dumps(Instance(tasks))

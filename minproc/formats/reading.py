"""Bytes to an instance: find the format, and hand over to its reader."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PurePath

from minproc.formats import unread
from minproc.formats.limits import MAX_BYTES, check_bytes
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.question import QuestionError, TableError
from minproc.formats.registry import FORMATS, READ_FORMATS, Format, format_named
from minproc.formats.syntax.decoding import decode
from minproc.formats.syntax.quoting import quoted
from minproc.formats.times.units import unit_named
from minproc.model import Fault, InputError, Instance

ACCEPTED = f"Any of these: {', '.join(READ_FORMATS.values())}."

_CODE_FENCE = re.compile(r"```(?!mermaid)\w*(\n[^`]*+)```\s*")  # around text that was copied from a chat or a page


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str | int | None] | None = None,
    unit: str | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
    sheet: str | int | None = None,
    start: str | None = None,
    times: str | None = None,
    periods: str | None = None,
    estimate: str | None = None,
    links: str | None = None,
    arrows: bool | None = None,
    inclusive: bool | None = None,
    skip_blank: bool | None = None,
    day_hours: float | None = None,
    week_days: float | None = None,
    skip_rows: int | None = None,
    all_day: bool | None = None,
) -> Instance:
    """The instance in the file at `path`. The keywords settle what a file may leave open; see docs/formats.md.

    - `format`, `encoding`, `decimal` (mark) and `sheet` (name, or position from 1): how to open it.
    - `columns`: a role such as "duration" to a header or a position from 1, or to None if there is no such column.
    - `unit` of bare numbers, `day_first` in dates, the clock time at which work can `start`, and the length of a
      working day and week in `day_hours` and `week_days`.
    - `times`: whether start and end columns are "fixed", a "window" or only the present "plan". `inclusive`: whether an
      end date includes its day.
    - `periods`: the "first" jobs of periodic tasks, or a whole "cycle". `estimate`: "likely", "mean", "optimistic" or
      "pessimistic".
    - `links` with lags or of other kinds become "plain" arcs, or "drop". `arrows`: whether 1-2 is an activity between
      two events. `skip_blank`: whether rows without a duration are left out.
    - `skip_rows`: how many rows at the top hold no task. `all_day`: whether a calendar's all-day events are tasks.

    Bad input raises `InputError`. An ambiguous file raises its subclass `QuestionError`, whose `option` is the keyword
    that settles it. `read_path` also tells what was left out or assumed.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "jobs.csv").write_text("Job,Effort\\nMix,2\\nBake,5")
    ...     read(Path(folder, "jobs.csv"), columns={"duration": "Effort"}, unit="min").durations
    (2, 5)
    """
    shapes = times, periods, estimate, links, arrows, inclusive, skip_blank, day_hours, week_days, skip_rows, all_day
    options = ReadOptions(format, encoding, columns, unit, day_first, decimal, sheet, start, *shapes)
    return read_path(path, options).instance


def read_path(path: str | os.PathLike[str], options: ReadOptions | None = None) -> Reading:
    """Like `read`, but the result has the `instance` at `path` with `notes` on what was left out or assumed.

    `options` holds the keywords of `read`, and the same errors are raised.

    >>> from minproc.instances.samples import DASHBOARD
    >>> reading = read_path(DASHBOARD / "sample_instances" / "clinic-day.json")
    >>> len(reading.instance), reading.notes
    (12, ())
    """
    return read_bytes(file_bytes(Path(path)), Path(path).name, options)


def file_bytes(file: Path) -> bytes:
    """The content of `file`, or an `InputError` that says why it cannot be had."""
    try:
        if file.is_dir():
            raise InputError(f"'{file}' is a folder. Name a file in it.")
        check_bytes(file.stat().st_size)
        with file.open("rb") as stream:
            return stream.read(MAX_BYTES + 1)  # a pipe states no size
    except FileNotFoundError:
        raise InputError(f"There is no file '{file}'.") from None
    except OSError as error:
        raise InputError(f"'{file}' cannot be read: {error.strerror}.") from None


def read_bytes(data: bytes, name: str = "", options: ReadOptions | None = None) -> Reading:
    """The instance in `data`, with how it was understood. `name` is the file's; pasted text has none."""
    check_bytes(len(data))
    options, file = options or ReadOptions(), PurePath(name)
    chosen = format_named(options.format or "")
    if options.format and not chosen:
        cause = f"{quoted(options.format)} is not a format that minproc reads. Choose one."
        raise QuestionError(cause, "format", READ_FORMATS.items())
    unread.refuse_binary(data)
    chosen = chosen or next((one for one in FORMATS.values() if one.magic and data.startswith(one.magic)), None)
    if chosen and chosen.magic:
        return chosen.read(data, file.stem, options)
    text, notes = decode(data, options.encoding)
    if fenced := _CODE_FENCE.fullmatch(text):
        text = fenced[1]
    if not text or text.isspace():
        raise InputError(f"The file {quoted(file.name)} is empty." if name else "The text is empty.")
    reading = chosen.read(text, file.stem, options) if chosen else _read_by_looks(text, file, options)
    instance = reading.instance
    if options.unit and not instance.scale.unit:
        instance = replace(instance, scale=replace(instance.scale, unit=unit_named(options.unit) or options.unit))
    return replace(reading, instance=instance, notes=(*notes, *reading.notes))


def _read_by_looks(text: str, file: PurePath, options: ReadOptions) -> Reading:
    """By the content, since files get renamed. The ending decides which reader explains a broken file."""
    likely = [format for format in FORMATS.values() if format.looks_like and format.looks_like(text)]
    if likely and not likely[0].is_bare_numbers:
        return likely[0].read(text, file.stem, options)
    unread.refuse_text(text)
    named = format_named(file.suffix)
    if not likely:
        return (named if named and not named.magic else FORMATS["csv"]).read(text, file.stem, options)
    failures = []
    for format in dict.fromkeys([named, *likely] if named and named.is_bare_numbers else likely):
        try:
            return format.read(text, file.stem, options)
        except InputError as error:
            failures.append((format, error))
    if named and named.is_bare_numbers:
        raise failures[0][1]
    return _read_as_table_instead(text, file, options, *failures[0])


def _read_as_table_instead(
    text: str, file: PurePath, options: ReadOptions, format: Format, failure: InputError
) -> Reading:
    """Bare numbers are always asked about, so a damaged benchmark cannot pass for a table unseen."""
    try:
        return FORMATS["csv"].read(text, file.stem, options)
    except QuestionError as question:
        if not options.columns and options.skip_rows is None:
            question.add(Fault(f"If it is meant as a {format.description}, it has a fault: {failure.faults[0]}"))
        raise
    except TableError:
        if options.columns:
            raise
        raise failure from None

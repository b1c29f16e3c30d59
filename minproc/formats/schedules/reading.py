"""Bytes to a schedule that has yet to be checked."""

from minproc.formats import unread
from minproc.formats.draft import Draft
from minproc.formats.files import delimited, xlsx
from minproc.formats.limits import check_bytes
from minproc.formats.options import ReadOptions
from minproc.formats.schedules.given import Given
from minproc.formats.schedules.saved import read_saved
from minproc.formats.schedules.table import is_schedule_header, read_table
from minproc.formats.syntax.decoding import decode
from minproc.model import InputError, Instance


def read_schedule(
    data: bytes, instance: Instance, options: ReadOptions | None = None, file: str = "", called: str = ""
) -> Given:
    """The schedule for `instance` in `data`: a saved answer, or a table in text or in a workbook.

    Of `options`, the encoding, sheet, decimal mark, order of dates, unit and start count. `file` is the instance's,
    and picks one of several saved answers; `called` is the user's word for a processor, and may head its column.
    What cannot be read raises `InputError`, and what is ambiguous `QuestionError`. What breaks a rule raises nothing.

    >>> from minproc import Task
    >>> read_schedule(b"Job;Who;From\\nA;Ann;1,5\\n", Instance([Task("A", 2)])).bookings[0][:5]
    ('row 2', 'A', (0,), 'Ann', Fraction(3, 2))
    """
    check_bytes(len(data))
    unread.refuse_binary(data)
    options, draft = options or ReadOptions(), Draft()
    if data.startswith(xlsx.MAGIC):
        return read_table(xlsx.rows_of(data, options, draft, is_schedule_header), instance, options, called, draft)
    text, notes = decode(data, options.encoding)
    draft.notes += notes
    if not text.strip():
        raise InputError("The schedule is empty.")
    if text.lstrip().startswith(("{", "[{")):
        draft.usual_mark = "."
        return read_saved(text, instance, file, draft)
    unread.refuse_text(text)
    rows, separator = delimited.rows_of(text, {})
    draft.usual_mark = "." if separator == "," else None
    return read_table(rows, instance, options, called, draft)

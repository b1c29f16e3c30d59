"""Rows of cells to an instance. Text, workbooks, JSON lists, calendars and data frames all pass through here.

The layout is found and the columns are typed. Each shape then detects the columns that are its own, and what remains in
doubt is asked about. At last each shape applies itself to the records, and these become tasks.
"""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import islice

from minproc.formats.draft import Draft
from minproc.formats.limits import check_tasks
from minproc.formats.options import SHARED_ROLES, Reading, ReadOptions
from minproc.formats.question import Answer, QuestionError, TableError
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables import doubts, durations, naming
from minproc.formats.tables.answers import RemedyError, read_or_ask
from minproc.formats.tables.cells import Row
from minproc.formats.tables.entries import add_entries
from minproc.formats.tables.layout import Layout, position_of
from minproc.formats.tables.records import Record, read_records
from minproc.formats.tables.shapes import arrows, days, estimates, links, outline, periods, span_columns, spans
from minproc.formats.tables.summaries import without_summaries
from minproc.formats.tables.surroundings import overall_deadline
from minproc.formats.tables.table import CLOCK_ROLES, Column, TaskTable, typed_columns
from minproc.formats.tables.vocabulary import HEADCOUNT
from minproc.model import InputError
from minproc.model.limits import MAX_TASKS

# Each takes the columns that it recognises. The more particular come first: beside C, T is a period and no duration.
_DETECT = (links, arrows, estimates, periods, span_columns, durations, days, naming)
# Each makes new records. A day must be known before a span's length is, and the arcs before a heading can pass them on.
_APPLY = (days, links, arrows, outline, spans, estimates, periods)
_MAX_OTHER_ROWS = 1_000  # titles, remarks and repeated headers


def collect(rows: Iterable[Row]) -> list[Row]:
    """`rows`, refused as soon as there are too many to be an instance."""
    found = list(islice(rows, MAX_TASKS + _MAX_OTHER_ROWS + 1))
    check_tasks(len(found) - _MAX_OTHER_ROWS)
    return found


def read_table(layout: Layout, format_name: str, name: str, options: ReadOptions, draft: Draft) -> Reading:
    """The instance in `layout`, or a `TableError`."""
    columns = typed_columns(layout)

    def read(answered: ReadOptions) -> Reading:
        table = TaskTable(layout, columns, answered, deepcopy(draft))
        try:
            _find_roles(table)
            reading = _reading(_records(table), table, format_name, name)
        except InputError as error:
            shown = error if isinstance(error, TableError) else TableError(error.faults)
            shown.preview = table.preview()
            raise shown from None
        return replace(reading, columns=table.headers_used(), headers=layout.headers, preview=table.preview())

    return read_or_ask(read, options, layout.body)


def _find_roles(table: TaskTable) -> None:
    if not table.layout.body:
        raise InputError("There are no tasks: the table has only its header.")
    _take_assigned(table)
    for shape in _DETECT:
        shape.detect(table)
    links.take_run_on_cells(table)
    doubts.ask(table)


def _take_assigned(table: TaskTable) -> None:
    headers, problems = table.layout.headers, []
    for role, wanted in sorted(table.assigned.items(), key=lambda item: item[0] == "outline"):
        if wanted is None or wanted == "":
            continue
        parts = [wanted] if position_of(wanted, headers) is not None else str(wanted).split("+")
        positions = [position_of(part, headers) for part in parts]
        columns = [table.columns[position] for position in positions if position is not None]
        taken = [column.name for column in columns if column not in table.free]
        if None in positions:
            problems.append(f"The table has no column {quoted(parts[positions.index(None)])}.")
        elif taken and role != "outline":  # WBS numbers may be the names too
            problems.append(f"The column {quoted(taken[0])} is assigned twice.")
        elif role not in SHARED_ROLES and len(columns) > (2 if role in (*CLOCK_ROLES, "duration", "events") else 1):
            problems.append(f"The columns {listed(column.name for column in columns)} cannot all be the {role}.")
        else:
            table.take(role, *columns)
    if problems:
        raise table.question(" ".join(problems))


def _records(table: TaskTable) -> list[Record]:
    body = table.layout.body if table.layout.has_only_tasks else without_summaries(table)
    check_tasks(len(body))
    _check_widths(body, table)
    records = read_records(body, table)
    for shape in _APPLY:
        records = shape.apply(records, table)
    return records


def _check_widths(body: Sequence[Row], table: TaskTable) -> None:
    """Cells that have slipped out of their columns would be read under the wrong roles."""
    layout, free = table.layout, set(table.free)
    width = len(layout.header.cells) if layout.header else len(table.columns)
    stray = [column.position for column in _stray_columns(table)]
    counted = [one for one in table.columns[:width] if one not in table.links and (layout.header or one not in free)]
    needed = max((column.position + 1 for column in counted if column.examples), default=0)
    for row in body:
        if any(map(row.cell, stray)):
            table.draft.fault(
                row.place,
                f"The row has more cells than the header's {width}. "
                "Put quotes around a cell that holds the separator, such as a list or a decimal comma.",
            )
        elif layout.hides_gaps and len(row.filled) < needed:
            table.draft.fault(row.place, "A cell is missing, and spaces do not show which. Write - in empty cells.")


def _stray_columns(table: TaskTable) -> list[Column]:
    header = table.layout.header
    return [column for column in table.free if header and column.position >= len(header.cells)]


def _reading(records: list[Record], table: TaskTable, format_name: str, name: str) -> Reading:
    add_entries(records, overall_deadline(table), table)
    _say_what_is_left_out(table)
    try:
        return table.draft.reading(format_name, name)
    except TableError as error:
        if isinstance(error, QuestionError) or table.layout.is_ours or not (remedies := _remedies(records, table)):
            raise
        raise RemedyError(error, table.question("", remedies)) from None


def _say_what_is_left_out(table: TaskTable) -> None:
    by_user = table["ignore"] if table.assigned.get("ignore") else []
    unasked = [column for column in (*table.free, *table["ignore"]) if column.examples and column not in by_user]
    if unasked:
        table.draft.caveat(f"The answer takes no account of these columns: {listed(one.name for one in unasked)}.")
    if by_user:
        table.draft.note(f"Columns that were left out: {listed(column.name for column in by_user)}.")
    for column in (*unasked, *by_user):
        if HEADCOUNT.search(column.header.words) and column.mostly_text(str.isdecimal) and {*column.examples} != {"1"}:
            table.draft.caveat(f"A row takes one processor, whatever {quoted(column.name)} says.")


def _remedies(records: Sequence[Record], table: TaskTable) -> list[Answer]:
    """The answers that may settle the table's faults."""
    options, remedies = table.options, []
    if options.skip_blank is None and any(record.is_blank for record in records):
        label = "leave out the rows without a duration; any with arcs stay, and take no time"
        remedies.append(Answer({"skip_blank": True}, label))
    if options.inclusive is None and any(record["deadline"].is_whole_day for record in records):
        remedies.append(Answer({"inclusive": True}, "a deadline that is only a date means the end of that day"))
    if options.day_hours is None and "day_hours" in table.draft.assumed:
        remedies.append(Answer({"day_hours": 8}, "a day of work has 8 hours"))
    if not table.has_arcs and len({record.name for record in records}) < len(records):
        label = "every row is a task of its own: number the rows"
        remedies.append(table.answer(label, task=[], label=table["label"] or table["task"]))
    if stray := _stray_columns(table):
        remedies.append(table.answer("leave out the cells beyond the header", ignore=stray))
    return remedies

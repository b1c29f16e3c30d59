"""Rows of cells to an instance. CSV, workbooks and data frames all pass through here.

First the layout is found, then each column's role, then what the table's shape makes of its rows.
"""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import islice

from minproc.formats.draft import Draft
from minproc.formats.limits import check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.question import Answer, QuestionError, TableError
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.answers import FaultsWithRemedyError, read_or_ask
from minproc.formats.tables.cells import Row
from minproc.formats.tables.columns import Roles
from minproc.formats.tables.entries import Shape, add_entries, check_week, skip_blank, time_cells
from minproc.formats.tables.grids import as_task_rows
from minproc.formats.tables.layout import find_layout, layout_under
from minproc.formats.tables.links import read_links
from minproc.formats.tables.naming import ID_HEADER
from minproc.formats.tables.records import Record, number_repeats, read_records
from minproc.formats.tables.roles import find_roles
from minproc.formats.tables.shapes import arrows, days, estimates, outline, periods, spans
from minproc.formats.tables.summaries import without_summaries
from minproc.formats.tables.surroundings import overall_deadline
from minproc.formats.tables.vocabulary import HEADCOUNT
from minproc.formats.times.clock import day_of
from minproc.formats.times.origin import OVERALL
from minproc.formats.times.timeline import Context, read_spots
from minproc.model import InputError
from minproc.model.limits import MAX_TASKS

_MOST_OTHER_ROWS = 1_000  # titles, remarks and repeated headers


def collect(rows: Iterable[Row]) -> list[Row]:
    """`rows`, refused as soon as there are too many to be an instance."""
    found = list(islice(rows, MAX_TASKS + _MOST_OTHER_ROWS + 1))
    check_tasks(len(found) - _MOST_OTHER_ROWS)
    return found


def read_table(
    rows: Sequence[Row], format_name: str, name: str, context: Context, draft: Draft, is_frame: bool = False
) -> Reading:
    """The instance in `rows`, or a `TableError`. With `is_frame`, the first row is the header, the rest tasks."""
    if not rows:
        raise InputError("There are no tasks: the table is empty.")
    assigned = context.options.columns or {}
    layout = layout_under(rows[0], rows[1:]) if is_frame else as_task_rows(find_layout(rows, assigned), assigned, draft)

    def read(options: ReadOptions) -> Reading:
        roles, found = Roles(layout, options), deepcopy(draft)
        try:
            find_roles(roles, found)
            remedies = _add_tasks(roles, replace(context, options=options), found, is_frame)
            reading = _reading(found, format_name, name, remedies, roles)
        except InputError as error:
            shown = error if isinstance(error, TableError) else TableError(error.faults)
            shown.preview = roles.preview()
            raise shown from None
        return replace(reading, columns=roles.headers_used(), headers=layout.headers, preview=roles.preview())

    cells, letters = sum(len(row.cells) for row in rows), sum(sum(map(len, row.cells)) for row in rows)
    return read_or_ask(read, context.options, cells, letters)


def _add_tasks(roles: Roles, context: Context, draft: Draft, is_frame: bool) -> list[Answer]:
    """Fills `draft`. The result is the answers that may settle its faults."""
    overall = None if is_frame else overall_deadline(roles, draft)
    body = roles.layout.body if is_frame else _without_summaries(roles, draft)
    check_tasks(len(body))
    records, headers = read_records(body, roles, draft)
    spans.add_colons(records, roles, draft)
    records = days.on_their_days(records, roles, draft)
    if (roles.spans or len(records) > len(body)) and not roles.has_arcs:
        number_repeats(records, draft)
    read_links(records, roles, draft)
    arrows.add_arcs(records, roles, draft)
    parents = outline.find_headings(records, roles, draft)
    periods.settle(records, roles, draft)
    spans.end_of_day_deadlines(records, roles, draft)
    are_fixed = spans.settle(records, headers, roles, context, draft)
    lengths = ("duration",) if are_fixed and roles.spans else estimates.chosen(records, roles, draft)
    check_week(records, roles)
    blank = [record for record in records if record.lacks(lengths)]
    if roles.options.skip_blank:
        records = skip_blank(blank, records, draft)
    cells = time_cells(records, lengths) | ({OVERALL: overall} if overall else {})
    times = read_spots(cells, [record.row.place for record in records], headers, context, draft)
    add_entries(records, times, Shape(lengths, are_fixed, parents), roles, draft)
    unused = {*roles.free, *roles["ignore"]}
    if left_out := [column.name for column in roles.columns if column in unused and column.sample]:
        draft.caveat(f"Columns that were left out: {listed(left_out)}.")
    for column in roles.free:
        if HEADCOUNT.search(column.header.words) and column.mostly(str.isdecimal) and set(column.sample) != {"1"}:
            draft.caveat(f"Each row is one task on one processor, whatever {quoted(column.name)} says.")
    return [] if roles.layout.is_ours else _remedies(roles, blank, draft)


def _without_summaries(roles: Roles, draft: Draft) -> list[Row]:
    stand_ins = {"task": "label", "duration": "likely", "release": "start", "deadline": "end"}
    columns = {
        role: one.position for role, other in stand_ins.items() if (one := roles.first(role) or roles.first(other))
    }
    return without_summaries(roles.layout.body, columns, [column.position for column in roles.links], draft)


def _remedies(roles: Roles, blank: Sequence[Record], draft: Draft) -> list[Answer]:
    remedies = []
    if blank and roles.options.skip_blank is None:
        label = "leave out the rows without a duration; any with arcs stay, and take no time"
        remedies.append(Answer({"skip_blank": True}, label))
    if roles.options.inclusive is None and any(column.mostly(day_of) for column in roles["deadline"]):
        remedies.append(Answer({"inclusive": True}, "a deadline that is only a date means the end of that day"))
    if roles.options.day_hours is None and "day_hours" in draft.assumed:
        remedies.append(Answer({"day_hours": 8}, "a day of work has 8 hours"))
    names = [entry.name for entry in draft.entries]
    are_ids = any(ID_HEADER.search(column.header.words) for column in roles["task"])  # a task's, on each of its jobs
    if are_ids and not roles.has_arcs and len(set(names)) < len(names):
        label = "every row is a task of its own: number the rows"
        remedies.append(roles.answer(label, task=[], label=roles["label"] or roles["task"]))
    return remedies


def _reading(draft: Draft, format_name: str, name: str, remedies: Sequence[Answer], roles: Roles) -> Reading:
    try:
        return draft.reading(format_name, name)
    except InputError as error:
        if isinstance(error, QuestionError) or not remedies:
            raise
        ((option, value),) = remedies[0].options.items()
        if option == "columns":
            asked = roles.question("", remedies)
            raise FaultsWithRemedyError(
                error.faults, option, asked.choices, asked.headers, asked.columns, remedies
            ) from None
        raise FaultsWithRemedyError(error.faults, option, [(value, remedies[0].label)], answers=remedies[1:]) from None

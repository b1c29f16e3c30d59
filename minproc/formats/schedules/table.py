"""A table of task, processor and start, as people write one and as the dashboard does."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from minproc.formats.draft import Draft
from minproc.formats.options import ReadOptions
from minproc.formats.schedules.given import WHOLE, Booking, Given, TaskFinder, folded
from minproc.formats.schedules.times import TimeReader
from minproc.formats.syntax.numbers import is_given
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.cells import Broken, Row
from minproc.formats.tables.headers import Header, understand
from minproc.formats.tables.layout import MAX_TITLE_ROWS
from minproc.formats.tables.summaries import claim_of
from minproc.formats.times.hhmm import are_surely_hhmm, as_hhmm
from minproc.formats.times.timeline import TIME_NAMES
from minproc.formats.times.values import Cell, Kind, parse_cell
from minproc.model import InputError, Instance

_PROCESSOR = re.compile(
    r"(assigned )?(processor|proc|machine|core|cpu|server|worker|resource|who|person|staff( member)?|employee|assignee"
    r"|assigned( to)?|(done )?by|operator|nurse|doctor|driver|technician|crew|team|prozessor|maschine|mitarbeiter"
    r"|processeur|procesador|máquina)s?( (id|no|nr|number|name))?"
)
_OTHER_WORDS = {
    "start": re.compile(r"from|time|when|at|slot|s|von|(scheduled|planned|actual) start( time)?"),
    "end": re.compile(r"to|until|till|bis|completion( time)?|(scheduled|planned|actual) (end|finish)( time)?"),
}
_WANTED = "A schedule has the columns task, processor and start, and may have end."


class _Columns(NamedTuple):
    """Positions."""

    task: int
    processor: int
    start: int
    end: int | None = None
    date: int | None = None
    start_clock: int | None = None
    end_clock: int | None = None


def is_schedule_header(row: Row) -> bool:
    """Whether `row` names a start beyond doubt."""
    return len(row.filled) > 2 and any(understand(cell).role == "start" for cell in row.cells)


def read_table(rows: Sequence[Row], instance: Instance, options: ReadOptions, called: str, draft: Draft) -> Given:
    """The schedule in `rows`. `called` is the user's word for a processor. What cannot be read raises `InputError`."""
    finder = TaskFinder(instance)
    header = _header(rows, finder)
    body = [row for row in rows if row.number > header.number and row.filled != header.filled] if header else rows
    headers = [understand(cell) for cell in header.cells] if header else []
    columns = _columns(headers, body, finder, called, draft) if header else _usual_columns(body, draft)
    body = _without_remarks(body, columns, finder, draft)
    cells = _time_cells(body, columns, headers)
    reader = TimeReader([cell for times in cells for cell in times], instance, options, draft)
    has_clock = instance.scale.origin is not None
    has_numbers = any(start.amount is not None and not start.clock for start, *_ in cells)
    if has_clock and has_numbers and columns.start_clock is None:
        draft.note(f"Times that are plain numbers were counted from {instance.scale.moment(0)}.")
    bookings = []
    for row, times in zip(body, cells, strict=True):
        if header and draft.usual_mark and any(map(str.isdigit, row.cells[len(headers) :])):
            draft.fault(row.place, "The row has more cells than the header. Write decimals with a point.")
        name, processor = _names(row, columns, draft)
        start, end = _start_and_end(row, times, columns, headers, reader)
        again = [reader.ticks(cell, "clock time", row.place) if has_clock else None for cell in times[2:]]
        bookings.append(Booking(row.place, name, finder.find(name), processor, start, end, (again[0], again[1])))
    if draft.faults:
        raise InputError(draft.faults)
    return Given(tuple(bookings), None, tuple(draft.notes))


def _names(row: Row, columns: _Columns, draft: Draft) -> tuple[str, str]:
    """The row's task and processor."""
    name, processor = row.cell(columns.task), row.cell(columns.processor)
    for what, cell in (("task", name), ("processor", processor)):
        if isinstance(cell, Broken):
            draft.fault(row.place, f"The {what} {cell}")
    if whole := WHOLE.fullmatch(processor):
        return name, whole[1]
    return name, processor if is_given(processor) else ""


def _start_and_end(
    row: Row, times: Sequence[Cell], columns: _Columns, headers: Sequence[Header], reader: TimeReader
) -> tuple[Fraction | None, Fraction | None]:
    units = [headers[at].unit if headers and at is not None else None for at in (columns.start, columns.end)]
    start = reader.ticks(times[0], "start", row.place, units[0])
    end = reader.ticks(times[1], "end", row.place, units[1])
    if start is not None and end is not None and times[1].kind is Kind.TIME and 2 * (start - end) > reader.day:
        end += reader.day
    return start, end


def _header(rows: Sequence[Row], finder: TaskFinder) -> Row | None:
    wide = [row for row in rows[:MAX_TITLE_ROWS] if len(row.filled) > 1]
    if not wide:
        raise InputError(f"This is not a schedule. {_WANTED}")
    if header := next(filter(is_schedule_header, wide), None):
        return header
    if len(wide[0].cells) > 2 and finder.find(wide[0].cells[0]) and wide[0].cell(2)[:1].isdigit():
        return None
    return next((row for row in wide if _position([*map(understand, row.cells)], "start") is not None), wide[0])


def _position(headers: Sequence[Header], role: str) -> int | None:
    named = [at for at, header in enumerate(headers) if header.role == role]
    other = _OTHER_WORDS.get(role)
    named = named or [at for at, header in enumerate(headers) if other and other.fullmatch(header.words)]
    return min(named, key=lambda at: (headers[at].words.endswith("date"), headers[at].rank), default=None)


def _usual_columns(body: Sequence[Row], draft: Draft) -> _Columns:
    draft.note("There is no header, so the columns were read as task, processor, start and end.")
    return _Columns(0, 1, 2, 3 if len(body[0].cells) > 3 else None)


def _columns(headers: list[Header], body: Sequence[Row], finder: TaskFinder, called: str, draft: Draft) -> _Columns:
    times = _time_positions(headers)
    if (start := times.pop("start")) is None:
        raise _missing("start", headers)
    others = {at: header for at, header in enumerate(headers) if at not in (start, *times.values())}
    free = [at for at in others if any(row.cell(at) for row in body)] or [at for at in others if headers[at].text]
    staff = [at for at, header in enumerate(headers) if header.words and header.words == folded(called)]
    staff += [at for at, header in enumerate(headers) if _PROCESSOR.fullmatch(header.words)]
    free = [at for at in free if at not in staff[:1]]
    task = _task_position(free, headers, body, finder)
    return _Columns(task, _processor_position(staff, [at for at in free if at != task], headers, draft), start, **times)


def _missing(role: str, headers: Sequence[Header]) -> InputError:
    texts = listed(header.text for header in headers if header.text)
    return InputError(f"No column is clearly the {role}: they are {texts}. {_WANTED}")


def _time_positions(headers: Sequence[Header]) -> dict[str, int | None]:
    words = [header.words for header in headers]
    found = {role: _position(headers, role) for role in ("start", "end", "date")}
    for role in ("start", "end"):
        if f"{role} clock" in words:
            found[role if found[role] is None else f"{role}_clock"] = words.index(f"{role} clock")
    if found["date"] is None and "start date" in words and words.index("start date") != found["start"]:
        found["date"] = words.index("start date")
    return found


def _task_position(free: Sequence[int], headers: Sequence[Header], body: Sequence[Row], finder: TaskFinder) -> int:
    """People call this column anything, so it is the one that names the most tasks."""
    scores = {}
    for at in free:
        named = len({finder.find(row.cell(at)) for row in body} - {()})
        scores[at] = (headers[at].words == "task" and named > 0, named, headers[at].role in ("task", "label"))
    if not any(map(any, scores.values())):
        raise _missing("task", headers)
    return max(scores, key=scores.__getitem__)


def _processor_position(staff: Sequence[int], free: Sequence[int], headers: Sequence[Header], draft: Draft) -> int:
    free = [at for at in free if headers[at].role not in TIME_NAMES and headers[at].words != "label"]
    if not staff and len(free) != 1:
        raise _missing("processor", headers)
    if len(set(staff)) != 1:
        draft.note(f"The column {quoted(headers[(staff or free)[0]].text)} was read as the processor.")
    return (staff or free)[0]


def _without_remarks(body: Sequence[Row], columns: _Columns, finder: TaskFinder, draft: Draft) -> list[Row]:
    """A row that names no task is left out if it has no start, or if it is a total that nobody does."""
    kept, remarks = [], []
    for row in body:
        name, has_start = row.cell(columns.task), any(map(str.isdigit, row.cell(columns.start)))
        is_total = claim_of(name).is_sure and not is_given(row.cell(columns.processor))
        if finder.find(name) or isinstance(name, Broken) or (has_start and not is_total):
            kept.append(row)
        else:
            remarks.append(row.place)
    if remarks:
        draft.note(f"Totals, and rows with neither a task nor a start, were left out: {listed(remarks)}.")
    return kept


def _time_cells(body: Sequence[Row], columns: _Columns, headers: Sequence[Header]) -> list[list[Cell]]:
    """Each row's start, end and their clock times, with a range split, `0830` settled and the date added."""
    texts = [text for row in body for at in (columns.start, columns.end) if (text := row.cell(at))]
    clocks = as_hhmm(texts) if headers and are_surely_hhmm(texts, headers[columns.start]) else {}
    table = []
    for row in body:
        positions = columns.start, columns.end, columns.date, columns.start_clock, columns.end_clock
        start, end, day, *beside = (parse_cell(row.cell(at)) for at in positions)
        times = start.ends if start.ends and start.kind is Kind.RANGE and not end.text else (start, end)
        settled = [cell.at(clocks[cell.text]) if cell.text in clocks else cell for cell in times]
        table.append([*(cell.on(day) if day.is_whole_day and not cell.date else cell for cell in settled), *beside])
    return table

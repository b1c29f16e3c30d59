"""Tables that do not have a row a task and a column a role, brought into that form."""

from collections.abc import Sequence

from minproc.formats.draft import Draft
from minproc.formats.limits import check_tasks
from minproc.formats.options import Assigned, ReadOptions
from minproc.formats.question import QuestionError
from minproc.formats.syntax.numbers import is_given
from minproc.formats.tables.cells import Row
from minproc.formats.tables.headers import understand
from minproc.formats.tables.layout import MAX_TITLE_ROWS, Layout, find_layout, is_full_header, is_rule, layout_under
from minproc.formats.tables.lists import joined
from minproc.formats.tables.shapes.estimates import SYMBOLS
from minproc.formats.times.values import Kind, parse_cell
from minproc.formats.times.weekdays import is_spelled_out, mentions_a_day, weekdays
from minproc.model import InputError

_LENGTHS = ("duration", "likely", "start")
_MARKS = ("1", "x", "X")


def task_layout(rows: Sequence[Row], options: ReadOptions, draft: Draft) -> Layout:
    """The layout of `rows`, rearranged if they are turned on their side, in halves, a timetable or a matrix of arcs."""
    skipped = [row for row in rows if row.number <= (options.skip_rows or 0)]
    if len(skipped) == len(rows):
        raise InputError("There are no tasks: the table is empty.")
    layout = find_layout(rows[len(skipped) :], options.columns or {})
    if options.skip_rows is None and layout.header is None:
        _ask_about_count(layout.body)
    found = _turned(layout, options.columns or {}, draft) or _from_halves(layout, draft) or _from_days(layout, draft)
    found = found or _from_matrix(layout) or layout
    return found._replace(above=[*skipped, *found.above])


def _ask_about_count(body: Sequence[Row]) -> None:
    """Benchmarks begin with the number of tasks, and may give one more number on the next line."""
    for lines in range(1, min(3, len(body) - 1)):
        top, count = body[:lines], len(body) - lines
        is_apart = max(len(row.filled) for row in top) < max(2, min(len(row.filled) for row in body[lines:]))
        if top[0].filled[0] == str(count) and is_apart:
            choices = ((top[-1].number, f"a count: the tasks begin in {body[lines].place}"), (0, "a task"))
            raise QuestionError(f"Is the {count} in {top[0].place} the number of tasks?", "skip_rows", choices)


def _rebuilt(layout: Layout, header: Row, body: Sequence[Row]) -> Layout:
    return layout_under(header, body)._replace(above=layout.above, others=layout.others)


def _turned(layout: Layout, assigned: Assigned, draft: Draft) -> Layout | None:
    """Textbooks save paper with a column a task."""
    header = layout.header
    if len(layout.body) > MAX_TITLE_ROWS or (header and is_full_header(header, assigned)):
        return None
    wide = [row for row in layout.above if len(row.filled) > 1 and not is_rule(row)]
    rows = [*wide, *filter(None, [header]), *layout.body]
    width = max((len(row.cells) for row in rows), default=0)
    columns = [Row(position + 1, [row.cell(position) for row in rows], "column") for position in range(width)]
    columns = [column for column in columns if column.filled]
    if len(columns) < 3 or not _has_headers_on_the_left(rows[0], columns[0]):
        return None
    draft.note("Each column was read as a task, with the headers on the left.")
    return _rebuilt(layout._replace(above=[row for row in layout.above if row not in wide]), columns[0], columns[1:])


def _has_headers_on_the_left(top: Row, left: Row) -> bool:
    if any(len(cell) > 1 and understand(cell).role in _LENGTHS for cell in top.filled[1:]):
        return False
    roles = [role for cell in left.cells if (role := understand(cell).role)]
    if any({*three} <= {cell.casefold() for cell in left.cells} for three in SYMBOLS):
        roles += ["likely"] * 3
    return len(roles) >= max(2, len(left.cells) / 2) and not set(roles).isdisjoint(_LENGTHS)


def _from_halves(layout: Layout, draft: Draft) -> Layout | None:
    """The second half of the tasks stands beside the first, under the same headers."""
    if not (header := layout.header):
        return None
    positions = [at for at, cell in enumerate(header.cells) if cell]
    left, right = positions[: len(positions) // 2], positions[len(positions) // 2 :]
    if len(left) < 2 or [*map(header.cell, left)] != [*map(header.cell, right)]:
        return None
    draft.note("The columns that repeat the headers were read as more rows.")
    rows = [Row(row.number, [*map(row.cell, half)]) for half in (left, right) for row in layout.body]
    return _rebuilt(layout, Row(header.number, header.filled[: len(left)]), [row for row in rows if row.filled])


def _from_days(layout: Layout, draft: Draft) -> Layout | None:
    """A column a day. A rota has `09:00-17:00` in its cells; a timetable has that on the left, and the tasks' names."""
    if not layout.body or not any(_is_time(cell) for row in layout.body[:MAX_TITLE_ROWS] for cell in row.cells):
        return None
    header, *body = [layout.header, *layout.body] if layout.header else layout.body
    days = _day_positions(header)
    if len(days) < 2:
        return None
    cells, last = _task_cells(body, days)
    if not cells:
        return None
    check_tasks(len(cells))
    draft.note(f"Each cell with {'times' if last == 'times' else 'a name'} under a day was read as a task.")
    kept = [at for at, cell in enumerate(header.cells) if at not in days]
    if last == "times":  # a rota's own durations are those of the whole week
        kept = [at for at in kept if understand(header.cells[at]).role != "duration"]
    rows = [Row(row.number, [*map(row.cell, kept), header.cells[at], row.cells[at]]) for row, at in cells]
    return _rebuilt(layout, Row(header.number, [*map(header.cell, kept), "day", last]), rows)


def _task_cells(body: Sequence[Row], days: Sequence[int]) -> tuple[list[tuple[Row, int]], str]:
    """The cells under the `days` that are tasks, and the header for what they hold."""
    filled = [(row, at) for row in body for at in days if is_given(row.cell(at))]
    shifts = [(row, at) for row, at in filled if any(map(str.isdigit, row.cell(at)))]
    if 2 * sum(parse_cell(row.cell(at)).kind is Kind.RANGE for row, at in shifts) > len(shifts):
        return shifts, "times"
    return [(row, at) for row, at in filled if any(map(_is_time, body[0].cells[: days[0]]))], "task"


def _is_time(text: str) -> bool:
    return parse_cell(text).kind in (Kind.RANGE, Kind.TIME)


def _day_positions(header: Row) -> list[int]:
    unknown = [cell for cell in header.filled if is_spelled_out(cell) and not understand(cell).role]
    if len(unknown) < 2 or any(map(_is_time, header.cells)):
        return []
    days = {*weekdays(unknown), *(cell for cell in unknown if parse_cell(cell).is_whole_day or mentions_a_day(cell))}
    return [at for at, cell in enumerate(header.cells) if cell in days]


def _from_matrix(layout: Layout) -> Layout | None:
    """Columns that are headed by the tasks and hold marks become one that lists tasks, and is asked about."""
    header, body = layout.header, layout.body
    if header is None or not 2 < len(body) < len(header.cells):
        return None
    names = {row.filled[0] for row in body}
    marked = [at for at, cell in enumerate(header.cells) if cell in names]
    if len(marked) < len(body) or any(row.cell(at) not in ("", "0", "-", *_MARKS) for row in body for at in marked):
        return None
    kept = sorted(set(range(len(header.cells))) - set(marked))

    def with_list(row: Row, tasks: Sequence[str]) -> Row:
        return Row(row.number, [*map(row.cell, kept), joined(tasks)])

    rows = [with_list(row, [header.cells[at] for at in marked if row.cell(at) in _MARKS]) for row in body]
    return _rebuilt(layout, with_list(header, ["marked columns"]), rows)

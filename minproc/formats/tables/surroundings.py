"""What stands above and below a table: an overall deadline, or else something to leave out."""

import re

from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.cells import Row
from minproc.formats.tables.layout import header_score
from minproc.formats.tables.table import TaskTable
from minproc.formats.times.values import Cell, Kind, parse_cell

_DEADLINE = re.compile(
    r"[#*>\s-]*(?:"
    r"(?:.*[,;.(-] ?(?=deadline[:= ]+\d+\b(?![./:-]\d)))?"  # after a title, but not a date
    r"(?:the )?(?:(?:overall|project|common|global|final|total)[ _])?"
    r"(?:deadline|due date|due by|due|horizon|time limit|finish by|frist|échéance|fecha límite)"
    r"(?: [TD]| for (?:all|every|the)(?: \w+)?)?(?: ?[(\[](?P<unit>\w+)[)\]])?(?: is)?[*\s]*[:=]?"
    r"|(?-i:[TD]) ?="
    r"|(?:the project|all (?:tasks|jobs|work)|everything) (?:must|has to|have to) "
    r"(?:be \w+|finish|end) (?:by|in|within)"
    r"|(?:finish|complete) (?:the project|all (?:tasks|jobs)) (?:by|in|within)"
    r")[*\s]*(?P<time>\w.*?)[*.)\s]*",
    re.IGNORECASE,
)
_MAX_LINE_CHARS = 120


def overall_deadline(table: TaskTable) -> Cell | None:
    """The time in a line such as `Deadline: 20`. Every other line gets a note that it was left out."""
    layout, draft = table.layout, table.draft
    found = {row.place: time for row in (*layout.above, *layout.others) if (time := _deadline_in(row, table))}
    if len(texts := {time.text for time in found.values()}) > 1:
        draft.fault([*found][-1], f"The table has several overall deadlines: {listed(sorted(texts))}.")
    if above := listed(" ".join(row.filled) for row in layout.above if row.place not in found):
        draft.note(f"What stands above the table was left out: {above}.")
    if others := listed(" ".join(row.filled) for row in layout.others if row.place not in found):
        draft.note(f"Rows that hold no task were left out: {others}.")
    if layout.header and layout.header.number and not header_score(layout.header, {}):
        draft.note(f"Row {layout.header.number} was read as the header.")
    if not found:
        return None
    place, time = next(iter(found.items()))
    draft.note(f"The overall deadline is {quoted(time.text)}, from {place}.")
    return time


def _deadline_in(row: Row, table: TaskTable) -> Cell | None:
    for separator in (" ", ",", ", "):  # a decimal comma, or that in a date, has split the line
        line = separator.join(row.filled)
        if len(line) <= _MAX_LINE_CHARS and (match := _DEADLINE.fullmatch(line)):
            time = parse_cell(f"{match['time']} {match['unit'] or ''}".strip())
            if _fits_the_clock(time, line, table) if time.clock else time.amount is not None:
                return time
    return None


def _fits_the_clock(time: Cell, line: str, table: TaskTable) -> bool:
    """Over times of another kind, a date says when the homework is due."""
    points = [column for role in ("release", "deadline", "start", "date") for column in table[role] if column.examples]
    if points:
        are_clocks = all(column.holds(Kind.TIME, Kind.DATE, Kind.RANGE) for column in points)
        return are_clocks and bool(time.date) == any(column.holds(Kind.DATE) for column in points)
    has_unit = any(column.header.unit or column.holds(Kind.LENGTH) for column in table["duration"])
    return bool(table.options.start) or (has_unit and "due" not in line.casefold())

"""Times of day on several days. The day stands in a column, in a row above its tasks, or before the time."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

from minproc.formats.limits import check_tasks
from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.cells import MERGED, Row
from minproc.formats.tables.headers import LOOSE
from minproc.formats.tables.records import Record, with_repeats_numbered
from minproc.formats.tables.table import CLOCK_ROLES, Column, TaskTable
from minproc.formats.times.amounts import Amount
from minproc.formats.times.clock import Moment
from minproc.formats.times.units import SERIAL_DATES, unit_in_any_language
from minproc.formats.times.values import EMPTY, Cell, Kind, length_cell, parse_cell
from minproc.formats.times.weekdays import is_spelled_out, mentions_a_day, weekdays

_HOUR_AS_NUMBER = re.compile(r"\d{1,4}(-\d{1,4})?|\d\d?(h\d*|[.,]\d\d)")
_SERIAL_ZERO = datetime(1899, 12, 30)


def detect(table: TaskTable) -> None:
    """Takes a column that is headed like a day, or that holds nothing but weekdays."""
    if not table.is_open("date") or not are_missing(table):
        return
    varied = [column for column in table.free if len(set(column.examples)) > 1]
    days = [column for column in varied if _is_headed_as_day(column)]
    days = days or [column for column in varied if column.is_unexplained and _holds_only_weekdays(column)]
    table.take("date", *sorted(days, key=lambda column: not column.holds_clocks)[:1])


def are_missing(table: TaskTable) -> bool:
    """Whether the table has times that do not say their day."""

    def lacks_day(cell: Cell) -> bool:
        start = cell.ends[0] if cell.ends else cell
        return start.kind is Kind.TIME and not (start.clock and start.clock.weekday)

    if table.has_spans and all(map(_HOUR_AS_NUMBER.fullmatch, table["start"][0].examples)):
        return True
    return any(all(column.mostly(lacks_day) for column in table[role]) for role in CLOCK_ROLES if role in table)


def _is_headed_as_day(column: Column) -> bool:
    if column.header.role == "date":
        return column.header.rank < LOOSE or column.holds(Kind.DATE)
    return "day" in column.header.words and column.mostly_text(weekdays(column.examples).get)


def _holds_only_weekdays(column: Column) -> bool:
    """Two short ones, such as Sam and Mar, may be people, and are asked about instead."""
    texts = set(column.examples)
    are_telling = len(texts) > 2 or all(len(text) > 3 or not text.isascii() for text in texts)
    return are_telling and column.mostly_text(is_spelled_out) and weekdays(column.examples).keys() >= texts


def may_hold_days(column: Column) -> bool:
    if len(set(column.examples)) < 2:
        return False
    if column.mostly(lambda cell: _as_date(cell).is_whole_day):
        return True
    if column.is_unexplained and unit_in_any_language(column.header.words) == "d" and not column.header.unit:
        return True
    if column.holds(Kind.NUMBER):
        return False
    named = weekdays(column.examples)
    if column.is_unexplained and len(named) == len(set(column.examples)):
        return True
    return column.mostly_text(lambda text: (text in named and is_spelled_out(text)) or mentions_a_day(text))


def _as_date(cell: Cell) -> Cell:
    """A date that a spreadsheet saved as its number becomes that date."""
    if cell.kind is Kind.NUMBER and cell.size and cell.size.is_integer() and int(cell.size) in SERIAL_DATES:
        return cell.at_moment(Moment(_SERIAL_ZERO + timedelta(cell.size), dated=True))
    return cell


def apply(records: list[Record], table: TaskTable) -> list[Record]:
    """Moves each time of day to its day. A row for several weekdays becomes a record for each."""
    days, count = _days(records, table), len(records)
    if any(day.text for day in days.values()) or "date" in table:
        own = [cell.clock.weekday for record in days for cell in record.cells.values() if cell.clock and not cell.date]
        numbers = _numbered([*days.values(), *map(parse_cell, filter(None, own))])
        records, count = [one for record, day in days.items() for one in _moved(record, day, numbers, table)], len(days)
        check_tasks(len(records))
    may_repeat = (table.has_spans or len(records) > count) and not table.has_arcs
    return with_repeats_numbered(records, table.draft) if may_repeat else records


def _days(records: Sequence[Record], table: TaskTable) -> dict[Record, Cell]:
    """Each task's day, which is that of the row above where none is given."""
    column = table.first("date")
    if not column and not any(record[role].kind is Kind.TIME for record in records for role in CLOCK_ROLES):
        return {}
    days, day = {}, EMPTY
    if any(_day_heading(record.row) for record in records):
        day = next(filter(None, map(_day_heading, reversed(table.layout.above))), EMPTY)
    for record in records:
        if heading := _day_heading(record.row):
            day = heading
            continue
        own = [one.weekday for role in CLOCK_ROLES if (one := record[role].clock) and one.weekday and not one.date]
        in_column = column.cell(record.row) if column else EMPTY
        cell = parse_cell(own[0]) if own else in_column
        if cell.kind is not Kind.EMPTY and cell.problem != MERGED:
            day = _as_date(cell)
        elif day.text:
            table.draft.note("A row without a day was read as on the day above it.")
        days[record] = day
    return days


def _day_heading(row: Row) -> Cell | None:
    if len(row.filled) != 1:
        return None
    text = row.filled[0]
    cell = parse_cell(text)
    return cell if cell.is_whole_day or (is_spelled_out(text) and weekdays([text])) or mentions_a_day(text) else None


def _numbered(days: Sequence[Cell]) -> dict[str, list[int]]:
    """The days after the first. Weekdays and numbers count as they are; others, like `Day 2`, follow each other."""
    texts = list(dict.fromkeys(day.text for day in days if day.text and not day.problem and not day.date))
    known = weekdays(texts) | {text: [int(text)] for text in texts if text.isdecimal() and len(text) < 4}
    if not known and not any(day.date for day in days):
        order = list(dict.fromkeys(text.casefold() for text in texts))
        known = {text: [order.index(text.casefold())] for text in texts}
    first = min((number for numbers in known.values() for number in numbers), default=0)
    return {text: [number - first for number in numbers] for text, numbers in known.items()}


def _moved(record: Record, day: Cell, numbers: Mapping[str, list[int]], table: TaskTable) -> list[Record]:
    times = {role: record[role] for role in CLOCK_ROLES if record[role].kind is Kind.TIME}
    for role in ("start", "end"):
        if role in record.cells and not record[role].clock:
            table.draft.fault(record.row.place, f"The {role} {quoted(record[role].text)} is not a time of day.")
            return [record.with_cells(**dict.fromkeys(CLOCK_ROLES, EMPTY), duration=length_cell(Amount(0, "s", True)))]
    if day.date or not times:
        return [record.with_cells(**{role: cell.on(day) for role, cell in times.items()})]
    if day.text not in numbers:
        problem = f"{quoted(day.text)} is not a date or a weekday" if day.text else "The day is missing"
        table.draft.fault(record.row.place, f"{problem}, and the table has several days.")
        return [record]
    table.draft.note("Hours count on from the first day: 33:00 is 09:00 on the next.")
    return [
        record.with_cells(**{role: _days_later(cell, number, day, numbers) for role, cell in times.items()})
        for number in numbers[day.text]
    ]


def _days_later(cell: Cell, number: int, day: Cell, numbers: Mapping[str, list[int]]) -> Cell:
    if cell.clock is None or cell.clock.time is None:
        return cell
    if cell.clock.weekday not in ("", day.text):  # as the end of `Mon 22:00` to `Tue 06:00`
        number = numbers.get(cell.clock.weekday, [number])[0]
    return cell.at(cell.clock._replace(time=cell.clock.time + timedelta(number), weekday=""))

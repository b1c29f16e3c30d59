"""Which columns bound each task: a start and an end, or a release and a deadline."""

import math
import re
from itertools import combinations

from minproc.formats.question import Answer
from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.headers import hinted_roles
from minproc.formats.tables.table import SAMPLED_ROWS, Column, TaskTable
from minproc.formats.times.clock import DAY
from minproc.formats.times.values import EMPTY, Kind

_COMES = re.compile(r"arriv|\barr\b|ankunft|llegada")
_GOES = re.compile(r"d[eé]part|\b(dep|leaves?)\b|abfahrt|salida")
_BOUND = re.compile(r"start|begin|pick ?up|\b(from|in|on|von|end|finish|until|till|to|out|off|bis)\b|drop ?off")
_MAX_COMPARED = 12


def detect(table: TaskTable) -> None:
    if all(map(table.is_open, ("start", "end", "release", "deadline"))) and not table.is_reviewed:
        _take_arrival_and_departure(table)
        if "start" not in table:
            table.take("start", *[column for column in table.free if _holds_ranges(column, table)][:1])
    table.take_by_header("deadline")
    table.take_by_header("release")
    if table.ties:
        return
    for role in _wanted(table):
        table.take_by_header(role)
    if not (table.has_durations or table.has_spans or {"start", "end"} & table.assigned.keys()):
        bounds = [column for column in table.free if _BOUND.search(column.header.words) and column.holds_clocks]
        pair = sorted([*table["start"], *table["end"], *bounds], key=lambda column: column.position)
        if len(pair) == 2:
            table.roles |= {"start": pair[:1], "end": pair[1:]}
    if table.assigned.get("end") and table.has_durations and "start" not in table and "deadline" not in table:
        table.roles["deadline"] = table.roles.pop("end")


def _take_arrival_and_departure(table: TaskTable) -> None:
    """The one on the left comes first: a train arrives and then departs, but a trip departs and then arrives."""
    times = [one for one in table.free if _COMES.search(one.header.words) or _GOES.search(one.header.words)]
    times = [one for one in times if (one.holds_clocks if "duration" in table else one.holds_times)]
    if len(times) != 2 or sum(bool(_COMES.search(column.header.words)) for column in times) != 1:
        return
    start, end = times
    if start.share_within(end) < 0.5 < end.share_within(start):
        answers = [as_span(table, end, start), as_span(table, start, end)]
        raise table.question(f"Most times under {quoted(end.name)} are earlier than those on their left.", answers)
    table.roles |= {"start": [start], "end": [end]}


def _holds_ranges(column: Column, table: TaskTable) -> bool:
    """Beside durations or a start, ranges without a colon, like 1000-1500, are asked about instead."""
    if column.header.role not in (None, "duration", "label", "period", "start", "date") or not column.holds(Kind.RANGE):
        return False
    has_rivals = table.has_durations or any(one.header.role == "start" and one.holds_times for one in table.free)
    return not has_rivals or column.mostly_text(lambda text: ":" in text or "m" in text.lower())


def _wanted(table: TaskTable) -> tuple[str, ...]:
    """Which of start and end could change the answer. Beside a release and a deadline, they only report."""
    if not table.has_durations:
        return ("start", "end")
    if table.options.times is None and (table.is_reviewed or not table.is_open("release")):
        return ()
    starts = [column for column in table.free if column.header.role == "start" and column.holds_times]
    if "start" not in table and not any(column.holds_clocks or hinted_roles(column.header) for column in starts):
        return ()
    return ("start", "end") if table.is_open("deadline") or table.options.times else ("start",)


def as_span(table: TaskTable, start: Column, end: Column) -> Answer:
    freed = {role: list[Column]() for role in ("release", "deadline") if {start, end} & {*table[role]}}
    label = f"each task runs from {quoted(start.name)} to {quoted(end.name)}"
    return table.answer(label, **freed, start=[start], end=[end])


def spans_of_the_duration(table: TaskTable, column: Column) -> list[Answer]:
    """`column` as a start or an end, if another column lies exactly the duration away from it in every row."""
    if "start" in table or not (duration := table.first("duration")):
        return []
    pairs = combinations([one for one in table.free if one.holds_amounts][:_MAX_COMPARED], 2)
    return [as_span(table, *pair) for pair in pairs if column in pair and _add_up(pair[0], duration, pair[1])]


def _add_up(start: Column, duration: Column, end: Column) -> bool:
    sizes = ([column.size_in(row) or 0 for column in (start, duration, end)] for row in start.body[:SAMPLED_ROWS])
    return all(math.isclose(first + length, last) for first, length, last in sizes)


def leaves_room(table: TaskTable, column: Column) -> bool:
    """Whether `column` could hold durations that are shorter than the spans."""
    starts, ends, spare = table["start"][0], table.first("end"), []
    for row in table.layout.body[:SAMPLED_ROWS]:
        start, end = (starts.cell(row), ends.cell(row)) if ends else starts.cell(row).ends or (EMPTY, EMPTY)
        if not (start.clock and end.clock) or start.date or start.clock.time is None or end.clock.time is None:
            return column.holds(Kind.LENGTH)  # not known without reading the dates
        spare.append(((end.clock.time - start.clock.time) % DAY).total_seconds() - (column.size_in(row) or 0))
    return min(spare) >= 0 and max(spare) > 0

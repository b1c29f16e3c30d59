"""Which columns bound each task: a start and an end, or a release and a deadline."""

import math
import re
from itertools import combinations

from minproc.formats.question import Answer
from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.headers import hinted_roles
from minproc.formats.tables.table import SAMPLED_ROWS, Column, TaskTable
from minproc.formats.times.units import SECONDS_IN
from minproc.formats.times.values import Kind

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
    """Beside durations, ranges without a colon, like 2020-2025, are asked about instead."""
    if column.header.role not in (None, "duration", "label", "period", "start", "date") or not column.holds(Kind.RANGE):
        return False
    return not table.has_durations or column.mostly_text(lambda text: ":" in text or "m" in text.lower())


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
    free, rows = [one for one in table.free if one.holds_amounts][:_MAX_COMPARED], table.layout.body[:SAMPLED_ROWS]
    return [
        as_span(table, start, end)
        for start, end in combinations(free, 2)
        if column in (start, end)
        if all(
            math.isclose((start.size_in(row) or 0) + (duration.size_in(row) or 0), end.size_in(row) or 0)
            for row in rows
        )
    ]


def leaves_room(table: TaskTable, column: Column) -> bool:
    """Whether `column` could hold durations that are shorter than the spans."""
    spare = []
    for row in table.layout.body[:SAMPLED_ROWS]:
        start, end = table["start"][0].cell(row).ends or (
            table["start"][0].cell(row),
            (table["end"] or table["start"])[0].cell(row),
        )
        if not (start.clock and end.clock) or start.date or start.clock.time is None or end.clock.time is None:
            return column.holds(Kind.LENGTH)  # not known without reading the dates
        span = (end.clock.time - start.clock.time).total_seconds() % float(SECONDS_IN["d"])
        spare.append(span - (column.size_in(row) or 0))
    return min(spare) >= 0 and max(spare) > 0

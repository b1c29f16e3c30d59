"""Rows with a start and an end: fixed times, a window, or only the present plan."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, time, timedelta
from fractions import Fraction
from typing import NamedTuple

from minproc.formats.draft import Draft
from minproc.formats.question import QuestionError
from minproc.formats.syntax.numbers import BadValueError
from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.records import Record
from minproc.formats.tables.table import Column, TaskTable
from minproc.formats.times.amounts import Amount
from minproc.formats.times.clock import DAY, UNDATED, Moment
from minproc.formats.times.values import EMPTY, Cell, Kind, length_cell

_LEAVES_THAT_DAY = re.compile(r"check ?out|depart")
_HALF_A_DAY = re.compile(r"(.* )?(0?[1-9]|1[0-2])(:\d\d)+")
_AM_OR_PM = (
    "The end is earlier than the start, and no time is past 12:59, so this may be a 12-hour clock. "
    "Add am and pm, or count the hours on: 13:00 in the afternoon, 25:00 at night."
)


class ClockSpan(NamedTuple):
    start: Moment
    end: Moment

    @property
    def length(self) -> timedelta:
        shift = (self.end.offset or timedelta()) - (self.start.offset or timedelta())
        return self.end.clock - self.start.clock - shift

    def a_day_longer(self) -> "ClockSpan":
        return self._replace(end=self.end._replace(clock=min(self.end.clock, datetime.max - DAY) + DAY))


Spans = Mapping[Record, ClockSpan]


def apply(records: list[Record], table: TaskTable) -> list[Record]:
    """Turns starts and ends into durations, releases and deadlines."""
    if table.options.inclusive and "deadline" in table:
        records = [_due_at_end_of_day(record, table) for record in records]
    if "start" in table:
        records = _as_meant(records, table)
    if "start" in table or "end" in table:
        records = [record.with_cells(start=EMPTY, end=EMPTY) for record in records]
    return records


def _due_at_end_of_day(record: Record, table: TaskTable) -> Record:
    cell = record["deadline"]
    if not (cell.clock and cell.is_whole_day):
        return record
    table.draft.note(f"A date under {quoted(table['deadline'][0].name)} means the end of that day.")
    return record.with_cells(deadline=cell.at(cell.clock._replace(time=DAY)))


def _as_meant(records: list[Record], table: TaskTable) -> list[Record]:
    draft, meaning = table.draft, table.options.times or _only_meaning(records, table)
    if meaning == "window" and not table.has_durations:
        meaning = "fixed"  # a window no longer than its task
    if any(record["start"].date for record in records) and (table.has_durations or table.has_arcs):
        draft.note("The model has no calendar: nights, weekends and holidays count as working time.")
    if meaning == "plan":
        draft.note("The start and end times were taken as the present plan, and bind nothing.")
    if meaning == "plan" and table.has_durations:
        if any(record["release"].date or record["deadline"].date for record in records):
            _take_days_as_unit(_spans(records, table, Draft()), table)
        return records
    spans = _spans(records, table, draft)
    if table.has_spans and meaning != "window":
        records = _with_lengths(records, spans, table)
    else:
        _take_days_as_unit(spans, table)
        records = [_with_ends(record, spans.get(record)) for record in records]
    return records if meaning == "plan" else _bound(records, meaning == "fixed", table)


def _bound(records: list[Record], is_fixed: bool, table: TaskTable) -> list[Record]:
    """The start becomes the release; and the end the deadline, unless the start fixes the task."""
    sources = {"release": "start"}
    if is_fixed:
        table.draft.note("Each task runs at its own fixed time.")
    elif table.has_spans:
        sources["deadline"] = "end"
    for role, source in sources.items():
        table.headers[role] = table.headers.get(source, table.headers["start"])
        records = [one.with_cells(**{role: one[source]}) if source in one.cells else one for one in records]
    return [replace(record, is_fixed=is_fixed) for record in records]


def _only_meaning(records: Sequence[Record], table: TaskTable) -> str:
    """Times are fixed if nothing else could be meant: no arcs ask for a new plan, and no task has room to move."""
    if table.has_spans and not table.has_arcs and (not table.has_durations or _fill_their_spans(records, table)):
        return "fixed"
    start = quoted(table["start"][0].name)
    end = quoted(table["end"][0].name) if "end" in table else "end"
    if table.has_spans:
        cause = f"Do {start} and {end} bind the tasks, or are they only the present plan?"
        window = f"they bind: each task lies somewhere between its {start} and its {end}"
        fixed = f"they are fixed: each task runs from its {start} to its {end}"
    else:
        cause = f"Does {start} bind the tasks, or is it only the present plan?"
        window, fixed = f"a task cannot start before its {start}", f"each task starts exactly at its {start}"
    kept = "the durations" if table.has_durations else "how long each task takes"
    arcs = " and the arcs" if table.has_arcs else ""
    choices = [("fixed", fixed), ("plan", f"only the present plan: keep {kept}{arcs}")]
    raise QuestionError(cause, "times", [("window", window), *choices] if table.has_durations else choices)


def _fill_their_spans(records: Sequence[Record], table: TaskTable) -> bool:
    duration, start, end = table.first("duration"), table["start"][0], table.first("end")
    if duration is None or start.mostly(lambda cell: cell.is_whole_day):
        return False
    if end and start.holds(Kind.NUMBER, Kind.LENGTH):
        lengths = {one: (end.size_in(one.row) or 0) - (start.size_in(one.row) or 0) for one in records}
    else:
        lengths = {one: span.length.total_seconds() for one, span in _spans(records, table, Draft()).items()}
    return len(lengths) == len(records) and any(
        all(math.isclose((duration.size_in(one.row) or 0) * unit, length) for one, length in lengths.items())
        for unit in (1, 60, 3600)
    )


def _spans(records: Sequence[Record], table: TaskTable, draft: Draft) -> Spans:
    """The spans that are clock times, each with its end on the day that is meant."""
    spans = {}
    for record in records:
        start, end, place = record["start"], record["end"], record.row.place
        if start.date or not end.date:
            with suppress(BadValueError):  # the row's fault is told with its length or its bounds
                spans[record] = ClockSpan(table.reader.moment(start, place), table.reader.moment(end, place))
    cells = [record[role] for record in spans for role in ("start", "end")]
    if cells and all(cell.is_whole_day for cell in cells):
        is_inclusive = _includes_end_days(spans, table, draft)
        return {record: span.a_day_longer() if is_inclusive else span for record, span in spans.items()}
    may_lack_pm = all(_HALF_A_DAY.fullmatch(cell.text) for cell in cells)
    return {record: _with_end_day(record, span, may_lack_pm, draft) for record, span in spans.items()}


def _with_end_day(record: Record, span: ClockSpan, may_lack_pm: bool, draft: Draft) -> ClockSpan:
    start, end = span
    if start.dated and not end.dated:
        midnight = datetime.combine(start.clock, time())
        span = ClockSpan(start, start._replace(clock=midnight + (end.clock - UNDATED) % DAY))
    if span.length < timedelta() and record["end"].kind is not Kind.DATE:
        if may_lack_pm:
            draft.fault(record.row.place, _AM_OR_PM)
        draft.note("A task that ends at an earlier time of day than it starts runs past midnight.")
        return span.a_day_longer()
    if not span.length and not start.dated:
        draft.note("A task with the same start and end takes no time. 07:00 the next day is 31:00.")
    return span.a_day_longer() if not span.length and record["start"].is_whole_day else span


def _includes_end_days(spans: Spans, table: TaskTable, draft: Draft) -> bool:
    """Planning programs give the last day of work, unless the durations, the arcs or the dates show the day after."""
    is_inclusive, end = table.options.inclusive, (table["end"] or table["start"])[0]
    starts = {span.start.clock for span in spans.values()}
    handovers = sum(span.end.clock in starts for span in spans.values() if span.length)
    if is_inclusive is None:
        if duration := table.first("duration"):
            ends_before = all(_in_days(duration, record) == span.length.days for record, span in spans.items())
        else:
            ends_before = all(span.length for span in spans.values()) and _hand_over(spans, handovers)
        is_inclusive = not (ends_before or _LEAVES_THAT_DAY.search(end.header.words))
    draft.assumed["inclusive"] = is_inclusive
    say = draft.caveat if handovers and table.options.inclusive is None else draft.note
    say(f"A date under {quoted(end.name)} means the {'end' if is_inclusive else 'start'} of that day.")
    return is_inclusive


def _hand_over(spans: Spans, handovers: int) -> bool:
    """Whether a task starts on the day that its predecessor ends; or most on one's last day, and none a day later."""
    ends = {record.name: span.end for record, span in spans.items()}
    if any(ends.get(name) == span.start for record, span in spans.items() for name in record.predecessors):
        return True
    last_days = {span.end.clock.toordinal() for span in spans.values()}
    follow = any(span.start.clock.toordinal() - 1 in last_days for span in spans.values())
    return handovers >= max(2, len(spans) / 2) and not follow


def _in_days(duration: Column, record: Record) -> float:
    size = duration.size_in(record.row) or 0
    return size / DAY.total_seconds() if size >= DAY.total_seconds() else size


def _take_days_as_unit(spans: Spans, table: TaskTable) -> None:
    """Bare durations are days if most are those of their span, with or without its weekends, as GanttProject's are."""
    if not (duration := table.first("duration")) or table.options.unit or table.headers["duration"].unit:
        return
    fitting = 0
    for record, span in spans.items():
        weeks, rest = divmod(span.length.days, 7)
        working = 5 * weeks + sum((span.start.clock.weekday() + day) % 7 < 5 for day in range(rest))
        fitting += span.length.days > 0 and _in_days(duration, record) in (span.length.days, working)
    if 2 * fitting > len(spans):
        table.headers["duration"] = table.headers["duration"]._replace(unit="d")


def _with_ends(record: Record, span: ClockSpan | None) -> Record:
    if span is None:
        return record
    return record.with_cells(start=record["start"].at_moment(span.start), end=record["end"].at_moment(span.end))


def _with_lengths(records: Sequence[Record], spans: Spans, table: TaskTable) -> list[Record]:
    """Each duration becomes the time from start to end."""
    are_days = all(span.start.dated and not span.length % DAY for span in spans.values())
    table.headers["duration"] = table.headers["start"]._replace(unit=None if spans else table.headers["start"].unit)
    timed = []
    for record in records:
        span = spans.get(record)
        record = _with_ends(record, span)
        if span is None:
            timed.append(_with_difference(record, table))
        elif are_days and record["duration"].size == 0:  # a milestone, at any time of its day
            timed.append(record.with_cells(duration=length_cell(Amount(0, "d")), deadline=record["end"]))
        else:
            seconds = Amount(Fraction(span.length // timedelta(microseconds=1), 10**6), "s", has_colons=True)
            timed.append(_lasting(record, Amount(span.length.days, "d") if are_days else seconds, table))
    return timed


def _with_difference(record: Record, table: TaskTable) -> Record:
    start, end = record["start"], record["end"]
    if not (start.text and end.text):
        missing = Cell("", Kind.EMPTY, problem=f"is unknown, since the row has no {'end' if start.text else 'start'}.")
        return replace(record, cells={"duration": missing}) if start.text or end.text else record
    reader, place = table.reader, record.row.place
    try:
        first, last = (
            reader.moment(one, place) if one.clock else reader.amount(one, None, place) for one in (start, end)
        )
        if not (isinstance(first, Amount) and isinstance(last, Amount) and first.unit == last.unit):
            raise BadValueError(f"{quoted(start.text)} and {quoted(end.text)} are not two times of one kind.")
    except BadValueError as error:
        return record.with_cells(start=EMPTY, duration=Cell("", Kind.TEXT, problem=f"is unknown: {error}"))
    return _lasting(record, last._replace(value=last.value - first.value), table)


def _lasting(record: Record, length: Amount, table: TaskTable) -> Record:
    if length.value < 0:
        table.draft.fault(record.row.place, f"Task {quoted(record.name)} ends before it starts.")
        length = length._replace(value=-length.value)
    return record.with_cells(duration=length_cell(length))

"""Records to the tasks of a draft."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from minproc.formats.draft import Draft, Entry
from minproc.formats.question import QuestionError
from minproc.formats.syntax.numbers import Exact
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.cells import Broken
from minproc.formats.tables.records import Record
from minproc.formats.tables.shapes import estimates, periods
from minproc.formats.tables.table import TaskTable
from minproc.formats.times.origin import OVERALL, Spot
from minproc.formats.times.timeline import read_times
from minproc.formats.times.values import Cell, Kind

Times = Mapping[Record, Mapping[str, Exact]]
_WEEKS = ((5, "5 working days"), (6, "6 working days"), (7, "7 days"))


def add_entries(records: Sequence[Record], overall: Cell | None, table: TaskTable) -> None:
    """Adds a task for each record, or a job for each of its periods."""
    draft = table.draft
    _ask_about_weeks(records, table)
    if table.options.skip_blank:
        records = _without_blanks(records, draft)
    times = _times(records, overall, table)
    records = [record for record in records if _is_usable(record, table)]
    is_relative = "period" not in table and any("relative" in column.header.words for column in table["deadline"])
    entries = [_entry(record, times, is_relative, draft) for record in records]
    if any(column.symbol.startswith("interarrival") for column in table["release"]):
        draft.note("The times between arrivals were added up to give the releases.")
        releases = accumulate(entry.release or 0 for entry in entries)
        entries = [entry._replace(release=release) for entry, release in zip(entries, releases, strict=True)]
    if "period" in table:
        entries = periods.jobs(entries, [times[record].get("period") for record in records], table)
    for entry in entries:
        draft.add(entry)


def _ask_about_weeks(records: Sequence[Record], table: TaskTable) -> None:
    """A project plan counts in working time, so a week may have five days."""
    units = {term.unit for record in records for term in record["duration"].terms if term.unit}
    if table.links and table.options.week_days is None and len(units) > 1 and units & {"weeks", "months"}:
        cause = "Some durations are in weeks or months, and some are not. How long is a week?"
        raise QuestionError(cause, "week_days", _WEEKS)


def _without_blanks(records: Sequence[Record], draft: Draft) -> list[Record]:
    """A blank row that arcs pass through stays, and takes no time."""
    linked = {name for record in records for name in record.predecessors}
    kept, left_out, timeless = [], [], []
    for record in records:
        if not record.is_blank:
            kept.append(record)
        elif record.predecessors or record.name in linked:
            given = {role: cell for role, cell in record.cells.items() if cell.kind is not Kind.EMPTY}
            kept.append(replace(record, cells=given))
            timeless.append(record.label or record.name)
        else:
            left_out.append(record.label or record.name or record.row.place)
    if left_out:
        draft.caveat(f"Rows without a duration were left out: {listed(left_out)}.")
    if timeless:
        draft.caveat(f"Rows without a duration but with arcs take no time: {listed(timeless)}.")
    return kept


def _times(records: Sequence[Record], overall: Cell | None, table: TaskTable) -> Times:
    """The times of the records and of their headings, on one scale."""
    rows = [*records, *dict.fromkeys(heading for record in records for heading in record.headings)]
    cells = {Spot(at, role): cell for at, record in enumerate(rows) for role, cell in record.cells.items()}
    if overall:
        cells[OVERALL] = overall
    places = [record.row.place for record in rows]
    numbers = read_times(cells, places, table.headers, table.reader, table.draft)
    return {
        record: {role: numbers[spot] for role in record.cells if (spot := Spot(at, role)) in numbers}
        for at, record in enumerate(rows)
    }


def _is_usable(record: Record, table: TaskTable) -> bool:
    if isinstance(record.name, Broken):
        table.draft.fault(record.row.place, f"The name {record.name}")
        return False
    if record.name and record.is_blank and "duration" not in record.cells and not table.options.skip_blank:
        table.draft.fault(record.row.place, f"Task {quoted(record.name)} has no duration.")
    return True


def _entry(record: Record, times: Times, is_relative: bool, draft: Draft) -> Entry:
    own, line = times[record], [times[one] for one in (record, *record.headings)]
    duration = estimates.mean(own, draft) if "likely" in own else own.get("duration")
    release = max((one["release"] for one in line if "release" in one), default=None)
    deadlines = [one["deadline"] + ((release or 0) if is_relative else 0) for one in line if "deadline" in one]
    if record.is_fixed and release is not None and duration is not None and (duration or not deadlines):
        deadlines.append(release + duration)
    before = tuple(dict.fromkeys(record.predecessors))  # a table with both kinds of column states each arc twice
    return Entry(record.row.place, record.name, duration, release, min(deadlines, default=None), before, record.label)

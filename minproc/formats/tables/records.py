"""A table's rows as records, which never change: each shape makes new ones."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from minproc.formats.draft import Draft
from minproc.formats.tables.cells import Broken, Row
from minproc.formats.tables.table import CLOCK_ROLES, LENGTHS, Column, TaskTable
from minproc.formats.times.amounts import Amount
from minproc.formats.times.hhmm import as_hhmm, spans_as_clocks, time_of_day
from minproc.formats.times.units import unit_named
from minproc.formats.times.values import EMPTY, Cell, Kind, length_cell


@dataclass(frozen=True, eq=False)
class Record:
    row: Row
    name: str
    label: str
    cells: Mapping[str, Cell]  # by role, for those that hold a time
    predecessors: tuple[str, ...] = ()
    headings: tuple["Record", ...] = ()  # the rows whose release and deadline bind it too
    is_fixed: bool = False  # whether it must start at its release

    def __getitem__(self, role: str) -> Cell:
        return self.cells.get(role, EMPTY)

    def with_cells(self, **cells: Cell) -> "Record":
        """A copy with these `cells`, and without those that are given as `EMPTY`."""
        return replace(self, cells={role: one for role, one in {**self.cells, **cells}.items() if one is not EMPTY})

    @property
    def is_blank(self) -> bool:
        return all(self[role].kind is Kind.EMPTY for role in LENGTHS if role != "period")


def read_records(body: Sequence[Row], table: TaskTable) -> list[Record]:
    """A record a row. Also sets the table's `headers`."""
    timed = [role for role in (*LENGTHS, *CLOCK_ROLES) if role in table]
    for role in timed:
        first, *more = table[role]
        table.headers[role] = first.header._replace(unit=None) if more else first.header
    task, label = table.first("task"), table.first("label")
    if not task and "events" not in table:
        table.draft.note("The rows have no names of their own, so they were numbered.")
    records = []
    for number, row in enumerate(body, 1):
        cells = {role: cell for role in timed if (cell := _cell(row, table[role], role)).text}
        if "end" not in table and (ends := cells.get("start", EMPTY).ends):
            cells["start"], cells["end"] = ends
        name = row.cell(task.position) if task else str(number)
        shown = row.cell(label.position) if label else ""
        shown = "" if isinstance(shown, Broken) or shown == name else str(shown)
        records.append(Record(row, name if isinstance(name, Broken) else str(name), shown, cells))
    return _with_clock_times(records, table) if "start" in table else records


def _cell(row: Row, columns: Sequence[Column], role: str) -> Cell:
    """One time from its parts: a date and a time of day, hours and minutes, or a number and its unit."""
    if len(columns) == 1:
        return columns[0].cell(row)
    first, second = sorted((column.cell(row) for column in columns), key=lambda cell: not cell.date)
    text = f"{first.text} {second.text}".strip()
    if first.problem or second.problem:
        return first if first.problem else second
    if first.date and second.kind is Kind.TIME:
        return replace(second.on(first), text=text, kind=Kind.DATE)
    if (first.text + second.text).isdecimal() and len(text) < 9:
        if role in LENGTHS:
            return length_cell(Amount(3600 * int(first.text or 0) + 60 * int(second.text or 0), "s", has_colons=True))
        return Cell(text, Kind.TIME, clock=time_of_day(first.text, second.text))
    return EMPTY if unit_named(text) else columns[0].parse(text)


def _with_clock_times(records: list[Record], table: TaskTable) -> list[Record]:
    """Starts and ends such as `0830` become times of day, and those such as `-` are dropped."""
    ends = [record[role] for record in records for role in ("start", "end")]
    texts = [cell.text for cell in ends if cell.kind is not Kind.EMPTY]
    # Without durations and arcs, only the order of the times decides how many processors it takes.
    clocks = spans_as_clocks(texts, table["start"][0].header, may_guess="duration" not in table and not table.has_arcs)
    if "date" in table and not clocks and all(text.isdecimal() and len(text) < 5 for text in texts):
        are_hours = all(int(text) <= 24 for text in texts)
        clocks = {text: time_of_day(text, "") for text in texts} if are_hours else as_hhmm(texts)
    if clocks:
        table.draft.note(f"Starts and ends such as {texts[0]} were read as times of day.")

    def settled(cell: Cell) -> Cell:
        if cell.text in clocks and not cell.clock:
            return cell.at(clocks[cell.text])
        return EMPTY if cell.kind is Kind.EMPTY else cell

    return [record.with_cells(start=settled(record["start"]), end=settled(record["end"])) for record in records]


def with_repeats_numbered(records: Sequence[Record], draft: Draft) -> list[Record]:
    """Where no arc uses them, names may repeat, as a person's does in a list of shifts."""
    counts, seen, numbered = Counter(record.name for record in records), Counter[str](), []
    for record in records:
        name = record.name
        if not isinstance(name, Broken) and (counts[name] > 1 or not name):
            seen[name] += 1
            record = replace(record, name=f"{name or 'unnamed'} ({seen[name]})")
            draft.note("Names that are repeated or missing were numbered.")
        numbered.append(record)
    return numbered

"""A table while it is read: its typed columns, and the role that each has been given."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice

from minproc.formats.draft import Draft
from minproc.formats.options import COLUMNS, ROLES, Preview, ReadOptions
from minproc.formats.question import Answer, QuestionError
from minproc.formats.syntax.numbers import is_given
from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.cells import Row
from minproc.formats.tables.headers import LOOSE, Header, in_context, understand
from minproc.formats.tables.layout import Layout
from minproc.formats.tables.vocabulary import ABOUT_A_TASK, NOT_THE_DURATION
from minproc.formats.times.cell_reader import CellReader
from minproc.formats.times.units import SECONDS_IN, unit_named
from minproc.formats.times.values import Cell, Kind, parse_cell

LENGTHS = ("duration", "period", "optimistic", "likely", "pessimistic")
CLOCK_ROLES = ("release", "deadline", "start", "end")
SAMPLED_ROWS = 200

_PREVIEW_ROWS, _PREVIEW_CHARS = 5, 200
_DAWN = 6 * 3600
_COLUMN_NUMBER = re.compile(r" \(column \d+\)$")


@dataclass(eq=False)
class Column:
    position: int
    name: str  # its header, made distinct
    header: Header
    body: Sequence[Row] = field(repr=False)
    parse: Callable[[str], Cell] = field(repr=False)

    def cell(self, row: Row) -> Cell:
        return self.parse(row.cell(self.position))

    @property
    def texts(self) -> list[str]:
        return [row.cell(self.position) for row in self.body]

    @cached_property
    def examples(self) -> list[str]:
        """The first texts that say anything."""
        return list(islice(filter(is_given, (row.cell(self.position) for row in self.body)), SAMPLED_ROWS))

    @property
    def symbol(self) -> str:
        """The header's words without spaces and without a unit."""
        stem, _, last = self.header.words.rpartition(" ")
        return (stem if stem and self.header.unit and unit_named(last) else self.header.words).replace(" ", "")

    @property
    def is_unexplained(self) -> bool:
        """Whether the header says nothing that minproc knows, so that only the cells can tell."""
        words = self.header.words
        return not (self.header.role or ABOUT_A_TASK.search(words) or NOT_THE_DURATION.search(words))

    def mostly(self, test: Callable[[Cell], object]) -> bool:
        return 2 * sum(bool(test(self.parse(text))) for text in self.examples) > len(self.examples)

    def mostly_text(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(text)) for text in self.examples) > len(self.examples)

    def holds(self, *kinds: Kind) -> bool:
        return self.mostly(lambda cell: cell.kind in kinds)

    @cached_property
    def holds_clocks(self) -> bool:
        return self.holds(Kind.TIME, Kind.DATE)

    @cached_property
    def holds_amounts(self) -> bool:
        return self.mostly(lambda cell: cell.amount is not None)

    @property
    def holds_times(self) -> bool:
        return self.holds_clocks or self.holds_amounts

    @cached_property
    def is_complete(self) -> bool:
        return all(map(is_given, self.texts))

    @cached_property
    def is_distinct(self) -> bool:
        return len(set(self.texts) - {""}) == len(self.body)

    def size_in(self, row: Row) -> float | None:
        """Roughly, and in seconds if the cell or the header has a unit."""
        cell = self.cell(row)
        unit = self.header.unit if cell.kind is Kind.NUMBER else None
        return cell.size and cell.size * float(SECONDS_IN.get(unit or "", 1))

    def share_within(self, other: "Column") -> float:
        """The share of rows in which its amount is at most that of `other`."""
        pairs = [(self.size_in(row), other.size_in(row)) for row in self.body[:SAMPLED_ROWS]]
        fits = [mine <= theirs for mine, theirs in pairs if mine is not None and theirs]
        return sum(fits) / max(1, len(fits))


def typed_columns(layout: Layout) -> list[Column]:
    """The columns, which parse a text when it is first needed, and only once."""
    parse = lru_cache(maxsize=None, typed=True)(parse_cell)
    headers = in_context([understand(_COLUMN_NUMBER.sub("", name)) for name in layout.headers])
    return [Column(at, layout.headers[at], header, layout.body, parse) for at, header in enumerate(headers)]


class TaskTable:
    """One attempt to read a table. `table[role]` are the columns that have a role so far.

    Several columns share a role if they list arcs, or if they are the parts of one time.
    """

    def __init__(self, layout: Layout, columns: Sequence[Column], options: ReadOptions, draft: Draft) -> None:
        self.layout, self.columns, self.options, self.draft = layout, columns, options, draft
        self.assigned = options.columns or {}
        self.roles: dict[str, list[Column]] = {}
        self.ties: dict[str, list[Column]] = {}  # columns that fit a role equally
        self.headers: dict[str, Header] = {}  # over the records' cells of each role

    def __contains__(self, role: str) -> bool:
        return role in self.roles

    def __getitem__(self, role: str) -> list[Column]:
        return self.roles.get(role, [])

    def first(self, role: str) -> Column | None:
        return next(iter(self[role]), None)

    def take(self, role: str, *columns: Column) -> None:
        if columns:
            self.roles[role] = [*self[role], *columns]

    def take_by_header(self, role: str) -> None:
        """Takes the column whose header fits best, or notes a tie."""
        fitting = [column for column in self.free if column.header.role == role and _bears_out(column, role)]
        if fitting and self.is_open(role):
            rank = min(column.header.rank for column in fitting)
            best = [column for column in fitting if column.header.rank == rank]
            if len(best) == 1 or (len(best) == 2 and _are_parts_of_one_time(*best)):
                self.take(role, *best)
            else:
                self.ties[role] = best

    def is_open(self, role: str) -> bool:
        """Whether no column has `role`, and the user has not said that none does."""
        return role not in self.roles and role not in self.assigned and role not in self.ties

    @property
    def is_reviewed(self) -> bool:
        """Whether the user has been through the columns, and left out on purpose those that look like times."""
        return "task" in self.assigned and "duration" in self.assigned

    @property
    def free(self) -> list[Column]:
        taken = {column for columns in self.roles.values() for column in columns}
        return [column for column in self.columns if column not in taken]

    @property
    def links(self) -> list[Column]:
        return [*self["predecessors"], *self["successors"]]

    @property
    def has_arcs(self) -> bool:
        return any(column.examples for column in self.links)

    @property
    def has_durations(self) -> bool:
        return "duration" in self or "likely" in self

    @property
    def has_spans(self) -> bool:
        """Whether each row says when its task starts and ends, in two columns or as `09:00-10:30` in one."""
        return "start" in self and ("end" in self or self["start"][0].mostly(lambda cell: cell.ends))

    @cached_property
    def reader(self) -> CellReader:
        """For the cells that hold times, once the roles are settled."""
        columns = [column for role in (*LENGTHS, *CLOCK_ROLES, "date") for column in self[role]]
        cells = [column.cell(row) for row in self.layout.body for column in columns]
        cells += [self.columns[0].parse(row.filled[0]) for row in self.layout.body if len(row.filled) == 1]  # days
        parts = [part for cell in cells for part in cell.ends or (cell,)]
        return CellReader(parts, self.options, self.draft)

    def answer(self, label: str, /, **roles: Sequence[Column]) -> Answer:
        return Answer({"columns": {role: "+".join(map(_spelled, some)) for role, some in roles.items()}}, label)

    def headers_used(self) -> dict[str, str]:
        return {role: "+".join(one.name for one in self[role]) for role in ROLES if role in self and role != "ignore"}

    def question(self, cause: str, answers: Iterable[Answer] = ()) -> QuestionError:
        """A question about the columns. Without likely `answers`, it says how to assign them."""
        answers = list(answers)
        if not answers:
            cause += f" Assign the columns, or head them {', '.join(COLUMNS)}; only the duration is needed."
        choices = [
            (column.name, f"{column.name}, such as {quoted(column.examples[0])}" if column.examples else column.name)
            for column in self.columns
        ]
        return QuestionError(cause, "columns", choices, self.layout.headers, self.headers_used(), answers)

    def preview(self) -> Preview:
        role_of = {column: role for role in reversed(ROLES) for column in self[role]}
        rows = self.layout.body[:_PREVIEW_ROWS]
        return Preview(
            self.layout.headers,
            tuple(tuple(str(row.cell(one.position))[:_PREVIEW_CHARS] for one in self.columns) for row in rows),
            tuple(role_of.get(column, "ignore" if column.examples else "") for column in self.columns),
        )


def _spelled(column: Column) -> str:
    """As `ReadOptions.columns` takes it."""
    return column.name if column.name.isprintable() and "+" not in column.name else str(column.position + 1)


def _bears_out(column: Column, role: str) -> bool:
    """Whether the cells fit the role. Under a header that is beyond doubt, cells that do not are faults instead."""
    if role in ("start", "end"):
        return column.holds_times
    if role == "duration" and column.header.rank > 1 and not _may_be_lengths(column):
        return False
    if column.header.rank < LOOSE:
        return not ("day" in column.header.words and column.holds(Kind.TEXT))
    return column.holds_amounts if role == "duration" else column.holds_times


def _may_be_lengths(column: Column) -> bool:
    """Under `Time` or `Hours` there may as well be nothing, ranges, or times of day."""
    if column.symbol == "time" and column.holds(Kind.TIME):
        return any((column.size_in(row) or _DAWN) < _DAWN for row in column.body[:SAMPLED_ROWS])
    return bool(column.examples) and not column.mostly(lambda cell: cell.ends)


def _are_parts_of_one_time(one: Column, other: Column) -> bool:
    if (one.header.unit, other.header.unit) == ("h", "min"):
        return other.mostly_text(lambda text: text.isdecimal() and len(text) < 3 and int(text) < 60)
    pairs = ((one, other), (other, one))
    return any(day.mostly(lambda cell: cell.is_whole_day) and time.holds(Kind.TIME) for day, time in pairs)

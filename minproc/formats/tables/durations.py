"""Durations that no header names: taken by their cells, or asked for with the readings that the cells allow."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from minproc.formats.question import Answer, TableError
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.headers import hinted_roles
from minproc.formats.tables.shapes import arrows, span_columns
from minproc.formats.tables.table import SAMPLED_ROWS, Column, TaskTable
from minproc.formats.tables.vocabulary import BOOKKEEPING, ID_HEADER
from minproc.formats.times.units import unit_in_any_language
from minproc.formats.times.values import Kind

# The orders in which lists of bare numbers usually give a task's times.
_ORDERS = (
    ("duration",),
    ("release", "duration"),
    ("duration", "deadline"),
    ("duration", "release"),
    ("release", "duration", "deadline"),
    ("duration", "release", "deadline"),
    ("release", "deadline", "duration"),
)
_MAX_SINGLE_ANSWERS = 5
_MIN_PAINTED_COLUMNS = 3


def detect(table: TaskTable) -> None:
    """Takes the only column of amounts if they have units, as `2h` has, and a column that gives each its own unit."""
    if table.is_open("duration") and not (table.has_durations or "start" in table or "end" in table):
        amounts = [column for column in _amounts(table.free) if not _counts_rows(column)]
        if len(amounts) == 1 and amounts[0].holds(Kind.LENGTH) and amounts[0].is_unexplained:
            table.take("duration", *(column for column in amounts if not hinted_roles(column.header)))
    if len(table["duration"]) == 1:
        table.take("duration", *[column for column in table.free if _holds_units(column, table["duration"][0])][:1])


def _holds_units(column: Column, duration: Column) -> bool:
    is_beside = column.position == duration.position + 1 and column.is_unexplained
    words = set(column.examples) if is_beside or "unit" in column.header.words else set()
    if not all(len(word) > 1 or word.islower() for word in words) or not column.holds(Kind.TEXT):  # S and M are sizes
        return False
    return len(words) > 1 and all(map(unit_in_any_language, words)) and len({*map(unit_in_any_language, words)}) > 1


def _amounts(columns: Sequence[Column]) -> list[Column]:
    return [column for column in columns if column.holds_amounts and not ID_HEADER.search(column.header.words)]


def _counts_rows(column: Column) -> bool:
    counts = ([str(first + row) for row in range(len(column.body))] for first in (0, 1))
    return column.position == 0 and column.texts in counts


def ask(table: TaskTable) -> None:
    """Raises the question for a table without durations, or says what kind of table it is instead."""
    free = [column for column in table.free if not BOOKKEEPING.search(column.header.words)]
    clocks = [column for column in free if column.holds_clocks]
    clocks = [column for column in clocks if not column.mostly(lambda cell: cell.is_whole_day)] or clocks
    amounts = [column for column in _amounts(free) if len(clocks) != 2 or column not in clocks]
    numbers = [column for column in amounts if not hinted_roles(column.header)]
    answers = [*_as_spans(table, clocks, amounts, numbers), *_as_ranges(table), *_as_durations(table, numbers)]
    if not answers:
        _refuse_painted_chart(table)
    cause = f"No duration column was recognised among {listed(table.layout.headers)}."
    if not table.layout.header:
        cause = "The table has no header row."
    elif not any(column.holds_clocks for column in table.columns):
        cause = arrows.list_of_arcs(table) or cause
    question = table.question(cause, answers)
    question.is_open_ended = True
    raise question


def _as_spans(table: TaskTable, clocks: list[Column], amounts: list[Column], numbers: list[Column]) -> Iterator[Answer]:
    pairs = [(clocks[0], clocks[1])] if len(clocks) == 2 else []
    starts, ends = table["start"] or table["release"], table["end"] or table["deadline"]
    if starts or ends:  # a header names one of the two, and any column of clock times may be the other
        headed = product(starts or clocks[:2], ends or clocks[:2])
        pairs += [(start, end) for start, end in headed if not numbers or (start.holds_clocks and end.holds_clocks)]
    if table.layout.header or sum(not _may_be_ids(column) for column in amounts) <= 2:
        pairs += [pair for pair in pairwise(amounts[-2:]) if _may_bound(*pair)]
    yield from (span_columns.as_span(table, start, end) for start, end in dict.fromkeys(pairs))


def _as_ranges(table: TaskTable) -> Iterator[Answer]:
    for column in table.columns:
        if column not in table.links and column.mostly(lambda cell: cell.ends):
            yield table.answer(f"{quoted(column.name)} holds each task's start and end", start=[column])


def _may_bound(start: Column, end: Column) -> bool:
    """Whether two columns of numbers are headed like a start and an end, or not at all."""
    if start.share_within(end) < 1:
        return False
    is_bare = start.name.startswith("column ") or (start.symbol[:1], end.symbol[:1]) in (("s", "f"), ("s", "e"))
    is_bare = is_bare and start.is_complete and end.is_complete
    return is_bare or ("release" in hinted_roles(start.header) and "deadline" in hinted_roles(end.header))


def _as_durations(table: TaskTable, numbers: Sequence[Column]) -> list[Answer]:
    """Each column alone, where headers help to choose; and all unexplained ones together, in the usual orders."""
    together = [column for column in numbers if column.is_unexplained and column.is_complete] or list(numbers)
    answers = []
    if table.layout.header:
        likely = sorted(numbers, key=_counts_rows)[:_MAX_SINGLE_ANSWERS]
        answers = [_as_roles(table, {"duration": column}) for column in likely]
    for roles in _readings(together):
        is_new = not table.layout.header or (len(roles) > 1 and all(one.is_unexplained for one in roles.values()))
        if is_new and all(map(table.is_open, roles)) and _fits(roles):
            answers.append(_as_roles(table, roles))
    return answers


def _readings(columns: Sequence[Column]) -> Iterator[dict[str, Column]]:
    """Rising numbers on the left are IDs, or else releases."""
    has_ids = len(columns) > 1 and _may_be_ids(columns[0])
    for order in _ORDERS:
        if has_ids and len(order) == len(columns) - 1:
            yield dict(zip(order, columns[1:], strict=True))
        elif len(order) == len(columns) and (order[0] == "release" or not _counts_rows(columns[0]) or not has_ids):
            yield dict(zip(order, columns, strict=True))


def _may_be_ids(column: Column) -> bool:
    numbers = [int(text) for text in column.texts if text.isdecimal() and len(text) < 20]
    return column.position == 0 and len(numbers) == len(column.body) and all(a < b for a, b in pairwise(numbers))


def _as_roles(table: TaskTable, roles: dict[str, Column]) -> Answer:
    label = ", ".join(f"{quoted(column.name)} is the {role}" for role, column in roles.items())
    return table.answer(label, **{role: [column] for role, column in roles.items()})


def _fits(roles: dict[str, Column]) -> bool:
    """Whether most tasks would fit between their release and their deadline."""
    if "deadline" not in roles:
        return True
    rows = roles["deadline"].body[:SAMPLED_ROWS]
    sizes = [{role: column.size_in(row) or 0 for role, column in roles.items()} for row in rows]
    return 2 * sum(size.get("release", 0) + size["duration"] <= size["deadline"] for size in sizes) > len(rows)


def _refuse_painted_chart(table: TaskTable) -> None:
    """Its bars are marks or colours in columns that hold nothing else."""
    painted = [column for column in table.free if all(len(text) == 1 for text in column.examples)]
    marks = {text.casefold() for column in painted for text in column.examples}
    if table.layout.header and len(painted) >= _MIN_PAINTED_COLUMNS and len(marks) <= 1:
        raise TableError(
            "This looks like a Gantt chart painted in cells, which minproc does not read. "
            "Add a column with each task's duration, or two with its start and its end."
        )

"""Which row of a table is its header, which rows hold tasks, and what stands around them."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from minproc.formats.limits import MAX_COLUMNS, too_wide
from minproc.formats.options import COLUMNS, ROLES, Assigned
from minproc.formats.tables.cells import MERGED, Row, clean
from minproc.formats.tables.headers import LOOSE, understand
from minproc.formats.times.units import unit_named
from minproc.formats.times.values import parse_cell

MAX_TITLE_ROWS = 50

_NUMERIC = re.compile(r"(?:[-+]?[.,]?|PT)\d")
_RULE = re.compile(r":?[-=]{3,}:?|```\w*|\+[-=+]{3,}")
_SHORT_RULE = re.compile(r":?-+:?")
_EMPHASIS = re.compile(r"(\*\*|\*|`|\$)([^*`$]+)\1")


class Layout(NamedTuple):
    header: Row | None
    headers: tuple[str, ...]  # one for each column, distinct and never empty
    body: Sequence[Row]
    above: Sequence[Row] = ()
    others: Sequence[Row] = ()  # remarks among the tasks, and what follows the table
    hides_gaps: bool = False  # columns that spaces part cannot show an empty cell
    has_only_tasks: bool = False  # a program made the rows, so none is a total
    unclear: Sequence[Row] = ()  # typed lines whose last cell is a remark that may hold a time or a task's name

    @property
    def is_ours(self) -> bool:
        """Whether it has the columns that minproc writes, so that nothing needs to be read into its cells."""
        return tuple(header.partition(" (")[0] for header in self.headers[: len(COLUMNS)]) == COLUMNS


def header_score(row: Row, assigned: Assigned) -> int:
    """How many roles `row` names, by their usual names or as the user assigned them."""
    cells = row.cells[:MAX_COLUMNS]
    folded = {cell.casefold() for cell in cells}
    texts = {role: text for role, text in assigned.items() if isinstance(text, str) and text and not text.isdigit()}
    given = {role for role, text in texts.items() if clean(text).casefold() in folded}
    headers = [header for header in map(understand, cells) if header.role]
    named = given | {header.role for header in headers}
    sure = given | {header.role for header in headers if header.rank < LOOSE}
    return len(named) + (len(ROLES) if sure >= {"task", "duration"} else 0)


def is_full_header(row: Row, assigned: Assigned) -> bool:
    """Whether `row` names a task and a duration beyond doubt."""
    return header_score(row, assigned) > len(ROLES)


def is_header(row: Row, assigned: Assigned) -> bool:
    """Whether `row` names several roles. Only further right may it hold numbers, like the dates over a Gantt grid."""
    begins_with_words = not any(map(_NUMERIC.match, row.filled[:2]))
    return is_full_header(row, assigned) or (begins_with_words and header_score(row, assigned) > 1)


def _is_comment(row: Row) -> bool:
    """One that holds a number may be a task such as `#12`."""
    return row.filled[0].startswith("#") and not _has_number(row)


def _has_number(row: Row) -> bool:
    """Or a time, which may begin with the name of a day or a month."""
    return any(map(_NUMERIC.match, row.cells)) or any(cell.clock or cell.ends for cell in map(parse_cell, row.filled))


def is_rule(row: Row) -> bool:
    filled = row.filled
    return all(map(_RULE.fullmatch, filled)) or (len(filled) > 1 and all(map(_SHORT_RULE.fullmatch, filled)))


def find_layout(rows: Sequence[Row], assigned: Assigned) -> Layout:
    rows = _with_header_in_one_row(rows, assigned)
    wide = [row for row in rows[:MAX_TITLE_ROWS] if len(row.filled) > 1]
    first = next((row for row in wide if not _is_comment(row)), rows[0])
    header = _known_header(wide, first, assigned) or _unknown_header(wide, first)
    position = rows.index(header or first)
    below = rows[position + 1 :] if header else rows[position:]
    is_markdown = bool(header and below and not header.cells[0] and is_rule(below[0]))
    body, others = _body_and_others(below, header, is_markdown, assigned)
    if header and is_markdown:
        header, body = _without_emphasis(header), [_without_emphasis(row) for row in body]
    return layout_under(header, body)._replace(above=rows[:position], others=others)


def _known_header(wide: Sequence[Row], first: Row, assigned: Assigned) -> Row | None:
    if full := next((row for row in wide if is_full_header(row, assigned)), None):
        return full
    headers = [row for row in wide if is_header(row, assigned) and (row is first or not _has_number(row))]
    return max(headers, key=lambda row: header_score(row, assigned), default=None)


def _unknown_header(wide: Sequence[Row], first: Row) -> Row | None:
    """In any language, a header has no number, and more cells than a title above it."""
    rows = [row for row in wide if not _is_comment(row) and not is_rule(row)]
    widest = max(rows, key=lambda row: len(row.filled), default=first)
    if not _has_number(widest) and widest in rows[:-1]:
        return widest
    return first if not _has_number(first) or _heads_grid(first) else None


def _body_and_others(
    rows: Sequence[Row], header: Row | None, is_markdown: bool, assigned: Assigned
) -> tuple[list[Row], list[Row]]:
    body, others = list[Row](), list[Row]()
    for index, row in enumerate(rows):
        if is_rule(row) or (header and row.filled == header.filled):
            continue
        if body and _begins_another_table(row, rows[index - 1], assigned):
            return body, [*others, *rows[index:]]
        is_remark = len(row.filled) == 1 and (_is_comment(row) or (is_markdown and len(row.cells) == 1))
        (others if is_remark else body).append(row)
    return body, others


def _with_header_in_one_row(rows: Sequence[Row], assigned: Assigned) -> Sequence[Row]:
    """A header may take two rows: its cells are merged down, or `Time (weeks)` spans three estimates."""
    for position, (upper, lower) in enumerate(pairwise(rows[:MAX_TITLE_ROWS])):
        is_merged = any(cell is MERGED for cell in lower.cells)
        if len(upper.filled) < 2 or _has_number(upper) or (_has_number(lower) and not is_merged):
            continue
        alone = Row(lower.number, ["" if cell is MERGED or _NUMERIC.match(cell) else cell for cell in lower.cells])
        both = _joined_header(upper, alone)
        adds_roles = is_header(alone, assigned) and header_score(both, assigned) > header_score(alone, assigned)
        if is_merged or (adds_roles and not alone.cells[0]):
            return [*rows[:position], both, *rows[position + 2 :]]
        if is_header(upper, assigned):
            break
    return rows


def _joined_header(upper: Row, lower: Row) -> Row:
    cells, unit = [], None
    for over, under in zip_longest(upper.cells, lower.cells, fillvalue=""):
        unit = understand(over).unit if over else unit
        cells.append(f"{under} ({unit})" if under and unit and not understand(under).unit else under or over)
    return Row(lower.number, cells)


def _heads_grid(row: Row) -> bool:
    return any(understand(cell).role == "duration" and len(cell) > 3 for cell in row.cells[1:3])


def _begins_another_table(row: Row, before: Row, assigned: Assigned) -> bool:
    """Such as the resources below GanttProject's tasks."""
    is_set_apart = row.number > before.number + 1 or len(before.cells) == 1
    return is_set_apart and len(row.filled) > 2 and not _has_number(row) and header_score(row, assigned) > 0


def _without_emphasis(row: Row) -> Row:
    return Row(row.number, [match[2] if (match := _EMPHASIS.fullmatch(cell)) else cell for cell in row.cells])


def layout_under(header: Row | None, body: Sequence[Row]) -> Layout:
    """The layout of a table whose header is known. Cells beyond the header get columns too."""
    cells = header.cells if header else []
    if header and body and (with_units := _with_unit_row(cells, body[0])):
        cells, body = with_units, body[1:]
    if any(cells[MAX_COLUMNS:]):
        raise too_wide()
    width = max((len(row.cells) for row in body if not header or any(row.cells[len(cells) :])), default=0)
    cells = cells + [""] * (width - len(cells))
    counts = Counter(cells)
    headers = []
    for number, cell in enumerate(cells[:MAX_COLUMNS], 1):
        distinct = cell if counts[cell] == 1 else f"{cell} (column {number})"
        headers.append(distinct if cell else f"column {number}")
    return Layout(header, tuple(headers), body)


def _with_unit_row(cells: list[str], row: Row) -> list[str] | None:
    """The headers with the units that `row` gives under them; None if it holds anything else."""
    merged = list(cells)
    for position, cell in enumerate(row.cells):
        if cell.casefold() in ("", "-", "unit", "units"):
            continue
        unit, header = unit_named(cell.strip("()[]")), understand(cells[position]) if position < len(cells) else None
        if not unit or not header or header.role == "task" or header.unit not in (None, unit):
            return None
        if not header.unit:
            merged[position] += f" ({unit})"
    return merged


def position_of(wanted: str | int, names: Sequence[str]) -> int | None:
    """Where `wanted` is among `names`, given by name in any letter case or by number from 1."""
    text = clean(str(wanted))
    if isinstance(wanted, str):
        if wanted in names:
            return names.index(wanted)
        if text.casefold() in (folded := [name.casefold() for name in names]):
            return folded.index(text.casefold())
    numbers = [str(number) for number in range(1, len(names) + 1)]
    return numbers.index(text) if text in numbers else None

"""Text to lines, and to records of separated cells, a piece at a time, so that junk is refused before it is split."""

import csv
import io
import re
from collections.abc import Iterator

from minproc.formats.limits import MAX_BYTES, MAX_LINE, MAX_ROW_CELLS, check_cells, check_rows, too_wide
from minproc.formats.question import error_at
from minproc.model import InputError

_PIECE = 100_000
_MAX_LINES_IN_A_ROW = 100_000
_CELLS_WITH_NAMES = 10
_QUOTED = re.compile(r'"[^"]*+"')

# One task's predecessors can outgrow the default, and the module has no setting for a single reader.
csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))


def lines_of(text: str) -> Iterator[str]:
    """The lines with their line feeds. `io.StringIO` alone would copy all the text, at four bytes a character."""
    start = 0
    while start < len(text):
        if end := text.rfind("\n", start, start + _PIECE) + 1:
            yield from io.StringIO(text[start:end])
        else:
            end = text.find("\n", start) + 1 or len(text)
            if end - start > MAX_LINE:
                place = "line " + str(text.count("\n", 0, start) + 1)
                raise error_at(place, f"The line is longer than the limit of {MAX_LINE:,} characters.")
            yield text[start:end]
        start = end


def records(text: str, separator: str) -> Iterator[list[str]]:
    """The cells of each row; none for a row that holds nothing."""
    if '"' not in text:  # then every line is a row
        check_rows(text.count("\n"))
    lines: list[str] = []
    number, width, cells, filled = 1, 0, 0, 0

    def remembered() -> Iterator[str]:
        nonlocal width
        for line in lines_of(text):
            if lines or len(line) > MAX_ROW_CELLS:
                width += _separators(line, separator)
                if len(lines) > _MAX_LINES_IN_A_ROW or (lines and width > MAX_ROW_CELLS):
                    raise _open_quote(number)
                if width > MAX_ROW_CELLS:
                    raise too_wide(f"row {number}")
            lines.append(line)
            yield line
        if lines:  # the reader wants more of its last row
            raise _open_quote(number)

    for record in csv.reader(remembered(), delimiter=separator, skipinitialspace=True):
        if len(lines) > 1:  # a line break in a cell, or a stray quote that swallows rows
            try:
                list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
            except csv.Error:
                raise _open_quote(number) from None
        elif separator in ",;\t" and "  " in lines[0]:  # indentation may show headings
            spaced = next(csv.reader(lines, delimiter=separator))[:_CELLS_WITH_NAMES]
            if [cell.lstrip(" ") for cell in spaced] == record[:_CELLS_WITH_NAMES]:
                record[:_CELLS_WITH_NAMES] = spaced
        lines.clear()
        number, width = number + 1, 0
        if any(record):
            cells, filled = cells + len(record), filled + len(record) - record.count("")
            check_cells(cells, filled)
            yield record
        else:
            yield []


def _separators(line: str, separator: str) -> int:
    """About how many stand outside quotes."""
    bare = _QUOTED.sub("x", line, count=MAX_ROW_CELLS)
    return len(bare.split(None if separator == " " else separator, MAX_ROW_CELLS + 1)) - 1


def _open_quote(row: int) -> InputError:
    message = "A quote is opened and never closed. Remove it, or see whether the file is cut short."
    return error_at(f"row {row}", message)

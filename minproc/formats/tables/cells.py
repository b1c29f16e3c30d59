"""A table as rows of text, whether it came from a file, a workbook or a data frame."""

import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from numbers import Real
from typing import NamedTuple

from minproc.formats.limits import check_rows
from minproc.formats.syntax.formulas import unguarded

_INVISIBLE = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "\u200b": None, "\ufeff": None})


class Typed(str):
    """The text of a cell that held a number or a time, so that no local spelling can be in doubt."""


class Broken(str):
    """Stands for a cell whose value is unknown, and says why."""


class Indented(str):
    """A trimmed text that stood `depth` spaces from the left of its cell."""

    __slots__ = ("depth",)
    depth: int


MERGED = Broken("is in a cell merged with the one above. Unmerge them, and fill in each row.")


class Row(NamedTuple):
    number: int  # as the user's spreadsheet shows it
    cells: list[str]  # trimmed; some are not empty
    noun: str = "row"  # what the file calls it

    @property
    def place(self) -> str:
        return f"{self.noun} {self.number}"

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


def numbered_rows(rows: Iterable[list[str]]) -> Iterable[Row]:
    """The rows that hold anything."""
    for number, cells in enumerate(rows, 1):
        check_rows(number)
        if any(cells):
            yield Row(number, cells)


def clean(text: str) -> str:
    """Text without the differences that nobody can see."""
    return (text if text.isascii() else unicodedata.normalize("NFC", text.translate(_INVISIBLE))).strip()


def from_file(text: str) -> str:
    cell = unguarded(clean(text))
    if cell and text[:2].isspace():  # one space may be a slip
        cell = Indented(cell)
        cell.depth = len(text) - len(text.lstrip())
    return cell


def from_value(value: object) -> str:
    """The cell for a Python value."""
    if value is None:
        return ""
    if isinstance(value, timedelta):
        minutes, rest = divmod(abs(value), timedelta(minutes=1))
        seconds = f"{rest.seconds:02d}.{rest.microseconds:06d}".removesuffix(".000000")
        return Typed(f"{'-' if value < timedelta() else ''}{minutes // 60}:{minutes % 60:02d}:{seconds}")
    if isinstance(value, datetime):
        return Typed(value.isoformat(" "))
    if isinstance(value, date | time):
        return Typed(value.isoformat())
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return Typed(str(value).removesuffix(".0"))
    return clean(str(value))

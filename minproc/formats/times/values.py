"""A cell's text, parsed once into a typed value."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from enum import Enum, auto

from minproc.formats.syntax.numbers import is_count, is_given
from minproc.formats.tables.cells import Broken, Typed
from minproc.formats.times.amounts import Amount, Term, WrittenAmount, parse_amount, rough_size
from minproc.formats.times.clock import UNDATED, Clock, Date, Moment, parse_clock

_MAX_CHARS = 80
_DIGIT = re.compile(r"\d")
_DASH = re.compile(r" ?[-–—~〜] ?| ?to ?| (?:bis|à|a|às|até|alle|hasta|tot|till|until|do|до) ")
_WITHOUT_COLON = re.compile(r"(\D*)(0\d|[6-9]|1\d|2[0-4])(?:h|[.h]([0-5]\d)|(?<=\d\d)([0-5][05]))")
_BARE_HOUR = re.compile(r"(?<![\d:])(0?[1-9]|1[0-2])(:\d\d)*$")
_HALF_A_DAY = timedelta(hours=12)


class Kind(Enum):
    EMPTY = auto()  # also `-`, `n/a` and the like
    NUMBER = auto()
    LENGTH = auto()  # with a unit: 90 min
    TIME = auto()  # of day; 1:30 may be a length as well
    DATE = auto()  # with or without a time
    RANGE = auto()  # 09:00-10:30
    TEXT = auto()


@dataclass(frozen=True, slots=True)
class Cell:
    """What a cell can be read as. A `CellReader` settles what only the whole table shows."""

    text: str
    kind: Kind
    amount: WrittenAmount | None = None
    clock: Clock | None = None
    ends: tuple["Cell", "Cell"] | None = None  # of a range, or of two numbers such as 9-11
    problem: str = ""  # why its value is unknown; goes on from "The duration ..."

    @property
    def size(self) -> float | None:
        return None if self.amount is None else rough_size(self.amount)

    @property
    def terms(self) -> list[Term]:
        return self.amount if isinstance(self.amount, list) else []

    @property
    def date(self) -> Date | None:
        return self.clock.date if self.clock else None

    @property
    def is_whole_day(self) -> bool:
        """Whether it is a date and no more, or one at midnight, as workbooks store them."""
        return bool(self.clock and self.clock.date and not self.clock.time and self.clock.offset is None)

    def at(self, clock: Clock) -> "Cell":
        """This cell, standing for `clock`."""
        return Cell(self.text, Kind.DATE if self.kind is Kind.DATE else Kind.TIME, clock=clock)

    def at_moment(self, moment: Moment) -> "Cell":
        day = datetime.combine(moment.clock, time()) if moment.dated else UNDATED
        date = Date(self.text, day.year, day.month, day.day) if moment.dated else None
        return self.at(Clock(date, moment.clock - day, moment.offset))

    def on(self, day: "Cell") -> "Cell":
        """This time of day, on the date of `day`."""
        return self.at(self.clock._replace(date=day.date)) if self.clock else self


EMPTY = Cell("", Kind.EMPTY)


def length_cell(amount: Amount) -> Cell:
    return Cell(str(amount.value), Kind.LENGTH if amount.unit else Kind.NUMBER, amount)


def parse_cell(text: str) -> Cell:
    """The typed value of `text`.

    >>> [parse_cell(text).kind.name for text in ("1,5", "2 часа", "9:30", "3 marzo 2031", "0830-1000", "Dig")]
    ['NUMBER', 'LENGTH', 'TIME', 'DATE', 'RANGE', 'TEXT']
    """
    if isinstance(text, Broken):
        return Cell(text, Kind.TEXT, problem=text)
    if not is_given(text):
        return Cell(text, Kind.EMPTY)
    if is_count(text):
        return Cell(text, Kind.NUMBER, Amount(int(text)))
    if len(text) > _MAX_CHARS or not _DIGIT.search(text):
        return Cell(text, Kind.TEXT)
    plain = text if text.isascii() else _with_ascii_digits(text)
    amount = parse_amount(plain)
    if isinstance(amount, list):
        if isinstance(text, Typed):  # it has a point, but shows nothing about the marks that people typed
            amount = [Term(text, dict.fromkeys(".,", plain), None)]
        return Cell(text, Kind.LENGTH if amount[0].unit else Kind.NUMBER, amount)
    return _clock_or_range(text, plain, amount)


def _with_ascii_digits(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).replace("−", "-")
    return _DIGIT.sub(lambda digit: str(int(digit[0])), plain)


def _clock_or_range(text: str, plain: str, amount: WrittenAmount | None) -> Cell:
    clock = parse_clock(plain)
    ends = _ends(plain) if amount is None and (clock is None or _is_zone_an_end(clock, plain)) else None
    if ends:
        return Cell(text, Kind.RANGE if ends[0].clock else Kind.TEXT, ends=ends)
    if clock:
        return _clock_cell(text, clock, amount)
    return Cell(text, Kind.TEXT if amount is None else Kind.LENGTH, amount)


def _clock_cell(text: str, clock: Clock, amount: WrittenAmount | None = None) -> Cell:
    return Cell(text, Kind.DATE if clock.date else Kind.TIME, amount, clock)


def _is_zone_an_end(clock: Clock, text: str) -> bool:
    """The -10:30 of `09:00-10:30` is no time zone. After a date, it may be."""
    if clock.offset is None or clock.time is None:
        return False
    return not clock.date or (-clock.offset > clock.time and text.count(":") == 2 and " " in text)


def _ends(text: str) -> tuple[Cell, Cell] | None:
    for dash in _DASH.finditer(text):
        left, right = text[: dash.start()], text[dash.end() :]
        if left.isdecimal() and right.isdecimal() and (len(left + right) < 8 or _are_years(left, right)):
            return parse_cell(left), parse_cell(right)
        start, end = parse_clock(_with_colon(left)), parse_clock(_with_colon(right))
        if end and right.rstrip(".")[-2:].lower() in ("am", "pm", ".m") and _BARE_HOUR.search(left):
            start = _nearest_before(end, parse_clock(f"{left} am"))
        if start and end:
            return _clock_cell(left, start), _clock_cell(right, end)
    return None


def _are_years(*texts: str) -> bool:
    """2020-2025, but not the evening hours 1900-2030."""
    return all(1900 <= int(text) < 2100 for text in texts) and any(int(text[-2:]) % 15 for text in texts)


def _with_colon(text: str) -> str:
    """`0830`, `8.30` and `8h30` as times of day, which they are at the ends of a range."""
    match = _WITHOUT_COLON.fullmatch(text.removesuffix(" Uhr"))
    return f"{match[1]}{match[2]}:{match[3] or match[4] or '00'}" if match else text


def _nearest_before(end: Clock, morning: Clock | None) -> Clock | None:
    """In `1-2:30 pm`, the start is 1 pm."""
    if morning is None or morning.time is None or end.time is None:
        return None
    is_morning = (end.time - morning.time) % (2 * _HALF_A_DAY) < _HALF_A_DAY
    return morning if is_morning else morning._replace(time=morning.time + _HALF_A_DAY)

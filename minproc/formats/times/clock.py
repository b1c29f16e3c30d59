"""Text that holds a clock time, a date or both."""

import re
from datetime import datetime, timedelta
from fractions import Fraction
from typing import NamedTuple

from minproc.formats.times import languages
from minproc.formats.times.weekdays import weekdays
from minproc.model.timescale import MICROSECONDS_IN

UNDATED = datetime(2000, 1, 1)  # the day on which times without a date fall
DAY = timedelta(days=1)
MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905

_ENGLISH_MONTHS = {name[:end].lower(): number for number, name in enumerate(MONTHS, 1) for end in (3, 9)} | {"sept": 9}
_MONTH = r"[^\d\s,./'-]{2,20}"
_CLOCK = re.compile(
    rf"""(?:(?P<weekday>[^\d\s]\D{{0,40}}?)[.,]*\ +)??
    (?:(?P<date>\d{{4}}(?:[-/]|[.年년]\ ?)\d\d?(?:[-/]|[.月월]\ ?)\d\d?[.日일]?
          | \d\d?(?P<mark>[-/]|\.\ ?)\d\d?(?P=mark)(?:\d{{4}}|\d\d)
          | \d\d?(?:st|nd|rd|th|er|\.)?[-/\ ](?:de\ )?(?P<middle>{_MONTH})\.?,?[-/\ ](?:de\ )?'?(?:\d{{4}}|\d\d)
          | \d{{4}}\.?[-/\ ](?P<after_year>{_MONTH})\.?[-/\ ]\d\d?\.?
          | (?P<leading>{_MONTH})\.?\ \d\d?(?:st|nd|rd|th)?,?\ (?:\d{{4}}|'\d\d))
        (?:\ ?[гр]\.|\ ?\(\D{{1,9}}\))?(?:$|T|,?\ +(?:at\ )?))?
    (?:(?P<hour>\d{{1,8}})(?=:|\ ?[ap]\.?m)
        (?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d{{1,6}}0{{0,3}})?))?)?
        (?:\ ?(?P<half>[ap])\.?m\.?|\ Uhr)?
        (?:\ ?(?P<zone>Z|UTC|GMT|(?:UTC|GMT)?[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?))?)?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


class Date(NamedTuple):
    """A date as it was written. The rest of the table shows its language, and whether the day comes first."""

    text: str
    year: int
    month: int | str
    day: int
    may_swap: bool = False  # 02/03/2026, held as if the month came first


class Clock(NamedTuple):
    """A date, a time of day or both, as they were written."""

    date: Date | None
    time: timedelta | None
    offset: timedelta | None = None  # from UTC
    weekday: str = ""  # what stands before them, such as Mon


class Moment(NamedTuple):
    """A point in time about which nothing is in doubt."""

    clock: datetime  # on the day UNDATED, or after it, if no date was given
    dated: bool
    offset: timedelta | None = None


def parse_clock(text: str) -> Clock | None:
    match = _CLOCK.fullmatch(text)
    if not match or not (match["date"] or match["hour"]):
        return None
    weekday, month = match["weekday"] or "", match["middle"] or match["after_year"] or match["leading"]
    if month and month.lower() not in _ENGLISH_MONTHS and not languages.is_name("months", month):
        return None
    if weekday and not weekdays([weekday]):
        return None
    date = _date(match, month) if match["date"] else None
    if not match["hour"]:
        return Clock(date, None, None, weekday)
    time = _time_of_day(match)
    return None if time is None else Clock(date, time, _offset(match["zone"]), weekday)


def _date(match: re.Match[str], month_name: str | None) -> Date:
    text, numbers = match["date"], re.findall(r"\d+", match["date"])
    year = int(numbers.pop(0 if len(numbers[0]) == 4 else -1))
    if month_name:
        return Date(text, year, _ENGLISH_MONTHS.get(month_name.lower(), month_name), int(numbers[0]))
    return Date(text, year, int(numbers[0]), int(numbers[1]), may_swap=bool(match["mark"]))


def _time_of_day(match: re.Match[str]) -> timedelta | None:
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    if (match["half"] and not 1 <= hour <= 12) or (match["date"] and (hour, minute) > (24, 0)):
        return None
    if match["half"]:
        hour = hour % 12 + (12 if match["half"].lower() == "p" else 0)
    seconds = Fraction((match["second"] or "0").replace(",", "."))
    return timedelta(hours=hour, minutes=minute, microseconds=int(seconds * 10**6))


def _offset(zone: str | None) -> timedelta | None:
    if zone is None:
        return None
    digits = "".join(filter(str.isdigit, zone))
    offset = timedelta(hours=int(digits[:2] or 0), minutes=int(digits[2:] or 0))
    return -offset if "-" in zone else offset


def since(origin: datetime, clock: datetime, unit: str) -> Fraction:
    return Fraction((clock - origin) // timedelta(microseconds=1), MICROSECONDS_IN[unit])

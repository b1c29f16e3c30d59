"""Units of time, and the ways in which people spell them."""

from fractions import Fraction
from functools import lru_cache

from minproc.formats.times import languages

SECONDS_IN = {
    "weeks": Fraction(604_800),
    "d": Fraction(86_400),
    "h": Fraction(3_600),
    "min": Fraction(60),
    "s": Fraction(1),
    "ms": Fraction(1, 10**3),
    "µs": Fraction(1, 10**6),
    "ns": Fraction(1, 10**9),
}
CHOICES = (("min", "minutes"), ("h", "hours"), ("s", "seconds"), ("d", "days"), ("ms", "milliseconds"))
SHORT_UNITS = ("min", "s", "ms")  # under these, `1:30` may be minutes and seconds
SERIAL_DATES = range(40_000, 60_000)  # a spreadsheet's numbers for the days from 2009 to 2064
HOURS_MINUTES, MINUTES_SECONDS = "h:mm", "m:ss"  # how a header says what `1:30` means

_SPELLINGS = {
    "weeks": "w wk wks week ewk ewks eweek eweeks woche wochen semaine semaines semana semanas",
    "d": "day days dy dys ed eday edays tag tage jour jours jr jrs día días dia dias",
    "h": "hr hrs hour hours ehr ehrs std stunden heures horas",
    "min": "m mins minute minutes minuten minutos",
    "s": "sec secs second seconds sekunden",
    "ms": "msec millis millisecond milliseconds",
    "µs": "us usec microsecond microseconds",
    "ns": "nanosecond nanoseconds",
    HOURS_MINUTES: "hh:mm h:mm:ss hh:mm:ss h:m",
    MINUTES_SECONDS: "mm:ss min:sec min:s m:s",
    # These have no fixed length, so they label numbers and never convert.
    "months": "month mo mon mons",
    **{f"{word}s": word for word in ("year", "cycle", "tick", "slot", "shift", "period")},
}
_UNITS = {word.casefold(): unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}


def working_lengths(day_hours: float | None, week_days: float | None) -> dict[str, Fraction]:
    """The seconds in each unit. Once a week has a length, a month is four of them, as planning programs count."""
    day = Fraction(str(day_hours or 24)) * SECONDS_IN["h"]
    week = Fraction(str(week_days or 7)) * day
    return SECONDS_IN | {"d": day, "weeks": week} | ({"months": 4 * week} if week_days else {})


def unit_named(word: str) -> str | None:
    return _UNITS.get(word.casefold().strip(" .").removeprefix("in "))


@lru_cache(maxsize=1024)
def unit_in_any_language(word: str) -> str | None:
    """For a word that stands where only a unit would: after a number, or in a header's brackets."""
    if word == "j":  # French days. Other single letters end too many names, as in 1a.
        return "d"
    return unit_named(word) or (languages.meanings("units", [word]).get(word) if word[:1].isalpha() else None)

"""Text that holds a number or a length of time: `1.5`, `1,5`, `90 min`, `1h 30m` or `1:30`."""

import re
from fractions import Fraction
from typing import NamedTuple

from minproc.formats.syntax.numbers import Exact, plain_spelling
from minproc.formats.times.units import unit_in_any_language, working_lengths

_COLONS = re.compile(r"(-?)(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d{1,9})?(?: ?h)?", re.ASCII)
_NUMBER_AND_WORD = re.compile(r"(\d[\d.,]*+|\.\d++) ?([^\d\s.,:+-]++)\.?[ ,]*+")
_ISO_PERIOD = re.compile(r"P(\d+D)?T((?:[\d.]+[HMS])+)|P(\d+[DW])")
_HOURS_THEN_MINUTES = re.compile(r"\d+ ?h ?[0-5]\d")
_ESTIMATED = re.compile(r"(?<=[a-z])\?$")  # MS Project's `2 days?`
_ROUGH_SECONDS = working_lengths(24, 7)


class Amount(NamedTuple):
    """A number about which nothing is in doubt."""

    value: Exact
    unit: str | None = None  # None: the cell does not say
    has_colons: bool = False  # then the unit is seconds, which the user never chose


class Term(NamedTuple):
    """A number with its unit, whose decimal mark the rest of the table may have to show."""

    text: str
    spellings: dict[str, str]  # with a point and no grouping, for each decimal mark that fits
    unit: str | None


class Colons(NamedTuple):
    """The seconds in `1:30`, if it is read as hours and minutes, and if as minutes and seconds."""

    as_hours: Exact | None
    as_minutes: Exact


WrittenAmount = Amount | Colons | list[Term]


def parse_amount(text: str) -> WrittenAmount | None:
    if colons := _COLONS.fullmatch(text):
        return _from_colons(*colons.groups(""))
    terms = [
        Term(number, {mark: plain for mark in ".," if (plain := plain_spelling(number, mark))}, unit)
        for number, unit in _numbers_and_units(_ESTIMATED.sub("", text))
    ]
    return terms if all(term.spellings for term in terms) else None


def _from_colons(sign: str, days: str, first: str, second: str, third: str, fraction: str) -> Amount | Colons:
    def total(seconds: int) -> Fraction:
        return (int(days or 0) * 86_400 + seconds + Fraction("0" + fraction.replace(",", "."))) * (-1 if sign else 1)

    sixtieths = int(first) * 60 + int(second)
    if third:
        return Amount(total(sixtieths * 60 + int(third)), "s", has_colons=True)
    return Colons(None if fraction else total(sixtieths * 60), total(sixtieths))


def _numbers_and_units(text: str) -> list[tuple[str, str | None]]:
    """If `text` has no units, all of it is taken for one number."""
    spelled = text
    if period := _ISO_PERIOD.fullmatch(text):
        spelled = "".join(period.groups(""))
    elif _HOURS_THEN_MINUTES.fullmatch(text):
        spelled += "min"
    pairs = _NUMBER_AND_WORD.findall(spelled)
    if _NUMBER_AND_WORD.sub("", spelled):  # a sign, or spaces between thousands
        number, _, word = text.rpartition(" ")
        pairs = [(number, word)] if number[-1:].isdigit() and not number[0].isalpha() else []
    with_units = [(number, unit_in_any_language(word)) for number, word in pairs]
    return with_units if pairs and all(unit for _, unit in with_units) else [(text, None)]


def rough_size(amount: WrittenAmount, mark: str | None = None) -> float:
    """About how much `amount` is, in seconds if it has a unit. This serves to tell columns apart."""
    if isinstance(amount, Colons):
        return float(amount.as_hours or amount.as_minutes)
    if isinstance(amount, Amount):
        return float(amount.value * _ROUGH_SECONDS.get(amount.unit or "", 1))
    size = 0.0
    for text, spellings, unit in amount:
        plain = spellings.get(mark or ("," if "," in text else ".")) or min(spellings.values())
        size += float(plain) * float(_ROUGH_SECONDS.get(unit or "", 1))
    return size

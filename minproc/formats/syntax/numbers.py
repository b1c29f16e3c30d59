"""Numbers as files spell them, read exactly."""

import re
from decimal import Context, Decimal
from fractions import Fraction

from minproc.formats.syntax.quoting import quoted
from minproc.model.limits import MAX_DECIMALS, MAX_TICKS
from minproc.model.timescale import decimal_places

Exact = int | Fraction
NOT_GIVEN = frozenset({"-", "--", "---", "–", "—", "na", "n/a", "<na>", "nan", "nat", "none", "null", "nil"})

_PLAIN = re.compile(r"[+-]?(\d{1,400}(\.\d{0,400})?|\.\d{1,400})([eE][+-]?\d{1,4})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, '’])(\d\d\1)*\d{3}(\1\d{3})*(\.\d*)?", re.ASCII)
_SWAP_MARKS = str.maketrans(".,", ",.")


class BadValueError(ValueError):
    """A value that cannot be used. The message goes on from "The duration ..."."""


def is_given(text: str) -> bool:
    return bool(text) and text.casefold() not in NOT_GIVEN


def is_count(text: str) -> bool:
    """Whether `text` is nothing but digits, and too few to pass any limit on numbers."""
    return len(text) < 15 and text.isascii() and text.isdigit()


def exact_number(value: object) -> Exact:
    """A number, or the text of one with a decimal point and no grouping."""
    text = str(value).strip()
    if is_count(text):
        return int(text)
    if not _PLAIN.fullmatch(text):
        raise BadValueError(f"{quoted(value)} is not a number.")
    number = _without_float_noise(Decimal(text))
    if number.copy_abs() > MAX_TICKS:
        raise BadValueError(f"{quoted(value)} is beyond the limit of {MAX_TICKS:,}. Use a larger unit.")
    if decimal_places(number) > MAX_DECIMALS:
        raise BadValueError(f"{quoted(value)} has more than {MAX_DECIMALS} decimal places. Round it.")
    return Fraction(number)


def _without_float_noise(number: Decimal) -> Decimal:
    """0.30000000000000004 as 0.3. Only fractions too long to be a time are touched."""
    if _digits(number) < 15 or not decimal_places(number):
        return number
    rounded = Context(prec=12).plus(number)
    return rounded if _digits(rounded) <= 9 else number


def _digits(number: Decimal) -> int:
    return len("".join(map(str, number.as_tuple().digits)).rstrip("0"))


def plain_spelling(text: str, mark: str) -> str | None:
    """`text` with a decimal point and no grouping, if it is a number whose decimal mark is `mark`."""
    if mark == ",":
        text = text.translate(_SWAP_MARKS)
    if _PLAIN.fullmatch(text):
        return text
    grouped = _GROUPED.fullmatch(text)
    return text.replace(grouped[1], "") if grouped else None


def decimals_needed(number: Exact) -> int | None:
    """The decimal places that hold `number` exactly; None if the limit does not allow enough."""
    return next((places for places in range(MAX_DECIMALS + 1) if not 10**places % number.denominator), None)

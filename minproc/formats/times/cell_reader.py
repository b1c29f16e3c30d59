"""What one cell leaves open and the whole table settles: the decimal mark, the order of dates, and their language."""

from collections.abc import Collection
from contextlib import suppress
from datetime import datetime, timedelta

from minproc.formats.draft import Draft
from minproc.formats.options import ReadOptions
from minproc.formats.question import QuestionError
from minproc.formats.syntax.numbers import BadValueError, Exact, exact_number
from minproc.formats.syntax.quoting import quoted
from minproc.formats.times import languages
from minproc.formats.times.amounts import Amount, Colons, Term
from minproc.formats.times.clock import MONTHS, UNDATED, Date, Moment
from minproc.formats.times.units import MINUTES_SECONDS, SHORT_UNITS, working_lengths
from minproc.formats.times.values import Cell, Kind, parse_cell
from minproc.formats.times.weekdays import weekdays
from minproc.model import Fault

_MARK_NAMES = {".": "point", ",": "comma"}


def shown_mark(cells: Collection[Cell]) -> str | None:
    """The decimal mark of those numbers that can have only one, if they agree."""
    shown = {mark for cell in cells for term in cell.terms if len(term.spellings) == 1 for mark in term.spellings}
    return shown.pop() if len(shown) == 1 else None


class CellReader:
    """Gives exact values to `cells`, or to any like them. Raises `BadValueError`, or a question."""

    def __init__(self, cells: Collection[Cell], options: ReadOptions, draft: Draft) -> None:
        self.options, self._draft = options, draft
        self._shown_mark = shown_mark(cells)
        self._seconds_in = working_lengths(options.day_hours, options.week_days)
        self._start = parse_cell((options.start or "").strip())
        dates = [(cell.date, cell.clock.weekday) for cell in (*cells, self._start) if cell.clock and cell.date]
        self._months = languages.meanings("months", sorted({d.month for d, _ in dates if isinstance(d.month, str)}))
        unambiguous = ((orders[0], date) for date, weekday in dates if len(orders := _orders(date, weekday)) == 1)
        self._shown_order = next(unambiguous, None)

    def amount(self, cell: Cell, header_unit: str | None, place: str) -> Amount:
        if cell.amount is None:
            raise BadValueError(cell.problem or f"{quoted(cell.text)} is not a number.")
        if isinstance(cell.amount, Amount):
            return cell.amount
        if isinstance(cell.amount, Colons):
            return Amount(self._seconds(cell.amount, cell.text, header_unit), "s", has_colons=True)
        values, last_unit = [self._number(term, place) for term in cell.amount], cell.amount[-1].unit
        if len(values) == 1:
            return Amount(values[0], last_unit)
        lengths = [self._seconds_in[term.unit] for term in cell.amount if term.unit in self._seconds_in]
        if len(lengths) < len(values) or lengths != sorted(set(lengths), reverse=True):
            raise BadValueError(f"{quoted(cell.text)} is not a length of time.")
        return Amount(sum(one * length for one, length in zip(values, lengths, strict=True)) / lengths[-1], last_unit)

    def _number(self, term: Term, place: str) -> Exact:
        text, spellings, _ = term
        if (chosen := self.options.decimal) and chosen not in spellings:
            raise BadValueError(f"{quoted(text)} is not a number with a decimal {_MARK_NAMES[chosen]}.")
        if chosen or len(set(spellings.values())) == 1:
            return exact_number(spellings[chosen or min(spellings)])
        mark = self._shown_mark or (self._draft.usual_mark if "," not in text else None)
        if mark is None:
            message = (
                f"{quoted(text)} is {spellings['.']} if the decimal mark is a point, and "
                f"{spellings[',']} if it is a comma. Choose the decimal mark, or write it another way."
            )
            choices = [(mark, f"{name}: {text} is {spellings[mark]}") for mark, name in _MARK_NAMES.items()]
            raise QuestionError([Fault(message, place)], "decimal", choices)
        if mark not in text:
            other = _MARK_NAMES["," if mark == "." else "."]
            self._draft.note(f"Other numbers have a decimal {_MARK_NAMES[mark]}, so a {other} marks thousands.")
        return exact_number(spellings[mark])

    def _seconds(self, colons: Colons, text: str, header_unit: str | None) -> Exact:
        if header_unit == MINUTES_SECONDS:
            return colons.as_minutes
        if colons.as_hours is None or header_unit in SHORT_UNITS:
            raise BadValueError(
                f"{quoted(text)} could be hours and minutes, or minutes and seconds. "
                "Write it as h:mm:ss, or put (h:mm) or (m:ss) in the header."
            )
        self._draft.note("Durations such as 1:30 were read as hours and minutes.")
        return colons.as_hours

    def moment(self, cell: Cell, place: str) -> Moment:
        if cell.kind is Kind.RANGE:
            raise BadValueError(f"{quoted(cell.text)} looks like a range. Give one time a cell.")
        if cell.clock is None or (cell.clock.weekday and not cell.date):
            raise BadValueError(f"{quoted(cell.text)} is not a clock time such as 09:30 or 2026-03-02 09:30.")
        date, time, offset, _ = cell.clock
        try:
            return Moment((self._day(date, place) if date else UNDATED) + (time or timedelta()), bool(date), offset)
        except OverflowError:
            raise BadValueError(f"{quoted(cell.text)} is off the calendar.") from None

    def start(self) -> Moment | None:
        """The time at which the user said that work can begin."""
        try:
            return self.moment(self._start, "") if self.options.start else None
        except BadValueError as error:
            raise QuestionError(f"The start {error}", "start") from None

    def _day(self, date: Date, place: str) -> datetime:
        month, day, order = self._months.get(str(date.month), date.month), date.day, ""
        if date.may_swap:
            is_day_first = self._is_day_first(date, place)
            month, day = (day, month) if is_day_first else (month, day)
            order = f" with the {'day' if is_day_first else 'month'} first"
        if date.year < 100:
            self._draft.note("Years of two digits were read as the last part of the date, from 2000 on.")
        try:
            return datetime(_full_year(date), int(month), int(day))
        except ValueError:
            raise BadValueError(f"{quoted(date.text)} is not a date{order}.") from None

    def _is_day_first(self, date: Date, place: str) -> bool:
        if self.options.day_first is not None:
            return self.options.day_first
        if self._shown_order:
            is_day_first, example = self._shown_order
            first = "day" if is_day_first else "month"
            self._draft.note(f"Dates were read with the {first} first, as {quoted(example.text)} shows.")
            return is_day_first
        one, other = int(date.month), date.day
        if one == other or not (1 <= one <= 12 and 1 <= other <= 12):
            return False
        as_day, as_month = f"{one} {MONTHS[other - 1]}", f"{other} {MONTHS[one - 1]}"
        message = (
            f"{quoted(date.text)} could be {as_day} or {as_month}. "
            "Say whether the day or the month comes first, or write dates like 2026-03-25."
        )
        choices = [(True, f"day first: {date.text} is {as_day}"), (False, f"month first: {date.text} is {as_month}")]
        raise QuestionError([Fault(message, place)], "day_first", choices)


def _full_year(date: Date) -> int:
    return date.year + 2000 if date.year < 100 else date.year


def _orders(date: Date, weekday: str) -> list[bool]:
    """Whether the day comes first, for each order that the numbers and any weekday before them allow."""
    if not date.may_swap:
        return []
    first, second = int(date.month), date.day
    orders = [is_day_first for is_day_first, month in ((True, second), (False, first)) if month <= 12]
    if len(orders) == 2 and weekday:
        with suppress(ValueError):
            days = {True: datetime(_full_year(date), second, first), False: datetime(_full_year(date), first, second)}
            return [order for order in orders if days[order].weekday() in weekdays([weekday])[weekday]]
    return orders

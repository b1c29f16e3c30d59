"""The times in a schedule, on its instance's scale."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from fractions import Fraction

from minproc.formats.draft import Draft
from minproc.formats.options import ReadOptions
from minproc.formats.syntax.numbers import BadValueError
from minproc.formats.syntax.quoting import quoted
from minproc.formats.times.cell_reader import CellReader
from minproc.formats.times.clock import UNDATED, Moment, since
from minproc.formats.times.units import SECONDS_IN, unit_named
from minproc.formats.times.values import Cell, Kind
from minproc.model import InputError, Instance


class TimeReader:
    """Reads the `cells` of one schedule. Those that cannot be read become faults of `draft`."""

    def __init__(self, cells: Sequence[Cell], instance: Instance, options: ReadOptions, draft: Draft) -> None:
        self._instance, self._draft = instance, draft
        self._unit = unit_named(instance.scale.unit or options.unit or "")
        self._per_unit = 10**instance.scale.decimals
        self._reader = CellReader(cells, options, draft)
        self._cells = cells
        self._first: Moment | None = None

    def ticks(self, cell: Cell, what: str, place: str, unit: str | None = None) -> Fraction | None:
        """The time in `cell`, whose header may give a `unit`; None if it is blank or at fault."""
        if cell.kind is Kind.EMPTY:
            return None
        try:
            if cell.clock or cell.kind is Kind.RANGE:
                return self._of_clock(cell, place)
            return self._of_amount(cell, unit, place)
        except BadValueError as error:
            self._draft.fault(place, f"The {what} {error}")
            return None

    @property
    def day(self) -> Fraction:
        """The ticks in a day; 0 if the tasks' unit is no unit of time."""
        return self._of_seconds(SECONDS_IN["d"]) if self._unit in SECONDS_IN else Fraction()

    def _of_seconds(self, seconds: Fraction) -> Fraction:
        return seconds / SECONDS_IN[self._unit or ""] * self._per_unit

    def _of_amount(self, cell: Cell, header_unit: str | None, place: str) -> Fraction:
        amount = self._reader.amount(cell, header_unit, place)
        unit = amount.unit or header_unit
        if unit and self._unit and unit != self._unit:
            if unit not in SECONDS_IN or self._unit not in SECONDS_IN:
                raise BadValueError(f"{quoted(cell.text)} is in {unit}, but the tasks are in {self._unit}.")
            return self._of_seconds(amount.value * SECONDS_IN[unit])
        return Fraction(amount.value) * self._per_unit

    def _of_clock(self, cell: Cell, place: str) -> Fraction:
        scale, moment = self._instance.scale, self._reader.moment(cell, place)
        if self._unit not in SECONDS_IN:
            raise InputError(
                f"{quoted(cell.text)} is a clock time, but the tasks' times have no unit. "
                "Say what their unit is, such as min, or write the schedule's times as numbers."
            )
        first = self._earliest(moment)
        clock = moment.clock
        if moment.offset is not None and first.offset is not None:
            clock += first.offset - moment.offset
        origin, dated = (scale.origin, scale.dated) if scale.origin else self._assumed_origin(first)
        if moment.dated:
            day = origin if dated else first.clock
            return self._of_seconds(since(datetime.combine(day, origin.time()), clock, "s"))
        if dated and self._instance.horizon > self.day:
            raise BadValueError(f"{quoted(cell.text)} needs a date, since the tasks span more than a day.")
        ticks = self._of_seconds(since(datetime.combine(UNDATED, origin.time()), clock, "s"))
        # After midnight, if that is nearer to the time in which the work is done.
        return ticks + self.day if ticks < 0 and ticks + self.day - self._instance.horizon < -ticks else ticks

    def _earliest(self, readable: Moment) -> Moment:
        if self._first is None:
            moments = [readable]
            for cell in self._cells:
                with suppress(BadValueError):  # its own row reports it
                    moments.append(self._reader.moment(cell, ""))
            self._first = min(
                moments, key=lambda one: (not one.dated, one.clock - UNDATED - (one.offset or timedelta()))
            )
        return self._first

    def _assumed_origin(self, first: Moment) -> tuple[datetime, bool]:
        if start := self._reader.start():
            first = start
        elif any(task.release for task in self._instance.tasks):
            raise InputError(
                "The schedule has clock times, but the tasks' releases are numbers. "
                "Write the schedule's times as numbers too, or say with --start which clock time is 0."
            )
        else:
            shown = first.clock.isoformat(" ", "minutes") if first.dated else f"{first.clock:%H:%M}"
            self._draft.note(f"The tasks have no clock, so the schedule's first time, {shown}, was taken as 0.")
        return first.clock, first.dated

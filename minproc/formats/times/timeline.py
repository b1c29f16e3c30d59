"""The time cells of a whole table, brought to one unit and one origin."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

from minproc.formats.draft import Draft
from minproc.formats.question import start_question
from minproc.formats.syntax.numbers import BadValueError, Exact
from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.headers import Header
from minproc.formats.times.amounts import Amount
from minproc.formats.times.cell_reader import CellReader
from minproc.formats.times.clock import Moment
from minproc.formats.times.conversion import finest, in_one_unit, with_units
from minproc.formats.times.hhmm import bounds_as_clocks
from minproc.formats.times.origin import OVERALL, POINTS, Spot, Timeline, timeline
from minproc.formats.times.units import MINUTES_SECONDS, SHORT_UNITS, unit_named
from minproc.formats.times.values import Cell, Kind
from minproc.model import TimeScale

TIME_NAMES = {"duration": "duration", "release": "release time", "deadline": "deadline"}

Cells = Mapping[Spot, Cell]
_NO_DEADLINE = ("inf", "infinity", "∞")


def read_times(
    cells: Cells, places: Sequence[str], headers: Mapping[str, Header], reader: CellReader, draft: Draft
) -> dict[Spot, Exact]:
    """The number for each cell that is not at fault. Sets the draft's scale and overall deadline.

    Releases and deadlines are points in time, and all other roles are lengths.
    """
    options, keep, tasks = reader.options, draft.scale, len(places)
    places = [*places, "the overall deadline"]
    cells, start = _given(cells, places, headers, draft), reader.start()
    values = _of_one_kind(_values(cells, places, headers, reader, draft), cells, places, draft)
    moments = {spot: value for spot, value in values.items() if isinstance(value, Moment)}
    amounts = {spot: value for spot, value in values.items() if isinstance(value, Amount)}
    line = None
    if moments:
        line = _without_overnight(timeline(moments, tasks, start, draft), cells, places, start, draft)
    elif keep.origin is not None:
        line = Timeline(keep.origin, keep.dated, {}, Fraction())
    elif start:
        line = Timeline(start.clock, start.dated, {}, Fraction())
    amounts, named = with_units(amounts, headers, options.unit or keep.unit, line is not None, draft)
    if draft.deadline is not None:
        amounts[OVERALL] = Amount(draft.deadline, keep.unit or finest(named))
    unit, numbers = in_one_unit(amounts, named, line, options, draft)
    if line is None and unit == unit_named(keep.unit):
        unit = keep.unit  # as it was spelled
    draft.scale = TimeScale(0, unit, line.origin, line.dated) if line else TimeScale(unit=unit)
    draft.deadline = numbers.get(OVERALL)
    return numbers


def _given(cells: Cells, places: list[str], headers: Mapping[str, Header], draft: Draft) -> Cells:
    """`cells` without the releases and deadlines that say that there is none, and with `0830` settled."""
    points: dict[str, dict[int, Cell]] = {role: {} for role in POINTS}
    for (task, role), cell in cells.items():
        if role in points and (cell.kind is Kind.EMPTY or (role == "deadline" and cell.text.lower() in _NO_DEADLINE)):
            draft.note(f"{quoted(cell.text)} was read as no {TIME_NAMES[role]}.")
        elif role in points:
            points[role][task] = cell
    for role in POINTS:
        if role in headers and not all(cell.clock for cell in points[role].values()):
            points[role] = bounds_as_clocks(points[role], headers[role], places, draft)
    settled = {spot: points[spot.role].get(spot.task) if spot.role in points else cell for spot, cell in cells.items()}
    return {spot: cell for spot, cell in settled.items() if cell}


def _values(
    cells: Cells, places: Sequence[str], headers: Mapping[str, Header], reader: CellReader, draft: Draft
) -> dict[Spot, Amount | Moment]:
    values: dict[Spot, Amount | Moment] = {}
    for spot, cell in cells.items():
        place, unit = places[spot.task], headers[spot.role].unit if spot.role in headers else None
        is_length = cell.amount is not None and (not cell.clock or unit in (MINUTES_SECONDS, *SHORT_UNITS))
        try:
            if spot.role not in POINTS or is_length or cell.problem:
                values[spot] = reader.amount(cell, unit, place)
            elif cell.kind is Kind.TEXT:
                raise BadValueError(f"{quoted(cell.text)} is neither a number nor a clock time.")
            else:
                values[spot] = reader.moment(cell, place)
                if cell.clock and cell.clock.time is None:
                    draft.note("A date without a time means 00:00, the start of that day, for deadlines too.")
        except BadValueError as error:
            draft.fault(place, f"The {TIME_NAMES.get(spot.role, spot.role)} {error}")
    return values


def _kind(value: Amount | Moment) -> str:
    if isinstance(value, Amount):
        return "a number"
    return ("a date" if value.dated else "a time of day") + ("" if value.offset is None else " with a time zone")


def _of_one_kind(
    values: dict[Spot, Amount | Moment], cells: Cells, places: Sequence[str], draft: Draft
) -> dict[Spot, Amount | Moment]:
    """`values` without the releases and deadlines that cannot be compared with most of them."""
    kinds = {spot: _kind(value) for spot, value in values.items() if spot.role in POINTS}
    if len(counts := Counter(kinds.values())) < 2:
        return values
    usual = counts.most_common(1)[0][0]
    example = next(cells[spot].text for spot, kind in kinds.items() if kind == usual)
    for spot, kind in kinds.items():
        if kind != usual:
            draft.fault(
                places[spot.task],
                f"The {TIME_NAMES[spot.role]} {quoted(cells[spot].text)} is {kind}, but {quoted(example)} is "
                f"{usual}. Write all release times and deadlines in one way.",
            )
    return {spot: value for spot, value in values.items() if kinds.get(spot, usual) == usual}


def _without_overnight(
    line: Timeline, cells: Cells, places: Sequence[str], start: Moment | None, draft: Draft
) -> Timeline:
    """A time of day that is due before its release is a slip, or the next day's. Only the user knows."""
    kept = {}
    for spot, seconds in line.seconds.items():
        if line.dated or seconds >= line.seconds.get(Spot(spot.task, "release"), 0):
            kept[spot] = seconds
            continue
        if draft.is_start_guessed and spot != OVERALL and Spot(spot.task, "release") not in line.seconds:
            due = quoted(cells[spot].text)
            raise start_question(f"The task in {places[spot.task]} must end by {due}, but has no start.", dated=False)
        draft.fault(
            places[spot.task],
            f"The deadline {quoted(cells[spot].text)} comes before the task can start. If the work runs past "
            "midnight, say when it starts, give dates, or count the hours on: 02:00 is then 26:00.",
        )
        draft.open_option = "" if start else "start"
    return line._replace(seconds=kept)

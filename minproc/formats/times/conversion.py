"""Numbers given their unit, and times in several units brought to one."""

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction

from minproc.formats.draft import Draft
from minproc.formats.options import ReadOptions
from minproc.formats.question import QuestionError
from minproc.formats.syntax.numbers import Exact, decimals_needed
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.headers import Header
from minproc.formats.times.amounts import Amount
from minproc.formats.times.origin import OVERALL, POINTS, Spot, Timeline
from minproc.formats.times.units import CHOICES, SECONDS_IN, SERIAL_DATES, unit_named, working_lengths
from minproc.model import InputError
from minproc.model.timescale import MICROSECONDS_IN

Amounts = dict[Spot, Amount]
_LONG_UNITS = {"d", "weeks", "months"}


def with_units(
    amounts: Amounts, headers: Mapping[str, Header], chosen: str | None, has_clock: bool, draft: Draft
) -> tuple[Amounts, set[str]]:
    """Bare numbers given their unit, where any is known; and the units that the user named."""
    unit_of = {role: header.unit for role, header in headers.items() if header.unit and ":" not in header.unit}
    bare = dict.fromkeys(spot.role for spot, amount in amounts.items() if amount.unit is None)
    named = {unit_of[role] for role in (*bare, "duration") if role in unit_of}
    lacking = {role: headers.get(role) for role in bare if role not in unit_of}
    chosen = chosen and (unit_named(chosen) or chosen)
    if chosen and (lacking or not named):
        named.add(chosen)
    elif chosen and chosen not in named:
        draft.note(f"The unit {quoted(chosen)} was not used: the headers name their own.")
    elif lacking:
        chosen = _unit_of_the_rest(lacking, amounts, named, has_clock, draft)
    labelled = {spot: one._replace(unit=one.unit or unit_of.get(spot.role, chosen)) for spot, one in amounts.items()}
    return labelled, named | _units_in_cells(amounts)


def _units_in_cells(amounts: Amounts) -> set[str]:
    return {amount.unit for amount in amounts.values() if amount.unit and not amount.has_colons}


def _unit_of_the_rest(
    lacking: Mapping[str, Header | None], amounts: Amounts, named: set[str], has_clock: bool, draft: Draft
) -> str | None:
    """The unit of the roles that are `lacking` one: that of all the other headers, or none at all. Else it asks."""
    remarks = sorted({header.remark for header in lacking.values() if header and header.remark})
    known = named | _units_in_cells(amounts)
    if len(known) == len(named) == 1 and not remarks and not _may_be_serial_dates(amounts):
        draft.note(f"Numbers without a unit were read in {min(named)}, like those with one.")
        return min(named)
    if named or has_clock or any(amount.unit for amount in amounts.values()):
        texts = listed(header.text if header else role for role, header in lacking.items())
        raise QuestionError(
            f"The numbers under {texts} have no unit, so they cannot be compared with the other times. "
            f"Choose their unit, or put it in the header, like '{next(iter(lacking))} (min)'.",
            "unit",
            ({unit: unit for unit in sorted(known)} | dict(CHOICES)).items(),
        )
    if remarks:
        draft.note(f"{listed(remarks)} is no unit that minproc knows: all times count in one unit.")
    return None


def _may_be_serial_dates(amounts: Amounts) -> bool:
    points = [amount.value for spot, amount in amounts.items() if spot.role in POINTS]
    return bool(points) and all(int(point) in SERIAL_DATES for point in points)


def finest(units: Iterable[str]) -> str | None:
    return min(sorted(units), key=lambda unit: working_lengths(24, 7).get(unit, 0), default=None)


def in_one_unit(
    amounts: Amounts, named: set[str], line: Timeline | None, options: ReadOptions, draft: Draft
) -> tuple[str, dict[Spot, Exact]]:
    """The user's own unit if every time is exact in it, or else the next smaller one that will do."""
    used = named | {amount.unit for amount in amounts.values() if amount.unit}
    if line is None and used == named and len(used) <= 1:
        return finest(used) or "", {spot: amount.value for spot, amount in amounts.items()}
    on_clock = line.seconds if line else {}
    # A short day counts only beside hours: whole days on a calendar stay whole days.
    has_hours = bool(used - _LONG_UNITS) or any(time % SECONDS_IN["d"] for time in on_clock.values())
    lengths = working_lengths(options.day_hours if has_hours else None, options.week_days)
    seconds = _in_seconds(amounts, used, lengths, line) | on_clock
    wanted = draft.scale.unit if draft.scale.unit in named else finest(named)
    unit = _exact_unit(set(seconds.values()), wanted, lengths, line is not None)
    _note_conversions(named, unit, has_hours, options, draft)
    return unit, {spot: time / SECONDS_IN[unit] for spot, time in seconds.items()}


def _in_seconds(
    amounts: Amounts, used: set[str], lengths: Mapping[str, Fraction], line: Timeline | None
) -> dict[Spot, Fraction]:
    if unfixed := sorted(used - set(lengths)):
        raise InputError(
            f"The unit {listed(unfixed)} has no fixed length, so it does not go with clock times or "
            "other units. Use ms, s, min, h or d."
        )
    seconds = {spot: value * lengths[unit or "min"] for spot, (value, unit, _) in amounts.items()}
    if line and OVERALL in seconds:
        seconds[OVERALL] += line.shift
    return seconds


def _exact_unit(
    times: Collection[Fraction], wanted: str | None, lengths: Mapping[str, Fraction], has_clock: bool
) -> str:
    wanted = wanted or ("s" if any(time % 60 for time in times) else "min")
    allowed = [unit for unit in SECONDS_IN if lengths[unit] == SECONDS_IN[unit]]
    allowed = [unit for unit in allowed if not has_clock or unit in MICROSECONDS_IN]
    for unit in allowed:
        length = SECONDS_IN[unit]
        if length <= lengths[wanted] and all(decimals_needed(time / length) is not None for time in times):
            return unit
    return allowed[-1]


def _note_conversions(named: set[str], unit: str, has_hours: bool, options: ReadOptions, draft: Draft) -> None:
    if named - {unit}:
        draft.note(f"Times in {' and '.join(sorted(named - {unit}))} were converted to {unit}.")
    if named & _LONG_UNITS and has_hours:
        draft.assumed["day_hours"] = options.day_hours or 24
        advice = "" if options.day_hours else " For working days, set the hours in a day."
        draft.note(f"A day counts as {options.day_hours or 24:g} hours.{advice}")
    if named & {"weeks", "months"}:
        month = ", and a month as 4 weeks" if "months" in named else ""
        draft.note(f"A week counts as {options.week_days or 7:g} days{month}.")

"""Clock times to seconds from one origin, across time zones and past midnight."""

from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta, timezone
from fractions import Fraction
from typing import NamedTuple

from minproc.formats.draft import Draft
from minproc.formats.question import QuestionError, start_question
from minproc.formats.times.clock import DAY, UNDATED, Moment, since
from minproc.model import InputError


class Spot(NamedTuple):
    """Where a time stands."""

    task: int  # -1 for the overall deadline
    role: str


OVERALL = Spot(-1, "deadline")
POINTS = ("release", "deadline")  # the roles that hold points in time


class Timeline(NamedTuple):
    origin: datetime
    dated: bool
    seconds: dict[Spot, Fraction]
    shift: Fraction  # how many seconds the origin lies before that of the scale to keep


def timeline(moments: Mapping[Spot, Moment], tasks: int, start: Moment | None, draft: Draft) -> Timeline:
    """Count `moments`, all dated or none, from the earliest release or from the origin that the draft has."""
    keep, dated = draft.scale, next(iter(moments.values())).dated
    try:
        zone = _earliest_zone(moments.values(), draft)
        clocks = {spot: _local(moment, zone) for spot, moment in moments.items()}
        begin = _apply_start(clocks, _local(start, zone), start.dated, dated, draft) if start else None
    except OverflowError:
        raise InputError("A clock time is off the calendar.") from None
    releases = [clock for spot, clock in clocks.items() if spot.role == "release"]
    kept = None
    if keep.origin is not None and keep.dated == dated:
        kept = datetime.combine(keep.origin if dated else UNDATED, keep.origin.time())
        releases.append(kept)
    elif begin is not None and len(releases) < tasks:
        releases = [begin]
    elif not releases:
        raise start_question("The tasks have times to end by, but none to start from.", dated)
    elif len(releases) < tasks:
        draft.note("Tasks without a release time can start with the earliest of the others.")
        draft.is_start_guessed = True
    origin = min(releases)
    seconds = {spot: since(origin, clock, "s") for spot, clock in clocks.items()}
    return Timeline(origin, dated, seconds, since(origin, kept or origin, "s"))


def _local(moment: Moment, zone: timedelta | None) -> datetime:
    return moment.clock if zone is None or moment.offset is None else moment.clock + (zone - moment.offset)


def _earliest_zone(moments: Iterable[Moment], draft: Draft) -> timedelta | None:
    zoned = [(moment.clock - moment.offset, moment.offset) for moment in moments if moment.offset is not None]
    zone = min(zoned)[1] if zoned else None
    if zone is not None:
        draft.note(f"Clock times are shown in {timezone(zone)}, the zone of the earliest.")
    return zone


def _apply_start(clocks: dict[Spot, datetime], begin: datetime, has_date: bool, dated: bool, draft: Draft) -> datetime:
    """The start on the table's calendar. Times of day that come before it move to the next day."""
    if dated and not has_date:
        raise QuestionError("The table has dates, so the start needs one too, like 2026-03-02 08:00.", "start")
    if dated:
        if any(clock < begin for spot, clock in clocks.items() if spot.role == "release"):
            raise QuestionError(f"A task is released before the start, {begin}. Choose an earlier start.", "start")
        return begin
    begin = datetime.combine(UNDATED, begin.time())
    for spot, clock in clocks.items():
        if clock < begin:
            clocks[spot] = clock + DAY
            draft.note(f"Times before the start at {begin:%H:%M} were read as the next day's.")
    return begin

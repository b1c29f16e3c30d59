"""iCalendar: each event is a row with a start and an end."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta, tzinfo
from itertools import islice, takewhile
from typing import Any

from minproc.formats.draft import Draft
from minproc.formats.limits import check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.question import QuestionError
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.cells import Row, from_value
from minproc.formats.tables.layout import layout_under
from minproc.formats.tables.reading import collect, read_table
from minproc.model import InputError
from minproc.model.limits import MAX_TASKS

_START = re.compile(r"\s*+BEGIN:VCALENDAR", re.IGNORECASE)
_TRAILING_SPACES = re.compile(r"(?<![ \t])[ \t]++(?=\n\S)")  # but not those before a folded line
_ENDLESS_SERIES = timedelta(weeks=52)
_OCCURRENCES = (("cycle", "every occurrence, for a year if a series has no end"), ("first", "only the first of each"))


def looks_like(text: str) -> bool:
    return bool(_START.match(text))


def read(text: str, name: str, options: ReadOptions) -> Reading:
    from icalendar import Calendar

    draft = Draft()
    check_tasks(text.count("BEGIN:VEVENT") // 2)  # loosely: some may be left out
    if not looks_like(text) or not text.rstrip().upper().endswith("END:VCALENDAR"):
        raise InputError("A calendar runs from BEGIN:VCALENDAR to END:VCALENDAR. This one may be cut short.")
    try:
        calendars = Calendar.from_ical(_TRAILING_SPACES.sub("", text.strip() + "\n"), multiple=True)
        events = [event for calendar in calendars for event in calendar.walk("VEVENT")]
        rows = collect(_rows(events, _chosen(events, options, draft), options.periods == "cycle"))
    except InputError:
        raise
    except Exception as error:  # icalendar and dateutil raise many kinds for a damaged date or rule
        raise InputError(f"This calendar is damaged: {quoted(error)}.") from error
    if not rows:
        raise InputError("There are no tasks: the calendar has no events to read. To-dos have no duration.")
    layout = layout_under(Row(0, ["task", "start", "end"]), rows)._replace(has_only_tasks=True)
    reading = read_table(layout, "iCalendar", name, replace(options, inclusive=False), draft)
    return replace(reading, assumed={})


def _chosen(events: Sequence[Any], options: ReadOptions, draft: Draft) -> list[Any]:
    """The events that take place, and that the user wants."""
    chosen = [event for event in events if str(event.get("STATUS")).upper() != "CANCELLED"]
    if len(chosen) < len(events):
        draft.note("Cancelled events were left out.")
    if all_day := [_title(event) for event in chosen if not isinstance(event.start, datetime)]:
        if options.all_day is None:
            choices = ((False, "leave them out"), (True, "each takes a processor for its whole days"))
            raise QuestionError(f"Some events last all day: {listed(all_day)}. Are they tasks?", "all_day", choices)
        if not options.all_day:
            chosen = [event for event in chosen if isinstance(event.start, datetime)]
            draft.note(f"Events that last all day were left out: {listed(all_day)}.")
    if recurring := [_title(event) for event in chosen if "RRULE" in event or "RDATE" in event]:
        if options.periods is None:
            cause = f"Some events recur: {listed(recurring)}. Which of their occurrences are tasks?"
            raise QuestionError(cause, "periods", _OCCURRENCES)
        draft.caveat(f"Of the events that recur, the answer counts {dict(_OCCURRENCES)[options.periods]}.")
    return chosen


def _title(event: Any) -> str:
    return " ".join(str(event.get("SUMMARY", "")).split())


def _rows(events: Sequence[Any], chosen: Sequence[Any], wants_all: bool) -> Iterator[Row]:
    """Times without a zone are in that of the first event which has one."""
    usual = next((event.start.tzinfo for event in chosen if getattr(event.start, "tzinfo", None)), None)
    replaced: dict[str, list[date]] = {}  # the occurrences that were moved or cancelled one by one
    for event in events:
        if "RECURRENCE-ID" in event:
            replaced.setdefault(str(event.get("UID")), []).append(event["RECURRENCE-ID"].dt)
    for number, event in enumerate(chosen, 1):
        zone = getattr(event.start, "tzinfo", None) or usual
        first, last = _local(event.start, zone), _local(event.end, zone)
        starts = [first]
        if wants_all and "RECURRENCE-ID" not in event:
            skipped = {_local(day, zone) for day in (*event.exdates, *replaced.get(str(event.get("UID")), ()))}
            starts = sorted({first, *_later_starts(event, first, zone)} - skipped)
        for start in starts:
            times = (from_value(one.replace(tzinfo=zone)) for one in (start, start + (last - first)))
            yield Row(number, [_title(event), *times], "event")


def _local(when: date, zone: tzinfo | None) -> datetime:
    """The time on the wall in `zone`, by which a series keeps its hour through summer time."""
    if not isinstance(when, datetime):
        return datetime.combine(when, time())
    return (when.astimezone(zone) if when.tzinfo and zone else when).replace(tzinfo=None)


def _later_starts(event: Any, first: datetime, zone: tzinfo | None) -> Iterator[datetime]:
    from dateutil.rrule import rrulestr

    yield from (_local(start, zone) for start, _ in event.rdates)
    for rule in event.rrules:
        if rule["FREQ"][0] in ("SECONDLY", "MINUTELY"):
            raise InputError(f"{quoted(_title(event))} recurs too often. Bring it as a table with a period.")
        until = rule.pop("UNTIL", [None])[0]
        if until:
            limit = _local(until if isinstance(until, datetime) else datetime.combine(until, time.max), zone)
        else:
            limit = datetime.max if "COUNT" in rule else first + _ENDLESS_SERIES
        yield from islice(takewhile(limit.__ge__, rrulestr(rule.to_ical().decode(), dtstart=first)), MAX_TASKS + 1)

"""Our own JSON, which holds all that an instance does."""

import json
import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction
from typing import Any

from minproc.formats.draft import Draft, Entry
from minproc.formats.limits import check_tasks
from minproc.formats.options import Reading
from minproc.formats.syntax import strict_json
from minproc.formats.syntax.numbers import Exact, decimals_needed
from minproc.formats.syntax.quoting import encodable, listed, quoted
from minproc.formats.times.clock import UNDATED, since
from minproc.model import InputError, Instance, Task, TimeScale
from minproc.model.timescale import MICROSECONDS_IN

VERSION = 1

_KEYS = (
    "format",
    "version",
    "name",
    "description",
    "unit",
    "start",
    "dated",
    "decimals",
    "deadline",
    "tasks",
)
_TASK_KEYS = ("name", "label", "description", "duration", "release", "deadline", "predecessors")
_TIME_OF_DAY = re.compile(r"(\d{1,8}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,6})?))?", re.ASCII)
_DATE_AND_TIME = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d")
_MAX_KEYS_COMPARED = 50


def read(document: dict[str, Any], name: str) -> Reading:
    _check_version(document.get("version"))
    tasks = strict_json.objects(document.get("tasks"), "tasks")
    check_tasks(len(tasks))
    draft = Draft(read_scale(document))
    _check_keys(document, _KEYS, draft)
    _check_keys(dict.fromkeys(key for task in tasks for key in task), _TASK_KEYS, draft)
    draft.deadline = _moment(document.get("deadline"), "overall deadline", "", draft)
    for number, task in enumerate(tasks, 1):
        draft.add(_entry(task, f"task {number}", draft))
    return draft.reading("minproc JSON", _typed(document, "name", str, "") or name)


def _check_version(version: Any) -> None:
    if type(version) not in (int, Decimal) or not (version == VERSION or version >= VERSION + 1):
        raise InputError(f'The file must state its version as a whole number: "version": {VERSION}.')
    if version > VERSION:
        raise InputError(
            f"The file has format version {version}, but this minproc reads only {VERSION}. Update minproc."
        )


def _check_keys(keys: Iterable[str], known: tuple[str, ...], draft: Draft) -> None:
    """Unknown keys are passed over, unless they look like a slip that would drop a constraint."""
    unknown = [key for key in keys if key not in known]
    for key in unknown[:_MAX_KEYS_COMPARED]:
        for meant in get_close_matches(key[:40].lower(), known, n=1, cutoff=0.85):
            if meant not in ("description", "label"):
                draft.fault("", f'The key {quoted(key)} is unknown. Did you mean "{meant}"?')
    if unknown:
        draft.note(f"Unknown keys were left out: {listed(unknown)}.")


def _typed(document: dict[str, Any], key: str, kind: type, default: Any) -> Any:
    value = document.get(key)
    if value is not None and type(value) is not kind:
        expected = {str: "text in quotes", int: "a whole number", bool: "true or false"}[kind]
        raise InputError(f'"{key}" must be {expected}, not {quoted(value)}.')
    return default if value is None else value


def read_scale(document: dict[str, Any]) -> TimeScale:
    start = _typed(document, "start", str, None)
    origin = None if start is None else _clock(start, UNDATED)
    if start is not None and origin is None:
        raise InputError(f'"start" must be like "08:00" or "2026-03-02 08:00", not {quoted(start)}.')
    dated = _typed(document, "dated", bool, bool(start and _DATE_AND_TIME.match(start)))
    unit = encodable(_typed(document, "unit", str, ""))
    return TimeScale(_typed(document, "decimals", int, 0), unit, origin, dated)


def _clock(text: str, day: datetime) -> datetime | None:
    """An ISO date and time, or a time of day counted from the midnight that opens `day`."""
    try:
        if time := _TIME_OF_DAY.fullmatch(text):
            midnight = day.replace(hour=0, minute=0, second=0, microsecond=0)
            return midnight + timedelta(hours=int(time[1]), minutes=int(time[2]), seconds=float(time[3] or 0))
        return datetime.fromisoformat(text) if _DATE_AND_TIME.match(text) else None
    except (ValueError, OverflowError):
        return None


def _moment(value: Any, what: str, place: str, draft: Draft) -> Exact | None:
    origin, dated, unit = draft.scale.origin, draft.scale.dated, draft.scale.unit
    if not isinstance(value, str) or ":" not in value:
        return draft.number(value, what, place)
    if origin is None:
        problem = 'is a clock time, so the file needs a "start" and a "unit"'
    elif not (clock := _clock(value, origin)) or clock.tzinfo or dated != bool(_DATE_AND_TIME.match(value)):
        problem = f"must be written like the start, {draft.scale.moment(0)}"
    elif decimals_needed(time := since(origin.replace(tzinfo=None), clock, unit)) is None:
        problem = f"is no exact number of {unit} from the start. Use a smaller unit"
    else:
        return time
    draft.fault(place, f"The {what} {quoted(value)} {problem}.")
    return None


def _entry(task: dict[str, Any], place: str, draft: Draft) -> Entry:
    name = strict_json.name_of(task.get("name"))
    if task.get("duration") is None:
        draft.fault(place, f"Task {quoted(name)} has no duration.")
    predecessors = strict_json.names_of(task.get("predecessors"))
    if predecessors is None:
        draft.fault(place, f'The predecessors of {quoted(name)} must be a list of names: ["A", "B"].')
    label = task.get("label")
    if not isinstance(label, str | None):
        draft.note("Labels that are not text were left out.")
        label = None
    duration = draft.number(task.get("duration"), "duration", place)
    release = _moment(task.get("release"), "release time", place, draft)
    deadline = _moment(task.get("deadline"), "deadline", place, draft)
    return Entry(place, name, duration, release, deadline, predecessors or (), label or "")


def dumps(instance: Instance) -> bytes:
    """A line a task, and no key whose value goes without saying."""
    scale = instance.scale
    head = {"format": '"minproc"', "version": str(VERSION), "name": _json(instance.name)}
    head |= {key: _json(value) for key, value in scale_settings(scale).items()}
    if scale.decimals > _decimals_used(instance):
        head["decimals"] = str(scale.decimals)
    if instance.deadline is not None:
        head["deadline"] = _written_moment(instance.deadline, scale)
    lines = "".join(f'  "{key}": {value},\n' for key, value in head.items())
    tasks = ",\n".join(f"    {_written_task(task, scale)}" for task in instance.tasks)
    return f'{{\n{lines}  "tasks": [\n{tasks}\n  ]\n}}\n'.encode(errors="backslashreplace")


def scale_settings(scale: TimeScale) -> dict[str, Any]:
    """The unit and the clock, as `read_scale` takes them."""
    settings: dict[str, Any] = {"unit": scale.unit} if scale.unit else {}
    shows_date = False
    if scale.origin is not None:
        shows_date = scale.dated or scale.origin.date() != UNDATED.date() or bool(scale.origin.tzinfo)
        is_short = shows_date == scale.dated and not scale.origin.tzinfo
        settings["start"] = scale.moment(0) if is_short else scale.origin.isoformat(" ")
    if scale.dated != shows_date:
        settings["dated"] = scale.dated
    return settings


def _decimals_used(instance: Instance) -> int:
    ticks = {time for task in instance.tasks for time in (task.duration, task.release, task.deadline)}
    factor = 10**instance.scale.decimals
    return max(decimals_needed(Fraction(time or 0, factor)) or 0 for time in {instance.deadline, *ticks})


def _written_task(task: Task, scale: TimeScale) -> str:
    members = {"name": _json(task.name), "duration": scale.text(task.duration)}
    if task.label:
        members["label"] = _json(task.label)
    if task.release:
        members["release"] = _written_moment(task.release, scale)
    if task.deadline is not None:
        members["deadline"] = _written_moment(task.deadline, scale)
    if task.predecessors:
        members["predecessors"] = _json(task.predecessors)
    return "{" + ", ".join(f'"{key}": {value}' for key, value in members.items()) + "}"


def _written_moment(ticks: int, scale: TimeScale) -> str:
    """On the clock, if there is one and it shows `ticks` in full: it stops at microseconds."""
    is_exact = scale.origin is not None and ticks * MICROSECONDS_IN[scale.unit] % 10**scale.decimals == 0
    return _json(scale.moment(ticks)) if is_exact else scale.text(ticks)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)

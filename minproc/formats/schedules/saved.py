"""A line of `minproc solve --json`, or a schedule that the dashboard saved as JSON."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from minproc.formats.draft import Draft
from minproc.formats.exports import SCHEDULE_VERSION
from minproc.formats.options import ReadOptions
from minproc.formats.schedules.given import Booking, Claims, Given, TaskFinder
from minproc.formats.schedules.times import TimeReader
from minproc.formats.syntax import strict_json
from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.cells import Typed
from minproc.formats.times.values import Cell, parse_cell
from minproc.model import InputError, Instance
from minproc.model.limits import MAX_TASKS

_CHOICES = {"objective": ("processors", "makespan"), "status": ("feasible", "optimal")}


def read_saved(text: str, instance: Instance, file: str, draft: Draft) -> Given:
    """Of several lines, the one about `file` is read. What cannot be read raises `InputError`."""
    answer = _answer(text, file)
    if answer.get("format") == "minproc-schedule" and answer.get("version") != SCHEDULE_VERSION:
        raise InputError(
            f"This schedule has format version {quoted(answer.get('version'))}. Update minproc to read it."
        )
    rows = strict_json.objects(answer["schedule"], "schedule")
    keys = "start", "end", *(("start_clock", "end_clock") if instance.scale.origin else ())
    cells = [[_cell(row.get(key)) for key in keys] for row in rows]
    reader = TimeReader([cell for times in cells for cell in times], instance, ReadOptions(), draft)
    finder, bookings = TaskFinder(instance), []
    for number, (row, times) in enumerate(zip(rows, cells, strict=True), 1):
        place, name = f"row {number}", strict_json.name_of(row.get("task"))
        start, end, *clocks = (reader.ticks(cell, key, place) for cell, key in zip(times, keys, strict=True))
        processor, again = strict_json.name_of(row.get("processor")), (*clocks, None, None)
        bookings.append(Booking(place, name, finder.find(name), processor, start, end, (again[0], again[1])))
    claims = _claims(answer, instance, draft)
    if draft.faults:
        raise InputError(draft.faults)
    return Given(tuple(bookings), claims, tuple(draft.notes))


def _answer(text: str, file: str) -> dict[str, Any]:
    answers = strict_json.parse_lines(text)
    if not all(isinstance(answer, dict) and "schedule" in answer for answer in answers):
        raise InputError('This JSON is no saved answer of minproc solve --json: it has no "schedule".')
    total = len(answers)
    for spelling in (str, lambda path: re.split(r"[/\\]", str(path))[-1]):
        if total > 1 and (about := [one for one in answers if spelling(one.get("file")) == spelling(file)]):
            answers = about
            break
    if len(answers) > 1:
        raise InputError(f"The file holds {total:,} answers, and no single one is about these tasks. Keep one line.")
    return answers[0]


def _cell(value: object) -> Cell:
    if type(value) in (int, Decimal):
        return parse_cell(Typed(value))
    return parse_cell("" if value is None else str(value))


def _claims(answer: dict[str, Any], instance: Instance, draft: Draft) -> Claims | None:
    processors = answer.get("processors")
    if processors is None and answer.keys().isdisjoint(("lower_bound", "status", "proof")):
        return None
    if type(processors) is not int or not 0 <= processors <= MAX_TASKS:
        raise InputError(f'"processors" must be a whole number between 0 and {MAX_TASKS:,}.')
    for key, choices in _CHOICES.items():
        if answer.get(key, choices[0]) not in choices:
            draft.fault("", f'"{key}" is {" or ".join(choices)}, not {quoted(answer[key])}.')

    def number(key: str, factor: int = 10**instance.scale.decimals) -> Fraction | None:
        value = draft.number(answer.get(key), f'"{key}"', "")
        return None if value is None else Fraction(value) * factor

    by_makespan = answer.get("objective") == "makespan"
    return Claims(
        processors,
        number("horizon"),
        number("makespan"),
        by_makespan,
        answer.get("algorithm") == "best-nondelay" and not by_makespan,
        number("lower_bound") if by_makespan else number("lower_bound", 1),
        answer.get("status") == "optimal",
        _with_floats(answer.get("proof")),
    )


def _with_floats(value: object) -> object:
    """As plain JSON would have given it. A time has at most 15 digits, so none is lost."""
    if isinstance(value, dict):
        return {key: _with_floats(member) for key, member in value.items()}
    return float(value) if isinstance(value, Decimal) else value

"""PSPLIB's project files, with one mode a job (.sm) or several (.mm).

The `psplib` package reads only from a path, needs the resources' section, and passes over the counts that show a cut.
"""

import re
from itertools import takewhile
from typing import NamedTuple

from minproc.formats.draft import Draft
from minproc.formats.interop.projects import ProjectJob, add_jobs
from minproc.formats.limits import MAX_ROW_CELLS, MAX_VALUES, check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.question import QuestionError, error_at
from minproc.formats.syntax.numbers import is_count
from minproc.formats.syntax.quoting import quoted
from minproc.formats.syntax.records import lines_of
from minproc.model import InputError
from minproc.model.limits import MAX_TASKS

_PROJECT, _ARCS, _DURATIONS = "PROJECTINFORMATION", "PRECEDENCERELATIONS", "REQUESTS/DURATIONS"
_TITLE = re.compile(r"\s*+(PROJECT INFORMATION|PRECEDENCE RELATIONS|REQUESTS/DURATIONS|RESOURCE ?AVAILABILITIES)")
_SIGNATURE = re.compile(r"PRECEDENCE RELATIONS:?\s++jobnr|^jobs\s++\(incl\. supersource", re.MULTILINE)
_COUNT = re.compile(r"jobs\s++\(incl[^:\n]*+:\s*+(\d{1,9})")
_HEAD = 20_000
_MAX_LINES = 20 * MAX_TASKS
_MODES = {"shortest": min, "longest": max}


class _NumberLine(NamedTuple):
    place: str
    numbers: list[int]


def looks_like(text: str) -> bool:
    return bool(_SIGNATURE.search(text, 0, _HEAD))


def read(text: str, name: str, options: ReadOptions) -> Reading:
    draft, sections = Draft(), _sections(text)
    for title, shown in ((_ARCS, "PRECEDENCE RELATIONS"), (_DURATIONS, "REQUESTS/DURATIONS")):
        if not sections.get(title):
            raise InputError(f"This PSPLIB file has no jobs under {shown}. It may be cut short.")
    arcs, requests = sections[_ARCS], sections[_DURATIONS]
    check_tasks(len(arcs) - 2)
    if (count := _COUNT.search(text, 0, _HEAD)) and int(count[1]) != len(arcs):
        raise InputError(f"The file counts {int(count[1]):,} jobs, but gives the successors of {len(arcs):,}.")
    modes = _modes(arcs, requests)
    pick = _MODES[_chosen_mode(options, draft) if any(len(set(each)) > 1 for each in modes) else "shortest"]
    jobs = [
        ProjectJob(line.place, line.numbers[0], pick(durations), line.numbers[3:][: line.numbers[2]])
        for line, durations in zip(arcs, modes, strict=True)
    ]
    add_jobs(jobs, len(requests[0].numbers) > 3, draft, _release(sections.get(_PROJECT, []), draft))
    return draft.reading("PSPLIB", name)


def _sections(text: str) -> dict[str, list[_NumberLine]]:
    """The lines of numbers under each title."""
    if text.count("\n") > _MAX_LINES:
        raise InputError(f"A PSPLIB file may have at most {_MAX_LINES:,} lines.")
    sections: dict[str, list[_NumberLine]] = {}
    lines, values = None, 0
    for number, raw in enumerate(lines_of(text), 1):
        place, fields = f"line {number}", raw.split(None, MAX_ROW_CELLS)
        if title := _TITLE.match(raw):
            if (key := title[1].replace(" ", "")) in sections:
                raise error_at(place, f"{title[1]} comes a second time. Keep one project a file.")
            lines = sections[key] = []
            lines = lines if key in (_PROJECT, _ARCS, _DURATIONS) else None
        elif raw.lstrip().startswith("*"):
            lines = None
        elif lines is not None and fields and (lines or fields[0].isdigit()):
            if lines is sections.get(_PROJECT):  # it may say "na"
                fields = list(takewhile(str.isdigit, fields))
            if wrong := [field for field in fields if not is_count(field)]:
                raise error_at(place, f"Expected a whole number, but found {quoted(wrong[0])}.")
            if (values := values + len(fields)) > MAX_VALUES:
                raise InputError(f"The file has more numbers than the limit of {MAX_VALUES:,}.")
            lines.append(_NumberLine(place, [*map(int, fields)]))
    return sections


def _modes(arcs: list[_NumberLine], requests: list[_NumberLine]) -> list[list[int]]:
    """Each job's durations. Only the line of its first mode has to carry its number."""
    width, remaining, modes = max(len(requests[0].numbers), 3), iter(requests), []
    for line in arcs:
        if len(line.numbers) < 3 or not line.numbers[1]:
            raise error_at(line.place, "Expected a job's number, how many modes it has and how many successors.")
        job, count, stated, *successors = line.numbers
        if (found := len(successors) - successors.count(0)) != stated:
            raise error_at(line.place, f"Job {job} counts {stated} successors but lists {found}.")
        durations = []
        for mode in range(1, count + 1):
            if (request := next(remaining, None)) is None:
                raise InputError(f"Job {job} has no duration for mode {mode}. The file may be cut short.")
            numbers = [job, *request.numbers] if mode > 1 and len(request.numbers) < width else request.numbers
            if len(numbers) != width or numbers[0] != job:
                expected = f"mode {mode} of job {job}, with its duration and {width - 3} demands"
                raise error_at(request.place, f"Expected {expected}.")
            durations.append(numbers[2])
        modes.append(durations)
    if more := next(remaining, None):
        raise error_at(more.place, "There are more durations than the jobs have modes.")
    return modes


def _chosen_mode(options: ReadOptions, draft: Draft) -> str:
    chosen = str((options.columns or {}).get("duration")).lower()
    if chosen not in _MODES:
        raise QuestionError(
            "Jobs have several modes, but a task has one duration. Choose 'shortest' or 'longest' as the duration.",
            "columns",
            [(mode, mode) for mode in _MODES],
            headers=_MODES,
        )
    draft.note(f"Each job takes its {chosen} mode.")
    return chosen


def _release(projects: list[_NumberLine], draft: Draft) -> int:
    if len(projects) > 1:
        raise error_at(projects[1].place, "The file holds several projects. Keep one project a file.")
    dates = projects[0].numbers[2:4] if projects else []
    for due in dates[1:]:
        draft.note(f"The due date, {due}, may be missed at a cost, so it was left out. It can be set as the deadline.")
    return dates[0] if dates else 0

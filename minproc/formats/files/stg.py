"""The Standard Task Graph format: a count, then a line a task with its number, duration and predecessors."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from minproc.formats.draft import Draft, Entry
from minproc.formats.limits import MAX_ROW_CELLS, MAX_VALUES, check_arcs, check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.question import error_at
from minproc.formats.syntax.numbers import is_count
from minproc.formats.syntax.quoting import quoted
from minproc.formats.syntax.records import lines_of
from minproc.model import InputError, Instance

_START = re.compile(
    r"""(?:\s*+(?:\#|//).*+)*+                   # comments
    \s*+\d++(?:[ \t]++\d++)?[ \t]*+(?:\#.*+)?    # the header
    (?:\s*+$|\n\s*+(?:\#|//|\d++[ \t]++\S++[ \t]++\d))  # not a table under a title such as 2026""",
    re.VERBOSE,
)
_ZERO = re.compile(r"0+(\.0*)?")
_PADDED_NUMBER = re.compile(r"0(?<!\S0)\d")
_DUMMIES = 2
_STANDARD_ENTRY = f"{0:>11}" * 3  # files in the columns of the standard set always have an exit dummy


class _TaskLine(NamedTuple):
    place: str
    task: str
    duration: str
    stated: int  # how many predecessors the line says it has
    predecessors: list[str]


def looks_like(text: str) -> bool:
    return bool(_START.match(text))


def read(text: str, name: str, _: ReadOptions) -> Reading:
    draft = Draft()
    count, lines = _parse(text, draft)
    has_entry = bool(lines) and lines[0].task == "0" and _is_free(lines[0]) and not lines[0].predecessors
    rest = lines[1:] if has_entry else lines
    has_exit = _has_exit(count, rest, has_entry)
    tasks = rest[:-1] if has_exit else rest
    _check_count(count, lines, has_entry, has_exit, text, draft)
    if tasks and not has_exit:
        _check_last_line(tasks[-1], text, draft)
    if dummies := [lines[at].task for at, is_dummy in ((0, has_entry), (-1, has_exit)) if is_dummy]:
        draft.note(f"Dummy tasks were left out: {' and '.join(dummies)}.")
    zero_is_task = any(line.task == "0" for line in tasks)
    for line in tasks:
        before = [task for task in line.predecessors if task != "0" or zero_is_task]
        duration = draft.number(line.duration, "duration", line.place)
        draft.add(Entry(line.place, line.task, duration, predecessors=tuple(before)))
    return draft.reading("STG", name)


def _parse(text: str, draft: Draft) -> tuple[int, list[_TaskLine]]:
    """The count in the header and the task lines, without any communication costs."""
    count, lines, arcs, has_costs = None, list[_TaskLine](), 0, False
    for place, fields in _fields(text):
        if count is None:
            count = _header(fields, place, draft)
        elif len(fields) == 2 and lines and len(lines[-1].predecessors) < lines[-1].stated:
            lines[-1].predecessors.append(fields[0])  # the dialect with a predecessor and its cost a line
            has_costs = True
        elif len(fields) >= 3 and is_count(fields[0]) and is_count(fields[2]):
            stated = int(fields[2])
            lines.append(_TaskLine(place, fields[0], fields[1], stated, fields[3:]))
            arcs += stated if len(fields) == 3 else max(min(stated, len(fields)), len(fields) // 2 - 1)
            check_arcs(arcs - _DUMMIES * len(lines))
        else:
            expected = "a task's number, its duration and how many predecessors it has"
            draft.fault(place, f"Expected {expected}, but found {quoted(' '.join(fields))}.")
        check_tasks(max(len(lines), len(draft.faults)) - _DUMMIES)
    if count is None:
        raise InputError("The file holds only comments.")
    return count, _without_costs(lines, has_costs, draft)


def _fields(text: str) -> Iterator[tuple[str, list[str]]]:
    if text.count("\n") > MAX_VALUES:
        raise InputError(f"An STG file may have at most {MAX_VALUES:,} lines.")
    padded = _PADDED_NUMBER.search(text)
    for number, raw in enumerate(lines_of(text), 1):
        if fields := raw.partition("#")[0].partition("//")[0].split(None, 2 * MAX_ROW_CELLS):
            if padded:
                fields = [(one.lstrip("0") or "0") if one.isdigit() else one for one in fields]
            yield f"line {number}", fields


def _without_costs(lines: list[_TaskLine], has_costs: bool, draft: Draft) -> list[_TaskLine]:
    if any(line.stated for line in lines) and all(len(line.predecessors) == 2 * line.stated for line in lines):
        lines, has_costs = [line._replace(predecessors=line.predecessors[::2]) for line in lines], True
    if has_costs:
        draft.note("Communication costs were left out.")
    for line in lines:
        if (found := len(line.predecessors)) != line.stated:
            cut = " The file may be cut short." if line is lines[-1] and found < line.stated else ""
            draft.fault(line.place, f"Task {line.task} counts {line.stated} predecessors but lists {found}.{cut}")
    return lines


def _header(fields: list[str], place: str, draft: Draft) -> int:
    if len(fields) > 2 or not all(map(is_count, fields)):
        raise error_at(place, f"An STG file starts with its number of tasks, not with {quoted(' '.join(fields))}.")
    check_tasks(int(fields[0]) - _DUMMIES)
    if len(fields) == 2:
        draft.note(f"The header's second number, {fields[1]} processors, was left out.")
    return int(fields[0])


def _is_free(line: _TaskLine) -> bool:
    return bool(_ZERO.fullmatch(line.duration))


def _has_exit(count: int, lines: list[_TaskLine], has_entry: bool) -> bool:
    """Whether the last of the `lines` after any entry dummy is the exit dummy, not a task that takes no time."""
    if not lines or not _is_free(lines[-1]) or (has_entry and count == len(lines)):
        return False
    awaited = set().union(*(line.predecessors for line in lines))
    if lines[-1].task in awaited:
        return False
    return len(lines) == count + 1 or awaited.issuperset(line.task for line in lines[:-1])


def _check_count(count: int, lines: list[_TaskLine], has_entry: bool, has_exit: bool, text: str, draft: Draft) -> None:
    found = len(lines) - has_entry - has_exit
    if count == found or (draft.faults and count > found >= count - len(draft.faults) and has_exit):
        return
    # A count that takes in the dummies looks just like a file that lost its end, unless the end is marked.
    has_end = has_exit or text.rstrip().rpartition("\n")[2].lstrip().startswith("#")
    if has_end and count == len(lines):
        return
    if has_entry and count == len(lines) and _STANDARD_ENTRY not in text and _ends_in_one_task(lines):
        draft.note(
            f"There is no exit dummy. The file was taken as whole, since its last task, {lines[-1].task}, "
            "is the only one with no successor."
        )
        return
    if has_exit and count == found + _DUMMIES and lines[0].task == "1" and lines[-1].task == str(count - 1):
        return
    advice = "It seems to be cut short. If it is whole, correct the count" if found < count else "Correct the count"
    draft.fault("", f"The header counts {count:,} tasks, but the file holds {found:,}. {advice}.")


def _ends_in_one_task(lines: list[_TaskLine]) -> bool:
    awaited = set().union(*(line.predecessors for line in lines))
    return len(lines) > 1 and [line.task for line in lines[1:] if line.task not in awaited] == [lines[-1].task]


def _check_last_line(last: _TaskLine, text: str, draft: Draft) -> None:
    """With no exit dummy and no line end after it, the last number may have lost digits."""
    raw = text.rpartition("\n")[2]
    if not last.predecessors or "#" in raw or not raw[-1:].isdigit():
        return
    widths = [len(field) for field in re.findall(r"\s*+\S+", raw)]
    if len(widths) > 3 and len(set(widths[1:-1])) == 1 and widths[-1] < widths[-2] > 4:
        draft.fault(last.place, "The file is cut short in the middle of a number.")
    else:
        draft.note(f"The file stops without a line end: check that {last.place} is whole.")


def dumps(instance: Instance) -> bytes:
    """Tasks are numbered from 1, each after its predecessors unless they are numbered from 1 already."""
    count = len(instance)
    numbered = instance.names == tuple(map(str, range(1, count + 1)))
    forward = all(max(before, default=-1) < task for task, before in enumerate(instance.predecessors))
    order = range(count) if numbered or forward else instance.order
    number = {task: position for position, task in enumerate(order, 1)}
    rows: list[list[object]] = [[count], [0, 0, 0]]
    for task in order:
        before = [number[other] for other in instance.predecessors[task]] or [0]
        rows.append([number[task], instance.scale.text(instance.durations[task]), len(before), *before])
    last = [number[task] for task in order if not instance.successors[task]]
    rows.append([count + 1, 0, len(last), *last])
    return "".join("".join(f" {field:>10}" for field in row) + "\n" for row in rows).encode()

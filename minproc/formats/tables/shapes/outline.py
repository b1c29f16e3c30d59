"""Headings in a project plan. They sum up the rows under them, and their arcs and dates bind those rows."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from minproc.formats.draft import Draft
from minproc.formats.limits import MAX_NESTING, check_arcs
from minproc.formats.syntax.numbers import is_given
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.cells import Indented
from minproc.formats.tables.naming import id_columns
from minproc.formats.tables.records import Record
from minproc.formats.tables.table import Column, TaskTable
from minproc.formats.times.origin import POINTS
from minproc.formats.times.values import Kind

Parents = dict[Record, Record]  # each row's heading, if it has one
Texts = Mapping[Record, str]  # a column's

_CODE = re.compile(r"\w{1,12}(\.\d{1,6}){0,20}\.?")
_NUMBER = re.compile(r"\d{1,6}(\.\d{1,6}){0,20}\.?")
_LEADING_NUMBER = re.compile(_NUMBER.pattern + r"(?= |$)")
_LOOKS_LIKE_A_HEADING = re.compile(r"[IVX]+\.?|(?:Phase|Stage) \w\b.*|(?=.*[A-Z]{4})[^a-z]+")
_YES = ("yes", "true", "1", "ja", "oui", "sí")
_HEADING_KINDS = ("summary", "summary task", "phase", "group", "heading")
_ZERO_ENDING = re.compile(r"(\.0)*\.?$")
_MAY_BE_OUTLINE = re.compile(r"\b(wbs|psp|edt|outline|level|indent|depth|ebene|niveau|nivel)\b")
_BREAKDOWN = re.compile(r"\b(wbs|psp|edt)\b")


def apply(records: list[Record], table: TaskTable) -> list[Record]:
    """The records that are no headings. It takes the arcs to tell a heading, so this shape detects itself only now."""
    parents, draft = _parents(records, table), table.draft
    for record in parents:
        if len(list(islice(_above(record, parents), MAX_NESTING + 1))) > MAX_NESTING:
            draft.fault(record.row.place, f"The row stands under itself, or under more than {MAX_NESTING} headings.")
            return records
    if not parents:
        return records
    headings = set(parents.values())
    bounds = {one: replace(one, cells={role: one[role] for role in POINTS if role in one.cells}) for one in headings}
    before = _arcs_between_tasks(records, parents, draft)
    names = listed(record.label or record.name for record in records if record in headings)
    draft.note(f"Headings are no tasks, but their arcs bind the tasks under them: {names}.")
    above = {one: tuple(bounds[heading] for heading in _above(one, parents)) for one in records if one not in headings}
    return [replace(task, predecessors=tuple(before[task]), headings=above[task]) for task in above]


def _above(record: Record, parents: Parents) -> Iterator[Record]:
    """The headings over `record`, the nearest first."""
    while record in parents:
        yield (record := parents[record])


def _texts(records: Sequence[Record], column: Column) -> Texts:
    return {record: record.row.cell(column.position) for record in records}


def _parents(records: Sequence[Record], table: TaskTable) -> Parents:
    if "parent" in table:
        return _by_name(records, table)
    if column := table.first("outline"):
        texts = _texts(records, column)
        numbered = _by_outline(texts, column)
        parents = numbered or _by_looks(texts, column, holds_names=True)
        if numbered is None and not parents:
            table.draft.fault(
                "", f"{quoted(column.name)} holds no outline levels, numbers such as 1.2 or indented names."
            )
        return parents
    if table.is_open("outline") and not table.layout.is_ours and records:
        columns = [column for column in (*table.free, *table["task"], *table["label"]) if column.examples]
        for column in sorted(columns, key=lambda one: one.header.role != "outline"):
            texts = _texts(records, column)
            if (parents := _shown_by(column, texts, table)) and _are_headings(parents, column, texts, table):
                table.take("outline", column)
                return parents
    return {}


def _holds_levels(column: Column) -> bool:
    return column.mostly_text(str.isdecimal) and not any("." in text for text in column.examples)


def _shown_by(column: Column, texts: Texts, table: TaskTable) -> Parents:
    """The outline that a column without a role would give."""
    is_sure, is_free = column.header.role == "outline", column not in (*table["task"], *table["label"])
    if is_sure and column.mostly_text(lambda text: text[0].isdigit()):
        for record, text in texts.items():  # one row out of place would turn headings into tasks
            if not _NUMBER.fullmatch(text) and (text or record["duration"].kind is not Kind.EMPTY):
                message = f"{quoted(column.name)} needs a level or a number like 1.2, not {quoted(text)}."
                table.draft.fault(record.row.place, message)
    holds_names = column.header.role == "task" or not is_free
    is_hinted = is_free and _MAY_BE_OUTLINE.search(column.header.words)
    may_be_outline = is_sure or is_hinted or (holds_names and not _holds_levels(column))
    return (may_be_outline and _by_outline(texts, column)) or _by_looks(texts, column, holds_names)


def _are_headings(parents: Parents, column: Column, texts: Texts, table: TaskTable) -> bool:
    """Asks if neither the header nor the cells make it sure."""
    is_named, is_levels = bool(_BREAKDOWN.search(column.header.words)), _holds_levels(column)
    are_blank = "duration" in table and all(one["duration"].kind is Kind.EMPTY for one in parents.values())
    sum_up = _sum_up(parents, table.first("duration"), is_strict=is_levels and not is_named)
    if column.header.role == "outline" or are_blank or (is_named and sum_up):
        return True
    if (sum_up and _step_down(texts)) if is_levels else (sum_up or is_named):
        heading = next(iter(parents.values()))
        answers = (
            table.answer("they are headings, and only the rows under them are tasks", outline=[column]),
            table.answer("every row is a task", outline=[]),
        )
        cause = f"By {quoted(column.name)}, rows such as {quoted(heading.label or heading.name)} may be headings."
        raise table.question(cause, answers)
    return False


def _by_name(records: Sequence[Record], table: TaskTable) -> Parents:
    named = {text: record for ids in reversed(id_columns(table)) for record, text in _texts(records, ids).items()}
    named |= {record.name: record for record in records}
    given: dict[Record, str] = {}
    for column in reversed(table["parent"]):
        given |= {record: text for record, text in _texts(records, column).items() if is_given(text)}
    if unknown := sorted(set(given.values()) - named.keys()):
        table.draft.note(f"Headings that are not in the table bind nothing: {listed(unknown)}.")
    return {record: named[text] for record, text in given.items() if text in named}


def _by_outline(texts: Texts, column: Column) -> Parents | None:
    """By levels such as 2, or by numbers such as 1.2; None if the cells are neither."""
    if not column.mostly_text(_CODE.fullmatch):
        return None
    texts = {record: text for record, text in texts.items() if _CODE.fullmatch(text)}
    codes = {_ZERO_ENDING.sub("", text): record for record, text in texts.items()}
    if any("." in code for code in codes):
        is_shared = len(codes) < len(texts) and column.header.role != "outline"  # a group's number, on each task
        return None if is_shared else _by_codes(codes)
    if not all(code.isdecimal() for code in codes):
        return None
    if len(codes) == len(texts) and "level" not in column.header.words:
        return {}  # a plan without depth, numbered 1, 2, 3
    return _by_levels({record: int(text.partition(".")[0]) for record, text in texts.items()})


def _by_looks(texts: Texts, column: Column, holds_names: bool) -> Parents:
    """The outline that cells show under any header: numbered 1, 1.1, 1.2, indented, marked, or in capitals."""
    top = next(iter(texts.values()), "")
    if top.startswith(("0", "1")) and any(".1" in text for text in column.examples):
        numbers = [_ZERO_ENDING.sub("", match[0]) for text in texts.values() if (match := _LEADING_NUMBER.match(text))]
        if len(set(numbers)) == len(texts) and any(later == f"{one}.1" for one, later in pairwise(numbers)):
            return _by_codes(dict(zip(numbers, texts, strict=True)))
    if top and holds_names and (parents := _by_indents(texts)):
        return parents
    return _by_marks(texts, _YES if column.symbol in ("summary", "issummary") else _HEADING_KINDS, holds_names)


def _by_indents(texts: Texts) -> Parents:
    depths = {record: text.depth if isinstance(text, Indented) else 0 for record, text in texts.items() if text}
    is_flush_right = len({depth + len(texts[record]) for record, depth in depths.items()}) == 1
    return {} if is_flush_right or next(iter(depths.values())) > min(depths.values()) else _by_levels(depths)


def _by_marks(texts: Texts, marks: Sequence[str], holds_names: bool) -> Parents:
    marked = {record for record, text in texts.items() if text.casefold() in marks}
    if holds_names and not marked:
        marked = {record for record, text in texts.items() if _LOOKS_LIKE_A_HEADING.fullmatch(text)}
        marked = marked if 2 <= len(marked) <= len(texts) / 2 else set()
    if next(iter(texts), None) not in marked:
        return {}
    levels, level = {}, 0
    for record in reversed(list(texts)):  # of two marked rows in a row, the first is the heading of the second
        levels[record] = level = level - 1 if record in marked else 0
    return _by_levels(dict(reversed(levels.items())))


def _by_codes(codes: Mapping[str, Record]) -> Parents:
    heads = {record: [code.rsplit(".", cut + 1)[0] for cut in range(code.count("."))] for code, record in codes.items()}
    return {record: codes[known[0]] for record in heads if (known := [one for one in heads[record] if one in codes])}


def _by_levels(levels: Mapping[Record, int]) -> Parents:
    parents, open_rows = {}, list[Record]()
    for record, level in levels.items():
        while open_rows and levels[open_rows[-1]] >= level:
            open_rows.pop()
        if open_rows:
            parents[record] = open_rows[-1]
        open_rows.append(record)
    return parents


def _step_down(texts: Texts) -> bool:
    """Whether levels begin at the top and go down one at a time, unlike grades of difficulty."""
    levels = [int(text[:9]) for text in texts.values() if text.isdecimal()]
    return levels[:1] == sorted(levels)[:1] and all(later <= level + 1 for level, later in pairwise(levels))


def _sum_up(parents: Parents, duration: Column | None, is_strict: bool) -> bool:
    """Whether each heading lasts as long as any row under it, and none of those waits for it.

    With `is_strict`, it must also last no longer than all of them, which a plan with gaps may.
    """
    sizes = {one: (duration and duration.size_in(one.row)) or 0 for one in {*parents, *parents.values()}}
    totals = dict.fromkeys(parents.values(), 0.0)
    for record, heading in parents.items():
        totals[heading] += sizes[record]
        if heading.name in record.predecessors or 0 < sizes[heading] < sizes[record]:
            return False
    return not is_strict or all(sizes[heading] <= total * 1.001 for heading, total in totals.items())


def _arcs_between_tasks(records: Sequence[Record], parents: Parents, draft: Draft) -> dict[Record, list[str]]:
    """Each task's predecessors. An arc at a heading goes to its first or its last tasks, which bind the others."""
    named, headings = {record.name: record for record in records}, set(parents.values())
    lines = {record: [record, *_above(record, parents)] for record in records}
    before: dict[Record, list[str]] = defaultdict(list)
    arcs = []
    for record in records:
        for name in record.predecessors:
            if name not in named and record in headings:
                draft.fault(
                    record.row.place, f"The heading {quoted(record.name)} has an unknown predecessor: {quoted(name)}."
                )
            elif name not in named:
                before[record].append(name)
            elif named[name] in lines[record][1:] or record in lines[named[name]][1:]:
                draft.note("Arcs between a heading and the rows under it were left out.")
            else:
                arcs.append((named[name], record))
    task_lines = [line for record, line in lines.items() if record not in headings]
    last, first = _open_ends(task_lines, arcs, lines), _open_ends(task_lines, [arc[::-1] for arc in arcs], lines)
    check_arcs(sum(len(last[one]) * len(first[other]) for one, other in arcs))
    for one, other in arcs:
        for task in first[other]:
            before[task] += [earlier.name for earlier in last[one]]
    return before


def _open_ends(
    task_lines: Sequence[list[Record]], arcs: Sequence[tuple[Record, Record]], lines: Mapping[Record, list[Record]]
) -> dict[Record, list[Record]]:
    """For each row, its tasks from which no arc leads to another row under it."""
    has_inner_arc = {(tail, heading) for tail, head in arcs for heading in set(lines[tail][1:]) & set(lines[head])}
    ends = defaultdict(list)
    for line in task_lines:
        for depth, heading in enumerate(line):
            if not any((row, heading) in has_inner_arc for row in line[:depth]):
                ends[heading].append(line[0])
    return ends

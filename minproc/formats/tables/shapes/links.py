"""Columns that list other tasks, turned into each record's predecessors."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle

from minproc.formats.draft import Draft
from minproc.formats.limits import check_arcs
from minproc.formats.question import QuestionError
from minproc.formats.syntax.numbers import BadValueError, is_given
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.cells import Broken
from minproc.formats.tables.headers import LOOSE
from minproc.formats.tables.lists import NO_TASK, Link, Splitter
from minproc.formats.tables.records import Record
from minproc.formats.tables.table import Column, TaskTable
from minproc.model import Fault

_LINK_KINDS = re.compile(r"((FS|SS|FF|SF)[,; ]*)+")
_NUMBERING = re.compile(r"s?\d*$")


def stem_of(column: Column) -> str:
    """What the headers of repeated columns, such as `pred 1` and `pred 2`, have in common."""
    return _NUMBERING.sub("", column.symbol)


def detect(table: TaskTable) -> None:
    fitting = [column for column in table.free if column.header.role == "predecessors"]
    # A loose header needs a task that comes first.
    fitting = [one for one in fitting if one.header.rank < LOOSE or any(map(_lists_none, one.texts))]
    if fitting and table.is_open("predecessors"):
        best = [column for column in fitting if column.header.rank == min(one.header.rank for one in fitting)]
        if len(set(map(stem_of, best))) == 1:
            table.take("predecessors", *(column for column in fitting if stem_of(column) == stem_of(best[0])))
        else:
            table.ties["predecessors"] = best
    if table.is_open("successors"):
        table.take("successors", *(column for column in table.free if column.header.role == "successors"))


def _lists_none(text: str) -> bool:
    return not text or text.casefold() in NO_TASK


def take_run_on_cells(table: TaskTable) -> None:
    """A list of tasks in the last column may run on into further cells, which have no header."""
    last = max((one for some in table.roles.values() for one in some), key=lambda one: one.position, default=None)
    headed = table.layout.header.cells if table.layout.header else []
    if last is None or last not in table.links or any(headed[last.position + 1 :]):
        return
    names = Splitter(text for column in table["task"] for text in column.texts)
    rest = table.columns[last.position + 1 :]
    if not any(names.knows_all(text) for column in rest for text in column.examples):  # then they are remarks
        rest = table.columns[len(headed) :] if headed else []
    role = "predecessors" if last in table["predecessors"] else "successors"
    table.take(role, *(column for column in rest if column.position > last.position))
    if any(column.examples for column in rest):
        table.draft.note(f"Cells after the last column were read as more {role}.")


def apply(records: list[Record], table: TaskTable) -> list[Record]:
    """Gives the records their predecessors, or asks about links that are no plain arcs."""
    named = {record.name: record for record in records}
    before: dict[Record, list[str]] = {record: [] for record in records}
    odd: list[tuple[Record, str]] = []  # what the model cannot hold
    for role, column, record, names in _lists(records, table):
        is_jira = column.header.words.startswith("link ")  # which links to issues that the export filtered out
        for name in names:
            is_outside = is_jira and name not in named
            if is_outside or isinstance(name, Link):
                odd.append((record, name))
                if is_outside or not _stays(name, table.options.links):
                    continue
            if role == "predecessors":
                before[record].append(str(name))
            elif name not in named:
                table.draft.fault(
                    record.row.place, f"Task {quoted(record.name)} has an unknown successor: {quoted(name)}."
                )
            elif record.name:
                before[named[name]].append(record.name)
    _note_directions(table)
    if odd:
        _tell_or_ask(odd, table.options.links, table.draft)
    return [replace(record, predecessors=tuple(names)) if names else record for record, names in before.items()]


def _lists(records: Sequence[Record], table: TaskTable) -> Iterator[tuple[str, Column, Record, Sequence[str]]]:
    """The names in each cell of each column of links, after its role."""
    kinds = next((one for one in table.free if one.mostly_text(_LINK_KINDS.fullmatch)), None)
    lags = next((one for one in table.free if "lag" in one.header.words.split()), None)
    arcs = 0
    for role in ("predecessors", "successors"):
        splitter = Splitter((record.name for record in records), role.removesuffix("s"))
        for column in table[role]:
            texts = [_text(record, column, table) for record in records]
            check_arcs(sum(text.count(";") or text.count(",") for text in texts if '"' not in text))
            for record, text in zip(records, texts, strict=True):
                names = _split(text, splitter, role, record, table.draft)
                check_arcs(arcs := arcs + len(names))
                if kinds or lags:
                    names = [*map(splitter.linked, names, _one_a_link(record, kinds), _one_a_link(record, lags))]
                yield role, column, record, names
        for note in splitter.notes.values():
            table.draft.note(note)


def _text(record: Record, column: Column, table: TaskTable) -> str:
    """The last column takes in any cells beyond the limit on columns."""
    beyond = record.row.cells[column.position + 1 :] if column is table.columns[-1] else []
    text = record.row.cell(column.position)
    return "; ".join(filter(None, (text, *beyond))) if any(beyond) else text


def _one_a_link(record: Record, column: Column | None) -> Iterator[str]:
    text = record.row.cell(column.position) if column else ""
    return cycle(part.strip() if is_given(part.strip()) else "" for part in re.split("[,;]", text))


def _split(text: str, splitter: Splitter, role: str, record: Record, draft: Draft) -> Sequence[str]:
    try:
        if isinstance(text, Broken):
            raise BadValueError(text)
        return splitter.split(text)
    except BadValueError as error:
        draft.fault(record.row.place, f"The list of {role} {error}")
        return ()


def _stays(name: str, answer: str | None) -> bool:
    return isinstance(name, Link) and (answer == "plain" or name.implies_arc)


def _note_directions(table: TaskTable) -> None:
    for column in table["successors"]:
        if column.examples and column.header.text != f"column {column.position + 1}":
            header = quoted(column.header.text)
            table.draft.note(f"{header} was read as successors: the tasks listed there wait for the task of that row.")
    for column in table["predecessors"]:
        if column.header.role == "successors":
            table.draft.note(
                f"{quoted(column.name)} was read as the predecessors, as assigned. If it lists the tasks that come "
                "later, every arc is now reversed: leave it unassigned, and it is read as successors."
            )


def _tell_or_ask(odd: Sequence[tuple[Record, str]], answer: str | None, draft: Draft) -> None:
    if answer is None:
        faults = [Fault(_what_is_odd(name), record.row.place) for record, name in odd]
        lead = "An arc says only that a task starts after another one ends. Say what becomes of these links."
        choices = [("drop", "leave out the lags, and every link that does not put one task after the other")]
        if any(isinstance(name, Link) and not name.implies_arc for _, name in odd):
            choices.insert(0, ("plain", "make each link a plain arc without its lag, which may lengthen the plan"))
        raise QuestionError([Fault(lead), *faults], "links", choices)
    texts = [(_stays(name, answer), name.text if isinstance(name, Link) else name) for _, name in odd]
    if kept := [text for stays, text in texts if stays]:
        draft.note(f"Links that were read as plain arcs, without their lag or kind: {listed(kept)}.")
    if dropped := [text for stays, text in texts if not stays]:
        draft.note(f"Links that the model cannot hold were left out: {listed(dropped)}.")


def _what_is_odd(name: str) -> str:
    if not isinstance(name, Link):
        return f"The linked issue {quoted(name)} is not in the table."
    return f"{quoted(name.text)} {'has a lag' if name.implies_arc else 'lets the two tasks overlap'}."

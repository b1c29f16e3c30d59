"""Activities on arrows: `2-4` leads from event 2 to event 4, and follows every activity that ends at event 2."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from minproc.formats.limits import check_arcs
from minproc.formats.question import QuestionError
from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.cells import Row
from minproc.formats.tables.records import Record, with_repeats_numbered
from minproc.formats.tables.table import Column, TaskTable
from minproc.formats.times.values import Kind

_ARROW = re.compile(  # 1-2, (1,2), A (1-2), 2-3 (dummy)
    r"(?:[^()]{0,60}\()? ?(\d{1,6}|[A-Za-z]) ?(?:-+>?|[–—→,]) ?(\d{1,6}|[A-Za-z]) ?\)?(?: ?\([^()]{1,60}\))?"
)
_ONE_COLUMN = re.compile(r"\b(arc|arrow|edge|nodes|events|i j|ij)\b")
_END = re.compile(r"(?:node|event|vertex|task|id)s?")
_ENDS = {
    *zip(("i", "from", "source", "src", "tail", "u"), ("j", "to", "target", "dst", "head", "v"), strict=True),
    ("source", "destination"),
    ("start", "end"),
    ("start", "finish"),
    ("starting", "ending"),
    ("initial", "final"),
    ("preceding", "succeeding"),
    ("predecessor", "successor"),
    ("parent", "child"),
    ("before", "after"),
    ("1", "2"),
}


def _ends(columns: Sequence[Column]) -> list[Column]:
    """The two columns that are headed like the ends of an arc."""
    headed = {_END.sub("", column.symbol): column for column in columns if column.examples and not column.holds_clocks}
    return next(([headed[one], headed[other]] for one, other in sorted(_ENDS) if {one, other} <= headed.keys()), [])


def _arrow(row: Row, columns: Sequence[Column]) -> tuple[str, str] | None:
    cells = [str(row.cell(column.position)) for column in columns]
    if len(cells) == 2:
        return (cells[0], cells[1]) if all(cells) else None
    match = _ARROW.fullmatch(cells[0])
    return (match[1], match[2]) if match else None


def _is_network(columns: Sequence[Column]) -> bool:
    """Whether nearly every row is an arrow, some arrow follows another, and none leads back."""
    body = columns[0].body
    arrows = [arrow for row in body if (arrow := _arrow(row, columns))]
    if len(arrows) < max(2, 0.8 * len(body)) or {tail for tail, _ in arrows}.isdisjoint(head for _, head in arrows):
        return False
    sorter = TopologicalSorter[str]()
    for tail, head in arrows:
        sorter.add(head, tail)
    try:
        sorter.prepare()
    except CycleError:
        return False
    return True


def detect(table: TaskTable) -> None:
    """Takes the columns that give each row's events, if they are not its names."""
    if table.links or table.options.arrows is False or not table.is_open("events"):
        return
    ends = _ends(table.free)
    if ends and _are_events(ends, table):
        table.take("events", *ends)
    else:
        table.take("events", *[column for column in table.free if _holds_arrows(column)][:1])


def _are_events(ends: Sequence[Column], table: TaskTable) -> bool:
    lengths = table["duration"] or [one for one in table.free if one.header.role in ("duration", "likely")]
    if not lengths or (ends[0].header.role == "start" and _fit_between(lengths[0], *ends)):
        return False
    are_numbers = all(column.mostly_text(str.isdecimal) for column in ends)
    has_names = any(column.header.role == "task" for column in table.free if column not in ends)
    return (are_numbers or not has_names) and _is_network(ends)


def _holds_arrows(column: Column) -> bool:
    if column.header.role == "task" or not column.mostly_text(_ARROW.fullmatch) or column.holds(Kind.RANGE):
        return False
    is_headed = _ONE_COLUMN.search(column.header.text.casefold().replace("-", " "))
    is_pointed = column.mostly_text(lambda text: ">" in text or "→" in text)
    return bool(is_headed or is_pointed or _branches_from_one_event(column)) and _is_network([column])


def _branches_from_one_event(column: Column) -> bool:
    """Unlike hours such as 9-10 and 10-11."""
    arrows = {arrow for row in column.body if (arrow := _arrow(row, [column]))}
    tails, heads = {tail for tail, _ in arrows}, {head for _, head in arrows}
    return len(tails - heads) == 1 and len(tails) < len(arrows)


def _fit_between(length: Column, start: Column, end: Column) -> bool:
    times = ([column.size_in(row) or 0 for column in (length, start, end)] for row in length.body)
    return all(first + duration <= last for duration, first, last in times)


def list_of_arcs(table: TaskTable) -> str:
    """What to say if the table is a list of arcs, which has no place for the tasks' durations."""
    if not (ends := _ends(table.columns)):
        return ""
    return (
        f"This is a list of arcs, from {quoted(ends[0].name)} to {quoted(ends[1].name)}, so it does not say how long "
        "the tasks take. Bring a table with a row a task, or a DOT or GraphML graph whose nodes have durations. "
        "If each row is an activity on an arrow, say which column is its duration."
    )


def apply(records: list[Record], table: TaskTable) -> list[Record]:
    """Gives activities on arrows their predecessors, once the user has said that that is what they are."""
    columns, draft = table["events"] or table["task"], table.draft
    if not columns or not _are_confirmed(columns, table):
        return records
    arrows, named = [_arrow(record.row, columns) for record in records], []
    for record, arrow in zip(records, arrows, strict=True):
        if arrow is None:
            draft.fault(record.row.place, "The row does not give the two events of its arrow, like 1-2.")
        elif "task" not in table or not record.name:
            record = replace(record, name="-".join(arrow))
        named.append(record)
    rows = list(zip(with_repeats_numbered(named, draft), arrows, strict=True))
    ending = defaultdict(list)
    for record, arrow in rows:
        ending[arrow and arrow[1]].append(record.name)
    check_arcs(sum(len(ending[arrow[0]]) for arrow in arrows if arrow))
    draft.note("The rows were read as activities on arrows: each follows all that end at its first event.")
    return [replace(one, predecessors=(*one.predecessors, *ending[arrow[0]])) if arrow else one for one, arrow in rows]


def _are_confirmed(columns: Sequence[Column], table: TaskTable) -> bool:
    if table.options.arrows is not None:
        return table.options.arrows
    if table.assigned.get("events"):
        return True
    if table.links or table.has_spans or not _is_network(columns):
        return False
    tail, head = next(arrow for row in table.layout.body if (arrow := _arrow(row, columns)))
    choices = (
        (True, f"activities on arrows: {tail}-{head} comes before every activity that starts at {head}"),
        (False, "only names: the tasks have no arcs"),
    )
    cause = f"The rows look like activities on arrows, such as {tail}-{head} from event {tail} to event {head}."
    raise QuestionError(cause, "arrows", choices)

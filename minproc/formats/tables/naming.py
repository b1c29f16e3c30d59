"""Which column holds the names that arcs use, and which the names that people read."""

import re
from collections.abc import Sequence

from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.headers import LOOSE
from minproc.formats.tables.lists import Splitter
from minproc.formats.tables.shapes import days
from minproc.formats.tables.table import SAMPLED_ROWS, Column, TaskTable
from minproc.formats.tables.vocabulary import ABOUT_A_TASK, ID_HEADER, LAST_RESORT
from minproc.formats.times.values import Kind

_SUCCESSORS_OR_COUNT = ("blocks", "blocking", "children", "child")
_ID = re.compile(r"[^\W\d]{0,10}[-_ #]?\d[\d.-]*[a-z]?|[^\W\d]{1,2}")
_DESCRIPTION = re.compile(r"\b(desc|descr|description|beschreibung|bezeichnung|descripción|libellé)$")
_MAX_LABEL_CHARS = 60
_MAX_ID_COLUMNS = 3
_MAX_COMPARED = 12


def detect(table: TaskTable) -> None:
    """Takes the task and the label column, if there are any. Without a task column, rows are numbered."""
    unsure = [column for column in table.free if column.header.words in _SUCCESSORS_OR_COUNT]
    if table.is_open("task") and (column := _task_column(table, table.links or unsure)):
        table.take("task", column)
        if column.header.role not in ("task", "label"):
            table.draft.note(f"The tasks were named after {quoted(column.name)}.")
    task = table.first("task")
    if task and unsure and "successors" not in table.assigned:
        names = Splitter(task.texts)
        table.take("successors", *(one for one in unsure if one is not task and any(map(names.known_in, one.texts))))
    if table.is_open("label"):
        table.take("label", *_label_columns(table, task)[:1])


def id_columns(table: TaskTable) -> list[Column]:
    """The task column, then the other IDs by which a cell may name a task, such as Jira's number beside its key."""
    others = [one for one in (*table["label"], *table.free) if one.header.role == "task" or one.name == "#"]
    return [*table["task"], *(column for column in others if column.is_distinct)][:_MAX_ID_COLUMNS]


def _task_column(table: TaskTable, links: Sequence[Column]) -> Column | None:
    """The first of the likely columns that the arcs refer to and that repeats no name, or else any that is so."""
    lists = [text for column in links for text in column.examples]

    def flaws(column: Column) -> tuple[int, int, bool]:
        names = Splitter(column.texts)
        unknown = [text for text in lists if not names.knows_all(text)]
        return len(unknown), sum(not names.known_in(text) for text in unknown), len({*column.texts}) < len(column.body)

    free = [column for column in (*table.free, *table["outline"]) if column not in links]
    unheaded = [one for one in free if one.header.role in (None, "outline") and _may_hold_names(one)]
    unheaded = [column for column in unheaded if not column.holds(Kind.TIME, Kind.DATE, Kind.RANGE)]
    if table.is_open("date") and days.are_missing(table):
        unheaded = [column for column in unheaded if not days.may_hold_days(column)]
    best = min(_likely_names(free, unheaded)[:_MAX_COMPARED], key=flaws, default=None)
    if lists and (best is None or any(flaws(best))):
        return next((column for column in unheaded[:_MAX_COMPARED] if not any(flaws(column))), best)
    return best


def _may_hold_names(column: Column) -> bool:
    is_filled = 2 * len(column.examples) > min(len(column.body), SAMPLED_ROWS)
    return is_filled and not ABOUT_A_TASK.search(column.header.words)


def _likely_names(free: Sequence[Column], unheaded: Sequence[Column]) -> list[Column]:
    """By a sure header, then by a loose one; and if no header is sure, the first columns of words."""
    headed = sorted((one for one in free if one.header.role == "task"), key=lambda one: one.header.rank)
    sure = [one for one in headed if one.header.rank < LAST_RESORT] or [c for c in headed if c.header.rank < LOOSE]
    loose = [column for column in free if column.header.rank == LOOSE and _may_hold_names(column)]
    loose = [column for role in ("task", "label") for column in loose if column.header.role == role]
    return [*sure, *loose] if sure else [*loose, *(column for column in unheaded[:2] if not column.holds_amounts)]


def _label_columns(table: TaskTable, task: Column | None) -> list[Column]:
    if table.layout.is_ours:
        return [column for column in table.free if column.name == "label"]
    if task and not (ID_HEADER.search(task.header.words) or task.mostly_text(_ID.fullmatch)):
        return []
    free = [column for column in (*table.free, *table["outline"]) if column is not task and column.examples]
    headed = [one for one in free if one.header.role in ("task", "label") and not ID_HEADER.search(one.header.words)]
    headed.sort(key=lambda column: (column.header.rank > 1, column.header.role == "task"))
    described = [one for one in free if _is_description(one, task)]
    return [column for column in (*headed, *described) if _reads_as_label(column, task)]


def _is_description(column: Column, task: Column | None) -> bool:
    """By its header; or, in a language that is not known, by standing before the code that the arcs use."""
    is_unknown = task and task.is_unexplained and column.is_unexplained and column.position < task.position
    is_meant = _DESCRIPTION.search(column.header.words) or (is_unknown and column.is_distinct)
    return bool(is_meant) and column.mostly_text(lambda text: len(text) <= _MAX_LABEL_CHARS)


def _reads_as_label(column: Column, task: Column | None) -> bool:
    if column.holds_times:
        return False
    if column.header.role == "task" and column.header.rank <= 1:
        return True
    tells_apart = not task or 2 * len(set(column.examples)) > len(column.examples)
    return tells_apart and not ABOUT_A_TASK.search(column.header.words)

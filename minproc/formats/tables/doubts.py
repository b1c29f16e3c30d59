"""Questions about columns that would be left out and may matter. Only plain numbers and free text go unasked."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from minproc.formats.question import Answer
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables import durations
from minproc.formats.tables.headers import LOOSE, hinted_roles
from minproc.formats.tables.lists import NO_TASK, Splitter
from minproc.formats.tables.naming import id_columns
from minproc.formats.tables.shapes import days, span_columns
from minproc.formats.tables.shapes.links import stem_of
from minproc.formats.tables.table import CLOCK_ROLES, Column, TaskTable
from minproc.formats.tables.vocabulary import ABOUT_A_TASK, BOOKKEEPING, HISTORY
from minproc.formats.times.values import Kind
from minproc.model import precedence

_MEANINGS = {
    "duration": "{} is the duration",
    "release": "a task cannot start before its {}",
    "deadline": "a task must end by its {}",
    "start": "{} is when a task starts",
    "end": "{} is when a task ends",
    "date": "{} is the day of each row's times",
    "period": "a task repeats with its {}",
    "predecessors": "the tasks under {} come first, and the row's task waits for them",
    "successors": "the tasks under {} come later, and wait for the row's task",
    "parent": "the tasks under {} are headings, and their own durations do not count",
    "ignore": "leave out {}",
}
_SAYS = {
    "duration": "how long a task takes",
    "release": "when a task may start at the earliest",
    "deadline": "when a task must be done",
    "period": "how often a task repeats",
    "predecessors": "which tasks must come first",
}
_GROUP = re.compile(r"group|sprint|phase|stage|week|day|level|version|class|section|notes?")
_ORDER = re.compile(r"\b(follow(s|ing)?|prior|previous|before|next|block(s|ers?|ing)?|constraints?)\b")
_PARENT = re.compile(r"parent|\bepic\b")
_WORDS_AND_TIME = re.compile(r"[^\W\d] \d\d?(:\d\d| ?[ap]m\b| Uhr)|^after \w", re.IGNORECASE)
_MAX_ANSWERS = 5
_MAX_CODE_COLUMNS = 4


class Doubt(NamedTuple):
    cause: str
    columns: list[Column]
    roles: list[str]  # those that the columns may have


def ask(table: TaskTable) -> None:
    """Raises the first question that the roles leave open."""
    for role, tied in table.ties.items():
        answers = [_as(role, table, column) for column in tied[:_MAX_ANSWERS]]
        raise table.question(f"Each of {listed(one.name for one in tied)} could be the {role} column.", answers)
    if not (table.has_durations or table.has_spans):
        durations.ask(table)
    _ask_about_people(table)
    _ask_about_row_numbers(table)
    free = [column for column in table.free if column.examples and not BOOKKEEPING.search(column.header.words)]
    if "predecessors" in table or "predecessors" not in table.assigned:
        _ask_about_names(table, free)
    if not table.is_reviewed:
        _ask_about_times(table, free)
    _ask_about_remarks(table)


def _as(role: str, table: TaskTable, *columns: Column) -> Answer:
    label = _MEANINGS[role].format(" and ".join(quoted(column.name) for column in columns[:_MAX_ANSWERS]))
    is_time_of_day = role in _roles_with_dates_only(table) and columns[0].holds(Kind.TIME)
    kept = table[role] if role in ("predecessors", "successors") or is_time_of_day else []
    return table.answer(label, **{role: [*kept, *columns]})


def _ask_about_remarks(table: TaskTable) -> None:
    """Words around a time or a task's name, in a typed list or in a column without a header."""
    layout = table.layout
    for column in table.free:
        rows = layout.unclear if column is table.columns[-1] else ()
        if not layout.header and not table.is_reviewed and column.holds(Kind.TEXT):
            rows = [row for row in layout.body if _WORDS_AND_TIME.search(row.cell(column.position))]
        if rows:
            more = listed(row.cell(column.position) for row in rows[1:])
            cause = f"Does {quoted(rows[0].cell(column.position))} in {rows[0].place} say when the task may run?"
            cause += f" And {more}, from {rows[1].place} on?" if more else ""
            cause += " If so, write each line like this, without commas: Iron 1h from 10am by 3pm after Wash."
            raise table.question(cause, [table.answer("no: leave the remarks out", ignore=[column])])


def _ask_about_people(table: TaskTable) -> None:
    """`Completed by` may say who, not when."""
    for column in table["deadline"] if "deadline" not in table.assigned else ():
        if column.header.words.endswith(" by") and column.examples and not re.search(r"\d", "".join(column.examples)):
            del table.roles["deadline"]
            cause = f"{quoted(column.name)} holds no times, so it cannot say when a task must be done. Leave it out?"
            raise table.question(cause, [_as("ignore", table, column)])


def _ask_about_row_numbers(table: TaskTable) -> None:
    """Cells copied from MS Project come without the row numbers that their arcs use."""
    lists = [text for column in table.links for text in column.examples]
    if not lists or "task" in table.assigned or table.layout.is_ours:
        return
    names = Splitter(text for column in table["task"] for text in column.texts)
    numbers = Splitter(map(str, range(1, len(table.layout.body) + 1)))
    if all(map(numbers.knows_all, lists)) and any(map(numbers.known_in, lists)) and not any(map(names.known_in, lists)):
        labels = table["label"] or table["task"]
        answer = table.answer("they are row numbers: the first task is 1", task=[], label=labels)
        cause = f"{quoted(table.links[0].name)} lists numbers such as {quoted(lists[0])}, but no column holds them."
        raise table.question(f"{cause} If they do not count the rows from 1, add a column of IDs.", [answer])


def _ask_about_names(table: TaskTable, free: Sequence[Column]) -> None:
    naming = _columns_naming_tasks(table, free)
    parents = [column for column in naming if _PARENT.search(column.header.words) and table.is_open("parent")]
    arcs = [column for column, may_be_arcs in naming.items() if may_be_arcs]
    if not (parents or arcs):
        return
    column = (parents or arcs)[0]
    alike = [other for other in naming if stem_of(other) == stem_of(column)]
    answers = [_as("parent", table, *parents)] if parents else []
    answers += [_as(role, table, *alike) for role in ("predecessors", "successors") if column in arcs]
    answers.append(_as("ignore", table, *(parents or alike)))
    example = next((text for text in column.examples if text.casefold() not in NO_TASK), "0")
    asked = "Are they headings?" if parents else "Do they come before the row's task, or after it?"
    raise table.question(f"{quoted(column.name)} names tasks, such as {quoted(example)}. {asked}", answers)


def _columns_naming_tasks(table: TaskTable, free: Sequence[Column]) -> dict[Column, bool]:
    """Those that name tasks by any column that tells the rows apart, each with whether it could add arcs."""
    codes = [one for one in (*table["label"], *free) if one.is_distinct and not one.holds_clocks]
    codes = [one for one in codes if not one.holds_amounts or (one.position == 0 and one.is_unexplained)]
    naming: dict[Column, bool] = {}
    for ids in dict.fromkeys([*id_columns(table), *codes[:_MAX_CODE_COLUMNS]]):
        names, is_task = Splitter(ids.texts), ids in table["task"]
        for column in free:
            if column in naming or column is ids or not _lists_other_tasks(column, ids, names):
                continue
            if table.has_arcs:  # then small numbers are too often something else
                naming[column] = is_task and not column.holds_amounts and _adds_arcs(column, table, names)
            else:
                naming[column] = is_task or "task" not in table.assigned
    return naming


def _lists_other_tasks(column: Column, ids: Column, names: Splitter) -> bool:
    """Whether its cells name tasks, and could be arcs: a rank from 1 to n names tasks too, but in a circle."""
    words = column.header.words
    is_descriptive = len(words.split()) < 3 and (ABOUT_A_TASK.search(words) or _GROUP.fullmatch(words))
    if is_descriptive or not any(map(names.known_in, column.examples)):
        return False
    is_telling = _ORDER.search(words) or "predecessors" in hinted_roles(column.header)
    if not is_telling and not column.mostly_text(names.knows_all):
        return False
    if column.holds_amounts and (column.header.unit or not all(map(names.knows_all, column.examples))):
        return False
    if column.is_complete and all(map(str.isdecimal, column.examples)) and not is_telling:
        return False  # plain numbers: 0 for no task is believed only under a telling header
    position = {name: index for index, name in enumerate(ids.texts)}
    before = tuple(tuple({position[name] for name in names.known_in(text)}) for text in column.texts)
    return len(precedence.topological_order(before, precedence.reverse(before))) == len(before)


def _adds_arcs(column: Column, table: TaskTable, names: Splitter) -> bool:
    def pairs(one: Column) -> set[frozenset[str]]:
        listing = zip(table["task"][0].texts, one.texts, strict=True)
        return {frozenset((name, other)) for name, text in listing for other in names.known_in(text)}

    return not pairs(column) <= set().union(*map(pairs, table.links))


def _ask_about_times(table: TaskTable, free: Sequence[Column]) -> None:
    bounds = _missing_bounds(table)
    doubts = list(_hours_and_minutes(free, bounds))
    for column in free:
        if "start" not in table or not HISTORY.search(column.header.words):
            found = (rule(column, table, bounds) for rule in _RULES)
            doubts += islice(filter(None, found), 1)
    if not doubts:
        return
    (cause, columns, roles), rest = doubts[0], [column for doubt in doubts[1:] for column in doubt.columns]
    answers = [_as(role, table, *columns) for role in roles]
    answers += span_columns.spans_of_the_duration(table, columns[0])
    answers.append(_as("ignore", table, *columns))
    if rest:
        label = f"leave out all of {listed(column.name for column in (*columns, *rest))}"
        answers.append(table.answer(label, ignore=[*columns, *rest]))
    raise table.question(cause, answers)


def _missing_bounds(table: TaskTable) -> list[str]:
    """Which of release and deadline the table lacks. A start and an end stand for them, unless they are only a plan."""
    if "start" not in table or table.options.times == "plan":
        return [role for role in ("release", "deadline") if role not in table]
    return [] if table.has_spans or "deadline" in table else ["deadline"]


def _may_be(column: Column, roles: list[str]) -> Doubt:
    cause = f"Does {quoted(column.name)} say {', or '.join(_SAYS[role] for role in roles)}?"
    return Doubt(cause, [column], [*roles, "successors"] if "predecessors" in roles else roles)


def _hours_and_minutes(free: Sequence[Column], bounds: list[str]) -> Iterator[Doubt]:
    def are_below(limit: int, column: Column) -> bool:
        return all(text.isdecimal() and len(text) < 3 and int(text) < limit for text in column.examples)

    for hours, minutes in pairwise(free if bounds else ()):
        if (hours.header.unit, minutes.header.unit) == ("h", "min") and are_below(25, hours) and are_below(60, minutes):
            cause = f"Are {quoted(hours.name)} and {quoted(minutes.name)} together a time of day?"
            yield Doubt(cause, [hours, minutes], bounds)


def _a_day(column: Column, table: TaskTable, _: list[str]) -> Doubt | None:
    if len(set(column.examples)) < 2 or not days.are_missing(table):
        return None
    if table.is_open("date") and days.may_hold_days(column):
        return Doubt(f"{quoted(column.name)} holds several days, and the times have no dates.", [column], ["date"])
    is_dated = any(one.holds(Kind.DATE) for one in table["date"])
    if table.has_spans and not is_dated and column.symbol in ("week", "month", "year"):
        cause = f"The times have no dates, so those of each {quoted(column.name)} would fall together."
        return Doubt(cause, [column], [])
    return None


def _roles_with_dates_only(table: TaskTable) -> list[str]:
    alone = [role for role in CLOCK_ROLES if len(table[role]) == 1]
    return [role for role in alone if table[role][0].mostly(lambda cell: cell.is_whole_day)]


def _a_time_of_day(column: Column, table: TaskTable, _: list[str]) -> Doubt | None:
    if column.is_unexplained and column.holds(Kind.TIME) and (roles := _roles_with_dates_only(table)):
        return Doubt(f"Does {quoted(column.name)} give the time of day for the dates?", [column], roles)
    return None


def _more_spans(column: Column, table: TaskTable, _: list[str]) -> Doubt | None:
    if not table.has_spans:
        if column.holds(Kind.RANGE) and column.is_unexplained and table.is_open("start"):
            return Doubt(f"Does {quoted(column.name)} say when a task starts and ends?", [column], ["start"])
        return None
    is_headed_alike = table.layout.header and stem_of(column) == stem_of(table["start"][0])
    if column.holds(Kind.RANGE) or is_headed_alike:
        cause = f"{quoted(column.name)} holds more times, but a row is one task. Give each its own row."
        return Doubt(cause, [column], [])
    return None


def _a_hint(column: Column, table: TaskTable, bounds: list[str]) -> Doubt | None:
    roles = [role for role in hinted_roles(column.header) if role in (*bounds, "predecessors") and table.is_open(role)]
    return _may_be(column, roles) if roles else None


def _clock_times(column: Column, table: TaskTable, bounds: list[str]) -> Doubt | None:
    if not bounds or not column.holds_clocks or hinted_roles(column.header) or not all(map(table.is_open, bounds)):
        return None
    if len(bounds) == 1 and column.header.role == "date" and column.header.rank < LOOSE:
        return None  # the one day of the other times
    doubt = _may_be(column, bounds)
    if "start" not in table:
        return doubt._replace(roles=[*bounds, "start"]) if "release" in bounds else doubt
    return doubt if table.has_spans else doubt._replace(roles=[*bounds, "end"])


def _lengths(column: Column, table: TaskTable, bounds: list[str]) -> Doubt | None:
    if not column.is_unexplained or not column.holds(Kind.LENGTH, Kind.TIME):
        return None
    duration = table.first("duration")
    if duration is None:
        roles = ["duration"] if table.has_spans and span_columns.leaves_room(table, column) else []
    elif column.holds(Kind.TIME):
        return None
    else:
        roles = ["duration"] if duration.header.rank == LOOSE and "duration" not in table.assigned else []
        if duration.share_within(column) > 0.5 and not table.has_spans:
            roles += filter(table.is_open, ["deadline", "period"])
        roles += filter(table.is_open, {"release"}.intersection(bounds))
    return _may_be(column, roles) if roles else None


# What a column without a role may be. Of those that have a doubt about it, the first counts.
_RULES = (_a_day, _more_spans, _a_hint, _clock_times, _a_time_of_day, _lengths)

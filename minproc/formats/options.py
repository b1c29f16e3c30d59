"""What a reader is told, and what it hands back."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from minproc.model import InputError, Instance

COLUMNS = ("task", "duration", "release", "deadline", "predecessors")  # those that minproc writes
ROLES = {
    "task": "the name or ID that arcs use",
    "label": "the name that people read",
    "duration": "how long the task takes",
    "release": "the task cannot start before this",
    "deadline": "the task must end by this",
    "predecessors": "tasks that come first",
    "successors": "tasks that come later",
    "start": "when the task starts",
    "end": "when the task ends",
    "date": "the day of the row's times",
    "period": "the task repeats this often",
    "outline": "outline level or WBS number",
    "parent": "the heading that the task stands under",
    "events": "the two ends of an activity's arrow",
    "optimistic": "the lowest of three estimates",
    "likely": "the middle of three estimates",
    "pessimistic": "the highest of three estimates",
    "ignore": "left out",
}
SHARED_ROLES = ("predecessors", "successors", "parent", "ignore")  # any number of columns may have these
ANSWERS = {
    "times": ("fixed", "window", "plan"),
    "periods": ("first", "cycle"),
    "estimate": ("likely", "mean", "optimistic", "pessimistic"),
    "links": ("plain", "drop"),
}
_MAXIMUM = {"day_hours": 24, "week_days": 7}

Assigned = Mapping[str, str | int | None]


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file may leave open. Whatever is None is worked out, or asked for.

    A value that its field cannot take raises `InputError`.
    """

    format: str | None = None  # one of `READ_FORMATS`
    encoding: str | None = None
    # One of `ROLES` to the file's header or position from 1, or several joined by "+". None or "": there is none.
    columns: Assigned | None = None
    unit: str | None = None  # of the numbers that the file gives no unit for
    day_first: bool | None = None
    decimal: str | None = None  # "." or ","
    sheet: str | int | None = None  # a name, or a position from 1
    start: str | None = None  # the clock time at which work can begin
    times: str | None = None  # what start and end columns are; this and the next three take one of `ANSWERS`
    periods: str | None = None  # which jobs of periodic tasks
    estimate: str | None = None  # which of three estimates
    links: str | None = None  # what becomes of links that are no plain arcs
    arrows: bool | None = None  # whether 1-2 is an activity from event 1 to event 2
    inclusive: bool | None = None  # whether an end date includes its day
    skip_blank: bool | None = None  # whether rows without a duration are left out
    day_hours: float | None = None
    week_days: float | None = None
    skip_rows: int | None = None  # how many rows at the top hold no task
    all_day: bool | None = None  # whether a calendar's events that last all day are tasks

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark is '.' or ',', not '{self.decimal}'.")
        for column in self.columns or ():
            if column not in ROLES:
                raise InputError(f"'{column}' is none of the columns {', '.join(ROLES)}.")
        for option, answers in ANSWERS.items():
            if getattr(self, option) not in (None, *answers):
                raise InputError(f"'{option}' is one of {', '.join(answers)}, not '{getattr(self, option)}'.")
        for option, maximum in _MAXIMUM.items():
            value = getattr(self, option)
            if value is not None and not (isinstance(value, int | float) and 0 < value <= maximum):
                raise InputError(f"'{option}' is a number above 0 and at most {maximum}, not '{value}'.")
        if self.skip_rows is not None and not (isinstance(self.skip_rows, int) and self.skip_rows >= 0):
            raise InputError(f"'skip_rows' is a whole number, not '{self.skip_rows}'.")

    def answered(self, **answers: Any) -> "ReadOptions":
        """These options with `answers`, whose `columns` add to those that are assigned already.

        >>> ReadOptions(columns={"task": 1, "ignore": "A"}).answered(unit="h", columns={"ignore": "B"}).columns
        {'task': 1, 'ignore': 'A+B'}
        """
        if "columns" in answers:
            before, added = self.columns or {}, answers["columns"]
            answers["columns"] = {**before, **added}
            if before.get("ignore") and added.get("ignore"):
                answers["columns"]["ignore"] = f"{before['ignore']}+{added['ignore']}"
        return replace(self, **answers)


class Preview(NamedTuple):
    """The top of a table, and the role that each column was given."""

    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    roles: tuple[str, ...]  # "ignore" for a column that was left out; "" for one that holds nothing


@dataclass(frozen=True)
class Reading:
    """An instance, and how its file was understood."""

    instance: Instance
    format: str  # a name for people
    notes: tuple[str, ...] = ()  # what was left out or assumed
    columns: Mapping[str, str] = field(default_factory=dict)  # of a table: each role to the header used
    headers: tuple[str, ...] = ()  # of a table: all of them, made distinct
    preview: Preview | None = None
    assumed: Mapping[str, Any] = field(default_factory=dict)  # `ReadOptions` values that were taken without asking
    caveats: tuple[str, ...] = ()  # those of the notes that must stand beside any answer

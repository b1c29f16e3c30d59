"""Three estimates in place of a duration, as in PERT."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from minproc.formats.draft import Draft
from minproc.formats.question import QuestionError
from minproc.formats.syntax.numbers import Exact, decimals_needed
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.headers import LOOSE
from minproc.formats.tables.records import Record
from minproc.formats.tables.table import Column, TaskTable
from minproc.formats.times.values import EMPTY, parse_cell

THREE = ("optimistic", "likely", "pessimistic")
SYMBOLS = (("o", "m", "p"), ("a", "m", "b"), ("to", "tm", "tp"), ("o", "ml", "p"), ("min", "mode", "max"))
_IS_ESTIMATED = re.compile(r"time|duration|estimate|optimist")
_IN_ONE_CELL = re.compile(r"\(?{0}{1}{0}{1}{0}\)?".format(r"((?:0|[1-9]\d{0,2})(?:\.\d+)?)", r"(?:, | ?[-–/;] ?)"))
_CHOICES = (
    ("likely", "the most likely times"),
    ("mean", "the PERT means, (optimistic + 4 × most likely + pessimistic) / 6"),
    ("optimistic", "the optimistic times"),
    ("pessimistic", "the pessimistic times"),
)


def detect(table: TaskTable) -> None:
    """Takes the estimates, unless another column holds the duration that was worked out from them."""
    if not table.is_open("duration"):
        return
    free = [column for column in table.free if column.examples]
    if column := next(filter(_holds_all_three, free), None):
        table.roles |= {role: [column] for role in THREE}
        return
    found = _by_header(table, free)
    three = [column for column in found if column]
    others = [one for one in free if one.header.role == "duration" and one not in three and one.holds_amounts]
    if others and not table.options.estimate and "likely" not in table:
        table.take("ignore", *(column for column in three if column in free and all(found)))
    elif all(found):
        table.roles |= {role: [column] for role, column in zip(THREE, three, strict=True)}
    elif found[1]:
        table.roles.pop("likely", None)
        table.take("duration", found[1])


def _holds_all_three(column: Column) -> bool:
    is_meant = _IS_ESTIMATED.search(column.header.words)
    return bool(is_meant) and column.mostly_text(_IN_ONE_CELL.fullmatch) and not column.holds_clocks


def _by_header(table: TaskTable, free: Sequence[Column]) -> Sequence[Column | None]:
    """The columns of the three estimates, as far as there are any."""
    low, likely, high = (table.first(role) or next((c for c in free if c.header.role == role), None) for role in THREE)
    by_symbol = {column.symbol: column for column in free}
    if not (low and likely and high) and (lettered := _by_symbols(by_symbol)):
        return lettered
    if low and high and not likely and high.position - low.position == 2:  # "Normal time", "Expected"
        return low, _middle(table.columns[low.position + 1], free), high
    if likely and not (low or high):
        return by_symbol.get("min", by_symbol.get("minimum")), likely, by_symbol.get("max", by_symbol.get("maximum"))
    return low, likely, high


def _middle(column: Column, free: Sequence[Column]) -> Column | None:
    is_the_duration = column.header.role == "duration" and column.header.rank < LOOSE
    return column if column in free and column.holds_amounts and not is_the_duration else None


def _by_symbols(by_symbol: Mapping[str, Column]) -> list[Column]:
    for symbols in SYMBOLS:
        lettered = [by_symbol[symbol] for symbol in symbols if symbol in by_symbol]
        if len(lettered) == 3 and all(one.share_within(other) > 0.5 for one, other in pairwise(lettered)):
            return lettered
    return []


def apply(records: list[Record], table: TaskTable) -> list[Record]:
    """Makes the chosen estimate the duration. For their mean, all three stay until they are on one scale."""
    estimate, without = table.options.estimate, dict.fromkeys(THREE, EMPTY)
    if "likely" not in table or "duration" in table.headers:
        return [record.with_cells(**without) for record in records] if any(map(table.first, THREE)) else records
    if not estimate:
        headers = listed(dict.fromkeys(column.name for role in THREE for column in table[role]))
        cause = f"There are three estimates under {headers}. Which are the durations?"
        raise QuestionError(cause, "estimate", _CHOICES)
    table.draft.note(f"The durations are {dict(_CHOICES)[estimate]}.")
    if table["likely"] == table["optimistic"]:
        records = [_with_cell_split(record) for record in records]
    if estimate != "mean":
        table.headers["duration"] = table.headers.get(estimate, table.headers["likely"])
        return [record.with_cells(**without, duration=record[estimate]) for record in records]
    for record in records:
        if not record.is_blank and (missing := [role for role in THREE if role not in record.cells]):
            table.draft.fault(record.row.place, f"Task {quoted(record.name)} has no {missing[0]} estimate.")
    return records


def _with_cell_split(record: Record) -> Record:
    parts = _IN_ONE_CELL.fullmatch(record["likely"].text)
    return record.with_cells(**dict(zip(THREE, map(parse_cell, parts.groups()), strict=True))) if parts else record


def mean(times: Mapping[str, Exact], draft: Draft) -> Exact:
    low, likely, high = three = [times.get(role, times["likely"]) for role in THREE]
    exact = Fraction(low + 4 * likely + high, 6)
    if decimals_needed(exact) is not None:
        return exact
    draft.note("Means that are no exact decimals were rounded, to two more places than their estimates have.")
    return round(exact, 2 + max(decimals_needed(time) or 0 for time in three))

"""Rows that sum up a table instead of holding a task. Both the name and the arithmetic must say so."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from minproc.formats.syntax.quoting import listed
from minproc.formats.tables.cells import Row
from minproc.formats.tables.lists import Splitter
from minproc.formats.tables.table import TaskTable
from minproc.formats.times.amounts import rough_size
from minproc.formats.times.cell_reader import shown_mark
from minproc.formats.times.units import SECONDS_IN, unit_named
from minproc.formats.times.values import Cell, Kind

_SPELLINGS = {
    "sum": "total totals subtotal subtotals sum summe gesamt gesamtsumme insgesamt zwischensumme somme suma totale "
    "totaal razem toplam итого всего разом 合计 总计 合計 합계",
    "mean": "average avg mean durchschnitt mittelwert moyenne promedio",
    "min": "min minimum shortest",
    "max": "max maximum longest",
    "count": "count anzahl",
}
_STATISTICS = {word: statistic for statistic, words in _SPELLINGS.items() for word in words.split()}
_FILLER = re.compile(r"grand|sub|sous|running|overall|général|of|in|all|per|(time|duration|task|job)s?|work|effort")
_WORDS = re.compile(r"[^\W_]+")
_LAST_DECIMALS = re.compile(r"[.,](\d+)\D*$")
_MAX_NAME_CHARS = 80
_BLANK = ("", "-", "--", "–", "—")


class Claim(NamedTuple):
    """What a row's name says that it is."""

    statistic: str = ""
    is_sure: bool = False  # whether the name says nothing else, as "Total recall" does


class _Group:
    """Some rows' times, tallied by role as they come, so that many summary rows cost no more than one."""

    def __init__(self, mark: str | None) -> None:
        self._mark = mark
        self._tallies: dict[str, dict[str, float]] = {}

    def add(self, cells: Mapping[str, Cell]) -> None:
        for role, cell in cells.items():
            if cell.amount is not None:
                size = rough_size(cell.amount, self._mark)
                tally = self._tallies.setdefault(role, {"count": 0, "sum": 0, "min": size, "max": size})
                tally["count"] += 1
                tally["sum"] += size
                tally["min"], tally["max"] = min(tally["min"], size), max(tally["max"], size)

    def gives(self, statistic: str, cells: Mapping[str, Cell]) -> bool:
        if list(cells) == ["duration"] and cells["duration"].amount is None:
            return statistic == "sum"  # a formula without a value, say: it could not be a task anyway
        return all(self._gives(statistic, role, cell) for role, cell in cells.items())

    def _gives(self, statistic: str, role: str, cell: Cell) -> bool:
        if cell.amount is None or role not in self._tallies:
            return False
        size, tally = rough_size(cell.amount, self._mark), self._tallies[role]
        if statistic == "mean":
            return abs(tally["sum"] / tally["count"] - size) <= _rounding(cell) * 1.000001
        return math.isclose(tally[statistic], size, rel_tol=1e-11)


def claim_of(name: str) -> Claim:
    words = _WORDS.findall(name.casefold()) if len(name) <= _MAX_NAME_CHARS else []
    named = [word for word in words if word in _STATISTICS]
    if not named:
        return Claim()
    statistic = _STATISTICS[named[0]]
    is_bare = all(word in named or unit_named(word) or _FILLER.fullmatch(word) for word in words)
    if is_bare or (statistic == "sum" and (words[-1] == "total" or named[0] in ("subtotal", "zwischensumme"))):
        return Claim(statistic, True)
    return Claim(statistic if statistic in ("sum", "mean") else "")


def task_mark(name: str, names: Collection[str]) -> str:
    """What to write for "no predecessors", so that a task called `name` is never taken for a summary."""
    if not claim_of(name).statistic:
        return ""
    return "none" if all(other.casefold().strip() != "none" for other in names) else "[]"


def without_summaries(table: TaskTable) -> list[Row]:
    """The rows that are tasks."""
    body, claims, times = table.layout.body, _claims(table), _times(table)
    mark = shown_mark([cell for cells in times for cell in cells.values()])
    whole, above, section = _Group(mark), _Group(mark), _Group(mark)
    for claim, cells in zip(claims, times, strict=True):
        whole.add({} if claim.is_sure else cells)
    tasks, dropped, doubted = list[Row](), list[Row](), list[Row]()
    for row, (statistic, is_sure), cells in zip(body, claims, times, strict=True):
        if is_sure and any(group.gives(statistic, cells) for group in (section, above, whole)):
            dropped.append(row)
            continue
        is_last_of_many = row is body[-1] and len(tasks) > 3 and not table.has_arcs and not table.layout.is_ours
        if statistic or (is_last_of_many and "duration" in cells and above.gives("sum", cells)):  # in any language
            doubted.append(row)
        if dropped and (not tasks or tasks[-1].number < dropped[-1].number):
            section = _Group(mark)
        section.add(cells)
        above.add(cells)
        tasks.append(row)
    if shown := listed(" ".join(row.filled) for row in dropped):
        advice = "If one is a task, rename it or write none as its predecessors."
        table.draft.note(f"Rows that sum up the others were left out: {shown}. {advice}")
    if shown := listed(" ".join(row.filled) for row in doubted):
        table.draft.caveat(f"Rows that may be summaries were read as tasks: {shown}. Delete any that is no task.")
    return tasks


def _times(table: TaskTable) -> list[dict[str, Cell]]:
    stand_ins = {"duration": "likely", "release": "start", "deadline": "end"}
    columns = {role: one for role, other in stand_ins.items() if (one := table.first(role) or table.first(other))}
    return [
        {role: cell for role, column in columns.items() if (cell := column.cell(row)).kind is not Kind.EMPTY}
        for row in table.layout.body
    ]


def _claims(table: TaskTable) -> list[Claim]:
    """Each row's. One that has arcs is a task, whatever its name."""
    body, task = table.layout.body, table.first("task") or table.first("label")
    names = task.texts if task else [""] * len(body)
    claims = [claim_of(name or row.filled[0]) for name, row in zip(names, body, strict=True)]
    if not any(claim.statistic for claim in claims):
        return claims
    splitter = Splitter(names)
    linked = {name for column in table.links for text in set(column.texts) for name in splitter.known_in(text)}
    for index, row in enumerate(body):
        if names[index] in linked or any(row.cell(column.position) not in _BLANK for column in table.links):
            claims[index] = Claim()
    return _without_lone_names(claims)


def _without_lone_names(claims: Sequence[Claim]) -> list[Claim]:
    """Alone among the tasks, Max is a person."""
    last_task = max((index for index, claim in enumerate(claims) if not claim.is_sure), default=0)
    padded = [Claim(), *claims, Claim()]
    return [
        claim._replace(is_sure=bool(padded[index].statistic or padded[index + 2].statistic))
        if claim.statistic in ("min", "max", "count") and index < last_task
        else claim
        for index, claim in enumerate(claims)
    ]


def _rounding(cell: Cell) -> float:
    """How far the mean that `cell` shows may be from the true one."""
    if ":" in cell.text:
        return 30 if cell.text.count(":") == 1 else 0.5
    decimals, unit = _LAST_DECIMALS.search(cell.text), cell.terms[-1].unit if cell.terms else None
    return float(SECONDS_IN.get(unit or "", 1)) * 0.5 * 0.1 ** min(9, len(decimals[1]) if decimals else 0)

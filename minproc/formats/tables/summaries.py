"""Rows that sum up a table instead of holding a task. Both the name and the arithmetic must say so."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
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


@dataclass
class _Tally:
    """Some rows' times under one role, tallied as they come, so that many summary rows cost no more than one."""

    count: int = 0
    total: float = 0
    smallest: float = math.inf
    largest: float = -math.inf

    def add(self, value: float) -> None:
        self.count, self.total = self.count + 1, self.total + value
        self.smallest, self.largest = min(self.smallest, value), max(self.largest, value)

    def gives(self, statistic: str, value: float, rounding: float) -> bool:
        if statistic == "mean":
            return bool(self.count) and abs(self.total / self.count - value) <= rounding * 1.000001
        wanted = {"sum": self.total, "min": self.smallest, "max": self.largest, "count": self.count}[statistic]
        return bool(self.count) and math.isclose(wanted, value, rel_tol=1e-11)


class _Group:
    def __init__(self, mark: str | None) -> None:
        self._mark, self._tallies = mark, defaultdict[str, _Tally](_Tally)

    def add(self, cells: Mapping[str, Cell]) -> None:
        for role, cell in cells.items():
            if cell.amount is not None:
                self._tallies[role].add(rough_size(cell.amount, self._mark))

    def gives(self, statistic: str, cells: Mapping[str, Cell]) -> bool:
        if list(cells) == ["duration"] and cells["duration"].amount is None:
            return statistic == "sum"  # a formula without a value, say: it could not be a task anyway
        return all(
            cell.amount is not None
            and self._tallies[role].gives(statistic, rough_size(cell.amount, self._mark), _rounding(cell))
            for role, cell in cells.items()
        )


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
    _tell(dropped, doubted, table)
    return tasks


def _tell(dropped: Sequence[Row], doubted: Sequence[Row], table: TaskTable) -> None:
    if shown := listed(" ".join(row.filled) for row in dropped):
        advice = "If one is a task, rename it or write none as its predecessors."
        table.draft.note(f"Rows that sum up the others were left out: {shown}. {advice}")
    if shown := listed(" ".join(row.filled) for row in doubted):
        table.draft.caveat(f"Rows that may be summaries were read as tasks: {shown}. Delete any that is no task.")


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

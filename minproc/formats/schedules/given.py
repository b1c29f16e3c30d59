"""A schedule as it was handed in. Nothing here has been checked."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from minproc.formats.tables.cells import clean
from minproc.model import Instance
from minproc.model.bidi import without_isolates

WHOLE = re.compile(r"(\d+)\.0+")  # as pandas saves a column of numbers with gaps


class Booking(NamedTuple):
    """One row. Times are ticks, and may fall between two."""

    place: str
    name: str  # as written
    tasks: tuple[int, ...]  # those that it may mean: one, if all is well
    processor: str  # empty for none
    start: Fraction | None
    end: Fraction | None = None
    clocks: tuple[Fraction | None, Fraction | None] = (None, None)  # the two again, where clock times stand beside


class Claims(NamedTuple):
    """What a saved answer or a download says beside its rows. Times are ticks."""

    processors: int
    horizon: Fraction | None
    makespan: Fraction | None
    by_makespan: bool = False  # the bound is on the time, not on the processors
    nondelay: bool = False  # the bound speaks only of schedules that never wait
    bound: Fraction | None = None
    optimal: bool = False
    proof: object = None


class Given(NamedTuple):
    bookings: tuple[Booking, ...]
    claims: Claims | None = None
    notes: tuple[str, ...] = ()  # what was left out or assumed


def folded(text: str) -> str:
    """What two spellings of one name have in common."""
    text = without_isolates(text)  # it may be copied from a page
    return " ".join(unicodedata.normalize("NFKC", clean(text)).casefold().split()).removesuffix(".")


def _positions(names: Iterable[str]) -> dict[str, list[int]]:
    positions: dict[str, list[int]] = {}
    for task, name in enumerate(names):
        positions.setdefault(name, []).append(task)
    return positions


class TaskFinder:
    """Finds tasks by name or else by label; letter case and spacing count only where they tell two apart."""

    def __init__(self, instance: Instance) -> None:
        own_labels, numbered = [task.label for task in instance.tasks], [f"#{name}" for name in instance.names]
        spellings = instance.names, instance.labels, own_labels, numbered
        self._exact = [_positions(names) for names in spellings]
        self._folded = [_positions(map(folded, names)) for names in spellings]

    def find(self, text: str) -> tuple[int, ...]:
        for tables, key in ((self._exact, text), (self._folded, folded(text))):
            for table in tables:
                if key and key in table:
                    return tuple(table[key])
        return self.find(whole[1]) if (whole := WHOLE.fullmatch(text)) else ()

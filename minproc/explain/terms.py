"""The user's own names, times and word for a processor."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from minproc.algorithms.heuristics import HEURISTICS
from minproc.model import Instance
from minproc.model.bidi import isolated

ALGORITHM_NAMES = {
    **{name: heuristic.title for name, heuristic in HEURISTICS.items()},
    "bb": "BB/IIT",
    "best": "Best",
    "best-nondelay": "Best nondelay",
}
_PER_HOUR = {"ms": (3_600_000, 1), "s": (3_600, 1), "min": (60, 10)}  # and from how many hours on to say so
_IRREGULAR = {"people": "person", "staff": "staff member", "buses": "bus", "crew": "crew member"}


@dataclass(frozen=True)
class Words:
    """What a processor is called, and the time unit for an instance that names none."""

    many: str = "processors"
    one: str = ""  # guessed from `many` if left empty
    unit: str = ""

    def __post_init__(self) -> None:
        many = " ".join(self.many.split()) or "processors"
        object.__setattr__(self, "many", many)
        object.__setattr__(self, "one", " ".join(self.one.split()) or _singular(many))
        object.__setattr__(self, "unit", " ".join(self.unit.split()))

    def count(self, processors: int) -> str:
        return f"{processors:,} {isolated(self.one if processors == 1 else self.many)}"

    def fill(self, template: str) -> str:
        """Put these words in place of {one}, {One} and {many}."""
        return template.format(one=self.one, One=capital(self.one), many=self.many)


@dataclass(frozen=True)
class Terms:
    """Speaks of one instance."""

    instance: Instance
    words: Words = field(default_factory=Words)

    @property
    def one(self) -> str:
        return self.words.one

    @property
    def many(self) -> str:
        return self.words.many

    @property
    def unit(self) -> str:
        return self.instance.scale.unit or self.words.unit

    def count(self, processors: int) -> str:
        return self.words.count(processors)

    def processor(self, index: int) -> str:
        return f"P{index + 1}" if self.one == "processor" else f"{isolated(capital(self.one))} {index + 1}"

    def task(self, index: int) -> str:
        name = self.instance.labels[index]
        return f"#{name}" if name.isdigit() else name  # a bare number would read as a time

    def tasks(self, indices: Sequence[int], most: int = 4) -> str:
        names = [self.task(index) for index in indices[:most]]
        return listed(names if len(indices) <= most else [*names, f"{len(indices) - most:,} more"])

    def at(self, ticks: int) -> str:
        """A point in time."""
        return self.instance.scale.moment(ticks) if self.instance.scale.origin else self.span(ticks)

    def span(self, ticks: int) -> str:
        """A length of time."""
        number, unit = self.instance.scale.text(ticks), self.unit
        if number == "1" and re.fullmatch(r"\w{3,}s", unit):
            unit = unit[:-1]
        return f"{number} {isolated(unit)}" if unit else number

    def amount(self, ticks: int, in_hours: bool = True) -> str:
        """A length of time that "of work" or the like can follow; a long one also in hours.

        The second of two that are compared goes without `in_hours`, or rounding would make them look equal.
        """
        number = self.span(ticks)
        if not self.unit:
            return f"{number} unit{'' if number == '1' else 's'}"
        per_hour, worth_it = _PER_HOUR.get(self.unit, (1, float("inf")))
        hours = self.instance.scale.number(ticks) / per_hour
        return f"{number} (about {hours:,.{int(hours < 10)}f} h)" if in_hours and hours >= worth_it else number


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def is_or_are(count: int) -> str:
    return "is" if count == 1 else "are"


def listed(items: Sequence[str]) -> str:
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _singular(plural: str) -> str:
    if plural.lower() in _IRREGULAR:
        return _IRREGULAR[plural.lower()]
    for ending, replacement in ((r"(?<=\w\w)ies$", "y"), (r"(?<=ch|sh|ss|\wx)es$", ""), (r"(?<=[^s])s$", "")):
        if re.search(ending, plural):
            return re.sub(ending, replacement, plural)
    return plural

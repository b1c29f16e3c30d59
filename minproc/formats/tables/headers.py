"""What a column's header says: which role it has, and in what unit."""

import re
from functools import lru_cache
from typing import NamedTuple

from minproc.formats.tables.vocabulary import HINTS, NAMES, NOT_THE_DURATION, OTHER_NAMES, PATTERNS, SUCCESSORS
from minproc.formats.times.units import unit_in_any_language, unit_named

LOOSE = 6  # the rank of a header that only suggests its role

_BARE_UNIT = 3  # the rank of "Minutes" as the duration
_MEANINGS = {name: (role, LOOSE) for role, names in OTHER_NAMES.items() for name in names.split()} | {
    name: (role, rank) for role, ranks in NAMES.items() for rank, names in enumerate(ranks) for name in names.split()
}
_JIRA_LINK = re.compile(r"(in|out)ward (?:issue|work item) link \((.*?)\)", re.IGNORECASE)
_JIRA_FIELD = re.compile(r"Custom field \((.+)\)")
_BRACKETS = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]")
_SYMBOL = re.compile(r"\$?([A-Z]{1,3}|[A-Za-z]_?[ijeomp]?)\$?")  # as in "Burst time (BT)" and "Period T"
_REPEAT = re.compile(r"\D+(?=\d+$)")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORDS = re.compile(r"[^\W_]+(?::[^\W_]+)*")
_MAX_CHARS = 200
_WITHOUT_UNIT = ("task", "label", "predecessors", "successors", "date", "outline")


class Header(NamedTuple):
    text: str
    role: str | None
    rank: int  # of two headers for one role, that of the lower rank is taken
    unit: str | None
    remark: str  # what stands in brackets, if that is neither a unit nor a symbol
    words: str


def understand(header: str) -> Header:
    return _understand(header[:_MAX_CHARS])


@lru_cache(maxsize=4096)
def _understand(header: str) -> Header:
    if link := _JIRA_LINK.match(header):
        side = {"in": "predecessors", "out": "successors"}[link[1].lower()]
        return Header(header, side if link[2].lower() == "blocks" else None, 1, None, "", f"link {link[2].lower()}")
    text = field[1] if (field := _JIRA_FIELD.fullmatch(header)) else header
    remarks = _BRACKETS.findall(text)
    spelled = _WORDS.findall(_CAMEL_HUMP.sub(" ", _BRACKETS.sub(" ", text)))
    words = [word.casefold() for word in spelled]
    unit_word = next(filter(unit_named, remarks), "")
    remarks = [remark for remark in remarks if not _SYMBOL.fullmatch(remark)]
    meaning = _exact(words)
    if not meaning and not unit_word and words and unit_named(words[-1]):
        unit_word, meaning = spelled[-1], _before_unit(words)
    role, rank = meaning or _loose(words) or (None, 0)
    unit = None if _is_textbook_symbol(unit_word, role, words) else unit_named(unit_word)
    if not unit and remarks and role not in _WITHOUT_UNIT:
        unit = unit_in_any_language(remarks[-1])
    return Header(header, role, rank, unit, "" if unit else " ".join(remarks), " ".join(words))


def _before_unit(words: list[str]) -> tuple[str, int] | None:
    """The meaning of a header that ends in a unit, such as "Time in minutes"."""
    rest = words[:-2] if words[-2:-1] == ["in"] else words[:-1]
    if not rest and len(words[-1]) > 3 and words[-1].endswith("s"):  # "Minutes", but not "Day"
        return "duration", _BARE_UNIT
    meaning = _exact(rest) or _loose(rest)
    return None if meaning and meaning[0] in _WITHOUT_UNIT else meaning  # "Task hours" holds no names


def _is_textbook_symbol(unit_word: str, role: str | None, words: list[str]) -> bool:
    """D, m and s are a deadline, a most likely time and a start."""
    is_deadline = role == "deadline" and unit_word == "D"
    return is_deadline or words in (["m"], ["s"]) or (role == "likely" and len(unit_word) == 1)


def _exact(words: list[str]) -> tuple[str, int] | None:
    joined = "".join(words)
    if SUCCESSORS.fullmatch(joined):
        return "successors", 1
    return _MEANINGS.get(joined)


def _loose(words: list[str]) -> tuple[str, int] | None:
    text = " ".join(words)
    repeated = _REPEAT.match(text)
    if repeated and (stem := _exact(repeated[0].split())) and stem[0] in ("predecessors", "successors"):
        return stem
    if len(words) > 1 and _SYMBOL.fullmatch(words[-1]) and (stem := _exact(words[:-1])):
        return (stem[0], LOOSE) if stem[0] in ("duration", "release", "deadline", "period") else None
    role = next((role for role, pattern in PATTERNS.items() if pattern.search(text)), None)
    return None if role is None or (role == "duration" and NOT_THE_DURATION.search(text)) else (role, LOOSE)


def in_context(headers: list[Header]) -> list[Header]:
    """`headers` with what only their neighbours show."""
    by_words = {header.words: header for header in headers}
    is_jira = not by_words.keys().isdisjoint(("issue key", "issue id", "work item key"))
    settled = []
    for header in headers:
        stem, _, last = header.words.rpartition(" ")
        least = by_words.get(f"{stem} min") if f"{stem} max" in by_words and last in ("min", "max") else None
        if least and stem and not _BRACKETS.search(header.text):  # beside max, min is no unit
            role = least.role if last == "min" or least.role != "release" else None
            header = header._replace(role=role, rank=least.rank, unit=None)
        elif header.words == "min" and "max" in by_words:
            header = header._replace(unit=None)
        elif is_jira and not header.unit and header.words.endswith(("estimate", "time spent")):
            header = header._replace(unit=None if "point" in header.words else "s")
        settled.append(header)
    return settled


def hinted_roles(header: Header) -> list[str]:
    """The optional roles that a column without one may have, going by its words."""
    return [role for role, hint in HINTS.items() if hint.search(header.words) and header.role != "successors"]

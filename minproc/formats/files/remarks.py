"""What a line of a typed list says besides its name and length: `from 10am by 3pm`, `after Wash linen`."""

import re
from datetime import timedelta

from minproc.formats.tables.lists import Splitter
from minproc.formats.times import languages
from minproc.formats.times.values import Cell, Kind, parse_cell

Terms = dict[str, str]  # the cells under "release", "deadline" and "after"

_OPENING = re.compile(
    r"\b(?:(?P<release>from|not before|not until|no earlier than|between)"
    r"|(?P<deadline>(?:(?:due|done|ready) )?(?:by|before)|due(?: at)?|until|till|not after|no later than)"
    r"|(?P<fixed>at)|(?P<after>after|needs|depends on|requires)):? ",
    re.IGNORECASE,
)
_GAP = re.compile(r"[ ,;()]+(?:(?:and|but) )?|\.?$")
_ASIDE = re.compile(r" ?[,;()][ ,;()]*")
_WORD = re.compile(r"\w+")
_TIME_WORDS = re.compile(
    r"\b(noon|midday|midnight|morning|afternoon|evening|(to)?night|today|tomorrow|o'clock|mon|tue|wed|thu|fri)\b",
    re.IGNORECASE,
)
_NAMED_TIMES = {"noon": "12:00", "midday": "12:00", "midnight": "24:00"}
_MIN_DAY_NAME = 5  # shorter ones are ordinary words in other languages
_MAX_WORDS_IN_NAME = 12


class RemarkReader:
    """Reads only what it understands in full, so that `closed from 9am` does not pass for `from 9am`."""

    def __init__(self, names: list[str]) -> None:
        self._names = Splitter(names)
        self._worded = {tuple(_WORD.findall(name.casefold())) for name in names}
        self._unspaced = re.compile("|".join(re.escape(name) for name in names if name >= "\u0e00") or "(?!)")

    def read(self, remark: str, length: Cell) -> tuple[Terms, str]:
        """The terms at the start of `remark`, and what follows them after a comma or in brackets."""
        cuts = [(len(remark), len(remark)), *reversed([aside.span() for aside in _ASIDE.finditer(remark)])]
        for end, rest in cuts:
            if terms := self._terms(remark[:end], length, {}):
                return terms, remark[rest:]
        return {}, remark

    def may_bind(self, remark: str) -> bool:
        """Whether `remark` may hold a time or a task's name. In an unknown language, any digit may be a time."""
        if parse_cell(remark).kind in (Kind.EMPTY, Kind.NUMBER):
            return False
        words = _WORD.findall(remark.casefold())
        runs = (tuple(words[at : at + count]) for at in range(len(words)) for count in range(1, _MAX_WORDS_IN_NAME))
        return bool(
            re.search(r"\d", remark)
            or opens_a_term(remark)
            or _TIME_WORDS.search(remark)
            or not self._worded.isdisjoint(runs)
            or self._unspaced.search(remark)
            or any(len(word) >= _MIN_DAY_NAME and languages.is_name("days", word) for word in words)
        )

    def _terms(self, text: str, length: Cell, found: Terms) -> Terms:
        """`found` and the terms in `text`; none unless they are all of it, and each is given once."""
        if not text:
            return found
        opening = _OPENING.match(text)
        kind, text = (opening.lastgroup or "", text[opening.end() :]) if opening else ("", text)
        for gap in reversed(list(_GAP.finditer(text))):
            term = self._term(kind, text[: gap.start()], length)
            is_new = term and found.keys().isdisjoint(term)
            if is_new and (terms := self._terms(text[gap.end() :], length, found | term)):
                return terms
        return {}

    def _term(self, kind: str, text: str, length: Cell) -> Terms:
        if kind == "after" and self._names.known_in(text) and self._names.knows_all(text):
            return {"after": text}
        if length.kind is not Kind.LENGTH:  # the line's own range has settled its times
            return {}
        cell = parse_cell(_NAMED_TIMES.get(text.lower(), text.replace(" and ", " to ")))
        if ends := times_of_day(cell):
            return window(*ends) if kind in ("", "release") else {}
        if not kind or not cell.clock or (cell.clock.weekday and not cell.date):
            return {}
        if kind != "fixed":
            return {"deadline" if kind == "deadline" else "release": cell.text}
        start = _time_of_day(cell)
        return {} if start is None else window(start, start + timedelta(seconds=length.size or 0))


def opens_a_term(text: str) -> bool:
    return bool(_OPENING.match(text))


def name_and_terms(name: str) -> tuple[str, str]:
    """`Lobby by 9am` is cut before its first word that may open a term."""
    opening = _OPENING.search(name, 1)
    return (name[: opening.start()].rstrip(" ,;:-–—("), name[opening.start() :]) if opening else (name, "")


def times_of_day(cell: Cell) -> tuple[timedelta, timedelta] | None:
    """The ends of a range such as `10:30-12:00`."""
    start, end = map(_time_of_day, cell.ends) if cell.ends else (None, None)
    return None if start is None or end is None else (start, end)


def window(start: timedelta, end: timedelta) -> Terms:
    return {"release": with_colons(start), "deadline": with_colons(end)}


def with_colons(time: timedelta) -> str:
    minutes, seconds = divmod(round(time.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


def _time_of_day(cell: Cell) -> timedelta | None:
    clock = cell.clock
    return clock.time if clock and not (clock.date or clock.weekday) and clock.offset is None else None

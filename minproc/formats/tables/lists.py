"""A list of names in one cell, although names may hold spaces, commas and semicolons themselves."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from minproc.formats.syntax.numbers import NOT_GIVEN, BadValueError
from minproc.formats.syntax.quoting import quoted

_PIECE = re.compile(r'"((?:[^"]|"")*+)"|([^\s,;|][^,;|\n]*+)')
_NEEDS_QUOTES = re.compile(r'[,;|"\n]')
_WHOLE_FLOAT = re.compile(r"\d+\.0")
_AND = re.compile(r" (?:and|und|et|y|e|и) |[&+/、，；]")
# Kinds of link as planning programs write them in English, German, French, Spanish and Portuguese.
_FINISH_TO_START, _OTHER_KINDS = "FS|EA|FD|FC|TI", "SS|FF|SF|AA|EE|AE|DD|DF|CC|CF|II|TT|IT"
_LINK = re.compile(
    rf"""(?P<name>.+?)(?:
        (?:(?<=\d)|[-:(\ ]+)(?P<kind>{_FINISH_TO_START}|{_OTHER_KINDS})
            (?:[=>\ ]*(?P<lag>[-+]?\ ?P?T?-?\d[\d.,]*\ ?[^\W\d]*%?\??))?\)?
      | \ ?(?P<bare_lag>[-+]\ ?\d[\d.,]*\ ?(?:[^\W\d]+\??|%)))""",
    re.VERBOSE | re.IGNORECASE,
)
_NUMBERED = re.compile(r"(\d+(?:\.\d+)+|\d+)\.? +\D.*")
NO_TASK = NOT_GIVEN | {"0", "start", "keine", "aucun", "aucune", "ninguna", "nessuna", "nenhuma", "нет", "无", "なし"}
_MAX_LINK_CHARS = 100
_MAX_WORDS_IN_NAME = 12  # in a list split by spaces; bounds the work on each word


class Link(str):
    """The name in a link that is no plain arc, such as `3SS` or `2FS+2 days`."""

    text: str
    implies_arc: bool  # whether the later task still starts after the earlier one ends


def joined(names: Sequence[str], every_name: Collection[str] = ()) -> str:
    """The cell that `Splitter` reads as `names`."""
    cell = "; ".join(in_quotes(name) if _NEEDS_QUOTES.search(name) else name for name in names)
    return "; ".join(map(in_quotes, names)) if len(names) > 1 and cell in every_name else cell


def in_quotes(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _loose(name: str) -> str:
    return " ".join(name.casefold().split())


class Splitter:
    """Splits cells with the help of the table's task names. Unknown names are left for the model to tell."""

    def __init__(self, names: Iterable[str], noun: str = "predecessor") -> None:
        self._noun = noun  # for the notes
        self._known = set(names) - {""}
        counts = Counter(map(_loose, self._known))
        self._loosely = {_loose(name): name for name in self._known if counts[_loose(name)] == 1}
        numbered = [match for match in map(_NUMBERED.fullmatch, self._known) if match]
        if len({match[1] for match in numbered}) == len(self._known):  # "1.2 Budget" is listed as 1.2
            self._loosely |= {match[1]: match[0] for match in numbered}
        self._max_words = min(_MAX_WORDS_IN_NAME, max((len(name.split()) for name in counts), default=1))
        self._are_letters = all(len(name) != 2 for name in self._known)
        self.notes: dict[str, str] = {}  # one of each kind

    def split(self, cell: str) -> tuple[str, ...]:
        if not cell:
            return ()
        if '"' in cell and self._known.issuperset(pieces := _pieces(cell)) and pieces:
            return pieces
        if cell in self._known:
            self._note_if_also_list(cell)
            return (cell,)
        for separator in ";,":
            if self._known.issuperset(pieces := tuple(map(str.strip, cell.split(separator)))):
                return pieces
        if cell.casefold() in NO_TASK and _loose(cell) not in self._loosely:
            self.notes.setdefault("none", f"{quoted(cell)} was read as no {self._noun}s.")
            return ()
        if cell[0] + cell[-1] in ("[]", "()", "{}"):  # a list as pandas saves it
            return tuple(name for piece in _pieces(cell[1:-1]) for name in self._names_in(piece.strip("'")))
        return tuple(name for piece in _pieces(cell) for name in self._names_in(piece))

    def linked(self, name: str, kind: str, lag: str) -> str:
        """`name` with the kind and the lag that other columns give its link."""
        if isinstance(name, Link):
            return name
        sign = "+" if lag[:1].isdigit() else ""
        return self._link(f"{name} {kind or 'FS'}{sign}{lag}") or name

    def knows_all(self, cell: str) -> bool:
        try:
            return self._known.issuperset(self.split(cell))
        except BadValueError:
            return False

    def known_in(self, cell: str) -> list[str]:
        try:
            return [name for name in self.split(cell) if name in self._known]
        except BadValueError:
            return []

    def _note_if_also_list(self, name: str) -> None:
        parts = name.replace(",", " ").replace(";", " ").split()
        if len(parts) > 1 and self._known.issuperset(parts):
            sentence = f"The {self._noun} {quoted(name)} was read as the one task of that name, not as a list."
            self.notes.setdefault("whole", sentence)

    def _names_in(self, piece: str) -> list[str]:
        if name := self._match(piece):
            return [name]
        if link := self._link(piece):
            return [link]
        if piece.startswith("and ") and self._known.issuperset(rest := self._names_in(piece[4:].replace("and ", ""))):
            return rest
        words = piece.split()
        if self._max_words == 1:
            names = [self._match(word) or self._link(word) or word for word in words]
            names = [piece] if self._known.isdisjoint(names) else names
        else:
            names = self._group(words) or [piece]
        return names if self._known.issuperset(names) else self._joined_otherwise(piece) or names

    def _joined_otherwise(self, piece: str) -> list[str]:
        """The names in `A and B`, `A+B` or `AB`; none if any is unknown."""
        if self._known.issuperset(parts := [part.strip() for part in _AND.split(piece)]):
            return parts
        if self._are_letters and piece.isalpha() and len(set(piece)) == len(piece) and self._known.issuperset(piece):
            self.notes.setdefault("letters", f"The {self._noun} {quoted(piece)} was read as {', '.join(piece)}.")
            return list(piece)
        return []

    def _link(self, text: str) -> str | None:
        match = _LINK.fullmatch(text) if len(text) <= _MAX_LINK_CHARS else None
        if not match or not (name := self._match(match["name"])):
            return None
        lag = match["lag"] or match["bare_lag"] or ""
        has_lag, is_plain_kind = bool(set(lag) & set("123456789")), (match["kind"] or "FS").upper() in _FINISH_TO_START
        if is_plain_kind and not has_lag:
            return name
        link = Link(name)
        link.text, link.implies_arc = text, is_plain_kind and "-" not in lag
        return link

    def _match(self, text: str) -> str | None:
        if text in self._known:
            return text
        if _WHOLE_FLOAT.fullmatch(text) and text[:-2] in self._known:  # a column of numbers with gaps
            return text[:-2]
        if name := self._loosely.get(_loose(text)):
            self.notes.setdefault("loose", f"The {self._noun} {quoted(text)} was read as {quoted(name)}.")
        return name

    def _group(self, words: list[str]) -> list[str]:
        """The one way to group `words` into names; empty if there is none."""
        ways = [0] * len(words) + [1]
        first: dict[int, tuple[str, int]] = {}
        for start in reversed(range(len(words))):
            for end in range(start + 1, min(start + self._max_words, len(words)) + 1):
                if ways[end] and (name := self._match(" ".join(words[start:end]))):
                    ways[start] = min(2, ways[start] + ways[end])
                    first[start] = name, end
        if ways[0] > 1:
            raise BadValueError(
                f"{quoted(' '.join(words))} can be split into names in more than one way. "
                "Put a semicolon between names."
            )
        names, start = [], 0
        while start in first:
            name, start = first[start]
            names.append(name)
        return names


def _pieces(cell: str) -> tuple[str, ...]:
    return tuple(bare.strip() or inside.replace('""', '"') for inside, bare in _PIECE.findall(cell))

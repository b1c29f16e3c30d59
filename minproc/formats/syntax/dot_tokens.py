"""The tokens of Graphviz's DOT language.

No library copes with 10,000 tasks. pydot takes 6 s for 1,000 nodes, and as long for ten nested braces.
pygraphviz drops the rest of a chain `a -> b -> ...` after 2,499 nodes without raising. rustworkx refuses
`a -> {b c}` and takes `node [...]` for a node.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from minproc.formats.question import error_at
from minproc.formats.syntax.quoting import quoted
from minproc.model import InputError

GAP = r"(?:\s++|//.*+|\#.*+|/\*(?s:.*?)\*/)*+"
KEYWORDS = frozenset({"strict", "graph", "digraph", "subgraph", "node", "edge"})

_TOKEN = re.compile(
    GAP
    + r"""(?:(?P<sign>->|--|[{}\[\];,=:+])
          | (?P<word>-?[\d.]++[eE][+-]\d++|-?(?:[\w.]|[^\0-\x7f\s])++)
          | "(?P<text>(?:[^"\\]++|\\(?s:.))*+)"
          | (?P<html><)
          | (?P<end>\Z)
          | (?P<other>.))""",
    re.VERBOSE,
)
_ANGLE = re.compile("[<>]")
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_ESCAPED = {'"': '"', "\n": ""}


class Token(NamedTuple):
    kind: str  # "id", "end", or the keyword or sign itself
    text: str
    line: int


def syntax_error(message: str, line: int) -> InputError:
    return error_at(f"line {line}", message)


def tokens(text: str) -> Iterator[Token]:
    """The tokens of `text`, and then its end without cease."""
    position, counted, line = 0, 0, 1
    while match := _TOKEN.match(text, position):
        kind = match.lastgroup or ""
        value, start, position = match[kind], match.start(kind), match.end()
        line += text.count("\n", counted, start)
        counted = start
        if kind == "sign":
            yield Token(value, value, line)
        elif kind == "word":
            yield Token(value.lower() if value.lower() in KEYWORDS else "id", value, line)
        elif kind == "text":
            yield Token("id", _ESCAPE.sub(lambda escape: _ESCAPED.get(escape[1], escape[0]), value), line)
        elif kind == "html":
            position = _html_end(text, start, line)
            yield Token("id", text[start + 1 : position - 1], line)
        elif kind == "end":
            yield Token("end", "", line)
        elif value == '"' or text.startswith("/*", start):
            raise syntax_error("A quote or a comment is never closed. The file may be cut short.", line)
        else:
            raise syntax_error(f"{quoted(value)} cannot stand here. Put a name that holds it in quotes.", line)


def _html_end(text: str, start: int, line: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise syntax_error("A label's '<' is never closed. The file may be cut short.", line)

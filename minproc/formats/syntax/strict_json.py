"""JSON text to values, strictly: exact numbers, no repeated keys, bounded nesting."""

import json
import re
from collections import Counter
from decimal import Decimal
from itertools import accumulate
from typing import Any

from minproc.formats.limits import MAX_JSON_VALUES, check_nesting
from minproc.formats.question import error_at
from minproc.formats.syntax.quoting import listed
from minproc.model import InputError

_ALL_BUT_BRACKETS = re.compile(r'(?:[^\[\]{}"]++|"(?:[^"\\]++|\\.)*+"?)++', re.DOTALL)
_NEXT_LINE = re.compile(r"(?<=\})[ \t\r]*\n\s*(?=\{)")  # in one document, a comma would stand between
_DEPTH_CHANGE = {"[": 1, "{": 1, "]": -1, "}": -1}


def parse(text: str) -> Any:
    if sum(map(text.count, ",[{")) > MAX_JSON_VALUES:
        raise InputError(f"The JSON has more values than the limit of {MAX_JSON_VALUES:,}.")
    brackets = _ALL_BUT_BRACKETS.sub("", text)
    check_nesting(max(accumulate(map(_DEPTH_CHANGE.__getitem__, brackets)), default=0))
    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        message = f"This is not valid JSON at column {error.colno}: {error.msg.removesuffix(' at')}."
        if brackets.count("{") > brackets.count("}"):
            message += " A bracket is never closed, so the file may be cut short."
        raise error_at(f"line {error.lineno}", message) from None
    except InputError:
        raise
    except (ValueError, ArithmeticError):
        raise InputError("The file holds a number with far too many digits.") from None


def parse_lines(text: str) -> list[Any]:
    """The one document in `text`, or its objects, if it has one a line."""
    return [parse(part) for part in _NEXT_LINE.split(text)]


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        repeated = [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]
        owner = next((f" ({listed([members[key]])})" for key in ("id", "name") if key in members), "")
        raise InputError(f"One object{owner} gives {listed(repeated)} twice. Keep the value that you mean.")
    return members


def objects(value: Any, what: str) -> list[dict[str, Any]]:
    """`value`, which must be a list of objects."""
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise InputError(f'"{what}" must be a list of objects: [{{...}}, {{...}}].')
    return value


def name_of(value: Any) -> str:
    """A name given as text or as a number; otherwise empty."""
    return str(value) if type(value) in (str, int, Decimal) else ""


def names_of(value: Any) -> tuple[str, ...] | None:
    """A list of names, which may be null; None if `value` is anything else."""
    if not isinstance(value, list | None):
        return None
    names = tuple(map(name_of, value or ()))
    return names if all(names) else None

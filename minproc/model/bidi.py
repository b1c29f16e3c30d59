"""Right-to-left names inside left-to-right text, by the isolates of the Unicode Bidirectional Algorithm."""

import unicodedata

_FIRST_STRONG_ISOLATE, _POP_ISOLATE = "\u2068", "\u2069"


def isolated(text: str) -> str:
    r"""A user's `text`, such that it cannot reverse the numbers and names beside it. For people, never for files.

    >>> isolated("Bake"), isolated("\u05d0") == "\u2068\u05d0\u2069"
    ('Bake', True)
    """
    if text.isascii() or not any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text):
        return text
    return f"{_FIRST_STRONG_ISOLATE}{text}{_POP_ISOLATE}"


def without_isolates(text: str) -> str:
    """Undoes `isolated`."""
    return text.replace(_FIRST_STRONG_ISOLATE, "").replace(_POP_ISOLATE, "")

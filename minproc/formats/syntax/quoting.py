"""The user's text inside our sentences, kept to a readable length."""

from collections.abc import Iterable

from minproc.model.bidi import isolated, without_isolates

_LONGEST_QUOTE = 60
_MOST_LISTED = 8


def quoted(value: object) -> str:
    text = str(value).encode(errors="replace").decode()
    text = without_isolates(text)
    return f"'{isolated(text[:_LONGEST_QUOTE])}{'...' if len(text) > _LONGEST_QUOTE else ''}'"


def listed(values: Iterable[object]) -> str:
    """The values in quotes, or the first few of many."""
    every = list(values)
    more = f" and {len(every) - _MOST_LISTED:,} more" if len(every) > _MOST_LISTED else ""
    return ", ".join(map(quoted, every[:_MOST_LISTED])) + more

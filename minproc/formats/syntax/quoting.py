"""The user's text inside our sentences, kept to a readable length."""

from collections.abc import Iterable

from minproc.model.bidi import isolated, without_isolates

_MAX_CHARS = 60
_MAX_LISTED = 8


def encodable(text: str) -> str:
    """`text` with a question mark for each half of a Unicode character."""
    return text.encode(errors="replace").decode()


def quoted(value: object) -> str:
    text = without_isolates(encodable(str(value)))
    return f"'{isolated(text[:_MAX_CHARS])}{'...' if len(text) > _MAX_CHARS else ''}'"


def listed(values: Iterable[object]) -> str:
    """The values in quotes, or the first few of many."""
    every = list(values)
    more = f" and {len(every) - _MAX_LISTED:,} more" if len(every) > _MAX_LISTED else ""
    return ", ".join(map(quoted, every[:_MAX_LISTED])) + more

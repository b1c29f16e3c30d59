"""Finished work, shared by all visitors and bounded in size."""

import hashlib
import pickle
import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import Any, TypeVar, cast

from minproc.explain.terms import Terms
from minproc.model import Instance, Schedule
from minproc.studies.counts import ProvenCounts
from minproc.studies.marking import Marked

T = TypeVar("T")


def fingerprint(function: Callable[..., Any], arguments: tuple[Any, ...]) -> str:
    """The same for the same work, whichever visitor asks; the key itself holds on to no instance."""
    return hashlib.sha256(pickle.dumps((function.__qualname__, list(map(_content, arguments))))).hexdigest()


def _content(argument: Any) -> Any:
    if isinstance(argument, Terms):
        return _content(argument.instance), repr(argument.words)
    if isinstance(argument, ProvenCounts):  # its pickle would change as its schedules fill their caches
        return repr([(count, count.schedule.starts, count.schedule.assigned) for count in argument])
    if isinstance(argument, Marked):
        return argument.processors, _content(argument.schedule)
    if isinstance(argument, Schedule):
        placed = argument.processors, argument.starts, argument.assigned, argument.open_for
        return _content(argument.instance), repr(placed)
    if isinstance(argument, Instance):
        return repr((argument.tasks, argument.deadline, argument.scale, argument.name))
    return sorted(argument) if isinstance(argument, frozenset) else argument


class Results:
    """The least recently used go first. Sizes are of the pickles; live objects take a few times that."""

    def __init__(self, max_bytes: int, max_entries: int) -> None:
        self._max_bytes, self._max_entries = max_bytes, max_entries
        self._entries: OrderedDict[str, tuple[Any, int]] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()

    def get(self, key: str) -> tuple[bool, Any]:
        with self._lock:
            if key not in self._entries:
                return False, None
            self._entries.move_to_end(key)
            return True, self._entries[key][0]

    def put(self, key: str, value: Any) -> None:
        size = len(pickle.dumps(value))
        with self._lock:
            self._bytes += size - self._entries.get(key, (None, 0))[1]
            self._entries[key] = value, size
            self._entries.move_to_end(key)
            # The newest stays even if it is too large alone, or its page would compute it at every click.
            while len(self._entries) > 1 and (len(self._entries) > self._max_entries or self._bytes > self._max_bytes):
                self._bytes -= self._entries.popitem(last=False)[1][1]


_SHARED = Results(max_bytes=4 * 2**20, max_entries=200)


def shared(function: Callable[..., T], *arguments: Any) -> T:
    """`function(*arguments)`, made once for all visitors, so none may change it. For a chart that is seen often.

    >>> shared(sorted, (2, 1)) is shared(sorted, (2, 1))
    True
    """
    found, value = _SHARED.get(key := fingerprint(function, arguments))
    if not found:
        _SHARED.put(key, value := function(*arguments))
    return cast(T, value)

"""How a process that lives long treats its memory."""

import ctypes
import gc
import platform
import time
from itertools import count

from minproc.runtime import budgets

_GLIBC = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
_M_ARENA_MAX = -8
_FULL_EVERY = 15


def keep_lean(objects: int = 50_000) -> None:
    """Set this process up for many threads and long records.

    It looks for cyclic garbage after so many new `objects`: at Python's own pace that takes much of a long record's
    time. Its threads share one heap, since a heap for each would stay as large as it has ever been.
    """
    gc.set_threshold(objects)
    if _GLIBC:
        _GLIBC.mallopt(_M_ARENA_MAX, 1)


def keep_collecting() -> None:
    """Collect by the clock too, for ever: a discarded CP-SAT model is a cycle of few objects and many megabytes."""
    for turn in count(1):
        time.sleep(budgets.COLLECT_GARBAGE)
        gc.collect(1 if turn % _FULL_EVERY else 2)


def give_back() -> None:
    """Return to the system what finished work has left behind."""
    gc.collect(1)
    if _GLIBC:
        _GLIBC.malloc_trim(0)

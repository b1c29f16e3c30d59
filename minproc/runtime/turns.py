"""Threads that take turns.

Python runs one thread at a time anyway. Dozens that are busy at once also queue at every lock that they share, and
then spend most of their time in handing over: a burst of clicks would slow a server down for good.
"""

import threading
import time


class Turns:
    """First come, first served. A turn lapses after `max_seconds`: the next begins, and both threads carry on.

    >>> turns = Turns(max_seconds=60)
    >>> turns.take().set()
    >>> turns.take().is_set()
    False
    """

    def __init__(self, max_seconds: float) -> None:
        self._max_seconds = max_seconds
        self._line = threading.Lock()  # held by the next in line, so that no other has to wake
        self._over, self._lapses = threading.Event(), float("-inf")

    def take(self) -> threading.Event:
        """Wait for a turn. Set the event to end it."""
        with self._line:
            self._over.wait(max(0.0, self._lapses - time.monotonic()))
            self._over, self._lapses = threading.Event(), time.monotonic() + self._max_seconds
            return self._over

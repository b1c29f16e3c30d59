"""How a caller watches and stops long work."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

_uncounted_seconds = 0.0


def _clock() -> float:
    return time.perf_counter() - _uncounted_seconds


@contextmanager
def off_the_clock() -> Iterator[None]:
    """The time spent in here counts against no time limit of this process."""
    global _uncounted_seconds
    began = time.perf_counter()
    try:
        yield
    finally:
        _uncounted_seconds += time.perf_counter() - began


class Progress(NamedTuple):
    """Where a computation stands. For a least makespan, `lower` and `upper` are ticks."""

    stage: str
    fraction: float | None = None  # of the work or of the time allowed, where that is known
    lower: int | None = None  # the best proven bound so far
    upper: int | None = None  # the best schedule's value so far
    item: Any = None  # the result so far, such as a trade-off with some of its points


@dataclass(frozen=True)
class Control:
    """A time limit, a way to ask for a stop and a listener for progress; each is optional."""

    time_limit: float | None = None
    stop: Callable[[], bool] | None = None
    progress: Callable[[Progress], None] | None = None
    started: float = field(default_factory=_clock)

    @property
    def elapsed(self) -> float:
        return _clock() - self.started

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a limit."""
        return float("inf") if self.time_limit is None else max(0.0, self.time_limit - self.elapsed)

    def should_stop(self) -> bool:
        return self.remaining == 0 or (self.stop is not None and self.stop())

    def report(self, progress: Progress) -> None:
        if self.progress is not None:
            self.progress(progress)

    def part(self, seconds: float | None = None) -> "Control":
        """A silent control for one part of the work: it ends with this one, or after `seconds`."""
        limit = min(self.remaining, float("inf") if seconds is None else seconds)
        limited = None if limit == float("inf") else limit
        return replace(self, time_limit=limited, progress=None, started=_clock())

    def share(self, fraction: float) -> "Control":
        """A silent control for this fraction of the time that is left."""
        return self.part(fraction * self.remaining)

    def within(self, seconds: float) -> "Control":
        """Like `part`, but its progress is passed on."""
        return replace(self.part(seconds), progress=self.progress)

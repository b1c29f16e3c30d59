"""How work in another process is watched and stopped."""

import os
import pickle
import shutil
import tempfile
import time
import weakref
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil

from minproc.runtime import budgets
from minproc.runtime.control import Progress

_PREFIX = "minproc-channel-"  # the id of the owning process follows


class Channel:
    """Carries progress from the work and a stop to it. It is a folder, so it pickles to any local executor."""

    def __init__(self) -> None:
        remove_orphans()
        self._folder = Path(tempfile.mkdtemp(prefix=f"{_PREFIX}{os.getpid()}-"))
        self._checked = self._reported = 0.0
        self._stopped = False
        weakref.finalize(self, _remove, self._folder)  # also when the program ends

    def close(self) -> None:
        """Stop the work, if it is still running."""
        self._stopped = True
        _remove(self._folder)

    def latest(self) -> Progress | None:
        """The last report, without its item; None before the first and after `close`."""
        with suppress(OSError):
            progress: Progress = pickle.loads((self._folder / "progress").read_bytes())
            return progress
        return None

    def should_stop(self) -> bool:
        """Whether the channel has been closed. Cheap enough for an inner loop."""
        now = time.time()
        if not self._stopped and abs(now - self._checked) >= budgets.POLL_CHANNEL:
            self._checked = now
            self._stopped = self._stopped or not self._folder.exists()
        return self._stopped

    def report(self, progress: Progress) -> None:
        """Tell the other side where the work stands. Reports that follow closely on another are dropped."""
        if abs(time.time() - self._reported) >= budgets.POLL_CHANNEL:
            self._reported = time.time()
            with suppress(OSError):
                draft = self._folder / f"draft-{os.getpid()}"  # two workers may be on the same work
                draft.write_bytes(pickle.dumps(progress._replace(item=None)))
                draft.replace(self._folder / "progress")


@cache
def remove_orphans(killed: int | None = None) -> None:
    """Once a process: remove the channels of runs that have ended. One that was just `killed` may still be listed."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(ValueError, OverflowError):  # no channel at all
            owner = int(folder.name.removeprefix(_PREFIX).partition("-")[0])
            if owner == killed or not psutil.pid_exists(owner):
                _remove(folder)


def _remove(folder: Path) -> None:
    for _ in range(3):  # the work may write a report while the folder is being emptied
        shutil.rmtree(folder, ignore_errors=True)

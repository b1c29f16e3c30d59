"""Worker processes in lanes of different priority."""

import os
import signal
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from multiprocessing import resource_tracker
from typing import Any, NamedTuple, TypeVar

import loky

from minproc.runtime import budgets
from minproc.runtime.channel import remove_orphans
from minproc.runtime.loky_internals import TerminatedWorkerError
from minproc.runtime.memory import give_back, keep_collecting, keep_lean

T = TypeVar("T")

TRIES = 3
_HEAD_START_NICENESS = 9
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000  # enough for a recorded search


class Lane(NamedTuple):
    """Workers that are alike. Each yields the processor by `niceness`, and leaves after `idle_seconds` unused.

    On Linux a call yields less in its first `head_start` processor seconds. The workers do not load the `unused`
    packages, which a library would otherwise import just because they are installed.
    """

    name: str
    workers: int
    niceness: int = 10
    idle_seconds: float = budgets.WORKER_IDLE
    head_start: float = 0
    unused: tuple[str, ...] = ()
    setup: Callable[[], object] | None = None  # called in each new worker


class WorkerLostError(RuntimeError):
    """Every worker that tried a call ended before it had an answer."""


_own_lane: Lane | None = None


def cores() -> int:
    """How many cores this process may use."""
    return int(loky.cpu_count())


def own_lane() -> Lane | None:
    """The lane of the worker that asks; None outside a worker."""
    return _own_lane


def process_pool(workers: int, setup: Callable[[], object] | None = None) -> "Pool":
    """A pool with one lane of this many workers. Each first calls `setup`."""
    return Pool([Lane("all", workers, setup=setup)])


class _Call(NamedTuple):
    lanes: Sequence[Lane]
    function: Callable[[], Any]
    future: Future[Any]
    kind: Hashable = None


@dataclass
class _Worker:
    """One process with an executor of its own, so that its death touches no other's work.

    loky is used because the standard pool runs the main script again in each worker; under Streamlit that
    script is the dashboard.
    """

    lane: Lane
    busy: bool = False
    kind: Hashable = None  # of the call in hand
    executor: Executor | None = None
    exits_at: float = float("-inf")  # if it gets no further call

    def run(self, function: Callable[[], T]) -> T:
        for _ in range(TRIES):
            self.executor = self.executor or loky.ProcessPoolExecutor(
                1, timeout=self.lane.idle_seconds, initializer=_start_worker, initargs=(self.lane, os.getpid())
            )
            try:
                return self.executor.submit(_call_in_worker, self.lane, function).result()
            except BrokenExecutor as error:
                self.executor.shutdown(wait=False)
                self.executor = None
                if not isinstance(error, TerminatedWorkerError):
                    raise
            finally:
                self.exits_at = time.monotonic() + self.lane.idle_seconds
        raise WorkerLostError(f"its worker process ended {TRIES} times, perhaps for lack of memory")


class Pool(Executor):
    """Worker processes in lanes, each started when it is first needed.

    A worker that dies is replaced and its call is made again, so calls must be safe to repeat. After `TRIES`
    deaths the call's future fails with `WorkerLostError`.

    >>> with process_pool(1) as pool:
    ...     pool.submit(abs, -3).result()
    3
    """

    def __init__(self, lanes: Sequence[Lane]) -> None:
        self._lanes = lanes
        self._workers = [_Worker(lane) for lane in lanes for _ in range(lane.workers)]
        self._waiting: list[_Call] = []
        self._kinds_served: list[Hashable] = []  # the latest last
        self._lock = threading.Lock()
        self._threads = ThreadPoolExecutor(len(self._workers), "minproc-pool", _block_ctrl_c)

    def submit(self, function: Callable[..., T], /, *arguments: Any, **keywords: Any) -> Future[T]:
        """Make the call in any lane."""
        return self.submit_to(self._lanes, partial(function, *arguments, **keywords))

    def submit_to(
        self, lanes: Sequence[Lane], function: Callable[..., T], /, *arguments: Any, kind: Hashable = None
    ) -> Future[T]:
        """Make the call in the first of `lanes` with a free worker, or else in turn in whichever has one first.

        The kinds of waiting calls take turns, so that a rush of one `kind` does not hold up the others.
        """
        call = _Call(lanes, partial(function, *arguments), Future(), kind)
        with self._lock:
            free = (worker for lane in lanes for worker in self._workers if worker.lane == lane and not worker.busy)
            if worker := next(free, None):
                self._assign(worker, call)
            else:
                self._waiting.append(call)
        return call.future

    def is_full(self, lane: Lane) -> bool:
        """Whether a call to this lane would have to wait."""
        return all(worker.busy for worker in self._workers if worker.lane == lane)

    def start(self, lane: Lane, prepare: Callable[[], object]) -> list[Future[Any]]:
        """Start those of the lane's workers that are not there, ahead of need. Each first calls `prepare`."""
        with self._lock:
            idle = [worker for worker in self._workers if worker.lane == lane and not worker.busy]
            absent = [worker for worker in idle if worker.exits_at < time.monotonic()]
            return [self._assign(worker, _Call([lane], prepare, Future())) for worker in absent]

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End the workers after the calls in hand; with `cancel_futures`, after those that have begun."""
        with self._lock:
            for call in self._waiting if cancel_futures else ():
                call.future.cancel()
        self._threads.shutdown(wait)
        for worker in self._workers:
            if worker.executor:
                worker.executor.shutdown(wait)

    def kill(self) -> None:
        """End the workers at once. The calls in hand fail, and those that wait are cancelled."""
        with self._lock:
            for call in self._waiting:
                call.future.cancel()
        for worker in self._workers:
            if worker.executor:
                worker.executor.shutdown(kill_workers=True)  # type: ignore[call-arg]

    def _assign(self, worker: _Worker, call: _Call) -> Future[Any]:
        self._threads.submit(self._serve, worker, call)
        worker.busy = True
        self._note_turn(worker, call)
        return call.future

    def _next_call(self, worker: _Worker) -> _Call | None:
        """The first of the kind that has the fewest of the lane's workers, and then has waited longest for a turn."""
        beside = [other for other in self._workers if other.lane == worker.lane and other is not worker]
        running = Counter(other.kind for other in beside if other.busy)
        last_turn = {kind: turn for turn, kind in enumerate(self._kinds_served)}
        suited = (call for call in self._waiting if worker.lane in call.lanes)
        chosen = min(suited, key=lambda call: (running[call.kind], last_turn.get(call.kind, -1)), default=None)
        self._waiting = [call for call in self._waiting if call is not chosen]
        if chosen:
            self._note_turn(worker, chosen)
        return chosen

    def _note_turn(self, worker: _Worker, call: _Call) -> None:
        worker.kind = call.kind
        self._kinds_served = [*(kind for kind in self._kinds_served if kind != call.kind), call.kind]

    def _serve(self, worker: _Worker, call: _Call | None) -> None:
        while call:
            resolve: Callable[[], object] = call.future.cancel
            if call.future.set_running_or_notify_cancel():
                try:
                    resolve = partial(call.future.set_result, worker.run(call.function))
                except BaseException as error:
                    resolve = partial(call.future.set_exception, error)
            # The worker is free before the future resolves, so the caller's next call finds it and starts no other.
            with self._lock:
                call = self._next_call(worker)
                worker.busy = call is not None
            resolve()


def _block_ctrl_c() -> None:
    """For a thread that starts workers. They inherit this, so Ctrl-C gives no traceback while they are starting."""
    if os.name == "posix":
        resource_tracker.ensure_running()  # loky would do so later, and that unblocks the signal
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])


def _start_worker(lane: Lane, parent: int) -> None:
    global _own_lane
    _own_lane = lane
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent gets Ctrl-C, and stops us through the channel
    keep_lean(_OBJECTS_BETWEEN_COLLECTIONS)
    threading.Thread(target=keep_collecting, daemon=True).start()
    for package in lane.unused:
        sys.modules.setdefault(package, None)  # type: ignore[arg-type]
    if lane.setup:
        lane.setup()
    if os.name == "posix":
        os.nice(_HEAD_START_NICENESS if _gives_head_start(lane) else lane.niceness)
        threading.Thread(target=_exit_with_parent, args=(parent,), daemon=True).start()


def _gives_head_start(lane: Lane) -> bool:
    """A process cannot take priority back, but on Linux each thread has its own, and a call can have a new thread."""
    return lane.head_start > 0 and sys.platform == "linux"


def _call_in_worker(lane: Lane, function: Callable[[], T]) -> T:
    began = time.process_time()
    try:
        if not _gives_head_start(lane):
            return function()
        with ThreadPoolExecutor(1, "minproc-call") as thread:
            future = thread.submit(function)
            while wait([future], lane.head_start / 10).not_done:
                if time.process_time() - began > lane.head_start:
                    _slow_other_threads(lane.niceness - _HEAD_START_NICENESS)
                    break
            return future.result()
    finally:
        if time.process_time() - began > budgets.RELEASE_MEMORY_AFTER:
            give_back()


def _slow_other_threads(by: int) -> None:
    niceness = os.getpriority(os.PRIO_PROCESS, 0) + by
    for thread in threading.enumerate():
        if thread is not threading.current_thread() and thread.native_id:
            with suppress(OSError):  # it has just ended
                os.setpriority(os.PRIO_PROCESS, thread.native_id, niceness)


def _exit_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(budgets.POLL_PARENT)
    remove_orphans(killed=parent)
    os._exit(1)

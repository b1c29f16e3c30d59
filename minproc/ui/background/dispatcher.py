"""How the server shares its workers among jobs, and jobs among visitors. Needs no Streamlit.

Every job is first tried for a moment in a lane that does nothing else. Most end there. One that does not
begins again in a slower lane, while the first try yields a first result: so nothing short waits for anything long.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from functools import cache, partial
from typing import Any, NamedTuple, cast

from minproc.explain.terms import Terms
from minproc.model import Instance
from minproc.runtime import budgets
from minproc.runtime.channel import Channel
from minproc.runtime.compiled import uncompiled
from minproc.runtime.control import Control, Progress
from minproc.runtime.memory import keep_lean
from minproc.runtime.workers import Lane, Pool, cores, own_lane
from minproc.ui.background import computations
from minproc.ui.background.cache import Results

_UNUSED = ("pyarrow",)  # OR-Tools imports pandas, and pandas this: 35 MB in every worker
# Together the workers weigh less with the scheduler than the server, which so keeps a core to itself.
SHORT = Lane("short", max(1, cores() // 4), niceness=5, idle_seconds=budgets.SHORT_WORKER_IDLE, unused=_UNUSED)
MEDIUM = Lane("medium", max(2, cores() // 4), niceness=9, unused=_UNUSED)
LONG = Lane("long", max(2, cores() - 2), niceness=17, head_start=budgets.LONG_HEAD_START, unused=_UNUSED)
POOL = Pool([SHORT, MEDIUM, LONG])
RESULTS = Results(max_bytes=64 * 2**20, max_entries=1000)

_MAX_TASKS_IN_SHORT_LANE = 300  # on more, the steps that cannot be stopped would hold the lane up

_SERVER_THREAD = ThreadPoolExecutor(1, "minproc-parts")
_jobs: dict[str, "Job"] = {}
_lock = threading.Lock()

# The lanes for a try, the preferred first, with the processor seconds that it gets in each.
_SecondsByLane = dict[Lane, float | None]
_SMALL_FIRST_TRY: _SecondsByLane = {SHORT: budgets.FIRST_TRY}
_LARGE_FIRST_TRY: _SecondsByLane = {LONG: budgets.FIRST_TRY_IF_LARGE, MEDIUM: budgets.FIRST_TRY_IF_LARGE}
_LATER_TRIES: list[_SecondsByLane] = [{LONG: None, MEDIUM: budgets.TRY_IN_MEDIUM_LANE}, {LONG: None}]


class Outcome(NamedTuple):
    """What a try at a job gave: the answer if `final`, else the best so far, which may be None."""

    result: Any = None
    final: bool = False


class PartlyFailedError(Exception):
    """Raised by work of which a part failed through no fault of the input. `result` holds the rest."""

    def __init__(self, message: str, result: Any) -> None:
        super().__init__(message, result)
        self.message, self.result = message, result


class Interest:
    """One visitor's wish for a job's result. It lapses `budgets.UNWATCHED` after their page last held it."""

    def __init__(self) -> None:
        self.holders: set[object] = set()
        self.withdrawn = False
        self._released = time.monotonic()

    def release(self, holder: object) -> None:
        """`holder`, one of the `holders`, no longer waits for the result."""
        self._released = time.monotonic()
        self.holders.discard(holder)

    @property
    def alive(self) -> bool:
        return not self.withdrawn and (bool(self.holders) or time.monotonic() - self._released < budgets.UNWATCHED)


class Job:
    """`function(*arguments, control)`, carried on until it ends or nobody wants it. Get one from `join`."""

    def __init__(self, key: str, function: Callable[..., Any], arguments: tuple[Any, ...], fans_out: bool) -> None:
        self.key, self.fans_out = key, fans_out
        self.outcome = Outcome()
        self.error: Exception | None = None
        self.abandoned = self.queued = False
        self.done = threading.Event()
        self.has_result = threading.Event()  # a first result, or the end
        self.may_continue = threading.Event()  # until some page sets this, it goes no further than a first result
        self.interests: list[Interest] = []
        self.channel = Channel()
        self._function, self._arguments = function, arguments

    def wanted(self) -> bool:
        """Whether anybody still wants the result. Once nobody does, the work is told to stop."""
        with _lock:
            if not self.abandoned and not self.done.is_set() and not any(each.alive for each in self.interests):
                self.abandoned = True
                self.channel.close()
            return not self.abandoned

    def run(self) -> None:
        """Do the work. Only a final result is shared; None is not, as it may only mean that the server was busy."""
        try:
            if self.fans_out:
                result = self._function(*self._arguments, Control(None, self.channel.should_stop, self._on_progress))
                self.outcome = Outcome(result, not self.abandoned)
            else:
                self._run_in_lanes()
            if self.outcome.final and self.outcome.result is not None:
                RESULTS.put(self.key, self.outcome.result)
        except Exception as error:
            self.error = error
        finally:
            with _lock:
                if _jobs.get(self.key) is self:
                    del _jobs[self.key]
                self.channel.close()
                self.done.set()
            self.has_result.set()

    def _on_progress(self, progress: Progress) -> None:
        self.channel.report(progress)
        self._update(Outcome(progress.item))
        self.wanted()

    def _update(self, outcome: Outcome) -> None:
        if outcome.final or outcome.result is not None:
            self.outcome = outcome
            if not outcome.final:
                self.has_result.set()

    def _run_in_lanes(self) -> None:
        small = _task_count(self._arguments) <= _MAX_TASKS_IN_SHORT_LANE
        first_try = self._submit_try(_SMALL_FIRST_TRY if small else _LARGE_FIRST_TRY)
        tries, later_tries = {first_try}, list(_LATER_TRIES)
        # Wrapping up its first result can take longer than the first try itself.
        if small and self._overruns(first_try) and self.may_continue.is_set():
            tries.add(self._submit_try(later_tries.pop(0)))
        while tries:
            ended, tries = wait(tries, budgets.POLL_JOB, FIRST_COMPLETED)
            for future in sorted(ended, key=lambda each: each is not first_try):
                outcome, was_last = future.result()
                self._update(outcome)
                if outcome.final or (was_last and outcome.result is not None):
                    return
                if was_last:
                    later_tries.clear()
            if not self.wanted():
                tries = {future for future in tries if not future.cancel()}
            elif later_tries and not tries and self._wait_until_may_continue():
                tries.add(self._submit_try(later_tries.pop(0)))
            self.queued = not any(future.running() for future in tries)

    def _submit_try(self, allowed: _SecondsByLane) -> Future[tuple[Outcome, bool]]:
        arguments = self._function, self._arguments, self.channel, allowed
        kind = self._function.__qualname__, SHORT in allowed
        future = POOL.submit_to(list(allowed), _try_in_worker, *arguments, kind=kind)
        if LONG in allowed and POOL.is_full(LONG) and not warm_up().is_alive():  # the next job will need these
            POOL.start(MEDIUM, computations.compile_kernels)
        return future

    def _wait_until_may_continue(self) -> bool:
        while self.has_result.is_set() and not self.may_continue.wait(budgets.POLL_JOB):
            if not self.wanted():
                return False
        return True

    def _overruns(self, first_try: Future[Any]) -> bool:
        """Whether it is still running when its time is up."""
        while not first_try.done() and self.wanted():
            self.queued = not first_try.running()
            if wait([first_try], budgets.FIRST_TRY * (0.5 if self.queued else 1.5)).not_done and not self.queued:
                return True
        return False


def join(
    interest: Interest, key: str, function: Callable[..., Any], arguments: tuple[Any, ...], fans_out: bool = False
) -> Job:
    """The running job with this `key`, or a new one, which lasts at least while `interest` is alive.

    Work that `fans_out` runs in a thread of the server, hands its parts to `Parts`, and reports what it has
    so far as its progress's `item`.
    """
    with _lock:
        job = _jobs.get(key)
        if job is None or job.abandoned:
            job = _jobs[key] = Job(key, function, arguments, fans_out)
            threading.Thread(target=job.run, name="minproc-job", daemon=True).start()
        job.interests.append(interest)
        return job


def is_running(key: str) -> bool:
    """Whether some visitor has this work under way."""
    return key in _jobs


class Parts(Executor):
    """Takes the parts of a job that fans out. They take their turns outside the short lane.

    Workers take seconds to start, so until one has answered, the server does a few `quick` parts itself.
    """

    def __init__(self, quick: bool) -> None:
        self._in_server_until = time.monotonic() + budgets.UNWATCHED if quick else 0.0
        self._in_server = 0
        self._first: Future[Any] | None = None

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        call = partial(function, *arguments, **keywords)
        if self._first and not self._first.done() and time.monotonic() < self._in_server_until:
            self._in_server += 1
            if self._in_server == 1:  # loading the compiled loops takes longer than one part without them
                return _SERVER_THREAD.submit(uncompiled, call)
            return _SERVER_THREAD.submit(call)
        future = POOL.submit_to((LONG, MEDIUM), call)
        self._first = self._first or future
        return future


def try_in_server(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Outcome:
    """The outcome of a brief try in the calling thread. Raises what the function raises."""
    busy, began = time.thread_time(), time.monotonic()

    def out_of_time() -> bool:  # by the clock too, since it may be waiting for the compiler
        waited = time.monotonic() - began
        if waited <= budgets.TRY_IN_SERVER:  # reading the processor's clock is slow
            return False
        return waited > budgets.UNWATCHED or time.thread_time() - busy > budgets.TRY_IN_SERVER

    return _try(function, arguments, out_of_time)


def _try_in_worker(
    function: Callable[..., Any], arguments: tuple[Any, ...], channel: Channel, allowed: _SecondsByLane
) -> tuple[Outcome, bool]:
    """The outcome within the processor seconds that this lane is `allowed`, and whether no lane allows more."""
    if channel.should_stop():
        return Outcome(), True
    seconds = allowed[cast(Lane, own_lane())]
    busy, began, last_check = time.process_time(), time.monotonic(), 0.0

    def out_of_time() -> bool:
        nonlocal last_check
        if (now := time.monotonic()) - last_check < 0.005:  # reading the processor's clock is slow
            return False
        last_check = now
        used_up = seconds is not None and time.process_time() - busy > seconds
        return used_up or now - began > budgets.MAX_WAIT or channel.should_stop()

    return _try(function, arguments, out_of_time, channel.report), seconds is None


def _try(
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    out_of_time: Callable[[], bool],
    progress: Callable[[Progress], None] | None = None,
) -> Outcome:
    cut_short = False

    def stop() -> bool:
        nonlocal cut_short
        cut_short = cut_short or out_of_time()
        return cut_short

    result = function(*arguments, Control(stop=stop, progress=progress))
    return Outcome(result, not cut_short)


def _task_count(arguments: tuple[Any, ...]) -> int:
    contents = (argument.instance if isinstance(argument, Terms) else argument for argument in arguments)
    return max((len(content) for content in contents if isinstance(content, Instance)), default=0)


@cache
def warm_up() -> threading.Thread:
    """Once a server, after its first page: compile the inner loops in one worker, and load them in the short lane."""

    def compile_and_load() -> None:
        wait([POOL.submit_to([LONG], computations.compile_kernels)])
        wait([POOL.submit_to([SHORT], computations.compile_kernels) for _ in range(SHORT.workers)])

    keep_lean()
    thread = threading.Thread(target=compile_and_load, name="minproc-warm-up", daemon=True)
    thread.start()
    return thread

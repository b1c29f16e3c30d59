"""Numeric inner loops that run as plain Python on small input and are compiled for large input."""

import hashlib
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from types import CodeType, FunctionType
from typing import Any, cast

from minproc.runtime import budgets
from minproc.runtime.control import Control, off_the_clock

# Up to here plain Python is quick enough, so that no sample or lesson waits for the compiler.
_MAX_UNCOMPILED_TASKS = 16

_lock = threading.Lock()
_loading_lock = threading.Lock()  # apart, since importing numba holds the other for a while
_plain_only = ContextVar("plain_only", default=False)
_loading: dict[Callable[[], object], Future[object]] = {}
_on_compile: Callable[[], None] | None = None


def is_small(tasks: int) -> bool:
    """Whether an instance of this many tasks is quick to solve in plain Python, and so never needs the compiler.

    >>> is_small(16), is_small(17)
    (True, False)
    """
    return tasks <= _MAX_UNCOMPILED_TASKS


def wait_until_compiled(first_call: Callable[[], object], control: Control) -> bool:
    """Whether the kernels that `first_call` uses are ready. If `control` stops first, compiling carries on.

    numba compiles a kernel, or loads it from disk, when it is first called. `first_call` is run once, in a thread.
    """
    with _loading_lock:
        if first_call not in _loading:
            # Python waits for this thread before it exits, so even a short run leaves the cache filled.
            executor = ThreadPoolExecutor(1, "minproc-compiler")
            _loading[first_call] = executor.submit(first_call)
            executor.shutdown(wait=False)
    loading = _loading[first_call]
    if _on_compile:
        control = Control(stop=control.stop)
    with _waiting():
        while not loading.done():
            if control.should_stop():
                return False
            wait([loading], budgets.POLL_STOP)
    loading.result()  # raises what the compiler raised
    return True


def set_waiting(on_compile: Callable[[], None] | None) -> None:
    """From now on, work waits for the compiler, and that wait counts against no time limit. None undoes it.

    It is for a process that does one thing at a time. `on_compile` is called whenever a kernel is not in the cache.
    """
    global _on_compile
    _on_compile = on_compile


@contextmanager
def _waiting() -> Iterator[None]:
    holds_up_the_work = _on_compile and threading.current_thread() is threading.main_thread()
    with off_the_clock() if holds_up_the_work else nullcontext():
        yield


def uncompiled(function: Callable[..., Any], *arguments: Any) -> Any:
    """`function(*arguments)` with plain loops for every size: for one small result before numba has loaded.

    >>> uncompiled(Kernel(abs).for_size, 1000) is abs
    True
    """
    token = _plain_only.set(True)
    try:
        return function(*arguments)
    finally:
        _plain_only.reset(token)


def runs_plain(tasks: int) -> bool:
    """Whether an instance of this many tasks gets the plain loops, and so needs no compiler.

    >>> runs_plain(1000), uncompiled(runs_plain, 1000)
    (False, True)
    """
    return is_small(tasks) or _plain_only.get()


class Kernel:
    """A function written in numba's subset of Python, with the `helpers` that it calls."""

    def __init__(self, function: Callable[..., Any], *helpers: Callable[..., Any]) -> None:
        self.plain = function
        self._helpers = helpers
        self._compiled: Callable[..., Any] | None = None

    def for_size(self, tasks: int) -> Callable[..., Any]:
        """The version that suits an instance of this many tasks."""
        return self.plain if runs_plain(tasks) else self.compiled()

    def compiled(self) -> Callable[..., Any]:
        with _lock:
            if self._compiled is None:
                with _waiting():
                    self._compiled = self._dispatcher()
            return self._compiled

    def _dispatcher(self) -> Callable[..., Any]:
        import numba.extending

        from minproc.runtime.numba_cache import use_safe_cache

        for helper in self._helpers:
            numba.extending.register_jitable(helper)
        dispatcher: Any = numba.njit(_named_by_content(self.plain), nogil=True)
        use_safe_cache(dispatcher, on_miss=lambda: _on_compile() if _on_compile else None)
        dispatcher.compile = _waiting()(dispatcher.compile)  # numba calls this at a kernel's first use
        return cast(Callable[..., Any], dispatcher)


def _named_by_content(function: Callable[..., Any]) -> FunctionType:
    """A copy whose name changes with any code or constant that it uses.

    numba keeps compiled code under the function's name, and watches only the function's own file.
    """
    digest = hashlib.sha256(repr(list(_content(function, set()))).encode()).hexdigest()[:16]
    copy = FunctionType(function.__code__, function.__globals__, function.__name__, function.__defaults__)
    copy.__qualname__ = f"{function.__qualname__}_{digest}"
    return copy


def _content(value: object, seen: set[object], names: dict[str, Any] | None = None) -> Iterator[object]:
    """What the compiler builds in. It is read from memory, since the files may be newer than this process."""
    if isinstance(value, FunctionType):
        if value not in seen:
            seen.add(value)
            yield from _content(value.__defaults__, seen)
            yield from _content(value.__code__, seen, value.__globals__)
    elif isinstance(value, CodeType) and names is not None:
        yield value.co_code, value.co_names
        for used in (*value.co_consts, *(names[name] for name in value.co_names if name in names)):
            yield from _content(used, seen, names)
    elif isinstance(value, type):
        yield value.__qualname__, getattr(value, "_fields", ())
    else:
        yield value.tolist() if hasattr(value, "tolist") else value

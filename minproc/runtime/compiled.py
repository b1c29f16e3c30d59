"""Numeric inner loops that run as plain Python on small input and are compiled for large input."""

import hashlib
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextvars import ContextVar
from types import CodeType, FunctionType
from typing import Any

from minproc.runtime import budgets
from minproc.runtime.control import Control

# Up to here plain Python is quick enough, so that no sample or lesson waits for the compiler.
_LARGEST_UNCOMPILED = 16

_lock = threading.Lock()
_plain_only = ContextVar("plain_only", default=False)
_loading: dict[Callable[[], object], Future[object]] = {}


def is_small(tasks: int) -> bool:
    """Whether an instance of this many tasks is quick to solve in plain Python, and so never needs the compiler.

    >>> is_small(16), is_small(17)
    (True, False)
    """
    return tasks <= _LARGEST_UNCOMPILED


def wait_until_compiled(first_call: Callable[[], object], control: Control) -> bool:
    """Whether the kernels that `first_call` uses are ready. If `control` stops first, compiling carries on.

    numba compiles a kernel, or loads it from disk, when it is first called. `first_call` is run once, in a thread.
    """
    with _lock:
        if first_call not in _loading:
            # Python waits for this thread before it exits, so even a short run leaves the cache filled.
            executor = ThreadPoolExecutor(1, "minproc-compiler")
            _loading[first_call] = executor.submit(first_call)
            executor.shutdown(wait=False)
    loading = _loading[first_call]
    while not loading.done():
        if control.should_stop():
            return False
        wait([loading], budgets.POLL_STOP)
    loading.result()  # raises what the compiler raised
    return True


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
                import numba.extending

                for helper in self._helpers:
                    numba.extending.register_jitable(helper)
                try:
                    self._compiled = numba.njit(_named_by_content(self.plain), cache=True, nogil=True)
                except RuntimeError:  # nowhere to write the cache
                    self._compiled = numba.njit(self.plain, nogil=True)
            return self._compiled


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

"""numba's cache on disk, made safe against damage and a full disk. All use of numba's private parts is here."""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps


def use_safe_cache(dispatcher: Any, on_miss: Callable[[], None]) -> None:
    """Cache what `dispatcher` compiles, where that is possible. `on_miss` is called before it has to compile."""
    try:
        dispatcher._cache = _SafeCache(dispatcher.py_func, on_miss)
    except RuntimeError:  # no folder can be written
        on_miss()


class _WithChecksum(CompileResultCacheImpl):
    """Damaged machine code would crash the process, or give wrong answers."""

    def reduce(self, compiled: Any) -> tuple[bytes, bytes]:
        data = dumps(super().reduce(compiled))
        return hashlib.sha256(data).digest(), data

    def rebuild(self, context: Any, saved: tuple[bytes, bytes]) -> Any:
        checksum, data = saved
        if hashlib.sha256(data).digest() != checksum:
            raise ValueError("The cached code is damaged.")
        return super().rebuild(context, pickle.loads(data))


class _SafeCache(FunctionCache):
    _impl_class = _WithChecksum

    def __init__(self, function: Callable[..., Any], on_miss: Callable[[], None]) -> None:
        super().__init__(function)
        self._on_miss = on_miss

    def load_overload(self, signature: Any, context: Any) -> Any:
        compiled = None
        try:
            compiled = super().load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
        if compiled is None:
            self._on_miss()
        return compiled

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that could not be replaced
            super().save_overload(signature, compiled)

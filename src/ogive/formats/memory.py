"""Returning freed memory to the system, which glibc otherwise keeps at its peak for good."""

import ctypes
import math
import sys

_WORTHWHILE_BYTES = 4_000_000
_M_ARENA_MAX = -8


def share_one_heap() -> None:
    """Call before starting threads. The top of a thread's own heap cannot be released."""
    _glibc("mallopt", _M_ARENA_MAX, 1)


def release_freed_memory(freed_bytes: float = math.inf) -> None:
    if freed_bytes > _WORTHWHILE_BYTES:
        _glibc("malloc_trim", ctypes.c_size_t(0))


def _glibc(name: str, *arguments: object) -> None:
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)

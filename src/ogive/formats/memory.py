"""Returning freed memory to the system, after reading a large file or closing a project."""

import ctypes
import math
import sys

_WORTHWHILE_BYTES = 4_000_000


def release_freed_memory(freed_bytes: float = math.inf) -> None:
    """glibc keeps freed pieces that lie between live ones, so a peak would stay for good."""
    if sys.platform == "linux" and freed_bytes > _WORTHWHILE_BYTES:
        trim = getattr(ctypes.CDLL(None), "malloc_trim", None)  # musl has none
        if trim:
            trim(ctypes.c_size_t(0))

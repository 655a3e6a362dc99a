"""Returning the memory of a large file's text to the system."""

import ctypes
import sys

_WORTHWHILE_BYTES = 4_000_000


def release_freed_memory(freed_bytes: int) -> None:
    """glibc keeps freed pieces that lie between live ones, and they are too small for a column."""
    if sys.platform == "linux" and freed_bytes > _WORTHWHILE_BYTES:
        trim = getattr(ctypes.CDLL(None), "malloc_trim", None)  # musl has none
        if trim:
            trim(ctypes.c_size_t(0))

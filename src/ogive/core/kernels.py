"""Compilation of the few loops that cannot be vectorised."""

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first call, without the GIL so that the window keeps painting."""
    options = {"nogil": True, "error_model": "numpy"}
    try:
        compiled = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # neither the package nor the user's cache folder is writable
        return cast(Function, numba.njit(**options)(function))
    with suppress(AttributeError):  # NUMBA_DISABLE_JIT leaves a plain function
        _discard_damaged(compiled.stats.cache_path)
    return cast(Function, compiled)


@cache
def _discard_damaged(folder: str) -> None:
    """A power cut can leave a cached pickle unfinished, and numba then fails on every call."""
    for path in Path(folder).glob("*.nb[ic]"):
        with suppress(OSError):
            with path.open("rb") as stream:
                stream.seek(max(stream.seek(0, os.SEEK_END) - 1, 0))
                finished = stream.read() == pickle.STOP
            if not finished:
                path.unlink()

"""Caches of what follows from a user's data and curves, which can be emptied together."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
_clearers: list[Callable[[], None]] = []


def remembered(most: int) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        cached = lru_cache(most)(function)
        _clearers.append(cached.cache_clear)
        return cast(Function, cached)

    return decorate


def forget_all() -> None:
    """For when a project is closed, or its tables would live on as keys."""
    for clear in tuple(_clearers):
        clear()

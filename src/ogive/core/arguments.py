"""What scripts pass as values, made plain: masks become gaps, and durations become seconds."""

import datetime
import inspect
import math
from collections.abc import Callable, Iterator, Mapping
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from ogive.core.errors import OgiveError

_P = ParamSpec("_P")
_R = TypeVar("_R")
_ALREADY_PLAIN = frozenset({float, int, bool, str, type(None), np.float64, np.int64})


def takes_values(*names: str) -> Callable[[Callable[_P, _R]], Callable[_P, _R]]:
    """Pass the arguments of these names through `plain`. It adds a frame under any warning."""

    def decorate(function: Callable[_P, _R]) -> Callable[_P, _R]:
        signature = inspect.signature(function)

        @wraps(function)
        def with_plain_values(*args: _P.args, **kwargs: _P.kwargs) -> _R:
            bound = signature.bind(*args, **kwargs)
            for name in names:
                if name in bound.arguments:
                    bound.arguments[name] = plain(bound.arguments[name], name)
            return function(*bound.args, **bound.kwargs)

        return with_plain_values

    return decorate


def plain(value: Any, name: str) -> Any:
    """`value` with masked entries empty and durations in seconds, at any depth. Dates are refused.

    pandas is known only by what it shares with numpy and datetime.
    """
    if type(value) in _ALREADY_PLAIN:
        return value
    if type(value).__name__ == "NAType":  # pandas' missing value, which refuses to be a number
        return math.nan
    if isinstance(value, datetime.timedelta):
        return value / datetime.timedelta(seconds=1)
    if isinstance(value, datetime.date | datetime.time):
        if value != value:  # pandas' missing duration is a datetime
            return math.nan
        raise _dates_refused(name)
    if isinstance(value, Mapping):
        return {key: plain(item, name) for key, item in value.items()}
    if isinstance(value, list | tuple):
        if _ALREADY_PLAIN.issuperset(map(type, value)):
            return value
        items = [plain(item, name) for item in value]
        return items if isinstance(value, list) else tuple(items)
    if isinstance(value, Iterator):
        return (plain(item, name) for item in value)
    return _plain_array(value, name) if hasattr(value, "__array__") else value


def unmasked(values: Any) -> Any:
    """A masked array with its masked entries empty, and anything else as it is."""
    if not isinstance(values, np.ma.MaskedArray):
        return values
    cells, mask = np.asarray(values.data), np.ma.getmaskarray(values)
    if not mask.any():
        return cells[()]
    if cells.dtype.kind == "f":
        return np.where(mask, np.nan, cells)[()]
    # As objects, whole numbers and texts that are labels keep their spelling.
    objects = cells.astype(object)
    objects[mask] = math.nan
    return objects[()]


def _plain_array(value: Any, name: str) -> Any:
    cells = np.asarray(value)
    if cells.dtype.kind == "M":
        raise _dates_refused(name)
    if cells.dtype.kind == "m":
        return np.where(np.ma.getmask(value), np.nan, _seconds(cells, name))[()]
    if cells.dtype.kind != "O":
        return unmasked(value)
    objects = np.asarray(unmasked(value), dtype=object)
    return np.frompyfunc(lambda cell: plain(cell, name), 1, 1)(objects)


def _seconds(durations: NDArray[Any], name: str) -> NDArray[Any]:
    unit = np.datetime_data(durations.dtype)[0]
    if unit not in ("Y", "M", "generic"):
        return np.asarray(durations / np.timedelta64(1, "s"))
    if np.isnat(durations).all():
        return np.full(durations.shape, np.nan)
    raise OgiveError(
        f"“{name}” holds durations in months, years or no unit, which have no length in seconds."
    )


def _dates_refused(name: str) -> OgiveError:
    return OgiveError(
        f"“{name}” holds dates or times of day, not amounts. Subtract a start from them, or take "
        "the gaps between them with numpy.diff: durations are read as seconds."
    )

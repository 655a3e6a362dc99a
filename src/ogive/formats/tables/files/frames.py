"""Data frames, known by what they can do, so that Ogive depends on none of their libraries."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.formats.tables.files.typed import (
    Typed,
    from_array,
    from_codes,
    from_objects,
    typed_reading,
)
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.sheet_table import Reading


def is_frame(value: object) -> bool:
    return isinstance(value, Mapping) or hasattr(value, "columns") or hasattr(value, "to_frame")


def read_frame(frame: Any, options: ReadOptions, progress: Progress = no_progress) -> Reading:
    columns = _columns(frame)
    loaders = [partial(_typed, name, cells) for name, cells in columns]
    return typed_reading([name for name, _ in columns], loaders, options, progress)


def _columns(frame: Any) -> list[tuple[str, Any]]:
    if hasattr(frame, "to_frame") and not hasattr(frame, "columns"):  # a series
        frame = frame.to_frame()
    if hasattr(type(frame), "collect"):
        raise OgiveError("This frame is lazy, so it has no values yet. Call its collect() first.")
    if hasattr(type(frame), "column_names"):  # Arrow
        return list(zip(frame.column_names, frame.columns, strict=True))
    if hasattr(frame, "iloc"):  # pandas, whose index may hold the times
        if any(frame.index.names) or frame.index.dtype.kind in "Mm":
            frame = frame.reset_index(allow_duplicates=True)
        return [(_name(name), cells) for name, cells in frame.items()]
    names = frame if isinstance(frame, Mapping) else frame.columns
    return [(_name(name), frame[name]) for name in names]


def _name(heading: object) -> str:
    return " ".join(map(str, heading)) if isinstance(heading, tuple) else str(heading)


def _typed(name: str, cells: Any) -> Typed | None:
    if hasattr(cells, "to_series") and hasattr(cells, "isna"):  # an index of pandas
        cells = cells.to_series()
    if hasattr(cells, "iloc"):
        return _from_pandas(cells)
    is_arrow = hasattr(cells, "__arrow_c_stream__") or hasattr(cells, "__arrow_c_array__")
    if is_arrow and find_spec("pyarrow"):
        from ogive.formats.tables.files.parquet import from_arrow

        return from_arrow(cells)
    if isinstance(cells, str | bytes | Mapping) or not isinstance(cells, Iterable):
        raise OgiveError(f"Column “{name}” must be a list of values, not {type(cells).__name__}.")
    if not isinstance(cells, np.ndarray):
        return from_objects(list(cells))
    if cells.ndim != 1:
        raise OgiveError(f"“{name}” must be one column; its shape is {cells.shape}.")
    return from_array(np.asarray(cells), np.ma.getmaskarray(cells))


def _from_pandas(series: Any) -> Typed | None:
    dtype, missing = series.dtype, series.isna().to_numpy()
    if hasattr(dtype, "categories"):
        categories = _from_pandas(dtype.categories.to_series())
        found = from_codes(series.cat.codes.to_numpy(), categories)
        return found and replace(found, is_category=True)
    if hasattr(dtype, "pyarrow_dtype"):
        from ogive.formats.tables.files.parquet import from_arrow

        return from_arrow(series.array.__arrow_array__())
    if zone := getattr(dtype, "tz", None):
        found = from_array(series.dt.tz_convert(None).to_numpy())
        return found and replace(found, zone=zone)
    if hasattr(dtype, "numpy_dtype"):  # nullable
        return from_array(series.to_numpy(dtype.numpy_dtype, na_value=0), missing)
    return from_array(series.to_numpy(), missing)

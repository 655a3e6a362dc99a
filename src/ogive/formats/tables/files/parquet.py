"""Parquet files and Arrow's columns. pyarrow is slow to load, so this module is imported late."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ogive.core.errors import Cancelled, OgiveError
from ogive.core.progress import Progress
from ogive.formats.tables.files import limits
from ogive.formats.tables.files.typed import (
    Typed,
    from_array,
    from_codes,
    from_objects,
    typed_reading,
)
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.sheet_table import Reading

try:
    import pyarrow as pa
    import pyarrow.parquet as pq
except ImportError as error:
    raise OgiveError(
        f"Parquet needs the package pyarrow, which cannot load here: {error}. "
        "Save the data as CSV instead."
    ) from None

_BATCH_ROWS = 65_536


def read_parquet(content: bytes, options: ReadOptions, progress: Progress) -> Reading:
    """Row 1 holds the names, as it would if the file were saved as CSV."""
    with _refusing_damage():
        metadata = pq.read_metadata(pa.BufferReader(content))
        groups = [metadata.row_group(index) for index in range(metadata.num_row_groups)]
        rows = max(metadata.num_rows, sum(group.num_rows for group in groups))
        fields = list(metadata.schema.to_arrow_schema())
        limits.check_shape(0, len(fields))
        limits.check_shape(rows, len(options.columns or fields))
        file = _File(content, metadata, progress)
        # pandas saves row labels that nobody named, such as those left by a filter.
        kept = [f for f in fields if not f.name.startswith("__index_level_") or _is_time(f.type)]
    loaders = [partial(file.column, field) for field in kept]
    reading = typed_reading([field.name for field in kept], loaders, options, file.advance, 2)
    return replace(reading, options=replace(options, header_row=1))


def from_arrow(cells: Any) -> Typed | None:
    """Dictionaries of text are categories."""
    array = cells if isinstance(cells, pa.Array) else pa.chunked_array(cells).combine_chunks()
    kind = array.type
    if pa.types.is_dictionary(kind):
        codes = array.indices.cast(pa.int64()).fill_null(-1).to_numpy()
        found = from_codes(codes, from_arrow(array.dictionary))
        return found and replace(found, is_category=True)
    if _is_compound(kind):
        return None
    if pa.types.is_boolean(kind):
        return from_arrow(array.cast(pa.int8()))
    if pa.types.is_integer(kind):
        return from_array(array.fill_null(0).to_numpy(), array.is_null().to_numpy(False))
    if pa.types.is_time(kind):
        ticks = array.cast(pa.time64("ns")).cast(pa.int64()).to_numpy(zero_copy_only=False)
        return Typed("clock", ticks / 1e9)
    if pa.types.is_floating(kind) or _is_time(kind):
        found = from_array(array.to_numpy(zero_copy_only=False))
        if found and getattr(kind, "tz", None):
            return replace(found, zone=pa.scalar(0, pa.timestamp("s", kind.tz)).as_py().tzinfo)
        return found
    return from_objects(array.to_pylist())


class _File:
    """Counts what its columns unpack to, since a few bytes can stand for gigabytes."""

    def __init__(self, content: bytes, metadata: Any, progress: Progress) -> None:
        self._metadata, self._progress, self._done, self._unpacked = metadata, progress, 0.0, 0
        self._content = content

    def advance(self, done: float) -> None:
        self._done = done
        self._progress(done)

    def column(self, field: Any) -> Typed | None:
        if _is_compound(field.type):
            return None
        with _refusing_damage():
            chunks = self._chunks(field.name)
            self._unpacked += sum(chunk.total_uncompressed_size for chunk in chunks)
            limits.check_unpacked(self._unpacked)
            # As a dictionary, a text that is repeated stays one text. The encodings that store
            # differences cannot be read so, and come in batches small enough to count.
            is_text = _is_text(field.type)
            is_delta = any("DELTA" in how for chunk in chunks for how in chunk.encodings)
            file = pq.ParquetFile(
                pa.BufferReader(self._content),
                metadata=self._metadata,
                read_dictionary=[field.name] if is_text and not is_delta else None,
            )
            if is_text and is_delta:
                cells = self._counted(file, field, chunks)
            else:
                cells = file.read([field.name], use_threads=False).column(0)
            found = from_arrow(cells)
        return found and replace(
            found, is_category=pa.types.is_dictionary(field.type) or not is_text
        )

    def _chunks(self, name: str) -> list[Any]:
        metadata = self._metadata
        paths = [metadata.schema.column(index).path for index in range(metadata.num_columns)]
        if paths.count(name) > 1:
            raise OgiveError(f"The Parquet file has several columns called “{name}”.")
        place = paths.index(name)
        return [metadata.row_group(index).column(place) for index in range(metadata.num_row_groups)]

    def _counted(self, file: Any, field: Any, chunks: list[Any]) -> Any:
        longest = max(chunk.total_uncompressed_size for chunk in chunks)
        size = int(np.clip(limits.MAX_UNPACKED_BYTES // max(longest, 1), 1, _BATCH_ROWS))
        parts = []
        for batch in file.iter_batches(size, columns=[field.name], use_threads=False):
            self._progress(self._done)
            self._unpacked += batch.nbytes
            limits.check_unpacked(self._unpacked)
            parts.append(batch.column(0))
        return pa.chunked_array(parts, field.type)


def _is_time(kind: Any) -> bool:
    return bool(pa.types.is_timestamp(kind) or pa.types.is_date(kind) or pa.types.is_duration(kind))


def _is_text(kind: Any) -> bool:
    return kind in (pa.string(), pa.large_string(), pa.string_view())


def _is_compound(kind: Any) -> bool:
    kind = getattr(kind, "storage_type", kind)
    if pa.types.is_fixed_size_binary(kind) or pa.types.is_nested(kind):
        return True
    return kind in (pa.binary(), pa.large_binary(), pa.binary_view())


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (OgiveError, Cancelled):
        raise
    except MemoryError:
        raise OgiveError("There is not enough memory for the Parquet file.") from None
    except Exception as error:  # damage surfaces as any kind of error
        cause = " ".join(str(error).split()).rstrip(".")
        raise OgiveError(f"The Parquet file is damaged or cut short: {cause}.") from error

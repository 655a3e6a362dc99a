"""Measuring an xls file before it is unpacked.

The workbook library trusts the sizes and positions that a file declares, and ends the process if
it cannot set aside the memory for them. One damaged byte is enough.
"""

import struct
from collections.abc import Iterator

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress

_LAST_SECTOR = 0xFFFFFFFA
_SMALL_SECTOR, _SMALL_STREAM = 64, 4096
_ROWS, _COLUMNS = 65_536, 256
_DIMENSIONS, _SHARED_STRINGS, _ENCRYPTION = 0x200, 0xFC, 0x2F
_CELLS = frozenset({0x06, 0xBD, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E})


class _CompoundFile:
    """The container of an xls file: streams stored as chains of sectors."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        (shift,) = struct.unpack_from("<H", content, 30)
        counts = struct.unpack_from("<9I", content, 40)
        directory_size, table_size, directory, _, _, small, small_size, more, more_size = counts
        self._size = 1 << shift
        largest = max(directory_size, table_size, small_size, more_size)
        _require(shift in (9, 12) and largest * self._size <= len(content))
        self._table = _numbers(b"".join(map(self._sector, self._table_sectors(more))))
        self._small_table = _numbers(self._read(small))
        self._directory = self._read(directory)

    def streams(self) -> dict[str, tuple[int, int]]:
        """The first sector and the size of each stream, the root first."""
        streams: dict[str, tuple[int, int]] = {}
        for name, start, size in struct.iter_unpack("<64s52xIQ", self._directory):
            size = size & 0xFFFFFFFF if self._size == 512 else size
            _require(size <= len(self._content))
            streams.setdefault(name.decode("utf-16-le", "replace").split("\0")[0], (start, size))
        return streams

    def stream(self, start: int, size: int) -> bytes:
        if size >= _SMALL_STREAM:
            return self._read(start)[:size]
        pool = self._read(next(iter(self.streams().values()))[0])
        offsets = (sector * _SMALL_SECTOR for sector in _chain(start, self._small_table))
        return b"".join(pool[offset : offset + _SMALL_SECTOR] for offset in offsets)[:size]

    def _sector(self, number: int) -> bytes:
        start = (number + 1) * self._size
        _require(start < len(self._content))
        return self._content[start : start + self._size]

    def _read(self, start: int) -> bytes:
        return b"".join(map(self._sector, _chain(start, self._table)))

    def _table_sectors(self, more: int) -> list[int]:
        sectors = _numbers(self._content[76:512])
        while more < _LAST_SECTOR:
            *listed, more = _numbers(self._sector(more))
            sectors += listed
            _require(len(sectors) < len(self._content))
        sectors = [sector for sector in sectors if sector < _LAST_SECTOR]
        _require(len(sectors) * self._size <= len(self._content))
        return sectors


def check_xls(content: bytes, progress: Progress) -> None:
    """Raise ValueError, or some other error of unpacking, if the file cannot be as it says."""
    container = _CompoundFile(content)
    streams = container.streams()
    if "EncryptedPackage" in streams:
        raise password_refusal()
    records = container.stream(*(streams.get("Workbook") or streams["Book"]))
    for kind, data in _records(records, progress):
        if kind in _CELLS:
            _require(struct.unpack_from("<2H", data)[1] < _COLUMNS)
        elif kind == _DIMENSIONS:
            top, bottom, left, right = struct.unpack_from(
                "<2I2H" if len(data) > 10 else "<4H", data
            )
            is_empty = bottom == 0 or right == 0
            _require(is_empty or (top < bottom <= _ROWS and left < right <= _COLUMNS + 1))
        elif kind == _SHARED_STRINGS:
            _require(struct.unpack_from("<2I", data)[1] <= len(records))
        elif kind == _ENCRYPTION:
            raise password_refusal()


def password_refusal() -> OgiveError:
    return OgiveError("The workbook has a password. Save a copy without one.")


def _records(stream: bytes, progress: Progress) -> Iterator[tuple[int, bytes]]:
    position = reported = 0
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<2H", stream, position)
        yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size
        if position > reported + 100_000:
            reported = position
            progress(min(1, position / len(stream)))


def _chain(sector: int, table: list[int]) -> Iterator[int]:
    for _ in range(len(table) + 1):
        if sector >= _LAST_SECTOR:
            return
        yield sector
        sector = table[sector]
    raise ValueError("the sectors form a loop")


def _numbers(data: bytes) -> list[int]:
    numbers: list[int] = np.frombuffer(data, "<u4").tolist()
    return numbers


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError("the file declares an impossible size")

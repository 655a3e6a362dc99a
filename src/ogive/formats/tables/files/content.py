"""The bytes of a file. Those of a large one stay on disk, and are fetched a slice at a time."""

import os
import weakref
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ogive.core.errors import OgiveError

_PIECE_BYTES = 1 << 17


class BytesOnDisk:
    """As many bytes as the file had when it was opened, so that a growing log can be read."""

    def __init__(self, path: Path, size: int) -> None:
        self._path, self._size = path, size
        self._file = path.open("rb")
        weakref.finalize(self, self._file.close)
        self._stamp = self._current_stamp()
        self.checksum = self._current_checksum()

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, part: slice) -> bytes:
        start, end, _ = part.indices(self._size)
        with refusing_unreadable(self._path):
            self._file.seek(start)
            piece = self._file.read(end - start)
        if len(piece) < end - start:
            raise self._changed()
        return piece

    def check_unchanged(self) -> None:
        if self._current_stamp() != self._stamp and self._current_checksum() != self.checksum:
            raise self._changed()

    def _current_stamp(self) -> tuple[int, int]:
        with refusing_unreadable(self._path):
            status = os.fstat(self._file.fileno())
        return status.st_size, status.st_mtime_ns

    def _current_checksum(self) -> int:
        checksum = 0
        for start in range(0, self._size, _PIECE_BYTES):
            checksum = zlib.crc32(self[start : start + _PIECE_BYTES], checksum)
        return checksum

    def _changed(self) -> OgiveError:
        return OgiveError(f"“{self._path}” was changed while it was being read. Open it again.")


Content = bytes | BytesOnDisk


@contextmanager
def refusing_unreadable(file: Path) -> Iterator[None]:
    try:
        yield
    except (FileNotFoundError, NotADirectoryError):
        raise OgiveError(f"There is no file “{file}”.") from None
    except PermissionError:
        raise OgiveError(
            f"There is no permission to read “{file}”. If another program has it open, "
            "close it there."
        ) from None
    except OSError as error:
        raise OgiveError(f"“{file}” cannot be read: {error.strerror or error}.") from None

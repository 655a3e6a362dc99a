"""The bytes that a table is read from."""

import os
import stat
import zlib
from dataclasses import dataclass, field
from pathlib import Path

from ogive.core.errors import OgiveError
from ogive.formats.tables.files import limits
from ogive.formats.tables.files.content import BytesOnDisk, Content, refusing_unreadable

MOST_HELD_BYTES = 10_000_000
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Source:
    """A file's name and content, kept so that it can be read again with other options."""

    name: str
    content: Content = field(repr=False)

    @property
    def is_workbook(self) -> bool:
        return self.content[:4] in _WORKBOOK_SIGNATURES

    @property
    def is_parquet(self) -> bool:
        """A text file may start with the same letters, but a control byte does not follow them."""
        start = self.content[:5]
        return start[:4] == b"PAR1" and (start[4:] == b"\x15" or self.content[-4:] == b"PAR1")

    @property
    def checksum(self) -> int:
        content = self.content
        return content.checksum if isinstance(content, BytesOnDisk) else zlib.crc32(content)

    def check_unchanged(self) -> None:
        if isinstance(self.content, BytesOnDisk):
            self.content.check_unchanged()

    @classmethod
    def from_file(cls, path: str | os.PathLike[str]) -> "Source":
        try:
            file = Path(path)
        except TypeError:
            raise OgiveError(f"Expected the path of a file, not a {type(path).__name__}.") from None
        with refusing_unreadable(file):
            return cls(file.name, _content_of(file))

    @classmethod
    def from_text(cls, text: str, name: str = "Pasted data") -> "Source":
        return cls(name, text.encode("utf-8", errors="replace"))


def _content_of(file: Path) -> Content:
    try:
        status = file.stat()
    except ValueError:
        raise OgiveError(f"{str(file)!r} is not a possible file name.") from None
    if stat.S_ISDIR(status.st_mode):
        raise OgiveError(f"“{file}” is a folder. Choose a file inside it.")
    limits.check_bytes(status.st_size)
    if stat.S_ISREG(status.st_mode):
        is_large = status.st_size > MOST_HELD_BYTES
        return BytesOnDisk(file, status.st_size) if is_large else file.read_bytes()
    if not stat.S_ISFIFO(status.st_mode):
        raise OgiveError(f"“{file}” is not a file of data.")
    with file.open("rb") as pipe:
        content = pipe.read(limits.MAX_BYTES + 1)
    limits.check_bytes(len(content))
    return content

"""The bytes that a table is read from."""

import os
import stat
from dataclasses import dataclass, field
from pathlib import Path

from ogive.core.errors import OgiveError
from ogive.formats.tables import limits

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Source:
    """A file's name and content, kept so that it can be read again with other options."""

    name: str
    content: bytes = field(repr=False)

    @property
    def is_workbook(self) -> bool:
        return self.content.startswith(_WORKBOOK_SIGNATURES)

    @classmethod
    def from_file(cls, path: str | os.PathLike[str]) -> "Source":
        try:
            file = Path(path)
        except TypeError:
            raise OgiveError(f"Expected the path of a file, not a {type(path).__name__}.") from None
        try:
            return cls(file.name, _content_of(file))
        except (FileNotFoundError, NotADirectoryError):
            raise OgiveError(f"There is no file “{file}”.") from None
        except PermissionError:
            raise OgiveError(
                f"There is no permission to read “{file}”. If another program has it open, "
                "close it there."
            ) from None
        except OSError as error:
            raise OgiveError(f"“{file}” cannot be read: {error.strerror or error}.") from None

    @classmethod
    def from_text(cls, text: str, name: str = "Pasted data") -> "Source":
        return cls(name, text.encode("utf-8", errors="replace"))


def _content_of(file: Path) -> bytes:
    try:
        status = file.stat()
    except ValueError:
        raise OgiveError(f"{str(file)!r} is not a possible file name.") from None
    if stat.S_ISDIR(status.st_mode):
        raise OgiveError(f"“{file}” is a folder. Choose a file inside it.")
    limits.check_bytes(status.st_size)
    if stat.S_ISREG(status.st_mode):
        return file.read_bytes()
    if not stat.S_ISFIFO(status.st_mode):
        raise OgiveError(f"“{file}” is not a file of data.")
    with file.open("rb") as pipe:
        content = pipe.read(limits.MAX_BYTES + 1)
    limits.check_bytes(len(content))
    return content

"""Writing a file so that a failure leaves the old one whole."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ogive.core.errors import OgiveError


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream whose bytes take the place of `path` only if the block ends without error."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.name[:80]}.{secrets.token_hex(4)}.part"
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise OgiveError(f"Cannot write “{target.name}”: it is read-only or is not a file.")
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        reason = error.strerror or error
        raise OgiveError(f"Cannot write “{target.name}” in {target.parent}: {reason}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()

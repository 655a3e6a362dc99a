"""Writing a file so that a failure leaves the old one whole, and no source is written over."""

import errno
import filecmp
import itertools
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ogive.core.errors import OgiveError
from ogive.formats import drafts

Name = str | os.PathLike[str]
_LONGEST_NAME = 255


def check_output(path: Name, sources: Iterable[Name] = ()) -> None:
    """Refuse, before any work is done, a path that cannot be written or is one of `sources`."""
    for source in sources:
        if same_file(path, source):
            raise OgiveError(
                f"Writing “{Path(path).name}” would destroy “{Path(source).name}”, which this "
                "work is made from. Choose another name."
            )
    with _draft_of(path) as (_, draft):
        draft.touch(exist_ok=False)  # only trying tells, on a share or under Windows' permissions


def same_file(first: Name, second: Name) -> bool:
    """By any spelling, symbolic link or hard link."""
    with suppress(OSError, ValueError):
        # realpath also resolves "missing/../name", as a write does.
        return Path(os.path.realpath(first)).samefile(os.path.realpath(second))
    return False


@contextmanager
def replacing(path: Name) -> Iterator[BinaryIO]:
    """A stream whose bytes take the place of `path` only if the block ends without error."""
    with _draft_of(path) as (target, draft):
        drafts.clear_abandoned(target)
        with draft.open("xb") as stream, drafts.claimed(stream):
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
            stream.close()  # Windows cannot rename an open file
            with suppress(OSError):
                shutil.copymode(target, draft)
            draft.replace(target)


def keep_backup(path: Name) -> Path | None:
    """Copy a file, if there is one, to NAME.backup-N.SUFFIX. No earlier backup is replaced."""
    original = Path(os.path.realpath(path))
    try:
        if not original.is_file():
            return None
        for count in itertools.count(1):
            backup = original.with_name(f"{original.stem}.backup-{count}{original.suffix}")
            if not os.path.lexists(backup):
                break
            is_apart = backup.is_file() and not same_file(backup, original)
            if is_apart and filecmp.cmp(backup, original, shallow=False):
                return backup
        with original.open("rb") as old, replacing(backup) as stream:
            shutil.copyfileobj(old, stream)
    except OSError as error:
        raise OgiveError(f"Cannot keep a backup of “{original.name}”: {error.strerror}.") from error
    with suppress(OSError):
        shutil.copymode(original, backup)
    return backup


@contextmanager
def _draft_of(path: Name) -> Iterator[tuple[Path, Path]]:
    """The real target, and a name for its draft, which is gone afterwards."""
    target = Path(os.path.realpath(path))
    draft = drafts.new_name(target)
    try:
        if len(target.name) > _LONGEST_NAME:  # Windows may only say that there is no such file
            raise OSError(errno.ENAMETOOLONG, "File name too long")
        with suppress(FileNotFoundError):
            target.stat()  # raises for a name that is too long, or a loop of links
            if not (target.is_file() and os.access(target, os.W_OK)):
                raise OgiveError(f"Cannot write “{target.name}”: it is read-only or is not a file.")
        yield target, draft
    except OSError as error:
        reason = error.strerror or error
        raise OgiveError(f"Cannot write “{target.name}” in {target.parent}: {reason}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()

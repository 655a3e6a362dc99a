"""The hidden files that writes go to first, and clearing those that a killed writer left."""

import os
import re
import secrets
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

if sys.platform != "win32":
    import fcntl

_OURS = re.compile(r"\..*\.ogive-[0-9a-f]{8}\.part", re.DOTALL)
_MOMENT = 60.0
"""Seconds that cover the instants in which a live writer has no hold on its draft."""
_DAY = 86_400.0


def new_name(target: Path) -> Path:
    return target.parent / f".{target.name[:50]}.ogive-{secrets.token_hex(4)}.part"


@contextmanager
def claimed(stream: BinaryIO) -> Iterator[None]:
    """Mark a draft as live, even once `stream` is closed. The mark dies with the process."""
    if sys.platform == "win32":  # where an open file cannot be deleted
        yield
    else:
        with os.fdopen(os.dup(stream.fileno()), "wb") as holder:
            with suppress(OSError):  # without locks, nobody can take it for abandoned either
                fcntl.flock(holder, fcntl.LOCK_EX)
            yield


def clear_abandoned(target: Path) -> None:
    """Delete the drafts in `target`'s folder that have no writer."""
    # The first release neither marked its drafts as Ogive's nor locked them.
    unmarked = re.compile(rf"\.{re.escape(target.name[:80])}\.[0-9a-f]{{8}}\.part")
    with suppress(OSError):
        for draft in target.parent.glob(".*.part"):
            with suppress(OSError):
                if draft.is_symlink() or not draft.is_file():
                    continue
                age = time.time() - draft.stat().st_mtime
                if _OURS.fullmatch(draft.name) or (unmarked.fullmatch(draft.name) and age > _DAY):
                    _delete_unless_claimed(draft, age)


def _delete_unless_claimed(draft: Path, age: float) -> None:
    """Raises OSError if it is claimed."""
    if sys.platform == "win32":
        if age > _MOMENT:  # its writer closes it just before renaming it
            draft.unlink()
    elif age > _MOMENT or draft.stat().st_size:  # its writer claims it before the first byte
        with draft.open("r+b") as stream:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            draft.unlink()

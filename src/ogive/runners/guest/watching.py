"""Which of the user's files a process reads, and what they held."""

from __future__ import annotations

import hashlib
import importlib.util
import os
import sys
import threading
import time
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

WRITTEN = "written"
"""In place of a digest: the model makes this file, so it is no part of the model."""
CHANGED = "changed"
"""In place of a digest: runs saw different contents."""
_LIBRARIES = {"site-packages", "dist-packages", "__pycache__", ".cache", "Caches"}
_SYSTEM = ("/proc", "/sys", "/dev", "/etc", "/bin", "/lib", "/usr/bin", "/usr/lib", "/usr/share")
_SETTLED_SECONDS = 2


def digest_of_file(name: str) -> str:
    """Empty if it cannot be read."""
    with suppress(OSError, ValueError):
        if Path(name).is_file():
            status = Path(name).stat()
            # A second edit within the file system's tick would leave the same times.
            if abs(time.time() - status.st_mtime) < _SETTLED_SECONDS:
                return _hashed.__wrapped__(name, ())
            return _hashed(name, (status.st_mtime_ns, status.st_ctime_ns, status.st_size))
    return ""


@lru_cache(4096)
def _hashed(name: str, _stamp: tuple[int, ...]) -> str:
    digest = hashlib.sha256()
    with Path(name).open("rb") as stream:
        while block := stream.read(2**20):
            digest.update(block)
    return digest.hexdigest()


def is_users(name: str) -> bool:
    """Not of Python, an installed package or the system."""
    path = Path(name)
    if _LIBRARIES.intersection(path.parts):
        return False
    return not any(path.is_relative_to(folder) for folder in _installed())


@lru_cache(1)
def _installed() -> list[Path]:
    names = [*_SYSTEM, os.environ.get("SYSTEMROOT"), os.environ.get("NUMBA_CACHE_DIR")]
    # Not the whole prefix: an environment may have been made in the project's own folder.
    for prefix in (sys.prefix, sys.base_prefix):
        names += [f"{prefix}/{part}" for part in ("lib", "Lib", "DLLs", "bin", "Scripts")]
    names += [sys.executable, getattr(sys, "_MEIPASS", None), getattr(os, "__file__", None)]
    return [Path(__file__).parents[2], *(Path(name) for name in names if name)]


def merge(known: dict[str, str], name: str, digest: str) -> None:
    if WRITTEN in (digest, known.get(name)):
        known[name] = WRITTEN
    elif known.setdefault(name, digest) != digest:
        known[name] = CHANGED


class Watch:
    def __init__(self) -> None:
        self._known: dict[str, str] = {}
        self._news: dict[str, str] = {}
        self._busy = threading.local()

    def start(self) -> None:
        """For the rest of the process's life."""
        sys.addaudithook(self._heard)

    def note(self, name: str, digest: str) -> None:
        before = self._known.get(name)
        merge(self._known, name, digest)
        if self._known[name] != before:
            self._news[name] = self._known[name]

    def news(self) -> dict[str, str]:
        """Digests by absolute path, since this was last asked."""
        news, self._news = self._news, {}
        return news

    def _heard(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            self._used(arguments[0], writes=bool(arguments[2] & (os.O_WRONLY | os.O_RDWR)))
        elif event == "os.rename":
            self._used(arguments[1], writes=True)
        elif event == "import":
            self._used(arguments[1])
        elif event in ("ctypes.dlopen", "sqlite3.connect"):
            self._used(arguments[0])
        elif event == "subprocess.Popen":
            words = arguments[1]
            self._used(words.split()[0] if isinstance(words, str) else next(iter(words), None))

    def _used(self, given: Any, writes: bool = False) -> None:
        if not isinstance(given, (str, bytes, os.PathLike)) or getattr(self._busy, "now", False):
            return
        self._busy.now = True  # taking a digest opens the file too
        try:
            name = _source_of(os.path.normpath(Path(os.fsdecode(given)).absolute()))
            if self._known.get(name) == WRITTEN or not is_users(name):
                return
            if digest := WRITTEN if writes else digest_of_file(name):
                self.note(name, digest)
        except (OSError, ValueError):
            pass  # the model's own call reports a bad name
        finally:
            self._busy.now = False


def _source_of(name: str) -> str:
    if name.endswith(".pyc"):
        with suppress(ValueError):
            return importlib.util.source_from_cache(name)
    return name


WATCH = Watch()
"""This process's."""

"""A spare copy of unsaved work, and finding one that a killed window left behind."""

import logging
import uuid
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from ogive.core.errors import OgiveError
from ogive.gui.document import Document
from ogive.project.state import Project
from ogive.project.storage.archive import SUFFIX, save_project
from ogive.runners.home import home

DELAY_MS = 10_000


class Autosave(QObject):
    """A lock beside each copy tells a living window's from an orphan."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self._folder = document, home() / "recovery"
        self.path = self._folder / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock_of(self.path)
        self._writer = ThreadPoolExecutor(1, "autosave")  # one thread keeps the writes in order
        self._adopted: Path | None = None
        self.timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self.timer.timeout.connect(self.write)
        document.changed.connect(self._follow)

    def orphans(self) -> list[Path]:
        """Newest first."""
        with suppress(OSError):
            found = [
                path
                for path in self._folder.glob(f"*{SUFFIX}")
                if path != self._adopted and _lock_of(path).tryLock(0)
            ]
            return sorted(found, key=lambda path: -path.stat().st_mtime)
        return []

    def adopt(self, orphan: Path) -> None:
        """Its work is now the open project's. It goes once a new copy is safe."""
        self._adopted = orphan
        self.write()

    def write(self) -> Future[None]:
        return self._writer.submit(self._save, self._document.committed, self._adopted)

    def close(self) -> None:
        self.timer.stop()
        self._writer.submit(discard, self.path).result()
        self._lock.unlock()

    def _follow(self) -> None:
        if not self._document.modified:
            self.timer.stop()
            self._writer.submit(discard, self.path)
        elif not self.timer.isActive():
            self.timer.start()

    def _save(self, project: Project, replaced: Path | None) -> None:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            save_project(project, self.path)
        except (OSError, OgiveError):
            logging.getLogger("ogive").exception("The spare copy could not be written")
        else:
            if replaced:
                discard(replaced)


def discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process is gone
    return lock

"""Starting the application."""

import logging
import os
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler

from PySide6.QtCore import QTimer

from ogive.gui.background import warmup
from ogive.gui.startup import open_window
from ogive.runners.home import home

NO_DISPLAY = (
    "ogive: there is no display to open a window on. "
    "“ogive --help” lists the commands that work without one."
)


def launch(path: str | None = None) -> int:
    if not _has_display():
        print(NO_DISPLAY, file=sys.stderr)
        return 2
    if path == "--self-test":
        from ogive.gui.self_test import self_test

        return self_test()
    _log_to_file()
    app, window = open_window()
    if path:
        QTimer.singleShot(0, lambda: window.files.open_path(path))
    status = app.exec()
    warmup.finish()
    return status


def _log_to_file() -> None:
    with suppress(OSError):
        home().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(home() / "ogive.log", "a", 1_000_000, 1, "utf-8", delay=True)
        logging.basicConfig(handlers=[handler], format="%(asctime)s %(message)s")


def _has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in names)

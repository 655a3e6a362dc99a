"""Starting the application."""

import logging
import sys
from contextlib import suppress
from importlib import import_module
from logging.handlers import RotatingFileHandler

from ogive import system_libraries
from ogive.runners.home import home

NO_DISPLAY = (
    "ogive: there is no display to open a window on. "
    "“ogive --help” lists the commands that work without one."
)


def launch(path: str | None = None) -> int:
    if not system_libraries.has_display():
        print(NO_DISPLAY, file=sys.stderr)
        return 2
    if reason := _why_qt_cannot_load():
        print(f"ogive: {reason}", file=sys.stderr)
        _log_to_file()  # started from a shortcut, there is nowhere else to read it
        logging.getLogger("ogive").error(reason)
        return 1
    if path == "--self-test":
        from ogive.gui.self_test import self_test

        return self_test()
    _log_to_file()
    return _run_window(path)


def _why_qt_cannot_load() -> str:
    try:
        import_module("PySide6.QtWidgets")
    except ImportError as error:
        if absent := system_libraries.missing(on_screen=True):
            return system_libraries.advice(absent)
        return f"Qt cannot load here: {error}"
    return ""


def _run_window(path: str | None) -> int:
    from PySide6.QtCore import QTimer

    from ogive.gui.background import warmup
    from ogive.gui.startup import open_window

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

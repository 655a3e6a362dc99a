"""Starting the application."""

import logging
import os
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from ogive import __version__
from ogive.formats.memory import share_one_heap
from ogive.gui import garbage, theme, warmup
from ogive.gui.window import MainWindow
from ogive.project.resources import RESOURCES
from ogive.runners.home import home

NO_DISPLAY = (
    "ogive: there is no display to open a window on. "
    "“ogive --help” lists the commands that work without one."
)


class _Application(QApplication):
    file_opened = Signal(str)
    """macOS sends a double-clicked file as an event, not as an argument."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.file_opened.emit(event.file())
        return super().event(event)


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


def open_window() -> tuple[QApplication, MainWindow]:
    share_one_heap()
    os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"  # one set for another program would overrule us
    app = _Application(sys.argv[:1])
    app.setOrganizationName("Ogive")
    app.setApplicationName("Ogive")
    app.setApplicationVersion(__version__)
    app.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    theme.install(app)
    sys.setswitchinterval(0.0005)  # or each Python call in a repaint waits 5 ms for a busy job
    garbage.collect_here(app)
    window = MainWindow()
    _report_exceptions_in(window)
    app.file_opened.connect(window.files.open_path)
    window.show()
    QTimer.singleShot(50, warmup.start)
    return app, window


def _log_to_file() -> None:
    with suppress(OSError):
        home().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(home() / "ogive.log", "a", 1_000_000, 1, "utf-8", delay=True)
        logging.basicConfig(handlers=[handler], format="%(asctime)s %(message)s")


def _has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in names)


def _report_exceptions_in(window: MainWindow) -> None:
    def report(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        if isinstance(error, KeyboardInterrupt):
            window.close()
            return
        logging.getLogger("ogive").error("Unexpected error", exc_info=(kind, error, trace))
        window.workspace.complain(error)

    sys.excepthook = report

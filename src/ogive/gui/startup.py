"""Making the application and its window."""

import logging
import os
import sys
from types import TracebackType

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from ogive import __version__
from ogive.formats.memory import share_one_heap
from ogive.gui import theme
from ogive.gui.background import garbage, warmup
from ogive.gui.qt_failure import explaining_failure
from ogive.gui.shell.window import MainWindow
from ogive.project.resources import RESOURCES


class _Application(QApplication):
    file_opened = Signal(str)
    """macOS sends a double-clicked file as an event, not as an argument."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.file_opened.emit(event.file())
        return super().event(event)


def open_window() -> tuple[QApplication, MainWindow]:
    share_one_heap()
    os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"  # one set for another program would overrule us
    with explaining_failure():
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

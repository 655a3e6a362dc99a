import gc

import pytest
from driver import Driver
from PySide6.QtCore import QCoreApplication, QEvent, QSettings, Qt

from ogive.gui import theme
from ogive.gui.shell.window import MainWindow


@pytest.fixture(scope="session")
def styled_app(qapp):
    qapp.setOrganizationName("Ogive tests")
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    return qapp


@pytest.fixture
def open_app(styled_app, qtbot, tmp_path):
    """Opens windows with settings of their own. Garbage waits for this thread, as in the app."""
    QSettings.setPath(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings")
    )
    if not styled_app.styleSheet():
        theme.install(styled_app)
    windows = []

    def open_one(size=(1366, 700)):
        windows.append(MainWindow())
        if size:
            windows[-1].resize(*size)
        windows[-1].show()
        windows[-1].activateWindow()
        driver = Driver(windows[-1])
        driver.settle()
        return driver

    gc.disable()
    yield open_one
    while windows:
        window = windows.pop()
        window.workspace.jobs.shut_down()
        window.hide()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()


@pytest.fixture
def app(open_app):
    return open_app()


@pytest.fixture
def geyser(app):
    """The window on the fitted eruptions."""
    app.click("Old Faithful")
    return app


@pytest.fixture
def sketch(app):
    """The window on a Bézier without data."""
    app.trigger("draw")
    return app

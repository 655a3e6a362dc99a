"""Drives the real window by mouse and keyboard, for tests and benchmarks."""

import os
import time

from PySide6.QtCore import QPoint, QSettings, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QMessageBox

from ogive.gui.startup import open_window

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


def open_apart(folder):
    """The application as a user starts it, but with its settings and its home in `folder`."""
    os.environ["OGIVE_HOME"] = str(folder)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    return open_window()


class Driver:
    def __init__(self, window):
        self.window = window
        self.workspace = window.workspace

    @property
    def project(self):
        return self.workspace.project

    @property
    def curve(self):
        return self.workspace.input.distribution

    @property
    def page(self):
        return self.window.page

    @property
    def tab(self):
        return self.window.page.tab

    @property
    def message(self):
        return self.window.message_bar.message

    @property
    def steps(self):
        return self.workspace.document.history.index()

    def wait_until(self, condition, seconds=400):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "gave up waiting"
            QApplication.processEvents()
            time.sleep(0.002)  # QTest.qWait would keep the GIL from the jobs

    def settle(self):
        """Wait for every job, and for any that those start."""
        QApplication.processEvents()
        self.wait_until(lambda: not self.workspace.jobs.running)
        QApplication.processEvents()

    def button(self, text, within=None):
        found = [
            widget
            for widget in (within or self.window).findChildren(QAbstractButton)
            if widget.isVisible() and widget.text().replace("&", "").startswith(text)
        ]
        exact = [widget for widget in found if widget.text().replace("&", "") == text]
        assert found, f"no button “{text}” is on screen"
        return (exact or found)[-1]

    def click(self, text, wait=True):
        button = self.button(text)
        assert button.isEnabled(), f"“{text}” is disabled"
        QTest.mouseClick(button, LEFT)
        if wait:
            self.settle()

    def copy_for(self, title):
        next(a for a in self.button("Copy for").menu().actions() if a.text() == title).trigger()
        self.settle()
        return QApplication.clipboard().text()

    def trigger(self, action):
        self.window.menus.actions[action].trigger()
        self.settle()

    def open(self, path):
        self.window.files.open_path(path)
        self.settle()

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.trigger("paste")

    def show_tab(self, title, bar=None):
        bar = bar or self.page.tabs.tabBar()
        index = [bar.tabText(i).startswith(title) for i in range(bar.count())].index(True)
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())
        self.settle()

    def show_in_sidebar(self, text):
        sidebar = self.window.sidebar
        entry = sidebar.findItems(text, Qt.MatchFlag.MatchExactly)[-1]
        QTest.mouseClick(sidebar.viewport(), LEFT, pos=sidebar.visualItemRect(entry).center())
        self.settle()

    def choose(self, choice, value):
        assert choice.findData(value) >= 0, f"“{value}” is not offered"
        choice.choose(value)
        self.settle()

    def type(self, field, text):
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Backspace)
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)
        self.settle()

    def click_cell(self, table, row, column=0, modifier=PLAIN):
        index = table.model().index(row, column)
        table.scrollTo(index)
        QTest.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(index).center())
        self.settle()

    def type_in_cell(self, table, row, column, text):
        self.click_cell(table, row, column)
        QTest.keyClick(table, Qt.Key.Key_F2)
        editors = [editor for editor in table.findChildren(QLineEdit) if editor.isVisible()]
        self.type(editors[-1], text)

    def grab(self, plot, label):
        """Press on a handle, and return where."""
        index = [handle.label for handle in plot.handles].index(label)
        start = plot.handle_pixel(index).toPoint()
        QTest.mousePress(plot.viewport(), LEFT, pos=start)
        return start

    def move(self, plot, pixel, pause=True):
        """With `pause`, the mouse rests until the numbers on the page have caught up."""
        QTest.mouseMove(plot.viewport(), pixel)
        if pause:
            self.window.numbers.catch_up()
        QApplication.processEvents()

    def release(self, plot, pixel):
        QTest.mouseRelease(plot.viewport(), LEFT, pos=pixel)
        self.settle()

    def drag(self, plot, label, right, down=0, steps=4):
        start = self.grab(plot, label)
        for step in range(1, steps + 1):
            self.move(plot, start + QPoint(right * step // steps, down * step // steps))
        self.release(plot, start + QPoint(right, down))

    def trace(self, plot, pixels):
        """Press at the first pixel, move through the rest, and let go."""
        QTest.mousePress(plot.viewport(), LEFT, pos=pixels[0])
        for pixel in pixels[1:]:
            self.move(plot, pixel)
        self.release(plot, pixels[-1])

    def answer(self, *answers):
        """Answer the next dialogs in turn: a path for a file dialog, else a button's text."""
        pending = list(answers)

        def respond():
            dialog = QApplication.activeModalWidget()
            if dialog is None or not dialog.isVisible():
                QTimer.singleShot(5, self.window, respond)
                return
            answer = pending.pop(0)
            if pending:
                QTimer.singleShot(5, self.window, respond)
            if isinstance(dialog, QFileDialog):
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
                dialog.accept()
            elif isinstance(dialog, QMessageBox):
                dialog.button(QMessageBox.StandardButton[answer]).click()
            else:
                self.button(answer, dialog).click()

        QTimer.singleShot(0, self.window, respond)

"""A seeded random walk over the real window, which notes every fault that it meets.

The seed fixes the choices, but jobs finish when they will, so two walks can part ways.
"""

import logging
import random
import re
import sys
import time
import traceback
from collections import deque
from contextlib import contextmanager
from unittest import mock

import event_logs
from driver import LEFT
from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QFileDialog,
    QHeaderView,
    QLineEdit,
    QListWidget,
    QMessageBox,
    QPlainTextEdit,
    QSlider,
    QSpinBox,
    QTabBar,
    QTableView,
    QToolBar,
    QWidget,
)
from remote_workshop import answer_file, workshop

from ogive.gui.document import Place
from ogive.gui.panels.process.canvas import Canvas
from ogive.gui.plots.handles import HandlePlot
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets import dialogs
from ogive.project.decision import metamodel, selection
from ogive.project.labs.lab import lab_files
from ogive.project.resources import EXAMPLES, MODEL_EXAMPLES
from ogive.project.storage.archive import save_project
from ogive.project.uncertainty import studies
from ogive.views.view import View

# The walk runs nobody's code, and reaches nothing outside its folder.
BARRED_BUTTONS = (
    "I trust",
    "Open it",
    "Open the PDF",
    "New from the template",
    "New SimPy",
    "Choose a file",
)
BARRED_FIELDS = ("Dask scheduler", "Worker", "Script or command")
GOOD = ("1", "2", "3", "5", "10", "20", "50", "90", "200", "0.5", "0,8", "0.1", "1 3", "5 50 95")
BAD = ("", " ", "0", "-1", "-0.99", "abc", "nan", "inf", "1e308", "1e-300", "3 1", "<b>&", "1/0")
PASTES = (
    "a\tb\n" + "\n".join(f"{1 + i * 7 % 23}\t{2 + i * 5 % 17 / 3}" for i in range(40)),
    "3\n3\n3",
    "7",
    "words only",
    "x\n-1\n0\n2\n\n1e9\nn/a",
)
BARRED_COMMANDS = ("quit", "manual")
JUDGEMENTS = "expert,quantity,min,max,median,25%,75%\nBo,Repair time,5,150,32,20,50\n"
MAKERS = ("paste", "elicit", "draw", "duplicate")
NESTING = 12
FAULT_WORDS = ("fault of its own", "broke down")


class NothingToDo(Exception):
    """The screen offers nothing for this kind of action."""


class Walk(logging.Handler):
    def __init__(self, driver, folder, seed):
        super().__init__(logging.ERROR)
        self.app, self.window, self.workspace = driver, driver.window, driver.workspace
        self.folder, self.random = folder, random.Random(seed)
        self.actions = 0
        self.faults, self.stale, self.oversized = [], [], {}
        self.seen, self.tried = set(), set()
        """The names of buttons and commands."""
        self._trail = deque(maxlen=8)
        self._answer = None
        self._moves = {
            self.click: 24,
            self.choose: 11,
            self.type: 14,
            self.use_table: 8,
            self.switch_tab: 11,
            self.switch_page: 10,
            self.drag: 4,
            self.slide: 2,
            self.undo: 4,
            self.redo: 2,
            self.make_input: 1.5,
            self.delete: 1,
            self.cancel: 1.5,
            self.save: 1,
            self.reopen: 0.7,
            self.open_example: 1.2,
            self.close_and_relent: 0.5,
            self.click_picture: 4,
            self.command: 2.5,
            self.open_log: 1,
            self.open_workshop: 0.6,
            self.open_lab: 0.3,
        }

    def take(self, count):
        """Take so many actions, not counting those that found nothing to act on."""
        goal = self.actions + count
        with self._watching():
            while self.actions < goal:
                (move,) = self.random.choices(list(self._moves), list(self._moves.values()))
                self._trail.append(f"{self.actions} {self.workspace.place[:3]} {move.__name__}")
                try:
                    move()
                except NothingToDo:
                    self._trail.pop()
                    continue
                self.actions += 1
                self._pause(self.random.choice((0, 0, 0, 0.02, 0.3)))
                self._check()

    def start_afresh(self):
        with self._watching("Discard"):
            self.window.files.new()
            self._pause(5)

    def close_while_busy(self):
        self.start_afresh()
        with self._watching("Discard"):
            self.app.click("A queue")
            self.app.type(self.app.page.design.runs, "50000")
            self.app.click("Run", wait=False)
            self._pause(0.2)
            assert self.workspace.jobs.running
            assert self.window.close()

    def emit(self, record):
        self._note(self.faults, self.format(record))

    def click(self):
        buttons = [
            button
            for button in self._usable(QAbstractButton)
            if not button.text().startswith(BARRED_BUTTONS)
            and not isinstance(button.parent(), QToolBar)
        ]
        main = [button for button in buttons if button.property("look") == "primary"]
        self.seen.update(map(_name_of, buttons))
        untried = [button for button in buttons if _name_of(button) not in self.tried]
        favoured = main if self.random.random() < 0.3 else untried
        if not (button := self._pick(favoured or buttons)):
            raise NothingToDo
        self.tried.add(_name_of(button))
        self._say(button.text())
        if menu := getattr(button, "menu", lambda: None)():
            menu.aboutToShow.emit()
            if action := self._pick(menu.actions()):
                self._say(action.text())
                action.trigger()
        else:
            button.setFocus()
            if button.isVisible():
                button.click()

    def choose(self):
        if not (box := self._pick(self._usable(QComboBox))) or not box.count():
            raise NothingToDo
        index = self.random.randrange(box.count())
        self._say(box.accessibleName(), box.itemText(index))
        box.setCurrentIndex(index)

    def type(self):
        fields = self._usable(QLineEdit) + self._usable(QPlainTextEdit)
        fields = [field for field in fields if not field.accessibleName().startswith(BARRED_FIELDS)]
        if not (field := self._pick(fields)):
            raise NothingToDo
        self._type_in(field)

    def use_table(self):
        views = self._usable(QTableView) + self._usable(QListWidget)
        views = [view for view in views if view is not self.window.sidebar]
        if not (view := self._pick(views)) or not (rows := view.model().rowCount()):
            raise NothingToDo
        columns = view.model().columnCount() if isinstance(view, QTableView) else 1
        index = view.model().index(self.random.randrange(rows), self.random.randrange(columns or 1))
        self._say(view.accessibleName(), index.row(), index.column())
        view.scrollTo(index)
        place = view.visualRect(index)
        QTest.mouseClick(view.viewport(), LEFT, pos=QPoint(place.left() + 9, place.center().y()))
        if view.editTriggers() != QAbstractItemView.EditTrigger.NoEditTriggers:
            QTest.keyClick(view, Qt.Key.Key_F2)
            if editor := self._pick([e for e in view.findChildren(QLineEdit) if e.isVisible()]):
                self._type_in(editor)
        elif header := self._pick(view.findChildren(QHeaderView)):
            QTest.mouseClick(header.viewport(), LEFT, pos=self._point_in(header))

    def switch_tab(self):
        if not (bar := self._pick(self._usable(QTabBar))) or not bar.count():
            raise NothingToDo
        index = self.random.randrange(bar.count())
        self._say(bar.tabText(index))
        bar.setCurrentIndex(index)

    def switch_page(self):
        sidebar = self.window.sidebar
        entry = sidebar.item(self.random.randrange(sidebar.count()))
        if not entry.flags() & Qt.ItemFlag.ItemIsEnabled:
            raise NothingToDo
        sidebar.scrollToItem(entry)
        QTest.mouseClick(sidebar.viewport(), LEFT, pos=sidebar.visualItemRect(entry).center())

    def drag(self):
        if not (plot := self._pick([plot for plot in self._usable(HandlePlot) if plot.handles])):
            raise NothingToDo
        if self.random.random() < 0.5:
            self.app.grab(plot, self._pick(plot.handles).label)
        else:  # the curve itself, or the background
            QTest.mousePress(plot.viewport(), LEFT, pos=self._point_in(plot))
        for _ in range(2):
            self.app.move(plot, end := self._point_in(plot))
        if (luck := self.random.random()) < 0.15:
            QTest.keyClick(plot, Qt.Key.Key_Escape)
        elif luck < 0.3:
            self.workspace.document.history.undo()
        QTest.mouseRelease(plot.viewport(), LEFT, pos=end)
        QTest.keyClick(plot, self._pick([Qt.Key.Key_Left, Qt.Key.Key_Up, Qt.Key.Key_Delete]))

    def slide(self):
        if not (dial := self._pick(self._usable(QSlider) + self._usable(QSpinBox))):
            raise NothingToDo
        dial.setValue(self.random.randint(dial.minimum(), min(dial.maximum(), 1000)))

    def undo(self):
        self._trigger("undo")

    def redo(self):
        self._trigger("redo")

    def make_input(self):
        QApplication.clipboard().setText(self._pick(PASTES))
        self._trigger(self._pick(MAKERS))

    def command(self):
        """Any of the menus', and first those not yet tried."""
        actions = self.window.menus.actions
        names = [name for name in actions if name not in BARRED_COMMANDS]
        self.seen.update(names)
        untried = [name for name in names if name not in self.tried and actions[name].isEnabled()]
        self._trigger(self._pick(untried or names))

    def delete(self):
        """If the model is on screen, this first sets it running on the input that is to go."""
        if self.workspace.place.page == "uncertainty" and self.app.page.run_button.isVisible():
            self.app.page.run_button.click()
        if not self.workspace.place.key and (item := self._pick(self.app.project.inputs)):
            sidebar = self.window.sidebar
            for entry in sidebar.findItems(item.name, Qt.MatchFlag.MatchExactly)[-1:]:
                sidebar.setCurrentItem(entry)  # a seed question has none
        self._trigger("delete")

    def cancel(self):
        buttons = [b for b in self._usable(QAbstractButton) if b.text() == "Cancel"]
        if not (buttons):
            raise NothingToDo
        self._pick(buttons).click()

    def save(self):
        self._trigger("save")

    def reopen(self):
        path = self.folder / "walk.ogive"
        if not (path.exists()):
            raise NothingToDo
        self.window.files.open_path(path)

    def open_example(self):
        self._trigger("start")
        title = self._pick([*MODEL_EXAMPLES.values(), *(example.title for example in EXAMPLES)])
        self._say(title)
        self.app.click(title.partition(": ")[0], wait=False)
        self._pause(3)

    def click_picture(self):
        """A station of a diagram, or a bar or a dot that stands for rows."""
        if not (picture := self._pick(self._usable(Canvas) * 3 + self._usable(FigureView))):
            raise NothingToDo
        spot = self._point_in(picture)
        if isinstance(picture, Canvas) and picture.diagram and self.random.random() < 0.8:
            spot = picture.pixel(*self._pick(picture.diagram.nodes).box.centre).toPoint()
        QTest.mouseClick(
            picture if isinstance(picture, Canvas) else picture.viewport(), LEFT, pos=spot
        )

    def open_log(self):
        self.window.files.open_path(self._log())
        self._pause(3)
        if self.workspace.place.page == "discover" and self.random.random() < 0.7:
            self.app.page.make_button.click()
            self._pause(5)

    def open_workshop(self):
        save_project(workshop(), path := self.folder / "workshop.ogive")
        self.window.files.open_path(path)
        self._pause(3)
        self.workspace.go(Place("workshop"))

    def open_lab(self):
        self.window.files.open_lab(self._pick(lab_files()))
        self._pause(3)

    def _log(self):
        visits = event_logs.workshop(40, seed=self.random.randrange(3))
        (path := self.folder / "log.csv").write_text(event_logs.by_activity(visits), "utf-8")
        return path

    def close_and_relent(self):
        if not self.workspace.document.modified:
            raise NothingToDo
        self._answer = "Cancel"
        assert not self.window.close()
        self._answer = None

    @contextmanager
    def _watching(self, answer=None):
        def raised(*error):
            self._note(self.faults, "".join(traceback.format_exception(*error)))

        def to_save(parent, title, name, kinds, **_):
            return self.folder / f"walk.{name.rpartition('.')[2]}"

        def to_open(*_):
            paths = [None, self.folder / "missing.csv", self._pick(EXAMPLES).path, self._log()]
            if self.workspace.place.page in ("workshop", "input"):
                (sheet := self.folder / "room.csv").write_text(JUDGEMENTS, "utf-8")
                paths += [sheet, answer_file(self.folder / "answers.json", workshop(), "Ann")] * 2
            return self._pick(paths)

        def to_open_several(*_):
            return list(filter(None, [to_open(), self.folder / "walk.ogive"]))

        self._answer, timer = answer, QTimer(interval=10)
        timer.timeout.connect(self._answer_dialog)
        timer.start()
        logging.getLogger("ogive").addHandler(self)
        try:
            with (
                mock.patch.object(sys, "excepthook", raised),
                mock.patch.multiple(
                    dialogs, save_path=to_save, open_path=to_open, open_paths=to_open_several
                ),
            ):
                yield
        finally:
            logging.getLogger("ogive").removeHandler(self)
            timer.stop()

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QMessageBox):
            answer = self._answer or self._pick(["Discard"] * 4 + ["Save", "Cancel"])
            wanted = dialog.button(QMessageBox.StandardButton[answer])
            (wanted or self._pick(dialog.buttons())).click()
        elif isinstance(dialog, QFileDialog):
            dialog.setDirectory(str(self.folder))
            is_folder = dialog.fileMode() == QFileDialog.FileMode.Directory
            dialog.selectFile(str(self.folder if is_folder else self.folder / "walk.ogive"))
            dialog.done(int(dialog.acceptMode() == QFileDialog.AcceptMode.AcceptOpen))
        elif dialog and hasattr(dialog, "accept"):
            self._pick([dialog.accept, dialog.accept, dialog.reject])()

    def _check(self):
        workspace, project, text = self.workspace, self.app.project, self.app.message.text
        if any(words in text for words in FAULT_WORDS):
            self._note(self.faults, text)
        for _ in range(NESTING):  # a change of size climbs one layout in each round
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        if (least := self.window.minimumSizeHint()).width() > 1366 or least.height() > 700:
            place = workspace.place.page, workspace.place.tab
            self.oversized[place] = least.toTuple(), _largest_parts(self.window)
        presentation = getattr(getattr(self.app.page, "tab", None), "presentation", None)
        if presentation and self.random.random() < 0.4:
            presentation.close()
            text = self.app.message.text
        if workspace.notice or workspace.jobs.running:
            return
        page, tab, item = workspace.place.page, workspace.place.tab, workspace.input
        old_study = project.study and not studies.is_current(project.study, project)
        if page == "input" and tab == "fit" and item.data and item.fits_are_stale:
            honest = "before the data were changed" in text or "needs data" in text
        elif page == "uncertainty" and project.model and old_study:
            honest = not (self.app.page.pane.isVisible() and self.app.page.pane.view)
            honest = honest or text.startswith("Stale")
        elif page == "decide" and isinstance(self.app.page.pane.view, View):
            ranged = tab == "respond" and metamodel.exploring_design(project)
            shown = project.exploration if ranged else project.study
            honest = "stale" in text.lower() or (
                project.contest.basis == selection.selection_digest(project)
                if tab == "choose"
                else shown and studies.is_current(shown, project)
            )
        else:
            honest = True
        # Whatever the page, showing the project anew must change nothing.
        self.app.page.refresh()
        if not honest or not (workspace.jobs.running or self.app.page.sentence().text == text):
            self._note(self.stale, f"{text}\n{self.app.page.sentence().text}")

    def _pause(self, seconds):
        deadline = time.monotonic() + seconds
        QApplication.processEvents()
        self.app.wait_until(lambda: not self.workspace.jobs.running or time.monotonic() > deadline)
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def _type_in(self, field):
        text = self._pick(GOOD if self.random.random() < 0.7 else BAD)
        self._say(field.accessibleName(), repr(text))
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Backspace)
        QTest.keyClicks(field, text)
        if self.random.random() < 0.9:
            QTest.keyClick(field, Qt.Key.Key_Return)

    def _trigger(self, name):
        action = self.window.menus.actions[name]
        self._say(name)
        if not (action.isEnabled()):
            raise NothingToDo
        self.tried.add(name)
        action.trigger()

    def _usable(self, kind):
        return [w for w in _shown_parts(self.window) if isinstance(w, kind) and w.isEnabled()]

    def _pick(self, options):
        return self.random.choice(options) if options else None

    def _point_in(self, widget):
        return QPoint(*(self.random.randint(0, n) for n in (widget.width(), widget.height())))

    def _say(self, *details):
        self._trail[-1] += " " + " ".join(map(str, details))

    def _note(self, found, text):
        found.append("\n".join([*self._trail, text]))


def _name_of(button):
    return re.sub(r"\d+|“.*”", "_", button.text() or button.accessibleName())


def _shown_parts(widget):
    """Quicker than `findChildren`, which also goes through every hidden page."""
    for child in widget.children():
        if isinstance(child, QWidget) and child.isVisible():
            yield child
            yield from _shown_parts(child)


def _largest_parts(window):
    """What makes the window too big: the parts that ask for most, with their least sizes."""
    sizes = [
        (part.minimumSizeHint().toTuple(), type(part).__name__)
        for part in _shown_parts(window)
        if type(part).__module__.startswith("ogive")
    ]
    return sorted(sizes, reverse=True)[:8]

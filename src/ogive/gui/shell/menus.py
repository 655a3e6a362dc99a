"""The menus, and the commands in them."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox

from ogive import __version__
from ogive.formats.exports.registry import TITLES
from ogive.gui import commands, theme
from ogive.gui.document import Place
from ogive.gui.panels.data import opening
from ogive.gui.shell import reporting
from ogive.gui.shell.files import Files, recent_projects
from ogive.gui.shell.manual import Manual
from ogive.gui.shell.toolbar import Toolbar
from ogive.gui.widgets.fields import commit_typing
from ogive.gui.workspace import Workspace

_Key = QKeySequence.StandardKey


class Menus:
    def __init__(self, window: QMainWindow, workspace: Workspace, files: Files) -> None:
        self._window, self._workspace, self._files = window, workspace, files
        self.actions: dict[str, QAction] = {}
        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"))
        self._fill_edit(bar.addMenu("&Edit"))
        self._fill_view(bar.addMenu("&View"))
        help_menu = bar.addMenu("&Help")
        self.manual: Manual | None = None
        self._add(help_menu, "manual", "&Manual", self._show_manual, "F1")
        self._add(help_menu, "lab", "Open a &lab…", files.choose_lab)
        self._add(help_menu, "show lab", "&Show this project’s lab", files.lab_wanted.emit)
        self._add(help_menu, "mark", "Mar&k handed-in labs…", self._mark_labs)
        self._add(help_menu, "about", "&About Ogive", self._about)
        window.addToolBar(Toolbar(self.actions, self.export))
        workspace.changed.connect(self._enable)
        self._enable()

    def _fill_file(self, menu: QMenu) -> None:
        files = self._files
        self._add(menu, "new", "&New project", files.new, _Key.New)
        self._add(menu, "open", "&Open…", files.choose_any, _Key.Open)
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(lambda: self._fill_recent(recent))
        menu.addSeparator()
        self._add(menu, "save", "&Save", files.save, _Key.Save)
        self._add(menu, "save as", "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self.export = menu.addMenu("&Export")
        self._fill_export(self.export)
        menu.addSeparator()
        self._add(menu, "quit", "&Quit", self._window.close, "Ctrl+Q")

    def _fill_edit(self, menu: QMenu) -> None:
        workspace, history = self._workspace, self._workspace.document.history
        undo, redo = history.createUndoAction(menu), history.createRedoAction(menu)
        undo.setShortcuts(_Key.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        undo.setIconText("Undo")
        redo.setIconText("Redo")
        menu.addActions([undo, redo])
        self.actions |= {"undo": undo, "redo": redo}
        menu.addSeparator()
        self._add(menu, "paste", "&Paste data", partial(opening.paste, workspace), _Key.Paste)
        self._add(menu, "elicit", "Ask &experts", partial(commands.ask_experts, workspace))
        self._add(menu, "draw", "Draw a &curve", partial(commands.draw_curve, workspace))
        menu.addSeparator()
        self._add(
            menu,
            "duplicate",
            "D&uplicate input",
            partial(commands.duplicate_input, workspace),
            "Ctrl+D",
        )
        self._add(
            menu, "delete", "&Delete input or data", partial(commands.delete_selected, workspace)
        )

    def _fill_view(self, menu: QMenu) -> None:
        self._add(menu, "start", "&Start page", partial(self._workspace.go, Place()))
        menu.addSection("Colours")
        group = QActionGroup(menu)
        for choice, text in theme.CHOICES.items():
            action = self._add(menu, choice, text, partial(theme.choose, choice))
            action.setCheckable(True)
            action.setChecked(choice == theme.chosen())
            group.addAction(action)

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_projects():
            menu.addAction(str(path).replace("&", "&&"), partial(self._files.open_path, path))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

    def _fill_export(self, menu: QMenu) -> None:
        self._copy_all_for = menu.addMenu("Copy &all inputs for")
        for target, title in TITLES.items():
            copy = partial(self._hand_over, "copy_all", target)
            self._add(self._copy_all_for, f"copy all {target}", title, copy)
        workbook = partial(self._hand_over, "save_workbook")
        self._add(menu, "workbook", "All inputs as a &workbook…", workbook)
        module = partial(self._hand_over, "save_module")
        self._add(menu, "simpy", "All inputs as a &SimPy module…", module)
        self._add(menu, "process simpy", "The pr&ocess as SimPy…", self._export_process)
        menu.addSeparator()
        self._copy_for = menu.addMenu("&Copy this input for")
        self._copy_for.aboutToShow.connect(self._fill_copy_for)
        self._add(menu, "variates", "Save &random values…", self._write_variates, "Ctrl+E")
        menu.addSeparator()
        for suffix in ("html", "pdf"):
            write = partial(reporting.ask_and_write, self._window, self._workspace, suffix)
            self._add(menu, f"report {suffix}", f"Report as &{suffix.upper()}…", write)

    def _fill_copy_for(self) -> None:
        if self._copy_for.isEmpty():
            copying = import_module("ogive.gui.panels.input.copying")  # it needs scipy
            copying.add_targets(self._copy_for, self._workspace, lambda: self._workspace.input)

    def _add(
        self,
        menu: QMenu,
        name: str,
        text: str,
        command: Callable[[], object],
        keys: _Key | str = "",
    ) -> QAction:
        action = self.actions[name] = menu.addAction(text)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(commit_typing)
        action.triggered.connect(lambda: command())
        return action

    def _enable(self) -> None:
        item = self._workspace.input
        self.actions["variates"].setEnabled(bool(item and item.distribution))
        self._copy_for.setEnabled(bool(item and item.distribution))
        for whole in (self._copy_all_for, self.actions["workbook"], self.actions["simpy"]):
            whole.setEnabled(bool(self._workspace.project.names))
        model = self._workspace.project.model
        self.actions["process simpy"].setEnabled(bool(model and model.kind == "process"))
        self.actions["show lab"].setEnabled(self._workspace.project.lab is not None)
        self.actions["duplicate"].setEnabled(item is not None)
        self.actions["delete"].setEnabled(bool(self._workspace.place.key))

    def _hand_over(self, command: str, *arguments: str) -> None:
        handing = import_module("ogive.gui.panels.input.handing_over")  # it needs scipy
        getattr(handing, command)(self._window, self._workspace, *arguments)

    def _export_process(self) -> None:
        exporting = import_module("ogive.gui.panels.process.exporting")  # it needs scipy
        exporting.save_script(self._window, self._workspace)

    def _mark_labs(self) -> None:
        marking = import_module("ogive.gui.panels.labs.marking")  # it needs scipy
        marking.ask_and_mark(self._window, self._workspace)

    def _write_variates(self) -> None:
        import_module("ogive.gui.panels.input.variates").ask(self._window, self._workspace)

    def _show_manual(self) -> None:
        self.manual = self.manual or Manual(self._window)
        self.manual.open_at(self._workspace.place.tab, self._workspace.place.page)

    def _about(self) -> None:
        text = f"Ogive {__version__}\nInput modeling for simulation."
        QMessageBox.about(self._window, "About Ogive", text)

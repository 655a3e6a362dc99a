"""The Model tab's form: what the model is, which inputs feed it, and its decision parameters."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from ogive.core.errors import OgiveError
from ogive.core.simulation.builtin.base import Slot
from ogive.core.simulation.spec import ModelSpec
from ogive.core.wording import number, parse_number
from ogive.formats.atomic import replacing
from ogive.gui.document import Place
from ogive.gui.theme import GAP
from ogive.gui.widgets import dialogs
from ogive.gui.widgets.basics import boxed, button, column, label, row
from ogive.gui.widgets.fields import Field, Notes
from ogive.gui.widgets.form import Form
from ogive.gui.widgets.tables import Grid
from ogive.gui.widgets.typed import parse_count
from ogive.gui.workspace import Workspace
from ogive.project.simulation import templates
from ogive.project.simulation.binding import Bound
from ogive.project.simulation.edits import parse_decisions, with_model_changes
from ogive.project.state import Project
from ogive.runners import consent, locations
from ogive.views.simulation.model_form import SlotState, model_form_state
from ogive.views.simulation.settings import setting_title

_MOST_ROWS = 7


class ModelForm(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.about, self._text_title = label(wrap=True), label(look="heading")
        self.slots = [SlotList(workspace), SlotList(workspace)]
        self.text = Notes(
            workspace,
            "Model’s text",
            lambda text, run: self._change("edit the model", run, text=text),
        )
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.line = Field(
            workspace,
            "Script or command",
            lambda text: self._change("edit the model", text=text.strip()),
        )
        self._decision_keys: list[str] = []
        self.decisions = Grid("Decision parameters")
        self.decisions.set_headers(["What you can choose", "Value"])
        digit = self.fontMetrics().horizontalAdvance("0")
        self.decisions.setMinimumWidth(38 * digit)
        self.decisions.setMaximumWidth(60 * digit)
        self.decisions.take_values(self._type_decision)
        self.own_decisions = Field(
            workspace,
            "Decision parameters",
            lambda text: self._change("set the decisions", decisions=parse_decisions(text)),
            "What you can choose, as against what is random",
        )
        self.own_decisions.setPlaceholderText("none, or as in  stock = 10; price = 2.5")
        self.limit = Field(
            workspace,
            "Time limit",
            self._set_limit,
            "A run that takes longer is stopped and reported",
            8,
        )
        self.variates = Field(
            workspace,
            "Input values per run",
            lambda text: self._change("edit the model", variates=parse_count(text, 0, 10**7)),
            "Of each input, drawn by Ogive. With 0, an exported run gets 1,000 if parameters "
            "cannot describe its inputs, and otherwise none",
            8,
        )
        self._lay_out()

    def _lay_out_python(self) -> None:
        self.python = Field(
            self._workspace,
            "Python to run it in",
            lambda text: self._change("choose the Python", python=text.strip().strip('"')),
            "For a model that needs packages that Ogive lacks, such as pandas",
        )
        self.python.setPlaceholderText("Ogive’s own, or the path of another Python’s program")

    def _lay_out(self) -> None:
        self._lay_out_python()
        self._file_buttons = boxed(
            row(
                button("Choose a file…", self._choose),
                button("New from the template…", partial(self._new, templates.plain_template)),
                button("New SimPy example…", partial(self._new, templates.simpy_example)),
                None,
            )
        )
        to_process = partial(self._workspace.go, Place("process"))
        self._to_process = boxed(row(button("Edit it on the Process page", to_process), None))
        self._settings = Form()
        self._settings.lay_out(
            [
                ("What you can choose", self.own_decisions),
                ("Python to run it in", self.python),
                ("Seconds allowed a run", self.limit),
                ("Input values per run", self.variates),
            ],
            80,
        )
        lists = row()
        for each in (*self.slots, self.decisions):
            lists.addWidget(each, stretch=1)
        lists.addStretch(0)  # keeps a table that stands alone at the left
        self._lists = boxed(lists)
        self.setLayout(
            column(
                self.about,
                self._to_process,
                self._lists,
                self._text_title,
                self.text,
                self.line,
                self._file_buttons,
                self._settings,
                grow=self.text,
            )
        )

    def show_model(self, spec: ModelSpec, bound: Bound | None) -> None:
        state = model_form_state(self._workspace.project, spec, bound.decisions if bound else {})
        self.about.setText(state.about)
        for slot_list, slot_state in zip_longest(self.slots, state.slots):
            slot_list.show_slot(slot_state)
        self._text_title.setText(state.text_title)
        self.text.show_text(spec.text)
        self.line.show_text(spec.text)
        self.line.setPlaceholderText(state.line_placeholder)
        self.python.show_text(spec.python)
        self.own_decisions.show_text(state.decision_line)
        self.limit.show_text(number(spec.time_limit))
        self.variates.show_text(str(spec.variates))
        self._decision_keys = state.decision_keys
        self.decisions.set_rows(state.decision_rows)
        rows = max([len(state.decision_rows), *(len(slot.options) for slot in state.slots)])
        self._lists.setFixedHeight(self.decisions.height_for(min(max(rows, 3), _MOST_ROWS)) + GAP)
        shown = {
            self._lists: bool(state.built_in and (state.slots or state.decision_rows)),
            self._to_process: spec.kind == "process",
            self._text_title: bool(state.text_title),
            self.text: state.shows_text,
            self.line: spec.runs_code,
            self._file_buttons: state.shows_file_buttons,
            self._settings: not state.built_in,
        }
        for widget, visible in shown.items():
            widget.setVisible(visible)
        applies = {
            self.own_decisions: True,
            self.python: state.shows_file_buttons,
            self.limit: spec.runs_code,
            self.variates: state.shows_variates,
        }
        self._settings.show_only([field for field in applies if applies[field]])

    def _change(self, step: str, run: object = None, **changes: Any) -> bool:
        return self._workspace.edit(step, partial(with_model_changes, **changes), run=run)

    def _set_limit(self, text: str) -> bool:
        if not 0.1 <= (value := parse_number(text)) <= 1e7:
            raise OgiveError("That must be from 0.1 to 10,000,000.")
        return self._change("edit the model", time_limit=value)

    def _type_decision(self, index: int, place: int, text: str) -> None:
        spec, name = self._workspace.project.model, self._decision_keys[index]
        try:
            value = parse_number(text)
        except OgiveError as error:
            self._workspace.refuse(error)
        else:
            self._change(
                f"set {setting_title(name)}",
                decisions={**(spec.decisions if spec else {}), name: value},
            )

    def _choose(self) -> None:
        if path := dialogs.open_path(self, "Choose the model’s file", "Python (*.py)"):
            self._use(path)

    def _use(self, path: Path) -> None:
        folder = self._workspace.project.folder
        self._change(
            "choose the script", text=locations.relative(str(path), folder) if folder else str(path)
        )

    def _new(self, template: Callable[[Project], str]) -> None:
        try:
            source = template(self._workspace.project)
            if path := dialogs.save_path(self, "Save the new model", "model.py", "Python (*.py)"):
                with replacing(path) as stream:
                    stream.write(source.encode())
                self._use(path)
                project = self._workspace.project
                # The user has just made the script, but may not have chosen its Python.
                if project.model and not project.model.python:
                    consent.allow(project.model, project.folder)
        except OgiveError as error:
            self._workspace.complain(error)


class SlotList(QWidget):
    """The inputs that can fill one of a built-in model's slots, with a tick for those that do."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._slot = workspace, Slot("")
        self._options: dict[str, str] = {}
        self._title, self.list = label(look="heading"), QListWidget()
        self.list.itemChanged.connect(self._tick)
        self.setLayout(column(self._title, self.list))

    def show_slot(self, state: SlotState | None) -> None:
        self.setVisible(state is not None)
        if state is None:
            return
        self._slot = state.slot
        self._title.setText(state.title)
        self.list.setAccessibleName(state.slot.name)
        with QSignalBlocker(self.list):
            if state.options != self._options:
                self._options = state.options
                self.list.clear()
                self.list.addItems(list(state.options.values()))
            for index, key in enumerate(state.options):
                self.list.item(index).setCheckState(
                    Qt.CheckState.Checked if key in state.ticked else Qt.CheckState.Unchecked
                )

    def _tick(self, item: QListWidgetItem) -> None:
        """A full slot gives up the input that was ticked first."""
        if spec := self._workspace.project.model:
            key, slot = list(self._options)[self.list.row(item)], self._slot
            keys = [
                other
                for other in spec.roles.get(slot.name, ())
                if other != key and other in self._options
            ]
            if item.checkState() == Qt.CheckState.Checked:
                keys.append(key)
            roles = {**spec.roles, slot.name: tuple(keys[-slot.count :])}
            self._workspace.edit(
                "choose the model’s inputs", partial(with_model_changes, roles=roles)
            )

"""A slider over real numbers whose drag is previewed, and is one edit when let go."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider

from ogive.gui.workspace import Workspace
from ogive.project.edits import Edit


class EditSlider(QSlider):
    def __init__(
        self, workspace: Workspace, name: str, step: float, edit: Callable[[float], Edit]
    ) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._workspace = workspace
        self._name = name
        self._step = step
        self._edit = edit
        self.subject: object = None
        """What is being edited. Key presses on one subject merge into one undo step."""
        self.setAccessibleName(name)
        self.setMinimumWidth(120)
        self.valueChanged.connect(self._moved)
        self.sliderReleased.connect(lambda: self._commit(None))

    def show_value(self, value: float, low: float, high: float) -> None:
        if not self.isSliderDown():
            with QSignalBlocker(self):
                self.setRange(-int(-low / self._step + 1e-6), int(high / self._step + 1e-6))
                self.setValue(round(value / self._step))

    def _moved(self) -> None:
        if self.isSliderDown():
            self._workspace.document.preview(self._edit(round(self.value() * self._step, 10)))
        else:
            self._commit((self._name, self.subject))

    def _commit(self, run: object) -> None:
        self._workspace.edit(
            f"change the {self._name.lower()}",
            self._edit(round(self.value() * self._step, 10)),
            run=run,
        )

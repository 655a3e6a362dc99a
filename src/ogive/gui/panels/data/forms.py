"""Labelled controls that stay narrow however long the user's column names are."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QSizePolicy, QWidget

from ogive.gui.widgets.basics import Choice, label, plain_tip


class NarrowChoice(Choice):
    def __init__(self, name: str, chosen: Callable[[], object], tip: str = "") -> None:
        super().__init__(name, chosen)
        self.setToolTip(plain_tip(tip))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.setMaximumWidth(400)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past must not change the data."""
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


def form(*controls: QWidget) -> QFormLayout:
    """Each control is labelled with its accessible name."""
    layout = QFormLayout()
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for control in controls:
        name = label(control.accessibleName())
        name.setToolTip(control.toolTip())
        layout.addRow(name, control)
    return layout

"""The toolbar: the few commonest commands, each with an icon and a label, and the Export menu."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton

from ogive.gui.theme import SMALL_GAP
from ogive.gui.widgets import icons

_GROUPS = (
    {"open": "folder-open-outline", "save": "content-save-outline"},
    {"undo": "undo", "redo": "redo"},
    {"paste": "content-paste", "elicit": "account-voice", "draw": "draw"},
)


class Toolbar(QToolBar):
    def __init__(self, actions: Mapping[str, QAction], export: QMenu) -> None:
        super().__init__("Toolbar", movable=False)
        self.setObjectName("toolbar")
        self.toggleViewAction().setVisible(False)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setIconSize(QSize(icons.LABELLED_WIDTH, icons.SIZE))
        self.setContentsMargins(SMALL_GAP, 0, SMALL_GAP, SMALL_GAP)
        self._icons = {export.menuAction(): "export-variant"}
        for group in _GROUPS:
            for name, icon in group.items():
                self.addAction(actions[name])
                self._icons[actions[name]] = icon
            self.addSeparator()
        self.addAction(export.menuAction())
        if isinstance(opener := self.widgetForAction(export.menuAction()), QToolButton):
            opener.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._colour_icons()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange and self.actions():
            self._colour_icons()

    def _colour_icons(self) -> None:
        for action, name in self._icons.items():
            action.setIcon(icons.icon(name))
            action.setIconVisibleInMenu(False)

"""A button with an icon that follows the theme."""

from PySide6.QtCore import QEvent, QSize
from PySide6.QtWidgets import QPushButton

from ogive.gui import theme
from ogive.gui.widgets import icons
from ogive.gui.widgets.basics import plain_tip


class IconButton(QPushButton):
    _drawn_for: theme.Theme | None = None

    def __init__(self, text: str, icon: str, tip: str, checkable: bool = False) -> None:
        self._icon = icon
        super().__init__(text)
        self.setToolTip(plain_tip(tip))
        self.setCheckable(checkable)
        self.setIconSize(QSize(icons.LABELLED_WIDTH, icons.SIZE))
        self._draw_icon()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        self._draw_icon()

    def _draw_icon(self) -> None:
        if self._drawn_for is not theme.current():
            self._drawn_for = theme.current()
            self.setIcon(icons.icon(self._icon))

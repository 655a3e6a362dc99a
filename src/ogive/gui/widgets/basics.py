"""Short ways to make labels, buttons and layouts. Labels never read their text as markup."""

import html
from collections.abc import Callable, Iterable
from typing import TypeVar

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ogive.gui.theme import GAP

Part = QWidget | QLayout | str | None
"""In a layout, a string becomes a label and None a stretch."""
_Box = TypeVar("_Box", bound=QBoxLayout)
_NARROWEST_CHOICE = 110


def label(text: str = "", look: str = "", wrap: bool = False) -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("look", look)
    return made


def button(text: str, command: Callable[[], object], tip: str = "", look: str = "") -> QPushButton:
    made = QPushButton(text.replace("&", "&&"))
    made.setToolTip(plain_tip(tip))
    made.setProperty("look", look)
    made.clicked.connect(lambda: command())
    return made


def fold_button(text: str, content: QWidget, tip: str = "") -> QToolButton:
    """Shows and hides advanced settings, which start hidden."""
    made = QToolButton(autoRaise=True, arrowType=Qt.ArrowType.RightArrow)
    made.setText(text)
    made.setCheckable(True)
    made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    made.setIconSize(QSize(10, 10))
    made.setToolTip(plain_tip(tip))
    made.toggled.connect(content.setVisible)
    made.toggled.connect(
        lambda on: made.setArrowType(Qt.ArrowType.DownArrow if on else Qt.ArrowType.RightArrow)
    )
    content.hide()
    return made


def plain_tip(text: str) -> str:
    """A tooltip that shows `text` as typed, and wraps it."""
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def set_look(widget: QWidget, look: str) -> None:
    if widget.property("look") != look:
        widget.setProperty("look", look)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def row(*parts: Part, margin: int = 0, grow: Part = None) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, grow)


def column(*parts: Part, margin: int = 0, grow: Part = None) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, grow)


def fit_only(shown: QWidget | None, stacked: Iterable[QWidget]) -> None:
    """Keep a stack's hidden widgets from setting its least size."""
    for widget in stacked:
        policy = QSizePolicy.Policy.Preferred if widget is shown else QSizePolicy.Policy.Ignored
        widget.setSizePolicy(policy, policy)


def boxed(layout: QLayout) -> QWidget:
    """A layout as a widget, so that it can be hidden."""
    widget = QWidget()
    widget.setLayout(layout)
    return widget


class Choice(QComboBox):
    """A drop-down list of values, each with its text and tooltip."""

    def __init__(self, name: str, chosen: Callable[[], object] | None = None) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMaxVisibleItems(30)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaximumWidth(260)
        self._options: list[tuple[str, ...]] = []
        if chosen:
            self.currentIndexChanged.connect(lambda: chosen())

    def minimumSizeHint(self) -> QSize:
        """In a crowded row it gives way, rather than push the window off a small screen."""
        least = super().minimumSizeHint()
        return QSize(min(least.width(), _NARROWEST_CHOICE), least.height())

    @property
    def value(self) -> str:
        return str(self.currentData() or "")

    def offer(self, options: Iterable[tuple[str, ...]], value: str | None = None) -> None:
        """Options are (value, text) or (value, text, tooltip). This signals no choice."""
        options, value = list(options), self.value if value is None else value
        with QSignalBlocker(self):
            if options != self._options:
                self._options = options
                self.clear()
                for index, (key, text, *tip) in enumerate(options):
                    self.addItem(text, key)
                    self.setItemData(index, plain_tip("".join(tip)), Qt.ItemDataRole.ToolTipRole)
            self.setCurrentIndex(max(0, self.findData(value)))

    def choose(self, value: str) -> None:
        """As if the user had."""
        self.setCurrentIndex(self.findData(value))


def _filled(layout: _Box, parts: Iterable[Part], margin: int, grow: Part) -> _Box:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(GAP)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, int(part is grow))
        else:
            layout.addWidget(label(part) if isinstance(part, str) else part, int(part is grow))
    return layout

"""The parts of a page: its header, the cards that it stands on, and its answer."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QLayout, QPushButton, QSizePolicy, QWidget

from ogive.gui import theme
from ogive.gui.theme import GAP, SMALL_GAP
from ogive.gui.widgets.basics import column, row
from ogive.gui.widgets.live_text import LiveText

CARD_MARGINS = (GAP + SMALL_GAP, GAP, GAP + SMALL_GAP, GAP)


class Card(QFrame):
    def __init__(self, layout: QLayout | None = None) -> None:
        super().__init__()
        if layout is not None:
            self.hold(layout)

    def hold(self, layout: QLayout) -> None:
        layout.setContentsMargins(*CARD_MARGINS)
        self.setLayout(layout)


class Headline(QWidget):
    """One line: large words, then faint ones. It is cut to fit, and never widens the window."""

    def __init__(self, scale: float) -> None:
        super().__init__()
        self._scale = scale
        self.lead = self.rest = ""
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_text(self, lead: str, rest: str = "") -> None:
        if (lead, rest) != (self.lead, self.rest):
            self.lead, self.rest = lead, rest
            self.setAccessibleName(f"{lead} {rest}".strip())
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, QFontMetrics(self._large_font()).height())

    def paintEvent(self, event: QPaintEvent) -> None:
        font = self._large_font()
        large = QFontMetrics(font)
        lead = large.elidedText(self.lead, Qt.TextElideMode.ElideMiddle, self.width())
        left = large.horizontalAdvance(lead) + GAP + SMALL_GAP
        rest = self.fontMetrics().elidedText(
            self.rest, Qt.TextElideMode.ElideRight, self.width() - left
        )
        with QPainter(self) as painter:
            painter.setFont(font)
            painter.drawText(0, large.ascent(), lead)
            painter.setFont(self.font())
            painter.setPen(QColor(theme.current().faint))
            painter.drawText(left, large.ascent(), rest)

    def _large_font(self) -> QFont:
        return theme.emphasised(self.font(), self._scale)


class PageHeader(QWidget):
    """A page's title and purpose, and at the right its one primary button."""

    def __init__(self, *status: QWidget) -> None:
        super().__init__()
        self.title = Headline(theme.TITLE)
        self._primary: QPushButton | None = None
        self._row = row(self.title, *status, grow=self.title)
        self._row.setContentsMargins(SMALL_GAP, 0, 0, 0)
        self.setLayout(self._row)

    def show_page(self, title: str, purpose: str, primary: QPushButton | None = None) -> None:
        self.title.show_text(title, purpose)
        if primary is self._primary:
            return
        if self._primary:
            self._row.removeWidget(self._primary)
            self._primary.hide()
        self._primary = primary
        if primary:
            self._row.addWidget(primary)
            primary.show()


class Answer(QWidget):
    """The result first and large ("12.4 min"), its range beside it, and the reason below.

    It is cheap enough to follow a drag.
    """

    def __init__(self, reason_lines: int = 1) -> None:
        super().__init__()
        self.result = Headline(theme.ANSWER)
        self.reason = LiveText(reason_lines, Qt.AlignmentFlag.AlignTop)
        layout = column(self.result, self.reason)
        layout.setSpacing(0)
        self.setLayout(layout)

    def show_answer(self, value: str, qualifier: str = "", reason: str = "") -> None:
        self.result.show_text(value, qualifier)
        self.reason.setText(reason)

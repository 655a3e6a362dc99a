"""Asking, beside a field or a cell, which number was meant by one such as "1,500"."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, QTimer
from PySide6.QtWidgets import QFrame, QWidget

from ogive.core.commas import AmbiguousNumber
from ogive.gui.theme import GAP, SMALL_GAP
from ogive.gui.widgets.basics import button, row

Correction = Callable[[str], str]
"""From the text that was typed to the text that was meant."""


class _Entry(NamedTuple):
    retype: Callable[[Correction], object]
    widget: QWidget
    area: Callable[[], QRect]


_entry: ContextVar[_Entry | None] = ContextVar("entry", default=None)


@contextmanager
def entering(
    retype: Callable[[Correction], object], widget: QWidget, area: Callable[[], QRect] | None = None
) -> Iterator[None]:
    """While text typed in `widget`, or an `area` of it, is being taken in.

    `retype` corrects that text and enters it again.
    """
    token = _entry.set(_Entry(retype, widget, area or widget.rect))
    try:
        yield
    finally:
        _entry.reset(token)


def ask(error: AmbiguousNumber, is_open: Callable[[], bool]) -> "Question | None":
    """Offer both readings for as long as `is_open`. None if the text came from no field or cell."""
    entry = _entry.get()
    return Question(error, entry, is_open) if entry else None


class Question(QFrame):
    def __init__(self, error: AmbiguousNumber, entry: _Entry, is_open: Callable[[], bool]) -> None:
        super().__init__(entry.widget.window())
        self._typed, self._entry, self._is_open = error.typed, entry, is_open
        first, second = (button(text, partial(self._answer, text)) for text in error.readings)
        self.setProperty("look", "question")
        self.setLayout(row("Do you mean", first, "or", second, margin=GAP))
        QWidget.setTabOrder(entry.widget, first)
        QWidget.setTabOrder(first, second)
        # Scrolling, resizing and folding all move or hide a field, with no one signal for them.
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self.follow)
        self._timer.start()
        entry.widget.destroyed.connect(self._withdraw)
        self._place()
        self.show()

    def follow(self) -> None:
        if self._timer.isActive() and self._is_open() and self._entry.widget.isVisible():
            self._place()
        else:
            self._withdraw()

    def _place(self) -> None:
        """Below what was typed, or above it where there is no room."""
        window, area = self.window(), self._entry.area()
        self.adjustSize()
        corner = self._entry.widget.mapTo(window, area.topLeft())
        top = corner.y() + area.height() + SMALL_GAP
        if top + self.height() > window.height():
            top = corner.y() - self.height() - SMALL_GAP
        self.move(QPoint(min(corner.x(), window.width() - self.width() - GAP), top))

    def _answer(self, reading: str) -> None:
        self._withdraw()
        self._entry.retype(partial(_corrected, self._typed, reading))

    def _withdraw(self) -> None:
        self._timer.stop()
        self.hide()
        self.deleteLater()


def _corrected(typed: str, reading: str, text: str) -> str:
    return re.sub(rf"(?<![\d.]){re.escape(typed)}(?![,.]?\d)", reading, text)

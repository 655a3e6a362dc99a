"""A narrow form beside the plots, whose rows come and go with what is being edited."""

from collections.abc import Collection, Sequence

from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from ogive.gui.widgets.basics import label


def row_title(text: str, width: int) -> QLabel:
    """Titles of one width line up the fields of rows that are laid out apart."""
    made = label(text)
    made.setMinimumWidth(max(width, made.sizeHint().width()))
    return made


class Form(QWidget):
    def lay_out(
        self, rows: Sequence[tuple[str, QWidget]], digits: int = 34, title_digits: int = 0
    ) -> None:
        """A row without a title spans the form. Forms with the same `title_digits` line up."""
        digit = self.fontMetrics().horizontalAdvance("0")
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._widgets = [widget for _, widget in rows]
        for title, widget in rows:
            if not title:
                self._rows.addRow(widget)
                continue
            caption = label(title)
            caption.setBuddy(widget)
            caption.setMinimumSize(digit * title_digits, widget.sizeHint().height())
            self._rows.addRow(caption, widget)
        self.setFixedWidth(digit * digits)

    def show_only(self, widgets: Collection[QWidget]) -> None:
        for widget in self._widgets:
            self._rows.setRowVisible(widget, widget in widgets)

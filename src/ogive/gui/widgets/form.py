"""A narrow form beside the plots, whose rows come and go with what is being edited."""

from collections.abc import Collection, Sequence

from PySide6.QtWidgets import QFormLayout, QWidget


class Form(QWidget):
    def lay_out(self, rows: Sequence[tuple[str, QWidget]], digits: int = 34) -> None:
        """A row without a title spans the form."""
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._widgets = [widget for _, widget in rows]
        for title, widget in rows:
            self._rows.addRow(*((title, widget) if title else (widget,)))
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * digits)

    def show_only(self, widgets: Collection[QWidget]) -> None:
        for widget in self._widgets:
            self._rows.setRowVisible(widget, widget in widgets)

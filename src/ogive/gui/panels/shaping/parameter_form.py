"""A field for each parameter that a family declares."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from ogive.core.distributions.base import Distribution
from ogive.core.wording import number, parse_number
from ogive.gui.widgets.basics import boxed, label, row
from ogive.gui.widgets.fields import Field
from ogive.gui.workspace import Workspace


class ParameterForm(QWidget):
    def __init__(self, workspace: Workspace, commit: Callable[[str, Distribution], bool]) -> None:
        super().__init__()
        self._workspace, self._commit = workspace, commit
        self._curve: Distribution | None = None
        self.fields: dict[str, Field] = {}
        self._body = QWidget()
        self._row = row(self._body)
        self.setLayout(self._row)

    def show_parameters(self, curve: Distribution) -> None:
        if type(curve) is not type(self._curve):
            self._build(curve)
        self._curve = curve
        for name, field in self.fields.items():
            field.show_text(number(getattr(curve, name), 7))

    def _build(self, curve: Distribution) -> None:
        scalars = [p for p in curve.declared() if p.is_number]
        self.fields = {
            p.name: Field(self._workspace, p.name, partial(self._typed, p.name), p.meaning, 11)
            for p in scalars
        }
        self._body.hide()
        self._body.deleteLater()
        parts = [part for p in scalars for part in (label(p.label), self.fields[p.name])]
        self._body = boxed(row(*parts, None))
        self._row.addWidget(self._body)

    def _typed(self, name: str, text: str) -> bool:
        return bool(
            self._curve
            and self._commit(f"set {name}", self._curve.changed(**{name: parse_number(text)}))
        )

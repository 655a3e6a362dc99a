"""The form that fits one family in a chosen way."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QLineEdit, QSpinBox, QWidget

from ogive.core.distributions.families.bezier import MOST_POINTS
from ogive.core.distributions.registry import FITTABLE
from ogive.core.errors import OgiveError
from ogive.core.fitting.locks import lockable, takes_shift
from ogive.core.fitting.methods.registry import METHODS, methods_for
from ogive.core.fitting.request import FitRequest
from ogive.core.wording import capitalised, parse_number
from ogive.gui.widgets.basics import Choice, boxed, button, column, label, plain_tip, row
from ogive.gui.workspace import Workspace


class OneFamily(QWidget):
    def __init__(self, workspace: Workspace, fit: Callable[[FitRequest], None]) -> None:
        super().__init__()
        self._workspace, self._fit = workspace, fit
        self.family, self.method = Choice("Family", self._offer), Choice("Method")
        names = {family: capitalised(FitRequest(family).family_label) for family in FITTABLE}
        listed = list(names.items())
        self.family.offer([*listed[:2], ("johnson", "Johnson (any)"), *listed[2:]])
        self.shift = QCheckBox("with a shift")
        self.shift.setToolTip("Estimate where the curve starts, instead of starting it at 0")
        self.points = QSpinBox(minimum=1, maximum=MOST_POINTS, suffix=" points")
        self.points.setSpecialValueText("automatic points")
        self.points.setToolTip(
            plain_tip(
                "The Bézier’s control points. Automatic adds them while a likelihood-ratio test "
                "says they are needed."
            )
        )
        self.locks: dict[str, QLineEdit] = {}
        self._lock_row = QWidget()
        self._rows = column(
            row(
                self.family,
                "by",
                self.method,
                self.shift,
                self.points,
                button("Fit", self._start),
                None,
            ),
            self._lock_row,
        )
        self.setLayout(self._rows)
        self._offer()

    def _offer(self) -> None:
        family = self.family.value
        methods = methods_for(family)
        self.method.offer([(m, METHODS[m].label, METHODS[m].meaning) for m in methods], methods[0])
        self.shift.setVisible(takes_shift(family))
        self.points.setVisible(family == "bezier")
        parameters = lockable(family)
        self.locks = {p.name: self._lock_field(p.name, p.meaning) for p in parameters}
        self._lock_row.hide()
        self._lock_row.deleteLater()
        parts = [part for p in parameters for part in (label(p.label), self.locks[p.name])]
        self._lock_row = boxed(row(label("Lock:" if parts else "", "faint"), *parts, None))
        self._rows.addWidget(self._lock_row)

    def _lock_field(self, name: str, meaning: str) -> QLineEdit:
        field = QLineEdit(placeholderText="" if name == "shift" else "free")
        field.setAccessibleName(f"Lock {name}")
        field.setToolTip(plain_tip(f"{meaning}. Type a value to hold it there."))
        field.setFixedWidth(9 * self.fontMetrics().horizontalAdvance("0"))
        field.returnPressed.connect(self._start)
        return field

    def _start(self) -> None:
        family = self.family.value
        try:
            fixed = {
                name: parse_number(field.text())
                for name, field in self.locks.items()
                if field.text().strip()
            }
        except OgiveError as error:
            self._workspace.complain(error)
            return
        method = None if self.method.currentIndex() == 0 else self.method.value
        points = self.points.value() if family == "bezier" and self.points.value() > 1 else None
        self._fit(
            FitRequest(
                family, method, fixed, self.shift.isChecked() and takes_shift(family), points
            )
        )

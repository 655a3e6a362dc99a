"""The form that fits one family in a chosen way."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QLineEdit, QSpinBox, QWidget

from ogive.core.data.nature import NO_LIMITS
from ogive.core.distributions.families.bezier import MOST_POINTS
from ogive.core.distributions.registry import FITTABLE, MIXABLE
from ogive.core.errors import OgiveError
from ogive.core.fitting.composing import checked_masses
from ogive.core.fitting.locks import lockable, takes_shift
from ogive.core.fitting.methods.registry import METHODS, TABULATED, methods_for
from ogive.core.fitting.request import FitRequest
from ogive.core.wording import capitalised, parse_number, parse_numbers
from ogive.gui.widgets.basics import Choice, boxed, button, column, label, plain_tip, row
from ogive.gui.widgets.retyping import Correction, entering
from ogive.gui.widgets.wrapping import WrappingRow
from ogive.gui.workspace import Workspace
from ogive.project.data.observations import limits_to_cut_at, sample_of


class OneFamily(QWidget):
    def __init__(self, workspace: Workspace, fit: Callable[[FitRequest], None]) -> None:
        super().__init__()
        self._workspace, self._fit = workspace, fit
        self.family, self.method = Choice("Family", self._offer), Choice("Method")
        names = {family: capitalised(FitRequest(family).family_label) for family in FITTABLE}
        listed = list(names.items())
        self.family.offer([*listed[:2], ("johnson", "Johnson (any)"), *listed[2:]])
        self.shift = QCheckBox("may start away from 0")
        self.shift.setToolTip(
            "Estimate a shift: where the curve starts, instead of starting it at 0"
        )
        self.points = QSpinBox(minimum=1, maximum=MOST_POINTS, suffix=" points")
        self.points.setSpecialValueText("automatic points")
        self.points.setToolTip(
            plain_tip(
                "The Bézier’s control points. Automatic adds them while a likelihood-ratio test "
                "says they are needed."
            )
        )
        self.humps = Choice("Humps")
        self.humps.offer([("1", "one hump"), ("2", "two humps"), ("3", "three humps")])
        self.humps.setToolTip("With more than one, a mixture of members of the family")
        self.masses = QLineEdit(placeholderText="none")
        self.masses.setAccessibleName("Masses")
        self.masses.setToolTip("Point masses: values that get a chance of their own, as in: 0 75")
        self.masses.setFixedWidth(12 * self.fontMetrics().horizontalAdvance("0"))
        self.masses.returnPressed.connect(self._start)
        self.cut = QCheckBox("cut at the limits")
        self.cut.setToolTip("Fit the curve with nothing beyond the input’s limits")
        self.locks: dict[str, QLineEdit] = {}
        self._lock_row = QWidget()
        form = "One family", self.family, "by", self.method, self.shift, self.points, self.humps
        self._held = row(self._lock_row)
        extras = WrappingRow(self._held, row("Spikes at", self.masses, self.cut, None))
        self.setLayout(column(row(*form, button("Fit", self._start), None), extras))
        self._offer()

    def _offer(self) -> None:
        family = self.family.value
        methods = methods_for(family)
        self.method.offer([(m, METHODS[m].label, METHODS[m].meaning) for m in methods], methods[0])
        self.shift.setVisible(takes_shift(family))
        self.points.setVisible(family == "bezier")
        self.humps.setVisible(family in MIXABLE)
        self.cut.setVisible(_can_be_cut(family))
        parameters = lockable(family)
        self.locks = {p.name: self._lock_field(p.name, p.meaning) for p in parameters}
        self._lock_row.hide()
        self._lock_row.deleteLater()
        parts = [part for p in parameters for part in (label(p.label), self.locks[p.name])]
        self._lock_row = boxed(row(label("Hold fixed:" if parts else "", "faint"), *parts, None))
        self._held.addWidget(self._lock_row)

    def _lock_field(self, name: str, meaning: str) -> QLineEdit:
        field = QLineEdit(placeholderText="" if name == "shift" else "free")
        field.setAccessibleName(f"Lock {name}")
        field.setToolTip(plain_tip(f"{meaning}. Type a value to hold it there."))
        field.setMaximumWidth(9 * self.fontMetrics().horizontalAdvance("0"))
        field.returnPressed.connect(self._start)
        return field

    def _start(self) -> None:
        try:
            request = self._request()
        except OgiveError as error:
            with entering(self._retype, self.family):
                self._workspace.complain(error)
            return
        self._fit(request)

    def _retype(self, correct: Correction) -> None:
        for field in (*self.locks.values(), self.masses):
            field.setText(correct(field.text()))
        self._start()

    def _request(self) -> FitRequest:
        family, item = self.family.value, self._workspace.input
        sample = sample_of(self._workspace.project, item) if item else None
        typed = {name: field.text() for name, field in self.locks.items() if field.text().strip()}
        is_cut = self.cut.isChecked() and _can_be_cut(family)
        return FitRequest(
            family,
            method=None if self.method.currentIndex() == 0 else self.method.value,
            fixed={name: parse_number(text) for name, text in typed.items()},
            shift=self.shift.isChecked() and takes_shift(family),
            points=self.points.value() if family == "bezier" and self.points.value() > 1 else None,
            humps=int(self.humps.value) if family in MIXABLE else 1,
            masses=checked_masses(parse_numbers(self.masses.text())),
            limits=limits_to_cut_at(sample) if sample and is_cut else NO_LIMITS,
        )


def _can_be_cut(family: str) -> bool:
    return family not in ("bezier", *TABULATED)

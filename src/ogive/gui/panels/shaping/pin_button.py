"""Choosing what a drag holds still."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

from ogive.core.shaping.pins import Kind
from ogive.gui.widgets.icon_button import IconButton
from ogive.gui.workspace import Workspace
from ogive.project.shaping import edits
from ogive.views.shaping.readouts import pin_choices


class PinButton(IconButton):
    def __init__(self, workspace: Workspace) -> None:
        tip = (
            "Hold the mean, a percentile or an end still while you drag the rest. "
            "Right-click the CDF to pin any point of it."
        )
        super().__init__("Pin", "pin-outline", tip)
        self._workspace = workspace
        self.choices = QMenu(self)
        self.choices.aboutToShow.connect(self._list)
        self.setMenu(self.choices)

    def offer_at(self, x: float, place: QPoint) -> None:
        """A menu for the percentile at x."""
        if not (item := self._workspace.input) or not item.distribution:
            return
        percent = float(min(max(round(100 * float(item.distribution.cdf(x))), 1), 99))
        is_set = any((pin.kind, pin.percent) == ("percentile", percent) for pin in item.pins)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        toggle = partial(self._toggle, "percentile", percent, is_set)
        menu.addAction(f"{'Unpin' if is_set else 'Pin'} the {percent:g}% point", toggle)
        menu.popup(place)

    def _list(self) -> None:
        self.choices.clear()
        if not (item := self._workspace.input) or not item.distribution:
            return
        for choice in pin_choices(item.distribution, item.pins, item.percentiles):
            toggle = partial(self._toggle, choice.kind, choice.percent, choice.is_set)
            action = self.choices.addAction(choice.label, toggle)
            action.setCheckable(True)
            action.setChecked(choice.is_set)
            action.setEnabled(choice.is_possible)
        self.choices.addSeparator()
        self.choices.addAction("Unpin all", self._unpin_all).setEnabled(bool(item.pins))

    def _toggle(self, kind: Kind, percent: float, is_set: bool) -> None:
        key = self._workspace.place.key
        edit = partial(edits.toggle_pin, key=key, kind=kind, percent=percent)
        self._workspace.edit("take a pin away" if is_set else "set a pin", edit)

    def _unpin_all(self) -> None:
        self._workspace.edit("unpin all", partial(edits.unpin_all, key=self._workspace.place.key))

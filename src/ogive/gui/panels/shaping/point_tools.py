"""Adding, deleting and typing a Bézier's control points."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.errors import OgiveError
from ogive.core.shaping import control_points
from ogive.core.shaping.anatomy import Anatomy, anatomy
from ogive.core.shaping.rescaling import rescaled
from ogive.core.wording import number, parse_number
from ogive.gui.panels.shaping.points_table import PointsTable
from ogive.gui.plots.handles import HandlePlot
from ogive.gui.widgets.basics import boxed, button, row
from ogive.gui.workspace import Workspace
from ogive.views.message import Message


class PointTools:
    def __init__(
        self, workspace: Workspace, plot: HandlePlot, commit: Callable[[str, Distribution], bool]
    ) -> None:
        self._workspace, self._plot, self._commit_whole = workspace, plot, commit
        self.table = PointsTable()
        self._count = 0
        tip = "Raise the degree: one more point to pull on, and the curve unchanged"
        self.raise_button = button("Add a point", lambda: self._attempt(self._raise), tip)
        self.delete_button = button(
            "Delete the point",
            lambda: self._attempt(self._delete),
            "Delete the selected point (Del)",
        )
        self.buttons = boxed(row(self.raise_button, self.delete_button))
        plot.add_requested.connect(lambda x, z: self._attempt(self._add, x, z))
        plot.delete_requested.connect(lambda: self._attempt(self._delete))
        plot.picked.connect(self._select)
        self.table.typed.connect(lambda *typed: self._attempt(self._type, *typed))
        self.table.currentCellChanged.connect(lambda _, index, *__: self._select(index))

    def set_visible(self, visible: bool) -> None:
        self.buttons.setVisible(visible)
        self.table.setVisible(visible)

    def show_points(self, curve: Bezier) -> None:
        if self.table.isVisible():  # it is folded away through most drags
            self.table.show_points(curve)
        self._count = len(curve.x)
        self.delete_button.setEnabled(0 < self._plot.selected < len(curve.x) - 1)

    @property
    def _parts(self) -> Anatomy:
        assert self._workspace.input
        return anatomy(self._workspace.input.required_distribution())

    def _commit(self, step: str, body: Distribution) -> None:
        self._commit_whole(step, self._parts.with_body(body))

    def _attempt(self, action: Callable[..., None], *arguments: object) -> None:
        item = self._workspace.input
        if item and item.distribution and isinstance(curve := self._parts.body, Bezier):
            try:
                action(curve, *arguments)
            except OgiveError as error:
                self.show_points(curve)
                self._workspace.complain(error)

    def _select(self, index: int) -> None:
        if self.table.isHidden():
            return
        self._plot.select(index)
        with QSignalBlocker(self.table):
            self.table.setCurrentCell(max(self.table.currentRow(), 0), index)
        self.delete_button.setEnabled(0 < index < self._count - 1)

    def _raise(self, curve: Bezier) -> None:
        self._commit("add a point", control_points.raised(curve))

    def _add(self, curve: Bezier, x: float, z: float) -> None:
        added, index = control_points.with_point(curve, x, self._parts.level(x, z))
        self._commit("add a point", added)
        self._select(index)

    def _delete(self, curve: Bezier) -> None:
        if not 0 <= (index := self._plot.selected) < len(curve.x):
            raise OgiveError("Click the point to delete first.")
        self._commit(f"delete point {index}", control_points.without_point(curve, index))

    def _type(self, curve: Bezier, index: int, coordinate: int, text: str) -> None:
        wish = [curve.x[index], curve.z[index]]
        wish[coordinate] = parse_number(text)
        if index in (0, len(curve.x) - 1):  # moved alone, a far end would leave a spike behind
            ends = (wish[0], curve.x[-1]) if index == 0 else (curve.x[0], wish[0])
            self._commit("set the range", rescaled(curve, *ends))
            return
        moved = control_points.moved(curve, index, *wish)
        self._commit(f"move point {index}", moved)
        self.show_points(moved)
        if (reached := (moved.x, moved.z)[coordinate][index]) != wish[coordinate]:
            why = (
                f"With {text.strip()} the curve would not be a CDF, so point {index} stopped at "
                f"{number(reached)}."
            )
            self._workspace.say(Message(f"{why} Move its neighbours to make room.", "warning"))

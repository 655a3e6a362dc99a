"""The list of the project's data and inputs."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QAction, QIcon, QKeyEvent, QPainter, QPixmap
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from ogive.core.distributions.base import Distribution
from ogive.gui import commands, theme
from ogive.gui.document import Place
from ogive.gui.widgets.basics import plain_tip
from ogive.gui.workspace import Workspace

_SPARK = QSize(34, 18)
_Row = tuple[str, Place | None, Distribution | None]


class Sidebar(QListWidget):
    def __init__(self, workspace: Workspace, actions: Sequence[QAction]) -> None:
        super().__init__()
        self._workspace = workspace
        self._rows: list[_Row] = []
        self.setAccessibleName("Project")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setIconSize(_SPARK)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addActions(list(actions))
        self.currentRowChanged.connect(self._go)
        workspace.changed.connect(self._refresh)
        self._refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            commands.delete_selected(self._workspace)
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._rows:
            self._rows = []
            self._refresh()

    def _go(self, row: int) -> None:
        if row >= 0 and (place := self._rows[row][1]):
            self._workspace.go(place)

    def _listed(self) -> list[_Row]:
        project = self._workspace.project
        return [
            ("Start", Place(), None),
            ("Data", None, None),
            *((dataset.name, Place("data", dataset.id), None) for dataset in project.datasets),
            ("Inputs", None, None),
            *((item.name, Place("input", item.id), item.distribution) for item in project.inputs),
            ("Analyses", None, None),
            ("Correlation", Place("correlation"), None),
            ("Arrivals", Place("arrivals"), None),
            ("Posterior", Place("posterior"), None),
            ("Uncertainty", Place("uncertainty"), None),
            ("Decide", Place("decide"), None),
        ]

    def _refresh(self) -> None:
        rows, here = self._listed(), self._workspace.place._replace(tab="", part="")
        with QSignalBlocker(self):
            while self.count() > len(rows):
                self.takeItem(self.count() - 1)
            for index, row in enumerate(rows):
                if index == self.count():
                    self.addItem("")
                if index >= len(self._rows) or row != self._rows[index]:
                    self._fill(self.item(index), *row)
            self._rows = rows
            self.setCurrentRow(next((i for i, row in enumerate(rows) if row[1] == here), -1))

    def _fill(
        self, entry: QListWidgetItem, text: str, place: Place | None, curve: Distribution | None
    ) -> None:
        font = self.font()
        font.setBold(place is None)
        entry.setText(text)
        entry.setFont(font)
        entry.setToolTip(plain_tip(text) if place and place.key else "")
        entry.setSizeHint(QSize(0, self.fontMetrics().height() + (12 if place else 16)))
        entry.setFlags(
            Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
            if place
            else Qt.ItemFlag.NoItemFlags
        )
        entry.setForeground(
            theme.current().ink("guide") if place is None else self.palette().text()
        )
        entry.setTextAlignment(
            Qt.AlignmentFlag.AlignVCenter if place else Qt.AlignmentFlag.AlignBottom
        )
        entry.setIcon(self._sparkline(curve) if curve else QIcon())

    def _sparkline(self, distribution: Distribution) -> QIcon:
        from ogive.views.plots.curves import outline

        pixmap = QPixmap(_SPARK * self.devicePixelRatioF())
        pixmap.setDevicePixelRatio(self.devicePixelRatioF())
        pixmap.fill(Qt.GlobalColor.transparent)
        width, height = _SPARK.width(), _SPARK.height()
        heights = [0.0, *outline(distribution, width - 2).tolist(), 0.0]
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.current().ink(0))
            painter.drawPolygon(
                [QPointF(x, height * (0.95 - 0.85 * y)) for x, y in enumerate(heights)]
            )
        return QIcon(pixmap)
